"""What the same client costs on a Matrix Orbital and on an ICP panel, beside LCDd."""

import signal
import tempfile
import time
from pathlib import Path

from adapters import Adapter
from stage import NO_HEALING, SERVERS
from table import figure, goal, table

SECONDS = 15
BLINKING_SECONDS = 20

# The title, the model and its size.
PANELS = [("`MtxOrb`, 20x4", "lk204", (20, 4)), ("`icp_a106`, 16x2", "icp_a106", (16, 2))]
MARQUEE = "A headline that is much too long for either of these panels"


def start(stage, name, kind, size, *keys):
    folder = Path(stage.enter_context(tempfile.TemporaryDirectory(prefix="glyphd-bench-")))
    board = Adapter(folder / "board", kind, size)
    stage.callback(board.close)
    server = SERVERS[name](folder / "server", board.config(*keys))
    stage.callback(server.stop, signal.SIGKILL)
    client = server.connect()
    client.show("Top", "Below")
    board.wait_text("Top", "Below")
    return board, client


# Each workload gives the commands for one second.

def still(second):
    return []


def clock(second):
    return [f"widget_set s r1 1 1 12:00:{second:02}"]


def marquee(second):
    return [] if second else ["widget_add s w scroller",
                              f"widget_set s w 1 2 16 2 m 1 {{{MARQUEE}}}"]


WORKLOADS = {"Still": still, "Clock": clock, "Marquee": marquee}


def play(runs, workload, seconds):
    """Returns each board's bytes a second."""
    before = [board.state()["transfers"] for board, _ in runs]
    for second in range(seconds):
        for _, client in runs:
            client.do(*workload(second))
        time.sleep(1)
    return [(board.state()["transfers"] - first) / seconds
            for (board, _), first in zip(runs, before)]


def serial_panels(stage):
    runs = [start(stage, name, *panel[1:], NO_HEALING) for panel in PANELS for name in SERVERS]
    rows = []
    for title, workload in WORKLOADS.items():
        rates = play(runs, workload, SECONDS)
        rows += [[panel[0], title, figure(lcdd), figure(ours),
                  goal("no more than LCDd", ours <= lcdd)]
                 for panel, lcdd, ours in zip(PANELS, rates[::2], rates[1::2])]

    backpacks = [start(stage, name, "backpack", (16, 2)) for name in SERVERS]
    play(backpacks, lambda second: [] if second else ["screen_set s -backlight blink"],
         BLINKING_SECONDS)
    lcdd, ours = (board.state()["eeprom_writes"] for board, _ in backpacks)
    return "\n\n".join([
        table("Bytes a second to a serial display",
              ["Driver", "Screen", "LCDd", "glyphd"], sorted(rows, key=lambda row: row[0])),
        table(f"Writes to a backpack's most worn EEPROM cell, blinking for {BLINKING_SECONDS} s",
              ["LCDd", "glyphd"],
              [[figure(lcdd), figure(ours), goal("none after the start", ours <= 1)]])])
