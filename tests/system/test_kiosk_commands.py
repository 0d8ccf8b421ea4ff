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


def test_an_allowed_exit_status_still_gives_a_value(tmp_path):
    status, output, log = sample(tmp_path, "".join(
        f"[command {name}]\nRun=echo 1; {end}\nAllowStatus=4, 8-255\n" for name, end in
        [("a", "exit 8"), ("b", "exit 5"), ("c", "kill -9 $$"), ("d", "true")]))
    assert (status, output) == (1, "{a} = 1\n{d} = 1\n")
    assert "{b}: exited with status 5" in log and "{c}: died" in log


def test_a_direction_mark_does_not_reach_the_log(tmp_path):
    log = sample(tmp_path, "[command a]\nRun=printf 'a\\342\\200\\256b' >&2; false")[2]
    assert log.endswith("exited with status 1: a\\xe2\\x80\\xaeb\n")
