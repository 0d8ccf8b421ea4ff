"""The web page in Chromium, judged by its pixels and its text."""

import io
import itertools
import re
import signal
import struct

import pytest
from PIL import Image
from selenium.webdriver import Keys

from harness import SOURCE, wait_for
from page import BORDER, GREEN
from web import MENU, TOKEN, VIRTUAL_PANEL, Site

CAPITAL_H = ["#...#", "#...#", "#...#", "#####", "#...#", "#...#", "#...#", "....."]
L_STROKE = [".##..", "..#..", "..##.", ".##..", "#.#..", "..#..", ".###.", "....."]
FLAG = ["#####", "#..#.", "#####", "#....", "#....", "#....", "#....", "##..#"]

# As GREEN.
GREEN_UNLIT = ("121a0a", "566732", "5d6e35")
BLUE = ("eaf3ff", "1d44d8", "2350f0")
OLED = ("ffd83d", "15140e", "050505")

SAVED_PITCH = 12


def test_text_and_a_custom_glyph_have_the_right_pixels(glyphd, page):
    site = Site(glyphd)
    page.open(site)
    rows = " ".join(str(int(row.replace("#", "1").replace(".", "0"), 2)) for row in FLAG)
    site.client.show("Hełlo")
    site.client.do(f"glyph_set flag F {rows}", "widget_add s i icon", "widget_set s i 20 4 flag")
    page.wait_art(19, 3, FLAG)
    page.wait_art(0, 0, CAPITAL_H)
    page.wait_art(2, 0, L_STROKE)
    assert page.text("#text").split() == ["Hełlo", "F"]


def test_colours_backlight_and_cursor(glyphd, page):
    site = Site(glyphd)
    site.client.show("H")
    page.open(site)
    for theme, palette in (("blue", BLUE), ("oled", OLED), ("green", GREEN)):
        page.find(f"[value={theme}]").click()
        page.wait_art(0, 0, CAPITAL_H, palette)

    site.client.do("screen_set s -cursor under -cursor_x 1 -cursor_y 1")
    page.wait_art(0, 0, CAPITAL_H[:7] + ["#####"])
    site.client.do("screen_set s -cursor block -backlight off")
    page.wait_art(0, 0, ["#####"] * 8, GREEN_UNLIT)
    page.wait_art(0, 0, CAPITAL_H, GREEN_UNLIT)


def test_the_lights_colour_and_brightness_show(glyphd, page):
    def background():
        return page.dots(0, 0)[0][5]

    site = Site(glyphd)
    site.client.show("H")
    page.open(site)
    site.client.do("screen_set s -color red")
    wait_for(background, [255, 64, 64])
    site.client.do("screen_set s -color blue")
    wait_for(background, [64, 64, 255])
    site.client.do("screen_set s -brightness 300")
    wait_for(lambda: 64 < background()[2] < 160)

    page.find("[value=oled]").click()
    site.client.do("screen_set s -brightness 1000")
    wait_for(lambda: page.dots(0, 0)[0][0], [64, 64, 255])
    assert max(background()) < 32


@pytest.mark.parametrize("width, scale", [(320, 1), (360, 1), (393, 1), (412, 1), (611, 1),
                                          (900, 1), (360, 2), (412, 2.625), (900, 1.25)])
def test_the_dots_of_solid_blocks_are_even_at_any_width(glyphd, page, width, scale):
    """Judged on a screenshot, since stripes come from the browser's scaling."""
    site = Site(glyphd)
    site.client.show(*["█" * 20] * 4)
    page.open(site, width, scale)
    page.wait_art(19, 3, ["#####"] * 8)
    shot = Image.open(io.BytesIO(page.browser.get_screenshot_as_png())).convert("RGB")
    set_dot = tuple(bytes.fromhex(GREEN[0]))
    rows = [[shot.getpixel((x, y)) == set_dot for x in range(shot.width)]
            for y in range(int(page.find("#frame").rect["y"] * scale), shot.height // 2)]

    def runs(line):
        return [len(list(run)) for is_set, run in itertools.groupby(line) if is_set]

    across = runs(max(rows, key=sum))
    down = runs(max(zip(*rows), key=sum))
    assert (len(across), len(down)) in ((20, 4), (100, 32))
    assert len(set(across)) == len(set(down)) == 1


def test_a_page_of_another_origin_cannot_post_or_read(glyphd, page, tmp_path):
    site = Site(glyphd, web=f"Token={TOKEN}")
    (tmp_path / "other.html").write_text("<p>Another site")
    page.browser.get((tmp_path / "other.html").as_uri())
    outcomes = page.browser.execute_async_script("""
        const [origin, token, done] = arguments;
        const headers = { Authorization: `Bearer ${token}` };
        Promise.allSettled([
            fetch(`${origin}/screens/a`, { method: "PUT", headers, body: "x" }),
            fetch(`${origin}/screens/a`, { method: "POST", headers, body: "x", mode: "no-cors" }),
            fetch(`${origin}/topic?auth=${btoa(headers.Authorization)}`,
                  { method: "POST", body: "x", mode: "no-cors" }),
            fetch(`${origin}/topic/publish?auth=${btoa(headers.Authorization)}`,
                  { mode: "no-cors" }),
            fetch(`${origin}/snapshot`),
        ]).then((all) => done(all.map((each) => each.status)));
    """, site.origin, TOKEN)
    assert outcomes == ["rejected"] * 5 and site.kept() == []
    page.browser.get_log("browser")


def test_the_picture_is_saved_as_a_png(glyphd, page, tmp_path):
    page.open(Site(glyphd, VIRTUAL_PANEL + "[virtual]\nSize=16x2\n"))
    page.browser.execute_cdp_cmd("Browser.setDownloadBehavior",
                                 {"behavior": "allow", "downloadPath": str(tmp_path)})
    page.find("#save").click()
    file = tmp_path / "glyphd.png"
    wait_for(lambda: file.exists() and file.stat().st_size)
    assert struct.unpack_from(">x3s12xII", file.read_bytes()) == (
        b"PNG", (2 * BORDER + 95) * SAVED_PITCH, (2 * BORDER + 17) * SAVED_PITCH)


def test_buttons_and_the_keyboard_walk_a_menu(glyphd, page):
    site = Site(glyphd, VIRTUAL_PANEL + MENU)
    site.client.do("client_set -name Shop", 'menu_add_item "" open action Open',
                   'menu_add_item "" shut action Shut', 'menu_set_main ""')
    page.open(site)
    page.find("[value=Escape]").click()
    page.wait_text("#text", "Shut")
    page.find("[value=Down]").click()
    page.find("[value=Enter]").click()
    site.client.wait_event("menuevent select shut")

    page.find("[value=blue]").click()
    wait_for(lambda: page.browser.switch_to.active_element.tag_name, "body")
    page.type(Keys.ARROW_UP + Keys.ENTER)
    site.client.wait_event("menuevent select open")


def test_a_real_panel_shows_with_its_fault_and_without_keys(rig, glyphd, page):
    board = rig()
    site = Site(glyphd, board.config(), env=board.env)
    site.client.show("H")
    page.open(site)
    page.wait_art(0, 0, CAPITAL_H)
    assert not page.find("[value=Enter]").is_enabled()
    assert "AllowKeys" in page.text("#keys-help")
    page.wait_text("#panels", "up, confirmed")
    board.unplug()
    page.wait_text("#panels", "/dev/i2c-1: no answer")


def test_a_panel_that_is_not_read_shows_as_unconfirmed(rig, glyphd, page):
    board = rig()
    page.open(Site(glyphd, board.config("ReadBack=no"), env=board.env))
    page.wait_text("#panels", "up, unconfirmed")


def test_markup_from_a_client_is_shown_as_text(glyphd, page):
    site = Site(glyphd)
    site.client.show("<b>bold</b>")
    site.client.do("client_set -name <script>", 'screen_set s -name "<img src=x>"')
    page.open(site)
    page.wait_text("#clients", "<img src=x> (showing)foreground")
    page.wait_text("#text", "<b>bold</b>")
    assert page.text("#clients strong") == "<script>"
    assert page.browser.find_elements("css selector", "main :is(script, img, b)") == []


def test_the_page_survives_a_restart(glyphd, page):
    site = Site(glyphd)
    page.open(site)
    assert page.text("#summary") == "Live"
    site.server.stop()
    page.wait_text("#summary", "Not connected")
    assert not page.find("[value=Enter]").is_enabled()

    Site(glyphd, web_port=site.port).client.show("H again")
    page.wait_text("#text", "H again")
    page.wait_art(0, 0, CAPITAL_H)
    assert page.text("#summary") == "Live"
    assert page.find("[value=Enter]").is_enabled()


def test_a_connection_that_falls_silent_is_noticed(glyphd, page):
    site = Site(glyphd)
    page.open(site)
    site.server.process.send_signal(signal.SIGSTOP)
    try:
        page.wait_text("#summary", "Not connected")
    finally:
        site.server.process.send_signal(signal.SIGCONT)
    page.wait_text("#summary", "Live")


def test_the_top_follows_a_panel_that_goes_down_and_recovers(rig, glyphd, page):
    board = rig()
    site = Site(glyphd, board.config(), web=f"Token={TOKEN}", env=board.env)
    site.post("a", "H")
    page.open(site, width=360)
    page.wait_art(0, 0, CAPITAL_H)
    assert (page.text("#summary"), page.text("#faults")) == ("Live", "")

    board.unplug()
    page.wait_text("#faults", "hd44780 is down. /dev/i2c-1: no answer")
    assert page.text("#summary") == "Panel down" and "Panel down" in page.browser.title
    assert page.find("#faults").rect["y"] < page.find("#frame").rect["y"]
    page.wait_art(0, 0, ["....."] * 8, GREEN_UNLIT)
    page.wait_text("#messages .badge", "panel down")

    board.replug()
    page.wait_art(0, 0, CAPITAL_H)
    assert (page.text("#summary"), page.text("#faults")) == ("Live", "")
    page.wait_text("#messages .badge", "visible")


def test_a_second_panel_that_never_came_up_shows_at_the_top(glyphd, page, tmp_path):
    page.open(Site(glyphd, f"{VIRTUAL_PANEL}Driver=hd44780\n[hd44780]\nConnectionType=i2c\n"
                           f"Device={tmp_path}/i2c-9\nPort=0x27\n"))
    page.wait_text("#faults", "i2c-9")
    assert page.text("#summary") == "Panel down"
    assert page.find("#frame").value_of_css_property("filter") == "grayscale(1)"


def test_hold_shows(glyphd, page):
    page.open(Site(glyphd))
    for held in True, False:
        page.type(Keys.ENTER)
        wait_for(page.find("#hold").is_displayed, held)


def test_esc_opens_the_menu_with_the_manuals_config_and_the_page_says_when_not(glyphd, page):
    config = re.search(r"```ini\n(.*?)\[web\]", (SOURCE / "docs/web.md").read_text(), re.S)[1]
    page.open(Site(glyphd, config))
    assert page.text("#keys-help").startswith("Esc opens the menu.")
    page.type(Keys.ESCAPE)
    page.wait_text("#text", "Options")
    page.open(Site(glyphd))
    assert "MenuKey" in page.text("#keys-help")


@pytest.mark.parametrize("width", [320, 375, 660])
def test_the_page_fits_and_breaks_no_word(rig, glyphd, page, width):
    board = rig()
    site = Site(glyphd, board.config() + VIRTUAL_PANEL, web=f"Token={TOKEN}", env=board.env)
    site.client.do("client_set -name temperature-monitor", "screen_add outdoor_thermometer")
    site.server.connect().do(f"client_set -name {'w' * 100}")
    site.post("w" * 100, "w" * 100)
    site.post("alertmanager/0123456789abcdef?duration=13h", "DiskFailed nas.example:9100")
    board.unplug()
    page.open(site, width)
    page.wait_text("#messages", "panel down")
    assert page.find("html").get_property("scrollWidth") <= width
    assert page.browser.execute_script(r"""
        const faults = [...document.querySelectorAll(".card")]
            .filter((card) => card.scrollWidth > card.clientWidth).map((card) => card.innerText);
        const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
        while (texts.nextNode()) {
            for (const { 0: word, index } of texts.currentNode.data.matchAll(/\b\w{2,30}\b/g)) {
                const range = new Range();
                range.setStart(texts.currentNode, index);
                range.setEnd(texts.currentNode, index + word.length);
                if (range.getClientRects().length > 1)
                    faults.push(word);
            }
        }
        return faults;
    """) == []
