"""The real binary, with its real I2C and GPIO code, on the pins of the simulated panel."""

import itertools

import pytest

from harness import padded, wait_for
from rig import COMMON, LCDD_DEFAULT, NOMINAL_KHZ, PI_HEADER

ROWS = ("Row one of the panel", "and then the second,", "the third: 123456789", "THE LAST (#4)")


@pytest.mark.parametrize("bus, wiring", [
    pytest.param("pcf8574", COMMON, id="common backpack"),
    pytest.param("pcf8574", LCDD_DEFAULT, id="LCDd's wiring"),
    pytest.param("gpio", PI_HEADER, id="gpio"),
])
def test_text_glyphs_and_light_reach_the_panel_within_the_timings(rig, glyphd, bus, wiring):
    board = rig(bus, wiring=wiring)
    server = glyphd(board.config(), env=board.env)
    client = server.connect()
    client.show(*ROWS)
    board.wait_text(*ROWS)
    assert board.snapshot().backlight

    client.do("widget_add s bar hbar", "widget_set s bar 1 1 8", "screen_set s -backlight off")
    wait_for(lambda: [cell[3] for cell in board.snapshot().dots[0][:2]], [0b11111, 0b11100])
    wait_for(lambda: not board.snapshot().backlight)

    assert server.stop() == 0
    assert board.violations() == {}
    assert board.counts()["clears"] <= 1


def test_a_frame_is_one_write_of_only_what_changed(rig, glyphd):
    board = rig()
    client = glyphd(board.config("SelfHeal=no"), env=board.env).connect()
    client.show(*ROWS)
    board.wait_text(*ROWS)

    before = board.counts()
    client.do('widget_set s r3 1 3 "The third: 123456780"')
    board.wait_text(*ROWS[:2], "The third: 123456780", ROWS[3])
    used = board.counts() - before
    assert (used["transfers"], used["ddram_writes"]) == (1, 2)


def backlight_levels(board, server):
    client = server.connect()
    client.show("")
    for state in "on", "off":
        client.do(f"screen_set s -backlight {state}")
        # Only a later frame is sure to come after the whole of this one.
        for text in state, "done":
            client.do(f"widget_set s r1 1 1 {text}")
            board.wait_text(text)
        yield board.level(COMMON.light)


def test_the_backlight_line_is_where_lcdd_puts_it(rig, glyphd, lcdd):
    def levels(start):
        """Starts them all first, since each LCDd answers nobody for two seconds."""
        runs = {}
        for backlight, invert in itertools.product(("no", "yes"), repeat=2):
            board = rig(khz=NOMINAL_KHZ)
            keys = f"Backlight={backlight}", f"BacklightInvert={invert}"
            runs[keys] = board, start(board.config(*keys), env=board.env)
        return {keys: list(backlight_levels(*run)) for keys, run in runs.items()}

    assert levels(glyphd) == levels(lcdd)


@pytest.mark.parametrize("bus", ["pcf8574", "gpio"])
def test_several_drivers_show_the_same_screen(rig, glyphd, bus):
    board = rig(bus)
    server = glyphd(board.config() + "[server]\nDriver=text\n", env=board.env)
    client = server.connect()
    client.show(*ROWS)
    board.wait_text(*ROWS)
    server.wait_picture(*ROWS)

    client.do("screen_del s")
    client.show("Another")
    board.wait_text("Another")
    server.wait_picture("Another")


def test_the_first_driver_sets_the_size_and_the_others_crop(rig, glyphd):
    board = rig(size=(16, 2))
    server = glyphd("[server]\nDriver=virtual\n" + board.config(), env=board.env)
    client = server.connect()
    assert " wid 20 hgt 4 " in client.greeting
    client.show(*ROWS)
    wait_for(server.picture, padded(*ROWS))
    board.wait_text(ROWS[0][:16], ROWS[1][:16])
