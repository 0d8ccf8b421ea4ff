"""Driver=oled, on a model that Debian's luma.oled has proved first."""

import os
import random
import subprocess

import pytest

from harness import SOURCE, run, wait_for
from oled import LUMA, Oled
from rig import SMBUS_BYTES, SMBUS_ONLY
from web import VIRTUAL_PANEL, Site

GRID = ("Size=21x8", "ShiftInterval=0")


@pytest.fixture
def oled(folders):
    boards = []

    def make(*arguments, **options):
        boards.append(Oled(next(folders), *arguments, **options))
        return boards[-1]

    yield make
    for board in boards:
        board.close()


def status(server):
    client = server.connect()
    client.send("status")
    return "\n".join(iter(client.line, "success"))


@pytest.mark.parametrize("part, dots", [("ssd1306", (128, 64)), ("ssd1306", (128, 32)),
                                        ("ssd1306", (64, 48)), ("ssd1309", (128, 64)),
                                        ("sh1106", (128, 64))], ids=str)
def test_the_model_shows_what_luma_draws(oled, part, dots):
    board, dice = oled(part, dots), random.Random(1)
    picture = ["".join(dice.choices("#.", k=dots[0])) for _ in range(dots[1])]
    subprocess.run(["/usr/bin/python3", "-c", LUMA, part], input="\n".join(picture), text=True,
                   env={**os.environ, **board.env}, check=True)
    assert board.dots() == picture


@pytest.mark.parametrize("part, hardware, lines", [
    ("ssd1306", {}, []), ("sh1106", {"functions": SMBUS_ONLY}, []),
    ("ssd1309", {"functions": SMBUS_BYTES, "address": 0x3d}, ["Port=0x3d"]),
    ("ssd1306", {"max_length": 20, "tells_clock": False, "mute": True}, [])], ids=str)
def test_any_letters_show_on_any_adapter(oled, glyphd, part, hardware, lines):
    board = oled(part, **hardware)
    server = glyphd(board.config(f"Model={part}", *GRID, *lines), env=board.env)
    rows = ["ÆØÞßæðøþŁłŒœ €£¥±²³", "БДЖЗЛЦЧШЩЪЫЭЮЯ", *"34567", "the last of eight row"]
    server.connect().show(*rows)
    wait_for(board.text, "\n".join(rows))
    assert board.look()["violations"] == 0
    assert f"confirmed {'false' if 'mute' in hardware else 'true'}" in status(server)
    assert server.log() == ""


def test_the_monitor_fills_eight_rows(oled, glyphd, kiosk):
    board = oled()
    kiosk(glyphd(board.config(*GRID), env=board.env), None, "--monitor")
    wait_for(lambda: "Uptime" in "".join(board.text().split("\n")[7:]))


def test_it_is_down_while_unplugged_and_heals_by_itself(oled, glyphd):
    board = oled()
    server = glyphd(board.config(*GRID), env=board.env)
    client = server.connect()
    client.show("Hello")
    wait_for(board.text, "Hello")
    board.set(bytes_to_unplug=2)
    client.do("widget_set s r1 1 1 Again")
    server.wait_log("no answer at 0x3c")
    assert 'health "down"' in status(server)
    board.replug()
    wait_for(board.text, "Again")
    board.fault("power-dip")
    server.wait_log("as after noise or a power dip")
    wait_for(board.text, "Again")


def test_the_example_loads_and_the_idle_time_out_turns_it_off(oled, glyphd):
    board = oled()
    config = (SOURCE / "conf/glyphd-oled.conf").read_text()
    server = glyphd(config.replace("=10m", "=0.3").replace("Size=20x4", "Size=21x8"), env=board.env)
    client = server.connect()
    client.show("Hello")
    client.do("screen_set s -priority alert")
    wait_for(board.text, "Hello")
    client.do("screen_set s -priority foreground")
    wait_for(board.text, "")


def feed_dots(glass):
    matrix = glass["matrix"]
    bits = f"{int(matrix['dots'], 16):0{matrix['width'] * matrix['height']}b}"
    bits = bits.translate(str.maketrans("01", ".#"))
    return [bits[at:at + matrix["width"]] for at in range(0, len(bits), matrix["width"])]


def test_the_page_and_the_virtual_driver_have_the_same_dots_as_the_glass(oled, glyphd):
    board = oled()
    real = Site(glyphd, board.config("ShiftInterval=0"), env=board.env)
    virtual = Site(glyphd, VIRTUAL_PANEL + "[virtual]\nDots=128x64\n")
    for site in real, virtual:
        site.client.show("Grüße", "in tall letters")
        viewer = site.view()
        glass = viewer.wait("glass", lambda shown: shown["text"][1].strip() == "in tall letters")
        viewer.close()
        assert (glass["cols"], glass["rows"]) == (20, 4)
        wait_for(board.dots, feed_dots(glass))
    assert any("#" * 13 in "".join(column) for column in zip(*board.dots()))


def detect(board, device="/dev/i2c-1"):
    result, output, log = run("glyphd", "--detect", device, env=board.env)
    assert result == 0, log
    return output


@pytest.mark.parametrize("part", ["ssd1306", "sh1106"])
@pytest.mark.parametrize("address, device", [(0x3c, "/dev/i2c-1"), (0x3c, "/dev/i2c-1:0x3c"),
                                             (0x3d, "/dev/i2c-1")])
def test_detect_offers_it_and_leaves_its_picture_alone(oled, glyphd, part, address, device):
    board = oled(part, address=address)
    server = glyphd(board.config(f"Model={part}", f"Port={address}"), env=board.env)
    wait_for(lambda: 'health "up"' in status(server))
    server.stop()
    picture = board.dots()
    output = detect(board, device)
    assert "\nDriver=oled\n" in output and f"\nPort={address:#x}\n" in output
    assert f"Model={part}\n" in output
    assert board.dots() == picture and "#" in "".join(picture)


def test_what_detect_prints_works(oled, glyphd):
    board = oled()
    config = detect(board)
    assert board.counts()["bytes"] == 0
    glyphd(config.replace("\nSize=20x4", "\nSize=21x8"), env=board.env).connect().show("Hello")
    wait_for(board.text, "Hello")


def test_setup_offers_the_next_model_when_the_pattern_is_wrong(oled, glyphd, tmp_path):
    board = oled("sh1106")
    result, _, log = run("glyphd", "--setup", "-c", tmp_path / "new.conf", "--size", "21x8",
                         env=board.env, input="y\nn\ny\n")
    assert result == 0, log
    glyphd((tmp_path / "new.conf").read_text(), env=board.env).connect().show("Hello")
    wait_for(board.text, "Hello")


def test_setup_reaches_the_smallest_glass(oled, tmp_path):
    board = oled(dots=(72, 40))
    result, output, log = run("glyphd", "--setup", "-c", tmp_path / "new.conf", env=board.env,
                              input="y\n" + "n\n" * 4 + "y\n")
    assert result == 0 and output.count("is a small graphic OLED") == 1, log
    assert all(pattern(board, tmp_path, (tmp_path / "new.conf").read_text().split("[oled]")[1])[0])


def test_a_titles_bar_is_whole_and_clear_of_the_heart(oled, glyphd):
    board = oled()
    glyphd(board.config(*GRID), env=board.env).connect().do(
        "screen_add s", "screen_set s -heartbeat on", "widget_add s t title", "widget_set s t Up")
    wait_for(lambda: "Up" in board.text())
    assert board.dots()[3][36:120] == "#" * 83 + "."


def test_detect_offers_no_oled_where_it_has_found_a_backpack(rig):
    assert "oled" not in detect(rig(address=0x3d)).lower()


def pattern(board, tmp_path, *lines):
    """Which of the top, bottom, left and right edges are whole, and what is printed."""
    (tmp_path / "conf").write_text(board.config(*lines))
    result, output, _ = run("glyphd", "--test-pattern", "-c", tmp_path / "conf", env=board.env)
    assert result == 0
    rows = board.dots()
    columns = list(zip(*rows))
    return ["." not in edge for edge in (rows[0], rows[-1], columns[0], columns[-1])], output


@pytest.mark.parametrize("part, dots, lines", [
    ("ssd1306", (128, 64), []), ("sh1106", (128, 64), ["Model=sh1106", "Rotate=180"]),
    ("ssd1306", (72, 40), ["Dots=72x40"]),
    ("sh1106", (128, 64), ["Model=ssd1306", "ColumnOffset=2"])], ids=str)
def test_the_pattern_has_a_whole_frame_when_the_config_is_right(oled, tmp_path, part, dots, lines):
    edges, printed = pattern(oled(part, dots), tmp_path, *lines)
    assert all(edges) and "Model=sh1106" in printed


@pytest.mark.parametrize("part, dots, lines", [
    ("sh1106", (128, 64), []), ("ssd1306", (128, 64), ["Model=sh1106"]),
    ("ssd1309", (128, 64), ["Model=sh1106"]), ("ssd1306", (128, 32), []),
    ("ssd1306", (128, 64), ["Dots=128x32"]), ("ssd1306", (64, 48), []),
    ("ssd1306", (128, 64), ["ColumnOffset=2"])], ids=str)
def test_the_pattern_loses_an_edge_when_it_is_wrong(oled, tmp_path, part, dots, lines):
    assert not all(pattern(oled(part, dots), tmp_path, *lines)[0])


@pytest.mark.parametrize("section, message", [
    ("[oled]\nSize=22x8", "at most 21x8"),
    ("[oled]\nDots=128x32\nSize=21x8", "128x32 dots hold at most 21x4 characters"),
    ("[oled]\nDots=128x128", "one of 128x64, 128x32"), ("[oled]\nRotate=90", "one of 0, 180"),
    ("[virtual]\nDots=64x48\nSize=20x4", "64x48 dots hold at most 10x6 characters"),
    ("[virtual]\nSize=21x8", "at most 40x4")])
def test_a_wrong_config_names_the_cause(tmp_path, section, message):
    (tmp_path / "conf").write_text(f"[server]\nDriver={section[1:section.index(']')]}\n{section}\n")
    result, _, log = run("glyphd", "--check", "-c", tmp_path / "conf")
    assert result != 0 and message in log


def test_what_check_prints_reads_back_the_same(tmp_path):
    printed = run("glyphd", "--check", "-c", SOURCE / "conf/glyphd-oled.conf")[1]
    (tmp_path / "conf").write_text(printed)
    assert "ShiftInterval=" in printed
    assert run("glyphd", "--check", "-c", tmp_path / "conf")[1].split("\n[")[1:] \
        == printed.split("\n[")[1:]
