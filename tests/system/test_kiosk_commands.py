"""How a [command] and a [stream] end, and how often they start."""

import os

from harness import wait_for
from kiosk_services import sample

pytest_plugins = ["kiosk_services"]


def test_a_time_out_ends_a_whole_pipeline(tmp_path):
    """timeout(1) leaves the shell's process group. The pipe ends when its last writer has."""
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb", 0) as pipe:
        log = sample(tmp_path, "[command a]\nTimeout=1\n"
                               "Run=timeout 30 sh -c 'echo >&3; sleep 30' 3>pipe | cat")[2]
        assert "{a}: killed after its Timeout of 1 s" in log
        assert pipe.read(1) == b"\n"
        wait_for(lambda: pipe.read(1), b"")
