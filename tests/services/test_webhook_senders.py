"""The webhooks, sent by Debian's Alertmanager and apprise as the manual sets them up."""

import http.client
import json
import re
import subprocess
import sys
from datetime import datetime, timedelta, timezone

import pytest

from harness import PATIENCE, SOURCE, free_port, wait_for
from web import SMALL_PANEL, TOKEN, Site

MANUAL = "".join((SOURCE / f"docs/{page}.md").read_text() for page in ("webhooks", "recipes"))
QUICK_ROUTE = "route:\n  group_wait: 0s\n  group_interval: 1s\n  repeat_interval: 1s\n"


@pytest.fixture
def site(glyphd):
    return Site(glyphd, SMALL_PANEL + "[limits]\nMaxKeptScreens=3\n", web=f"Token={TOKEN}")


def from_manual(pattern, site):
    text = re.search(pattern, MANUAL, re.S)[1]
    return text.replace("pi.lan:8080", f"127.0.0.1:{site.port}").replace("TOKEN", TOKEN)


def texts(site):
    return sorted(kept["text"] for kept in site.kept())


def moment(minutes):
    return (datetime.now(timezone.utc) + timedelta(minutes=minutes)).isoformat()


class Alertmanager:
    """On loopback, and without clustering."""

    def __init__(self, spawn, folder, config):
        self.port = free_port()
        (folder / "alertmanager.yml").write_text(config.replace("route:\n", QUICK_ROUTE))
        self.process = spawn(
            "prometheus-alertmanager", f"--config.file={folder}/alertmanager.yml",
            f"--storage.path={folder}/data", f"--web.listen-address=127.0.0.1:{self.port}",
            "--cluster.listen-address=", env={"NO_PROXY": "*"})
        self.process.wait_log("Listening on")

    def call(self, method, path, body=None):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        connection.request(method, path, body and json.dumps(body),
                           {"Content-Type": "application/json", "Connection": "close"})
        with connection.getresponse() as response:
            assert response.status == 200
            return response.read().decode()

    def fire(self, *instances, minutes=10, severity="critical"):
        self.call("POST", "/api/v2/alerts", [
            {"labels": {"alertname": "Down", "instance": each, "severity": severity},
             "annotations": {"summary": f'"{each}" <is> gone'},
             "startsAt": moment(-20), "endsAt": moment(minutes)} for each in instances])

    def silence(self, instance):
        self.call("POST", "/api/v2/silences", {
            "matchers": [{"name": "instance", "value": instance, "isRegex": False}],
            "startsAt": moment(-1), "endsAt": moment(10), "createdBy": "test", "comment": "test"})

    def count(self, metric):
        pattern = rf'^alertmanager_{metric}{{integration="webhook"}} (\d+)'
        return int(re.search(pattern, self.call("GET", "/metrics"), re.M)[1])


def test_alertmanager_fires_repeats_silences_and_resolves(site, spawn, tmp_path):
    def described(*instances):
        return [f'Down\n{each}\n"{each}" <is> gone' for each in instances]

    sender = Alertmanager(spawn, tmp_path, from_manual(r"```yaml\n(route:.*?)```", site))
    sender.fire("nas")
    wait_for(site.snapshot, ["Down", "nas"])

    site.press("Enter")
    sent = sender.count("notifications_total")
    wait_for(lambda: sender.count("notifications_total") > sent + 1)
    assert [kept["priority"] for kept in site.kept()] == ["info"]

    sender.fire("café", "router")
    wait_for(lambda: texts(site), described("café", "nas", "router"))
    sender.silence("router")
    wait_for(lambda: texts(site), described("café", "nas"))
    sender.fire("café", "nas", minutes=-1)
    wait_for(site.kept, [])
    assert sender.count("notification_requests_failed_total") == 0


@pytest.mark.parametrize("max_alerts", [0, 5])
def test_alertmanagers_storm_is_counted(site, spawn, tmp_path, max_alerts):
    sender = Alertmanager(spawn, tmp_path, f"""route:
  receiver: panel
receivers:
  - name: panel
    webhook_configs:
      - url: {site.origin}/alertmanager
        max_alerts: {max_alerts}
        http_config: {{basic_auth: {{username: anyone, password: {TOKEN}}}}}
""")
    sender.fire(*(f"host{number}" for number in range(500)))
    wait_for(lambda: texts(site)[:1], ["+497 more"])
    assert len(site.kept()) == 4


def test_a_storm_too_large_to_read_is_shown_as_such(site, spawn, tmp_path):
    config = from_manual(r"```yaml\n(route:.*?)```", site)
    sender = Alertmanager(spawn, tmp_path, re.sub(r"max_alerts: \d+", "max_alerts: 0", config))
    sender.fire(*"abcd")
    wait_for(lambda: texts(site)[:1], ["+1 more"])
    sender.fire(*(f"host{number}" * 40 for number in range(1500)))
    wait_for(lambda: [kept["state"] in ("visible", "waiting") for kept in site.kept()
                      if kept["text"].startswith("Too many alerts")], [True])


def apprise(url, *arguments):
    return subprocess.run([sys.executable, "/usr/bin/apprise", "-v", *arguments, url], text=True,
                          capture_output=True, timeout=PATIENCE, env={"NO_PROXY": "*"})


def test_apprise_publishes(site, tmp_path):
    url = from_manual(r"'(ntfy://.*?)'", site)
    assert apprise(url, "-t", "Łódź", "-b", "The backup is done").returncode == 0
    wait_for(site.snapshot, ["Łódź", "The backup is"])

    assert apprise(url + "&priority=high", "-b", "Fire").returncode == 0
    assert (site.kept()[-1]["text"], site.kept()[-1]["priority"]) == ("Fire", "alert")

    (tmp_path / "photo.jpg").write_bytes(bytes(range(256)) * 400)
    assert apprise(url, "-b", "At the door", "--attach", tmp_path / "photo.jpg").returncode == 0
    assert site.kept()[-1]["text"] == "At the door"


def test_apprise_reports_why_it_was_refused(site):
    refused = apprise(from_manual(r"'(ntfy://.*?)'", site).replace(TOKEN, "wrong"), "-b", "text")
    assert refused.returncode != 0 and "The token is wrong" in refused.stdout + refused.stderr
    assert site.kept() == []
