"""A log that cannot take more stops neither service."""

import fcntl
import os
import re
import resource
import signal

import pytest

from harness import TEXT_PANEL, wait_for

CHATTY = TEXT_PANEL + "ReportLevel=4\n"


class FullPipe:
    def __init__(self):
        self.reader, self.writer = os.pipe()
        os.write(self.writer, b"\n" * fcntl.fcntl(self.writer, fcntl.F_SETPIPE_SZ, 4096))
        os.set_blocking(self.reader, False)

    def read(self):
        try:
            return os.read(self.reader, 65536).decode()
        except BlockingIOError:
            return ""


@pytest.fixture
def pipe():
    full = FullPipe()
    yield full
    os.close(full.reader)
    os.close(full.writer)


def visit(server, times=1):
    for _ in range(times):
        server.connect().close()


def test_the_daemon_drops_and_counts_what_a_pipe_cannot_take(glyphd, pipe):
    server = glyphd(CHATTY + "Bogus=1\n", stderr=pipe.writer)
    visit(server, 20)
    server.connect().show("Still here")
    server.wait_picture("Still here")
    lost = wait_for(lambda: visit(server) or re.search(r"(\d+) messages were lost", pipe.read()))
    assert int(lost[1]) > 10
    wait_for(lambda: os.get_blocking(pipe.writer))


def test_so_does_the_kiosk(glyphd, kiosk, pipe):
    server = glyphd()
    process = kiosk(server, "[screen a]\nLine=Still here\nPriority=foreground\nHeartbeat=no\n",
                    "--verbose", stderr=pipe.writer)
    wait_for(lambda: "Still here" in server.output())
    wait_for(lambda: process.process.send_signal(signal.SIGHUP) or "were lost" in pipe.read())


def test_a_log_at_the_limit_on_file_size_ends_nothing(glyphd):
    server = glyphd(CHATTY, stdout=os.open(os.devnull, os.O_WRONLY))
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (200, 200))
    visit(server, 20)
    assert len(server.log()) == 200
    assert server.connect().ask("noop") == "noop complete"
