"""Debian's unmodified lcdproc client, through all its screens, on each kind of panel."""

import re
import select
import socket

import pytest

from harness import PATIENCE, PEERS, wait_for

# Each screen's name, and what it alone shows, on any machine.
SCREENS = {
    "C": r"Usr +\d.*Nice +\d",
    "P": r"SMP CPU",
    "G": r"█ CPU: ",
    "L": r"LOAD \d+\.\d\d",
    "M": r"MEM.*SWAP",
    "S": r"TOP MEM",
    "D": r"DISKS",
    "I": r"Net Load",
    "B": r"AC: .*Batt: ",
    "T": r"Up .*\d+% idle",
    "O": r"DATE & TIME",
    "U": r"SYSTEM UPTIME",
    "K": r"^[^A-Za-z0-9]*[^A-Za-z0-9 ][^A-Za-z0-9]*$",
    "N": r"^ +\d\d.\d\d +$",
    "A": r"LCDPROC",
}


class Tap:
    """Stands between the client and the server, and keeps what each has said."""

    def __init__(self, server, spawn):
        with socket.create_server(("127.0.0.1", 0)) as listener:
            listener.settimeout(PATIENCE)
            spawn(PEERS / "usr/bin/lcdproc", "-f", "-c", PEERS / "etc/lcdproc.conf",
                  "-s", "127.0.0.1", "-p", listener.getsockname()[1], *SCREENS)
            self.client, _ = listener.accept()
        self.server = server.connect(hello=False).socket
        self.commands = self.replies = self.unfinished = b""

    def say(self, commands):
        self.commands += commands
        self.server.sendall(commands)

    def pump(self):
        """Passes on whole lines only, so that the test can say things between them."""
        ready, _, _ = select.select([self.client, self.server], [], [], 0)
        for source in ready:
            data = source.recv(65536)
            assert data, "the connection has ended"
            if source is self.server:
                self.replies += data
                self.client.sendall(data)
            else:
                lines, newline, self.unfinished = (self.unfinished + data).rpartition(b"\n")
                self.say(lines + newline)

    def wait(self, probe, pattern):
        def look():
            self.pump()
            return pattern if re.search(pattern, probe()) else probe()

        wait_for(look, pattern)


def refusals(replies):
    return {line for line in replies.splitlines() if line.startswith(b"huh?")}


def lcdd_replies(server, commands):
    client = server.connect(hello=False)
    client.socket.sendall(commands + b"noop\n")
    return "\n".join(iter(client.line, "noop complete")).encode()


@pytest.mark.parametrize("bus", ["virtual", "pcf8574", "gpio"])
def test_lcdproc_shows_every_screen(rig, glyphd, lcdd, spawn, bus):
    if bus == "virtual":
        board, server = None, glyphd("[server]\nDriver=virtual\n")
    else:
        board = rig(bus)
        server = glyphd(board.config(), env=board.env)
    picture = board.text if board else server.picture

    tap = Tap(server, spawn)
    for name, landmark in SCREENS.items():
        tap.wait(lambda: tap.commands.decode("latin-1"), f"screen_add {name}\n")
        tap.say(f"screen_set {name} -priority input -heartbeat off\n".encode())
        tap.wait(lambda: tap.replies.decode("latin-1"), f"listen {name}\n")
        tap.wait(lambda: "".join(picture() or ""), landmark)
        tap.say(f"screen_set {name} -priority hidden\n".encode())

    tap.say(b"noop\n")
    tap.wait(lambda: tap.replies.decode("latin-1"), "noop complete\n")
    assert refusals(tap.replies) <= refusals(lcdd_replies(lcdd(), tap.commands))
    assert not board or board.violations() == {}
