"""[http] sources and their secrets, against a web server on loopback."""

import base64
import gzip
import itertools
import json
import re
import signal
import time

import pytest

from clients import text_panel
from harness import wait_for
from kiosk_services import make_certificate, sample, wait_rows, write_secret

pytest_plugins = ["kiosk_services"]

SECRET = 'k3y "&/+ 0123456789'


def test_a_dead_or_failing_server_is_a_failure_and_is_retried_early(either, kiosk, site):
    server = either(text_panel())
    web = site({"/": {"progress": {"completion": 41.5}}})
    web.stop()
    process = kiosk(server, f"""
        [http printer]
        Url={web.url}/
        Interval=1h
        [http broken]
        Url={web.url}/absent
        [screen a]
        Line=Print{{fill}}{{printer progress.completion | unit percent | else offline}}
        Line={{broken}}
        """)
    server.wait_picture("Print        offline", "--")
    web.start()
    server.wait_picture("Print            42%", "--")
    assert "{printer}: Failed to connect" in process.log()
    assert "{printer}: works again" in process.log()


@pytest.mark.parametrize("status", [301, 304, 401, 404, 500])
def test_any_status_but_2xx_is_a_failure(site, tmp_path, status):
    web = site({"/": lambda page: page.reply("text", status)})
    result = sample(tmp_path, f"[http a]\nUrl={web.url}/")
    assert result[:2] == (1, "") and f"the server answered with status {status}" in result[2]


def test_headers_a_login_and_a_body_carry_secrets_quoted(site, tmp_path):
    web = site({"/": "ok"})
    write_secret(tmp_path, "key", SECRET)
    assert sample(tmp_path, f"""
        [http a]
        Url={web.url}/?key={{secret key}}
        Header=X-Api-Key: {{secret key}}
        Header=X-Other: {{{{braces}}
        User=me
        Password={{secret secrets/key}}
        Body={{"password": "{{secret key}}"}}
        """) == (0, "{a} = ok\n", "")
    request, = web.requests
    assert (request.method, request.path) == ("POST", "/?key=k3y%20%22%26%2F%2B%200123456789")
    assert (request.headers["X-Api-Key"], request.headers["X-Other"]) == (SECRET, "{braces}")
    assert base64.b64decode(request.headers["Authorization"].split()[1]).decode() == f"me:{SECRET}"
    assert request.headers["Content-Type"] == "application/json"
    assert json.loads(request.body) == {"password": SECRET}


def test_a_credential_comes_before_a_file_and_a_missing_secret_is_named(site, tmp_path):
    web = site({"/": "ok"})
    text = f"[http a]\nUrl={web.url}/\nHeader=Key: {{secret key}}"
    assert "cannot read the secret secrets/key: No such file" in sample(tmp_path, text)[2]
    write_secret(tmp_path, "key", "two\nlines")
    assert "the secret secrets/key must be one line" in sample(tmp_path, text)[2]
    assert web.requests == []

    (tmp_path / "key").write_bytes("from systemd\r\n".encode("utf-16"))
    sample(tmp_path, text, env={"CREDENTIALS_DIRECTORY": str(tmp_path)})
    assert web.requests[0].headers["Key"] == "from systemd"


def test_a_secret_reaches_no_log_panel_or_process_list(glyphd, kiosk, site, tmp_path, fake_lookups):
    server = glyphd(text_panel("40x2"))
    web = site({"/": lambda page: page.reply(f"echo {page.headers['Key']}")})
    write_secret(tmp_path, "key", "hunter2hunter2")
    process = kiosk(server, f"""
        [http echo]
        Url={web.url}/
        Header=Key: {{secret key}}
        [http lost]
        Url=http://{{secret key}}.test/
        [command seen]
        Run=cat /proc/$PPID/cmdline /proc/$PPID/environ /proc/self/environ | grep -c hunter; true
        [screen a]
        Line={{echo}}
        Line={{echo | decimals 0}} {{lost}} {{seen}}
        """, "--verbose", env=fake_lookups)
    wait_rows(server, r"echo \*{14}", "-- -- 0")
    assert "{lost}: Could not resolve host: **************.test" in process.log()
    assert "hunter" not in process.log() + server.output()


def test_a_field_cannot_add_a_header(site, tmp_path):
    web = site({"/login": {"id": "a\r\nX-Added: 1"}, "/": "ok"})
    log = sample(tmp_path, f"""
        [http login]
        Url={web.url}/login
        [http a]
        Url={web.url}/
        Header=Session: {{login id}}
        """)[2]
    assert "has a control character" in log and [each.path for each in web.requests] == ["/login"]


def test_redirects_are_followed_and_only_the_same_server_gets_the_login(site, tmp_path):
    other = site({"/end": "arrived"})
    web = site({"/": lambda page: page.reply("", 307, Location="/next"),
                "/next": lambda page: page.reply("", 307, Location=f"{other.url}/end"),
                "/loop": lambda page: page.reply("", 302, Location="/loop"),
                "/file": lambda page: page.reply("", 302, Location=f"file://{tmp_path}/f")})
    assert sample(tmp_path, f"[http a]\nUrl={web.url}/\nHeader=Key: k\nUser=me\nPassword=p\n"
                            "Body=b") == (0, "{a} = arrived\n", "")
    assert [(each.headers["Key"], "Authorization" in each.headers, each.body)
            for each in web.requests + other.requests] == [
        ("k", True, b"b"), ("k", True, b"b"), (None, False, b"")]
    assert "more than 5 redirects" in sample(tmp_path, f"[http a]\nUrl={web.url}/loop")[2]
    assert sample(tmp_path, f"[http a]\nUrl={web.url}/file")[:2] == (1, "")


def test_https_is_verified(site, tmp_path):
    web = site({"/": "safe"}, make_certificate(tmp_path / "own.pem"))
    misnamed = site({"/": "safe"}, make_certificate(tmp_path / "other.pem", "DNS:other.test"))
    status, output, log = sample(tmp_path, f"""
        [http trusted]
        Url={web.url}/
        CaFile=own.pem
        [http unknown]
        Url={web.url}/
        [http misnamed]
        Url={misnamed.url}/
        CaFile=other.pem
        """)
    assert (status, output) == (1, "{trusted} = safe\n")
    assert "{unknown}: SSL certificate problem" in log and "set CaFile" in log
    assert re.search("{misnamed}: SSL: no alternative .*; use its name in Url, or set Pinned", log)


@pytest.mark.parametrize("mark, question", [("ETag", "If-None-Match"),
                                            ("Last_Modified", "If-Modified-Since")])
def test_requests_are_conditional(glyphd, kiosk, site, mark, question):
    server = glyphd(text_panel())
    versions = {"one": "Mon, 05 Jan 2026 00:00:01 GMT", "two": "Mon, 05 Jan 2026 00:00:02 GMT"}
    current = ["one"]

    def page(page):
        same = page.headers[question] == versions[current[0]]
        page.reply("" if same else current[0], 304 if same else 200, **{mark: versions[current[0]]})

    web = site({"/": page})
    process = kiosk(server, f"[http a]\nUrl={web.url}/\nInterval=0.1\n[screen a]\nLine={{a}}")
    wait_for(lambda: sum(question in each.headers for each in web.requests) > 2)
    server.wait_picture("one")
    assert process.log() == ""
    web.stop()
    server.wait_picture("--")
    web.start()
    server.wait_picture("one")
    current[0] = "two"
    server.wait_picture("two")


def test_a_reload_repeats_only_the_requests_that_changed_or_failed(glyphd, kiosk, site, tmp_path):
    server = glyphd(text_panel())
    web = site({"/same": {"a": 1, "b": 2}, "/old": "old", "/new": "new",
                "/busy": lambda page: page.reply("", 503)})
    text = "".join(f"[http {name}]\nUrl={web.url}/{name}\nInterval=1h\n"
                   for name in ("same", "old", "busy")) + "[screen a]\nLine={same a} {old} {busy}"
    process = kiosk(server, text)
    server.wait_picture("1 old --")
    web.pages["/busy"] = "free"
    (tmp_path / "kiosk.conf").write_text(text.replace("/old", "/new").replace("same a", "same b"))
    process.process.send_signal(signal.SIGHUP)
    server.wait_picture("2 new free")
    assert [each.path for each in web.requests].count("/same") == 1


def test_the_servers_charset_is_used_unless_the_file_names_one(site, tmp_path):
    web = site({"/": lambda page: page.reply("Мир".encode("cp1251"),
                                             Content_Type="text/plain; charset=windows-1251")})
    assert sample(tmp_path, f"[http a]\nUrl={web.url}/\n[http b]\nUrl={web.url}/\n"
                            "Encoding=KOI8-R")[1] == "{a} = Мир\n{b} = лХП\n"


def endless(first, piece, pause=0):
    def page(page):
        page.wfile.write(first)
        while True:
            page.wfile.write(piece)
            time.sleep(pause)
    return page


def test_bad_replies_fail_clearly_and_hold_nothing_up(glyphd, kiosk, site, silent_port,
                                                      fake_lookups):
    server = glyphd(text_panel("40x2"))
    counter = itertools.count()
    start = b"HTTP/1.0 200 OK\r\n"
    web = site({"/count": lambda page: page.reply(str(next(counter))),
                "/drips": endless(start + b"\r\n", b"x", 0.05),
                "/endless": endless(start + b"\r\n", b"x" * 65536),
                "/headers": endless(start, b"X-More: " + b"x" * 1000 + b"\r\n"),
                "/packed": lambda page: page.reply(gzip.compress(bytes(5000000)),
                                                   Content_Encoding="gzip"),
                "/cut": lambda page: page.reply("half", Content_Length=100),
                "/deep": "[" * 100000})
    sources = {name[1:]: f"Url={web.url}{name}" for name in web.pages}
    sources["count"] += "\nInterval=0.1"
    sources["drips"] += "\nTimeout=0.5"
    sources["silent"] = f"Url=http://127.0.0.1:{silent_port}/\nTimeout=0.5"
    sources["lookup"] = "Url=http://hangs.test/\nTimeout=0.5"
    process = kiosk(server, "".join(f"[http {name}]\n{keys}\n" for name, keys in sources.items())
                    + "[screen a]\nLine={count}\n"
                      "Line={drips}{endless}{headers}{packed}{cut}{deep 0}{silent}{lookup}",
                    env=fake_lookups)

    wait_rows(server, r"\d+", "-" * 16)
    later = next(counter) + 3
    wait_for(lambda: int(server.picture()[0]) > later)
    for line in ["{drips}: no whole reply within its Timeout of 0.5 s",
                 "{silent}: no whole reply within its Timeout of 0.5 s",
                 "{lookup}: no whole reply within its Timeout of 0.5 s (Resolving timed out",
                 "{endless}: the reply is larger than its MaxSize of 1048576 bytes",
                 "{packed}: the reply is larger than its MaxSize of 1048576 bytes",
                 "{headers}: the reply's headers are larger than 65536 bytes",
                 "with 96 bytes ",
                 "{deep 0}: the JSON is nested more than 32 deep"]:
        assert process.log().count(line) == 1, process.log()


def test_a_server_that_asks_for_a_pause_gets_it(glyphd, kiosk, site):
    web = site({"/busy": lambda page: page.reply("", 429, Retry_After=600), "/other": "ok"})
    kiosk(glyphd(text_panel()), f"[http busy]\nUrl={web.url}/busy\nInterval=0.1\n"
                                f"[http other]\nUrl={web.url}/other\nInterval=0.1\n"
                                "[screen a]\nLine={busy}{other}")
    wait_for(lambda: len(web.requests) > 8)
    assert [each.path for each in web.requests].count("/busy") == 1
