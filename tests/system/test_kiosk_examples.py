"""The examples of live data in conf/, each with its source dying and returning.

The replies have the fields that each service documents, with values made up for these tests.
"""

import datetime
import json
import re
import signal
from urllib.parse import unquote

import pytest

from clients import text_panel
from harness import SOURCE, wait_for
from kiosk_services import Site, wait_rows, write_secret

pytest_plugins = ["kiosk_services"]

EXAMPLES = """pihole home-assistant zigbee2mqtt octoprint weather departures countdown docker
              prometheus""".split()


def example(name):
    return (SOURCE / f"conf/kiosk-{name}.conf").read_text()


def guarded(header, value, body):
    return lambda page: page.reply(body) if page.headers[header] == value else page.reply("", 401)


def in_minutes(count):
    return (datetime.datetime.now().astimezone() + datetime.timedelta(minutes=count)).isoformat()


@pytest.fixture
def show(glyphd, kiosk):
    """Runs an example on a 16x2, with a site on loopback in place of its hosts, and faster."""
    def start(name, web):
        server = glyphd(text_panel("16x2"))
        text = re.sub(r"=https?://[^/]+", f"={web.url}", example(name))
        server.kiosk = kiosk(server, re.sub(r"Interval=\d+m?\n", "Interval=0.25\n", text))
        return server
    return start


def dies_and_returns(server, service, alive, dead):
    wait_rows(server, *alive)
    service.stop()
    wait_rows(server, *dead)
    service.start()
    wait_rows(server, *alive)


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_is_short_and_has_no_shell(name):
    assert len(example(name).splitlines()) < 25 and "Run=" not in example(name)


def test_pihole_logs_in_again_when_its_session_is_gone_and_out_at_the_end(show, site, tmp_path):
    write_secret(tmp_path, "pihole", "app password")
    sessions = []

    def login(page):
        if page.command == "DELETE":
            sessions.remove(unquote(page.path.partition("?sid=")[2]))
            return page.reply("", 204)
        assert json.loads(page.body) == {"password": "app password"}
        sessions.append(f"vFA+{len(web.requests)}=")
        page.reply({"session": {"valid": True, "sid": sessions[-1], "validity": 300}})

    def summary(page):
        known = page.headers["X-FTL-SID"] in sessions
        page.reply({"queries": {"total": 7497, "blocked": 2586, "percent_blocked": 34.49}},
                   200 if known else 401)

    web = site({"/api/auth": login, "/api/stats/summary": summary})
    server = show("pihole", web)
    wait_rows(server, "Blocked      34%", "2586     of 7497")
    assert len(sessions) == 1
    web.stop()
    wait_rows(server, "Blocked  offline", "--         of --")
    sessions.clear()
    web.start()
    wait_rows(server, "Blocked      34%", "2586     of 7497")
    server.kiosk.process.send_signal(signal.SIGHUP)
    server.kiosk.wait_log("reloaded")
    assert len(sessions) == 1
    server.kiosk.stop()
    assert sessions == []


def test_home_assistant(show, site, tmp_path):
    write_secret(tmp_path, "home-assistant", "long-lived")
    states = {
        "sensor.kitchen_temperature": {"state": "21.46", "attributes": {"friendly_name": "Hob"}},
        "binary_sensor.front_door": {"state": "off", "last_changed": in_minutes(-125)}}
    web = site({f"/api/states/{name}": guarded("Authorization", "Bearer long-lived", state)
                for name, state in states.items()})
    server = show("home-assistant", web)
    dies_and_returns(server, web, ["Hob       21.5°C", r"Shut      2h 0\dm"],
                     ["Kitchen       --", "--            --"])
    states["sensor.kitchen_temperature"]["state"] = "unavailable"
    wait_rows(server, "Hob           --")


def test_zigbee2mqtt(glyphd, kiosk, broker, keyboard):
    server = glyphd(keyboard.config("16x2"))
    mqtt = broker()
    mqtt.publish("zigbee2mqtt/bedroom", {"temperature": 19.25, "humidity": 48.2, "battery": 9})
    mqtt.publish("zigbee2mqtt/lamp", {"state": "OFF"})
    kiosk(server, example("zigbee2mqtt").replace("localhost:1883", mqtt.address))
    dies_and_returns(server, mqtt, ["Bed +19.2°C +48%", "Lamp off low bat"],
                     ["Bed +-- +--", "Lamp -- +--"])
    listener = mqtt.listen("zigbee2mqtt/lamp/set")
    keyboard.press("Enter")
    wait_for(listener.output, '{"state": "TOGGLE"}\n')


def test_octoprint(show, site, tmp_path):
    write_secret(tmp_path, "octoprint", "api key")
    job = {"state": "Printing", "job": {"file": {"name": "a.gcode"}},
           "progress": {"completion": 41.2, "printTimeLeft": 912}}
    web = site({"/api/job": guarded("X-Api-Key", "api key", job)})
    server = show("octoprint", web)
    dies_and_returns(server, web, ["a.gcode  15m 12s", ".+ 41%"], ["Printer .*", "No answer"])
    job.update(state="Printing from SD", progress={"completion": 50, "printTimeLeft": 60})
    wait_rows(server, "a.gcode .*", ".+ 50%")
    job.update(state="Operational", progress={"completion": None, "printTimeLeft": None})
    wait_rows(server, "Printer .*", "Ready")


def test_weather(show, site):
    web = site({"/v1/forecast": {
        "current": {"temperature_2m": -2.6, "weather_code": 73},
        "daily": {"temperature_2m_min": [-5.2, -1], "temperature_2m_max": [0.9, 4]}}})
    dies_and_returns(show("weather", web), web, ["Snow        -3°C", "Today    -5 to 1"],
                     ["--            --", "Today   -- to --"])


def test_departures(show, site):
    board = {"departures": [
        {"line": {"name": line}, "direction": direction, "when": minutes and in_minutes(minutes)}
        for line, direction, minutes in [("248", "Alex", 12.9), ("S41", "Ring", 4.9),
                                         ("M46", "Cancelled", None), ("S2", "Gone", -1)]]}
    web = site({"/stops/900058101/departures": board})
    server = show("departures", web)
    dies_and_returns(server, web, ["S41    Ring    [34]", "248   Alex    1[12]"],
                     ["--     --     --", ""])
    board["departures"][1].update(line={"name": "RB23"}, direction="Far too long to fit")
    wait_rows(server, r"RB23 .*to fit.* \d")
    board["departures"] = []
    wait_rows(server, "No departures")


def test_docker(glyphd, kiosk, tmp_path):
    server = glyphd(text_panel("16x2"))
    containers = [{"Names": [f"/{name}"], "State": state} for name, state in
                  [("web", "running"), ("db", "exited"), ("dns", "running")]]
    docker = Site({"/containers/json": containers}, path=tmp_path / "docker.sock")
    text = example("docker").replace("/run/docker.sock", "docker.sock")
    process = kiosk(server, text.replace("Interval=10", "Interval=0.25") + "[kiosk]\nDuration=1")
    wait_rows(server, "Containers", "2 of 3 up")
    wait_rows(server, "db +exited", "")
    assert docker.requests[0].path == "/containers/json?all=true"
    docker.stop()
    wait_rows(server, "Containers", "-- of -- up")
    assert "cannot connect to docker.sock; check that its server runs" in process.log()


def test_countdown(glyphd, kiosk):
    """It reads only the clock, so the date in the file is moved instead."""
    server = glyphd(text_panel("16x2"))
    zone = datetime.timezone(datetime.timedelta(
        hours=12 - datetime.datetime.now(datetime.timezone.utc).hour))
    noon = datetime.datetime.now(zone)
    environment = {"TZ": f"NOON{-int(noon.utcoffset().total_seconds()) // 3600}"}
    for days, row in [(0, "is today!"), (1, "is tomorrow"), (12, "12 days to go")]:
        date = (noon + datetime.timedelta(days=days)).strftime("%m-%d")
        text = example("countdown").replace("12-25", date).replace("weekdays", "daily")
        process = kiosk(server, text.replace("[kiosk]", "[kiosk]\nDuration=1"), env=environment)
        wait_rows(server, "Christmas", row)
        wait_rows(server, "Home time in", r"[345]h \d\dm")
        process.stop()
