"""glyphkiosk at work, against glyphd and against LCDd."""

import os
import signal
import time
from pathlib import Path

from clients import text_panel
from harness import free_port, run, wait_for
from rig import NOMINAL_KHZ

pytest_plugins = ["kiosk_services"]


def replace(path, text):
    """So that nobody reads half of it."""
    path.with_suffix(".new").write_text(text)
    path.with_suffix(".new").rename(path)


def read_pid(path):
    return int(wait_for(lambda: path.exists() and path.read_text()))


def has_ended(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z"
    except (FileNotFoundError, ProcessLookupError):
        return True


def test_what_sources_give_stays_text(either, kiosk, fifo, tmp_path):
    server = either(text_panel())
    (tmp_path / "note").write_text('"{cpu}" \\g(a)\nbye\n')
    feed = fifo("feed")
    kiosk(server, r"""
        [screen a]
        Line={file note}
        Line={two | line 2}{fill}{two | line 1}
        Line={feed | else ?}
        Line={{"\}}
        [command two]
        Run=printf '%s\n' '$(touch x)' '} \'
        [stream feed]
        Run=cat feed
        """)
    server.wait_picture('"{cpu}" \\g(a) bye', "} \\       $(touch x)", "", '{"\\}')
    feed.write(b"old\n`touch x`; {two}\npart")
    wait_for(lambda: server.picture()[2].strip(), "`touch x`; {two}")
    assert not (tmp_path / "x").exists()


def test_it_waits_for_the_server_and_adapts_after_a_restart(either, kiosk):
    port = free_port()
    process = kiosk(f"127.0.0.1:{port}", "[screen a]\nLine=left{fill}right")
    process.wait_log("cannot connect")
    server = either(text_panel(), port=port)
    server.wait_picture("left           right")
    server.stop()
    either(text_panel("12x2"), port=port).wait_picture("left   right", cols=12, height=2)
    assert process.log().count("waiting for it") == 2


def test_reload_keeps_the_old_screens_if_the_file_is_wrong(either, kiosk, tmp_path):
    server = either(text_panel())
    stream = "[stream s]\nRun=echo $$ >pid; echo up; exec sleep 1000\n[glyph g]\nRow=#....\n"
    process = kiosk(server, stream + "[screen a]\nLine=old {s}")
    server.wait_picture("old up")
    first = read_pid(tmp_path / "pid")

    replace(tmp_path / "kiosk.conf", "[screen a]\nLine=new {tmie}")
    process.process.send_signal(signal.SIGHUP)
    process.wait_log("not reloaded")
    assert 'kiosk.conf:2: there is no source "tmie"; the nearest is time' in process.log()
    assert server.picture()[0].strip() == "old up" and not has_ended(first)

    replace(tmp_path / "kiosk.conf", stream + "[screen b]\nLine=new {s}")
    process.process.send_signal(signal.SIGHUP)
    server.wait_picture("new up")
    wait_for(lambda: has_ended(first))
    second = read_pid(tmp_path / "pid")
    process.stop()
    wait_for(lambda: has_ended(second))


def test_bad_commands_hold_nothing_up_and_are_logged_once(either, kiosk, tmp_path):
    server = either(text_panel())
    process = kiosk(server, """
        [screen a]
        Line=<{hangs}> {late} {loud} {broken} {brief}
        Line={runs}
        [command hangs]
        Run=sleep 1000
        Timeout=1000
        [command late]
        Run=sleep 1000 & echo $! >pid.new; mv pid.new pid; wait
        Timeout=0.2
        Interval=0.3
        [command loud]
        Run=yes
        [command broken]
        Run=echo >>runs; echo partial; printf 'no \\033luck\\nmore' >&2; exit 7
        Interval=0.1
        [stream brief]
        Run=true
        Restart=0.1
        [command runs]
        Run=test $(wc -l <runs) -gt 3 && echo thrice || echo wait
        Interval=0.1
        """)
    server.wait_picture("<> -- -- -- --", "thrice")
    grandchild = read_pid(tmp_path / "pid")
    wait_for(lambda: has_ended(grandchild))
    assert sorted(process.log().splitlines()) == [
        "glyphkiosk: {brief}: ended, though a stream should keep running",
        "glyphkiosk: {broken}: exited with status 7: no \\x1bluck",
        "glyphkiosk: {late}: killed after its Timeout of 0.2 s",
        "glyphkiosk: {loud}: killed for printing more than its MaxOutput"]


def test_the_log_cannot_reach_the_server_through_a_closed_descriptor(glyphd, kiosk):
    server = glyphd(text_panel())
    process = kiosk(server, "[screen a]\nLine={file none}", preexec_fn=lambda: os.closerange(0, 3))
    server.wait_picture("--")
    assert [os.readlink(process.proc(f"fd/{fd}")) for fd in range(3)] == [os.devnull] * 3


def test_a_flood_still_lets_the_screen_change(glyphd, kiosk):
    server = glyphd(text_panel())
    kiosk(server, """
        [screen a]
        Line={flood}
        [stream flood]
        Run=seq 1 1000000000000
        """)
    wait_for(lambda: len({frame[0] for frame in server.frames() if frame[0][0].isdigit()}) > 10)


def test_a_hidden_screen_runs_nothing_until_its_threshold(either, kiosk, fifo, tmp_path):
    server = either(text_panel())
    feed = fifo("feed")
    kiosk(server, """
        [screen calm]
        Line=at {level}
        [screen flood]
        Priority=hidden
        AlertIf={level} > 10
        Line=Flood: {level} {advice}
        [stream level]
        Run=cat feed
        [command advice]
        Run=touch ran; echo swim
        """)
    feed.write(b"10\n")
    server.wait_picture("at 10")
    assert not (tmp_path / "ran").exists()
    feed.write(b"11\n")
    server.wait_picture("Flood: 11 swim")
    feed.write(b"2\n")
    server.wait_picture("at 2")


def test_a_key_runs_a_command(either, kiosk, keyboard, tmp_path):
    server = either(keyboard.config())
    process = kiosk(server, """
        [screen a]
        Line=ready
        [action ring]
        Key=enter
        Run=echo rung >bell; exit 3
        """)
    server.wait_picture("ready")
    keyboard.press("Enter")
    process.wait_log("[action ring]: exited with status 3")
    assert (tmp_path / "bell").read_text() == "rung\n"


def test_only_an_exclusive_key_works_on_the_screens_of_others(either, kiosk, keyboard):
    server = either(keyboard.config())
    process = kiosk(server, """
        [screen a]
        Line=ours
        [action shared]
        Key=Enter
        Run=true
        [action exclusive]
        Key=F1
        Exclusive=yes
        Run=true
        """, "--verbose")
    server.wait_picture("ours")
    server.connect().show("theirs")
    server.wait_picture("theirs")
    keyboard.press("Enter")
    keyboard.press("F1")
    process.wait_log("[action exclusive]: started by the key F1")
    assert "[action shared]" not in process.log()


def test_an_action_that_hangs_is_killed_and_frees_its_key(glyphd, kiosk, keyboard, tmp_path):
    server = glyphd(keyboard.config())
    process = kiosk(server, """
        [screen a]
        Line=ready
        [action hang]
        Key=Enter
        Run=test -e pid && exit 3; sleep 1000 & echo $! >pid; wait
        Timeout=2
        """)
    server.wait_picture("ready")
    keyboard.press("Enter")
    grandchild = read_pid(tmp_path / "pid")
    process.wait_log("[action hang]: killed after its Timeout of 2 s")
    wait_for(lambda: has_ended(grandchild))
    keyboard.press("Enter")
    process.wait_log("[action hang]: exited with status 3")


def test_a_stream_is_restarted_only_once_it_falls_silent(glyphd, kiosk, tmp_path):
    server = glyphd(text_panel())
    # It gets as far as writing its pid only if each line has put the time-out off.
    (tmp_path / "talk.sh").write_text("""
        while test -e pid; do echo again; sleep 0.1; done
        for i in $(seq 12); do echo $i; sleep 0.1; done
        echo $$ >pid
        exec sleep 1000
        """)
    process = kiosk(server, """
        [screen a]
        Line={talk}
        [stream talk]
        Run=sh talk.sh
        Timeout=1
        Restart=0
        """)
    first = read_pid(tmp_path / "pid")
    process.wait_log("{talk}: killed after its Timeout of 1 s")
    wait_for(lambda: has_ended(first))
    server.wait_picture("again")


def test_glyphs_bars_and_letters_on_the_panel(either, rig, kiosk, tmp_path, request):
    board = rig(size=(16, 2), khz=NOMINAL_KHZ)
    (tmp_path / "level").write_text("50")
    kiosk(either(board.config(), env=board.env), """
        [screen a]
        Line=Łąka{fill}{file level | unit celsius}{icon drop}
        Line={file level | graph | max 100}
        [glyph drop]
        StandIn="'"
        Row=..#..
        Row=.###.
        """)
    wait_for(lambda: board.snapshot().dots[1][15], (0, 0, 0, 31, 31, 31, 31, 31))
    if request.node.callspec.params["either"] == "glyphd":
        wait_for(lambda: board.snapshot().dots[0][15], (4, 14, 0, 0, 0, 0, 0, 0))
        # The ROM lacks the first two letters, so they too come from the glyph slots.
        wait_for(lambda: board.text()[0], "▒▒ka       50°C▒")
    else:
        wait_for(lambda: board.text()[0], "Laka       50°C'")


def test_watch_reloads_at_each_save_and_keeps_the_last_good_file(glyphd, kiosk, tmp_path):
    server = glyphd(text_panel())
    path, target = tmp_path / "kiosk.conf", tmp_path / "elsewhere/real.conf"
    target.parent.mkdir()
    path.symlink_to(target)
    process = kiosk(server, "[screen a]\nLine=first", "--watch")
    server.wait_picture("first")
    target.write_text("[screen a]\nLine=in place")
    server.wait_picture("in place")
    replace(path, "[screen a]\nLine={tmie}")
    process.wait_log("not reloaded")
    assert server.picture()[0].strip() == "in place"
    path.unlink()
    path.write_text("[screen a]\nLine=made anew")
    server.wait_picture("made anew")


def test_sample_prints_each_field_as_its_placeholder(tmp_path):
    (tmp_path / "proc").mkdir()
    (tmp_path / "proc/loadavg").write_text("0.5 0.25 1")
    (tmp_path / "data").write_text('{"a": [{"b": 1.5}, null], "c": "\\u0007", "d": []}')
    sources = ("[file json]\nPath=data\n[command text]\nRun=echo up; echo k=v\n"
               "[stream s]\nRun=echo 7; exec sleep 1000\n")
    (tmp_path / "f").write_text(sources + "[screen a]\nLine={load}")
    assert run("glyphkiosk", "--sample", "--root", tmp_path, "f", cwd=tmp_path) == (0, """\
{text | line 1} = up
{text | line 2} = k=v
{text k} = v
{s} = 7
{json a[0].b} = 1.5
{json a[1]} = (null)
{json c} = \\x07
{json d} = (empty)
{load} = 0.50
{load.5} = 0.25
{load.15} = 1.00
""", "")
    (tmp_path / "f").write_text("[command bad]\nRun=exit 3")
    assert run("glyphkiosk", "--sample", "f", cwd=tmp_path) == (
        1, "", "glyphkiosk: {bad}: exited with status 3\n")


def test_screens_that_the_server_had_no_room_for_come_back(glyphd, kiosk):
    server = glyphd(text_panel(more="[limits]\nMaxScreens=1"))
    process = kiosk(server, "[screen a]\nPriority=hidden\nLine=a\n[screen b]\nLine=back")
    process.wait_log("the server has no room for the screens")
    server.reload(text_panel())
    server.wait_picture("back")
    process.wait_log("the screens are back")
    assert len(process.log().splitlines()) == 2


def test_a_still_file_costs_no_libraries_threads_or_wake_ups(glyphd, kiosk):
    server = glyphd(text_panel())
    process = kiosk(server, "[screen a]\nLine=still")
    server.wait_picture("still")
    assert len(os.listdir(process.proc("task"))) == 1
    maps = process.proc("maps").read_text()
    assert "libevent" in maps and "libcurl" not in maps and "libmosquitto" not in maps

    def sleeps_through():
        before = process.proc("status").read_text()
        time.sleep(1.2)
        return process.proc("status").read_text().split("voluntary")[1] == before.split(
            "voluntary")[1]

    wait_for(sleeps_through)


def test_without_a_duration_a_screen_holds_until_its_text_has_passed(either, kiosk):
    server = either(text_panel("16x1", "FrameInterval=25000"))
    kiosk(server, "[kiosk]\nScrollSpeed=fast\n[screen a]\nLine=" + "word " * 12 + "END\n"
                  "[screen b]\nDuration=1\nLine=second")
    wait_for(lambda: any("END" in row for row, in server.frames()))
    rows = [row for row, in server.frames()]
    first = next(index for index, row in enumerate(rows) if "word" in row)
    last = next(index for index, row in enumerate(rows) if "END" in row)
    assert not any("second" in row for row in rows[first:last])


def test_alerts_show_at_once_and_take_turns(glyphd, kiosk, fifo):
    server = glyphd(text_panel())
    feed = fifo("feed")
    kiosk(server, """
        [kiosk]
        Priority=hidden
        [screen idle]
        Priority=background
        Line=idle
        [screen one]
        Duration=1h
        AlertIf={level} >= 1
        Line=one
        [screen two]
        Duration=1
        AlertIf={level} >= 2
        Line=two
        [stream level]
        Run=cat feed
        """)
    server.wait_picture("idle")
    feed.write(b"1\n")
    server.wait_picture("one")
    feed.write(b"2\n")
    server.wait_picture("two")
    server.wait_picture("one")
