"""Checks the simulated panel with a driver that was proved on real ones: LCDd's."""

import pytest

from harness import wait_for
from rig import COMMON, LCDD_DEFAULT, NOMINAL_KHZ

ROWS = ("Row one of the panel", "and then the second,", "the third, 123456789", "THE LAST (#4)!")


@pytest.mark.parametrize("bus, port, wiring, size, split", [
    ("pcf8574", "0x27", COMMON, (20, 4), False),
    ("pcf8574", "0x27", LCDD_DEFAULT, (16, 1), True),
    ("pca9554", "0xa7", COMMON, (16, 4), False),
])
def test_lcdd_draws_its_text_on_the_model(rig, lcdd, bus, port, wiring, size, split):
    board = rig(bus, size, wiring=wiring, split=split, khz=NOMINAL_KHZ)
    rows = [row[:size[0]] for row in ROWS[:size[1]]]
    client = lcdd(board.config(f"Port={port}"), env=board.env).connect()
    client.show(*rows)
    board.wait_text(*rows)
    assert board.snapshot().backlight
    assert "busy" not in board.violations()

    client.do("widget_add s bar hbar", "widget_set s bar 1 1 3", "screen_set s -backlight off")
    # At some widths LCDd draws a bar one dot short.
    wait_for(lambda: board.snapshot().dots[0][0][3] in (0b11100, 0b11000))
    wait_for(lambda: not board.snapshot().backlight)
