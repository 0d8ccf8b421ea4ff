"""glyphctl, against glyphd and against LCDd."""

import json
import os
import re
import signal
import socket
import subprocess
import threading
import time
from itertools import count, groupby

import pytest

from clients import address_of, text_panel
from harness import BUILD, PATIENCE, free_port, padded, run, wait_for
from rig import NOMINAL_KHZ

GREETING = "connect LCDproc 0.5.9 protocol 0.3 lcd wid 20 hgt 4 cellwid 5 cellhgt 8"


def ask(server, *arguments, **options):
    return run("glyphctl", "--server", address_of(server), *arguments, **options)


def snapshot(server):
    return ask(server, "snapshot")[1].splitlines()


def test_any_text_stays_text_until_interrupted(either, glyphctl):
    server = either(text_panel())
    shower = glyphctl(server, "show", "--", '-say "hi" {a} }{', "\\g(x) \\n\tend\\", 'one"\nbye')
    server.wait_picture('-say "hi" {a} }{', "\\g(x) \\n end\\", 'one"', "bye")
    assert shower.stop(signal.SIGINT) == -signal.SIGINT
    wait_for(lambda: "bye" not in server.picture()[3])


def test_alignment_priority_and_duration(either, glyphctl):
    server = either(text_panel("16x2"))
    glyphctl(server, "show", "--priority", "info", "--align", "right", "low")
    server.wait_picture("low".rjust(16), cols=16, height=2)

    started = time.monotonic()
    brief = glyphctl(server, "show", "-a", "CENTER", "-d", "0.5", "", "high")
    assert brief.wait() == 0 and time.monotonic() - started >= 0.5
    server.wait_picture("low".rjust(16), cols=16, height=2)
    glyphctl(server, "show", "--al", "CENTER", "--b", "on", "", "high")
    server.wait_picture("", "high".center(16), cols=16, height=2)


def test_long_lines_scroll_and_more_lines_move_up(either, glyphctl):
    server = either(text_panel("8x2", "FrameInterval=20000"))
    shower = glyphctl(server, "show", "--speed", "fast", "the start, the end", "still")
    wait_for(lambda: [" the end", "still   "] in server.frames())
    shower.stop()
    glyphctl(server, "show", "--scroll", "off", "one", "two", "three is cut")
    wait_for(lambda: ["two     ", "three is"] in server.frames())


def test_commands_too_many_for_one_segment_all_arrive(either, glyphctl):
    server = either(text_panel())
    shower = glyphctl(server, "show", "--scroll", "bounce", *["\\" * 999] * 3, "end")
    server.wait_picture(*["\\" * 20] * 3, "end")
    assert shower.log() == ""


def test_tail_follows_a_flood_and_lingers(either, glyphctl):
    server = either(text_panel())
    tail = glyphctl(server, "tail", "--duration", "1000")
    tail.process.stdin.write(b"\033[32mfirst\033[0m\r\nsec")
    server.wait_picture("first")
    tail.process.stdin.writelines([b"ond\n"] + [b"%d\n" % number * 1000 for number in range(100)])
    tail.process.stdin.write(b'"{\\\n\nno end')
    tail.process.stdin.close()
    server.wait_picture("99", '"{\\', "", "no end")


def test_progress_on_the_panel(either, rig, glyphctl):
    board = rig(size=(16, 2), khz=NOMINAL_KHZ)
    progress = glyphctl(either(board.config(), env=board.env), "progress", "-d", "0", "Prüfe")

    def seen():
        snapshot = board.snapshot()
        return snapshot.text[0], sum(bin(cell[2]).count("1") for cell in snapshot.dots[1])

    for line, figure, dots in [(b"25\n", "25%", 20), (b"x\n3 of 4: 62,5 % 9%\r", "62%", 50),
                               (b"250%\n", "100%", 80)]:
        progress.process.stdin.write(line)
        wait_for(seen, ("Prüfe" + figure.rjust(11), dots))
    progress.process.stdin.close()
    assert progress.wait() == 0


def test_alert_interrupts_and_flashes(either, rig, glyphctl):
    board = rig(size=(16, 2), khz=NOMINAL_KHZ)
    server = either(board.config(), env=board.env)
    server.connect().show("calm")
    glyphctl(server, "alert", "--duration", "1000", "Fire")
    board.wait_text("Fire".center(16))
    wait_for(lambda: not board.snapshot().backlight)
    wait_for(lambda: board.snapshot().backlight)


def test_a_kept_screen_is_replaced_and_cleared(glyphd):
    server = glyphd(text_panel())
    name = 'a "b" \\'
    assert ask(server, "show", "--keep", name, "first") == (0, "", "")
    wait_for(lambda: snapshot(server), padded("first"))
    assert ask(server, "tail", "--keep", name, input='Łódź\n"\\\n') == (0, "", "")
    wait_for(lambda: snapshot(server), padded("Łódź", '"\\'))

    status = json.loads(ask(server, "status", "--json")[1])
    assert [client["name"] for client in status["clients"] if client["kept"]] == [name]
    assert [display["health"] for display in status["displays"]] == ["up"]
    assert [screen["widgets"] for screen in status["screens"] if screen["visible"]] == [2]

    assert ask(server, "clear", name) == (0, "", "")
    assert ask(server, "clear", name) == (
        1, "", "glyphctl: the server refused: Unknown kept screen\n")


def kept(server):
    clients = json.loads(ask(server, "status", "--json")[1])["clients"]
    return [client["name"] for client in clients if client["kept"]]


def test_clear_takes_all_or_tolerates_an_absent_name(glyphd):
    server = glyphd(text_panel())
    for name in "abc":
        ask(server, "show", "--keep", name, name)
    for _ in range(2):
        assert ask(server, "clear", "--if-exists", "b") == (0, "", "")
        assert kept(server) == ["a", "c"]
    for _ in range(2):
        assert ask(server, "clear", "--all") == (0, "", "")
        assert kept(server) == []


def test_negative_numbers_are_text_and_options_stand_anywhere(glyphd):
    server = glyphd(text_panel())
    assert run("glyphctl", "show", "-k", "a", "Temp", "-5°C", "--server",
               f"localhost:{server.port}", "-.5", "-----") == (0, "", "")
    server.wait_picture("Temp", "-5°C", "-.5", "-----")


@pytest.mark.parametrize("command", ["show", "tail"])
def test_input_is_cleaned_however_it_was_written(glyphd, glyphctl, command):
    server = glyphd(text_panel())
    for number, (codec, *options) in enumerate([
            ["utf-8-sig"], ["utf-16"], ["utf-16-be"], ["cp1252"], ["cp1251", "-e", "CP1251"]]):
        word = "Цена" if options else "Thé"
        writer = glyphctl(server, command, "--keep", "a", *options)
        writer.process.stdin.write(f"{number}\r\n\r\n\033[1m{word}\033[0m 5 €\r\n".encode(codec))
        writer.process.stdin.close()
        assert writer.wait() == 0
        server.wait_picture(str(number), "", f"{word} 5 €")


def test_show_refuses_endless_input(glyphd):
    status, _, log = ask(glyphd(text_panel()), "show", input="y\n" * 40000)
    assert status == 1 and "the input is over 64 KiB" in log


def test_wait_outlasts_a_late_start_and_a_restart(either, spawn):
    port = free_port()
    tail = spawn(BUILD / "glyphctl", "tail", "--wait", "-s", f"127.0.0.1:{port}", "-d", "0",
                 stdin=subprocess.PIPE, bufsize=0)
    tail.wait_log("; waiting for it")
    tail.process.stdin.write(b"flood\n" * 100000 + b"one\ntwo\nthree\n")
    server = either(text_panel("8x2"), port=port)
    server.wait_picture("two", "three", cols=8, height=2)
    server.stop(signal.SIGKILL)
    tail.process.stdin.write(b"four\n")
    either(text_panel(), port=port).wait_picture("one", "two", "three", "four")
    tail.process.stdin.close()
    assert tail.wait() == 0 and tail.log().count("\n") == 2


def test_a_time_that_is_apart_from_wait_is_text_and_draws_a_warning(glyphd):
    server = glyphd(text_panel())
    status, _, log = ask(server, "show", "-k", "a", "--wait", "30", "mails")
    assert status == 0 and "write --wait=30" in log
    server.wait_picture("30", "mails")
    for words in (["--wait", "--", "30"], ["--wait=5", "30"], ["--wait", "Hi"], ["30", "--wait"]):
        assert ask(server, "show", "-k", "a", *words) == (0, "", "")


@pytest.mark.parametrize("read_back", ["yes", "no"])
def test_the_status_table_says_whether_a_panel_is_confirmed(glyphd, rig, read_back):
    board = rig()
    server = glyphd(board.config(f"ReadBack={read_back}"), env=board.env)

    def health():
        display = dict(zip(*map(str.split, ask(server, "status")[1].splitlines()[3:5])))
        return display["HEALTH"], display["CONFIRMED"]

    wait_for(health, ("up", read_back))


def test_wait_can_have_a_limit():
    status, _, log = run("glyphctl", "--wait=0.3", "-s", f"127.0.0.1:{free_port()}", "status")
    assert status == 3 and log.count("cannot connect") == 2


def test_tee_passes_every_byte_whatever_the_server_does(glyphd, glyphctl):
    server = glyphd(text_panel())
    progress = glyphctl(server, "progress", "--tee")
    first, rest = b"\033[1m7%\r\xff\0", bytes(range(256)) * 4000
    progress.process.stdin.write(first)
    wait_for(lambda: "7%" in server.picture()[1])
    server.stop()
    progress.wait_log("closed the connection")
    progress.process.stdin.write(rest)
    progress.process.stdin.close()
    assert progress.wait() == 3 and (progress.folder / "out").read_bytes() == first + rest

    assert ask(server, "tail", "--tee", input="line\n" * 100000)[:2] == (3, "line\n" * 100000)


@pytest.mark.parametrize("reads", [True, False])
def test_tee_holds_up_neither_end_of_a_pipeline(glyphd, spawn, reads):
    server = glyphd(text_panel("8x1"))
    tail = spawn(BUILD / "glyphctl", "tail", "--tee", "-s", address_of(server), "-d", "1h",
                 stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
    if not reads:
        tail.process.stdout.close()
    tail.process.stdin.write(b"line\n" * (1 if reads else 100000) + b"end")
    tail.process.stdin.close()
    server.wait_picture("end", cols=8, height=1)
    if reads:
        assert tail.process.stdout.read() == b"line\nend"
    assert tail.process.poll() is None and tail.log() == ""


def test_long_text_stays_until_its_end_has_shown(either):
    server = either(text_panel("8x1"))
    assert ask(server, "tail", "--speed", "fast", input="a line that has an END") == (0, "", "")
    wait_for(lambda: any("END" in frame[0] for frame in server.frames()))


def test_alerts_show_at_once_and_take_turns(glyphd, glyphctl):
    server = glyphd(text_panel("8x1", "WaitTime=2"))
    glyphctl(server, "alert", "-d", "1h", "first---")
    server.wait_picture("first---", cols=8, height=1)
    assert ask(server, "alert", "-d", "2.5", "second--") == (0, "", "")
    turns = [row for row, _ in groupby(frame[0] for frame in server.frames()) if "--" in row]
    assert turns[:4] == ["first---", "second--"] * 2


def test_a_screen_that_is_replaced_again_and_again_keeps_its_place(glyphd):
    server = glyphd(text_panel("8x2", "WaitTime=2\nFrameInterval=40000"))
    ask(server, "show", "-k", "other", "-p", "info", "other")
    numbers = count()

    def replace_and_look():
        ask(server, "show", "-k", "t", "-p", "info", f"{next(numbers):03} is a line with an END")
        return re.search("END.*other", str(server.frames()))

    wait_for(replace_and_look)


def test_alerts_are_red_unless_told_otherwise(scripted):
    def sends(command, *arguments):
        answers = {f"screen_set s1 {command}": "huh? sent"}
        return scripted(answers, *arguments, "--keep", "a", "x")[0] == 1

    assert sends("-color ff0000", "alert") and sends("-color ff0000", "show", "-p", "alert")
    assert not sends("-color ff0000", "show")
    assert not sends("-color ff0000", "alert", "--color", "default")
    assert sends("-color ff8000", "alert", "--color", "#ff8000")
    assert sends("-brightness 250", "show", "--brightness", "250")


def test_a_second_alert_on_lcdd_waits_for_its_turn(lcdd, glyphctl):
    server = lcdd(text_panel())
    first = glyphctl(server, "alert", "-a", "left", "-d", "1000", "first")
    server.wait_picture("first")
    second = glyphctl(server, "alert", "-a", "left", "-d", "0.3", "second")
    time.sleep(0.6)
    first.stop()
    assert second.wait() == 0 and padded("second") in server.frames()


def test_a_screen_that_never_showed_says_so(glyphd):
    server = glyphd(text_panel())
    server.connect().show("cover")
    status, _, log = ask(server, "show", "-p", "info", "-d", "1", "x")
    assert status == 0 and "the screen was not shown" in log


def test_a_kept_screen_that_cannot_be_seen_says_so_and_is_listed(glyphd):
    server = glyphd(text_panel())
    assert ask(server, "alert", "--keep", "raid", "RAID", "degraded")[::2] == (0, "")
    status, _, log = ask(server, "show", "--keep", "note", "--duration", "1h", "Milk")
    assert status == 0 and "cannot be seen now (covered): a screen of the priority alert" in log
    table = (r"^raid +visible +yes +- +it is on the panel +RAID degraded\n"
             r"note +covered +no +3\d{3} .* Milk$")
    wait_for(lambda: re.search(table, ask(server, "status")[1], re.M))
    status = json.loads(ask(server, "status", "--json")[1])
    assert [screen["state"] for screen in status["screens"]] == ["visible", "covered"]
    assert status["server"]["hold"] is False


def test_tail_covers_nothing_until_it_has_text(glyphd, glyphctl):
    server = glyphd(text_panel())
    ask(server, "show", "--keep", "a", "--priority", "info", "below")
    assert ask(server, "tail", "--duration", "1h", input="")[::2] == (0, "")
    tail = glyphctl(server, "tail")
    tail.process.stdin.write(b" \n")
    wait_for(lambda: re.search(r" tail +hidden +no +1$", ask(server, "status")[1], re.M))
    tail.process.stdin.write(b"text\n")
    server.wait_picture("", "text")


def test_wrapped_text_is_broken_at_words_and_tail_keeps_whole_lines(either, glyphctl):
    server = either(text_panel("8x4"))
    tail = glyphctl(server, "tail", "--scroll", "wrap")
    tail.process.stdin.write(b"the first line\nthe next one\nlast\n")
    server.wait_picture("the next", "one", "last", cols=8)


def test_a_light_that_is_missing_fails_no_alert(rig, glyphd):
    board = rig()
    server = glyphd(board.config("Light=led\nLightDevice=absent"), env=board.env)
    wait_for(lambda: " down " in ask(server, "status")[1])
    status, _, log = ask(server, "alert", "-d", "0.1", "Leak")
    assert status == 0 and log.count("the light has failed") == 1


def test_a_kept_screen_expires(glyphd, glyphctl):
    server = glyphd(text_panel("20x1"))
    progress = glyphctl(server, "progress", "--keep", "p", "--duration", "0.2", "Copy")
    progress.process.stdin.write(b"100\n")
    server.wait_picture("Copy -----------100%", height=1)
    progress.process.stdin.close()
    assert progress.wait() == 0
    wait_for(lambda: "Copy" not in server.picture()[0])


def test_failures_have_their_own_statuses(lcdd, glyphctl):
    server = lcdd(text_panel())
    for arguments in (["status"], ["snapshot"], ["clear", "a"], ["show", "--keep", "a", "b"]):
        status, _, log = ask(server, *arguments)
        assert status == 4 and "needs glyphd" in log

    status, _, log = ask(server, "progress", input="no figure\n")
    assert status == 1 and "the input held no percentage" in log

    shower = glyphctl(server, "show", "x")
    server.wait_picture("x")
    server.stop(signal.SIGKILL)
    assert shower.wait() == 3

    status, _, log = run("glyphctl", "show", "x", env={"GLYPHD_SERVER": address_of(server)})
    assert status == 3 and f"{address_of(server)}: cannot connect (Connection refused)" in log


@pytest.mark.parametrize("arguments, complaint", [
    ([], "give a command"),
    (["shwo"], 'there is no command "shwo"; the nearest is show'),
    (["show"], "too few arguments"),
    (["tail", "x"], "too many arguments"),
    (["show", "x", "--colour", "red"], "no option --colour here; the nearest is --color"),
    (["show", "-x", "x"], "there is no option -x here; see glyphctl show --help"),
    (["show", "--color", "loud", "x"], '--color cannot be "loud": it must be red, '),
    (["tail", "--encoding", "klingon"], '--encoding cannot be "klingon"'),
    (["status", "--wait=soon"], '--wait cannot be "soon"'),
    (["clear"], "too few arguments"),
    (["clear", "--all", "a"], "give a name or --all, not both"),
    (["help", "me"], 'there is no command "me"; see glyphctl help'),
    (["show", "x", "--align"], "--align needs a value"),
    (["show", "-a", "\033[up", "x"], '--align cannot be "\\x1b[up": it must be one of left, '),
    (["show", "-d", "-1", "x"], '--duration cannot be "-1"'),
    (["show", "--keep=", "x"], "--keep needs a name"),
    (["show", "x" * 1001], "a line may have 1000 characters"),
])
def test_wrong_usage_gets_one_line(arguments, complaint):
    status, output, log = run("glyphctl", "--server", f"127.0.0.1:{free_port()}", *arguments,
                              input="")
    assert (status, output, log.count("\n")) == (2, "", 1) and complaint in log


@pytest.mark.parametrize("closed, command, complaint", [
    (0, "tail", "cannot read the input"),
    (1, "snapshot", "cannot write the output"),
])
def test_a_closed_input_or_output_is_an_error(glyphd, closed, command, complaint):
    status, _, log = ask(glyphd(text_panel()), command, preexec_fn=lambda: os.close(closed))
    assert status == 1 and complaint in log


def test_help_lists_each_commands_own_options():
    assert "snapshot" in run("glyphctl", "--help")[1]
    status, output, _ = run("glyphctl", "status", "--help")
    assert status == 0 and "--json" in output and "--keep" not in output
    assert run("glyphctl", "help") == run("glyphctl", "--help")
    assert run("glyphctl", "help", "status") == (0, output, "")


@pytest.fixture
def scripted(tmp_path):
    """Runs glyphctl against a socket that answers from a table."""
    def serve(listener, answers):
        connection, _ = listener.accept()
        with connection, connection.makefile() as lines:
            try:
                for line in lines:
                    connection.sendall(answers.get(line.strip(), "success").encode() + b"\n")
            except ConnectionError:
                pass

    def start(answers, *arguments):
        usual = {"hello": GREETING, "version": "glyphd 9.0", "noop": "noop complete"}
        path = tmp_path / "socket"
        path.unlink(missing_ok=True)
        with socket.socket(socket.AF_UNIX) as listener:
            listener.bind(str(path))
            listener.listen()
            listener.settimeout(PATIENCE)
            thread = threading.Thread(target=serve, args=(listener, usual | answers))
            thread.start()
            result = run("glyphctl", "--server", path, *arguments)
            thread.join()
        return result

    return start


def test_an_older_glyphd_gets_only_commands_that_it_knows(scripted):
    answers = {"version": "glyphd 0.1.0", "status": 'client name "a" kept true\nsuccess',
               'kept_del "a"': "huh? asked to remove a"}
    for option in ("rotate on", "hold 480", "color ff0000", "brightness 5"):
        answers[f"screen_set s1 -{option}"] = "huh? invalid parameter"
    assert scripted(answers, "alert", "--keep", "a", "--brightness", "5", "x") == (0, "", "")
    assert "asked to remove a" in scripted(answers, "clear", "--all")[2]


def test_status_tolerates_a_later_version(scripted):
    answers = {"status": 'server version "9.0" uptime 12 cols 20 rows 4 mood -1.5\n'
                         'fan speed 3\n'
                         'client id 3 name "é \\"\\\\" peer "" kept true\n'
                         'client id 10 name "b" peer "[::1]:4" kept false\nsuccess'}
    assert json.loads(scripted(answers, "status", "--json")[1]) == {
        "server": {"version": "9.0", "uptime": 12, "cols": 20, "rows": 4, "mood": -1.5},
        "displays": [],
        "clients": [{"id": 3, "name": 'é "\\', "peer": "", "kept": True},
                    {"id": 10, "name": "b", "peer": "[::1]:4", "kept": False}],
        "screens": []}
    assert scripted(answers, "status")[1] == ("VERSION  UPTIME  COLS  ROWS  HOLD\n"
                                              "9.0      12      20    4     -\n\n"
                                              "CLIENT  NAME  PEER     KEPT\n"
                                              '3       é "\\  -        yes\n'
                                              "10      b     [::1]:4  no\n")


@pytest.mark.parametrize("answers, command, status, complaint", [
    ({"hello": "SSH-2.0"}, "status", 3, 'neither glyphd nor LCDd: it said "SSH-2.0"'),
    ({"hello": "huh? Too many"}, "status", 3, "refused the connection: Too many"),
    ({"status": "huh? Not local"}, "status", 1, "the server refused: Not local"),
    ({"status": 'client name "open'}, "status", 1, "cannot parse"),
    ({"snapshot": 'row "\033[2J"'}, "snapshot", 1, 'row "\\x1b[2J"'),
])
def test_a_strange_server_gets_one_line(scripted, answers, command, status, complaint):
    result = scripted(answers, command)
    assert result[:2] == (status, "") and result[2].count("\n") == 1 and complaint in result[2]


def test_text_is_right_whatever_encoding_the_server_assumes(glyphd, glyphctl):
    server = glyphd(text_panel(more="Encoding=latin-1"))
    glyphctl(server, "show", "Łódź 21°C")
    server.wait_picture("Łódź 21°C")


def test_a_panel_that_is_down_fails_an_alert_and_is_named_to_others(rig, glyphd):
    board = rig(unplugged=True)
    server = glyphd(board.config(), env=board.env)
    wait_for(lambda: " down " in ask(server, "status")[1])
    status, _, log = ask(server, "alert", "-d", "0.1", "Leak")
    assert status == 1 and "the panel is down: /dev/i2c-1" in log and "not shown" in log
    status, _, log = ask(server, "show", "--keep", "k", "Later")
    assert status == 0 and "the panel is down" in log

    board.replug()
    board.wait_text("Later")
    wait_for(lambda: " up " in ask(server, "status")[1])
    assert ask(server, "alert", "-d", "0.1", "Leak")[::2] == (0, "")
