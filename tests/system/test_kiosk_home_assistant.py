"""[home-assistant], against a real mosquitto. The test plays Home Assistant's part.

SCHEMAS has the keys that Home Assistant's MQTT integration documents for each component, as far
as we use them: it ignores any other in silence.
"""

import json
import re
import signal

import pytest

from clients import text_panel
from harness import SOURCE, free_port, run, wait_for
from kiosk_services import wait_rows, write_secret

pytest_plugins = ["kiosk_services"]

COMMON = {"~", "name", "unique_id", "device", "origin", "availability", "availability_mode",
          "entity_category", "json_attributes_topic"}
SCHEMAS = {  # those that are required, and the others
    "notify": ({"command_topic"}, set()),
    "button": ({"command_topic"}, set()),
    "event": ({"state_topic", "event_types"}, {"device_class"}),
    "binary_sensor": ({"state_topic"}, {"device_class"}),
    "light": ({"command_topic"}, {"state_topic", "brightness_command_topic", "brightness_scale",
                                  "brightness_state_topic", "rgb_command_topic",
                                  "rgb_state_topic"})}
DISCOVERY = re.compile(r"homeassistant/(\w+)/[\w-]+/([\w-]+)/config")


class HomeAssistant:
    """Knows only what discovery has told it."""

    def __init__(self, broker):
        self.broker, self.listener = broker, broker.listen("#", "-v")

    def messages(self):
        lines = self.listener.output().split("\n")[:-1]
        return [(topic, "" if payload == "(null)" else payload)
                for topic, _, payload in (line.partition(" ") for line in lines)]

    def entities(self):
        found = {}
        for topic, payload in dict(self.messages()).items():
            if payload and (match := DISCOVERY.fullmatch(topic)):
                config = json.loads(payload)
                required, optional = SCHEMAS[match[1]]
                assert required <= set(config) <= required | optional | COMMON
                found[config["name"]] = json.loads(payload.replace('"~/', f'"{config["~"]}/'))
        return found

    def state(self, entity, key="state_topic"):
        return dict(self.messages()).get(self.entities().get(entity, {}).get(key))

    def is_available(self, entity):
        topics = self.entities().get(entity, {"availability": [{"topic": None}]})["availability"]
        return all(dict(self.messages()).get(each["topic"]) == "online" for each in topics)

    def send(self, entity, payload, key="command_topic", retain=False):
        wait_for(lambda: self.is_available(entity))
        self.broker.publish(self.entities()[entity][key], payload, retain)


@pytest.fixture
def home(broker):
    return HomeAssistant(broker())


def section(home, name='Hall "1"'):
    return f"[home-assistant]\nServer={home.broker.address}\nName={name}\n"


def test_the_example_announces_a_device_whose_messages_wrap(either, kiosk, broker, tmp_path):
    server = either(text_panel("16x2"))
    home = HomeAssistant(broker(password="hunter2hunter2"))
    write_secret(tmp_path, "mqtt", "hunter2hunter2")
    text = (SOURCE / "conf/kiosk-discovery.conf").read_text()
    process = kiosk(server, text.replace("homeassistant.local", home.broker.address)
                    .replace("User=glyphd", "User=me"))
    home.send("Message", 'The {time} "is" \\g(x) done')
    wait_rows(server, 'The {time} "is"', r"\\g\(x\) done")
    home.send("Alert", "Leak in the cellar")
    wait_rows(server, "Leak in the", "cellar")
    home.send("Clear", "PRESS")
    wait_for(lambda: not re.search("Leak|done", "".join(server.picture())))

    entities = home.entities()
    assert {"Message", "Alert", "Clear", "Problem"} <= set(entities)
    assert len({each["unique_id"] for each in entities.values()}) == len(entities)
    assert {each["device"]["name"] for each in entities.values()} == {"Hall panel"}
    assert process.log() == ""


def test_a_second_message_does_not_replace_one_that_is_unseen(glyphd, kiosk, home):
    server = glyphd(text_panel("16x2"))
    cover = server.connect()
    cover.show("cover")
    cover.do("screen_set s -priority alert")
    kiosk(server, section(home))
    for text in ("one", "two", "one"):
        home.send("Message", text)
    status = ["glyphctl", "-s", f"localhost:{server.port}", "status", "--json"]
    wait_for(lambda: len(set(re.findall(r"home-assistant-\w+", run(*status)[1]))), 2)
    cover.close()
    wait_for(lambda: {"one", "two"} <= {frame[0].strip() for frame in server.frames()})


def test_a_retained_command_is_not_replayed_and_clear_finds_older_alerts(glyphd, kiosk, home):
    server = glyphd(text_panel("16x2"))
    first = kiosk(server, section(home))
    run("glyphctl", "-s", f"localhost:{server.port}", "show", "--keep", "mine", "posted")
    home.send("Alert", "retained", retain=True)
    wait_rows(server, "retained")
    first.stop()
    wait_for(lambda: home.is_available("Problem"), False)
    kiosk(server, section(home))
    home.send("Clear", "PRESS")
    wait_rows(server, "posted")

    seen = len(server.frames())
    home.broker.stop()
    home.broker.start()
    wait_for(lambda: re.search(r"PUBLISH from glyphd-.*/alert/config(.|\n)*from glyphd-.*/status",
                               home.broker.process.log()))
    home.send("Alert", "new")
    wait_rows(server, "new")
    assert not any("retained" in frame[0] for frame in server.frames()[seen:])


def test_keys_are_events_and_still_reach_their_client(glyphd, kiosk, home, keyboard):
    server = glyphd(keyboard.config())
    client = server.connect()
    client.do("client_add_key -exclusively Enter")
    kiosk(server, section(home))
    wait_for(lambda: home.is_available("Key"))
    for key, kind in [("Enter", "Enter"), ("F1", "other")]:
        keyboard.press(key)
        wait_for(lambda: json.loads(home.state("Key") or "{}"), {"event_type": kind, "key": key})
        assert kind in home.entities()["Key"]["event_types"]
    client.wait_event("key Enter")


def test_the_light_reaches_the_leds_and_has_only_what_the_panel_has(rig, glyphd, kiosk, home):
    def percentages():
        return [round(output / 10) for output in board.command("state")["light"][:3]]

    board = rig(size=(16, 2), rom="a00", address=0x3e)
    board.command("native", "aip31068")
    board.command("light", "sgm31323", 0x30)
    config = "[server]\nDriver=hd44780\n[hd44780]\nBrightness=1000\nOffBrightness=0\nModule="
    server = glyphd(config + "grove_rgb_v5", env=board.env)
    process = kiosk(server, section(home))
    home.send("Light", "0,255,255", "rgb_command_topic")
    wait_for(percentages, [0, 100, 100])
    home.send("Light", "500", "brightness_command_topic")
    wait_for(lambda: 0 < percentages()[1] < 60)
    home.send("Light", "OFF")
    wait_for(percentages, [0, 0, 0])
    wait_for(lambda: [home.state("Light", f"{kind}state_topic")
                      for kind in ("", "brightness_", "rgb_")], ["OFF", "500", "0,255,255"])
    home.send("Light", "1,2,3\nkept_clear", "rgb_command_topic")
    process.wait_log("/color/set: it must be three numbers")
    home.send("Light", "ON")
    wait_for(lambda: percentages()[1] > 0 and home.state("Light") == "ON")

    server.stop()
    glyphd(config + "grove_16x2", env=board.env, port=server.port)
    wait_for(lambda: "Light" not in home.entities())


def test_it_announces_again_and_has_a_last_will(glyphd, spawn, kiosk, home, tmp_path):
    def announcements():
        return sum(topic.endswith("/problem/config") for topic, _ in home.messages())

    server = glyphd(text_panel())
    process = kiosk(server, section(home))
    wait_for(lambda: home.is_available("Message"))
    before = announcements()
    home.broker.publish("homeassistant/status", "online", retain=False)
    wait_for(lambda: announcements() > before)

    # A successor starts while the broker still believes in the old connection.
    process.process.send_signal(signal.SIGSTOP)
    before = announcements()
    successor = spawn(*process.process.args, cwd=tmp_path)
    wait_for(lambda: announcements() > before and home.is_available("Message"))
    assert "already connected, closing old connection" in home.broker.process.log()
    successor.stop(signal.SIGKILL)
    wait_for(lambda: home.is_available("Problem"), False)
    process.process.send_signal(signal.SIGCONT)
    wait_for(lambda: home.is_available("Message"))


def test_a_reload_keeps_it_available_unless_the_login_changes(glyphd, kiosk, broker, tmp_path):
    home = HomeAssistant(broker(password="hunter2hunter2"))
    write_secret(tmp_path, "mqtt", "hunter2hunter2")
    process = kiosk(glyphd(text_panel()), section(home) + "User=me\nPassword={secret mqtt}\n")

    def statuses():
        return [payload for topic, payload in home.messages() if topic.endswith("/status")]

    wait_for(lambda: home.is_available("Message"))
    before = statuses()
    process.process.send_signal(signal.SIGHUP)
    wait_for(lambda: statuses() != before and statuses()[-1] == "online")
    assert "offline" not in statuses()
    (tmp_path / "secrets/mqtt").write_text("wrong")
    process.process.send_signal(signal.SIGHUP)
    wait_for(lambda: statuses()[-1], "offline")


def test_a_missing_server_or_panel_is_a_problem_with_its_cause(glyphd, kiosk, home):
    def problem():
        cause = json.loads(home.state("Problem", "json_attributes_topic") or "{}").get("cause")
        return home.is_available("Problem") and (home.state("Problem"), cause)

    port = free_port()
    kiosk(f"127.0.0.1:{port}", section(home))
    wait_for(lambda: problem() and problem()[0] == "ON" and "refused" in problem()[1])
    server = glyphd(text_panel(), port=port)
    wait_for(problem, ("OFF", ""))
    server.stop()
    wait_for(lambda: problem()[0] == "ON" and not home.is_available("Message"))
    glyphd("[server]\nDriver=hd44780\n[hd44780]\nConnectionType=i2c\nDevice=/no/i2c\nPort=0x27\n",
           port=port)
    wait_for(lambda: problem()[0] == "ON" and "/no/i2c" in problem()[1])


def test_ids_are_stable_and_differ_between_panels(kiosk, tmp_path):
    ports = [free_port(), free_port()]

    def id_of(machine, host, port, name):
        (tmp_path / "etc").mkdir(exist_ok=True)
        (tmp_path / "etc/machine-id").write_text(machine)
        process = kiosk(f"{host}:{ports[port]}", f"[home-assistant]\nName={name}\n"
                        f"Server=127.0.0.1:{ports[0]}", "--verbose", "--root", tmp_path)
        return wait_for(lambda: re.search(r"Id is (\w+)\n", process.log()))[1]

    first = id_of("1", "localhost", 0, "a")
    assert id_of("1", "127.0.0.1", 0, "renamed") == first
    assert len({first, id_of("2", "localhost", 0, "a"), id_of("1", "localhost", 1, "a"),
                id_of("", "localhost", 0, "a"), id_of("", "localhost", 0, "b")}) == 5


@pytest.mark.parametrize("text, message", [
    ("[home-assistant]", "needs a value for Name"),
    ("[home-assistant hall]\nName=a", "the nearest is [home-assistant]"),
    ("[homeassistant]", "the nearest is [home-assistant]"),
    ("[home-assistant]\nName=a\nId=a/b", "Id must be"),
    ("[home-assistant]\nName=a\nPrefix=#a", "Prefix must be")])
def test_mistakes(tmp_path, text, message):
    (tmp_path / "f").write_text(text)
    status, _, log = run("glyphkiosk", "--check", tmp_path / "f")
    assert status == 1 and message in log
