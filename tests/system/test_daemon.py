"""The daemon as a process: detaching, privileges, systemd, and shutdown."""

import grp
import os
import pwd
import re
import select
import signal
import socket
import struct
import time
from pathlib import Path

import pytest

from harness import BUILD, PATIENCE, TEXT_PANEL, Client, Server, free_port, run, wait_for
from web import Site

AS_ROOT = os.geteuid() == 0
# LeakSanitizer cannot look into a process that has changed its user.
NO_LEAK_CHECK = {"ASAN_OPTIONS": "detect_leaks=0"}


def status_of(pid):
    return dict(re.findall(r"^(\w+):\t*(.*)$", Path(f"/proc/{pid}/status").read_text(), re.M))


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_leaves_the_goodbye_screen(glyphd, how):
    server = glyphd()
    server.connect().show("busy")
    assert server.stop(how) == 0
    server.wait_picture("", "  Thanks for using", "  glyphd & Linux!")


@pytest.mark.parametrize("driver", ["text", "virtual"])
def test_closing_its_terminal_ends_it(folders, driver):
    window, terminal = os.openpty()
    server = Server(next(folders), ["setsid", "--ctty", BUILD / "glyphd"],
                    f"[server]\nDriver={driver}\n", stdin=terminal, stdout=terminal,
                    env={"TERM": "xterm"})
    try:
        server.connect()
        os.close(terminal)
        os.close(window)
        assert server.wait() == 0
    finally:
        server.stop()


def test_it_detaches_once_it_is_serving(rig, tmp_path):
    board = rig()
    path = tmp_path / "s"
    (tmp_path / "conf").write_text(board.config() + f"[server]\nBind=none\nSocket={path}\n")
    assert run("glyphd", "-c", "conf", "-u", "root", cwd=tmp_path, env=board.env) == (0, "", "")

    client = Client(path)
    credentials = client.socket.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, 12)
    pid = struct.unpack("3i", credentials)[0]
    try:
        assert os.getsid(pid) == pid and os.readlink(f"/proc/{pid}/cwd") == "/"
        assert client.ask("hello").startswith("connect")

        # A second one fails where its caller can see it.
        status, _, log = run("glyphd", "-c", tmp_path / "conf", "-u", "root", env=board.env)
        assert status == 1 and "another glyphd" in log
    finally:
        os.kill(pid, signal.SIGTERM)
    assert client.line() is None
    board.wait_text("", "  Thanks for using", "  glyphd & Linux!")


def test_closed_standard_descriptors_are_not_reused(glyphd):
    server = glyphd(preexec_fn=lambda: os.closerange(0, 3))
    server.connect()
    assert {os.readlink(server.proc(f"fd/{fd}")) for fd in range(3)} == {"/dev/null"}


def test_every_thread_gives_up_its_privileges(glyphd):
    """Root becomes User, with that user's groups; anybody else stays who they are."""
    user = pwd.getpwnam("daemon") if AS_ROOT else pwd.getpwuid(os.getuid())
    groups = os.getgrouplist(user.pw_name, user.pw_gid) if AS_ROOT else os.getgroups()
    server = glyphd("[server]\nDriver=virtual\n", flags=["-u", "daemon"], env=NO_LEAK_CHECK,
                    extra_groups=[grp.getgrnam("disk").gr_gid] if AS_ROOT else None)
    server.connect()

    threads = os.listdir(server.proc("task"))
    assert len(threads) > 1
    for status in map(status_of, threads):
        assert status["Uid"].split() == [str(user.pw_uid)] * 4
        assert sorted(map(int, status["Groups"].split())) == sorted(groups)
        assert (status["NoNewPrivs"], int(status["CapPrm"], 16)) == ("1", 0)


def test_a_reload_says_when_the_file_is_out_of_the_users_reach(glyphd):
    server = glyphd(flags=["-u", "daemon"], env=NO_LEAK_CHECK)
    server.config.chmod(0o200)
    assert "the user that glyphd runs as may not read it" in server.reload(TEXT_PANEL)


def test_root_refuses_an_unknown_user(tmp_path):
    (tmp_path / "conf").write_text(TEXT_PANEL + "User=no-such-user\n")
    status, _, log = run("glyphd", "--check", "-c", tmp_path / "conf")
    assert (status, 'conf:3: User cannot be "no-such-user"' in log) == (AS_ROOT, AS_ROOT)
    if AS_ROOT:
        assert run("glyphd", "-c", tmp_path / "conf", "-p", free_port()) == (1, "", log)


def test_check_fails_an_unknown_socket_group(tmp_path):
    (tmp_path / "conf").write_text(f"{TEXT_PANEL}Socket={tmp_path}/s\nSocketGroup=no-such-group\n")
    status, _, log = run("glyphd", "--check", "-c", tmp_path / "conf")
    assert status == 1 and '4: warning: SocketGroup cannot be "no-such-group"' in log


@pytest.mark.parametrize("lines, wanted, count", [
    ("Hello=Order #12", 0, "1 warning, of which 0 fail"),
    ("bidirectional=yes", 1, "1 warning, of which 1 fails"),
    ("WaitTime='5'", 1, "2 warnings, of which 1 fails")])
def test_check_ends_on_a_count_of_the_warnings_that_it_printed(lines, wanted, count, tmp_path):
    (tmp_path / "conf").write_text(TEXT_PANEL + lines)
    status, output, log = run("glyphd", "--check", "-c", tmp_path / "conf")
    assert status == wanted and output.splitlines()[-1].startswith(f"# {count} this check")
    assert log.count("warning:") == int(count[0])


def test_a_reload_compares_the_mistakes_and_not_their_number(glyphd):
    server = glyphd(TEXT_PANEL + "Bogus=1\n")
    verdict = server.reload(TEXT_PANEL + "Alow=localhost\n").splitlines()[-1]
    assert "not reloaded" in verdict and "alow" in verdict.lower()
    assert ": reloaded" in server.reload(TEXT_PANEL + "WaitTime=9\nBogus=1\n")


def test_it_tells_systemd_how_it_is(glyphd, tmp_path):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(tmp_path / "n"))
        manager.settimeout(PATIENCE)

        def next_state():
            while (state := manager.recv(100)) == b"WATCHDOG=1":
                pass
            return state

        server = glyphd(env={"NOTIFY_SOCKET": str(tmp_path / "n"), "WATCHDOG_USEC": "400000"})
        assert [manager.recv(100) for _ in range(3)] == [b"READY=1", b"WATCHDOG=1", b"WATCHDOG=1"]
        server.reload(TEXT_PANEL)
        assert re.fullmatch(rb"RELOADING=1\nMONOTONIC_USEC=\d+", next_state())
        assert next_state() == b"READY=1"
        server.stop()
        assert next_state() == b"STOPPING=1"


def test_a_write_that_never_returns_fails_healthz_and_starves_the_watchdog(rig, glyphd, tmp_path):
    board = rig()
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(tmp_path / "n"))
        manager.setblocking(False)

        def was_fed():
            time.sleep(0.3)
            states = []
            while select.select([manager], [], [], 0)[0]:
                states.append(manager.recv(100))
            return b"WATCHDOG=1" in states

        site = Site(glyphd, board.config(), env={
            **board.env, "NOTIFY_SOCKET": str(tmp_path / "n"), "WATCHDOG_USEC": "100000"})
        wait_for(lambda: site.fetch("/healthz").status, 200)
        wait_for(was_fed)
        board.set(hangs=True)
        wait_for(lambda: site.fetch("/healthz").status, 503)
        was_fed()
        assert not was_fed() and "has not returned" in site.fetch("/healthz").text

        board.set(hangs=False)
        wait_for(was_fed)
        wait_for(lambda: site.fetch("/healthz").status, 200)


def test_the_test_pattern_holds_gpio_lines_for_a_stated_time(rig, spawn, tmp_path):
    board = rig("gpio")
    (tmp_path / "conf").write_text(board.config())
    tool = spawn(BUILD / "glyphd", "--test-pattern", "-c", tmp_path / "conf", env=board.env)
    wait_for(lambda: "The pattern stays for 10 seconds." in tool.output())
    assert board.text()[1].startswith("[2") and board.level(board.wiring.light) == "high"
    assert tool.wait() == 0


def test_in_a_terminal_the_test_pattern_stays_until_it_is_interrupted(rig, spawn, tmp_path):
    board = rig("gpio")
    (tmp_path / "conf").write_text(board.config())
    window, terminal = os.openpty()
    tool = spawn(BUILD / "glyphd", "--test-pattern", "-c", tmp_path / "conf", env=board.env,
                 stdout=terminal)
    os.close(terminal)
    with open(window) as printed:
        assert any("until you press Ctrl-C" in line for line in printed)
        assert tool.process.poll() is None and board.level(board.wiring.light) == "high"
        assert tool.stop(signal.SIGINT) == 0


def test_a_key_in_the_wrong_section_is_sent_to_the_right_one(tmp_path):
    (tmp_path / "conf").write_text(TEXT_PANEL + "Backpack=common\n[text]\nMenuKey=Escape\n")
    log = run("glyphd", "--check", "-c", tmp_path / "conf")[2]
    assert re.findall(r"it belongs in \[(\w+)\]", log) == ["hd44780", "menu"]


def test_it_serves_on_a_socket_that_it_is_handed(spawn, tmp_path):
    (tmp_path / "conf").write_text(TEXT_PANEL + "User=root\n")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        early = Client(listener.getsockname())
        server = spawn("sh", "-c", 'LISTEN_PID=$$ LISTEN_FDS=1 exec "$@" 3<&0 </dev/null', "sh",
                       BUILD / "glyphd", "-c", tmp_path / "conf", stdin=listener)
    assert early.ask("hello").startswith("connect")
    early.show("activated")
    wait_for(lambda: "|activated " in server.output())
    assert server.stop() == 0
