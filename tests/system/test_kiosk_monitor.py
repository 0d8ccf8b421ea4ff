"""The built-in system screens."""

import re

import pytest

from clients import text_panel
from harness import SOURCE, run, wait_for

MONITOR = SOURCE / "conf/kiosk-monitor.conf"


def test_the_monitor_is_an_ordinary_file():
    assert run("glyphkiosk", "--print-monitor") == (0, MONITOR.read_text(), "")


@pytest.fixture
def sample_system(tmp_path):
    """A root with no temperature sensor, no second disk, no swap and no network."""
    files = {"sys/kernel/hostname": "attic", "stat": "cpu 1 0 0 1", "loadavg": "0.5",
             "uptime": "90000", "meminfo": "MemTotal: 102400 kB\nMemAvailable: 61440 kB\n"
                                           "SwapTotal: 0 kB\nSwapFree: 0 kB\n"}
    for name, content in files.items():
        (tmp_path / "proc" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "proc" / name).write_text(content)
    return tmp_path


def wait_screen(server, pattern):
    wait_for(lambda: any(re.fullmatch(pattern, "/".join(frame)) for frame in server.frames()))


def test_the_monitor_needs_no_file(glyphd, kiosk, sample_system):
    server = glyphd(text_panel())
    kiosk(server, None, "--monitor", "--root", sample_system)
    wait_screen(server, r"attic +\d\d:\d\d/CPU .*/Mem .* 40%/Disk .*\d%")


def test_an_address_comes_from_the_kernel(glyphd, kiosk):
    server = glyphd(text_panel())
    kiosk(server, "[screen a]\nLine={net.address lo}")
    server.wait_picture("127.0.0.1")


def test_the_monitor_leaves_out_what_the_system_lacks(either, kiosk, sample_system):
    server = either(text_panel(more="FrameInterval=25000"))
    quick = MONITOR.read_text().replace("[kiosk]", "[kiosk]\nDuration=1")
    process = kiosk(server, quick, "--root", sample_system)

    wait_screen(server, r". CPU +Load 0.50/.*")
    wait_screen(server, r". Memory +40%/-+.*/Used +40M/Free +60M")
    wait_screen(server, r". / +\d+%/.*/Used .*/Free .*")
    wait_screen(server, r" +attic +/ +offline +/-{20}/Uptime +1d 01h")
    wait_screen(server, r".*/.* \d\d?/.*/.* 2\d\d\d")
    assert not re.search("Temperature|Net|Swap", server.output())
    assert [line.split(": ")[1] for line in process.log().splitlines()] == ["{net.address}"]


@pytest.mark.parametrize("size, memory", [
    ("8x1", "Mem  40%"), ("12x2", r". Mem    40%/.{12}"), ("16x2", r". Mem   40M/100M/.* +40%"),
    ("40x2", r". Memory +40M used, 60M free/-{14}.* 40%"),
])
def test_the_monitor_spans_each_size(glyphd, kiosk, sample_system, size, memory):
    server = glyphd(text_panel(size, "FrameInterval=10000"))
    kiosk(server, None, "--monitor", "--root", sample_system)
    wait_screen(server, memory)
