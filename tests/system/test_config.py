"""Config files and flags, as --check, start-up and a reload take them."""

import gzip

import pytest

from harness import PEERS, TEXT_PANEL, run

CLEAN = """\
[server]
Driver=hd44780
Hello="Grüß Gott"
WaitTime=2.5
[hd44780]
ConnectionType=i2c
Device=/dev/i2c-1
Port=0x27
Size=20x4
"""


@pytest.fixture
def check(tmp_path):
    def check_config(config, *flags):
        (tmp_path / "c.conf").write_bytes(config if isinstance(config, bytes) else config.encode())
        return run("glyphd", "--check", "-c", "c.conf", *flags, cwd=tmp_path)

    return check_config


@pytest.mark.parametrize("saved", [
    CLEAN.encode("utf-8-sig"), CLEAN.encode("utf-16"), CLEAN.encode("utf-16-be"),
    CLEAN.encode("latin-1"), CLEAN.replace("\n", "\r\n"), CLEAN.rstrip(),
    CLEAN.replace("=", "\t=\t"), CLEAN.replace("20x4", "20 X 4"),
    CLEAN.replace("=i2c", "=I2C").replace("[hd44780]", "[HD44780]").replace("Port", "PORT"),
    CLEAN.replace("\n", " # note\n"), CLEAN.replace("\n", ";note \\\n"),
], ids=range(11))
def test_every_way_of_saving_gives_the_same_settings(check, saved):
    status, settings, log = check(saved)
    assert (status, log) == (0, "")
    assert settings == check(CLEAN)[1]
    assert {'Hello="Grüß Gott"', "WaitTime=2.5", "Size=20x4"} <= set(settings.splitlines())


def test_the_printed_settings_read_back_the_same(check):
    settings = check(CLEAN + '[server]\nGoodBye="a \\"b\\" #c\\\\"\nDriver=text\n'
                     "Driver=second\n[second]\nFile=text.so\n")[1]
    assert check(settings) == (0, settings, "")


def test_debians_own_sample_loads_without_a_warning(check):
    sample = gzip.decompress((PEERS / "usr/share/doc/lcdproc/LCDd.conf.gz").read_bytes())
    status, settings, log = check(sample)
    assert (status, log) == (0, "")
    assert {'Driver="curses"', "WaitTime=5", 'MenuKey="Escape"'} <= set(settings.splitlines())

    status, settings, log = check(sample, "-d", "hd44780")
    assert (status, log) == (0, "") and 'ConnectionType="4bit"' in settings


@pytest.mark.parametrize("line, message, kept", [
    ("WaitTime=soon", 'WaitTime cannot be "soon": it must be a number of seconds', "WaitTime=4"),
    ("WaitTime=1", "using 2", "WaitTime=2"),
    ("TitleSpeed=12", "a whole number from 0 to 10; using 10", "TitleSpeed=10"),
    ("Heartbeat=maybe", "one of open, on, off; using open", "Heartbeat=open"),
    ("AutoRotate=", "it must be yes or no", "AutoRotate=yes"),
    ("WiatTime=9", 'no key "wiattime", so the line is ignored; the nearest is WaitTime',
     "WaitTime=4"),
    ("[limit]\nMaxScreens=1", "no section [limit], so its lines are ignored; the nearest is "
     "[limits]", "MaxScreens=256"),
    ("Driver=lirc", 'glyphd has no driver "lirc"; Driver must be one of hd44780,', "[text]"),
])
def test_where_lcdd_goes_on_so_does_glyphd_but_check_fails(check, glyphd, line, message, kept):
    status, settings, log = check(TEXT_PANEL + line)
    assert status == 1 and kept in settings.splitlines()
    assert log.startswith("glyphd: c.conf:3: warning: ") and message in log
    assert glyphd(TEXT_PANEL + line).connect()


@pytest.mark.parametrize("lines, message", [
    ("Encoding=ebcdic", 'c.conf:3: Encoding cannot be "ebcdic": it must be one of auto, utf-8'),
    ("Bind=printer", 'c.conf:3: Bind cannot be "printer": it must be up to 8 IPv4 or IPv6'),
    ("Allow=10.0.0.0/40", 'c.conf:3: Allow cannot be "10.0.0.0/40": it must be addresses or'),
    ("SocketMode=rw", 'c.conf:3: SocketMode cannot be "rw": it must be permissions in octal'),
    ("[limits]\nMaxScreens=0", 'c.conf:4: MaxScreens cannot be "0": it must be a whole number'),
    ("Port 13666", "c.conf:3: expected key=value"),
    ("Driver=hd44780\n[hd44780]\nConnectionType=spi", "c.conf:5: "),
])
def test_other_mistakes_stop_start_up(check, tmp_path, lines, message):
    status, settings, log = check(TEXT_PANEL + lines)
    assert (status, settings) == (1, "") and message in log
    assert run("glyphd", "-f", "-c", "c.conf", cwd=tmp_path) == (1, "", log)


def test_a_file_without_a_display_or_without_a_file_says_so(check, tmp_path):
    status, _, log = check("[server]\nDriver=CFontz\n")
    assert status == 1 and 'no driver "CFontz"' in log and "set Driver=hd44780" in log
    assert run("glyphd", "-c", tmp_path / "x") == (
        1, "", f"glyphd: {tmp_path}/x: cannot be read: No such file or directory\n")


def test_a_file_that_names_no_driver_gets_lcdds_with_a_warning(check):
    status, settings, log = check("")
    assert status == 1 and 'Driver="curses"' in settings and "names no Driver" in log
    assert check("", "-d", "text")[::2] == (0, "")


def test_the_first_value_wins_and_unused_sections_are_not_read(check):
    status, settings, log = check(TEXT_PANEL + "Port=1\n[CFontz]\nAny=thing\n[server]\nPort=2\n")
    assert status == 0 and "Port=1" in settings.splitlines()
    assert log == ("glyphd: c.conf:7: warning: Port is set on line 3 already, "
                   "and the first value wins\n")


def test_a_section_may_name_its_module(glyphd, check):
    log = check("[server]\nDriver=mine\n[mine]\nFile=lirc.so\n")[2]
    assert 'c.conf:4: warning: glyphd has no driver "lirc.so"; File must be one of' in log

    server = glyphd("[server]\nDriver=mine\n[mine]\nFile=text.so\nSize=16x2\n")
    assert " wid 16 hgt 2 " in server.connect().greeting


@pytest.mark.parametrize("flags", [
    "-d text -d virtual -f -a ::1 -p 7 -u root -w 9 -s 1 -r 4 -i no",
    "--driver text --driver=virtual --foreground --address ::1 --port 7 --user root "
    "--wait-time 9 --syslog on --report-level 4 --server-screen 0",
])
def test_flags_override_the_file(check, flags):
    status, settings, _ = check(CLEAN, *flags.split())
    assert status == 0 and "[hd44780]" not in settings
    assert {'Driver="text"', 'Driver="virtual"', "Foreground=yes", 'Bind="::1"', "Port=7",
            'User="root"', "WaitTime=9", "ReportToSyslog=yes", "ReportLevel=4",
            "ServerScreen=no"} <= set(settings.splitlines())


@pytest.mark.parametrize("flags, message", [
    (["-w", "1"], '-w (--wait-time) cannot be "1": it must be a number of seconds from 2'),
    (["-a", "printer"], '-a (--address) cannot be "printer"'),
    (["-x"], "--help lists the options"),
    (["stray"], '"stray" is no'),
])
def test_a_wrong_flag_is_fatal(check, flags, message):
    status, settings, log = check(CLEAN, *flags)
    assert (status, settings) == (1, "") and message in log


def test_help_and_version():
    status, text, _ = run("glyphd", "--help")
    assert status == 0 and "-c, --config FILE" in text and "--detect BUS" in text
    assert run("glyphd", "--version")[1].startswith("glyphd 0.")


def test_a_reload_applies_what_it_can_and_keeps_the_clients(glyphd):
    server = glyphd()
    client = server.connect()
    client.show("kept")
    log = server.reload(TEXT_PANEL + "GoodBye=Bye\nBind=::1\n[text]\nSize=8x2\n"
                        "[limits]\nMaxScreens=1\n")
    assert "the change to [server] Bind needs a restart" in log
    assert "the change to [text] needs a restart" in log
    assert client.ask("screen_add t") == "huh? Limit reached: MaxScreens"
    server.wait_picture("kept")
    assert server.stop() == 0
    server.wait_picture("Bye")


@pytest.mark.parametrize("wrong", ["oops", "Encoding=ebcdic", "WaitTime=soon"])
def test_a_wrong_file_changes_nothing(glyphd, wrong):
    server = glyphd()
    client = server.connect()
    log = server.reload(f"{TEXT_PANEL}{wrong}\n[limits]\nMaxScreens=1\n")
    assert "server.conf:3: " in log and "not reloaded" in log
    client.do("screen_add a", "screen_add b")


def test_an_emptied_file_does_not_drop_the_allow_list(glyphd):
    server = glyphd(TEXT_PANEL + "Allow=127.0.0.1\n")
    assert "not reloaded" in server.reload("")
    stranger = server.connect(hello=False, source="127.0.0.2")
    assert stranger.line() == "huh? Not allowed from this address"


def test_an_old_mistake_is_tolerated_until_it_is_fixed(glyphd):
    server = glyphd(TEXT_PANEL + "Old=slip\n")
    assert ": reloaded" in server.reload(TEXT_PANEL + "Old=slip\nWaitTime=9\n")
    assert ": reloaded" in server.reload(TEXT_PANEL)
    assert "not reloaded" in server.reload(TEXT_PANEL + "Alow=localhost\n")
