"""Sockets: who gets in, and that no client can harm another."""

import grp
import itertools
import os
import re
import resource
import socket
import stat
import threading
from pathlib import Path

import pytest

from harness import NO_QUARANTINE, PATIENCE, TEXT_PANEL, free_port, run, wait_for

# A reply many times the size of its command, which fills every buffer soon.
LONG_REPLY = b"screen_set\n"


def in_background(work, *arguments):
    thread = threading.Thread(target=work, args=arguments, daemon=True)
    thread.start()
    return thread


def server_side(server, client):
    """The server's end of a connection, as the fields of its line in /proc/net/tcp."""
    ends = rf":{server.port:04X} \w+:{client.socket.getsockname()[1]:04X} "
    return re.search(rf"^.*{ends}.*$", Path("/proc/net/tcp").read_text(), re.M)[0].split()


def has_ipv6_loopback():
    """Containers often lack it."""
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        return False
    return True


def test_both_loopbacks_by_default_or_the_one_that_there_is(glyphd):
    server = glyphd()
    server.connect(address=("127.0.0.1", server.port))
    assert server.log() == ""
    if has_ipv6_loopback():
        server.connect(address=("::1", server.port))
    else:
        status, _, log = run("glyphd", "-c", server.config, "-a", "::1", "-p", server.port)
        assert status == 1 and f"cannot listen on [::1]:{server.port}" in log


def test_only_what_bind_names(glyphd):
    server = glyphd(TEXT_PANEL + "Bind=127.0.0.2, 127.0.0.3\n")
    wait_for(server.output)
    server.connect(address=("127.0.0.2", server.port))
    server.connect(address=("127.0.0.3", server.port))
    with pytest.raises(ConnectionRefusedError):
        server.connect()


def test_binding_beyond_loopback_draws_a_warning_unless_there_is_an_allow_list(glyphd):
    everywhere, shown = ("::", "[::]") if has_ipv6_loopback() else ("0.0.0.0", "0.0.0.0")
    exposed = glyphd(TEXT_PANEL + f"Bind={everywhere}\n")
    exposed.connect()
    assert f"{shown}:{exposed.port} is open to the network" in exposed.log()

    guarded = glyphd(TEXT_PANEL + "Bind=0.0.0.0\nAllow=localhost\n")
    guarded.connect()
    assert guarded.log() == ""


def test_a_reload_that_drops_the_allow_list_warns_of_the_web_page_too(glyphd):
    web = f"[web]\nBind=0.0.0.0\nPort={free_port()}\n"
    server = glyphd(TEXT_PANEL + "Allow=localhost\n" + web)
    assert "is open to the network" in server.reload(TEXT_PANEL + web)


def test_the_allow_list_turns_others_away_and_the_log_is_not_flooded(glyphd):
    server = glyphd(TEXT_PANEL + "Allow=127.0.0.2/31\n")
    server.connect(source="127.0.0.3")
    for _ in range(50):
        stranger = server.connect(hello=False, source="127.0.0.4")
        assert [stranger.line(), stranger.line()] == ["huh? Not allowed from this address", None]
    assert server.log().count("its address is not in Allow") == 10


@pytest.mark.parametrize("level", [0, 2])
def test_a_port_in_use_names_the_likely_holder(glyphd, level):
    server = glyphd(TEXT_PANEL + f"ReportLevel={level}\n")
    status, _, log = run("glyphd", "-f", "-c", server.config, "-p", server.port)
    assert status == 1
    assert f"cannot listen on 127.0.0.1:{server.port} (Address already in use); LCDd or" in log


def test_a_unix_socket_has_its_mode_and_group_and_replaces_a_stale_one(glyphd, tmp_path):
    path = tmp_path / "s"
    group = grp.getgrgid(1 if os.geteuid() == 0 else os.getgid())
    with socket.socket(socket.AF_UNIX) as stale:
        stale.bind(str(path))
    server = glyphd(TEXT_PANEL + f"Socket={path}\nSocketMode=620\nSocketGroup={group.gr_name}\n")
    server.connect()
    assert (stat.S_IMODE(path.stat().st_mode), path.stat().st_gid) == (0o620, group.gr_gid)
    assert server.connect(address=path).ask("status").startswith("server version")

    status, _, log = run("glyphd", "-f", "-c", server.config, "-a", "none")
    assert status == 1 and "another glyphd or another file has that name" in log
    assert server.connect(address=path)
    assert server.stop() == 0 and not path.exists()


def test_a_file_in_the_sockets_place_is_left_alone(tmp_path):
    (tmp_path / "s").write_text("precious")
    (tmp_path / "conf").write_text(TEXT_PANEL + f"Bind=none\nSocket={tmp_path}/s\n")
    assert run("glyphd", "-f", "-c", tmp_path / "conf")[0] == 1
    assert (tmp_path / "s").read_text() == "precious"


def test_a_line_may_come_a_byte_at_a_time(glyphd):
    client = glyphd().connect()
    for byte in b"screen_add one\r\n":
        client.socket.send(bytes([byte]))
    assert client.reply() == "success"


def test_commands_sent_just_before_closing_are_run(glyphd):
    server = glyphd(TEXT_PANEL + "ServerScreen=no\nHeartbeat=off\n")
    half = server.connect(hello=False)
    half.socket.sendall(b"hello\n" + b"noop\n" * 5000 + b"test_func")
    half.socket.shutdown(socket.SHUT_WR)
    replies = half.input.read().decode().splitlines()
    assert replies[1:] == ["noop complete"] * 5000 + ["test_func_func:  0 -> test_func"]

    whole = server.connect(hello=False)
    whole.send("hello", "screen_add s", "widget_add s w string", "widget_set s w 1 1 parting",
               "screen_keep s name")
    whole.close()
    server.wait_picture("parting")


def test_bye_delivers_earlier_replies_and_drops_later_lines(glyphd):
    server = glyphd()
    client = server.connect()
    client.socket.sendall(b"noop\nbye\n" + b"noop\n" * 10000)
    assert client.input.read() == b"noop complete\n"


def test_a_browser_cannot_post_commands(glyphd):
    server = glyphd()
    browser = server.connect(hello=False)
    browser.send("POST / HTTP/1.1\r", "Host: localhost\r", "\r", "hello", "screen_add s")
    assert browser.line() is None


def test_a_slow_reader_is_held_back_and_loses_nothing(glyphd):
    server = glyphd(TEXT_PANEL + "[limits]\nReplyTimeout=3600\n")
    slow, count = server.connect(), 100_000
    writer = in_background(slow.socket.sendall, LONG_REPLY * count + b"noop\n")

    # Replies are backed up, and commands lie unread.
    wait_for(lambda: all(int(queue, 16) > 30_000
                         for queue in server_side(server, slow)[4].split(":")))
    assert server.connect().ask("noop") == "noop complete"

    usage = slow.input.readline()
    assert slow.input.read(len(usage) * (count - 1)) == usage * (count - 1)
    assert slow.line() == "noop complete"
    writer.join(PATIENCE)


def test_a_client_that_never_reads_goes_on_updating_in_bounded_memory(glyphd):
    server = glyphd(TEXT_PANEL + "[limits]\nReplyTimeout=0.2\n",
                    env={"ASAN_OPTIONS": NO_QUARANTINE})
    non_reader = server.connect()
    non_reader.show("first")
    server.wait_picture("first")
    before = server.private_kib()
    non_reader.socket.sendall(LONG_REPLY * 200_000 + b"widget_set s r1 1 1 last\n")
    server.wait_picture("last")
    assert server.private_kib() < before + 4096, "40 MB of replies must not have been kept"

    # What it does get is whole lines, and once it reads again, so is it served.
    non_reader.socket.shutdown(socket.SHUT_WR)
    assert {line[:22] for line in non_reader.input.read().splitlines(keepends=True)
            if not line.endswith(b"<ypos>]\n")} <= {b"listen s\n", b"success\n", b"ignore s\n"}


def test_a_status_that_would_pass_a_memory_limit_is_cut_short(glyphd):
    server = glyphd(TEXT_PANEL + "[limits]\nMaxClientMemory=16\n")
    clients = [server.connect() for _ in range(16)]

    def add_screens(number):
        for client, letter in itertools.product(clients, "abcde"):
            name = f"{number}{letter * 120}"
            client.do(f"screen_add {name}", f"screen_set {name} -name {name}")

    def status():
        clients[0].send("status")
        lines = [clients[0].reply()]
        while not lines[-1].startswith(("success", "huh?")):
            lines.append(clients[0].reply())
        return lines

    add_screens(1)
    assert status()[-1] == "success"
    add_screens(2)
    for _ in range(2):
        *lines, last = status()
        assert last == "huh? Limit reached: MaxClientMemory"
        assert 32 * 1024 <= sum(len(line) + 1 for line in lines) < 33 * 1024


def test_a_connection_that_never_says_hello_times_out(glyphd):
    server = glyphd(TEXT_PANEL + "[limits]\nHelloTimeout=1\n")
    greeter = server.connect()
    silent = server.connect(hello=False)
    silent.send("test_func")
    assert silent.input.read().splitlines()[1:] == [b"huh? Limit reached: HelloTimeout"]
    assert greeter.ask("noop") == "noop complete"


def test_an_idle_peer_is_probed(glyphd):
    server = glyphd()
    client = server.connect()
    keepalive_timer = "02"
    wait_for(lambda: server_side(server, client)[5].split(":")[0], keepalive_timer)
    assert int(server_side(server, client)[5].split(":")[1], 16) <= 60 * os.sysconf("SC_CLK_TCK")


def limit_files(soft, hard):
    return lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))


def test_connections_are_limited_and_the_descriptor_limit_is_raised_to_fit(glyphd):
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    limit_files(min(hard, 4096), hard)()
    server = glyphd(TEXT_PANEL + "[limits]\nMaxConnections=1100\n",
                    preexec_fn=limit_files(1024, hard))
    clients = [server.connect() for _ in range(1100)]
    for _ in range(200):
        extra = server.connect(hello=False)
        assert [extra.line(), extra.line()] == ["huh? Limit reached: MaxConnections", None]

    descriptors = server.descriptors()
    clients.pop().close()
    wait_for(lambda: server.descriptors() < descriptors)
    assert server.connect().ask("noop") == clients[0].ask("noop") == "noop complete"


def test_clients_cannot_take_the_descriptors_that_a_reload_needs(glyphd):
    server = glyphd(preexec_fn=limit_files(64, 64))
    replies = [server.connect(hello=False).ask("noop") for _ in range(32)]
    assert set(replies) == {'huh? Function returned error "noop"'}
    assert server.connect(hello=False).line() == "huh? Limit reached: MaxConnections"
    assert ": reloaded" in server.reload(TEXT_PANEL)


def test_running_out_of_descriptors_does_not_spin(glyphd):
    server = glyphd(TEXT_PANEL + "Heartbeat=off\n")
    served = server.connect()
    limits = resource.prlimit(server.pid, resource.RLIMIT_NOFILE)
    resource.prlimit(server.pid, resource.RLIMIT_NOFILE, (3, limits[1]))
    waiting = server.connect(hello=False)
    server.wait_log("cannot accept a client (Too many open files)")
    for _ in range(20):
        assert served.ask("noop") == "noop complete"
    # A loop that spun would have used up the log's allowance of ten by now.
    assert server.log().count("cannot accept") < 10

    resource.prlimit(server.pid, resource.RLIMIT_NOFILE, limits)
    assert waiting.ask("hello").startswith("connect")


def test_a_stalled_reader_of_frames_holds_nobody_up(glyphd):
    reader, writer = os.pipe()
    server = glyphd(stdout=writer)
    client = server.connect()
    client.show("start")
    os.set_blocking(writer, False)
    with pytest.raises(BlockingIOError):
        while True:
            os.write(writer, b"\n" * 4096)
    os.set_blocking(writer, True)
    os.close(writer)

    client.do("widget_set s r1 1 1 latest")
    client.wait_event("listen s")
    assert client.ask("noop") == "noop complete"
    with open(reader) as frames:
        assert any("|latest " in line for line in frames)
