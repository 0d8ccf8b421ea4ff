"""glyphd on a real kernel's /dev/i2c-1 and /dev/gpiochip0. Run by `./dev test kernel`."""

import itertools
import subprocess

import pytest

from harness import BUILD, SOURCE, padded, wait_for
from rig import COMMON, Rig

WORK = SOURCE / "build" / "kernel"
BOOT_SECONDS = 120

ROWS = ("On a real kernel", "row two", "row three", "and the fourth: 4/4!")


def client_script(rows):
    widgets = (f'widget_add s r{y} string\nwidget_set s r{y} 1 {y} "{row}"\n'
               for y, row in enumerate(rows, 1))
    return "hello\nscreen_add s\nscreen_set s -priority alert -heartbeat off\n" + "".join(widgets)


class Guest:
    """The machine in QEMU. Its folder is its working directory, where init writes the trace."""

    def __init__(self, folder):
        self.folder = folder
        self.numbers = itertools.count(1)
        share = "local,security_model=none,multidevs=remap"
        with open(folder / "console", "wb") as console:
            self.qemu = subprocess.Popen([
                "qemu-system-x86_64", "-accel", "tcg", "-m", "512", "-nodefaults", "-nic", "none",
                "-display", "none", "-serial", "stdio", "-no-reboot", "-kernel", WORK / "vmlinuz",
                "-initrd", WORK / "initrd", "-append", "console=ttyS0 quiet panic=-1",
                "-virtfs", f"{share},path=/,mount_tag=host,readonly=on",
                "-virtfs", f"{share},path={folder},mount_tag=folder",
            ], stdin=subprocess.PIPE, stdout=console, stderr=console, text=True)

    def read(self, name):
        path = self.folder / name
        return path.read_text(errors="replace") if path.exists() else ""

    def wait_boot(self):
        for _ in range(BOOT_SECONDS * 10):
            if (self.folder / "ready").exists():
                return
            try:
                self.qemu.wait(0.1)
                break
            except subprocess.TimeoutExpired:
                pass
        pytest.fail(f"the guest did not start:\n{self.read('console')}")

    def run(self, script):
        """Has the guest's shell run it, and waits for that."""
        name = f"script-{next(self.numbers)}"
        (self.folder / name).write_text(f"{script}\necho done >{name}.done\n")
        print(f". ./{name}", file=self.qemu.stdin, flush=True)
        wait_for(lambda: self.read(f"{name}.done"))

    def plug(self, address):
        self.run(f"echo {address} >/sys/module/board/parameters/address")


class Daemon:
    """glyphd in the guest, with a client that shows the rows."""

    def __init__(self, guest, config, build=BUILD, rows=ROWS):
        self.guest = guest
        self.name = name = f"daemon-{next(guest.numbers)}"
        self.stopped = False
        port = 13666 + next(guest.numbers)
        (guest.folder / f"{name}.conf").write_text(config + "[server]\nGoodBye=Stopped\n")
        (guest.folder / f"{name}.client").write_text(client_script(rows))
        guest.run(f"""
            chroot /host {build}/glyphd -f -r 3 -s no -u root -p {port} \\
                -c /mnt/{name}.conf 2>{name}.log </dev/null &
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


class Replay:
    """Feeds a simulated panel with what the guest's kernel traces from now on."""

    def __init__(self, guest, board):
        self.guest = guest
        self.board = board
        self.message = b""
        mark = f"mark-{next(guest.numbers)}\n"
        guest.run(f"echo {mark.strip()} >/sys/kernel/tracing/trace_marker")
        wait_for(lambda: mark in guest.read("trace"))
        self.position = guest.read("trace").index(mark) + len(mark)

    def catch_up(self):
        lines, newline, _ = self.guest.read("trace")[self.position:].rpartition("\n")
        self.position += len(lines + newline)
        for line in lines.splitlines():
            _function, kind, *words = line.split()
            if kind == "bytes":
                self.message += bytes.fromhex(words[0])
            elif kind == "write":
                self.board.command("replay-write", *words, *self.message)
                self.message = b""
            else:
                assert kind == "lines", f"the trace is damaged: {line}"
                self.board.command("replay-lines", *words)

    def wait_text(self, *rows):
        wait_for(lambda: self.catch_up() or self.board.text(), padded(*rows))


@pytest.fixture(scope="module")
def guest(tmp_path_factory):
    guest = Guest(tmp_path_factory.mktemp("guest"))
    try:
        guest.wait_boot()
        yield guest
    finally:
        guest.qemu.kill()
        guest.qemu.communicate()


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

    def start(*arguments):
        daemons.append(Daemon(guest, *arguments))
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
