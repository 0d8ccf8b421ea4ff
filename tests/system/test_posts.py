"""Kept screens over HTTP: PUT, POST and DELETE of /screens/NAME, and the token."""

import contextlib
import json
import re
import signal
import subprocess

import pytest

from clients import address_of
from harness import NO_QUARANTINE, PATIENCE, SOURCE, TEXT_PANEL, run, wait_for
from web import MENU, TOKEN, VIRTUAL_PANEL, Site, post_bytes, read_to_end

AWKWARD = 'a"b {c} \\g(x) \\n %s'


@pytest.fixture
def site(glyphd):
    return Site(glyphd, VIRTUAL_PANEL + "ReportLevel=5\n", web=f"Token={TOKEN}")


def curl(site, path, *arguments, **options):
    """Returns the status and the body."""
    done = subprocess.run(["curl", "--silent", "--noproxy", "*", "--write-out", "%{http_code}",
                           "-H", f"Authorization: Bearer {TOKEN}", *arguments, site.origin + path],
                          capture_output=True, check=True, timeout=PATIENCE, **options)
    return int(done.stdout[-3:]), done.stdout[:-3].decode()


def test_curl_posts_lists_and_deletes(site):
    assert curl(site, "/screens/laundry?priority=alert&duration=600", "-X", "PUT",
                "--data-binary", "Washer\ndone") == (204, "")
    wait_for(lambda: curl(site, "/snapshot"),
             (200, "".join(f"{row:20}\n" for row in ("Washer", "done", "", ""))))
    [kept] = site.kept()
    assert kept.pop("seen") in (False, True)
    assert 540 < kept.pop("expires_in") <= 600
    assert kept == {"name": "laundry", "priority": "alert", "visible": True, "state": "visible",
                    "reason": "it is on the panel", "text": "Washer\ndone"}

    assert curl(site, "/screens/laundry", "-X", "DELETE") == (204, "")
    assert site.kept() == []
    assert curl(site, "/screens/laundry", "-X", "DELETE")[0] == 404


@pytest.mark.parametrize("how", [
    ["--data-binary", "@-"], ["--upload-file", "-"],
    ["--data-binary", "@-", "--http1.0", "-H", "Content-Type: application/json"],
], ids=["post", "chunked-after-100-continue", "http-1.0"])
def test_every_way_of_sending_a_body_works(site, how):
    assert curl(site, "/screens/a", *how, input=b"a+b=%20&c")[0] == 204
    wait_for(lambda: site.snapshot()[0], "a+b=%20&c")


@pytest.mark.parametrize("size", ["16x2", "16x1"])
@pytest.mark.parametrize("query, text, command, given", [
    ("", AWKWARD[:16], ["show"], ""),
    ("align=right&scroll=off&backlight=off", "Łódź\nfar too long for one row",
     "show --align right --scroll off --backlight off".split(), ""),
    ("priority=alert&align=center&brightness=500", "Red",
     "show --priority alert --align center --brightness 500".split(), ""),
    ("color=00ff80&speed=fast", "Green", "show --color 00ff80 --speed fast".split(), ""),
    ("progress=42.5", "Copy", ["progress"], "42.5"),
    ("progress=250%25", "", ["progress"], "250%"),
], ids=["text", "layout", "alert", "color", "progress", "full"])
def test_the_picture_is_glyphctls(glyphd, size, query, text, command, given):
    """A marker is shown in between, so that the second picture cannot be left from the first."""
    site = Site(glyphd, f"{VIRTUAL_PANEL}ServerScreen=blank\n[virtual]\nSize={size}\n",
                web=f"Token={TOKEN}")
    text = text.splitlines()[0] if text and size == "16x1" else text
    viewer = site.view()
    # The post goes first since it is one picture, while `glyphctl progress` begins with 0%.
    assert site.post(f"a?{query}", text).status == 204
    posted = viewer.wait("glass", lambda shown: "".join(shown["text"]).strip())
    assert site.post("a", "marker").status == 204
    viewer.wait_text("marker")
    assert run("glyphctl", "-s", address_of(site.server), *command, "--keep", "a",
               *([text] if text else []), input=given)[0] == 0
    viewer.wait("glass", lambda shown: shown == posted)


@pytest.mark.parametrize("body", [
    "21°C €\nok".encode(), "21°C €\r\nok\r\n".encode("utf-8-sig"), "21°C €\nok".encode("utf-16"),
    "21°C €\nok".encode("cp1252"), "\x1b[1m21°C\0€\x1b[0m\nok".encode()], ids=range(5))
def test_the_text_is_cleaned(site, body):
    assert site.post("a", body).status == 204
    wait_for(site.snapshot, ["21°C €", "ok", "", ""])


@pytest.mark.parametrize("text, encoding, label", [
    ("Привет", "cp1251", "windows-1251"), ("Łódź", "iso-8859-2", '"ISO-8859-2"; format=flowed'),
    ("Łódź", "utf-16-be", "UTF-16BE"),
    # A label that is unknown, or only a library's default, is no reason to spoil the text.
    ("Łódź", "utf-8", "ISO-8859-1"), ("Łódź", "utf-8", "no-such"), ("5 €", "cp1252", "utf-8")])
def test_the_charset_is_honoured(site, text, encoding, label):
    site.post("a", text.encode(encoding), **{"Content-Type": f"text/plain; Charset={label}"})
    assert site.kept()[0]["text"] == text


def test_the_reply_the_list_and_the_metrics_agree_on_where_a_message_stands(rig, glyphd):
    def state_of(target):
        response = site.post(target, Prefer="wait=1, return=representation")
        record = json.loads(response.text)
        assert response.status == 200 and response.headers["Glyphd-State"] == record["state"]
        plain = site.post(target)
        assert plain.status == 204 and plain.headers["Glyphd-State"] and not plain.text
        return record["state"]

    def states():
        counts = {name: count for name, count in site.metrics().items()
                  if "{state=" in name and count}
        return [kept["state"] for kept in site.kept()], counts

    board = rig()
    site = Site(glyphd, board.config() + "[server]\nWaitTime=600\n" + MENU,
                web=f"Token={TOKEN}\nAllowKeys=yes", env=board.env)
    site.post("a")
    wait_for(lambda: state_of("a"), "visible")
    expected = ["visible", "waiting", "covered", "hidden"]
    assert [state_of(each) for each in ("b", "c?priority=info", "d?priority=hidden")] == [
        "waiting", "covered", "hidden"]
    assert sorted(states()[0]) == sorted(expected)
    assert states()[1] == {f'glyphd_messages{{state="{state}"}}': 1 for state in expected}

    site.post("e?priority=info&duration=0.1")
    wait_for(lambda: site.metrics()["glyphd_messages_unseen_total"], 1)
    site.press("Enter")
    assert site.metrics()["glyphd_hold"] == 1 and "Hold" in str(site.kept())
    board.unplug()
    wait_for(lambda: state_of("a"), "panel-down")
    assert "/dev/i2c-1" in site.kept()[0]["reason"]


def test_text_and_names_stay_text(site):
    name = "%22%20%7B%0Akept_del%20b%2F+%C3%BC" + "n" * 200
    assert site.post("b", "other").status == site.post(name + "?priority=alert", AWKWARD).status
    wait_for(lambda: site.snapshot()[0], AWKWARD)
    assert [kept["name"] for kept in site.kept()] == ["b", '" { kept_del b/+ü' + "n" * 200]
    assert site.post(name, method="DELETE").status == 204


def test_posts_and_glyphctl_share_their_names(site):
    ctl = "glyphctl", "-s", address_of(site.server)
    assert run(*ctl, "show", "--keep", "é", "theirs")[0] == 0
    assert site.post("%C3%A9", "ours", "POST").status == 204
    assert [(kept["name"], kept["expires_in"]) for kept in site.kept()] == [("é", None)]
    assert run(*ctl, "clear", "é")[0] == 0 and site.kept() == []


def test_a_screen_goes_when_its_duration_ends(site):
    assert site.post("a?duration=0.2").status == 204
    wait_for(lambda: site.metrics()["glyphd_kept_screens"], 0)


@pytest.mark.parametrize("target, options, status, cause", [
    ("", {}, 400, "needs a name"),
    ("a%00b", {}, 400, "needs a name"),
    ("n" * 1001, {}, 400, "needs a name"),
    ("a?priorty=alert", {}, 400, 'no parameter "priorty"; the nearest is priority'),
    ("a?priority=lo%0Aud", {}, 400, r'priority cannot be "lo\x0aud": it must be'),
    ("a?duration=soon", {}, 400, "duration cannot be"),
    ("a?duration=0", {}, 400, "duration cannot be 0"),
    ("a?progress=half", {}, 400, "from 0 to 100"),
    ("a?progress=-1", {}, 400, "from 0 to 100"),
    ("a?alert", {}, 400, "NAME=VALUE"),
    ("a", {"text": ""}, 400, "body is empty"),
    ("a", {"text": "x" * 1001}, 413, "1000 characters"),
    ("a", {"text": "line\n" * 4000}, 413, "16384 bytes"),
    ("a", {"Content-Type": "multipart/form-data; boundary=x"}, 415, "plain text"),
    ("a", {"Content-Encoding": "gzip"}, 415, "plain text"),
    ("b", {}, 507, "MaxKeptScreens"),
    ("a", {"method": "GET"}, 405, "PUT, POST, DELETE"),
    ("a", {"method": "OPTIONS"}, 405, "PUT, POST, DELETE"),
    ("a", {"Host": "other.example"}, 403, "Hosts"),
    ("a", {"token": TOKEN[:-1]}, 401, "token is wrong"),
], ids=lambda value: value[:20] if isinstance(value, str) else "")
def test_a_wrong_request_gets_one_line_and_changes_nothing(glyphd, target, options, status, cause):
    site = Site(glyphd, f"{TEXT_PANEL}[limits]\nMaxKeptScreens=1\n",
                web=f"Token={TOKEN}")
    assert site.post("a?priority=info", "before").status == 204
    response = site.post(target, **options)
    assert response.status == status and cause in response.text
    assert response.text.count("\n") == 1
    assert not any(name.startswith("Access-Control") for name in response.headers)
    assert [(kept["name"], kept["priority"]) for kept in site.kept()] == [("a", "info")]
    assert site.metrics()["glyphd_screens"] == site.metrics()["glyphd_clients"] == 1


# The token

def test_writing_is_off_without_a_token(glyphd):
    site = Site(glyphd)
    for method in "PUT", "POST", "DELETE":
        response = site.post("a", method=method, token="")
        assert response.status == 401 and "TokenFile" in response.text
    assert site.kept() == []


def test_only_the_whole_token_will_do(site):
    for wrong in TOKEN + "x", TOKEN * 2, TOKEN.upper(), "x" + TOKEN[1:]:
        assert site.post("a", token=wrong).status == 401
    # These are no guesses, so any number of them leaves the right token working.
    for headers in [{}, {"Authorization": TOKEN}, {"Authorization": "Digest eDp4"}] * 5:
        response = site.fetch("/screens/a", "PUT", b"text", **headers)
        assert response.status == 401 and response.headers["WWW-Authenticate"].startswith("Bearer")
    assert site.kept() == []
    assert site.fetch("/screens/a", "PUT", b"text", Authorization=f"bearer  {TOKEN}").status == 204


def test_repeated_wrong_tokens_are_slowed_for_that_address_alone(site):
    def statuses(source, *tokens):
        with site.raw(source) as connection, connection.makefile("rb") as replies:
            connection.sendall(b"".join(post_bytes("a", "text", token) for token in tokens))
            starts = (line for line in replies if line.startswith(b"HTTP/"))
            return [int(next(starts).split()[1]) for _ in tokens]

    guesses = statuses("127.0.0.2", *(f"guess-{number}" for number in range(100)))
    assert guesses[:5] == [401] * 5 and guesses.count(429) >= 100 - 5 - PATIENCE
    assert statuses("127.0.0.1", TOKEN) == [204]
    wait_for(lambda: statuses("127.0.0.2", TOKEN), [204])
    assert "wrong token" in site.server.log() and "guess-" not in site.server.log()


def test_the_token_never_shows(site):
    site.post("a")
    site.post("a", token=TOKEN + "x")
    viewer = site.view()
    assert viewer.wait("status")["posts"]
    site.server.reload(site.server.config.read_text())
    shown = [*run("glyphd", "--check", "-c", site.server.config)[1:], site.server.log(),
             str(viewer.latest), *(site.fetch(path).text for path in ("/", "/metrics", "/screens"))]
    assert "# Token is set" in shown[0] and TOKEN not in "".join(shown)


@pytest.mark.parametrize("lines, cause", [
    ("Token=s3cr3t-15-chars", "Token must hold 16 to 256"),
    ("Token=", "Token must hold"),
    ("Token=s3cr3t with some blanks", "without blanks"),
    ("Token=s3cr3t#and-the-rest-is-a-comment", "Token must hold"),
    ("TokenFile=short", "TokenFile must hold"),
    ("TokenFile=s3cr3t-on-the-wrong-line", "TokenFile cannot be read: No such file"),
    ("Token=s3cr3t-and-long-enough\nTokenFile=short", "both set"),
])
def test_a_bad_token_is_refused_without_being_shown(tmp_path, lines, cause):
    (tmp_path / "short").write_text("s3cr3t\n")
    (tmp_path / "conf").write_text(f"{TEXT_PANEL}[web]\nPort=8080\n{lines}\n")
    status, output, log = run("glyphd", "--check", "-c", tmp_path / "conf")
    assert status == 1 and cause in log and "s3cr3t" not in output + log


def test_a_reload_reads_the_token_file_again(glyphd, tmp_path):
    (tmp_path / "token").write_bytes(f"{TOKEN}\r\n".encode("utf-8-sig"))
    site = Site(glyphd, web="TokenFile=../token")
    config = site.server.config.read_text()
    assert site.post("a").status == 204

    (tmp_path / "token").write_text(TOKEN[::-1])
    assert ": reloaded" in site.server.reload(config)
    assert [site.post("a", token=token).status for token in (TOKEN, TOKEN[::-1])] == [401, 204]
    (tmp_path / "token").unlink()
    assert "not reloaded" in site.server.reload(config)
    assert site.post("a", token=TOKEN[::-1]).status == 204
    site.server.reload(config.replace("TokenFile=../token", ""))
    assert site.post("a", token=TOKEN[::-1]).status == 401


def test_the_logged_command_works(glyphd, tmp_path):
    (tmp_path / "a token").write_text(TOKEN)
    site = Site(glyphd, VIRTUAL_PANEL + "ReportLevel=3\n", web=f"TokenFile={tmp_path}/a token")
    assert TOKEN not in site.server.log()
    subprocess.run(re.search(r"curl .*", site.server.log())[0], shell=True, check=True,
                   env={"PATH": "/usr/bin:/bin"}, timeout=PATIENCE)
    wait_for(lambda: site.snapshot()[0], "Hello")


def test_the_manuals_first_example_works(site):
    command = re.search(r"^curl -X PUT(?:.*\\\n)*.*", (SOURCE / "docs/web.md").read_text(), re.M)[0]
    subprocess.run(["bash", "-c", command.replace("localhost:8080", f"localhost:{site.port}")],
                   env={"TOKEN": TOKEN, "PATH": "/usr/bin:/bin"}, check=True, timeout=PATIENCE)
    wait_for(lambda: site.snapshot()[:2], ["Washer", "done"])


# Floods

def test_a_flood_of_posts_delays_no_other_client(site):
    """All is waiting when the daemon resumes, and each post uses up a client id."""
    with contextlib.ExitStack() as stack:
        flooders = [stack.enter_context(site.raw()) for _ in range(8)]
        for flooder in flooders:
            flooder.sendall(post_bytes("a", "first"))
            assert flooder.recv(4096).startswith(b"HTTP/1.1 204")
        site.server.process.send_signal(signal.SIGSTOP)
        for flooder in flooders:
            flooder.sendall(post_bytes("a", "flood") * 100)
        site.client.send("status")
        site.server.process.send_signal(signal.SIGCONT)
        status = "\n".join(iter(site.client.reply, "success"))
    posts = int(re.search(r'client id (\d+) name "a"', status)[1]) - 1
    assert posts - len(flooders) <= 2 * len(flooders)


def test_a_large_post_ends_its_connection_and_so_queues_for_the_next(site):
    with site.raw() as connection:
        connection.sendall(post_bytes("a", "line\n" * 200) * 2)
        replies = read_to_end(connection)
    assert replies.count(b"HTTP/1.1 204") == 1 and b"Connection: close" in replies


def test_memory_is_flat_over_many_posts(glyphd):
    """One leaked allocation a post would add over 100 KiB here. The benchmark makes 100,000."""
    def post_many(count):
        with site.raw() as connection, connection.makefile("rb") as replies:
            for start in range(0, count, 50):
                connection.sendall(b"".join(
                    post_bytes(f"n{number % 20}" + "?speed=x" * (number % 10 == 0), f"{number}\nb")
                    for number in range(start, start + 50)))
                starts = (line for line in replies if line.startswith(b"HTTP/"))
                assert sum(b" 204 " in next(starts) for _ in range(50)) == 45

    site = Site(glyphd, web=f"Token={TOKEN}", env={"ASAN_OPTIONS": NO_QUARANTINE})
    post_many(1000)
    before = site.server.private_kib()
    post_many(4000)
    assert site.server.private_kib() - before < 100
