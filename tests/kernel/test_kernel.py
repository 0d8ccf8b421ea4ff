"""glyphd on a real kernel's I2C, GPIO, serial, parallel and USB devices.

Run by `./dev test kernel`.
"""

import contextlib
import os
import re
import shutil
import termios
import tty

import pytest

from adapters import PARPORT_WIRINGS, open_device
from guest import SHARE, WORK, Guest, Replay
from harness import BUILD, SOURCE, padded, wait_for
from oled import Oled
from rig import COMMON, Rig

NOBODY = 65534

ROWS = ("On a real kernel", "row two", "row three", "and the fourth: 4/4!")


def client_script(rows):
    widgets = (f'widget_add s r{y} string\nwidget_set s r{y} 1 {y} "{row}"\n'
               for y, row in enumerate(rows, 1))
    return "hello\nscreen_add s\nscreen_set s -priority alert -heartbeat off\n" + "".join(widgets)


class Daemon:
    """glyphd in the guest, with a client that shows the rows."""

    def __init__(self, guest, config, build=BUILD, rows=ROWS, as_root=True):
        self.guest = guest
        self.name = name = f"daemon-{next(guest.numbers)}"
        self.stopped = False
        port = 13666 + next(guest.numbers)
        (guest.folder / f"{name}.conf").write_text(config + "[server]\nGoodBye=Stopped\n")
        (guest.folder / f"{name}.client").write_text(client_script(rows))
        start = f"chroot /host {build}/glyphd -u root"
        if not as_root:
            # The build may be in a folder that only root can enter.
            shutil.copy(build / "glyphd", guest.folder / name)
            start = (f"chroot /host /usr/bin/setpriv --reuid={NOBODY} --regid={NOBODY} "
                     f"--clear-groups /mnt/{name}")
        guest.run(f"""
            {start} -f -r 3 -s no -p {port} -c /mnt/{name}.conf 2>{name}.log </dev/null &
            echo $! >{name}.pid
            until nc 127.0.0.1 {port} </dev/null; do sleep 0.1; done
            (cat {name}.client; sleep 600) </dev/null | nc 127.0.0.1 {port} >/dev/null &
            """)

    def wait_log(self, text):
        def log():
            return self.guest.read(f"{self.name}.log")

        wait_for(lambda: text if text in log() else log(), text)

    def libraries(self):
        self.guest.run(f"cat /host/proc/$(cat {self.name}.pid)/maps >{self.name}.maps")
        return self.guest.read(f"{self.name}.maps")

    def stop(self):
        if not self.stopped:
            self.stopped = True
            self.guest.run(f"pid=$(cat {self.name}.pid); kill $pid; wait $pid; "
                           f"echo $? >{self.name}.status")
        return int(self.guest.read(f"{self.name}.status"))


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    folder = tmp_path_factory.mktemp("guest")
    folder.chmod(0o755)
    guest = Guest(
        folder, WORK / "initrd", "-accel", "tcg", "-no-reboot", "-append",
        "console=ttyS0 quiet panic=-1", "-virtfs", f"{SHARE},path=/,mount_tag=host,readonly=on",
        "-serial", f"file:{folder}/serial", "-parallel", "null", "-msg", "timestamp=on",
        "-trace", "parallel_ioport_write", "-D", folder / "parallel")
    try:
        guest.wait_boot()
        yield guest
    finally:
        guest.close()


@pytest.fixture
def replay(guest, tmp_path):
    boards = []

    def start(bus, wiring=None):
        boards.append(Rig(tmp_path / "rig", bus, wiring=wiring))
        return Replay(guest, boards[-1])

    yield start
    for board in boards:
        board.close()


@pytest.fixture
def daemon(guest):
    daemons = []

    def start(*arguments, **options):
        daemons.append(Daemon(guest, *arguments, **options))
        return daemons[-1]

    yield start
    assert [each.stop() for each in daemons] == [0] * len(daemons)


@pytest.fixture
def backpack(guest, replay):
    """The common backpack, but with RW grounded, since the kernel module cannot play a panel."""
    guest.plug(0x27)
    return replay("pcf8574", COMMON._replace(rw=None))


def i2c_config(port):
    return ("[server]\nDriver=hd44780\n[hd44780]\nConnectionType=i2c\nDevice=/dev/i2c-1\n"
            f"Port={port:#x}\nBackpack=common\nSize=20x4\n")


def test_i2c(backpack, daemon):
    server = daemon(i2c_config(0x27))
    backpack.wait_text(*ROWS)
    server.stop()
    backpack.wait_text("Stopped")
    assert backpack.board.violations() == {}


def test_a_wrong_address_is_named(backpack, daemon):
    daemon(i2c_config(0x3f)).wait_log("/dev/i2c-1: no answer at 0x3f (No such device or address)")


def test_a_replugged_panel_gets_its_picture_back(guest, backpack, daemon):
    server = daemon(i2c_config(0x27) + "RefreshDisplay=1\n")
    backpack.wait_text(*ROWS)
    guest.plug(0)
    server.wait_log("no answer at 0x27")

    backpack.catch_up()
    backpack.board.command("replay-plug")
    assert backpack.board.text() is None
    guest.plug(0x27)
    backpack.wait_text(*ROWS)


def test_an_oled_and_its_replug(guest, daemon, tmp_path):
    guest.plug(0x3c)
    with contextlib.closing(Oled(tmp_path / "rig")) as board:
        replay = Replay(guest, board)
        server = daemon(board.config("Size=21x8"))

        def wait_rows():
            wait_for(lambda: replay.catch_up() or board.text(), "\n".join(ROWS))

        wait_rows()
        guest.plug(0)
        server.wait_log("no answer at 0x3c")  # at its next refresh
        replay.catch_up()
        board.command("replay-plug")
        assert board.text() == ""
        guest.plug(0x3c)
        wait_rows()
        assert board.look()["violations"] == 0


@pytest.mark.parametrize("build, library", [
    pytest.param(BUILD, "libgpiod.so.2", id="libgpiod 1.6"),
    pytest.param(SOURCE / "build" / "clang", "libgpiod.so.3", id="libgpiod 2"),
])
def test_gpio_and_a_held_line(replay, daemon, build, library):
    panel = replay("gpio")
    first = daemon(panel.board.config(), build)
    assert library in first.libraries()
    panel.wait_text(*ROWS)

    # This one finds the chip by its label, and LCDd's pins by default.
    second = daemon("[server]\nDriver=hd44780\n[hd44780]\nConnectionType=raspberrypi\n", build,
                    ["My turn"])
    second.wait_log('is held by "glyphd"')
    first.stop()
    panel.wait_text("My turn")
    second.stop()
    panel.wait_text("Stopped")
    assert panel.board.violations() == {}


def link_config(kind, *keys):
    return "\n".join(["[server]\nDriver=hd44780\n[hd44780]", f"ConnectionType={kind}", *keys, ""])


class PortReplay:
    """Feeds a simulated panel with what QEMU traces of its parallel port from now on."""

    WRITE = re.compile(r"@(\d+)\.(\d+):.* addr 0x0([02]) val (\w+)\n")

    def __init__(self, guest, board):
        self.guest = guest
        self.board = board
        self.position = len(guest.read("parallel"))
        self.registers = {"0": 0, "2": 0x0b}

    def text(self):
        for write in self.WRITE.finditer(self.guest.read("parallel"), self.position):
            self.position = write.end()
            self.registers[write[3]] = int(write[4], 16)
            assert not self.registers["2"] & 0x20, "the data pins are inputs"
            control = self.registers["2"] ^ 0x0b
            high = self.registers["0"] << 2 | sum((control >> bit & 1) << pin
                                                  for bit, pin in enumerate((1, 14, 16, 17)))
            self.board.command("replay-lines", int(write[1] + write[2]) * 1000, (1 << 18) - 1, high)
        return self.board.text()


@pytest.mark.parametrize("kind, load, evidence", [
    pytest.param("4bit", "modprobe parport_pc", "/sys/class/ppdev/parport0/device/resources",
                 id="declared by the firmware"),
    pytest.param("winamp", "modprobe parport_pc io=0x378; modprobe lp",
                 "/sys/devices/platform/parport_pc.888", id="probed, and shared with lp"),
])
def test_a_parallel_port_without_root(guest, daemon, rig, kind, load, evidence):
    guest.run(f"""for module in lp ppdev parport_pc; do rmmod $module; done
        {load}; modprobe ppdev; ls {evidence} >evidence""")
    assert guest.read("evidence")
    panel = PortReplay(guest, rig("gpio", wiring=PARPORT_WIRINGS[kind]))
    first = daemon(link_config(kind, "Port=0x378"), as_root=False)
    first.wait_log("/dev/parport0: no permission for user nobody")
    guest.run(f"chgrp {NOBODY} /dev/parport0; chmod 660 /dev/parport0")
    wait_for(panel.text, padded(*ROWS))

    # The kernel's own claim breaks the timings, so only what follows it is judged.
    violations = panel.board.violations()
    second = daemon(link_config(kind), rows=["My turn"])
    second.wait_log("/dev/parport0: another program is using the port")
    assert second.stop() == 0
    first.stop()
    wait_for(panel.text, padded("Stopped"))
    assert panel.board.violations() == violations


def test_a_uart(guest, daemon, adapter):
    board = adapter("pertelian", (20, 4))
    daemon(link_config("pertelian", "Device=/dev/ttyS3")).wait_log("not a working serial port")
    daemon(link_config("pertelian", "Device=/dev/ttyS1"))
    with open_device(board.tty) as line, open(guest.folder / "serial", "rb") as sent:
        tty.setraw(line)
        termios.tcsetattr(line, termios.TCSANOW,
                          termios.tcgetattr(line)[:4] + [termios.B9600] * 2 + [[0] * termios.NCCS])

        def text():
            os.write(line.fileno(), sent.read())
            return board.text()

        wait_for(text, padded(*ROWS))


def test_an_lcd2usb_and_its_replug(guest, daemon, adapter):
    guest.run(f"""
        modprobe -a dummy_hcd usb_f_fs; mount -t configfs none /sys/kernel/config
        gadget=/sys/kernel/config/usb_gadget/g
        mkdir $gadget $gadget/configs/c.1 $gadget/functions/ffs.lcd /dev/lcd2usb
        echo 0x0403 >$gadget/idVendor; echo 0xc630 >$gadget/idProduct
        ln -s $gadget/functions/ffs.lcd $gadget/configs/c.1
        mount -t functionfs lcd /host/dev/lcd2usb
        chroot /host /usr/bin/python3 -IS {SOURCE}/tests/kernel/lcd2usb_gadget.py \\
            /dev/lcd2usb/ep0 >requests </dev/null &
        """)
    wait_for(lambda: guest.read("requests"), "ready\n")
    server = daemon(link_config("lcd2usb"))
    server.wait_log("no LCD2USB adapter (USB 0403:c630) is connected")

    with open(guest.folder / "requests") as requests:
        def text():
            for request, value, index in (map(int, line.split()) for line in requests):
                board.ask("replay-request", request << 32 | index << 16 | value)
            return board.text()

        switch = "/sys/bus/usb/devices/usb1/authorized"
        for plug in "echo dummy_udc.0 >$gadget/UDC", f"echo 1 >{switch}":
            board = adapter("lcd2usb", (20, 4))
            requests.read()
            guest.run(plug)
            wait_for(text, padded(*ROWS))
            assert board.violations() == {}
            guest.run(f"echo 0 >{switch}")
            server.wait_log("the adapter does not answer")
