"""Debian's kernel in QEMU, with the devices of board.c."""

import itertools
import subprocess

import pytest

from harness import PATIENCE, SOURCE, padded, wait_for

WORK = SOURCE / "build" / "kernel"
BOOT_SECONDS = 300
SHARE = "local,security_model=none,multidevs=remap"


class Guest:
    """The machine in QEMU. Its folder is its working directory, where init writes the trace."""

    def __init__(self, folder, initrd, *options):
        self.folder = folder
        self.numbers = itertools.count(1)
        with open(folder / "console", "wb") as console:
            self.qemu = subprocess.Popen([
                "qemu-system-x86_64", "-m", "512", "-nodefaults", "-nic", "none",
                "-display", "none", "-serial", "stdio", "-kernel", WORK / "vmlinuz",
                "-initrd", initrd, "-virtfs", f"{SHARE},path={folder},mount_tag=folder", *options,
            ], stdin=subprocess.PIPE, stdout=console, stderr=console, text=True)

    def close(self):
        self.qemu.kill()
        self.qemu.communicate()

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

    def run(self, script, patience=PATIENCE):
        """Has the guest's shell run it, and waits for that."""
        name = f"script-{next(self.numbers)}"
        (self.folder / name).write_text(f"{script}\necho done >{name}.done\n")
        print(f". ./{name}", file=self.qemu.stdin, flush=True)
        wait_for(lambda: self.read(f"{name}.done"), patience=patience)

    def plug(self, address):
        self.run(f"echo {address} >/sys/module/board/parameters/address")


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
