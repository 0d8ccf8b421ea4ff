"""GPIO buttons, rotary encoders and evdev devices, through the real binary to a client."""

import os
import signal
import struct
import subprocess

import pytest

from harness import BUILD, TEXT_PANEL, wait_for

KEYS = ("Up", "Down", "Left", "Right", "Enter", "Escape", "F1")
EV_SYN, EV_KEY, EV_MSC = 0, 1, 4
RELEASE, PRESS, REPEAT = 0, 1, 2


def listen(server):
    client = server.connect()
    client.do(*(f"client_add_key -exclusively {key}" for key in KEYS))
    return client


def expect(client, *keys):
    assert [client.line() for _ in keys] == [f"key {key}" for key in keys]


def buttons(*lines):
    return "\n".join([TEXT_PANEL, "Driver=buttons", "[buttons]", *lines, ""])


def turn(board, first, second):
    for position in ("low", "open"):
        board.switch(first, position)
        board.switch(second, position)


def test_buttons_give_their_keys_at_either_level(rig, glyphd):
    board = rig()
    config = buttons("Button=17,Enter,once", "Button = 22, Up, pull-down, HIGH, once")
    client = listen(glyphd(config, env=board.env))
    board.switch(17, "low")
    expect(client, "Enter")
    board.switch(17, "open")
    board.switch(22, "high")
    expect(client, "Up")


def test_a_bouncing_button_gives_one_key(rig, glyphd):
    board = rig()
    server = glyphd(buttons("Debounce=0.5", "RepeatDelay=0", "Button=17,Enter", "Button=22,Up"),
                    env=board.env)
    client = listen(server)
    for position in ("low", "open", "low", "open", "low"):
        board.switch(17, position)
    expect(client, "Enter")
    board.switch(22, "low")
    expect(client, "Up")


def test_a_held_button_repeats(rig, glyphd):
    board = rig()
    client = listen(glyphd(buttons("RepeatDelay=0.02", "RepeatInterval=0.01", "Button=17,Down"),
                           env=board.env))
    board.switch(17, "low")
    expect(client, "Down", "Down", "Down", "Down")


def test_a_release_whose_edge_was_dropped_still_ends_the_repeats(rig, glyphd):
    """The kernel drops edges once a bouncing contact has filled its queue."""
    board = rig()
    server = glyphd(buttons("Debounce=0.05", "RepeatDelay=0.01", "RepeatInterval=0.01",
                            "Button=17,Down", "Button=22,Up,once", "Button=23,Left,once"),
                    env=board.env)
    client = listen(server)
    board.switch(17, "low")
    expect(client, "Down")

    server.process.send_signal(signal.SIGSTOP)
    os.waitpid(server.process.pid, os.WUNTRACED)
    board.switch(17, "open")
    with open(board.folder / "request-1", "rb", buffering=0) as edges:
        assert edges.read(4096)
    server.process.send_signal(signal.SIGCONT)

    board.switch(22, "low")
    client.wait_event("key Up")
    board.switch(23, "low")
    expect(client, "Left")


def test_an_encoder_loses_no_click_while_the_daemon_is_held_up(rig, glyphd):
    board = rig()
    server = glyphd(buttons("Encoder=5,6,Down,Up"), env=board.env)
    client = listen(server)
    turn(board, 5, 6)
    expect(client, "Down")

    server.process.send_signal(signal.SIGSTOP)
    for first, second in ((6, 5), (6, 5), (5, 6), (6, 5)):
        turn(board, first, second)
    server.process.send_signal(signal.SIGCONT)
    expect(client, "Up", "Up", "Down", "Up")


def test_a_chip_that_is_missing_at_start_is_taken_up_later(rig, glyphd):
    board = rig()
    board.remove_device("gpiochip0")
    server = glyphd(buttons("gpiochip=gpiochip0", "Button=17,Enter"), env=board.env)
    client = listen(server)
    board.add_device("gpiochip0")
    server.wait_log("buttons: the keys work now")
    assert server.log().count("/dev/gpiochip0") == 1
    board.switch(17, "low")
    expect(client, "Enter")


def test_a_line_that_is_held_leaves_the_others_working(rig, glyphd):
    board = rig()
    board.claim_line(17, "w1-gpio")
    server = glyphd(buttons("RepeatDelay=0", "Button=17,Enter", "Button=22,Up"), env=board.env)
    client = listen(server)
    assert 'line 17 is held by "w1-gpio"' in server.log()
    board.switch(22, "low")
    expect(client, "Up")
    board.release_line(17)
    server.wait_log("buttons: the keys work now")
    board.switch(17, "low")
    expect(client, "Enter")


def linux_input(device, *lines):
    return "\n".join([TEXT_PANEL, "Driver=linux_input", "[linux_input]", f"Device={device}",
                      *lines, ""])


@pytest.mark.parametrize("config, complaint", [
    (buttons(), "[buttons] has no Button or Encoder"),
    (buttons("Button=17"), 'Button: "17" is not a line and a key'),
    (buttons("Button=-1,Up"), "is not a line and a key"),
    (buttons("Button=17,Page Up"), "is not a line and a key"),
    (buttons("Encoder=5,Down,Up"), "is not two lines and two keys"),
    (buttons("Button=17,Up,pullup"), '"pullup" is not an option'),
    (buttons("Button=5,Enter", "Encoder=5,6,Down,Up"), "line 5 is used twice"),
    (buttons("Button=17,Up", "RepeatInterval=0"), "RepeatInterval: must be 0.01 or more"),
    (linux_input("pad", "Key=F1,59"), 'Key: "F1,59" is not a code'),
], ids=lambda value: value.splitlines()[-1])
def test_mistakes_are_named(tmp_path, config, complaint):
    (tmp_path / "keys.conf").write_text(config)
    check = subprocess.run([BUILD / "glyphd", "--check", "-c", tmp_path / "keys.conf"],
                           capture_output=True, text=True)
    assert check.returncode != 0
    assert complaint in check.stderr


class Keyboard:
    """A FIFO that stands in for an evdev node."""

    def __init__(self, path):
        self.path = path
        path.parent.mkdir(parents=True, exist_ok=True)
        os.mkfifo(path)
        self.fd = os.open(path, os.O_RDWR)

    def send(self, *events):
        os.write(self.fd, b"".join(struct.pack("llHHi", 0, 0, *event) for event in events))

    def tap(self, *codes):
        for code in codes:
            self.send((EV_MSC, 28, 1), (EV_KEY, code, PRESS), (EV_SYN, 0, 0),
                      (EV_KEY, code, RELEASE), (EV_SYN, 0, 0))

    def unplug(self):
        self.path.unlink()
        os.close(self.fd)


def test_evdev_gives_lcdd_keys_and_those_configured(tmp_path, glyphd):
    keyboard = Keyboard(tmp_path / "event0")
    client = listen(glyphd(linux_input(keyboard.path, "key=59,F1", "key=0x160,Enter")))
    keyboard.tap(1, 28, 96, 30, 103, 108, 105, 106, 59, 0x160)
    expect(client, "Escape", "Enter", "Enter", "Up", "Down", "Left", "Right", "F1", "Enter")
    keyboard.send((EV_KEY, 103, PRESS), (EV_KEY, 103, REPEAT), (EV_KEY, 103, RELEASE))
    keyboard.tap(1)
    expect(client, "Up", "Up", "Escape")
    keyboard.unplug()


def test_evdev_is_found_again_though_its_folder_went_too(tmp_path, glyphd):
    path = tmp_path / "input" / "by-id" / "pad"
    server = glyphd(linux_input(path))
    client = listen(server)
    for plugs in (1, 2):
        keyboard = Keyboard(path)
        keyboard.tap(103)
        expect(client, "Up")
        keyboard.unplug()
        path.parent.rmdir()
        wait_for(lambda: server.log().count("has gone"), plugs)
    assert server.log().count("the keys work now") == 2


def test_evdev_is_found_by_name_under_a_new_number(rig, glyphd):
    def plug(node, name):
        board.write_sysfs(f"/sys/class/input/{node}/device/name", f"{name}\n")
        return Keyboard(board.folder / "dev" / "input" / node)

    board = rig()
    other, keyboard = plug("event0", "USB Keypad Mouse"), plug("event1", "USB Keypad")
    server = glyphd(linux_input("USB Keypad"), env=board.env)
    client = listen(server)
    other.tap(28)
    keyboard.tap(103)
    expect(client, "Up")

    board.write_sysfs("/sys/class/input/event1/device/name", "")
    keyboard.unplug()
    server.wait_log("USB Keypad has gone")
    keyboard = plug("event12", "USB Keypad")
    keyboard.tap(108)
    expect(client, "Down")
    keyboard.unplug()
    other.unplug()


def test_a_file_that_is_no_input_device_is_named(glyphd):
    glyphd(linux_input("/dev/null")).wait_log("/dev/null is not an input device")
