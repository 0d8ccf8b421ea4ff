"""Kiosk files: their mistakes, the ways people save them, and those that we ship."""

import re
import signal

import pytest

from clients import text_panel
from harness import SOURCE, run

# Each line that has a mistake is followed by the complaint.
MISTAKES = """
[kiosk]
Duration=soon => Duration cannot be "soon": it must be a number of seconds
[sreen a] => there is no section [sreen a]; the nearest is [screen a]
[screen] => the section needs a name
[screen empty] => [screen empty] needs a value for Line
[screen b]
Algin=left => has no key "algin", so the line is ignored; the nearest is Align
Align=middle => it must be one of left, center, right
Line={memroy.used} => there is no source "memroy.used"; the nearest is memory.used
Line={wether} => the nearest is weather
Line={cpu | grahp} => there is no option "grahp"; the nearest is graph
Line={icon hart_open} => there is no icon "hart_open"; the nearest is heart_open
Line={cpu => "{cpu" lacks its closing }
Line={memory bar} => {memory} takes no argument; an option needs a | before it
Line={file} => {file} needs a path
Line={cpu | width wide} => width cannot be "wide": it takes a number of cells
Line={cpu | height 2} => the option height does not go with plain text
Line={cpu | bar | min 100} => max (100) must be more than min (100)
Line={cpu | line 2} => {cpu} is a number, and has no lines
Line={weather | every 5} => a command has Interval
Line={fill ab} => {fill} takes one character at most
Line={time | big} => put them in the first Line
Line.20=x => "line.20" must end in columns x rows
Days=Mon-Fry => there is no day "Fry"; the nearest is Fri
Hours=9-25 => Hours cannot be "9-25"
AlertIf=cpu > 5 => a condition begins with a placeholder
AlertIf={cpu} above 5 => "above 5" must be "fails", or begin with <
ShowIf={cpu} > high => "high" must be a number
ShowIf={uptime} < 5G => "5G" must be a time, such as 300 or 5m
ShowIf={uptime} < 5m
ShowIf={cpu} > 3,306 => "3,306" could be a fraction or thousands
ShowIf={cpu} 9..1 => a range must begin with its lower end
Line={temp} => the nearest is temperature
Line={ip} => the nearest is net.address
Line={item} => {item} needs a RowPerItem or a ScreenPerItem
Line={secret key} => a secret is never shown
Line={cpu | until} => {cpu} is not a date or a time
Line={date | until weeks} => it takes no value, or seconds, minutes, hours or days
Line={date 24.12 | until days} => the date "24.12" could be a date, a time or a number; write 12-24
Line={cpu | thousands ;} => it takes a comma, a point
Line={cpu | bar | max 5 apples} => max cannot be "5 apples"
Line={date 2027-02-29 | since} => the date "2027-02-29" is a day that the calendar does not have
Line={time 5pm | time} => the date "5pm" is not a time
Line={date 02-29 | until}{date 2026-12-24 18:00 | until}{time 9:00 | since}{date %Y-12-25 | until}
Line={cpu | percent} => there is no option "percent"; write "unit percent"
Line={cpu | when 5 low} => it takes a test, a colon and a text
Line={cpu | when 5: icon hart_open} => the nearest is heart_open
Line={cpu | bar | when 5: x} => the option when does not go with a bar
[screen list]
RowPerItem={disks}
Line={item | big} => big digits cannot be repeated in rows
Line={item | graph} => an item has no history
[screen other list]
ScreenPerItem={weather | line 2} => must be one placeholder without options
Line=x
[file f] => [file f] needs a value for Path
Encoding=klingon => Encoding cannot be "klingon"
[http h]
Url=localhost/api => Url must begin with http:// or https://
Header=X-Key {secret key} => a Header must be a name, a colon and a value
Password={secrte key} => a placeholder here must be {secret NAME}
MaxAge=30 => MaxAge is no longer than the Interval of 60 s
[mqtt m]
Server=me:pw@host => Server must be HOST, HOST:PORT or [IPV6]:PORT
Topic=a/#/b => Topic cannot be "a/#/b"
[mqtt m2]
User=a
Topic=a/#
[action publish]
Key=F9
Server=localhost:1883
User=b => another section gives this Server another User
Topic=a/+ => a message cannot be published to + or #
[command weather] => [command weather] needs a value for Run
[stream cpu] => {cpu} has a meaning already
Run=true
[command two words] => the name "two words" must be up to 32 of
[glyph play] => there is an icon "play" already
Row=##.# => Row cannot be "##.#"
StandIn=é => it must be one ASCII character
[action a]
Key=Up
Run=true
Screen=emtpy => there is no screen "emtpy"; the nearest is empty
[action b]
Key=F1
Run=true
Exclusive=yes
[action c]
Key=F1 => [action b] has the key F1 too, and an Exclusive key can serve only one at a time
Run=true
Screen=b
[action d]
Key=F2
Run=true
Screen=b
Exclusive=yes
[action e]
Key=F2
Run=true
Screen=empty
"""

CLEAN = """[screen café]
Align=right
Days=Mon-Sun
Line=Order #5; ½ price
Line={file kiosk.conf | line 99}\\
"""
PICTURE = ["Order #5; ½ price".rjust(20), "\\".rjust(20)]
SAVED = {
    "with a BOM": CLEAN.encode("utf-8-sig"),
    "as UTF-16": CLEAN.encode("utf-16"),
    "as Latin-1": CLEAN.encode("latin-1"),
    "with CRLF": CLEAN.replace("\n", "\r\n").encode(),
    "with no final newline": CLEAN.rstrip("\n").encode(),
    "with tabs": CLEAN.replace("=", "\t=\t").replace("n c", "n\tc").encode(),
    "in other letter cases": re.sub(r"screen|Align=right|Mon|Line|file|line",
                                    lambda word: word[0].upper(), CLEAN).encode(),
    "with no-break spaces": CLEAN.replace(" | ", "\xa0|\xa0").replace("n c", "n\xa0c").encode(),
    "with comments": CLEAN.replace("\n", " # C:\\\n").encode(),
}


def check(folder, text):
    (folder / "f").write_text(text)
    return run("glyphkiosk", "--check", "f", cwd=folder)


def test_check_reports_every_mistake_with_its_line(tmp_path):
    lines = [line.partition(" => ") for line in MISTAKES.splitlines()]
    status, output, log = check(tmp_path, "\n".join(line[0] for line in lines))
    reported = sorted((int(number), text) for number, text in re.findall(r" f:(\d+): (.*)", log))
    expected = [(number, line[2]) for number, line in enumerate(lines, 1) if line[2]]

    assert (status, output) == (1, "")
    assert [number for number, _ in reported] == [number for number, _ in expected]
    for (_, text), (_, complaint) in zip(reported, expected):
        assert complaint in text


def test_a_library_that_cannot_be_loaded_is_named(tmp_path):
    for name in "libcurl.so.4", "libmosquitto.so.1":
        (tmp_path / name).touch()
    (tmp_path / "f").write_text("[http a]\nUrl=http://127.0.0.1/\n[mqtt b]\nTopic=b\n"
                                "[screen a]\nLine={a}{b}")
    status, _, log = run("glyphkiosk", "--check", "f", cwd=tmp_path,
                         env={"LD_LIBRARY_PATH": str(tmp_path)})
    assert status == 1 and len(log.splitlines()) == 2
    assert f"f:1: this section needs libcurl: {tmp_path}/libcurl.so.4: " in log
    assert f"f:3: this section needs libmosquitto: {tmp_path}/libmosquitto.so.1: " in log


@pytest.mark.parametrize("text, status, complaint", [
    ("", 1, "f: there is nothing to show"),
    ("[screen a]\nLine=a\nShade=red", 1, "f:3: warning: "),
    ("[screen a]\nLine=a\n[stream s]\nRun=true", 0, "f:3: warning: no screen uses {s}"),
    ("[screen a]\nLine=" + "{fill}" * 64, 0, ""),
    ("[screen a]\nLine=" + "{fill}" * 65, 1, "f:2: a line may have 64 placeholders"),
])
def test_what_check_passes(tmp_path, text, status, complaint):
    result = check(tmp_path, text)
    assert result[0] == status and complaint in result[2]


def test_without_a_file_it_says_what_to_do():
    assert run("glyphkiosk", "--check") == (
        2, "", "glyphkiosk: give a kiosk file, or --monitor for ready-made system screens; "
               "see glyphkiosk --help\n")


def test_every_way_of_saving_shows_the_same(glyphd, kiosk, tmp_path):
    server = glyphd(text_panel("20x2"))
    process = kiosk(server, "[screen a]\nLine=between")
    for way, content in SAVED.items():
        server.wait_picture("between", height=2)
        for saved, picture in (content, PICTURE), (b"[screen a]\nLine=between", ["between"]):
            (tmp_path / "kiosk.conf").write_bytes(saved)
            process.process.send_signal(signal.SIGHUP)
            server.wait_picture(*picture, height=2)
        assert set(process.log().splitlines()) == {"glyphkiosk: kiosk.conf: reloaded"}, way


@pytest.mark.parametrize("path", sorted(SOURCE.glob("conf/kiosk-*.conf")), ids=lambda p: p.stem)
def test_shipped_files_are_clean(path):
    assert run("glyphkiosk", "--check", path) == (0, f"{path}: no mistakes\n", "")


@pytest.mark.parametrize("lines, warning", [
    ("Line={c}\n[command c]\nRun=date ; uptime", "f:4: warning: Run ends at the ;"),
    ("Line=Order # 12", "f:2: warning: Line ends at the #"),
    ("Line=a\nHours=9-12 ; 14-18", "f:3: warning: Hours ends at the ;"),
    ("Line=a\nHours=9-5", "f:3: warning: Hours=9-5 means"),
    ("Line=a\n[screen S]\nLine=b", "f:3: warning: [screen s] is on line 1 already"),
])
def test_what_probably_means_something_else_draws_a_warning(tmp_path, lines, warning):
    status, output, log = check(tmp_path, f"[screen s]\n{lines}\n")
    assert (status, output) == (0, "f: usable, with 1 warning\n") and warning in log


@pytest.mark.parametrize("text, encoding, warns", [
    ("Привет", "cp1251", True), ("Café", "gbk", True), ("日本語", "cp932", True),
    ("Привет", "utf-8", False), ("Привет", "utf-16", False),
    ("Été ração 5 € ½", "cp1252", False)])
def test_another_code_page_draws_a_warning(tmp_path, text, encoding, warns):
    (tmp_path / "f").write_bytes(f"[screen s]\nLine={text}\n".encode(encoding))
    log = run("glyphkiosk", "--check", "f", cwd=tmp_path)[2]
    assert re.search("f:2: warning: .*UTF-8", log) if warns else log == ""


def test_a_plain_comment_draws_no_warning(tmp_path):
    assert check(tmp_path, "[screen s]\nLine={c}\n[command c]\nRun=date; uptime # a\n")[2] == ""


def test_a_name_that_is_far_from_all_gets_no_hint(tmp_path):
    assert check(tmp_path, "[screen s]\nLine={xylophone}")[2].endswith('no source "xylophone"\n')


def test_the_reference_names_every_key_source_and_option():
    code = "".join(path.read_text() for path in SOURCE.glob("clients/glyphkiosk/**/*.c"))
    names = set(re.findall(r'\{ "([\w.]+)",\s+(?:KEY_|read_(?!section|http|mqtt)|parse_)', code))
    manual = (SOURCE / "docs/man/glyphkiosk.conf.5").read_text()
    listed = {word for item in re.findall(r"^\.It (.*)", manual, re.MULTILINE)
              for word in item.split()}
    assert len(names) > 50 and names - listed == set()
    builtins = (SOURCE / "clients/glyphkiosk/source/system.c").read_text()
    fields = set(re.findall(r'\{ "(\w+)", UNIT_\w+ \}', builtins))
    assert len(fields) > 5 and fields - {name.rpartition(".")[2] for name in listed} == set()
