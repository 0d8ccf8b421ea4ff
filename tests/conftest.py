"""Fixtures that start programs, and stop them whatever the test's outcome."""

import itertools
import signal
import subprocess

import pytest

from adapters import Adapter
from clients import address_of
from harness import BUILD, Process, start_glyphd, start_lcdd
from rig import Rig


@pytest.fixture
def folders(tmp_path):
    return (tmp_path / str(number) for number in itertools.count())


@pytest.fixture
def rig(folders):
    """Makes a simulated board, with the arguments of Rig's constructor."""
    boards = []

    def make(*arguments, **options):
        boards.append(Rig(next(folders), *arguments, **options))
        return boards[-1]

    yield make
    for board in boards:
        board.close()


@pytest.fixture
def adapter(folders):
    """Makes a board with an adapter, from the arguments of Adapter's constructor."""
    boards = []

    def make(*arguments, **options):
        boards.append(Adapter(next(folders), *arguments, **options))
        return boards[-1]

    yield make
    for board in boards:
        board.close()


@pytest.fixture
def glyphd(folders):
    """Starts glyphd. One still running at the end must exit cleanly, with no sanitizer report."""
    servers = []

    def start(*config, **options):
        servers.append(start_glyphd(next(folders), *config, **options))
        return servers[-1]

    yield start
    expected = [server.process.returncode or 0 for server in servers]
    statuses = [server.stop() for server in servers]
    assert statuses == expected, "\n".join(server.log() for server in servers)


@pytest.fixture
def lcdd(folders):
    """Starts Debian's LCDd."""
    servers = []

    def start(*config, **options):
        servers.append(start_lcdd(next(folders), *config, **options))
        return servers[-1]

    yield start
    for server in servers:
        server.stop(signal.SIGKILL)


@pytest.fixture
def spawn(folders):
    """Starts any other program in the background."""
    processes = []

    def start(*command, **options):
        processes.append(Process(next(folders), command, **options))
        return processes[-1]

    yield start
    for process in processes:
        process.stop()


@pytest.fixture(params=["glyphd", "lcdd"])
def either(request):
    """Starts glyphd in one run of the test, and LCDd in another."""
    return request.getfixturevalue(request.param)


@pytest.fixture
def glyphctl(spawn):
    """Starts glyphctl in the background, with a pipe to its input."""
    def start(server, *arguments):
        return spawn(BUILD / "glyphctl", "--server", address_of(server), *arguments,
                     stdin=subprocess.PIPE, bufsize=0)

    return start


@pytest.fixture
def kiosk(spawn, tmp_path):
    """Starts glyphkiosk in the test's folder, on kiosk.conf there. It must exit cleanly."""
    kiosks = []

    def start(server, text, *flags, **options):
        if text:
            (tmp_path / "kiosk.conf").write_text(text)
        address = server if isinstance(server, str) else address_of(server)
        kiosks.append(spawn(BUILD / "glyphkiosk", "--server", address, *flags,
                            *(["kiosk.conf"] if text else []), cwd=tmp_path, **options))
        return kiosks[-1]

    yield start
    for process in kiosks:
        assert process.stop(signal.SIGTERM) == 0, process.log()
        assert "refused:" not in process.log()
