"""ntfy's publishing API. tests/services sends to it with apprise."""

import base64
import json
import random
import time
from email.header import Header
from urllib.parse import quote

import pytest

from harness import wait_for
from web import BEARER, SMALL_PANEL, TOKEN, Site, basic


@pytest.fixture
def site(glyphd):
    return Site(glyphd, SMALL_PANEL + "[server]\nReportLevel=5\n", web=f"Token={TOKEN}")


def publish(site, path, body=None, method="POST", **headers):
    body = json.dumps(body) if isinstance(body, dict) else body
    body = body.encode() if isinstance(body, str) else body
    response = site.fetch(path, method, body, **{"Authorization": BEARER, **headers})
    assert response.headers["Content-Type"] == "application/json"
    response.json = json.loads(response.text)
    return response


def auth(header):
    return base64.b64encode(header.encode()).decode().rstrip("=")


def test_a_message_is_wrapped_and_answered_as_by_ntfy(site):
    response = publish(site, "/backups", 'The "nightly" backup is done', Title="NAS", p="low")
    assert response.status == 200 and response.headers["Glyphd-State"] in ("visible", "waiting")
    name = response.json.pop("id")
    assert len(name) == 12 and abs(response.json.pop("time") - time.time()) < 60
    assert response.json == {"event": "message", "topic": "backups", "title": "NAS",
                             "message": 'The "nightly" backup is done', "priority": 2}
    assert [kept["name"] for kept in site.kept()] == [f"ntfy/backups/{name}"]
    wait_for(site.snapshot, ["NAS", 'The "nightly"'])


def test_every_way_to_give_the_fields(site):
    ways = [
        ("PUT", "/t", "b", {"X-Title": "a", "X-Priority": "5"}, "a\nb", "alert"),
        ("POST", "/t", "b\n", {"t": "a", "p": "URGENT", "Tags": "x"}, "a\nb", "alert"),
        ("POST", "/t", None, {"Message": r"b\nc", "prio": "high"}, "b\nc", "alert"),
        ("POST", "/t?title=no&m=no", "b", {"Title": "a"}, "a\nb", "foreground"),
        ("POST", "/t?p=4", "b", {"Priority": "u=1, i"}, "b", "alert"),
        ("GET", "/t/publish?flag&Title=a+%C3%A9&message=b&priority=min", None, {},
         "a é\nb", "foreground"),
        ("GET", "/t/send?m=b%0Ac&priority=max", None, {}, "b\nc", "alert"),
        ("GET", "/t/trigger", None, {}, "t\ntriggered", "foreground"),
        ("PUT", "/t", b"\xff\xd8" * 20000, {"Filename": "cat.jpg"}, "t\ncat.jpg", "foreground"),
        ("POST", "/t", "Привет".encode("koi8-r"), {"Content-Type": "text/plain; charset=koi8-r"},
         "Привет", "foreground"),
        # As Uptime Kuma, Gatus and Healthchecks send it.
        ("POST", "/", {"topic": "t", "title": "a", "message": "b", "priority": 5, "tags": ["x"],
                       "actions": [{"action": "view"}], "delay": None}, {}, "a\nb", "alert"),
        ("POST", "/", {"topic": "t", "title": "NAS Up", "message": ""}, {}, "NAS Up", "foreground"),
        ("PUT", "/", {"topic": "t", "message": "\x1b[1mb\0c\r\nd", "priority": 0}, {},
         "b c\nd", "foreground"),
        ("POST", "/", {"topic": "t", "message": r"C:\new", "priority": "4"}, {},
         r"C:\new", "alert"),
        ("POST", "/", '{"topic": "t", "message": "é"}'.encode("utf-16"), {"X-Priority": "max"},
         "é", "alert"),
    ]
    # Under the menu, nothing is read and steps down meanwhile.
    site.press("Escape")
    for method, path, body, headers, text, priority in ways:
        assert publish(site, path, body, method, **headers).status == 200
        assert (site.kept()[-1]["text"], site.kept()[-1]["priority"]) == (text, priority)
    assert len(site.kept()) == len(ways)


def test_titles_are_read_however_they_are_encoded(site):
    def title_of(value):
        response = publish(site, "/t", "text", Title=value)
        site.post(f"ntfy/t/{response.json['id']}", method="DELETE")
        return response.json["title"]

    for value, title in {
        "=?UTF-8?Q?=C3=84pfel_?= und =?iso-8859-2?q?=A3?=  =?KOI8-R*ru?B?8A==?=": "Äpfel  und ŁП",
        "=?utf-8?q?=C3?= =?utf-8?b?qQ?=": "é",
        "Łódź\tPL".encode(): "Łódź\tPL",
        "café".encode("latin-1"): "café",
        **{bad: bad for bad in ("=?", "a =?x?q?=4?=", "=?x?b?!?=", "=?x?z?a?=", "=?x?q?a")},
    }.items():
        assert title_of(value) == title

    generator = random.Random(1)
    for charset in ("utf-8", "iso-8859-2") * 20:
        title = "x" + "".join(generator.choices('aŁó =?_"\\', k=generator.randrange(90))) + "x"
        assert title_of(Header(title, charset).encode().replace("\n", "")) == title
    pieces = ["=?utf-8?q?", "=?utf-16?b?", "=?koi8-r?B?", "?=", "?= ", "=", "=C3", "AA", "\xff"]
    for _ in range(100):
        assert title_of("x" + "".join(generator.choices(pieces, k=12))).startswith("x")


def test_a_wrong_request_is_refused_in_ntfys_json(site):
    for path, body, headers, status, cause in [
        ("/a.b", "x", {}, 400, "topic must have"),
        ("/" + "t" * 65, "x", {}, 400, "topic must have"),
        ("/t/more", "x", {}, 400, "topic must have"),
        ("/", {"message": "x"}, {}, 400, "topic must have"),
        ("/", "Hello", {}, 400, "post it to /TOPIC"),
        ("/", "[1]", {}, 400, "not a JSON object"),
        ("/", "[" * 100_000, {}, 400, "depth"),
        ("/", '{"a":[' + "{}," * 170_000 + "0]}", {}, 413, "too many values"),
        ("/t", "x", {"Priority": 'lo"ud'}, 400, 'priority cannot be "lo"ud"'),
        ("/", {"topic": "t", "priority": 6}, {}, 400, 'priority cannot be "6"'),
        ("/t", "x " * 9000, {}, 413, "16384 bytes"),
        ("/", {"topic": "t", "message": "x " * 9000}, {}, 413, "16384 bytes"),
        ("/t", "x", {"Content-Encoding": "gzip"}, 415, "plain text"),
        ("/t", "x", {"Authorization": ""}, 401, "as the password"),
    ]:
        response = publish(site, path, body, **headers)
        assert response.status == response.json["http"] == status
        assert cause in response.json["error"]
    assert site.kept() == []


def test_a_topic_that_is_one_of_our_routes_is_refused_as_such(site):
    for method, path in [*(("POST", f"/{name}") for name in
                           "screens metrics healthz snapshot events alertmanager".split()),
                         ("GET", "/screens/publish"), ("GET", "/keys/publish")]:
        response = site.fetch(path, method, b"Hello", Authorization=BEARER)
        assert response.status in (400, 405) and "ntfy topic" in response.text
    assert site.kept() == []


def test_the_token_as_a_password_or_in_the_query_reaches_no_log(site):
    for header in BEARER, basic(TOKEN), basic(TOKEN, user=""):
        assert publish(site, "/t", "x", Authorization=header).status == 200
        assert site.fetch(f"/t/publish?auth={auth(header)}").status == 200
        assert site.fetch(f"/t/publish?auth={quote(auth(header) + '==')}").status == 200
    for header in basic(TOKEN + "x"), basic("", user=TOKEN), basic(TOKEN + "\0"), "Basic !":
        assert publish(site, "/t", "x", Authorization=header).status == 401
        assert site.fetch(f"/t/publish?auth={auth(header)}").status == 401
    assert site.fetch(f"/t/publish?auth={TOKEN}").status == 401
    assert site.fetch(f"/screens/a?auth={auth(BEARER)}", "PUT", b"x").status == 401
    log = site.server.log()
    assert "wrong token" in log
    assert not any(secret in log for secret in (TOKEN, auth(BEARER)[:20], basic(TOKEN)[6:26]))


def test_another_sites_page_can_neither_post_nor_lock_senders_out(site):
    for marks in {"Origin": "http://other.example"}, {"Sec-Fetch-Site": "cross-site"}:
        assert site.fetch(f"/t?auth={auth(BEARER)}", "POST", b"x", **marks).status == 403
        assert publish(site, "/t", "x", Authorization=basic(TOKEN), **marks).status == 403
    assert site.kept() == []
    wait_for(lambda: site.fetch(f"/t/publish?auth={auth('Bearer guess')}").status, 429)
    assert publish(site, "/t", "x").status == 200


def test_a_message_joins_the_rotation_once_read_and_then_goes(glyphd):
    site = Site(glyphd, SMALL_PANEL, web=f"Token={TOKEN}\nNtfyDuration=2")
    site.client.show("Monitor")
    site.client.do("screen_set s -priority info")
    publish(site, "/t", "Door open")
    wait_for(lambda: site.snapshot()[0], "Door open")
    wait_for(lambda: [(kept["priority"], kept["seen"]) for kept in site.kept()], [("info", True)])
    wait_for(site.kept, [])


def test_a_high_priority_adds_a_minute_as_an_alert_and_is_not_for_ever(glyphd):
    site = Site(glyphd, SMALL_PANEL, web=f"Token={TOKEN}\nNtfyDuration=1")
    publish(site, "/t", "Down", Priority="5")
    [kept] = wait_for(lambda: [kept for kept in site.kept() if kept["seen"]])
    assert kept["priority"] == "alert" and 30 < kept["expires_in"] <= 61


def test_jansson_is_loaded_only_for_json(site):
    publish(site, "/t", "x")
    assert "jansson" not in site.server.proc("maps").read_text()
    publish(site, "/", {"topic": "t"})
    assert "jansson" in site.server.proc("maps").read_text()
