"""The web port's time-outs. They take real time, so they are not among the system tests."""

import socket
import time

from harness import wait_for
from web import TOKEN, Site, post_bytes, read_to_end

IDLE_SECONDS = 10
STALL_SECONDS = 30


def test_idle_and_half_sent_requests_are_dropped_but_viewers_stay(glyphd):
    site = Site(glyphd, web=f"Token={TOKEN}")
    viewer = site.view()
    whole = post_bytes("a", "never complete")
    started = time.monotonic()
    connections = [site.raw() for _ in range(4)]
    for connection, sent in zip(connections, (b"", whole[:30], whole[:-3], post_bytes("b", "ok"))):
        connection.settimeout(6 * IDLE_SECONDS)
        connection.sendall(sent)

    assert [read_to_end(each)[:12] for each in connections] == [b"", b"", b"", b"HTTP/1.1 204"]
    assert time.monotonic() - started >= IDLE_SECONDS - 1
    assert [kept["name"] for kept in site.kept()] == ["b"]
    site.post("b", "still live")
    viewer.wait_text("still live")


def test_a_viewer_that_reads_nothing_is_dropped(glyphd):
    site = Site(glyphd)
    site.client.show()
    site.client.do("widget_add s m scroller", f"widget_set s m 1 1 20 1 m -1 {'abc' * 20}")
    with socket.socket() as stalled:
        stalled.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1)
        stalled.connect(("127.0.0.1", site.port))
        stalled.sendall(b"GET /events HTTP/1.1\r\nHost: localhost\r\n\r\n")
        wait_for(lambda: site.metrics()["glyphd_web_viewers"], 1)
        time.sleep(STALL_SECONDS)
        wait_for(lambda: site.metrics()["glyphd_web_viewers"], 0)
