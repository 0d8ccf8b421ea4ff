"""Posts and webhooks: memory over many, and another client's replies beside a flood."""

import itertools
import multiprocessing

from harness import free_port
from stage import Load, allow_a_burst
from table import figure, goal, table
from web import TOKEN, alert, alerts_json, connect, post_bytes, request_bytes

WARM_UP = 1000
POSTS = 100_000
FLOODERS = 8
SECONDS = 3


def start(stage):
    port = free_port()
    server = stage.server("glyphd", f"[web]\nPort={port}\nToken={TOKEN}\n[hd44780]")
    server.client = server.connect()
    return server, port


def post(connection, number):
    connection.sendall(post_bytes(f"name{number % 20}?duration=60", f"Post\nnumber {number}"))
    assert connection.recv(4096).startswith(b"HTTP/1.1 204")


def send_webhook(connection, number):
    """Alertmanager's and ntfy's in turn. Nobody can read so many, so most of ntfy's get 507."""
    if number % 2:
        alerts = map(alert, range(number, number + 5))
        request = request_bytes("/alertmanager", alerts_json(*alerts, groupKey=str(number % 20)))
    else:
        request = request_bytes("/", b'{"topic": "t%d", "message": "%d"}' % (number % 20, number))
    connection.sendall(request)
    assert connection.recv(4096).split()[1] in ([b"204"] if number % 2 else [b"200", b"507"])


def memory_rows(server, port, send, what):
    def private_kib_after(numbers):
        for number in numbers:
            with connect(port) as connection:
                send(connection, number)
        return server.private_kib()

    before = private_kib_after(range(WARM_UP))
    after = private_kib_after(range(WARM_UP, WARM_UP + POSTS))
    return [[f"Private memory after {WARM_UP:,} {what}", figure(before, "KiB")],
            [f"After {POSTS:,} more", figure(after, "KiB"),
             goal("16 KiB more at most", after - before <= 16)]]


def flood(port, counter):
    with connect(port) as connection:
        for number in itertools.count():
            post(connection, number)
            counter.value = number


def reply_time(server):
    commands = [f"widget_set other w 1 1 {number}" for number in range(100)]
    allow_a_burst(server.client)
    return Load(server.client, "probe", SECONDS, commands).result()


def beside_a_flood(stage, server, port):
    """Returns the posts a second, and the other client's 99th percentile."""
    counters = [multiprocessing.RawValue("q") for _ in range(FLOODERS)]
    for counter in counters:
        flooder = multiprocessing.Process(target=flood, args=(port, counter))
        flooder.start()
        stage.callback(flooder.terminate)
    probe = reply_time(server)
    return sum(counter.value for counter in counters) / probe.seconds, probe.p99_seconds


def posts(stage):
    webhook_rows = memory_rows(*start(stage), send_webhook, "webhooks")
    server, port = start(stage)
    post_rows = memory_rows(server, port, post, "posts")

    server.client.do("screen_add other", "screen_set other -priority hidden",
                     "widget_add other w string")
    alone = reply_time(server).p99_seconds
    rate, beside = beside_a_flood(stage, server, port)
    return table("Posts to the web port", ["", "glyphd"], [
        *post_rows,
        *webhook_rows,
        [f"Posts a second, from {FLOODERS} connections", figure(round(rate))],
        ["Another client's reply without posts, 99th percentile", figure(alone * 1e3, "ms")],
        ["The same beside that flood", figure(beside * 1e3, "ms"),
         goal("under 5 ms", beside < 5e-3)],
    ])
