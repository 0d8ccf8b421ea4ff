"""Modules that speak I2C themselves, and their lights, under the real binaries."""

import pytest

from harness import run, wait_for
from rig import SMBUS_BYTES, SMBUS_ONLY

# The controller, size, address, light chip and its address.
MODULES = {
    "grove_rgb_v4": ("aip31068", (16, 2), 0x3e, "pca9633", 0x62),
    "grove_rgb_v5": ("aip31068", (16, 2), 0x3e, "sgm31323", 0x30),
    "grove_16x2": ("aip31068", (16, 2), 0x3e),
    "waveshare_rgb": ("aip31068", (16, 2), 0x3e, "pca9633", 0x60),
    "waveshare_1602": ("aip31068", (16, 2), 0x3e, "sn3193", 0x6b),
    "dfrobot_rgb_v1": ("aip31068", (16, 2), 0x3e, "pca9633", 0x60),
    "dfrobot_rgb_v2": ("aip31068", (16, 2), 0x3e, "dfrobot", 0x2d),
    "dfrobot_1602_v1": ("aip31068", (16, 2), 0x3e, "pca9633", 0x60),
    "dfrobot_1602_v1.1": ("aip31068", (16, 2), 0x3e, "sn3193", 0x6b),
    "AQM0802": ("st7032", (8, 2), 0x3e),
    "AQM1602": ("st7032", (16, 2), 0x3e),
    "NHD-C0220BiZ": ("st7036", (20, 2), 0x3c),
}


@pytest.fixture
def module(rig):
    def make(name, **settings):
        part, size, address, *light = MODULES[name]
        board = rig(size=size, rom="a00" if part == "aip31068" else "st7032",
                    **{"address": address, **settings})
        board.command("native", part)
        if light:
            board.command("light", *light)
        return board

    return make


def config(*lines):
    return "\n".join(["[server]", "Driver=hd44780", "[hd44780]", *lines, ""])


def percentages(board):
    """What the light chip's first three outputs give."""
    return [round(output / 10) for output in board.command("state")["light"][:3]]


def detect(board):
    status, output, log = run("glyphd", "--detect", "/dev/i2c-1", env=board.env)
    assert status == 0, log
    return output


@pytest.mark.parametrize("settings", [{}, {"hz": 400_000}, {"functions": SMBUS_BYTES}],
                         ids=["100kHz", "400kHz", "smbus"])
@pytest.mark.parametrize("name", ["grove_rgb_v5", "AQM0802"])
def test_one_line_sets_up_a_module_whose_clock_is_unknown(module, glyphd, name, settings):
    board = module(name, tells_clock=False, **settings)
    glyphd(config(f"Module={name}"), env=board.env).connect().show("Hello", "21°C")
    board.wait_text("Hello", "21°C")
    assert board.violations() == {}


def test_a_screens_colour_and_an_alerts_reach_the_leds(module, glyphd):
    board = module("grove_rgb_v5")
    server = glyphd(config("Module=grove_rgb_v5", "Color=green", "Brightness=1000"), env=board.env)
    client = server.connect()
    client.show("Hello")
    wait_for(lambda: percentages(board), [0, 100, 0])
    client.do("screen_set s -color cyan", "screen_set s -brightness 500")
    wait_for(lambda: percentages(board), [0, 18, 18])
    address = f"127.0.0.1:{server.port}"
    assert run("glyphctl", "--server", address, "alert", "--keep", "a", "Leak")[0] == 0
    wait_for(lambda: percentages(board), [100, 0, 0])


@pytest.mark.parametrize("setting, left", [("on", 57), ("off", 0), ("keep", 6)])
def test_the_light_that_is_left_at_exit(module, glyphd, setting, left):
    board = module("waveshare_1602")
    server = glyphd(config("Module=waveshare_1602", "[server]", f"BacklightAtExit={setting}"),
                    env=board.env)
    client = server.connect()
    client.show("Hello")
    client.do("screen_set s -backlight off")
    wait_for(lambda: percentages(board), [6, 0, 0])
    assert server.stop() == 0
    assert percentages(board) == [left, 0, 0]


def test_the_wrong_module_names_the_cure_and_keeps_its_text(module, glyphd):
    board = module("grove_rgb_v5")
    server = glyphd(config("Module=grove_rgb_v4"), env=board.env)
    server.connect().show("Hello")
    board.wait_text("Hello")
    wait_for(lambda: "no answer at 0x62" in server.log())
    assert "check Module" in server.log() and "run glyphd --detect /dev/i2c-1\n" in server.log()


@pytest.mark.parametrize("name", MODULES)
def test_detect_names_the_module_without_touching_it(module, name, tmp_path):
    board = module(name)
    output = detect(board)
    assert f"Module={name}\n" in output
    counts = board.counts()
    assert (counts["reads"], counts["instructions"], counts["bytes"]) == (0, 0, 0)
    (tmp_path / "found").write_text(output)
    assert run("glyphd", "--check", "-c", tmp_path / "found")[::2] == (0, "")


def test_what_detect_prints_works(module, glyphd):
    board = module("waveshare_rgb")
    glyphd(detect(board), env=board.env).connect().show("Hello")
    board.wait_text("Hello")
    wait_for(lambda: percentages(board), [57] * 3)


@pytest.mark.parametrize("name, answers, status", [("NHD-C0220BiZ", "n\ny\n", 0),
                                                   ("grove_16x2", "n\n" * 5, 1)])
def test_setup_asks_before_a_trial_that_could_upset_the_module(module, tmp_path, name, answers,
                                                               status):
    board = module(name)
    result, _, log = run("glyphd", "--setup", "-c", tmp_path / "new.conf", env=board.env,
                         input=answers)
    assert result == status and "no answer came" not in log
    assert board.counts()["i2c_reads"] == 0
    assert status or board.violations() == {}


def test_detect_warns_of_the_one_candidate_that_would_read_the_chip(module):
    assert "can jam the others:\n#Backpack=common\n" in detect(module("grove_16x2"))


def test_detect_leaves_the_light_addresses_of_an_smbus_alone(module):
    output = detect(module("grove_rgb_v5", functions=SMBUS_ONLY))
    assert "0x30" not in output and "Module=grove_16x2" in output


def test_detect_offers_an_st7036_at_a_backpacks_address_and_sends_it_nothing(module):
    board = module("NHD-C0220BiZ", address=0x3f)
    assert "Port=0x3f\n# An ST7036" in detect(board)
    assert board.counts()["instructions"] == 0


@pytest.mark.parametrize("lines, message", [
    (["ConnectionType=native_i2c"], "needs a Module, or Model=aip31068"),
    (["Module=AQM0802", "ConnectionType=i2c"], "an st7032 needs ConnectionType=native_i2c"),
    (["Model=st7032", "Size=20x4"], "an st7032 cannot drive a 20x4 panel"),
    (["Model=aip31068", "Size=40x4"], "cannot drive a 40x4 panel"),
    (["Model=st7036", "Size=16x3", "ExtendedMode=yes"], "has no ExtendedMode"),
    (["Model=st7036", "Supply=12"], "one of 3.3, 5"),
    (["Module=grove_rgb_v5", "Color=#ff8000"], "without #"),
    (["Module=grove_rgb_v5", "LightPort=0x3e"], "LightPort and Port are both 0x3e"),
    (["Module=waveshare_1602", "LightChannel=0"], "this chip's outputs are 1 to 3"),
    (["ConnectionType=raspberrypi", "Light=pca9633"], "LightDevice must name its bus"),
    (["ConnectionType=raspberrypi", "Light=led"], "one of the names in /sys/class/leds"),
    (["Backpack=common", "Light=rgb"], "Light=rgb is for the Adafruit plate"),
])
def test_a_wrong_config_names_the_cause(tmp_path, lines, message):
    (tmp_path / "glyphd.conf").write_text(config(*lines))
    status, _, log = run("glyphd", "--check", "-c", tmp_path / "glyphd.conf")
    assert status != 0 and message in log


@pytest.mark.parametrize("name", ["waveshare_1602", "grove_rgb_v4", "NHD-C0220BiZ"])
def test_what_check_prints_reads_back_the_same(tmp_path, name):
    file = tmp_path / "glyphd.conf"
    file.write_text(config(f"Module={name}", "Color=amber"))
    file.write_text(first := run("glyphd", "--check", "-c", file)[1])
    assert run("glyphd", "--check", "-c", file) == (0, first, "")
