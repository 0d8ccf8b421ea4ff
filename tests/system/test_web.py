"""The web server, over HTTP. The page itself is tested in tests/browser."""

import contextlib
import re
import signal
import time
from pathlib import Path

import pytest

from harness import BUILD, NO_QUARANTINE, SOURCE, TEXT_PANEL, free_port, wait_for
from web import MENU, TOKEN, VIRTUAL_PANEL, Site, read_to_end

VIEWERS_MAX = 16
CONNECTIONS_MAX = 32
AWKWARD_NAME = b'<b>\\"x\\"\\\\\\n} 1\xe9'


def listening(server):
    """The addresses on which the server listens, as the kernel writes them."""
    links = {fd.resolve().name for fd in Path(f"/proc/{server.pid}/fd").iterdir()}
    rows = [line.split() for table in Path("/proc/net").glob("tcp*")
            for line in table.read_text().splitlines()]
    return {row[1] for row in rows if row[3] == "0A" and f"socket:[{row[9]}]" in links}


def sockets_on(port):
    rows = (line.split() for line in Path("/proc/net/tcp").read_text().splitlines())
    return [row for row in rows if row[1].endswith(f":{port:04X}")]


def test_it_is_off_by_default_and_then_on_loopback_only(glyphd):
    server = glyphd()
    server.connect()
    assert {address.split(":")[1] for address in listening(server)} == {f"{server.port:04X}"}

    site = Site(glyphd)
    hosts = {address[:-5] for address in listening(site.server)
             if address.endswith(f":{site.port:04X}")}
    assert hosts - {"00000000000000000000000001000000"} == {"0100007F"}


def test_a_port_that_is_taken_stops_start_up(glyphd, spawn, tmp_path):
    site = Site(glyphd)
    (tmp_path / "conf").write_text(f"{TEXT_PANEL}[web]\nPort={site.port}\n")
    second = spawn(BUILD / "glyphd", "-f", "-c", tmp_path / "conf", "-p", free_port())
    assert second.wait() == 1
    assert "choose another Port in [web]" in second.log()


def test_the_pages_files_are_served_as_written(glyphd):
    site = Site(glyphd)
    types = {".html": "text/html", ".css": "text/css", ".js": "text/javascript",
             ".svg": "image/svg+xml"}
    files = {f"/{file.name}": file for file in (SOURCE / "src/web/page").iterdir()}
    for path, file in {"/?x=1": files["/index.html"], **files}.items():
        response = site.fetch(path)
        assert response.text == file.read_text(encoding="utf-8")
        assert response.headers.get_content_type() == types[file.suffix]
        policy = response.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "unsafe" not in policy


def test_other_paths_and_methods_are_refused(glyphd):
    site = Site(glyphd)
    for path in ("/nothing", "/../main.js", "/metricsx", "/keys"):
        assert site.fetch(path).status == 404
    assert site.fetch("/keys/Up", Origin=site.origin).status == 405
    assert site.fetch("/", "DELETE").headers["Allow"] == "GET, HEAD, PUT, POST"
    with site.raw() as connection:
        connection.sendall(b"HEAD / HTTP/1.0\r\nHost: localhost\r\n\r\n")
        assert re.fullmatch(rb"HTTP/1.0 200 OK\r\n(.+\r\n)+\r\n", read_to_end(connection))


def test_the_allow_list_applies(glyphd):
    site = Site(glyphd, VIRTUAL_PANEL + "Allow=127.0.0.1\n")
    assert site.fetch("/").status == 200
    with site.raw(source="127.0.0.2") as connection:
        connection.sendall(b"GET / HTTP/1.0\r\nHost: localhost\r\n\r\n")
        assert read_to_end(connection) == b""
    assert re.search(r"web client 127.0.0.2:\d+: turned away", site.server.log())


def test_the_allow_list_applies_to_each_of_a_burst(glyphd):
    site = Site(glyphd, VIRTUAL_PANEL + "Allow=127.0.0.1\n")
    site.server.process.send_signal(signal.SIGSTOP)
    burst = [site.raw(source) for source in ("127.0.0.2", "127.0.0.1", "127.0.0.2") * 8]
    silent = site.raw("127.0.0.2")
    for connection in burst:
        connection.sendall(b"GET /metrics HTTP/1.0\r\nHost: localhost\r\n\r\n")
    site.server.process.send_signal(signal.SIGCONT)
    assert [read_to_end(each)[:12] for each in burst] == [b"", b"HTTP/1.0 200", b""] * 8
    assert read_to_end(silent) == b""


def test_only_known_host_names_are_answered(glyphd):
    site = Site(glyphd, web="Hosts=pi.lan, shop")
    for host in ("localhost", "LocalHost:80", "127.0.0.1", "[::1]", "[::1]:80", "PI.lan:1", "shop"):
        assert site.fetch("/", Host=host).status == 200, host
    for host in ("other.example", "localhost.example", "127.0.0.1.example", "pi", "[", "[]", "",
                 f"[{'1' * 100}]"):
        for path in ("/", "/events", "/metrics"):
            response = site.fetch(path, Host=host)
            assert response.status == 403 and "Hosts" in response.text, host
    with site.raw() as connection:
        connection.sendall(b"GET / HTTP/1.0\r\n\r\n")
        assert read_to_end(connection).startswith(b"HTTP/1.0 403 ")


def test_keys_come_only_from_the_pages_own_origin(glyphd):
    site = Site(glyphd)
    site.client.do("client_add_key -exclusively Up", "client_add_key -exclusively Down")
    assert site.fetch("/keys/Up", "POST").status == 403
    for origin in ("null", "http://other.example", "http://127.0.0.1", site.origin + "0"):
        assert site.fetch("/keys/Up", "POST", Origin=origin).status == 403
    assert site.press("F1").status == 404
    assert site.press("Down").status == 204
    assert site.client.line() == "key Down"


def test_the_buttons_give_the_menus_own_keys(glyphd):
    site = Site(glyphd, VIRTUAL_PANEL + MENU.replace("Escape", "Menu"))
    viewer = site.view()
    site.press("Escape")
    viewer.wait("glass", lambda shown: "Options" in "".join(shown["text"]))


def test_keys_for_a_real_panel_must_be_allowed(rig, glyphd):
    board = rig()
    site = Site(glyphd, board.config() + VIRTUAL_PANEL, env=board.env)
    viewer = site.view()
    site.client.do("client_add_key -exclusively Up", "client_add_key -exclusively Down")
    refusal = site.press("Up")
    assert refusal.status == 403 and "AllowKeys" in refusal.text
    assert not viewer.wait("status")["keys"]

    site.server.config.write_text(site.server.config.read_text() + "AllowKeys=yes\n")
    site.server.process.send_signal(signal.SIGHUP)
    site.server.wait_log("reloaded")
    assert site.press("Down").status == 204
    assert site.client.line() == "key Down"


@pytest.mark.parametrize("real", [False, True], ids=["virtual", "i2c"])
def test_viewers_follow_the_display(rig, glyphd, real):
    board = rig()
    site = Site(glyphd, board.config(), env=board.env) if real else Site(glyphd)
    viewer = site.view()
    site.client.show('Ł"\\')
    shown = viewer.wait_text('Ł"\\')
    assert (shown["cols"], shown["rows"], shown["backlight"]) == (20, 4, True)
    assert len(shown["dots"]) == 80 * 16
    assert shown["dots"].startswith("08080a0c18080f00")

    site.client.do("screen_set s -backlight off -cursor under -cursor_x 3 -cursor_y 2")
    cursor = {"style": "underline", "col": 2, "row": 1}
    viewer.wait("glass", lambda shown: shown["cursor"] == cursor and not shown["backlight"])


def test_names_stay_text_in_events_and_metrics(glyphd):
    site = Site(glyphd)
    viewer = site.view()
    site.client.show("Hello")
    site.client.send(b'client_set -name "' + AWKWARD_NAME + b'"')
    assert site.client.reply() == "success"

    def is_complete(listing):
        return any(client["name"] and client["screens"][0]["visible"]
                   for client in listing["clients"])

    [client] = viewer.wait("clients", is_complete)["clients"]
    assert client["name"] == '<b>"x"\\?} 1é'
    assert client["screens"] == [{"id": "s", "name": "", "priority": "foreground", "visible": True}]
    assert site.metrics()[r'glyphd_client_screens{id="1",name="<b>\"x\"\\?} 1é"}'] == 1


def test_metrics_are_in_prometheus_format_and_documented(glyphd):
    site = Site(glyphd)
    site.client.show("Hello")
    site.view().wait_text("Hello")
    label = r'[a-z]+="([^"\\\n]|\\["\\])*"'
    family = (r"# HELP (?P<name>glyphd_\w+) .+\n# TYPE (?P=name) (gauge|counter)\n"
              rf"((?P=name)(\{{{label}(,{label})*\}})? \d+\n)+")
    assert re.fullmatch(f"({family})+", site.fetch("/metrics").text)

    metrics = site.metrics()
    assert metrics["glyphd_clients"] == metrics["glyphd_screens"] == 1
    assert metrics['glyphd_panel_bus_bytes_total{panel="virtual"}'] > 0
    manual = (SOURCE / "docs/web.md").read_text(encoding="utf-8")
    assert [name for name in metrics if f"`{name.split('{')[0]}`" not in manual] == []


def test_health_fails_while_a_panel_is_down(rig, glyphd):
    board = rig()
    site = Site(glyphd, VIRTUAL_PANEL + board.config(), env=board.env)
    viewer = site.view()
    wait_for(lambda: site.fetch("/healthz").text, "ok\n")

    board.unplug()
    site.client.show("Hello")
    status = viewer.wait("status", lambda status: status["panels"][1]["health"] == "down")
    assert "/dev/i2c-1" in status["panels"][1]["fault"]
    response = site.fetch("/healthz")
    assert response.status == 503 and response.text.startswith("hd44780 is down: /dev/i2c-1")
    assert site.metrics()['glyphd_panel_up{panel="hd44780"}'] == 0

    board.replug()
    wait_for(lambda: site.fetch("/healthz").status, 200)
    assert site.metrics()['glyphd_panel_recoveries_total{panel="hd44780"}'] == 1


@pytest.mark.parametrize("read_back", ["yes", "no"])
def test_a_panel_is_confirmed_only_if_it_reads_back(rig, glyphd, read_back):
    board = rig()
    site = Site(glyphd, board.config(f"ReadBack={read_back}"), env=board.env)
    expected = {"health": "up", "confirmed": read_back == "yes"}
    site.view().wait("status", lambda status: expected.items() <= status["panels"][0].items())
    assert site.metrics()['glyphd_panel_confirmed{panel="hd44780"}'] == expected["confirmed"]


def test_viewers_are_limited_and_their_places_come_free(glyphd):
    site = Site(glyphd)
    viewers = [site.view() for _ in range(VIEWERS_MAX)]
    assert site.fetch("/events").status == 503
    viewers.pop(3).close()
    wait_for(lambda: site.metrics()["glyphd_web_viewers"], VIEWERS_MAX - 1)
    viewers.append(site.view())
    site.client.show("Hello")
    for viewer in viewers:
        viewer.wait_text("Hello")


def test_after_the_last_viewer_the_loop_sleeps(glyphd):
    def wake_ups():
        status = Path(f"/proc/{site.server.pid}/status").read_text()
        return re.search(r"^voluntary_ctxt_switches:(.*)", status, re.MULTILINE)[1]

    def sleeps_through_a_status_event():
        before = wake_ups()
        time.sleep(2.5)
        return wake_ups() == before

    site = Site(glyphd, TEXT_PANEL)
    site.client.show("Hello")
    viewer = site.view()
    viewer.wait_text("Hello")
    viewer.close()
    wait_for(lambda: site.metrics()["glyphd_web_viewers"], 0)
    wait_for(sleeps_through_a_status_event)


def test_a_stalled_viewer_gets_only_the_latest(glyphd):
    site = Site(glyphd)
    for _ in range(30):
        site.server.connect().do(*(f"screen_add {n:0100}" for n in range(20)),
                                 *(f"screen_set {n:0100} -name {'n' * 100}" for n in range(20)))
    site.client.show("start")
    stalled, reading = site.view(), site.view()
    assert reading.wait("clients")["left_out"] == 31 + 601 - 500

    for round in range(6):
        site.client.do(f"client_set -name c{round}")
        reading.wait("clients", lambda listing: listing["clients"][0]["name"] == f"c{round}")
    for count in range(40):
        site.client.do(f"widget_set s r1 1 1 n{count}")
        reading.wait_text(f"n{count}")
    stalled.wait_text("n39")
    assert stalled.count < 30 < reading.count


def test_large_requests_are_cut_off(glyphd):
    site = Site(glyphd)
    start = b"POST /keys/Up HTTP/1.1\r\nHost: localhost\r\n"
    for request, status in ((start + b"X: " + b"x" * 9000, b"400"),
                            (start + b"Content-Length: 70000\r\n\r\n", b"413"),
                            (b"\x00\xff nonsense\r\n\r\n", b"400")):
        with site.raw() as connection:
            connection.sendall(request)
            assert read_to_end(connection).split()[1] == status

    for request in (b"GET /events HTTP/1.1\r\nHost: localhost\r\n\r\n",
                    start + b"Transfer-Encoding: chunked\r\n\r\n"):
        with site.raw() as connection, pytest.raises(ConnectionError):
            connection.sendall(request + b"1" * 50_000_000)
    assert site.metrics()["glyphd_web_viewers"] == 0


def test_a_token_raises_the_limit_on_bodies_at_a_reload(glyphd):
    def status(size):
        with site.raw() as connection:
            connection.sendall(b"POST /keys/Up HTTP/1.1\r\nHost: localhost\r\n"
                               b"Expect: 100-continue\r\nContent-Length: %d\r\n\r\n" % size)
            return int(connection.recv(100).split()[1])

    site = Site(glyphd)
    assert [status(64 * 1024), status(64 * 1024 + 1)] == [100, 413]
    site.server.reload(site.server.config.read_text() + f"Token={TOKEN}\n")
    assert [status(512 * 1024), status(512 * 1024 + 1)] == [100, 413]


@pytest.mark.parametrize("rest", [
    b"Content-Length: 524288\r\n\r\n" + b"x" * 524287,
    b"Transfer-Encoding: chunked\r\n\r\n7f000\r\n" + b"x" * 0x7f000 + b"\r\n" + b"1" * 500_000,
    b"a:\n" * 4000,
], ids=["bodies", "chunks", "headers"])
def test_unfinished_requests_together_hold_bounded_memory(glyphd, rest):
    site = Site(glyphd, web=f"Token={TOKEN}", env={"ASAN_OPTIONS": NO_QUARANTINE})
    viewer = site.view()
    before, descriptors = site.server.private_kib(), site.server.descriptors()
    with contextlib.ExitStack() as stack:
        for _ in range(CONNECTIONS_MAX - 1):
            with contextlib.suppress(ConnectionError):
                stack.enter_context(site.raw()).sendall(b"PUT / HTTP/1.1\r\n" + rest)
        wait_for(lambda: all(row[4].endswith(":00000000") for row in sockets_on(site.port)))
        assert site.server.private_kib() - before < 10 * 1024
        wait_for(lambda: site.server.descriptors() < descriptors + CONNECTIONS_MAX // 2)
        assert site.post("a", "Still here").status == 204
        viewer.wait_text("Still here")


def test_idle_connections_neither_pile_up_nor_lock_others_out(glyphd):
    site = Site(glyphd)
    viewer = site.view()
    before = site.server.descriptors()
    site.server.process.send_signal(signal.SIGSTOP)
    idle = [site.raw() for _ in range(100)]
    site.server.process.send_signal(signal.SIGCONT)
    assert site.fetch("/").status == 200
    wait_for(lambda: site.server.descriptors() <= before + CONNECTIONS_MAX)
    assert read_to_end(idle[0]) == b""

    site.client.show("Hello")
    viewer.wait_text("Hello")
    for connection in idle:
        connection.close()
    wait_for(lambda: site.server.descriptors(), before)
