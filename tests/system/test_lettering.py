"""Text from a client to the dots of a simulated I2C panel, through the real binary."""

import unicodedata

import pytest

from harness import SOURCE, wait_for
from rig import NOMINAL_KHZ

L_STROKE = (8, 8, 10, 12, 24, 8, 15, 0)
O_ACUTE = (2, 4, 14, 17, 17, 17, 14, 0)
Z_ACUTE = (2, 4, 31, 2, 4, 8, 31, 0)
ARROW_UP = (4, 14, 21, 4, 4, 4, 4, 0)


@pytest.mark.parametrize("rom, degree", [("a00", 0xdf), ("a02", 0xb0), ("european", 0xb2)])
def test_accents_bars_and_an_icon_show_together(rig, glyphd, rom, degree):
    board = rig(rom=rom)
    client = glyphd(board.config(f"CharMap={rom}"), env=board.env).connect()
    client.show("Łódź 21°C")
    client.do("widget_add s h hbar", "widget_set s h 1 2 7",
              "widget_add s v vbar", "widget_set s v 3 2 3",
              "widget_add s i icon", "widget_set s i 4 2 ARROW_UP")
    wait_for(lambda: board.snapshot().dots[1][:4],
             [(31,) * 8, (24,) * 8, (0, 0, 0, 0, 0, 31, 31, 31), ARROW_UP])
    snapshot = board.snapshot()
    assert [snapshot.dots[0][col] for col in (0, 1, 3)] == [L_STROKE, O_ACUTE, Z_ACUTE]
    assert snapshot.codes[0][4:9] == b" 21%cC" % degree


def test_the_manuals_map_file_is_used(rig, glyphd, tmp_path):
    manual = (SOURCE / "docs/text.md").read_text(encoding="utf-8")
    (tmp_path / "hebrew.map").write_text(manual.split("```\n")[1], encoding="utf-8")
    board = rig()
    glyphd(board.config("CharMap=../hebrew.map"), env=board.env).connect().show("גבא º→")
    wait_for(lambda: board.snapshot().codes[0][:6], b"\xa2\xa1\xa0 \xdf\x7e")


@pytest.mark.parametrize("charmap, sent, codes", [
    ("none", b"\xc3\xa4\\\xff", b"\xc3\xa4\\\xff"),
    ("hd44780_koi8_r", "Жук".encode("koi8-r"), b"\x82\x88K"),
    ("hd44780_koi8_r", "Жук".encode(), b"\x82\x88K"),
    ("hd44780_default", "für".encode("latin-1"), b"f\xf5r"),
], ids=["none", "koi8-r", "utf-8", "latin-1"])
def test_bytes_are_read_as_the_charmap_implies(rig, glyphd, charmap, sent, codes):
    board = rig()
    client = glyphd(board.config(f"CharMap={charmap}"), env=board.env).connect()
    client.show("")
    client.do(b'widget_set s r1 1 1 "%s"' % sent.replace(b"\\", b"\\\\"))
    wait_for(lambda: board.snapshot().codes[0].rstrip(), codes)


def show_every_byte(board, server, per_frame):
    """The code and the ROM character that each byte gives; a loaded glyph's character is None."""
    client = server.connect()
    client.show("", "", "", "")
    shown = {}
    for first in range(0x10, 0x100, per_frame):
        batch = bytes(range(first, min(first + per_frame, 0x100)))
        escaped = batch.replace(b"\\", b"\\\\").replace(b'"', b'\\"')
        # Row 4 is written last, and says that the others are in place.
        client.do(b'widget_set s r1 1 1 "%s"' % escaped, f"widget_set s r4 1 4 {first}")
        wait_for(lambda: board.snapshot().text[3].strip(), str(first))
        seen = board.snapshot()
        for byte, code, character in zip(batch, seen.codes[0], seen.text[0]):
            shown[byte] = code, character if code >= 0x10 else None
    return shown


# Where LCDd shows something other than the Latin-1 character, and clients mean what it shows.
MEANT = {"hd44780_default": b"\xff"}
# Where LCDd shows unrelated capitals, and the ROM's own letters are the better reading.
PASSED_ON = {"sed1278f_0b": range(0x80, 0xa0)}


@pytest.mark.parametrize("charmap", ["hd44780_default", "hd44780_euro", "ea_ks0073",
                                     "sed1278f_0b", "none"])
def test_each_byte_shows_as_under_lcdd_or_as_its_own_character(rig, glyphd, lcdd, charmap):
    theirs, ours = (rig(rom=charmap, khz=NOMINAL_KHZ) for _ in range(2))
    config = ours.config(f"CharMap={charmap}")
    expected = show_every_byte(theirs, lcdd(config + "[server]\nFrameInterval=10000\n",
                                            env=theirs.env), 20)
    # Eight at a time, so that each can have a slot.
    shown = show_every_byte(ours, glyphd(config, env=ours.env), 8)

    for byte, (code, character) in shown.items():
        own = {0xa0: " ", 0xad: "-"}.get(byte, chr(byte))
        if byte in PASSED_ON.get(charmap, ()):
            assert code == byte, hex(byte)
        elif (unicodedata.category(chr(byte)) == "Cc" or byte in MEANT.get(charmap, b"")
              or charmap == "none"):
            assert code == expected[byte][0], hex(byte)
        elif code != expected[byte][0]:
            assert expected[byte][1] != own and character in (own, None), hex(byte)


def test_the_hello_of_an_8bit_config_is_read_as_the_charmap_implies(rig, glyphd):
    board = rig()
    config = board.config("CharMap=hd44780_koi8_r") + '[server]\nHello="Привет БДЖ"\n'
    glyphd(config.encode("koi8-r"), env=board.env)
    wait_for(lambda: board.snapshot().codes[0][:10], bytes.fromhex("87 50 84 42 45 54 20 80 81 82"))
