"""The static programs of ./dev release: their sizes, and the daemon's memory."""

import contextlib
import signal
import tempfile
from pathlib import Path

from adapters import Adapter
from harness import SOURCE, Server, start_glyphd, start_lcdd
from table import figure, goal, table

STAGE = SOURCE / "build/static/amd64/stage"
ROWS = ("A still screen", "with a line of text", "on each one", "of its four rows")


def start_static(folder, config):
    return Server(folder, [STAGE / "sbin/glyphd"], config)


def private_kib(stage, start):
    """Behind a serial adapter, since nothing can be preloaded into a static program."""
    folder = Path(stage.enter_context(tempfile.TemporaryDirectory()))
    board = stage.enter_context(contextlib.closing(Adapter(folder / "board", "pertelian", (20, 4))))
    server = start(folder / "server", board.config())
    stage.callback(server.stop, signal.SIGKILL)
    server.connect().show(*ROWS)
    board.wait_text(*ROWS)
    return server.private_kib()


def static(stage):
    lcdd, shared, linked = (private_kib(stage, start)
                            for start in (start_lcdd, start_glyphd, start_static))
    programs = [STAGE / "sbin/glyphd", STAGE / "bin/glyphctl", STAGE / "bin/glyphkiosk"]
    return "\n\n".join([
        table("Private memory (RssAnon) on a serial adapter", ["LCDd", "glyphd", "glyphd, static"],
              [[*(figure(kib, "KiB") for kib in (lcdd, shared, linked)),
                goal("less than LCDd", linked < lcdd)]]),
        table("The static programs' files", [path.name for path in programs],
              [[figure(path.stat().st_size // 1024, "KiB") for path in programs]])])
