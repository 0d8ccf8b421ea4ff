"""[mqtt]: what a retained message counts as, wildcards, and brokers that make trouble."""

import re
import signal
import socket
import subprocess
import threading

import pytest

from clients import text_panel
from harness import free_port, wait_for
from kiosk_services import make_certificate, sample, wait_rows

pytest_plugins = ["kiosk_services"]


class Link:
    """A relay to a broker, which can be cut. With `old`, it refuses MQTT 5 as old brokers do."""

    def __init__(self, port, old):
        self.port, self.old, self.is_cut, self.sockets = port, old, False, []
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self.listener.getsockname()[1]}"
        threading.Thread(target=self.serve, daemon=True).start()

    def serve(self):
        try:
            while True:
                self.take(self.listener.accept()[0])
        except OSError:
            self.cut()

    def take(self, client):
        first = client.recv(4096)
        if self.is_cut or (self.old and b"MQTT\x05" in first):
            client.sendall(b"" if self.is_cut else b"\x20\x02\x00\x01")
            return client.close()
        server = socket.create_connection(("127.0.0.1", self.port))
        server.sendall(first)
        self.sockets += [client, server]
        for ends in [(client, server), (server, client)]:
            threading.Thread(target=self.pump, args=ends, daemon=True).start()

    @staticmethod
    def pump(source, target):
        try:
            while data := source.recv(4096):
                target.sendall(data)
        except OSError:
            pass

    def cut(self):
        self.is_cut = True
        while self.sockets:
            with self.sockets.pop() as each:
                each.shutdown(socket.SHUT_RDWR)


@pytest.fixture(params=["5", "3.1.1"])
def linked(request, broker):
    mqtt = broker()
    link = Link(mqtt.port, request.param != "5")
    yield mqtt, link
    link.listener.shutdown(socket.SHUT_RDWR)


def test_a_state_that_came_back_while_the_link_was_cut_is_new(glyphd, kiosk, linked):
    server = glyphd(text_panel())
    mqtt, link = linked
    mqtt.publish("door", "open")
    process = kiosk(server, f"[mqtt a]\nServer={link.address}\nTopic=door\nMaxAge=1\n"
                            "[screen a]\nLine={a}")
    wait_for(lambda: any("open" in frame[0] for frame in server.frames()))
    mqtt.publish("door", "shut")
    wait_for(lambda: any("shut" in frame[0] for frame in server.frames()))
    server.wait_picture("--")
    seen = len(server.frames())
    link.cut()
    mqtt.publish("door", "open")
    link.is_cut = False
    wait_for(lambda: any("open" in frame[0] for frame in server.frames()[seen:]))
    process.wait_log(f"{link.address}: connected to the broker")


def test_a_reload_keeps_a_live_value_over_an_older_retained_one(glyphd, kiosk, linked):
    server = glyphd(text_panel())
    mqtt, link = linked
    mqtt.publish("a", "old")
    process = kiosk(server, "".join(f"[mqtt {name}]\nServer={link.address}\nTopic={name}\n"
                                    for name in "az") + "[screen a]\nLine={a} {z}")
    server.wait_picture("old")
    mqtt.publish("a", "live", retain=False)
    server.wait_picture("live")
    seen = len(server.frames())
    process.process.send_signal(signal.SIGHUP)
    process.wait_log("reloaded")
    for text in ("1", "2"):
        mqtt.publish("z", text)
        server.wait_picture(f"live {text}")
    assert not any("old" in frame[0] for frame in server.frames()[seen:])


def test_each_topic_of_a_wildcard_has_its_own_value(glyphd, kiosk, broker, tmp_path):
    server = glyphd(text_panel())
    mqtt = broker()
    mqtt.publish("t/b", {"v": 2, "at": "2000-01-01"})
    mqtt.publish("t/c", {"v": 3, "at": "2200-01-01"})
    text = (f"[screen a]\nRowPerItem={{all}}\nLine={{item v}}\n"
            f"[mqtt all]\nServer={mqtt.address}\nTopic=t/+\nTimeField=at\nMaxAge=1h")
    process = kiosk(server, text)
    server.wait_picture("--", "3")
    assert "{all} t/b: by its at, the data is older than its MaxAge" in process.log()
    mqtt.publish("t/a", {"v": 1, "at": "2200-01-01"}, retain=False)
    server.wait_picture("1", "--", "3")
    process.process.send_signal(signal.SIGHUP)
    process.wait_log("reloaded")
    subprocess.run(["mosquitto_pub", *mqtt.flags, "-t", "t/d", "-r", "-m", '{"v": 4, "at": 4e9}'])
    server.wait_picture("1", "--", "3", "4")
    subprocess.run(["mosquitto_pub", *mqtt.flags, "-t", "t/b", "-r", "-n"])
    server.wait_picture("1", "3", "4")

    # What was not retained is unknown from here on, and not gone.
    (tmp_path / "kiosk.conf").write_text(text.replace("1h", "2h"))
    process.process.send_signal(signal.SIGHUP)
    server.wait_picture("--", "3", "4")
    mqtt.stop()
    mqtt.start()
    mqtt.publish("t/c", {"v": 5, "at": "2200-01-01"})
    server.wait_picture("--", "5", "4")


def test_topics_beyond_the_limit_are_unknown_and_not_fine(glyphd, kiosk, broker):
    server = glyphd(text_panel())
    mqtt = broker()
    process = kiosk(server, f"[mqtt all]\nServer={mqtt.address}\nTopic=t/#\n[screen a]\n"
                            "RowPerItem={all}\nMaxItems=2\nLine={item} {all}")
    mqtt.wait_subscriber()
    with socket.create_connection(("127.0.0.1", mqtt.port)) as sensors:
        sensors.sendall(b"\x10\x0d\0\4MQTT\4\2\0\0\0\1s" + b"".join(
            b"\x30\x0c\0\6t/%04d%04d" % (number, number) for number in range(4100)))
        server.wait_picture("-- 4099", "0000 4099")
    assert process.log().count("too much matches t/# to keep it all") == 1


def test_a_shared_subscription_and_a_client_id(glyphd, kiosk, broker):
    server = glyphd(text_panel())
    mqtt = broker()
    kiosk(server, f"[mqtt a]\nServer={mqtt.address}\nClientId=hall\nTopic=$share/panels/news\n"
                  "[screen a]\nLine={a}")
    mqtt.process.wait_log("Sending SUBACK to hall")
    mqtt.publish("news", "hello", retain=False)
    server.wait_picture("hello")


@pytest.mark.parametrize("tls", [False, True])
def test_a_huge_message_fails_its_source_alone(glyphd, kiosk, broker, tmp_path, tls):
    server = glyphd(text_panel())
    certificate = make_certificate(tmp_path / "own.pem") if tls else None
    mqtt = broker(certificate=certificate)
    process = kiosk(server, "".join(
        f"[mqtt {name}]\nServer={mqtt.address}\nTopic={name}\n" + tls * f"CaFile={certificate}\n"
        for name in "az") + "[screen a]\nLine={a} {z}")

    def peak_kib():
        return int(re.search(r"VmHWM:\s+(\d+)", process.proc("status").read_text())[1])

    mqtt.publish("a", "ok")
    mqtt.publish("z", "1")
    wait_rows(server, "ok 1")
    before = peak_kib()
    mqtt.publish("a", "x" * 40_000_000, retain=False)
    mqtt.publish("z", "2")
    wait_rows(server, "-- 2")
    assert "larger than its MaxSize" in process.log() and "connect" not in process.log()
    assert tls or peak_kib() < before + 40_000  # whole, it takes twice that


def test_a_long_message_within_its_maxsize_comes_whole(glyphd, kiosk, broker):
    server = glyphd(text_panel())
    mqtt = broker()
    size = 4 * 1024 * 1024
    mqtt.publish("a", '{"last":'.ljust(size - 2) + "7}")
    kiosk(server, f"[mqtt a]\nServer={mqtt.address}\nTopic=a\nMaxSize={size}\n"
                  "[screen a]\nLine={a last}")
    wait_rows(server, "7")


def test_each_failure_names_its_cause_and_cure(broker, site, tmp_path):
    secure = broker(certificate=make_certificate(tmp_path / "own.pem"))
    web = site({})
    refused = "Connection refused; check that the broker runs"
    for keys, wanted in [
            (f"127.0.0.1:{free_port()}", refused),
            (f"mqtts://127.0.0.1:{free_port()}", refused),
            (secure.address, "for one with TLS, begin Server with mqtts://"),
            (f"mqtts://127.0.0.1:{web.port}", "for a port without TLS, begin Server with mqtt://"),
            (f"{secure.address}\nCaFile=own.key", "the CaFile has no certificates"),
            (f"{secure.address}\nCaFile={make_certificate(tmp_path / 'other.pem')}",
             "is not trusted; check the CaFile and the clock")]:
        assert wanted in sample(tmp_path, f"[mqtt a]\nTopic=a\nServer={keys}")[2]
