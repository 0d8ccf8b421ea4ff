"""The virtual panel on a terminal: a pty, whose screen a terminal emulator keeps."""

import fcntl
import os
import select
import signal
import struct
import termios
from pathlib import Path

import pyte
import pytest

from harness import BUILD, Server, wait_for

CONFIG = "[server]\nDriver=virtual\n[virtual]\nSize=20x4\nTopLeftX=0\nTopLeftY=0\n"

L_STROKE = [".#...", ".#...", ".#.#.", ".##..", "##...", ".#...", ".####", "....."]
CAPITAL_T = ["#####", "..#..", "..#..", "..#..", "..#..", "..#..", "..#..", "....."]
KEYPAD_MODE = b"\x1b[?1h"
BRAILLE_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))


class Terminal:
    """glyphd with a pty as its controlling terminal, for its log too."""

    def __init__(self, folder, cols, rows, config, stopped=False, **env):
        self.master, self.slave = os.openpty()
        self.modes = termios.tcgetattr(self.slave)
        self.screen = pyte.Screen(cols, rows)
        self.stream = pyte.ByteStream(self.screen)
        self.received = b""
        self.resize(cols, rows)
        if stopped:
            termios.tcflow(self.slave, termios.TCOOFF)
        program = ["setsid", "--ctty", "sh", "-c", 'exec "$@" 2>&1', "sh", BUILD / "glyphd"]
        # The emulator lacks the instructions for repeats and scrolling that xterm's entry has.
        env = {"TERM": "screen-256color", "LC_ALL": "C.UTF-8", **env}
        self.server = Server(folder, program, config, stdin=self.slave, stdout=self.slave, env=env)
        self.client = self.server.connect()

    def resize(self, cols, rows):
        self.screen.resize(rows, cols)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", rows, cols, 0, 0))

    def type(self, keys):
        os.write(self.master, keys.encode())

    def text(self):
        while select.select([self.master], [], [], 0)[0]:
            data = os.read(self.master, 65536)
            self.received += data
            self.stream.feed(data)
        return "\n".join(self.screen.display)

    def wait_text(self, part):
        wait_for(lambda: part if part in self.text() else self.text(), part)

    def half_block_dots(self, col):
        """A cell of the first row, which starts inside the border and the margin."""
        def dot(x, y):
            patch = self.screen.buffer[2 + y // 2][3 + 6 * col + x]
            inked = patch.data in ("█", "▀▄"[y % 2])
            return "#" if (patch.fg if inked else patch.bg) == "121212" else "."

        self.text()
        return ["".join(dot(x, y) for x in range(5)) for y in range(8)]

    def braille_dots(self, col):
        def dot(x, y):
            pattern = ord(self.screen.buffer[2 + y // 4][3 + 3 * col + x // 2].data)
            return "#" if pattern >> 8 == 0x28 and pattern & BRAILLE_BITS[y % 4][x % 2] else "."

        self.text()
        return ["".join(dot(x, y) for x in range(5)) for y in range(8)]

    def background(self):
        self.text()
        return self.screen.buffer[1][1].bg

    def wait_exit(self):
        wait_for(lambda: self.text() and self.server.process.poll() is not None)
        self.text()
        return self.server.stop()


def snapshot(client):
    client.send("snapshot")
    return list(iter(client.reply, "success"))


@pytest.fixture
def terminal(folders):
    terminals = []

    def start(cols, rows, config=CONFIG, **env):
        terminals.append(Terminal(next(folders), cols, rows, config, **env))
        return terminals[-1]

    yield start
    for each in terminals:
        each.server.process.terminate()
        assert each.wait_exit() == 0, each.received[-3000:].decode(errors="replace")
        os.close(each.master)
        os.close(each.slave)


def test_the_panel_is_drawn_as_finely_as_the_window_allows(terminal):
    view = terminal(125, 24)
    view.client.show("ŁT")
    wait_for(lambda: [view.half_block_dots(col) for col in (0, 1)], [L_STROKE, CAPITAL_T])
    view.resize(66, 17)
    wait_for(lambda: [view.braille_dots(col) for col in (0, 1)], [L_STROKE, CAPITAL_T])
    view.resize(65, 17)
    view.wait_text("│ŁT                  │")
    view.resize(3, 1)
    view.client.do("widget_set s r1 1 1 again")
    view.resize(22, 6)
    view.wait_text("│again               │")


def test_the_backlight_changes_the_colour_of_the_panel(terminal):
    view = terminal(125, 24)
    view.client.show("T")
    wait_for(view.background, "afd700")
    view.client.do("screen_set s -backlight off")
    wait_for(view.background, "87875f")


def test_a_screens_colour_and_brightness_show(terminal):
    view = terminal(125, 24)
    view.client.show("T")
    for option, background in [("-color red", "ff5f5f"), ("-color blue", "5f5fff"),
                               ("-brightness 500", "8787af"), ("-color default", "afaf5f"),
                               ("-brightness 0", "87875f")]:
        view.client.do(f"screen_set s {option}")
        wait_for(view.background, background)
        assert view.half_block_dots(0) == CAPITAL_T


def test_a_terminal_of_eight_colours_shows_the_nearest(terminal):
    view = terminal(125, 24, TERM="screen")
    view.client.show("T")
    wait_for(view.background, "green")
    view.client.do("screen_set s -color pink")
    wait_for(view.background, "magenta")


def test_the_cursor_shows_and_a_block_blinks(terminal):
    view = terminal(125, 24)
    view.client.show("T")
    view.client.do("screen_set s -cursor under -cursor_x 1 -cursor_y 1")
    wait_for(lambda: view.half_block_dots(0), CAPITAL_T[:7] + ["#####"])
    view.client.do("screen_set s -cursor block")
    wait_for(lambda: view.half_block_dots(0), ["#####"] * 8)
    wait_for(lambda: view.half_block_dots(0)[1], CAPITAL_T[1])


def test_outside_a_utf8_locale_only_ascii_is_sent(terminal):
    view = terminal(125, 24, LC_ALL="C")
    view.client.show("Łodz")
    view.wait_text("?odz")
    assert view.received.isascii()


@pytest.mark.parametrize("name", ["dumb", "no-such-terminal"])
def test_a_terminal_that_cannot_be_drawn_on_gets_text(terminal, name):
    view = terminal(80, 24, TERM=name)
    view.client.show("Hello")
    view.wait_text("|Hello               |")


def test_without_a_terminal_frames_are_printed(glyphd):
    server = glyphd(CONFIG)
    server.connect().show("Łódź 21°C")
    server.wait_picture("Łódź 21°C")


def test_the_keyboard_gives_keys(terminal):
    keys = {"\x1bOA": "Up", "\x1bOB": "Down", "\x1bOD": "Left", "\x1bOC": "Right",
            "\r": "Enter", "\x1b": "Escape", "a": "a", "\x01é": "é"}
    view = terminal(80, 24)
    view.client.do(*(f"client_add_key -exclusively {name}" for name in keys.values()))
    for typed, name in keys.items():
        view.type(typed)
        assert view.client.line() == f"key {name}"


def test_ctrl_l_redraws(terminal):
    view = terminal(40, 10)
    view.client.show("Hello")
    view.wait_text("Hello")
    view.screen.erase_in_display(2)
    view.type("\x0c")
    view.wait_text("Hello")


def test_ctrl_z_gives_the_terminal_back_until_it_goes_on(terminal):
    view = terminal(40, 10)
    view.client.show("Hello")
    view.client.do("client_add_key -exclusively Down")
    view.wait_text("Hello")
    view.type("\x1a")
    wait_for(lambda: ") T " in Path(f"/proc/{view.server.pid}/stat").read_text())
    assert termios.tcgetattr(view.slave) == view.modes

    view.text()
    view.screen.erase_in_display(2)
    view.received = b""
    view.server.process.send_signal(signal.SIGCONT)
    view.wait_text("Hello")
    assert KEYPAD_MODE in view.received
    view.type("\x1bOB")
    view.client.wait_event("key Down")


@pytest.mark.parametrize("from_the_start", [False, True])
def test_a_stopped_terminal_does_not_stop_the_daemon(terminal, from_the_start):
    view = terminal(125, 24, stopped=from_the_start)
    termios.tcflow(view.slave, termios.TCOOFF)
    view.client.show("")
    for text in ("one", "two", "three", "T"):
        view.client.do(f"widget_set s r1 1 1 {text}")
        wait_for(lambda: snapshot(view.client)[0], f'row "{text:20}"')
    termios.tcflow(view.slave, termios.TCOON)
    wait_for(lambda: view.half_block_dots(0), CAPITAL_T)


@pytest.mark.parametrize("from_the_start", [False, True])
def test_a_stopped_terminal_does_not_keep_it_from_ending(terminal, from_the_start):
    view = terminal(60, 20, stopped=from_the_start)
    if not from_the_start:
        view.wait_text("Clients")
        termios.tcflow(view.slave, termios.TCOOFF)
    view.server.process.terminate()
    assert view.server.wait() == 0
    assert termios.tcgetattr(view.slave) == view.modes


def test_an_oled_is_drawn_dot_for_dot(terminal):
    view = terminal(136, 40, CONFIG.replace("Size=20x4", "Dots=128x64\nSize=21x8"))
    view.client.show("łT")

    def dots(col):
        view.text()
        return ["".join("#" if view.screen.buffer[2 + y // 2][3 + 6 * col + x].data
                        in ("█", "▀▄"[y % 2]) else "." for x in range(5)) for y in range(8)]

    wait_for(lambda: dots(1), CAPITAL_T)
    assert view.screen.display[35].rstrip() == "└" + "─" * 132 + "┘"


def test_the_log_shows_below_and_survives_ctrl_c(terminal):
    view = terminal(60, 20)
    view.client.show("Hello")
    view.server.config.write_text(CONFIG + "[server]\nWaitTimm=3\n")
    view.server.process.send_signal(signal.SIGHUP)
    wait_for(lambda: "WaitTime" in view.text().replace("\n", ""))
    view.wait_text("│Hello               │")

    view.type("\x03")
    assert view.wait_exit() == 0
    leave_alternate_screen = b"\x1b[?1049l"
    assert b"WaitTime" in view.received.split(leave_alternate_screen)[1]
    assert not view.screen.cursor.hidden
    assert termios.tcgetattr(view.slave) == view.modes
