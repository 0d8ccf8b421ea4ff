"""What LCDproc clients in the wild do, and Debian's own clients as they are."""

import os
import re
import struct

import pytest

from harness import PEERS, TEXT_PANEL, wait_for

GREETING = b"connect LCDproc 0.5.9 protocol 0.3 lcd wid 20 hgt 4 cellwid 5 cellhgt 8\n"
QUIET = TEXT_PANEL + "ServerScreen=no\nHeartbeat=off\n"
KEY_CODES = {"Escape": 1, "Enter": 28, "Up": 103, "Down": 108, "A": 30}


@pytest.fixture
def with_keys(glyphd, tmp_path):
    """A server with a keypad, and a function that presses keys on it."""
    os.mkfifo(tmp_path / "keypad")
    keypad = os.open(tmp_path / "keypad", os.O_RDWR)

    def press(names):
        for name in names.split():
            os.write(keypad, struct.pack("llHHi", 0, 0, 1, KEY_CODES[name], 1))

    yield glyphd(f"{QUIET}Driver=linux_input\n[linux_input]\nDevice={tmp_path}/keypad\nkey=30,A\n"
                 "[menu]\nMenuKey=Escape\nEnterKey=Enter\nUpKey=Up\nDownKey=Down\n"), press
    os.close(keypad)


def test_the_greeting_comes_only_after_hello_and_in_one_piece(glyphd):
    server = glyphd()
    client = server.connect(hello=False)
    server.connect().show("another client has been served meanwhile")
    client.socket.sendall(b"hello\n")
    assert client.socket.recv(1000) == GREETING


def test_kodi_counts_one_reply_a_line_and_mixes_glyphs(glyphd, rig):
    board = rig()
    client = glyphd(board.config(), env=board.env).connect()
    assert client.ask("info") == ""
    client.do("screen_add xbmc", "screen_set xbmc -priority foreground",
              "screen_set xbmc -heartbeat off", "widget_add xbmc line scroller",
              "widget_add xbmc bar hbar", "widget_add xbmc icon icon", "widget_add xbmc big num",
              "widget_add xbmc gone hbar", "widget_add xbmc spare icon",
              "widget_set xbmc gone 0 0 0", "widget_set xbmc spare 0 0 BLOCK_FILLED",
              b'widget_set xbmc line 5 1 20 1 m 1 "Bj\xf6rk\\ \\-\\ Joga\\!"',
              "widget_set xbmc bar 5 2 7", "widget_set xbmc icon 5 3 HEART_OPEN",
              "widget_set xbmc big 1 8")
    wait_for(lambda: board.snapshot().text[0][4:], "Björk - Joga!   ")
    dots = board.snapshot().dots
    assert dots[1][4:6] == [(0x1f,) * 8, (0x18,) * 8]
    assert dots[2][4] == (0, 0x0a, 0x15, 0x11, 0x11, 0x0a, 0x04, 0)
    assert [row[0] for row in dots] == [(0x07,) * 8] * 4


def test_kodi_can_send_raw_rom_bytes(glyphd, rig):
    board = rig()
    client = glyphd(board.config("CharMap=none"), env=board.env).connect()
    client.show("")
    client.do(b"widget_set s r1 1 1 \xc3\xb6\xe1\x7f\x15")
    wait_for(lambda: board.snapshot().codes[0][:5], b"\xc3\xb6\xe1\x7f\x15")


def test_mythtv_omits_dashes_wraps_coordinates_and_reserves_letters(with_keys):
    server, press = with_keys
    client = server.connect()
    client.do("client_set name Myth", "client_add_key A B C D E F", "screen_add Time",
              "screen_set Time priority 64", "screen_set Time heartbeat off",
              "widget_add Time a string", "widget_add Time b string",
              b'widget_set Time a 1 1 "Caf\xe9"', 'widget_set Time b 4294967293 1 "wrapped"')
    server.wait_picture("Café")
    press("A")
    client.wait_event("key A")


def test_pfsense_pipelines_its_whole_set_up_behind_hello(with_keys):
    server, press = with_keys
    client = server.connect(hello=False)
    commands = ["client_set name  pfSense", "screen_add   s", "widget_add s   i icon",
                'widget_set s i 1  1  "ARROW_UP"', "output 5",
                'menu_add_item "" reboot action "Reboot" -next _quit_', 'menu_set_main ""']
    client.send("hello", *commands)
    assert [client.reply() for _ in range(8)][1:] == ["success"] * 7
    server.wait_picture("^")
    press("Escape Enter")
    client.wait_event("menuevent select reboot")
    client.wait_event("listen s")


def test_mmdvmhost_ends_commands_with_nul_and_needs_short_errors(glyphd):
    client = glyphd().connect(hello=False)
    client.socket.sendall(b"hello\0screen_add s\0widget_set s w 1 1 x\0" + b"x" * 500 + b"\0")
    assert [client.reply() for _ in range(4)][1:] == [
        "success", "huh? Unknown widget id", f'huh? Invalid command "{"x" * 40}"']


def test_mpdlcd_waits_for_each_reply_and_puts_shared_last(glyphd):
    client = glyphd().connect()
    assert client.ask("client_add_key Up -shared") == "success"
    client.send("x" * 39 + "é")
    assert client.input.readline().decode("utf-8", errors="strict").startswith("huh? Invalid")


def test_pylcddc_quotes_everything_and_hears_no_new_kind_of_line(glyphd):
    server = glyphd(QUIET)
    client = server.connect()
    client.do('screen_add "0" ', 'screen_set "0" -priority "info" ',
              'widget_add "0" "0" "string" ', 'widget_set "0" "0" "2" "1" "Łódź" ')
    server.wait_picture(" Łódź")
    server.connect().do("glyph_set g x 0 0 0 0 0 0 0 0", "screen_add k", "screen_keep k k")
    server.reload(QUIET)
    assert client.ask("noop") == "noop complete"
    assert set(client.events) <= {"listen 0", "ignore 0"}


def test_node_clients_take_each_read_for_whole_lines(glyphd):
    client = glyphd().connect(hello=False)
    client.send("hello", *["screen_set s"] * 300, "noop")
    received = b""
    while not received.endswith(b"noop complete\n"):
        received = client.socket.recv(65536)
        assert received.endswith(b"\n")


def test_claws_mail_writes_line_ends_apart_and_never_reads(glyphd):
    server = glyphd(QUIET)
    client = server.connect(hello=False)
    for command in (b"hello", b"screen_add m", b"widget_add m w string",
                    b"widget_set m w 1 1 {3 new}"):
        client.socket.sendall(command)
        client.socket.sendall(b"\n")
    server.wait_picture("3 new")


def test_a_script_on_io_lcdproc_shows_its_screen(glyphd, spawn):
    server = glyphd(QUIET)
    spawn("perl", f"-I{PEERS}/usr/share/perl5", "-MIO::LCDproc", "-e", """
        my $client = IO::LCDproc::Client->new(name => "perl", host => "127.0.0.1", port => shift);
        my $screen = IO::LCDproc::Screen->new(name => "screen");
        my $title = IO::LCDproc::Widget->new(name => "title", type => "title");
        my $line = IO::LCDproc::Widget->new(name => "line", xPos => 1, yPos => 2);
        $client->add($screen);
        $screen->add($title, $line);
        $client->connect() or die "cannot connect";
        $client->initialize();
        $title->set(data => "Perl");
        $line->set(data => "says hello");
        sleep;
        """, server.port)
    server.wait_picture("## Perl ############", "says hello")


def test_lcdexec_shows_its_menu_and_runs_the_chosen_command(with_keys, spawn, tmp_path):
    server, press = with_keys
    (tmp_path / "lcdexec.conf").write_text(f"""
        [lcdexec]
        DisplayName=Jobs
        Shell=/bin/sh
        [MainMenu]
        Entry=Nothing
        Entry=More
        [Nothing]
        Exec="echo wrong >{tmp_path}/mark"
        [More]
        Entry=Mark
        [Mark]
        DisplayName="Leave a mark"
        Exec="echo right >{tmp_path}/mark"
        """)
    spawn(PEERS / "usr/bin/lcdexec", "-f", "-c", tmp_path / "lcdexec.conf",
          "-a", "127.0.0.1", "-p", server.port)
    press("Escape")
    server.wait_picture("## glyphd Menu #####", ">Options >", " Jobs >")
    press("Down Enter")
    server.wait_picture("## Jobs ############", ">Nothing", " More >")
    press("Down Enter")
    server.wait_picture("## More ############", ">Leave a mark")
    press("Enter")
    wait_for(lambda: (tmp_path / "mark").exists() and (tmp_path / "mark").read_text(), "right\n")


@pytest.mark.parametrize("read_back, confirmed", [("yes", "true"), ("no", "false")])
def test_status_adds_confirmed_after_the_keys_that_readers_know(glyphd, rig, read_back, confirmed):
    board = rig()
    client = glyphd(board.config(f"ReadBack={read_back}"), env=board.env).connect()

    def display():
        client.send("status")
        return next(line for line in list(iter(client.reply, "success")) if "health" in line)

    wait_for(lambda: re.search(f'health "up" .* recoveries 0 confirmed {confirmed}$', display()))


def test_a_client_that_watches_health_is_told_without_asking(glyphd, rig):
    board = rig()
    client = glyphd(board.config(), env=board.env).connect()
    client.do("watch health")

    def next_state(state):
        return next(line for line in iter(client.line, None) if f'health state "{state}"' in line)

    assert next_state("up") == 'health state "up" fault ""'
    board.unplug()
    assert "0x27" in next_state("down")
    board.replug()
    assert next_state("up") == 'health state "up" fault ""'
