"""glyphkiosk's menus, questions and numbers, worked by keys on a 16x2, under glyphd and LCDd."""

import re
import shutil
import signal

import pytest

from harness import SOURCE, wait_for
from kiosk_services import Keyboard

pytest_plugins = ["kiosk_services"]

TWO_BUTTONS = "[menu]\nEnterKey=Enter\nDownKey=Down\n"
KNOB = TWO_BUTTONS + "UpKey=Up\n"
KEYPAD = KNOB + "MenuKey=Escape\n"


class Keypad(Keyboard):
    CODES = {**Keyboard.CODES, "Up": 103, "Down": 108, "Escape": 1}


class Panel:
    def __init__(self, start, keypad, keys):
        self.keypad = keypad
        self.server = start(keypad.config("16x2") + keys)

    def see(self, pattern):
        """Waits for rows, joined by |, in which the pattern is found."""
        def seen():
            rows = "|".join(self.server.picture() or [])
            return pattern if re.search(pattern, rows) else rows
        wait_for(seen, pattern)

    def press(self, key, then):
        self.keypad.press(key)
        self.see(then)


@pytest.fixture
def panel(either, fifo):
    return lambda keys: Panel(either, Keypad(fifo("keyboard")), keys)


@pytest.fixture
def stand_ins(tmp_path):
    """An environment in which no real systemctl can be found."""
    folder = tmp_path / "bin"
    folder.mkdir()
    (folder / "awk").symlink_to(shutil.which("awk"))
    for name, script in {
        "systemctl": 'echo "$*" >>calls\n[ "$2" != restart ] || ! echo Access denied >&2',
        "ip": '[ "$2" = -6 ] || echo "2: e0    inet 192.0.2.7/24 brd 192.0.2.255 scope global e0"',
    }.items():
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    return {"PATH": str(folder)}


def test_the_nas_example_works_with_two_buttons(panel, kiosk, stand_ins, tmp_path):
    front = panel(TWO_BUTTONS)
    # The machine's own disks could be full.
    example = (SOURCE / "conf/kiosk-nas.conf").read_text().replace("> 95", "> 100")
    kiosk(front.server, example, env=stand_ins)
    home = r"\d\d:\d\d\|| free\|"
    front.see(home)

    front.press("Enter", "NAS.*>Addresses")
    front.press("Enter", ">IPv4")
    front.press("Enter", r"OK: IPv4 +\|e0 192.0.2.7/24")
    front.press("Enter", home)

    front.press("Enter", ">Addresses")
    front.press("Down", ">Restart Samba")
    front.press("Enter", r"Restart Samba\? +\| +>No  Yes")
    front.press("Down", ">Yes")
    front.press("Enter", r"Failed: Restart \|Access denied")
    front.press("Enter", home)

    for answers in ([], ["Down"]):
        front.press("Enter", ">Addresses")
        front.press("Down", ">Restart")
        front.press("Down", ">System")
        front.press("Enter", ">Reboot")
        front.press("Enter", r"Reboot now\? +\| +>No  Yes")
        for key in answers:
            front.press(key, ">Yes")
        front.press("Enter", r"OK: Reboot +\|Rebooting" if answers else home)
    assert (tmp_path / "calls").read_text().splitlines() == [
        "--no-ask-password restart smbd.service", "--no-ask-password reboot"]


def test_a_knob_finds_its_way_out_and_the_menu_follows_a_reload(panel, kiosk, tmp_path):
    front = panel(KNOB)
    text = "[menu]\nOpenKey=Enter\n[screen a]\nLine=home\n[action x]\nRun=echo ran\nMenu=-A \"/{}\n"
    process = kiosk(front.server, text.format("Old"))
    front.see("home")
    (tmp_path / "kiosk.conf").write_text(text.format("New").replace("home", "again"))
    process.process.send_signal(signal.SIGHUP)
    front.see("again")
    front.press("Enter", '>-A "')
    front.press("Enter", ">New")
    front.press("Down", ">Back")
    front.press("Enter", '>-A "')
    front.press("Up", ">Exit")
    front.press("Enter", "again")


def test_a_knob_sets_a_thermostat(panel, kiosk, broker):
    mqtt = broker()
    front = panel(KEYPAD)
    mqtt.publish("heating", '{"target": 21}')
    kiosk(front.server, f"""
        [menu]
        Title=House
        [mqtt heating]
        Server=127.0.0.1:{mqtt.port}
        Topic=heating
        [screen a]
        Line=Target {{heating target}}
        [action heating]
        Menu=Heating
        Value={{heating target}}
        Min=5
        Max=30
        Step=0.5
        Server=127.0.0.1:{mqtt.port}
        Topic=heating
        Message={{"target": {{value}}}}
        """)
    front.see("Target 21")
    front.press("Escape", ">Options")
    front.press("Up", ">House")
    front.press("Enter", ">Heating")
    front.press("Enter", r"Heating +\| +< 21.0 >")
    front.press("Up", "< 21.5 >")
    front.press("Enter", r"OK: Heating +\|Message sent")
    front.press("Enter", "Target 21.5")


def test_a_key_asks_over_an_alert_and_the_menu_key_cancels(panel, kiosk, tmp_path):
    front = panel(KEYPAD)
    kiosk(front.server, """
        [screen a]
        Priority=alert
        Duration=1
        Line=ALARM 1
        [screen b]
        Priority=alert
        Duration=1
        Line=ALARM 2
        [action off]
        Key=F1
        Confirm=Power off?
        Run=echo bye >>calls
        """)
    front.see("ALARM")
    front.press("F1", ">No")
    front.press("Down", ">Yes")
    front.press("Escape", ">Options")
    front.press("Escape", "ALARM")
    assert not (tmp_path / "calls").exists()
    front.press("F1", ">No")
    front.press("Up", ">Yes")
    front.press("Enter", "OK: off")
    assert (tmp_path / "calls").read_text() == "bye\n"


def test_what_an_entry_leaves_running_lives_on(glyphd, kiosk, keyboard, fifo, tmp_path):
    server = glyphd(keyboard.config())
    gate = fifo("gate")
    kiosk(server, """
        [screen a]
        Line=home
        [action go]
        Key=F1
        Menu=Go
        Run=(read word <gate; echo noise; echo noise >&2; echo $word >late) & echo started
        """)
    server.wait_picture("home")
    keyboard.press("F1")
    server.wait_picture("OK: Go", "started")
    gate.write(b"alive\n")
    wait_for(lambda: (tmp_path / "late").exists() and (tmp_path / "late").read_text(), "alive\n")
