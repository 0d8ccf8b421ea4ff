"""Starts glyphd with its web page, and talks HTTP to it."""

import http.client
import json
import socket
import time

from harness import PATIENCE, free_port

VIRTUAL_PANEL = "[server]\nDriver=virtual\n"
TOKEN = "only-for-tests-0123456789"
MENU = "[menu]\nMenuKey=Escape\nEnterKey=Enter\nUpKey=Up\nDownKey=Down\n"


def connect(port, source=None):
    return socket.create_connection(("127.0.0.1", port), PATIENCE, source and (source, 0))


def post_bytes(name, text, token=TOKEN):
    """A whole PUT, for a raw connection."""
    return (f"PUT /screens/{name} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {token}\r\n"
            f"Content-Length: {len(text.encode())}\r\n\r\n{text}").encode()


def read_to_end(connection):
    received = b""
    try:
        while data := connection.recv(65536):
            received += data
    except ConnectionResetError:
        pass
    return received


class Site:
    """`glyphd` is the fixture. `web` is more lines for [web]."""

    def __init__(self, glyphd, config=VIRTUAL_PANEL, web="", web_port=None, **options):
        self.port = web_port or free_port()
        self.origin = f"http://127.0.0.1:{self.port}"
        self.server = glyphd(f"{config}\n[web]\nPort={self.port}\n{web}\n", **options)
        # Once a client is answered, every port is open.
        self.client = self.server.connect()

    def open(self, path, method="GET", body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        connection.request(method, path, body, {"Connection": "close", **headers})
        return connection.getresponse()

    def fetch(self, *request, **headers):
        """The response, with its body as `text`."""
        with self.open(*request, **headers) as response:
            response.text = response.read().decode()
        return response

    def press(self, key):
        return self.fetch(f"/keys/{key}", "POST", Origin=self.origin)

    def post(self, target, text="text", method="PUT", token=TOKEN, **headers):
        """`target` is the screen's name, and any query."""
        body = text.encode() if isinstance(text, str) else text
        return self.fetch(f"/screens/{target}", method, body, Authorization=f"Bearer {token}",
                          **headers)

    def kept(self):
        return json.loads(self.fetch("/screens").text)["screens"]

    def snapshot(self):
        return [row.rstrip() for row in self.fetch("/snapshot").text.splitlines()]

    def raw(self, source=None):
        return connect(self.port, source)

    def metrics(self):
        lines = self.fetch("/metrics").text.splitlines()
        samples = (line.rsplit(" ", 1) for line in lines if not line.startswith("#"))
        return {name: int(value) for name, value in samples}

    def view(self):
        return Viewer(self.open("/events"))


class Viewer:
    def __init__(self, response):
        assert response.status == 200
        assert response.headers["Content-Type"] == "text/event-stream"
        self.response = response
        self.latest = {}
        self.count = 0

    def read(self):
        name, data, end = (self.response.readline().decode() for _ in range(3))
        assert name.startswith("event: ") and data.startswith("data: ") and end == "\n"
        self.latest[name[7:-1]] = json.loads(data[6:])
        self.count += 1

    def wait(self, name, test=bool):
        """Reads until the latest event of that name passes the test, and returns it."""
        deadline = time.monotonic() + PATIENCE
        while name not in self.latest or not test(self.latest[name]):
            assert time.monotonic() < deadline, f"last saw {self.latest.get(name)}"
            self.read()
        return self.latest[name]

    def wait_text(self, text):
        return self.wait("glass", lambda shown: shown["text"][0].rstrip() == text)

    def close(self):
        self.response.close()
