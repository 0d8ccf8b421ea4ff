"""Fixtures that run glyphctl and glyphkiosk against either server."""

import signal
import subprocess

import pytest

from clients import address_of
from harness import BUILD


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
