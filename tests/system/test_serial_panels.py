"""The real binary on a Matrix Orbital, Adafruit's backpack and an ICP panel, beside LCDd."""

import time

import pytest

from adapters import MTXORB_MODELS, ROWS, STILL_SERVER, listen_for_keys, shown
from harness import SOURCE, run, wait_for

SET_UPS = [*((model, (20, 4)) for model in MTXORB_MODELS), ("lk204", (40, 4)),
           ("icp_a106", (16, 2)), ("icp_a106", (20, 2))]


def start_pairs(adapter, servers, set_ups, *keys):
    """Starts them all first, since LCDd answers nobody for two seconds."""
    pairs = [[adapter(*set_up) for _ in servers] for set_up in set_ups]
    started = [(board, start(board.config(*keys) + STILL_SERVER))
               for pair in pairs for board, start in zip(pair, servers)]
    return pairs, started


def test_a_client_gets_lcdds_picture_in_no_more_bytes(adapter, glyphd, lcdd):
    pairs, started = start_pairs(adapter, (lcdd, glyphd), SET_UPS,
                                 "hasAdjustableBacklight=no", "SelfHeal=no")
    runs = [(board, server.connect()) for board, server in started]

    def step(commands, check):
        for board, client in runs:
            client.do(*commands(board))
        for board, _ in runs:
            wait_for(lambda: check(board, board.snapshot()))

    for board, client in runs:
        client.show(*ROWS[:board.size[1]])
    for board, _ in runs:
        board.wait_text(*ROWS[:board.size[1]])
    before = {board: board.counts()["transfers"] for board, _ in runs}

    for text in "Changed", "Once more":
        step(lambda board: [f"widget_set s r2 1 2 {{{text}}}"],
             lambda board, seen: seen.text[1].strip() == text)
    # At some widths LCDd draws a bar one dot short. An ICP has only whole cells.
    step(lambda board: ["widget_add s bar hbar", "widget_set s bar 11 2 13"],
         lambda board, seen: seen.dots[1][11][3] == 0b11111
         and (board.kind == "icp_a106" or seen.dots[1][12][3] in (0b11100, 0b11000)))
    step(lambda board: ["screen_set s -backlight off"], lambda board, seen: not seen.backlight)

    for theirs, ours in pairs:
        assert ours.snapshot().display_on == theirs.snapshot().display_on
        assert ours.snapshot().codes[0] == theirs.snapshot().codes[0]
        assert ours.state()["garbled"] == 0
        assert (ours.counts()["transfers"] - before[ours]
                <= theirs.counts()["transfers"] - before[theirs])


def test_levels_and_outputs_are_as_under_lcdd(adapter, glyphd, lcdd):
    pairs, started = start_pairs(adapter, (lcdd, glyphd),
                                 [(model, (20, 4)) for model in MTXORB_MODELS],
                                 "Contrast=350", "Brightness=700", "OffBrightness=400")
    clients = [shown(server, board, "Lit") for board, server in started]

    def seen(board):
        return board.setting("contrast"), board.setting("brightness"), board.state()["outputs"]

    for commands, levels in (["output 42"], (178, 2)), (["output on", "backlight off"], (102, 1)):
        for client in clients:
            client.do(*commands)
        for theirs, ours in pairs:
            wait_for(lambda: seen(theirs)[1] in levels and seen(theirs)[2]
                     and seen(ours) == seen(theirs))


def test_keys_have_the_names_that_lcdd_gives_them(adapter, glyphd, lcdd):
    _, started = start_pairs(adapter, (lcdd, glyphd), [("lk204", (20, 4)), ("icp_a106", (16, 2))],
                             "KeyMap_A=Up", "KeyMap_Y=Enter")
    for board, server in started:
        client = listen_for_keys(board, server, ["Up", "Down", "Enter", "Escape"])
        if board.kind == "lk204":
            board.send(ord("A"), ord("Y"))
            client.wait_event("key Up")
            client.wait_event("key Enter")
            continue
        for keys, seconds, name in (1, 0, "Enter"), (2, 0, "Down"), (2, 0.7, "Up"):
            board.adjust(icp_keys=keys)
            time.sleep(seconds)
            board.adjust(icp_keys=0)
            client.wait_event(f"key {name}")


def test_a_backpack_takes_its_size_and_an_alerts_colour(adapter, glyphd):
    board = adapter("backpack", baud=9600)
    client = shown(glyphd(board.config("Type=adafruit", "Color=blue") + STILL_SERVER), board, "Hi")

    def color():
        return [board.setting(name) for name in ("red", "green", "blue")]

    wait_for(color, [0, 0, 255])
    client.do("screen_set s -color red")
    wait_for(color, [255, 0, 0])
    assert (board.setting("cols"), board.setting("rows"), board.state()["garbled"]) == (16, 2, 0)


def test_an_icp_scrolls_in_long_steps_and_skips_no_character(adapter, glyphd):
    text = "abcdefghijklmnopqrstuvwxyz0123456789"
    board = adapter("icp_a106")
    client = shown(glyphd(board.config() + STILL_SERVER), board, "", "Below")
    client.do("widget_add s w scroller", f"widget_set s w 1 1 16 1 h -3 {text}")
    starts = []

    def has_reached_the_end():
        row = board.snapshot().text[0]
        if row in text and text.index(row) not in starts:
            starts.append(text.index(row))
        return text.endswith(row)

    wait_for(has_reached_the_end)
    assert starts[0] == 0
    assert all(0 < later - earlier < 16 for earlier, later in zip(starts, starts[1:]))


def test_the_qnap_example_shows_its_last_words_at_exit(adapter, glyphd):
    board = adapter("icp_a106")
    config = (SOURCE / "conf/glyphd-qnap.conf").read_text().replace("/dev/ttyS1", str(board.tty))
    server = glyphd(config + "[server]\nGoodBye=Stopped\n")
    client = shown(server, board, "One")
    client.do("widget_set s r1 1 1 Two")
    assert server.stop() == 0
    wait_for(lambda: board.snapshot().text[0].strip(), "Stopped")


@pytest.mark.parametrize("driver, keys, status, message", [
    ("MtxOrb", "Type=led", 1, "must be one of lcd, lkd, vfd, vkd"),
    ("MtxOrb", "Speed=12345", 1, "it must be a standard baud rate; using 19200"),
    ("MtxOrb", "Color=red", 0, "for Adafruit's backpack, set Type=adafruit"),
    ("MtxOrb", "Type=adafruit Size=40x2", 1, "backpack drives at most 20x4"),
    ("icp_a106", "Size=20x4", 1, "20x2"),
])
def test_check_names_what_a_panel_cannot_do(tmp_path, driver, keys, status, message):
    config = tmp_path / "glyphd.conf"
    config.write_text("\n".join(["[server]", f"Driver={driver}", f"[{driver}]", *keys.split(), ""]))
    outcome, _, log = run("glyphd", "--check", "-c", config)
    assert message in log and bool(outcome) == bool(status)
