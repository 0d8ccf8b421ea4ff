"""glyphd --detect and --test-pattern help a user to the right config."""

import errno

import pytest

from harness import BUILD, wait_for
from rig import COMMON, LCDD_DEFAULT, SMBUS_BYTES, Wiring

MJKDZ = Wiring(6, 5, 4, 7, (0, 1, 2, 3), light_active_low=True)
WIDEHK = Wiring(4, 5, 7, 6, (0, 1, 2, 3))
ADAFRUIT = Wiring(1, None, 2, 7, (3, 4, 5, 6))


def detect(spawn, board, device="/dev/i2c-1"):
    tool = spawn(BUILD / "glyphd", "--detect", device, env=board.env)
    tool.wait()
    return tool


@pytest.mark.parametrize("hardware, backpack", [
    ({}, "common"),
    ({"address": 0x3f, "wiring": COMMON._replace(light_active_low=True)}, "common"),
    ({"address": 0x20, "wiring": MJKDZ}, "mjkdz"),
    ({"wiring": LCDD_DEFAULT, "functions": SMBUS_BYTES}, "lcdproc"),
    ({"hz": 400_000}, "common"),
    ({"hz": 400_000, "tells_clock": False, "nack_error": errno.ETIMEDOUT}, "common"),
    ({"bus": "pca9554"}, "common"),
    ({"bus": "mcp23008", "wiring": WIDEHK}, "widehk"),
    ({"bus": "mcp23017", "size": (16, 2)}, "piplate"),
], ids=str)
def test_detect_prints_a_config_that_works(rig, spawn, glyphd, hardware, backpack):
    board = rig(**hardware)
    tool = detect(spawn, board)
    assert tool.wait() == 0
    assert tool.log().startswith("glyphd: writing to addresses 0x20-0x27 and 0x38-0x3f")
    assert f"Backpack={backpack}\n" in tool.output()
    board.wait_text("Found :)")

    glyphd(tool.output(), env=board.env).connect().show("It works", "as printed")
    board.wait_text("It works", "as printed")
    assert board.snapshot().backlight


def test_detect_stops_at_the_wiring_that_matches(rig, spawn):
    board = rig()
    assert detect(spawn, board).wait() == 0
    assert "contention" not in board.violations()


def test_detect_reads_0x3e_only_when_asked(rig, spawn):
    board = rig(address=0x3e)
    assert "glyphd --detect /dev/i2c-1:0x3e" in detect(spawn, board).log()
    assert board.counts()["i2c_reads"] == board.counts()["bytes"] == 0
    assert "Port=0x3e\nBackpack=common\n" in detect(spawn, board, "/dev/i2c-1:0x3e").output()
    assert "address is from 0x20" in detect(spawn, board, "/dev/i2c-1:0x50").log()


def test_detect_leaves_a_kernel_drivers_address_alone(rig, spawn):
    board = rig(claimed_address=0x21)
    tool = detect(spawn, board)
    assert "skipping 0x21, which a kernel driver holds" in tool.log()
    assert "Port=0x27" in tool.output()
    assert board.counts()["claimed_messages"] == 0


@pytest.mark.parametrize("hardware, message", [
    ({"unplugged": True}, "/dev/i2c-1: no panel was found; check its power"),
    ({"open_error": errno.EACCES}, "/dev/i2c-1: no permission for user"),
    ({"wiring": COMMON._replace(rw=None)}, "set Port=0x27 and Backpack=common"),
    ({"bus": "mcp23008", "wiring": ADAFRUIT}, "set Port=0x27 and Backpack=adafruit or jeelabs"),
], ids=str)
def test_detect_says_why_it_found_nothing(rig, spawn, hardware, message):
    tool = detect(spawn, rig(**hardware))
    assert tool.wait() == 1
    assert message in tool.log()
    assert tool.output() == ""


def show_pattern(spawn, tmp_path, board, *lines):
    """Returns what is printed, with the rows of the picture in it."""
    path = tmp_path / "glyphd.conf"
    path.write_text(board.config(*lines))
    tool = spawn(BUILD / "glyphd", "--test-pattern", "-c", path, env=board.env)
    wait_for(lambda: "If instead it shows" in tool.output())
    wait_for(lambda: (board.text() or [""])[0][1:2], "1")
    printed = tool.output()
    return printed, [row[4:] for row in printed.split("\n\n")[1].splitlines()]


@pytest.mark.parametrize("size", [(20, 4), (8, 2), (16, 1)])
def test_pattern_looks_as_printed(rig, spawn, tmp_path, size):
    board = rig(size=size)
    printed, rows = show_pattern(spawn, tmp_path, board)
    # Glyphs from CGRAM have no text on the simulated panel.
    board.wait_text(*(row.translate(str.maketrans("┌┐└┘", "▒▒▒▒")) for row in rows))
    assert [row[1] for row in rows] == list("1234"[:size[1]])
    assert board.snapshot().dots[0][0] == (0x1f, *[0x10] * 7)
    assert "a row of blocks" in printed


@pytest.mark.parametrize("configured, fitted", [("a00", "cyrillic"), ("a02", "european"),
                                                ("european", "a00"), ("cyrillic", "a02"),
                                                ("a00", "st7032")])
def test_pattern_tells_which_rom_is_fitted(rig, spawn, tmp_path, configured, fitted):
    board = rig(rom=fitted)
    printed, _ = show_pattern(spawn, tmp_path, board, f"CharMap={configured}")
    assert f" {board.text()[0][3:6]}  CharMap={fitted}\n" in printed
