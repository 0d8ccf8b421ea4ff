"""Runs glyphd and LCDd on loopback, and talks to them as clients do."""

import os
import re
import signal
import socket
import subprocess
import time
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("GLYPHD_BUILD", SOURCE / "build" / "asan")).resolve()
PEERS = Path(os.environ.get("GLYPHD_PEERS", SOURCE / "build" / "peers")).resolve()

# Only a failing test waits this long.
PATIENCE = 20

TEXT_PANEL = "[server]\nDriver=text\n"
# AddressSanitizer holds freed memory and stack frames back, which would look like growth.
NO_QUARANTINE = ("quarantine_size_mb=0:thread_local_quarantine_size_kb=0:"
                 "detect_stack_use_after_return=0")
PORT_HOLDERS = []
EVENT = re.compile(r"(listen|ignore|shown|key|menuevent) ")
FRAME = re.compile(r"^\+-+\+\n((?:\|.*\|\n)+)\+-+\+\n", re.MULTILINE)


def wait_for(probe, wanted=None, patience=PATIENCE):
    """Polls until probe() is true, or equals `wanted` if that is given. Returns its result."""
    deadline = time.monotonic() + patience
    while True:
        seen = probe()
        if seen if wanted is None else seen == wanted:
            return seen
        assert time.monotonic() < deadline, f"waited for {wanted or 'truth'!r}, last saw {seen!r}"
        time.sleep(0.005)


def free_port():
    """A port that the kernel gives to nobody else for a while, but on which a server may listen."""
    holder = socket.socket()
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    holder.bind(("127.0.0.1", 0))
    PORT_HOLDERS.append(holder)
    if len(PORT_HOLDERS) > 32:
        PORT_HOLDERS.pop(0).close()
    return holder.getsockname()[1]


def run(program, *arguments, env=None, **options):
    """Runs one of our programs to its end. Returns its exit status, its output and its log."""
    done = subprocess.run([BUILD / program, *map(str, arguments)], capture_output=True, text=True,
                          timeout=PATIENCE, env={**os.environ, **(env or {})}, **options)
    return done.returncode, done.stdout, done.stderr


def padded(*rows, cols=20, height=4):
    """A whole picture from its first rows."""
    return [row.ljust(cols) for row in rows + ("",) * (height - len(rows))]


class Client:
    """One connection. Text is sent as UTF-8, bytes as they are."""

    def __init__(self, address, source=None):
        if isinstance(address, tuple):
            self.socket = socket.create_connection(address, PATIENCE, source and (source, 0))
            self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        else:
            self.socket = socket.socket(socket.AF_UNIX)
            self.socket.settimeout(PATIENCE)
            self.socket.connect(str(address))
        self.input = self.socket.makefile("rb")
        self.events = []

    def send(self, *lines):
        encoded = (line if isinstance(line, bytes) else line.encode() for line in lines)
        self.socket.sendall(b"".join(line + b"\n" for line in encoded))

    def line(self):
        """The next line, or None once the server has closed."""
        data = self.input.readline()
        return data[:-1].decode(errors="surrogateescape") if data else None

    def reply(self):
        """The next line that is no event. Events are kept in `events`."""
        while (line := self.line()) is not None and EVENT.match(line):
            self.events.append(line)
        return line

    def ask(self, command):
        self.send(command)
        return self.reply()

    def do(self, *commands):
        """Sends commands that must each be answered by one `success`."""
        self.send(*commands)
        for command in commands:
            reply = self.reply()
            assert reply == "success", f"{command!r} gave {reply!r}"

    def wait_event(self, event):
        """Reads until the event has come, and forgets it and all before it."""
        while event not in self.events:
            line = self.line()
            assert line is not None and EVENT.match(line), f"waited for {event!r}, got {line!r}"
            self.events.append(line)
        del self.events[:self.events.index(event) + 1]

    def show(self, *rows, screen="s"):
        """Puts up a still foreground screen with a string on each row, named r1, r2, ..."""
        self.do(f"screen_add {screen}", f"screen_set {screen} -priority foreground",
                f"screen_set {screen} -heartbeat off")
        for y, text in enumerate(rows, 1):
            quoted = re.sub(r'(["\\])', r"\\\1", text)
            self.do(f"widget_add {screen} r{y} string",
                    f'widget_set {screen} r{y} 1 {y} "{quoted}"')

    def close(self):
        self.input.close()
        self.socket.close()


class Process:
    """A program whose output goes to files in a folder of its own."""

    def __init__(self, folder, command, env=None, **popen):
        folder.mkdir(parents=True, exist_ok=True)
        self.folder = folder
        popen.setdefault("stdin", subprocess.DEVNULL)
        with open(folder / "out", "wb") as out, open(folder / "log", "wb") as log:
            popen.setdefault("stdout", out)
            popen.setdefault("stderr", log)
            self.process = subprocess.Popen([str(word) for word in command],
                                            env={**os.environ, **(env or {})}, **popen)
        self.pid = self.process.pid

    def output(self):
        return (self.folder / "out").read_text(errors="replace")

    def log(self):
        return (self.folder / "log").read_text(errors="replace")

    def wait_log(self, text):
        wait_for(lambda: text if text in self.log() else self.log(), text)

    def proc(self, name):
        """One of its files in /proc."""
        return Path("/proc", str(self.pid), name)

    def private_kib(self):
        return int(re.search(r"RssAnon:\s+(\d+)", self.proc("status").read_text())[1])

    def descriptors(self):
        return len(os.listdir(self.proc("fd")))

    def wait(self):
        return self.process.wait(PATIENCE)

    def stop(self, how=signal.SIGTERM):
        """Ends it and returns its exit status."""
        self.process.send_signal(how)
        try:
            return self.wait()
        except subprocess.TimeoutExpired:
            self.process.kill()
            raise


class Server(Process):
    """glyphd or LCDd, in the foreground on a free loopback port."""

    def __init__(self, folder, program, config, flags=(), port=None, **process):
        folder.mkdir(parents=True, exist_ok=True)
        self.config = folder / "server.conf"
        self.config.write_bytes(config if isinstance(config, bytes) else config.encode())
        self.port = port or free_port()
        self.address = ("127.0.0.1", self.port)
        self.clients = []
        # Staying who we are keeps the test's files within the server's reach.
        user = ["-u", "root"] if os.geteuid() == 0 and "-u" not in flags else []
        command = [*program, "-f", "-c", self.config, "-p", self.port, *user, *flags]
        super().__init__(folder, command, **process)
        wait_for(self._listening)

    def _listening(self):
        """Asks the kernel, since a trial connection would count as the first client."""
        assert self.process.poll() is None, f"the server has exited:\n{self.log()}"
        tables = [Path("/proc/net", name) for name in ("tcp", "tcp6")]
        return any(re.search(rf":{self.port:04X} 0+:0000 0A ", table.read_text())
                   for table in tables if table.exists())

    def connect(self, hello=True, address=None, source=None):
        client = Client(address or self.address, source)
        self.clients.append(client)
        if hello:
            client.greeting = client.ask("hello")
            assert client.greeting.startswith("connect LCDproc ")
        return client

    def reload(self, config):
        """Rewrites the config, sends SIGHUP, and returns what is logged up to the verdict."""
        before = len(self.log())
        self.config.write_text(config)
        self.process.send_signal(signal.SIGHUP)
        wait_for(lambda: "reloaded" in self.log()[before:])
        return self.log()[before:]

    def frames(self):
        """Every frame that was printed as text, each a list of rows."""
        return [[row[1:-1] for row in body.splitlines()] for body in FRAME.findall(self.output())]

    def picture(self):
        return (self.frames() or [None])[-1]

    def wait_picture(self, *rows, **size):
        wait_for(self.picture, padded(*rows, **size))

    def stop(self, how=signal.SIGTERM):
        status = super().stop(how)
        for client in self.clients:
            client.close()
        return status


def start_glyphd(folder, config=TEXT_PANEL, **options):
    return Server(folder, [BUILD / "glyphd"], config, **options)


def start_lcdd(folder, config=TEXT_PANEL, **options):
    modules = next(PEERS.glob("usr/lib/*/lcdproc"))
    config = f"{config}\n[server]\nDriverPath={modules}/\n"
    # Left to itself, LCDd holds its frames back until a buffer is full.
    return Server(folder, ["stdbuf", "-oL", PEERS / "usr/sbin/LCDd"], config, **options)
