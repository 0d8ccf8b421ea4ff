"""Files, flags, commands and routes of each release keep their meaning.

tests/release/VERSION/expected.json holds what that release did with the files beside it. A later
version may add members and settings, but not drop or change one. After adding a case, record the
file again with tests/release/record; never edit it to make a test pass.
"""

import json
import os
import re
import time

import pytest

from clients import address_of, text_panel
from harness import BUILD, SOURCE, run, wait_for
from rig import LCDD_DEFAULT, PI_HEADER, Wiring
from web import MENU, TOKEN, VIRTUAL_PANEL, Site

CASES = SOURCE / "tests/release"
RECORDING = os.environ.get("GLYPHD_RECORD")
RELEASES = [RECORDING] if RECORDING else sorted(path.name for path in CASES.glob("0.*"))
SETTLING_TIME = 2

# The board that each of these configs describes.
BOARDS = {
    "example-i2c": {},
    "example-gpio": {"bus": "gpio", "size": (16, 2)},
    "two-panels": {},
    "i2c-lcdd-default": {"wiring": LCDD_DEFAULT},
    "i2c-lines": {"hz": 400_000},
    "i2c-40x4": {"size": (40, 4), "wiring": Wiring(0, None, 2, 3, (4, 5, 6, 7), enable2=1)},
    "i2c-pca9554": {"bus": "pca9554", "wiring": LCDD_DEFAULT},
    "i2c-adafruit": {"bus": "mcp23008", "size": (16, 4), "address": 0x20,
                     "wiring": Wiring(1, None, 2, 7, (3, 4, 5, 6))},
    "i2c-split": {"size": (16, 1), "split": True, "address": 0x20,
                  "wiring": Wiring(6, 5, 4, 7, (0, 1, 2, 3), light_active_low=True)},
    "i2c-other-links-keys": {},
    "piplate": {"bus": "mcp23017", "size": (16, 2), "address": 0x20},
    "gpio-8bit": {"bus": "gpio", "size": (16, 2),
                  "wiring": Wiring(12, 13, 11, 14, tuple(range(2, 10)), light_active_low=True)},
    "gpio-sysfs-numbers": {"bus": "gpio"},
    "gpio-other-links-keys": {"bus": "gpio"},
    "gpio-40x4": {"bus": "gpio", "size": (40, 4), "wiring": PI_HEADER._replace(enable2=22)},
}


def each_file(pattern, wanted=None):
    """Runs a test on each release's files, or on those with the wanted names."""
    return pytest.mark.parametrize("release, name", [
        (release, path.stem) for release in RELEASES
        for path in sorted((CASES / release).glob(pattern)) if not wanted or path.stem in wanted])


@pytest.fixture(params=RELEASES)
def release(request):
    return request.param


@pytest.fixture
def files(release):
    return CASES / release


def known_part(seen, expected):
    """`seen` without the members that later versions have added."""
    if isinstance(seen, dict) and isinstance(expected, dict):
        return {key: known_part(seen[key], expected[key]) for key in expected if key in seen}
    if isinstance(seen, list) and isinstance(expected, list) and len(seen) == len(expected):
        return [known_part(*pair) for pair in zip(seen, expected)]
    return seen


@pytest.fixture
def as_released(request, release, files):
    """Checks a JSON value against the record. A function is polled until its result agrees."""
    expected = files / "expected.json"
    test = re.sub(rf"\[{release}\]|{release}-|-{release}", "", request.node.name)

    def check(seen, label=""):
        key = f"{test} {label}".strip()
        record = json.loads(expected.read_text())
        if RECORDING:
            assert run("glyphd", "--version")[1] == f"glyphd {release}\n"
            if callable(seen):
                time.sleep(SETTLING_TIME)
                seen = seen()
            expected.write_text(json.dumps({**record, key: seen}, indent=1, ensure_ascii=False))
        elif callable(seen):
            wait_for(lambda: known_part(seen(), record[key]), record[key])
        else:
            assert known_part(seen, record[key]) == record[key]

    return check


def steady(value):
    """Replaces the values that differ from run to run by their types."""
    varying = "version uptime peer frames bus_bytes widgets".split()
    if isinstance(value, dict):
        return {key: type(item).__name__ if key in varying else steady(item)
                for key, item in value.items()}
    return [steady(item) for item in value] if isinstance(value, list) else value


def check_config(*flags):
    """The values that --check prints, by "section.key", and its exit status."""
    status, output, _ = run("glyphd", "--check", *flags)
    settings = {"status": status}
    for section, body in re.findall(r"^\[(.+)\]\n((?:(?!\[).*\n)*)", output, re.M):
        for key, value in re.findall(r"^(\w+)=(.*)", body, re.M):
            name = f"{section}.{key}"
            settings[name] = f"{settings[name]} | {value}" if name in settings else value
    return settings


def screens(server):
    status = run("glyphctl", "-s", address_of(server), "status", "--json")[1]
    return json.loads(status)["screens"]


# Files

@each_file("config/*.conf")
def test_config(name, as_released, files):
    """The keys that the file sets. Those that its link has no use for need only be accepted."""
    path = files / f"config/{name}.conf"
    text = path.read_text("latin-1").replace("\0", "").lower()
    written = [] if "other-links" in name else re.findall(r"^(\w+) *=", text, re.M)
    as_released({key: value for key, value in check_config("-c", path).items()
                 if key.split(".")[-1].lower() in ("status", *written)})


@each_file("config/mistakes.conf")
def test_a_config_with_mistakes_still_starts(name, glyphd, as_released, files):
    as_released(glyphd((files / f"config/{name}.conf").read_text()).connect().greeting)


@each_file("config/*.conf", BOARDS)
def test_panel(name, rig, glyphd, as_released, files):
    board = rig(**BOARDS[name])
    server = glyphd((files / f"config/{name}.conf").read_text(), env=board.env)
    server.connect().show("First row, 21°C and more", "second", "third", "fourth")
    as_released(lambda: {"text": board.text(), "lit": board.snapshot().backlight})


@pytest.mark.parametrize("charmap", "hebrew windows a00 a02 european cyrillic ascii".split())
def test_rom_map(charmap, rig, glyphd, as_released):
    path = CASES / f"0.1.0/maps/{charmap}.map"
    board = rig()
    server = glyphd(board.config(f"CharMap={path if path.exists() else charmap}"), env=board.env)
    server.connect().show("Az#אבג°º¥→█{äД")
    # Which slot a loaded glyph gets is free to change.
    as_released(lambda: " ".join(f"{code:02x}" if code >= 16 else "slot"
                                 for code in board.snapshot().codes[0]))


@each_file("kiosk/*.conf")
def test_kiosk_file_loads(name, files):
    assert run("glyphkiosk", "--check", files / f"kiosk/{name}.conf")[0] == 0


@pytest.fixture
def start_kiosk(glyphd, spawn, files):
    """Runs a kiosk file on a new server, at a local time between 12:00 and 14:00."""
    def start(name, *flags):
        server = glyphd(text_panel("40x4"))
        spawn(BUILD / "glyphkiosk", *(flags or ("--root", "root", "--server")), address_of(server),
              f"{name}.conf", cwd=files / "kiosk",
              env={"TZ": f"XXX{time.gmtime().tm_hour - 12:+}", "LC_ALL": "C.UTF-8"})
        return server

    return start


@each_file("kiosk/*.conf", "builtins data latin1 layout names numbers utf16".split())
def test_kiosk_picture(name, start_kiosk, as_released):
    as_released(start_kiosk(name).picture)


@each_file("kiosk/drawing.conf")
def test_kiosk_drawing(name, start_kiosk, files):
    """0.1.0 graphed "12:34" as 12. That is no number now, so the graph's one cell is blank."""
    rows = json.loads((files / "expected.json").read_text())[f"test_kiosk_picture[{name}]"]
    rows[1] = rows[1][:-1] + " "
    wait_for(start_kiosk(name).picture, rows)


@each_file("kiosk/conditions.conf")
def test_kiosk_conditions(name, start_kiosk, as_released):
    """An alert that cannot be judged has since got a screen that says so."""
    server = start_kiosk(name, "-v", "-r", "root", "-s")
    as_released(lambda: sorted(f"{screen['name']} {screen['priority']}"
                               for screen in screens(server)
                               if screen["priority"] != "hidden" and screen["name"] != "no data"))


# Flags

@pytest.mark.parametrize("flags", [
    "-d text -f -a ::1 -p 1234 -u daemon -w 9 -s 1 -r 5 -i no",
    "--driver text --driver virtual --foreground --address ::1 --port 1234 --user daemon "
    "--wait-time 9 --syslog yes --report-level 5 --server-screen 0"], ids=["short", "long"])
def test_daemon_flags_and_defaults(flags, as_released, files):
    as_released(check_config("--config", files / "config/example-i2c.conf", *flags.split()))


@pytest.mark.parametrize("command", [
    "glyphd", "glyphkiosk", "glyphctl",
    *(f"glyphctl {name}" for name in "show alert tail progress status".split())])
def test_help_lists_the_flags(command, as_released):
    flags = re.findall(r"^ +(?:-(.), )?--([a-z-]+)", run(*command.split(), "-h")[1], re.M)
    as_released({name: letter for letter, name in flags})


def test_detect_prints_a_config(rig, as_released):
    status, output, _ = run("glyphd", "--detect", "/dev/i2c-1", env=rig().env)
    as_released({"status": status, **dict(re.findall(r"^(\w+)=(.*)", output, re.M))})


def test_the_test_pattern_ends_by_itself(rig, as_released, files):
    board = rig()
    status = run("glyphd", "--test-pattern", "-c", files / "config/example-i2c.conf",
                 env=board.env, input="")[0]
    as_released({"status": status, "middle": board.text()[1:3]})


@pytest.mark.parametrize("arguments, given", [
    (["show", "-k", "a", "one", 'two\n"3" {\\g(x)}'], ""),
    ("show -k a -p info -a right -m off -r fast -b off -d 600 -- -x 0123456789abcdefghijkl", ""),
    ("show --keep a --priority alert --align centre --scroll bounce --speed slow --backlight on "
     "--duration 600.5 text", ""),
    ("alert --keep a Door", ""),
    ("tail --keep a", "1\n2\n\x1b[31m3\x1b[0m\n4\n5\n"),
    ("progress --keep a Copy", "noise\n 12%\rdone: 50% of it\n"),
], ids=["show", "short", "long", "alert", "tail", "progress"])
def test_glyphctl(arguments, given, glyphd, as_released):
    server = glyphd(text_panel())
    env = {"GLYPHD_SERVER": address_of(server)}
    words = arguments.split() if isinstance(arguments, str) else arguments
    assert run("glyphctl", *words, input=given, env=env)[0] == 0
    as_released(lambda: {"snapshot": run("glyphctl", "snapshot", env=env)[1].splitlines(),
                         "screens": [[screen["name"], screen["priority"], screen["visible"]]
                                     for screen in screens(server)]})
    assert run("glyphctl", "clear", "a", env=env)[0] == 0


def test_exit_statuses(glyphd, lcdd, as_released, files):
    ours, theirs = address_of(glyphd()), address_of(lcdd())
    as_released([run(*command.split(), input="", cwd=files)[0] for command in (
        f"glyphctl -s {ours} show -d 0.01 x", f"glyphctl -s {ours} clear absent",
        f"glyphctl -s {ours} progress", "glyphctl --bogus", "glyphctl -s ./absent status",
        f"glyphctl -s {theirs} status", "glyphctl -V", "glyphkiosk -V", "glyphkiosk -p",
        "glyphkiosk -c -m", "glyphkiosk -c absent", "glyphkiosk --bogus", "glyphd -V",
        "glyphd --bogus", "glyphd --check -c absent")])


# Commands and routes

def converse(client, files):
    """Sends each line of commands.txt, and returns it with all its replies."""
    def replies(line):
        client.send(line, "noop")
        return " | ".join(iter(client.reply, "noop complete"))

    return [re.sub(r"glyphd [\d.]+$", "glyphd VERSION", f"{line} -> {replies(line)}")
            for line in (files / "commands.txt").read_text().splitlines()]


def listing(client, command):
    client.send(command)
    return list(iter(client.reply, "success"))


def status_lines(client):
    pairs = r'(\w+) ("(?:[^"\\]|\\.)*"|\S+)'
    return steady([{"kind": kind, **{key: json.loads(value)
                                     for key, value in re.findall(pairs, rest)}}
                   for kind, rest in (line.split(" ", 1) for line in listing(client, "status"))])


def test_own_commands(glyphd, as_released, files):
    server = glyphd(VIRTUAL_PANEL)
    client = server.connect(hello=False)
    as_released(converse(client, files))
    as_released(lambda: listing(client, "snapshot"), "snapshot")
    as_released(lambda: status_lines(client), "status")
    status = json.loads(run("glyphctl", "-s", address_of(server), "status", "-j")[1])
    as_released(steady({**status, "clients": status["clients"][:1]}), "json")


def test_routes(glyphd, as_released):
    site = Site(glyphd, VIRTUAL_PANEL + MENU)
    wait_for(lambda: site.fetch("/healthz").text, "ok\n")

    def outcome(method, path, **headers):
        with site.open(path, method, **headers) as response:
            return f"{response.status} {response.headers['Content-Type']}"

    as_released({
        **{f"{method} {path}": outcome(method, path) for method in ("GET", "HEAD", "POST")
           for path in ("/", "/index.html", "/healthz", "/metrics", "/events", "/keys/Up")
           if (method, path) != ("POST", "/")},  # refused then, and ntfy's address now
        **{f"own origin {key}": outcome("POST", f"/keys/{key}", Origin=site.origin)
           for key in "Up Down Left Right Enter Escape F1".split()},
        "unknown host": outcome("GET", "/", Host="other.example"),
        "unknown path": outcome("GET", "/nothing")})


def test_events_and_metrics(glyphd, as_released, files):
    site = Site(glyphd)
    viewer = site.view()
    converse(site.client, files)

    def events():
        for _ in range(8 if RECORDING else 1):
            viewer.read()
        return steady(viewer.latest)

    as_released(events, "events")
    text = site.fetch("/metrics").text
    as_released(dict(re.findall(r"^# TYPE (\S+) (\S+)", text, re.M)), "types")
    as_released({re.sub(r'version="[^"]*"', "version", name):
                 "varies" if re.search("uptime|frames|bytes", name) else value
                 for name, value in site.metrics().items()}, "samples")


@pytest.mark.parametrize("release", [release for release in RELEASES if release != "0.1.0"])
def test_posts(glyphd, as_released):
    site = Site(glyphd, web=f"Token={TOKEN}")
    as_released({target: site.post(target, "Door\nopen", method).status for method, target in (
        ("PUT", "door?priority=alert&align=right&scroll=bounce&speed=slow&color=red"),
        ("POST", "note?duration=10m&backlight=on&brightness=500&priority=info"),
        ("PUT", "wrong?priority=urgent"), ("PUT", "wrong?bogus=1"), ("DELETE", "absent"))})
    as_released(site.post("door", token="x" * 20).status, "token")
    as_released(site.snapshot, "snapshot")
    as_released(lambda: [{key: type(value).__name__ if "left" in key or "expires" in key else value
                          for key, value in screen.items()} for screen in site.kept()], "screens")
    as_released(site.post("door", "", "DELETE").status, "delete")
