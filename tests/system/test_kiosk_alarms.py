"""What a viewer of a 16x2 sees of glyphkiosk's alerts, reloads and turns."""

import os
import re
import signal

from clients import text_panel
from harness import wait_for
from kiosk_services import wait_rows

pytest_plugins = ["kiosk_services"]

PANEL = text_panel("16x2")


def reload(process):
    before = process.log().count("reloaded")
    process.process.send_signal(signal.SIGHUP)
    wait_for(lambda: process.log().count("reloaded") > before)


def first_rows(server, start=0):
    return [frame[0].strip() for frame in server.frames()[start:]]


def test_one_room_does_not_clear_the_alarm_of_another(either, kiosk, broker):
    server, mqtt = either(PANEL), broker()
    process = kiosk(server, f"""
        [mqtt leaks]
        Server={mqtt.address}
        Topic=home/+
        [screen calm]
        Line=All dry
        [screen leak]
        Priority=hidden
        AlertIf={{leaks leak}} = true
        AlertBacklight=on
        Line=Leak: {{leaks room}}
        Line={{count}}
        [mqtt count]
        Server={mqtt.address}
        Topic=count
        """)
    mqtt.wait_subscriber()
    mqtt.publish("home/cellar", {"room": "cellar", "leak": True}, retain=False)
    wait_rows(server, "Leak: cellar")
    start = len(server.frames())

    mqtt.publish("home/kitchen", {"room": "kitchen", "leak": False}, retain=False)
    mqtt.publish("home/lamp", {"state": "ON"}, retain=False)
    mqtt.publish("count", "1")
    wait_rows(server, "Leak: cellar", "1")
    reload(process)
    mqtt.publish("count", "2")
    wait_rows(server, "Leak: cellar", "2")
    assert set(first_rows(server, start)) == {"Leak: cellar"}

    mqtt.publish("home/cellar", {"room": "cellar", "leak": False}, retain=False)
    wait_rows(server, "All dry")


def test_an_alert_without_data_says_so_over_a_foreground_screen(either, kiosk):
    server = either(PANEL)
    server.connect().show("theirs")
    kiosk(server, """
        [screen freezer]
        Priority=hidden
        AlertIf={t} > -12
        Line=Too warm
        [command t]
        Run=exit 3
        """)
    wait_rows(server, "No data: freezer", r".*exited.*")


def test_reloads_do_not_restart_the_rotation_or_the_scrolling(either, kiosk):
    server = either(PANEL)
    process = kiosk(server, """
        [kiosk]
        Duration=1
        ScrollSpeed=fast
        [screen a]
        Line=first
        Line=0123456789abcdefghij
        [screen b]
        Line=second
        """)

    wait_rows(server, "first")

    def reload_and_look():
        reload(process)
        seen = "\n".join("|".join(frame) for frame in server.frames())
        return re.search(r"first +\|.*j", seen) and "second" in seen

    wait_for(reload_and_look)


def test_a_slow_source_is_ready_when_its_turn_begins(glyphd, kiosk):
    server = glyphd(PANEL)
    kiosk(server, """
        [screen a]
        Duration=3
        Line=first
        [screen b]
        Line=value {slow}
        [command slow]
        Run=sleep 0.3; echo 42
        """)
    wait_rows(server, "value.*")
    assert next(row for row in first_rows(server) if "value" in row) == "value 42"


def test_a_sighup_during_start_up_is_a_reload(glyphd, kiosk, tmp_path):
    server, path = glyphd(PANEL), tmp_path / "slow.conf"
    os.mkfifo(path)
    process = kiosk(server, None, path)
    # This returns once the kiosk is reading the file.
    with open(path, "w") as pipe:
        path.unlink()
        path.write_text("[screen a]\nLine=new\n")
        process.process.send_signal(signal.SIGHUP)
        pipe.write("[screen a]\nLine=old\n")
    wait_rows(server, "new")
