"""Stand-ins on loopback for what a kiosk reads: a web server, and a real MQTT broker.

Test files both import this and load it as a plug-in, for its fixtures: PYTEST_DONT_REWRITE
"""

import getpass
import json
import os
import re
import socket
import ssl
import struct
import subprocess
import threading
from collections import namedtuple
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socketserver import ThreadingUnixStreamServer

import pytest

from clients import text_panel
from harness import PATIENCE, SOURCE, free_port, run, wait_for

Request = namedtuple("Request", "method path headers body")


class Handler(BaseHTTPRequestHandler):
    def reply(self, body=b"", status=200, **headers):
        if isinstance(body, (dict, list)):
            body = json.dumps(body)
        body = body.encode() if isinstance(body, str) else body
        self.send_response(status)
        for name, value in {"Content_Length": len(body), **headers}.items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(body)

    def do_GET(self):
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.site.requests.append(Request(self.command, self.path, self.headers, self.body))
        page = self.server.site.pages.get(self.path.partition("?")[0])
        try:
            if callable(page):
                page(self)
            else:
                self.reply(page or "", 404 if page is None else 200)
        except OSError:
            pass  # the kiosk has had enough

    do_POST = do_DELETE = do_GET

    def log_message(self, *arguments):
        pass


class Site:
    """A web server, on loopback or at a Unix socket's `path`.

    `pages` maps a path to a body, or to a function that takes the Handler.
    """

    def __init__(self, pages, certificate=None, path=None):
        self.pages, self.certificate, self.path, self.requests = pages, certificate, path, []
        self.port = free_port()
        self.url = f"{'https' if certificate else 'http'}://127.0.0.1:{self.port}"
        self.server = None
        self.start()

    def start(self):
        self.server = (ThreadingUnixStreamServer(str(self.path), Handler) if self.path else
                       ThreadingHTTPServer(("127.0.0.1", self.port), Handler))
        self.server.site = self
        if self.certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(self.certificate, self.certificate.with_suffix(".key"))
            self.server.socket = context.wrap_socket(self.server.socket, server_side=True)
        threading.Thread(target=self.server.serve_forever, args=(0.02,), daemon=True).start()

    def stop(self):
        if self.server:
            self.server.shutdown()
            self.server.server_close()
        self.server = None


class Broker:
    """Debian's mosquitto. What is retained outlasts a restart."""

    def __init__(self, spawn, folder, password=None, certificate=None):
        self.spawn, self.port, self.config = spawn, free_port(), folder / "mosquitto.conf"
        self.address = f"127.0.0.1:{self.port}"
        self.flags = ["-h", "127.0.0.1", "-p", str(self.port)]
        lines = [f"user {getpass.getuser()}", "log_type all", "persistence true",
                 f"persistence_location {folder}/", f"listener {self.port} 127.0.0.1",
                 f"allow_anonymous {'false' if password else 'true'}"]
        if password:
            subprocess.run(["mosquitto_passwd", "-c", "-b", folder / "users", "me", password],
                           check=True)
            lines.append(f"password_file {folder}/users")
            self.flags += ["-u", "me", "-P", password]
        if certificate:
            lines += [f"certfile {certificate}", f"keyfile {certificate.with_suffix('.key')}"]
            self.flags += ["--cafile", certificate, "--insecure"]
        self.config.write_text("\n".join(lines) + "\n")
        self.start()

    def start(self):
        self.process = self.spawn("/usr/sbin/mosquitto", "-c", self.config)
        self.process.wait_log(" running")

    def stop(self):
        self.process.stop()

    def publish(self, topic, message, retain=True):
        message = json.dumps(message) if isinstance(message, dict) else message
        subprocess.run(["mosquitto_pub", *self.flags, "-t", topic, "-s", "-q", "1",
                        *["-r"] * retain], input=message.encode(), check=True, timeout=PATIENCE)

    def wait_subscriber(self):
        self.process.wait_log("Sending SUBACK")

    def listen(self, topic, *flags):
        """Returns a process whose output is the messages."""
        name = f"listener{free_port()}"
        listener = self.spawn("mosquitto_sub", *self.flags, "-i", name, "-t", topic, *flags)
        self.process.wait_log(f"Sending SUBACK to {name}")
        return listener


class Keyboard:
    """An input device that is a pipe, and the config of a server that reads it."""

    EV_KEY = 1
    CODES = {"Enter": 28, "F1": 59}

    def __init__(self, pipe):
        self.pipe = pipe

    def config(self, size="20x4"):
        keys = "".join(f"key={code},{name}\n" for name, code in self.CODES.items())
        return text_panel(
            size, f"Driver=linux_input\n[linux_input]\nDevice={self.pipe.name}\n{keys}")

    def press(self, name):
        self.pipe.write(b"".join(struct.pack("llHHi", 0, 0, self.EV_KEY, self.CODES[name], down)
                                 for down in (1, 0)))


def make_certificate(path, name="IP:127.0.0.1"):
    """A self-signed one, with its key beside it."""
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:P-256", "-nodes", "-subj", "/CN=test", "-addext",
                    f"subjectAltName={name}", "-out", path, "-keyout", path.with_suffix(".key")],
                   check=True, capture_output=True)
    return path


def sample(folder, text, **options):
    (folder / "f").write_text(text)
    return run("glyphkiosk", "--sample", "f", cwd=folder, **options)


def write_secret(folder, name, text):
    (folder / "secrets").mkdir(exist_ok=True)
    (folder / "secrets" / name).write_text(text + "\n")


def wait_rows(server, *patterns):
    """Waits until the picture's first rows match, apart from blanks at their ends."""
    def seen():
        rows = [row.strip() for row in server.picture() or []]
        return patterns if rows and all(map(re.fullmatch, patterns, rows)) else rows
    wait_for(seen, patterns)


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def site():
    """Starts a Site."""
    sites = []

    def start(*arguments, **options):
        sites.append(Site(*arguments, **options))
        return sites[-1]

    yield start
    for each in sites:
        each.stop()


@pytest.fixture
def broker(spawn, tmp_path):
    """Starts a Broker."""
    return lambda **options: Broker(spawn, tmp_path, **options)


@pytest.fixture
def silent_port():
    """One that takes connections, and never answers."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield listener.getsockname()[1]


@pytest.fixture
def fifo(tmp_path):
    """Makes a named pipe, and returns it open for writing."""
    files = []

    def make(name):
        os.mkfifo(tmp_path / name)
        files.append(open(tmp_path / name, "r+b", buffering=0))
        return files[-1]

    yield make
    for file in files:
        file.close()


@pytest.fixture
def keyboard(fifo):
    return Keyboard(fifo("keyboard"))


@pytest.fixture
def fake_lookups(tmp_path):
    """The environment for a program whose name lookups are those of fake_lookups.c."""
    library = tmp_path / "fake_lookups.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-D_GNU_SOURCE", "-o", library,
                    SOURCE / "tests/system/fake_lookups.c", "-ldl"], check=True)
    return {"LD_PRELOAD": str(library),
            "ASAN_OPTIONS": os.getenv("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}
