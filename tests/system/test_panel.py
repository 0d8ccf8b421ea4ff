"""The real binary drives simulated panels through the kernel's I2C and GPIO interfaces."""

import errno
import grp
import os
import signal
import tempfile

import pytest

from harness import padded, wait_for
from rig import (COMMON, LCDD_DEFAULT, PI_HEADER, PLATE_KEYS, SMBUS_BYTES, SMBUS_ONLY, Wiring)

ROWS = ("The quick brown fox", "jumps over", "  the lazy", "dog: 0123456789")
EIGHT_BITS = PI_HEADER._replace(data=(5, 6, 12, 13, 25, 24, 23, 18))
WORKING_AGAIN = "the panel is working again"


def config(*lines):
    return "\n".join(["[server]", "Driver=hd44780", "[hd44780]", *lines, ""])


def show(glyphd, board, text=None):
    """Starts glyphd, and sees a screen through to the panel. Returns the server and the client."""
    server = glyphd(text or board.config(), env=board.env)
    client = server.connect()
    rows = ROWS[:board.size[1]]
    client.show(*rows)
    board.wait_text(*rows)
    return server, client


@pytest.mark.parametrize("hardware", [
    {},
    {"wiring": COMMON._replace(rw=None)},
    {"functions": SMBUS_ONLY},
    {"functions": SMBUS_BYTES},
    {"max_length": 10},
    {"size": (40, 4), "wiring": COMMON._replace(rw=None, enable2=1)},
    {"bus": "gpio"},
    {"bus": "gpio", "wiring": EIGHT_BITS},
    {"bus": "gpio", "size": (40, 4), "wiring": PI_HEADER._replace(enable2=22)},
], ids=str)
def test_text_and_backlight_arrive_with_no_violation(rig, glyphd, hardware):
    board = rig(**hardware)
    server, client = show(glyphd, board)
    assert board.snapshot().backlight
    client.do("screen_set s -backlight off")
    wait_for(lambda: not board.snapshot().backlight)
    assert server.stop() == 0
    assert board.violations() == {}
    assert server.log() == ""


@pytest.mark.parametrize("hardware, lines", [
    ({"wiring": LCDD_DEFAULT}, ["Port=0x27"]),
    ({"bus": "pca9554", "wiring": LCDD_DEFAULT, "address": 0x20}, ["Port=0xa0"]),
    ({"bus": "mcp23008", "wiring": Wiring(1, None, 2, 7, (3, 4, 5, 6)), "address": 0x20,
      "functions": SMBUS_ONLY}, ["Backpack=adafruit"]),
    ({"hz": 400_000}, ["Backpack=common", "BusSpeed=400000"]),
], ids=str)
def test_short_i2c_configs(rig, glyphd, hardware, lines):
    board = rig(**hardware)
    show(glyphd, board, config("ConnectionType=i2c", "Device=/dev/i2c-1", *lines))
    assert board.violations() == {}


def repaint_bytes(board, client):
    before = board.counts()
    client.send(*(f"widget_set s r{y} 1 {y} {'#' * 20}" for y in range(1, 5)))
    board.wait_text(*["#" * 20] * 4)
    return (board.counts() - before)["bytes"]


def test_bus_clock_is_read_from_sysfs(rig, glyphd):
    board = rig(hz=1_000_000)
    show(glyphd, board)
    assert board.violations() == {}


@pytest.mark.parametrize("parent_is_adapter", [True, False])
def test_multiplexer_channel_has_its_parents_clock(rig, glyphd, parent_is_adapter):
    board = rig(tells_clock=False)
    parent = "/sys/bus/i2c/devices/i2c-0"
    board.publish_clock(parent)
    board.write_sysfs(f"{parent}/i2c-1/new_device", "")
    if parent_is_adapter:
        board.write_sysfs(f"{parent}/new_device", "")
    (board.folder / "sys/bus/i2c/devices/i2c-1").symlink_to("i2c-0/i2c-1")
    server, client = show(glyphd, board, board.config("SelfHeal=no"))
    assert (repaint_bytes(board, client) <= 80 * 4 + 6) == parent_is_adapter
    assert (server.log() == "") == parent_is_adapter


@pytest.mark.parametrize("hz", [100_000, 400_000])
def test_unknown_clock_is_safe_and_said_once(rig, glyphd, hz):
    board = rig(hz=hz, tells_clock=False)
    server, client = show(glyphd, board)
    assert board.violations() == {}
    board.unplug()
    client.do("widget_set s r1 1 1 Again")
    server.wait_log("no answer")
    board.replug()
    server.wait_log(WORKING_AGAIN)
    assert server.log().count("the bus clock is unknown") == server.log().count("BusSpeed=") == 1


def test_stated_clock_needs_no_padding(rig, glyphd):
    board = rig(tells_clock=False)
    server, client = show(glyphd, board, board.config("SelfHeal=no", "BusSpeed=100000"))
    assert repaint_bytes(board, client) <= 80 * 4 + 6
    assert server.log() == ""


def test_adapter_that_fails_long_writes_gets_short_ones(rig, glyphd):
    board = rig(max_length=60, length_error=errno.EIO)
    server, client = show(glyphd, board)
    server.wait_log(WORKING_AGAIN)
    log = server.log()
    assert "long ones fail, so from now on each is at most 32 bytes" in log
    repaint_bytes(board, client)
    assert server.log() == log


def test_default_wiring_on_a_common_backpack_is_warned_of(rig, glyphd):
    server = glyphd(config("ConnectionType=i2c", "Device=/dev/i2c-1", "Port=0x27"), env=rig().env)
    server.wait_log("the panel does not read back, so it may not be working: if it is blank, run "
                    "glyphd --detect /dev/i2c-1, or try Backpack=common")


def test_write_that_never_returns_is_reported_and_exit_is_bounded(rig, glyphd):
    """Three servers share the wait: one is stopped, and the others' writes return in the end."""
    boards = [rig(), rig(wiring=COMMON._replace(rw=None)), rig()]
    (freed, _), (unread, writer), (stopped, client) = (show(glyphd, board) for board in boards)
    for board in boards:
        board.set(hangs=True)
    writer.do("widget_set s r1 1 1 {No check would start a write}")
    for server in (freed, unread, stopped):
        server.wait_log("a transfer has not returned")
    client.do("widget_set s r1 1 1 {Still served}")
    assert stopped.stop() == 0
    assert "giving up on the panel" in stopped.log()
    for board in boards:
        board.set(hangs=False)
    freed.wait_log(WORKING_AGAIN)
    unread.wait_log("the transfer has returned")


def test_frame_is_one_transfer(rig, glyphd):
    board = rig()
    _, client = show(glyphd, board, board.config("SelfHeal=no"))
    before = board.counts()
    client.send(*(f"widget_set s r{y} 1 {y} {'#' * 20}" for y in range(1, 5)))
    board.wait_text(*["#" * 20] * 4)
    spent = board.counts() - before
    assert spent["transfers"] == 1
    assert spent["bytes"] <= 80 * 4 + 6


def test_flood_is_merged_and_ends_on_the_latest_frame(rig, glyphd):
    board = rig()
    _, client = show(glyphd, board, board.config("SelfHeal=no", "MaxFrameRate=2"))
    before = board.counts()
    for number in range(200):
        client.do(f"widget_set s r1 1 1 {number}")
    board.wait_text("199", *ROWS[1:])
    assert (board.counts() - before)["transfers"] < 50


def test_plate_shows_text_and_gives_keys(rig, glyphd):
    board = rig(bus="mcp23017", size=(20, 2), address=0x20)
    _, client = show(glyphd, board, config("ConnectionType=piplate", "Size=20x2", "Keypad=yes",
                                           "KeyDirect_2=Higher"))
    client.do("client_add_key Higher")
    board.set(keys=PLATE_KEYS["up"])
    client.wait_event("key Higher")
    assert board.violations() == {}


@pytest.mark.parametrize("label, lines", [
    ("pinctrl-rp1", ["ConnectionType=raspberrypi"]),
    ("pinctrl-bcm2711", ["ConnectionType=raspberrypi"]),
    ("sunxi", ["ConnectionType=raspberrypi", "gpiochip=sunxi"]),
    ("sunxi", ["ConnectionType=raspberrypi", "gpiochip=gpiochip4"]),
    ("sunxi", ["ConnectionType=raspberrypi", "gpiochip=4"]),
])
def test_gpio_chip_is_found(rig, glyphd, label, lines):
    board = rig(bus="gpio", label=label, chip_number=4)
    show(glyphd, board, config(*lines))


def sysfs_config(base):
    pins = {"RS": 7, "EN": 8, "D4": 25, "D5": 24, "D6": 23, "D7": 18}
    return config("ConnectionType=gpio", *(f"pin_{pin}={base + n}" for pin, n in pins.items()))


@pytest.mark.parametrize("label, base", [("sunxi", 512), ("pinctrl-bcm2711", 0)])
def test_old_sysfs_numbers_are_mapped(rig, glyphd, label, base):
    board = rig(bus="gpio", label=label)
    for name, content in {"base": 512, "ngpio": 54, "label": label}.items():
        board.write_sysfs(f"/sys/class/gpio/gpiochip512/{name}", f"{content}\n")
    show(glyphd, board, sysfs_config(base))


def test_gpio_is_read_only_on_request(rig, glyphd):
    board = rig(bus="gpio", wiring=PI_HEADER._replace(rw=11))
    server, _ = show(glyphd, board)
    server.stop()
    assert board.counts()["gpio_reads"] == 0

    board = rig(bus="gpio", wiring=PI_HEADER._replace(rw=11))
    show(glyphd, board, board.config("ReadBack=yes"))
    assert board.counts()["gpio_reads"] > 0
    assert board.violations() == {}


@pytest.mark.parametrize("hardware, text, message", [
    ({"address": 0x3f}, config("Backpack=common", "Device=/dev/i2c-1"),
     "/dev/i2c-1: no answer at 0x27 (Remote I/O error); check the wiring, try Port=0x3f, "
     "or run glyphd --detect /dev/i2c-1"),
    ({"address": 0x3f, "nack_error": errno.ETIMEDOUT},
     config("Backpack=common", "Device=/dev/i2c-1"), "no answer at 0x27 (Connection timed out)"),
    ({}, config("Backpack=common", "Device=/dev/i2c-1", "Port=27"),
     "no answer at 0x1b (Remote I/O error); Port=27 is decimal, so try Port=0x27"),
    ({}, config("Backpack=common", "Device=/dev/i2c-7"),
     "/dev/i2c-7: cannot be opened (No such file or directory); enable I2C"),
    ({}, config("Backpack=common", "Device=/dev/null"), "/dev/null is not an I2C bus"),
    ({"claimed_address": 0x27}, None, "/dev/i2c-1: a kernel driver holds address 0x27"),
    ({"open_error": errno.EACCES}, None, "/dev/i2c-1: no permission for user"),
    ({"bus": "gpio", "open_error": errno.EACCES}, config("ConnectionType=raspberrypi"),
     "/dev/gpiochip0: no permission for user"),
    ({"bus": "gpio", "label": "sunxi"}, config("ConnectionType=raspberrypi"),
     "no GPIO chip is a Raspberry Pi's header; set gpiochip"),
    ({"bus": "gpio", "label": "sunxi"}, sysfs_config(100),
     "no chip in /sys/class/gpio has GPIO number 108"),
    ({"bus": "gpio"}, config("ConnectionType=raspberrypi", "pin_RS=519"),
     "/dev/gpiochip0: there is no line 519, only 0 to 53"),
], ids=lambda value: value[:40] if isinstance(value, str) and "[" not in value else "")
def test_failure_is_explained_and_clients_are_served(rig, glyphd, hardware, text, message):
    board = rig(**hardware)
    server = glyphd(text or board.config(), env=board.env)
    server.wait_log(message)
    server.connect().show("Anyone there?")
    assert server.stop() == 0
    assert len(server.log().splitlines()) == 1


def test_refusal_names_the_group_that_is_wanted(glyphd):
    """Root loses the device with its privileges; any other owner never had it."""
    group = grp.getgrgid(os.getgid() or 1)
    with tempfile.NamedTemporaryFile() as device:
        os.chown(device.name, -1, group.gr_gid)
        os.chmod(device.name, 0o060)
        server = glyphd(config("Backpack=common", f"Device={device.name}"),
                        flags=["-u", "nobody"] if os.geteuid() == 0 else [])
        server.wait_log(f"add that user to the group {group.gr_name}, and restart")


def test_held_line_is_named_and_taken_once_free(rig, glyphd):
    board = rig(bus="gpio")
    board.claim_line(8, "spi0 CS0")
    server = glyphd(board.config(), env=board.env)
    server.connect().show(*ROWS)
    server.wait_log('/dev/gpiochip0: line 8 is held by "spi0 CS0"')
    board.release_line(8)
    board.wait_text(*ROWS)
    server.wait_log(WORKING_AGAIN)


def test_held_backlight_line_only_stops_the_switching(rig, glyphd):
    board = rig(bus="gpio")
    board.claim_line(17, "pwm")
    server, _ = show(glyphd, board)
    assert "the backlight will not be switched: /dev/gpiochip0: line 17" in server.log()


def test_device_may_appear_after_the_start(rig, glyphd):
    board = rig()
    board.remove_device("i2c-1")
    server = glyphd(board.config(), env=board.env)
    server.connect().show(*ROWS)
    board.add_device("i2c-1")
    board.wait_text(*ROWS)
    server.wait_log(WORKING_AGAIN)


def test_replug_heals_through_a_descriptor_that_cannot_be_opened_again(rig, glyphd):
    board = rig()
    server, client = show(glyphd, board)
    board.set(open_error=errno.EACCES, bytes_to_unplug=7)
    client.do("widget_set s r1 1 1 {Pulled out}")
    server.wait_log("no answer at 0x27")
    board.replug()
    board.wait_text("Pulled out", *ROWS[1:])
    server.wait_log(WORKING_AGAIN)
    assert len(server.log().splitlines()) == 2


def test_still_screen_heals_after_a_power_dip(rig, glyphd):
    board = rig()
    server, _ = show(glyphd, board)
    board.fault("power-dip")
    server.wait_log(WORKING_AGAIN)
    assert board.text() == padded(*ROWS)


@pytest.mark.parametrize("bus", ["pcf8574", "gpio"])
def test_starts_after_kill_with_a_nibble_pending(rig, glyphd, bus):
    board = rig(bus=bus)
    server, _ = show(glyphd, board)
    server.stop(signal.SIGKILL)
    board.fault("slipped-nibble")
    glyphd(board.config(), env=board.env).connect().show("Again")
    board.wait_text("Again")


def test_goodbye_reaches_the_panel_despite_the_frame_cap(rig, glyphd):
    board = rig()
    server, _ = show(glyphd, board, board.config("MaxFrameRate=2") + "[server]\nGoodBye=Bye\n")
    assert server.stop() == 0
    assert board.text() == padded("Bye")
    assert board.violations() == {}


@pytest.mark.parametrize("driver, size", [("virtual", (20, 4)), ("curses", (16, 1)),
                                          ("virtual", (40, 4)), ("virtual", (24, 3))])
def test_virtual_panel_shows_its_picture(glyphd, driver, size):
    cols, height = size
    server = glyphd(f"[server]\nDriver={driver}\n[{driver}]\nSize={cols}x{height}\n")
    rows = ["Łódź 21°C, right", *ROWS[1:height]]
    server.connect().show(*rows)
    server.wait_picture(*rows, cols=cols, height=height)
    client = server.connect()
    client.send("status")
    assert any(line.endswith(" confirmed true") for line in iter(client.reply, "success"))


def test_curses_answers_info_as_lcdd_does(glyphd):
    assert glyphd("[server]\nDriver=curses\n").connect().ask("info") == "curses driver"
