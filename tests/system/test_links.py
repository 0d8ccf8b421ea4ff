"""The real binary on the serial, USB and parallel-port links, beside proven drivers."""

import errno
import fcntl
import os
import platform
import re
import signal
import tempfile
import termios
import time
from pathlib import Path

import pytest

from adapters import (EXCLUSIVE_RIVAL, EZIO_NO_KEY, IDLE_PRINTER, PARPORT_WIRINGS, ROWS,
                      SERIAL_TYPES, SHARED_RIVAL, STILL_SERVER, TYPES_WITH_LIGHT, Adapter,
                      listen_for_keys, open_device, shown)
from harness import PEERS, run, wait_for

BAR_ROW = 0b11100


@pytest.fixture
def serve(adapter, glyphd):
    """Starts glyphd on a board. It ends before the boards do."""
    def start(board, *keys):
        return glyphd(board.config(*keys) + STILL_SERVER, env=board.env)

    return start


# The same picture as from the witness

def assert_same_pictures(adapter, servers, set_ups):
    """Takes each step on all boards together, since LCDd answers nobody for two seconds."""
    runs = []
    for kind, size, *keys in set_ups:
        has_light = kind in TYPES_WITH_LIGHT and "Backlight=no" not in keys
        for start in servers:
            board = adapter(kind, size)
            config = board.config(*keys, *["Backlight=yes"] * has_light) + STILL_SERVER
            runs.append((board, has_light, start(config, env=board.env)))
    runs = [(board, has_light, server.connect()) for board, has_light, server in runs]

    for board, _, client in runs:
        client.show(*ROWS[:board.size[1]])
    for board, has_light, client in runs:
        board.wait_text(*ROWS[:board.size[1]])
        assert board.snapshot().backlight or not has_light
        client.do("screen_set s -backlight off")
        # LCDd's escapes are wrong on a picanlcd, so it draws no glyph there.
        if board.kind != "picanlcd":
            client.do("widget_add s bar hbar", f"widget_set s bar 16 {board.size[1]} 3")
    for board, has_light, _ in runs:
        if has_light:
            wait_for(lambda: not board.snapshot().backlight)
        if board.kind != "picanlcd":
            # At some widths LCDd draws a bar one dot short.
            wait_for(lambda: board.snapshot().dots[-1][15][3] in (BAR_ROW, 0b11000))
        assert board.snapshot().text[0] == ROWS[0].ljust(board.size[0])


def test_serial_adapters_show_what_they_do_under_lcdd(adapter, glyphd, lcdd):
    assert_same_pictures(adapter, (lcdd, glyphd),
                         [(kind, (16, 2) if kind == "ezio" else (20, 4)) for kind in SERIAL_TYPES])


@pytest.mark.skipif(platform.machine() != "x86_64", reason="LCDd needs a PC's I/O instructions")
def test_parallel_wirings_show_what_they_do_under_lcdd(adapter, glyphd, lcdd):
    assert_same_pictures(adapter, (lcdd, glyphd), [
        *((kind, (20, 4)) for kind in PARPORT_WIRINGS),
        ("4bit", (40, 4), "vspan=2,2"), ("winamp", (40, 4), "vspan=2,2", "Backlight=no")])


def test_an_lcd2usb_shows_what_it_does_under_lcd4linux(adapter, serve, spawn, tmp_path):
    """Debian builds LCDd without this link."""
    theirs, ours = adapter("lcd2usb", (40, 4)), adapter("lcd2usb", (40, 4))
    config = tmp_path / "lcd4linux.conf"
    config.write_text("\n".join([
        "Display d {", "Driver 'LCD2USB'", "Size '40x4'", "Contrast 153", "Brightness 102\n}",
        *(f"Widget w{y} {{\nclass 'Text'\nexpression '{row}'\nwidth 16\n}}"
          for y, row in enumerate(ROWS, 1)),
        "Layout l {", *(f"Row{y} {{\nCol1 'w{y}'\n}}" for y in range(1, 5)), "}",
        "Display 'd'", "Layout 'l'", ""]))
    config.chmod(0o600)
    no_dbus = {f"DBUS_{bus}_BUS_ADDRESS": "disabled:" for bus in ("SESSION", "SYSTEM")}
    witness = spawn(PEERS / "usr/sbin/lcd4linux", "-F", "-q", "-f", config,
                    env=theirs.env | no_dbus)

    shown(serve(ours, "Backlight=yes", "Contrast=600", "Brightness=400"), ours, *ROWS)
    for board in theirs, ours:
        board.wait_text(*ROWS)
        wait_for(lambda: [board.state()[level] for level in ("contrast", "brightness")], [153, 102])
        assert board.violations() == {}
    witness.stop(signal.SIGKILL)


def test_keys_have_the_names_that_lcdd_gives_them(adapter, glyphd, lcdd):
    names = ("Keypad=yes", "KeyMatrix_4_1=First", "KeyMatrix_4_4=Fourth", "KeyMatrix_5_1=Fifth")
    boards = [(adapter(kind), start) for start in (lcdd, glyphd) for kind in ("ezio", "los-panel")]
    servers = [start(board.config(*names) + STILL_SERVER, env=board.env) for board, start in boards]
    for (board, _), server in zip(boards, servers):
        client = listen_for_keys(board, server, ["First", "Fourth", "Fifth", "*"])
        if board.kind == "ezio":
            for status, name in (0xbb, "First"), (0x4e, "Fourth"):
                board.adjust(key_status=status)
                client.wait_event(f"key {name}")
            board.adjust(key_status=EZIO_NO_KEY)
        else:
            for code, name in (0x08, "*"), (0x41, "Fifth"):
                board.send(0xfe, code)
                client.wait_event(f"key {name}")


def test_an_lcd2usbs_keys_reach_a_client(adapter, serve):
    board = adapter("lcd2usb")
    server = serve(board, "Keypad=yes", "KeyDirect_3=Both")
    client = listen_for_keys(board, server, ["A", "Both"])
    for keys, name in (1, "A"), (3, "Both"):
        board.adjust(keys=keys)
        client.wait_event(f"key {name}")


# Serial lines

@pytest.mark.parametrize("kind", ["los-panel", "picanlcd"])
def test_a_code_that_the_line_cannot_carry_is_drawn_as_a_glyph(adapter, serve, kind):
    board = adapter(kind, rom="a02", baud=57600)
    client = serve(board, "CharMap=a02", "Speed=57600").connect()
    client.show("üýþ▶", "done")
    wait_for(lambda: board.snapshot().text[1].strip(), "done")
    snapshot = board.snapshot()
    if kind == "los-panel":
        assert [code < 8 for code in snapshot.codes[0][:3]] == [True, True, True]
        assert len(set(snapshot.dots[0][:3])) == 3
    else:
        assert snapshot.codes[0][:4] == b"\xfc\xfd\xfe\x10"


def test_no_stale_frames_queue_for_a_slow_line(adapter, serve):
    """Frames come four times as fast as the line takes them. A queue would hold 4,000 bytes."""
    board = adapter("vdr-lcd", (20, 4))
    client = shown(serve(board, "SelfHeal=no"), board, *ROWS)
    for frame in range(64):
        client.do(*(f"widget_set s r{y} 1 {y} {chr(65 + frame % 26) * 20}" for y in range(1, 5)))
        time.sleep(0.02)
    client.do(*(f"widget_set s r{y} 1 {y} {{{row}}}" for y, row in enumerate(ROWS, 1)))
    before = board.counts()
    board.wait_text(*ROWS)
    # Two frames, and room for this end of the pty to be late.
    assert (board.counts() - before)["transfers"] < 2000


def test_a_port_is_made_raw_whatever_it_was(adapter, serve):
    board = adapter("picanlcd")
    with open_device(board.tty) as port:
        modes = termios.tcgetattr(port)
        modes[1] |= termios.OPOST | termios.OLCUC
        modes[2] |= termios.CRTSCTS | termios.CSTOPB
        termios.tcsetattr(port, termios.TCSANOW, modes)
        shown(serve(board), board, "lower case")
        assert not termios.tcgetattr(port)[2] & termios.CSTOPB


@pytest.mark.parametrize("keys, command", [([], "widget_set s r1 1 1 After"),
                                           (["RefreshDisplay=1"], "widget_set s r1 1 1 Before")],
                         ids=["frame", "refresh"])
def test_a_speed_that_another_program_has_set_is_put_back(adapter, serve, keys, command):
    board = adapter("vdr-lcd")
    server = serve(board, *keys)
    client = shown(server, board, "Before")
    with open_device(board.tty) as port:
        modes = termios.tcgetattr(port)
        termios.tcsetattr(port, termios.TCSANOW, [*modes[:4], *[termios.B300] * 2, modes[6]])
        client.do(command)
        wait_for(lambda: termios.tcgetattr(port), modes)
    board.wait_text(command.split()[-1])
    assert keys or "another program has changed the port's settings" in server.log()


def test_a_port_that_takes_no_bytes_is_reported_and_retried(adapter, serve):
    board = adapter("vdr-lcd")
    server = serve(board)
    client = shown(server, board, "Before")
    board.adjust(stalled=True)
    client.do("widget_set s r1 1 1 After")
    server.wait_log("ttyUSB0: the port has stopped sending; reconnect the adapter")
    board.adjust(stalled=False)
    board.wait_text("After")


def test_a_file_that_is_no_port_is_not_written_to(adapter, serve, tmp_path):
    (tmp_path / "notes").write_text("precious")
    server = serve(adapter("vdr-lcd"), f"Device={tmp_path / 'notes'}")
    server.wait_log("notes: not a working serial port (Inappropriate ioctl for device); set Device")
    assert server.stop() == 0
    assert (tmp_path / "notes").read_text() == "precious"


# Missing, forbidden and busy devices

def failures(server):
    client = server.connect()
    client.ask("status")
    return int(re.search(r" errors (\d+)", client.reply())[1])


def assert_logged_once_and_recovers(server, board, message, cure):
    server.wait_log(message)
    client = server.connect()
    client.show("Served meanwhile")
    wait_for(lambda: failures(server) > 1)
    cure()
    board.wait_text("Served meanwhile")
    server.wait_log("working again")
    assert server.log().count(message) == 1


@pytest.mark.parametrize("kind, message", [
    ("vdr-lcd", "ttyUSB0: cannot be opened (No such file or directory); plug the adapter in"),
    ("lcd2usb", "no LCD2USB adapter (USB 0403:c630) is connected; plug it in"),
    ("4bit", "no parallel port is at 0x378; run modprobe -a parport_pc ppdev"),
])
def test_a_missing_device(adapter, serve, kind, message):
    board = adapter(kind)
    board.unplug()
    assert_logged_once_and_recovers(serve(board), board, message, board.replug)


@pytest.mark.parametrize("kind, node", [
    ("vdr-lcd", "/dev/ttyUSB0"), ("lcd2usb", "/dev/bus/usb/001/003"), ("4bit", "/dev/parport1")])
def test_a_forbidden_device(adapter, serve, kind, node):
    board = adapter(kind, open_error=errno.EACCES)
    assert_logged_once_and_recovers(serve(board), board, f"{node}: no permission for user",
                                    lambda: board.adjust(open_error=0))


@pytest.mark.parametrize("kind, node", [("vdr-lcd", "dev/ttyUSB0"),
                                        ("lcd2usb", "dev/bus/usb/001/003")])
def test_a_locked_device(adapter, serve, kind, node):
    board = adapter(kind)
    with open_device(board.folder / node) as device:
        fcntl.flock(device, fcntl.LOCK_EX)
        assert_logged_once_and_recovers(serve(board), board, f"{node}: another program is using",
                                        device.close)


@pytest.mark.parametrize("rival", [EXCLUSIVE_RIVAL, SHARED_RIVAL])
def test_a_claimed_parallel_port(adapter, serve, rival):
    board = adapter("winamp", rival=rival)
    assert_logged_once_and_recovers(serve(board), board, "/dev/parport1: another program is using",
                                    lambda: board.adjust(rival=IDLE_PRINTER))


@pytest.mark.parametrize("kind, message", [("pertelian", "the port has stopped working"),
                                           ("lcd2usb", "the adapter does not answer")])
def test_a_still_picture_comes_back_after_a_replug(adapter, serve, kind, message):
    board = adapter(kind)
    server = serve(board, "SelfHeal=no")
    shown(server, board, *ROWS[:2])
    descriptors = server.descriptors()
    board.unplug()
    board.replug()
    server.wait_log(message)
    board.wait_text(*ROWS[:2])
    assert server.descriptors() == descriptors


@pytest.mark.parametrize("kind", ["vdr-lcd", "lcd2usb"])
def test_a_replug_that_takes_root_says_so(glyphd, kind):
    is_root = os.geteuid() == 0
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        board = Adapter(Path(folder, "board"), kind)
        server = glyphd(board.config() + STILL_SERVER, env=board.env,
                        flags=["-u", "nobody"] * is_root)
        shown(server, board, "Opened")
        board.adjust(open_error=errno.EACCES)
        board.unplug()
        board.replug()
        server.wait_log("no permission for user")
        assert ("the adapter is back, but glyphd is no longer root" in server.log()) == is_root
        assert server.stop() == 0
        board.close()


# The parallel port

@pytest.mark.parametrize("kind", ["winamp", "8bit", "lcm162"])
@pytest.mark.parametrize("rival", [0, IDLE_PRINTER])
def test_only_the_kernels_claim_drives_the_data_lines_against_the_panel(adapter, serve, kind,
                                                                        rival):
    board = adapter(kind, rival=rival)
    shown(serve(board), board, "Started")
    assert board.violations()["contention"] == 1


# Finding the device

def port_files(number, address):
    """What may tell a port's address, by the kind of port."""
    device = f"/sys/class/ppdev/parport{number}/device"
    return {
        "proc": (f"/proc/sys/dev/parport/parport{number}/base-addr", f"{address}\t0\n"),
        "firmware": (f"{device}/resources", f"state = active\nio {address:#x}-{address + 7:#x}\n"),
        "pci": (f"{device}/resource", "".join(f"0x{first:016x} 0x{first + 7:016x} 0x40101\n"
                                              for first in (0xe000, address))),
        "probed": (f"/sys/devices/platform/parport_pc.{address}/ppdev/parport{number}/dev", ""),
    }


@pytest.mark.parametrize("kind", port_files(0, 0))
def test_port_finds_the_device(adapter, serve, kind):
    board = adapter("4bit")
    board.write_sysfs(*port_files(0, 0x3bc)[kind])
    board.write_sysfs(*port_files(2, 0xd010)[kind])
    serve(board, "Port=0xd010").wait_log("/dev/parport2: cannot be opened")


def test_device_chooses_among_a_cards_ports(adapter, serve):
    board = adapter("4bit")
    for number in 0, 1:
        board.write_sysfs(*port_files(number, 0xd010)["pci"])
    serve(board, "Port=0xd010").wait_log("several parallel ports; name one, as in Device=")
    shown(serve(board, "Port=0xd010", "Device=/dev/parport1"), board, "This one")


def test_an_lcd2usb_that_is_in_use_is_passed_over_for_another(adapter, serve):
    board = adapter("lcd2usb")
    board.add_usb_device("1-3", 0x0403, 0xc630)
    with open_device(board.folder / "dev/bus/usb/001/003") as first:
        fcntl.flock(first, fcntl.LOCK_EX)
        shown(serve(board), board, "The second")


def test_without_a_connection_type_it_is_4bit_as_in_lcdd(adapter, glyphd):
    board = adapter("4bit", (20, 4))
    config = "[server]\nDriver=HD44780\n[HD44780]\nDevice=/dev/ttyS0\nbidirectional=yes\n"
    shown(glyphd(config, env=board.env), board, *ROWS)
    board.unplug()
    glyphd(config, env=board.env).wait_log("or set ConnectionType, whose default is 4bit")


def test_libusb_is_loaded_only_for_an_lcd2usb(adapter, serve):
    for kind in "4bit", "lcd2usb":
        board = adapter(kind)
        server = serve(board)
        shown(server, board, "Up")
        assert ("libusb-1.0" in server.proc("maps").read_text()) == (kind == "lcd2usb")


# The config

@pytest.mark.parametrize("keys, status, message", [
    ("ConnectionType=ezio Speed=1234", 1, "Speed cannot be 1234: it must be a standard baud rate"),
    ("ConnectionType=ezio Size=40x4", 1, "ezio drives one controller, and this panel needs two"),
    ("ConnectionType=pertelian Keypad=yes", 0, "pertelian has no keys"),
    ("ConnectionType=ezio Backlight=yes", 0, "cannot switch a backlight"),
    ("ConnectionType=lcm162 Backlight=yes", 0, "cannot switch a backlight"),
    ("ConnectionType=8bit Size=40x4", 1, "the 8bit wiring has one enable line"),
    ("ConnectionType=winamp Size=40x4 Backlight=yes", 1, "set Backlight=no"),
    ("ConnectionType=lcm162 Keypad=yes", 0, "does not read a keypad on the parallel port"),
    ("ConnectionType=winamp OutputPort=yes", 0, "does not drive an output latch"),
    ("Device=/dev/i2c-1 Port=0x27", 1, "for an I2C backpack, set ConnectionType=i2c"),
    ("ConnectionType=lcd2usb BytesPerWrite=5", 1, "BytesPerWrite"),
    ("ConnectionType=serialLpt", 1, "it lacks serialLpt, vdr-wakeup,"),
])
def test_check_names_what_a_link_cannot_do(tmp_path, keys, status, message):
    config = tmp_path / "glyphd.conf"
    config.write_text("\n".join(["[server]", "Driver=hd44780", "[hd44780]", *keys.split(), ""]))
    outcome, _, log = run("glyphd", "--check", "-c", config)
    assert message in log and bool(outcome) == bool(status)
