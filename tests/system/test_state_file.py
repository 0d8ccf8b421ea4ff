"""StateFile, in the real daemon. tests/unit/test_state.c has the timing and the damage."""

import json
import resource
import signal

import pytest

from clients import address_of, text_panel
from harness import run, wait_for


def ctl(server, *arguments):
    status, output, log = run("glyphctl", "--server", address_of(server), *arguments)
    assert status == 0, log
    return output


def kept(server):
    return {screen["name"]: screen for screen in json.loads(ctl(server, "status", "-j"))["screens"]}


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGKILL], ids=["stop", "kill"])
def test_kept_screens_come_back_with_their_time_left(glyphd, tmp_path, how):
    config = text_panel("16x2", "StateFile=kept")
    env = {"STATE_DIRECTORY": f"{tmp_path}:/another"}
    server = glyphd(config, env=env)
    ctl(server, "show", "--keep", "note", "--duration", "1h", "Milk")
    ctl(server, "alert", "--keep", "raid", "--align", "left", "RAID", "degraded")
    wait_for(lambda: (tmp_path / "kept").exists() and "RAID" in (tmp_path / "kept").read_text())
    assert (tmp_path / "kept").stat().st_mode & 0o777 == 0o600
    server.stop(how)

    server = glyphd(config, env=env)
    server.wait_picture("RAID", "degraded", cols=16, height=2)
    screens = kept(server)
    assert 3500 < screens["note"]["expires_in"] <= 3601 and "expires_in" not in screens["raid"]
    assert str(tmp_path / "kept") not in server.log()


def test_a_damaged_file_beside_the_config_stops_nothing(glyphd, tmp_path):
    (tmp_path / "kept").write_bytes(bytes(4096))
    server = glyphd(text_panel("16x2", "StateFile=../kept"), env={"STATE_DIRECTORY": ""})
    ctl(server, "show", "--keep", "a", "fresh")
    wait_for(lambda: (tmp_path / "kept").exists() and "fresh" in (tmp_path / "kept").read_text())
    assert "kept: is damaged" in server.log()
    assert (tmp_path / "kept.bad").read_bytes() == bytes(4096)


def test_a_missing_folder_is_named_at_the_start(glyphd, tmp_path):
    server = glyphd(text_panel("16x2", f"StateFile={tmp_path}/absent/kept"))
    ctl(server, "show", "--keep", "a", "still shown")
    server.wait_picture("still shown", cols=16, height=2)
    assert server.log().count("absent/kept: cannot be written (No such file or directory)") == 1


def test_a_write_that_the_kernel_cuts_short_leaves_the_old_file(glyphd, tmp_path):
    server = glyphd(text_panel("16x2", f"StateFile={tmp_path}/kept"))
    ctl(server, "show", "--keep", "a", "first")
    before = wait_for(lambda: (tmp_path / "kept").exists() and (tmp_path / "kept").read_text())
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (4096, 4096))
    ctl(server, "show", "--keep", "b", "--priority", "hidden", *["x" * 16] * 100)
    wait_for(lambda: "kept: cannot be written (File too large)" in server.log())
    assert (tmp_path / "kept").read_text() == before and list(kept(server)) == ["a", "b"]
