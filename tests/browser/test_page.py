"""The web page in Chromium, judged by its pixels and its text."""

import io
import itertools
import signal
import struct

import pytest
from PIL import Image
from selenium.webdriver import ActionChains, Keys

from harness import wait_for
from web import MENU, TOKEN, VIRTUAL_PANEL, Site

CAPITAL_H = ["#...#", "#...#", "#...#", "#####", "#...#", "#...#", "#...#", "....."]
L_STROKE = [".##..", "..#..", "..##.", ".##..", "#.#..", "..#..", ".###.", "....."]
FLAG = ["#####", "#..#.", "#####", "#....", "#....", "#....", "#....", "##..#"]

# A dot that is on, one that is off, and the background between the cells.
GREEN = ("14240a", "99bf29", "a6cc2e")
GREEN_UNLIT = ("121a0a", "566732", "5d6e35")
BLUE = ("eaf3ff", "1d44d8", "2350f0")
OLED = ("ffd83d", "15140e", "050505")

# In dots.
BORDER = 6
SAVED_PITCH = 12


class Page:
    def __init__(self, browser):
        self.browser = browser

    def open(self, site, width=900, scale=1):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": 800, "deviceScaleFactor": scale, "mobile": width < 500})
        self.browser.get(site.origin)
        self.wait_text("#panels", "up")

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def text(self, selector):
        return self.find(selector).get_property("textContent")

    def wait_text(self, selector, part):
        wait_for(lambda: part if part in self.text(selector) else self.text(selector), part)

    def dots(self, col, row):
        """The colour of each dot of a 20x4's cell, and of the gap to its right."""
        points = [[(BORDER + 6 * col + x, BORDER + 9 * row + y) for x in range(6)]
                  for y in range(8)]
        return self.browser.execute_script("""
            const canvas = document.getElementById("display");
            const pitch = canvas.width / arguments[1];
            const copy = new OffscreenCanvas(canvas.width, canvas.height)
                .getContext("2d", { willReadFrequently: true });
            copy.drawImage(canvas, 0, 0);
            return arguments[0].map((row) => row.map(([x, y]) =>
                [...copy.getImageData(x * pitch, y * pitch, 1, 1).data.slice(0, 3)]));
        """, points, 2 * BORDER + 119)

    def art(self, col, row, palette=GREEN):
        marks = dict(zip(palette, "#. "))
        return ["".join(marks.get(bytes(rgb).hex(), "?") for rgb in line)
                for line in self.dots(col, row)]

    def fill(self, **fields):
        for name, value in fields.items():
            self.find(f"#post [name={name}]").clear()
            self.find(f"#post [name={name}]").send_keys(value)

    def wait_art(self, col, row, art, palette=GREEN):
        wait_for(lambda: self.art(col, row, palette), [f"{line} " for line in art])

    def type(self, key):
        ActionChains(self.browser).send_keys(key).perform()


@pytest.fixture
def page(glyphd, browser):
    """Fails on any error of a script, and on any breach of the content security policy."""
    browser.get_log("browser")
    yield Page(browser)
    problems = [entry for entry in browser.get_log("browser") if entry["source"] != "network"]
    browser.get("about:blank")
    assert problems == []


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
            for y in range(shot.height // 2)]

    def runs(line):
        return [len(list(run)) for is_set, run in itertools.groupby(line) if is_set]

    across = runs(max(rows, key=sum))
    down = runs(max(zip(*rows), key=sum))
    assert (len(across), len(down)) in ((20, 4), (100, 32))
    assert len(set(across)) == len(set(down)) == 1


def test_the_form_posts_and_removes_a_message(glyphd, page):
    site = Site(glyphd, VIRTUAL_PANEL + MENU, web=f"Token={TOKEN}")
    page.open(site)
    page.fill(text="Hot" + Keys.ARROW_LEFT + Keys.ARROW_RIGHT + Keys.ENTER + "<b>tea</b>",
              screen="a/b?ü", token="not the right token")
    page.find("#send").click()
    page.wait_text("#post-note", "The token is wrong.")

    page.fill(token=TOKEN, duration="soon")
    page.find("#send").click()
    page.wait_text("#post-note", 'duration cannot be "soon"')
    page.fill(duration="10m" + Keys.ENTER)
    page.wait_text("#post-note", "Posted “a/b?ü”")
    wait_for(lambda: page.text("#text").split(), ["Hot", "<b>tea</b>"])
    assert TOKEN not in page.browser.page_source + page.browser.current_url

    page.find("#remove").click()
    page.wait_text("#post-note", "Removed")
    assert site.kept() == []


def test_without_a_token_the_form_gives_way_to_advice(glyphd, page):
    page.open(Site(glyphd))
    assert not page.find("#post").is_displayed() and "TokenFile" in page.text("#posts-off")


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
            fetch(`${origin}/snapshot`),
        ]).then((all) => done(all.map((each) => each.status)));
    """, site.origin, TOKEN)
    assert outcomes == ["rejected"] * 3 and site.kept() == []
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
    assert "AllowKeys" in page.text("#keys-note")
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
    assert page.text("#clients td") == "<script>"
    assert page.browser.find_elements("css selector", "main :is(script, img, b)") == []


def test_the_page_survives_a_restart(glyphd, page):
    site = Site(glyphd)
    page.open(site)
    assert page.text("#connection") == "Live"
    site.server.stop()
    page.wait_text("#connection", "Not connected")
    assert not page.find("[value=Enter]").is_enabled()

    Site(glyphd, web_port=site.port).client.show("H again")
    page.wait_text("#text", "H again")
    page.wait_art(0, 0, CAPITAL_H)
    assert page.text("#connection") == "Live"
    assert page.find("[value=Enter]").is_enabled()


def test_a_connection_that_falls_silent_is_noticed(glyphd, page):
    site = Site(glyphd)
    page.open(site)
    site.server.process.send_signal(signal.SIGSTOP)
    try:
        page.wait_text("#connection", "Not connected")
    finally:
        site.server.process.send_signal(signal.SIGCONT)
    page.wait_text("#connection", "Live")


def test_the_page_fits_a_phone(glyphd, page):
    site = Site(glyphd, VIRTUAL_PANEL + "[virtual]\nSize=40x2\n", web=f"Token={TOKEN}")
    site.client.do(f"client_set -name {'w' * 100}")
    page.open(site, width=360)
    page.wait_text("#clients", "www")
    assert page.find("html").get_property("scrollWidth") == 360
    assert page.browser.execute_script("""
        return [...document.querySelectorAll(".card")].every((card) =>
            card.scrollWidth <= card.clientWidth);
    """)
