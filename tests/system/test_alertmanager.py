"""POST /alertmanager. tests/services sends to it with Alertmanager itself."""

import json
import random

import pytest

from harness import NO_QUARANTINE, wait_for
from web import BEARER, SMALL_PANEL, TOKEN, Site, alert, alerts_json, request_bytes

ROOM = 4


@pytest.fixture
def site(glyphd):
    return Site(glyphd, SMALL_PANEL + f"[limits]\nMaxKeptScreens={ROOM}\n", web=f"Token={TOKEN}")


def send(site, *alerts, **members):
    response = site.fetch("/alertmanager", "POST", alerts_json(*alerts, **members),
                          Authorization=BEARER)
    assert response.status == 204, response.text


def shown(site):
    """The priority of each alert, by its number."""
    return {int(kept["name"].split("/")[1], 16): kept["priority"] for kept in site.kept()
            if kept["name"].startswith("alertmanager/")}


def counted(site):
    return sum(int(kept["text"].split()[0]) for kept in site.kept() if kept["name"] == "+more")


def test_an_alert_shows_until_it_is_resolved(site):
    send(site, alert(1, summary="The RAID is degraded"))
    [kept] = site.kept()
    assert kept["text"] == "DiskFailed\nnas1:9100\nThe RAID is degraded"
    assert kept["priority"] == "alert" and 12.9 * 3600 < kept["expires_in"] <= 13 * 3600
    wait_for(site.snapshot, ["DiskFailed", "nas1:9100"])
    send(site, alert(1, status="resolved"))
    assert site.kept() == []


def test_severity_sets_the_priority(site):
    severities = ["info", "None", "warning", "page", None]
    send(site, *(alert(number, severity=each) for number, each in enumerate(severities)))
    assert shown(site) == {0: "info", 1: "info", 2: "alert", 3: "alert", 4: "alert"}


def test_grafanas_extra_members_are_ignored_and_odd_text_is_kept_in_bounds(site):
    extras = {"values": {"B": 44.2, "C": 10 ** 30}, "valueString": "[ ]", "silenceURL": ""}
    send(site, {**alert(1), **extras, "labels": {"alertname": "High CPU"},
                "annotations": {"summary": " ", "description": "é" * 5000}},
         {"fingerprint": "2", "labels": None, "annotations": {"summary": 'a"\\\x1b[1m\0%s'}},
         orgId=1, version="1", title="[FIRING:2]", state="alerting", message="**Firing**")
    assert [kept["text"] for kept in site.kept()] == ["High CPU\n" + "é" * 120 + "…",
                                                      'Alert\na"\\ %s']


def test_a_post_is_the_whole_state_of_its_own_group(site):
    send(site, alert(1), alert(2))
    for number, other in enumerate(("groupKey", "externalURL"), 3):
        send(site, alert(number), **{other: "other"})
    send(site, alert(2))
    assert set(shown(site)) == {2, 3, 4}


def test_a_truncated_post_removes_nothing_and_its_rest_is_counted(site):
    send(site, alert(1), alert(2))
    send(site, alert(3), truncatedAlerts=14)
    assert set(shown(site)) == {1, 2, 3} and counted(site) == 12
    send(site, alert(3))
    assert set(shown(site)) == {3} and counted(site) == 0


def test_every_firing_alert_is_either_shown_or_counted(site):
    generator = random.Random(1)
    firing = {}
    for _ in range(150):
        group = generator.randrange(3)
        before = firing.get(group, set())
        firing[group] = set(generator.sample(range(10 * group, 10 * group + 8),
                                             generator.choice([0, 0, 1, 2, 8])))
        # The others that are gone were silenced.
        resolved = [number for number in before - firing[group] if generator.random() < 0.5]
        send(site, *map(alert, firing[group]),
             *(alert(number, status="resolved") for number in resolved), groupKey=str(group))
        everything, listed = set().union(*firing.values()), set(shown(site))
        assert listed <= everything and len(listed) == min(len(everything), ROOM)
        assert len(listed) + counted(site) == len(everything)


def test_the_largest_post_is_taken_and_all_of_it_counted(site):
    """Many short labels are what takes Jansson the most memory."""
    def labelled(number):
        return {**alert(number), "labels": {name: "x" for name in "abcdefghijkl"}}

    count = 512 * 1024 // (len(json.dumps(labelled(0))) + 2) - 2
    send(site, *map(labelled, range(count)))
    assert len(shown(site)) + counted(site) == count > 1000


def test_a_reload_that_makes_room_shows_those_that_waited(site):
    send(site, *(alert(number, severity="info") for number in range(ROOM + 2)))
    wait_for(lambda: counted(site), 2)
    site.server.reload(site.server.config.read_text().replace(f"Screens={ROOM}", "Screens=9"))
    assert (len(shown(site)), counted(site)) == (ROOM + 2, 0)


def test_a_dismissed_alert_stays_in_the_rotation_through_repeats(site):
    send(site, alert(1))
    wait_for(lambda: site.snapshot()[0], "DiskFailed")
    site.press("Enter")
    assert shown(site) == {1: "info"}
    send(site, alert(1, summary="Now 95% full"), alert(2))
    assert shown(site) == {1: "info", 2: "alert"}
    send(site, alert(1, status="resolved"))
    send(site, alert(1))
    assert shown(site) == {1: "alert"}


def test_groups_and_dismissals_outlive_a_restart(glyphd, tmp_path):
    config = SMALL_PANEL + f"[server]\nStateFile={tmp_path}/state\n"
    site = Site(glyphd, config, web=f"Token={TOKEN}")
    send(site, alert(1))
    wait_for(lambda: site.snapshot()[0], "DiskFailed")
    site.press("Enter")
    send(site, alert(1), alert(2), truncatedAlerts=5)
    site.server.stop()

    site = Site(glyphd, config, web=f"Token={TOKEN}")
    wait_for(lambda: (shown(site), counted(site)), ({1: "info", 2: "alert"}, 5))
    send(site, alert(1))
    assert (shown(site), counted(site)) == ({1: "info"}, 0)


def test_an_alert_that_is_not_repeated_expires(glyphd):
    site = Site(glyphd, web=f"Token={TOKEN}\nAlertmanagerDuration=1")
    send(site, alert(1))
    wait_for(site.kept, [])


def test_a_wrong_post_gets_one_line_and_changes_nothing(site):
    send(site, alert(1))
    for body, cause in [
        (b"", "not a JSON object"),
        (alerts_json(alert(2))[:-9], "not a JSON object"),
        (b'{"groupKey": "g", "alerts": {}}', "list of alerts"),
        (b'{"alerts": []}', "groupKey"),
        (alerts_json(alert(1, status="resolved"), {"labels": {}}), "Alert 2 needs a fingerprint"),
        (alerts_json({"fingerprint": "a\nb"}), "Alert 1 needs"),
        (alerts_json(None), "Alert 1 needs"),
    ]:
        response = site.fetch("/alertmanager", "POST", body, Authorization=BEARER)
        assert response.status == 400 and cause in response.text and response.text.count("\n") == 1
    assert site.fetch("/alertmanager", "POST", alerts_json()).status == 401
    assert shown(site) == {1: "alert"}


def test_a_post_too_large_to_read_is_logged_and_shown_if_it_has_the_token(site):
    def announce(path, headers):
        with site.raw() as connection:
            connection.sendall(f"POST {path} HTTP/1.1\r\nHost: localhost\r\n{headers}"
                               f"Content-Length: {512 * 1024 + 1}\r\n\r\n".encode())
            assert connection.recv(4096).startswith(b"HTTP/1.1 413")

    right = f"Authorization: {BEARER}\r\n"
    assert site.post("long", "x" * 20000).status == 413
    announce("/alertmanager", "")
    announce("/alertmanager", "Authorization: Bearer wrong\r\n")
    announce("/alertmanager", "Origin: http://other.example\r\n" + right)
    announce("/screens/a", right)
    assert site.kept() == []
    announce("/alertmanager", right)
    wait_for(site.snapshot, ["Too many alerts", "to read. Set"])
    assert [kept["priority"] for kept in site.kept()] == ["alert"]
    wait_for(lambda: site.server.log().count("its request is too large"), 5)


def test_memory_is_flat_over_many_webhooks(glyphd):
    """One leaked allocation a request would add over 60 KiB. The benchmark makes 100,000."""
    def send_many(numbers):
        with site.raw() as connection:
            for number in numbers:
                connection.sendall(request_bytes("/alertmanager", alerts_json(alert(number))))
                assert connection.recv(4096).startswith(b"HTTP/1.1 204")
                connection.sendall(request_bytes("/?t=a", b'{"topic": "t", "message": "b"}'))
                assert connection.recv(4096).split()[1] in (b"200", b"507")

    site = Site(glyphd, web=f"Token={TOKEN}", env={"ASAN_OPTIONS": NO_QUARANTINE})
    send_many(range(500))
    before = site.server.private_kib()
    send_many(range(500, 1500))
    assert site.server.private_kib() - before < 60
