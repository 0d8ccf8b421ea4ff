"""Night hours and the light at exit, on the real clock and a panel's backlight pin."""

import time

import pytest

from harness import wait_for

# Five and a half hours east, so that glyphd is seen to use local time.
ZONE = {"TZ": "IST-5:30"}
OFFSET_MINUTES = 330


def hours(start, end):
    """NightHours from so many hours ahead to so many."""
    now = int(time.time()) // 60 + OFFSET_MINUTES
    times = [divmod((now + 60 * ahead) % (24 * 60), 60) for ahead in (start, end)]
    return "[server]\nNightHours={:02}:{:02}-{:02}:{:02}\n".format(*times[0], *times[1])


def test_the_panel_is_dark_at_night_except_for_an_alert(glyphd, rig):
    board = rig()
    server = glyphd(board.config() + hours(-1, 1), env={**board.env, **ZONE})
    client = server.connect()
    client.show("text")
    board.wait_text("text")
    assert not board.snapshot().backlight

    for priority, lit in ("alert", True), ("foreground", False):
        client.do(f"screen_set s -priority {priority}")
        wait_for(lambda: board.snapshot().backlight, lit)
    server.reload(board.config() + hours(1, -1))
    wait_for(lambda: board.snapshot().backlight)


@pytest.mark.parametrize("setting, before, after", [
    ("auto", "off", True), ("off", "on", False), ("keep", "off", False), ("keep", "on", True)])
def test_the_light_at_exit(glyphd, rig, setting, before, after):
    board = rig()
    server = glyphd(board.config() + f"[server]\nBacklightAtExit={setting}\nGoodBye=Bye\n",
                    env=board.env)
    client = server.connect()
    client.do(f"backlight {before}")
    client.show("text")
    board.wait_text("text")
    assert server.stop() == 0
    board.wait_text("Bye")
    assert board.snapshot().backlight == after
