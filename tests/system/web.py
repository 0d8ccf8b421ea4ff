"""Starts glyphd with its web page, and talks HTTP to it."""

import base64
import http.client
import json
import socket
import time

from harness import PATIENCE, free_port

VIRTUAL_PANEL = "[server]\nDriver=virtual\n"
TOKEN = "only-for-tests-0123456789"
MENU = "[menu]\nMenuKey=Escape\nEnterKey=Enter\nUpKey=Up\nDownKey=Down\n"
SMALL_PANEL = f"{VIRTUAL_PANEL}{MENU}[virtual]\nSize=16x2\n"
BEARER = f"Bearer {TOKEN}"


def connect(port, source=None):
    return socket.create_connection(("127.0.0.1", port), PATIENCE, source and (source, 0))


def basic(password, user="anyone"):
    return "Basic " + base64.b64encode(f"{user}:{password}".encode()).decode()


def request_bytes(path, body, token=TOKEN):
    """A whole PUT, for a raw connection."""
    return (f"PUT {path} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {token}\r\n"
            f"Content-Length: {len(body)}\r\n\r\n").encode() + body


def post_bytes(name, text, token=TOKEN):
    return request_bytes(f"/screens/{name}", text.encode(), token)


def alert(number, status="firing", severity="critical", summary="A disk has failed"):
    """One of a webhook's alerts."""
    return {"status": status, "fingerprint": f"{number:016x}", "annotations": {"summary": summary},
            "labels": {"alertname": "DiskFailed", "instance": f"nas{number}:9100", "job": "node",
                       **({"severity": severity} if severity else {})},
            "startsAt": "2024-01-01T00:00:00Z", "endsAt": "0001-01-01T00:00:00Z",
            "generatorURL": "http://localhost:9090/graph?g0.expr=up"}


def alerts_json(*alerts, **members):
    """The body of Alertmanager's webhook."""
    return json.dumps({"version": "4", "groupKey": "{}:{}", "truncatedAlerts": 0,
                       "receiver": "panel", "externalURL": "http://localhost:9093",
                       "alerts": alerts, **members}).encode()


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
