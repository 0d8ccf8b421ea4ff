"""The package in a Debian that boots with systemd and udev. The tests are the steps of one story.

Run by `./dev test boot`.
"""

import contextlib
import json
import os
import re
import shutil
import socket
import termios
import threading
import tty

import pytest

from adapters import Adapter, open_device
from guest import WORK, Guest, Replay
from harness import SOURCE, padded, wait_for
from releases import build_old_package
from rig import Rig

# Emulation is slow, and apt takes its time.
SLOW = 300


class RelayedBus(Rig):
    """A backpack that answers the messages that board.c relays from the guest's /dev/i2c-1."""

    def __init__(self, folder):
        self.lock = threading.Lock()
        super().__init__(folder, size=(16, 2))
        self.listener = socket.socket(socket.AF_UNIX)
        self.listener.bind(str(folder / "relay"))
        self.listener.listen()
        threading.Thread(target=self.serve, daemon=True).start()

    def command(self, *words):
        with self.lock:
            return super().command(*words)

    def serve(self):
        with self.listener, self.listener.accept()[0] as line, line.makefile("rb") as sent:
            while len(head := sent.read(3)) == 3:
                is_read, length = head[0] & 1, head[1] | head[2] << 8
                answer = self.command("message", head[0] >> 1, is_read,
                                      *(bytes(length) if is_read else sent.read(length)))
                with contextlib.suppress(BrokenPipeError):
                    line.sendall(b"\0" if answer is None else bytes([1, *answer * is_read]))


class Board(Guest):
    def sh(self, script, user="root", given="", status=0):
        """Runs a script that stops at its first failure, and returns what it printed."""
        name = f"step-{next(self.numbers)}"
        (self.folder / name).write_text(script)
        (self.folder / f"{name}.in").write_text(given)
        self.run(f"runuser -u {user} -- sh -e {name} <{name}.in >{name}.out 2>&1; "
                 f"echo $? >{name}.status", SLOW)
        assert int(self.read(f"{name}.status")) == status, self.read(f"{name}.out")
        return self.read(f"{name}.out")

    def reboot(self):
        (self.folder / "ready").unlink()
        print("systemctl reboot", file=self.qemu.stdin, flush=True)
        self.wait_boot()

    def start_instance(self, name, config, port):
        (self.folder / "instance").write_text(f"{config}[server]\nPort={port}\n")
        self.sh(f"""
            install -Dm644 instance /etc/glyphd/{name}.conf
            systemctl start glyphd@{name}
            glyphctl --server localhost:{port} show --keep a 'Under systemd'""")


@pytest.fixture(scope="module")
def panel(tmp_path_factory):
    with contextlib.closing(RelayedBus(tmp_path_factory.mktemp("panel"))) as bus:
        yield bus


@pytest.fixture(scope="module")
def board(panel, tmp_path_factory):
    folder = tmp_path_factory.mktemp("guest")
    folder.chmod(0o755)
    shutil.copy(*SOURCE.glob("build/dist/glyphd_*+deb12_amd64.deb"), folder)
    guest = Board(
        folder, WORK / "disk-initrd", "-accel", "tcg",
        # Without Plug and Play, the serial driver leaves the relay's UART alone.
        "-append", "console=ttyS0 quiet pnpacpi=off",
        "-drive", f"file={WORK}/disk,format=raw,if=virtio,snapshot=on",
        "-chardev", f"socket,id=relay,path={panel.folder}/relay",
        "-device", "isa-serial,chardev=relay,iobase=0x300,irq=5",
        "-chardev", f"file,id=usb,path={folder}/serial", "-device", "qemu-xhci",
        "-device", "usb-serial,chardev=usb,always-plugged=on")
    with contextlib.closing(guest):
        guest.wait_boot()
        yield guest


def wait_row(panel, text):
    wait_for(lambda: text if text in "".join(panel.text() or []) else panel.text(), text, SLOW)


def test_the_readmes_commands_give_the_monitor_and_a_message(board, panel):
    readme = (SOURCE / "README.md").read_text()
    commands = re.search(r"```sh\n(sudo apt install.*?)```", readme, re.S)
    # What raspi-config does to turn I2C on.
    board.sh("echo i2c-dev >/etc/modules-load.d/i2c.conf; modprobe i2c-dev; ! command -v ps")
    said = board.sh(commands[1], user="pi", given="16x2\n\n")
    assert "sudo glyphd --setup" in said and "Found at 0x27 on /dev/i2c-1" in said
    for _ in range(2):
        wait_row(panel, "Hello,")
        wait_row(panel, "CPU")
    (display,) = json.loads(board.sh("glyphctl status --json"))["displays"]
    assert display["health"] == "up" and display["confirmed"]


def test_both_services_reload(board):
    board.sh("systemctl reload glyphd glyphkiosk")
    for unit in "glyphd", "glyphkiosk":
        wait_for(lambda: "reloaded" in board.sh(f"journalctl --output cat --unit {unit}"))


def test_gpio_under_the_confined_unit(board, tmp_path):
    with contextlib.closing(Rig(tmp_path, "gpio")) as rig:
        replay = Replay(board, rig)
        board.start_instance("gpio", rig.config(), 13667)
        replay.wait_text("Under systemd")
        board.sh("systemctl stop glyphd@gpio")


def test_a_usb_serial_adapter_under_the_confined_unit(board, tmp_path):
    with contextlib.closing(Adapter(tmp_path, "pertelian", (20, 4))) as rig:
        board.start_instance("serial", rig.config("Device=/dev/ttyUSB0"), 13668)
        with open_device(rig.tty) as line, open(board.folder / "serial", "rb") as sent:
            tty.setraw(line)
            termios.tcsetattr(line, termios.TCSANOW, termios.tcgetattr(line)[:4] +
                              [termios.B9600] * 2 + [[0] * termios.NCCS])
            wait_for(lambda: os.write(line.fileno(), sent.read()) * 0 or rig.text(),
                     padded("Under systemd"))
        board.sh("systemctl stop glyphd@serial")


def test_a_kiosk_can_ping(board, panel):
    (board.folder / "ping").write_text(
        "[command ping]\nRun=ping -c1 127.0.0.1 | grep -o '1 received'\n"
        "[screen ping]\nPriority=foreground\nLine=Ping {ping}\n")
    # As Debian installs it. The disk image has lost its files' capabilities.
    board.sh("setcap cap_net_raw=ep /usr/bin/ping")
    board.sh("install -Dm644 ping /etc/glyphkiosk/ping.conf; systemctl start glyphkiosk@ping")
    wait_row(panel, "Ping 1 received")
    board.sh("systemctl stop glyphkiosk@ping")


def test_all_is_back_after_a_reboot_without_ipv6(board, panel):
    board.sh("""
        echo net.ipv6.conf.all.disable_ipv6=1 >/etc/sysctl.d/ipv6.conf
        systemctl enable glyphd.socket""")
    board.reboot()
    wait_row(panel, "CPU")
    wait_row(panel, "Hello,")
    assert "inet6" not in board.sh("ip address")
    assert board.sh("systemctl is-active glyphd.socket glyphd glyphkiosk") == "active\n" * 3


def test_a_purge_leaves_only_the_users_configs(board, panel):
    board.sh("apt-get -qq purge glyphd")
    wait_row(panel, "Thanks")
    assert board.sh("find / -xdev -iname '*glyph*' ! -path '/etc/glyph*'") == ""
    assert "glyph" not in board.sh("systemctl list-units --state=active")


def test_an_upgrade_from_0_2_0_restarts_the_services(board, panel, tmp_path):
    shutil.copy(build_old_package("0.2.0", tmp_path), board.folder / "old.deb")
    board.sh("""
        rm /etc/glyphd.conf
        apt-get -qq install ./old.deb
        glyphd --detect /dev/i2c-1 | sed s/20x4/16x2/ >/etc/glyphd.conf
        systemctl enable --now glyphd glyphkiosk""")
    wait_row(panel, "CPU")
    assert '"0.2.0"' in board.sh("glyphctl status --json")

    board.sh("apt-get -qq install ./glyphd_*.deb; glyphctl alert --duration 1 Upgraded")
    assert board.sh("glyphd --version").split()[1] in board.sh("glyphctl status --json")
    wait_row(panel, "CPU")
