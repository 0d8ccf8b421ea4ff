"""glyphd --setup leads from a panel to its config, and --report describes the machine."""

import pytest

from harness import run
from rig import COMMON, Wiring

ADAFRUIT = Wiring(1, None, 2, 7, (3, 4, 5, 6))
GROUNDED = COMMON._replace(rw=None)


@pytest.fixture
def setup(tmp_path):
    def run_setup(board, *flags, answers=""):
        return run("glyphd", "--setup", "-c", tmp_path / "new.conf", *flags, env=board.env,
                   input=answers)

    return run_setup


@pytest.mark.parametrize("flags, answers", [
    ((), "16x2\n\n"), ((), "huge\n80x25\n16 x 2\nyes\n"), (("--size", "16x2"), "\n"),
    (("--yes", "--size=16x2", "--bus", "/dev/i2c-1:0x27"), "")])
def test_its_config_works(flags, answers, rig, setup, glyphd, tmp_path):
    board = rig(size=(16, 2))
    status, output, _ = setup(board, *flags, answers=answers)
    assert status == 0 and "Found at 0x27 on /dev/i2c-1" in output
    assert "Trying the size 16x2" in output and "If instead" not in output
    assert [row[1] for row in board.text()] == ["1", "2"] and board.text()[1][-1] == "▒"

    config = (tmp_path / "new.conf").read_text()
    assert "\nSize=16x2\n" in config
    glyphd(config, env=board.env).connect().show("It works")
    board.wait_text("It works")


@pytest.mark.parametrize("hardware, answers", [
    ({"bus": "mcp23008", "wiring": ADAFRUIT, "address": 0x20}, "16x2\n\n"),
    ({"bus": "mcp23008", "wiring": Wiring(4, None, 6, 7, (0, 1, 2, 3))}, "n\n16x2\n\n"),
    ({"wiring": GROUNDED, "address": 0x3d}, "16x2\n\n"),
    ({"bus": "pca9554", "wiring": GROUNDED._replace(light_active_low=True)}, "n\n16x2\n\n"),
], ids=["adafruit", "jeelabs", "common", "inverted"])
def test_a_backpack_that_cannot_be_read_is_guessed(hardware, answers, rig, setup, glyphd, tmp_path):
    board = rig(size=(16, 2), **hardware)
    status, output, log = setup(board, answers=answers)
    assert status == 0 and "Trying a guess" in output and "Port=" not in log
    assert [row[1] for row in board.text()] == ["1", "2"]

    server = glyphd((tmp_path / "new.conf").read_text(), env=board.env)
    server.connect().show("It works")
    board.wait_text("It works")
    assert board.snapshot().backlight and server.log() == ""


def test_a_script_gets_no_config_for_an_expander_that_may_have_no_panel(rig, setup, tmp_path):
    status, _, log = setup(rig(bus="mcp23008", wiring=ADAFRUIT), "--yes")
    assert status == 1 and "Backpack=adafruit or jeelabs" in log
    assert not (tmp_path / "new.conf").exists()


@pytest.mark.parametrize("answers, message", [("", "--yes and --size"), ("n\n", "no panel is set")])
def test_without_a_yes_nothing_is_written(answers, message, rig, setup, tmp_path):
    status, output, log = setup(rig(), answers=answers)
    assert status == 1 and message in log and ("a row of blocks" in output) == bool(answers)
    assert not (tmp_path / "new.conf").exists()


def test_a_config_is_never_overwritten(rig, setup, tmp_path):
    board = rig()
    (tmp_path / "new.conf").write_text("mine")
    status, _, log = setup(board, "--yes")
    assert status == 1 and "new.conf exists, and stays as it is" in log
    assert (tmp_path / "new.conf").read_text() == "mine" and board.counts()["bytes"] == 0


@pytest.mark.parametrize("name", ["SMBus I801 adapter at f040", "i915 gmbus dpb"])
def test_a_bus_of_the_machines_own_is_searched_only_if_named(name, rig, setup):
    board = rig()
    board.write_sysfs("/sys/bus/i2c/devices/i2c-1/name", name + "\n")
    status, output, log = setup(board, "--yes")
    assert status == 1 and "I2C is off" in log and "raspi-config nonint do_i2c 0" in log
    assert f"Leaving out /dev/i2c-1 ({name})" in output and board.counts()["bytes"] == 0
    assert setup(board, "--yes", "--bus", "/dev/i2c-1")[0] == 0


def test_a_bus_that_fails_does_not_end_the_search(rig, setup):
    board = rig()
    board.write_sysfs("/sys/bus/i2c/devices/i2c-0/name", "first\n")
    status, _, log = setup(board, "--yes")
    assert status == 0 and "/dev/i2c-0" in log and "i2c-dev" in log


def test_the_report_has_the_hardware_and_no_secret(rig, tmp_path):
    board = rig()
    board.write_sysfs("/sys/bus/i2c/devices/i2c-1/name", "bcm2835\n")
    (tmp_path / "conf").write_text(board.config() + "[web]\nPort=8080\nToken=" + "secret" * 3 +
                                   "\n[server]\nHello=secret\nAllow=192.0.2.0/24\n")
    status, output, log = run("glyphd", "--report", "-c", tmp_path / "conf", env=board.env)
    assert status == 0 and "secret" not in output + log and "192.0.2" not in output
    for fact in "# glyphd 0.", "# Kernel: ", "# I2C bus 1: bcm2835\n", "[hd44780]", "Port=0x27":
        assert fact in output


@pytest.mark.parametrize("flags", [["--report", "4"], ["--report=4"]])
def test_report_with_a_level_is_still_the_report_level(flags):
    assert "ReportLevel=4\n" in run("glyphd", "--check", "-d", "text", *flags)[1]
