"""Servers on simulated boards, and the meters that are put on them."""

import contextlib
import itertools
import json
import os
import re
import signal
import subprocess
import tempfile
import time
from pathlib import Path
from types import SimpleNamespace

from harness import BUILD, Process, start_glyphd, start_lcdd, wait_for
from rig import NOMINAL_KHZ, Rig

SERVERS = {"LCDd": start_lcdd, "glyphd": start_glyphd}

# LCDd ignores these keys, so both servers still read the same file.
NO_HEALING = "SelfHeal=no"
BUS_SPEED = "BusSpeed={hz}"

# Longer than LCDd pauses within a frame, and than glyphd rests after one.
QUIET_SECONDS = 0.15


class Stage(contextlib.ExitStack):
    """Starts things, and stops them all when its `with` block ends."""

    def __init__(self):
        super().__init__()
        top = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="glyphd-bench-")))
        self._folders = (top / str(number) for number in itertools.count())

    def board(self, bus="pcf8574"):
        board = Rig(next(self._folders), bus, blocking=True, khz=NOMINAL_KHZ)
        self.callback(board.close)
        return board

    def server(self, name, *config, board=None):
        """A server whose `board` is a 20x4 on a PCF8574 at 100 kHz, unless another is given."""
        board = board or self.board()
        text = board.config(*config, BUS_SPEED.format(**board.settings))
        server = SERVERS[name](next(self._folders), text, env=board.env)
        self.callback(server.stop, signal.SIGKILL)
        server.board = board
        return server

    def showing(self, name, *config, rows=("",) * 4, board=None):
        """The same, once it shows the screen of its `client`."""
        server = self.server(name, *config, board=board)
        server.client = server.connect()
        server.client.show(*rows)
        server.board.wait_text(*rows)
        wait_until_still(server.board)
        return server

    def share_one_core(self):
        """Keeps all that is started from now on to one core."""
        cores = os.sched_getaffinity(0)
        self.callback(os.sched_setaffinity, 0, cores)
        os.sched_setaffinity(0, {min(cores)})

    def spawn(self, *command):
        process = Process(next(self._folders), command)
        self.callback(process.stop, signal.SIGKILL)
        return process


def wait_until_still(board):
    while True:
        before = board.changed_at()
        time.sleep(QUIET_SECONDS)
        if board.changed_at() == before:
            return


def change(server, commands):
    """Sends commands that alter the panel. Returns the seconds until the last cell changed."""
    before = server.board.changed_at()
    sent = time.monotonic_ns()
    server.client.send(*commands)
    # Asleep, this process does not compete with what it is timing.
    time.sleep(0.02)
    wait_for(lambda: server.board.changed_at() != before)
    wait_until_still(server.board)
    assert all(server.client.reply() == "success" for _ in commands)
    return (server.board.changed_at() - sent) / 1e9


def allow_a_burst(client):
    """Sending far ahead gives a client back the reads that it may make without being paced."""
    client.send(*["noop"] * 8000)
    assert {client.reply() for _ in range(8000)} == {"noop complete"}


def set_rows(rows):
    return [f'widget_set s r{y} 1 {y} "{text}"' for y, text in enumerate(rows, 1)]


def cpu_seconds(process):
    """User and system time of all its threads. The clock is clock_getcpuclockid()'s."""
    assert process.process.poll() is None, process.log()
    return time.clock_gettime(~process.pid << 3 | 2)


def sleeps(process):
    """How often its threads have gone to sleep, and so have been woken."""
    return sum(int(re.search(r"^voluntary_ctxt_switches:\s*(\d+)", status.read_text(), re.M)[1])
               for status in process.proc("task").glob("*/status"))


class Meter:
    """What a process, and its board if it has one, have done since this was made."""

    def __init__(self, process):
        self._process = process
        self._start = self._totals()

    def _totals(self):
        board = getattr(self._process, "board", None)
        return {"seconds": time.monotonic(), "cpu_seconds": cpu_seconds(self._process),
                "sleeps": sleeps(self._process), **(board.counts() if board else {})}

    def read(self):
        return SimpleNamespace(**{name: total - self._start[name]
                                  for name, total in self._totals().items()})


class Load:
    """tests/bench/load, started on a client's connection."""

    def __init__(self, client, mode, seconds, commands):
        socket = client.socket.fileno()
        with tempfile.TemporaryFile("w+") as script:
            print(*commands, sep="\n", file=script, flush=True)
            script.seek(0)
            self._process = subprocess.Popen(
                [BUILD / "tests/bench/load", mode, str(seconds), str(socket)],
                stdin=script, stdout=subprocess.PIPE, pass_fds=[socket])

    def result(self):
        output, _ = self._process.communicate()
        assert self._process.returncode == 0, "the load generator failed"
        result = SimpleNamespace(**json.loads(output))
        result.rate = result.successes / result.seconds
        return result
