"""When an [http] source sends its request, and the ways in which it reaches a server."""

import base64
import hashlib
import itertools
import json
import re
import signal
import subprocess
import threading
import time

import pytest

from clients import text_panel
from harness import run, wait_for
from kiosk_services import make_certificate, sample, wait_rows, write_secret

pytest_plugins = ["kiosk_services"]

# A source that is sampled four times a second, by which a test tells that time has passed.
PULSE = "[http pulse]\nUrl={url}/pulse\nInterval=0\n"


def count(web, path):
    return sum(each.path.partition("?")[0] == path for each in web.requests)


def wait_pulses(web, number):
    wanted = count(web, "/pulse") + number
    wait_for(lambda: count(web, "/pulse") >= wanted)


def reload(process):
    before = process.log().count("reloaded")
    process.process.send_signal(signal.SIGHUP)
    wait_for(lambda: process.log().count("reloaded") > before)


def test_a_login_that_is_slower_than_its_interval_holds_nothing_up(glyphd, kiosk, site):
    server = glyphd(text_panel())
    numbers = itertools.count()
    web = site({"/login": lambda page: (time.sleep(0.3), page.reply({"sid": "x"})),
                "/data": lambda page: page.reply(str(next(numbers)))})
    kiosk(server, f"[http login]\nUrl={web.url}/login\nInterval=0.25\n"
                  f"[http data]\nUrl={web.url}/data?s={{login sid}}\nInterval=0.25\n"
                  "[screen a]\nLine={data}")
    wait_rows(server, r"[3-9]|\d\d+")


def test_a_chain_of_requests_follows_its_input_and_never_shows_an_old_reply(glyphd, kiosk, site):
    server = glyphd(text_panel())
    answer = threading.Event()
    web = site({"/tip": {"height": 1}, "/hash1": "a", "/a": "one", "/b": "two",
                "/hash2": lambda page: (answer.wait(), page.reply("b"))})
    kiosk(server, f"""
        [http tip]
        Url={web.url}/tip
        Interval=0.25
        [http hash]
        Url={web.url}/hash{{tip height}}
        Interval=1h
        [http block]
        Url={web.url}/{{hash}}
        Interval=1h
        [screen a]
        Line=<{{block}}> {{tip height}}
        """)
    server.wait_picture("<one> 1")
    web.pages["/tip"] = {"height": 2}
    server.wait_picture("<> 2")
    answer.set()
    server.wait_picture("<two> 2")
    assert "<one> 2" not in [frame[0].strip() for frame in server.frames()]
    assert [count(web, path) for path in ("/hash1", "/hash2", "/a", "/b")] == [1, 1, 1, 1]


def test_a_date_in_a_url_is_followed_at_midnight_and_not_before(glyphd, kiosk, site):
    server = glyphd(text_panel())
    web = site({"/": lambda page: page.reply(page.path[2:]), "/pulse": ""})
    ahead = time.gmtime(-int(time.time() + 3) % 86400)
    kiosk(server, PULSE.format(url=web.url) + f"[http a]\nUrl={web.url}/?{{time %H%M%S}}\n"
          "Interval=1d\n[screen a]\nLine={a}{pulse}", env={"TZ": time.strftime("END-%T", ahead)})
    wait_rows(server, r"0000\d\d")
    wait_pulses(web, 6)
    assert count(web, "/") <= 2


def test_an_input_that_outruns_the_server_is_a_failure(glyphd, kiosk, site):
    server = glyphd(text_panel())
    numbers = itertools.count()

    def slow(page):
        seen = count(web, "/tip")
        wait_for(lambda: count(web, "/tip") > seen + 1 or not web.server)
        page.reply("old")

    web = site({"/tip": lambda page: page.reply(str(next(numbers))), "/block": slow})
    process = kiosk(server, f"[http tip]\nUrl={web.url}/tip\nInterval=0\n[http block]\n"
                            f"Url={web.url}/block?{{tip}}\n[screen a]\nLine={{block}} {{tip}}")
    wait_rows(server, r"-- \d+")
    assert "{block}: {tip} changes faster than the server answers" in process.log()
    assert not any("old" in frame[0] for frame in server.frames())
    process.stop()
    web.stop()


def test_a_refusal_is_not_repeated_but_for_one_new_login(glyphd, kiosk, site, keyboard, tmp_path):
    server = glyphd(keyboard.config())
    sessions = itertools.count()
    write_secret(tmp_path, "key", "wrong")
    web = site({"/pulse": "", "/login": lambda page: page.reply(str(next(sessions))),
                "/keyed": lambda page: page.reply("in", 200 if "right" in page.path else 401),
                "/session": lambda page: page.reply("", 401),
                "/quota": lambda page: page.reply("", 429),
                "/pause": lambda page: page.reply("", 503, Retry_After=7200)})
    text = PULSE.format(url=web.url) + "".join(
        f"[http {name}]\nUrl={web.url}/{name}{query}\nInterval=1d\n" for name, query in
        [("login", ""), ("keyed", "?{secret key}"), ("session", "?{login}"), ("quota", ""),
         ("pause", "")]) + ("MaxSize=1\n[screen a]\nLine={keyed} {session} {quota} {pause}{pulse}\n"
                            "[action a]\nKey=Enter\nRun=touch pressed")
    process = kiosk(server, text)
    server.wait_picture("-- -- -- --")
    wait_pulses(web, 6)
    keyboard.press("Enter")
    wait_for((tmp_path / "pressed").exists)
    wait_pulses(web, 3)
    (tmp_path / "kiosk.conf").write_text(text.replace("MaxSize=1", "MaxSize=2"))
    reload(process)
    wait_pulses(web, 3)
    server.wait_picture("-- -- -- --")
    assert [count(web, f"/{name}") for name in ("keyed", "login", "session", "quota", "pause")] == [
        1, 2, 2, 1, 1]

    write_secret(tmp_path, "key", "right")
    reload(process)
    server.wait_picture("in -- -- --")


@pytest.mark.parametrize("status", [302, 440])
def test_another_status_can_renew_a_login_without_a_failure(site, tmp_path, status):
    sessions = itertools.count()
    web = site({"/login": lambda page: page.reply(str(next(sessions))), "/form": "log in",
                "/data": lambda page: page.reply("ok") if page.path.endswith("1")
                else page.reply("", status, Location="/form")})
    assert sample(tmp_path, f"[http login]\nUrl={web.url}/login\n[http a]\nLoginStatus=302, 440\n"
                            f"Url={web.url}/data?{{login}}") == (0, "{login} = 1\n{a} = ok\n", "")


@pytest.mark.parametrize("start", ["", "Content-Type: text/pl", "Server: x\r\n"])
def test_a_reply_that_ends_within_its_headers_is_a_failure(site, tmp_path, start):
    web = site({"/": lambda page: page.wfile.write(f"HTTP/1.1 200 OK\r\n{start}".encode())})
    status, output, log = sample(tmp_path, f"[http a]\nUrl={web.url}/")
    assert (status, output) == (1, "") and "the reply ends within its headers" in log


def test_an_empty_reply_and_one_with_trailers_are_values(site, tmp_path):
    chunked = b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1\r\nx\r\n0\r\nSum: 1\r\n\r\n"
    web = site({"/a": lambda page: page.reply("", 204),
                "/b": lambda page: page.wfile.write(chunked)})
    assert sample(tmp_path, f"[http a]\nUrl={web.url}/a\n[http b]\nUrl={web.url}/b") == (
        0, "{a} = \n{b} = x\n", "")


def test_digest(site, tmp_path):
    def md5(*parts):
        return hashlib.md5(":".join(parts).encode()).hexdigest()

    def page(page):
        given = dict(re.findall(r'(\w+)="?([^",]*)', page.headers["Authorization"] or ""))
        if "nc" in given and given["response"] == md5(
                md5("me", "meter", "pw"), "n0nce", given["nc"], given["cnonce"], "auth",
                md5("GET", "/")):
            return page.reply("42")
        page.reply("who?", 401, WWW_Authenticate='Digest realm="meter", nonce="n0nce", qop="auth"')

    web = site({"/": page})
    text = f"[http a]\nUrl={web.url}/\nUser=me\nPassword=pw\n"
    assert sample(tmp_path, text + "Auth=digest") == (0, "{a} = 42\n", "")
    assert not any("Basic" in (each.headers["Authorization"] or "") for each in web.requests)
    assert "it offers a Digest login, so set Auth=digest" in sample(tmp_path, text)[2]


def test_a_pinned_key_is_all_that_is_checked_and_the_log_tells_it(site, tmp_path):
    certificate = make_certificate(tmp_path / "device.pem", "DNS:device.test")
    key = subprocess.check_output(["openssl", "pkey", "-in", certificate.with_suffix(".key"),
                                   "-pubout", "-outform", "DER"])
    pin = "sha256//" + base64.b64encode(hashlib.sha256(key).digest()).decode()
    other = site({"/": "unchecked"}, make_certificate(tmp_path / "other.pem"))
    web = site({"/": "safe", "/away": lambda page: page.reply("", 302, Location=other.url)},
               certificate)
    text = f"[http a]\nUrl={web.url}/\n"

    log = sample(tmp_path, text + "PinnedKey=sha256//")[2]
    assert log.endswith(f"if you trust this server, set PinnedKey={pin}\n") and not web.requests
    assert sample(tmp_path, text + f"PinnedKey={pin}") == (0, "{a} = safe\n", "")
    assert sample(tmp_path, f"[http a]\nUrl={web.url}/away\nPinnedKey={pin}")[:2] == (1, "")
    for ca_file in ("device.pem", "other.pem"):
        log = sample(tmp_path, text + f"CaFile={ca_file}")[2]
        assert "set PinnedKey" in log and "set CaFile" not in log


def test_a_url_may_hold_blanks_letters_a_date_and_a_secret_host(site, tmp_path):
    web = site({})
    write_secret(tmp_path, "host", f"127.0.0.1:{web.port}")
    before = time.strftime("%Y/%m/%d", time.gmtime())
    sample(tmp_path, "[http a]\nUrl=http://{secret host}/a b/{date %Y/%m/%d}"
                     "?q=Köln Hbf&z={time %z}", env={"TZ": "UTC0"})
    assert web.requests[0].path in [f"/a%20b/{day}?q=K%C3%B6ln%20Hbf&z=%2B0000"
                                    for day in (before, time.strftime("%Y/%m/%d", time.gmtime()))]


@pytest.mark.parametrize("keys, message", [
    ("Url=http://local host/", "Url cannot work: it must have a host's name"),
    ("Url=http://", "Url cannot work: it must have a host's name"),
    ("Url=http://localhost:80a/", "Url cannot work: its port must be a number"),
    ("Url=http://localhost/{date | until}", "a placeholder in a request takes no options"),
    ("Url=http://localhost/{date", "a placeholder lacks its }"),
    ("Url=http://localhost/\nHeader=X-Id: {login id {secret p}", "a placeholder lacks its }"),
    ("Url=http://localhost/{cpu}", "a placeholder here must be"),
    ("Url=http://localhost/\nLoginStatus=40", 'LoginStatus cannot be "40"'),
    ("Url=http://localhost/\nPinnedKey=sha256//", "a PinnedKey needs TLS"),
    ("Url=http://localhost/\nLogout=http://localhost/{b}", "or a field of {a}"),
    ("Url=http://localhost/\nTimeField=t", "TimeField needs a MaxAge")])
def test_check_refuses_what_cannot_work(tmp_path, keys, message):
    (tmp_path / "f").write_text(f"[screen a]\nLine={{a}}\n[http a]\n{keys}")
    status, _, log = run("glyphkiosk", "--check", tmp_path / "f")
    assert status == 1 and message in log


def test_only_a_request_for_another_machine_goes_to_the_proxy(site, tmp_path):
    web = site({"/": "direct"})
    proxy = site({"http://far.test/": "proxied"})
    urls = [web.url, f"http://LocalHost:{web.port}", f"http://127.1:{web.port}", "http://far.test"]
    text = "".join(f"[http s{number}]\nUrl={url}/\n" for number, url in enumerate(urls))
    environment = {"http_proxy": proxy.url, "no_proxy": "", "NO_PROXY": ""}
    assert sample(tmp_path, text, env=environment) == (
        0, "{s0} = direct\n{s1} = direct\n{s2} = direct\n{s3} = proxied\n", "")
    assert len(proxy.requests) == 1


SECRET = 'pä"ss/\\&<word😀'


@pytest.mark.parametrize("body", [
    json.dumps({"v": SECRET}).replace("/", "\\/").replace("&", "\\u0026").encode(),
    json.dumps({"v": SECRET}, ensure_ascii=False).encode("utf-16"),
    f"v={SECRET}".encode("utf-16-be"),
    b"v=p%c3%a4%22ss/%5C%26%3Cword%F0%9F%98%80",
    "v=p&#228;&quot;ss&#x2f;\\&amp;&lt;word😀".encode()])
def test_an_echoed_secret_is_masked_however_it_is_escaped(site, tmp_path, body):
    web = site({"/": lambda page: page.reply(body)})
    write_secret(tmp_path, "key", SECRET)
    output = sample(tmp_path, f"[http a]\nUrl={web.url}/?{{secret key}}")[1]
    assert re.search(r"^\{a v\} = \*+$", output, re.M) and "word" not in output


def test_json_is_utf8_whatever_the_server_calls_it(site, tmp_path):
    web = site({"/": lambda page: page.reply('{"v": "Мир"}',
                                             Content_Type="text/json; charset=windows-1251")})
    assert sample(tmp_path, f"[http a]\nUrl={web.url}/")[1] == "{a v} = Мир\n"
