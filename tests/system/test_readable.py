"""What is sent can be read: through real sockets, and with glyphctl as users run it."""

import itertools
import re

import pytest

from clients import address_of, text_panel
from harness import run, wait_for

# Frames are a tenth of their usual length, and so are all durations and steps.
FAST = text_panel("16x2", "FrameInterval=12500\nHeartbeat=off")
MARQUEE = ["screen_add s", "widget_add s w scroller"]


def first_rows(server):
    """Those of each frame since the server's own screen first gave way."""
    rows = [frame[0] for frame in server.frames()]
    return list(itertools.dropwhile(lambda row: "glyphd" in row, rows))


def seen(server, word):
    return any(word in row for row in first_rows(server))


@pytest.mark.parametrize("rebuild", [[], ["screen_del s", *MARQUEE]], ids=["edited", "rebuilt"])
def test_a_marquee_with_a_clock_is_read_to_its_end(glyphd, rebuild):
    server = glyphd(FAST)
    client, seconds = server.connect(), itertools.count()
    client.do(*MARQUEE)

    def tick():
        text = f"12:00:{next(seconds)} Artist - Title END"
        client.do(*rebuild, f'widget_set s w 1 1 16 1 m 2 "{text}"')
        return seen(server, "Title END")

    wait_for(tick)


def test_a_screen_rebuilt_in_one_write_causes_no_transfer(glyphd, rig):
    board = rig(size=(16, 2))
    client = glyphd(board.config("SelfHeal=no"), env=board.env).connect()
    build = ["screen_add s", "screen_set s -priority foreground", "screen_set s -heartbeat off",
             "widget_add s w string", "widget_set s w 1 1 steady"]
    client.do(*build)
    client.wait_event("listen s")
    board.wait_text("steady")
    before = board.counts()["ddram_writes"]
    for _ in range(20):
        client.do("screen_del s", *build)
        client.wait_event("listen s")
    client.do("widget_set s w 1 1 steady!")
    board.wait_text("steady!")
    assert board.counts()["ddram_writes"] == before + 1


def test_a_loop_with_no_sleep_is_left_unread_between_commands(glyphd):
    server = glyphd()
    client, count = server.connect(), itertools.count()
    client.show("")

    def watched():
        """How many descriptors its event loop waits for."""
        return sum(len(re.findall("^tfd:", path.read_text(), re.M))
                   for path in server.proc("fdinfo").iterdir())

    def after_round_trips(trips):
        for _ in range(trips):
            client.do(f"widget_set s r1 1 1 {next(count)}")
        return watched()

    usual = after_round_trips(1000)
    wait_for(lambda: after_round_trips(101), usual - 1)


def test_a_kiosks_duration_is_in_seconds_whatever_the_frame(glyphd, kiosk):
    """A frame is a minute here, so a turn of eight would outlast the test."""
    server = glyphd(text_panel("16x2", "FrameInterval=60000000\nHeartbeat=off"))
    kiosk(server, "[screen a]\nDuration=1\nLine=First\n[screen b]\nDuration=1\nLine=Second\n")
    wait_for(lambda: seen(server, "First") and seen(server, "Second"))


def test_an_alert_opens_on_its_first_word_and_stays_until_its_last(glyphd, glyphctl):
    server = glyphd(FAST)
    glyphctl(server, "alert", "Water leak in the basement")
    wait_for(lambda: seen(server, "the basement"))
    assert first_rows(server)[:2] == ["Water leak in th", "ater leak in the"]


def test_an_alert_shows_over_another_clients(glyphd, glyphctl):
    server = glyphd(FAST)
    other = server.connect()
    other.show("Theirs")
    other.do("screen_set s -priority alert")
    other.wait_event("listen s")
    assert run("glyphctl", "--server", address_of(server), "alert", "-d", 1, "Ours") == (0, "", "")
    assert seen(server, "Ours")
    wait_for(lambda: server.picture()[0].strip(), "Theirs")


def test_a_kiosks_idle_screen_comes_before_the_servers_own(glyphd, kiosk):
    server = glyphd(FAST)
    kiosk(server, "[screen idle]\nPriority=background\nLine=Welcome\n")
    wait_for(lambda: seen(server, "Welcome"))
