"""[mqtt] sources and actions that publish, against a real mosquitto on loopback."""

import signal

from clients import text_panel
from harness import wait_for
from kiosk_services import make_certificate, sample, wait_rows, write_secret

pytest_plugins = ["kiosk_services"]


def test_topics_share_a_connection_and_a_lost_broker_is_a_failure(either, kiosk, broker):
    server = either(text_panel())
    mqtt = broker()
    process = kiosk(server, f"""
        [mqtt solar]
        Server={mqtt.address}
        Topic=home/solar
        [mqtt any]
        Server=mqtt://{mqtt.address}
        Topic=home/+/door
        MaxSize=10
        [screen a]
        Line={{solar inverters[0].watts | else ?}} W {{solar day}}
        Line=<{{any}}>
        """)
    mqtt.wait_subscriber()
    assert mqtt.process.log().count("New client connected") == 1
    mqtt.publish("home/solar", {"inverters": [{"watts": 1520}], "day": "{time}"})
    server.wait_picture("1520 W {time}", "<>")
    mqtt.publish("home/back/door", "wide wide open", retain=False)
    server.wait_picture("1520 W {time}", "<-->")
    assert "{any} home/back/door: a message is larger than its MaxSize of 10 bytes" in process.log()
    mqtt.publish("home/back/door", "open", retain=False)
    server.wait_picture("1520 W {time}", "<open>")

    mqtt.stop()
    server.wait_picture("? W --", "<-->")
    assert f"{{solar}}: {mqtt.address}: the connection is lost" in process.log()
    mqtt.start()
    # What was not retained may have changed meanwhile.
    server.wait_picture("1520 W {time}", "<-->")


def test_a_retained_message_that_comes_again_is_not_new(glyphd, kiosk, broker):
    server = glyphd(text_panel())
    mqtt = broker()
    mqtt.publish("a", "old")
    mqtt.publish("z", "up")
    process = kiosk(server, f"""
        [mqtt a]
        Server={mqtt.address}
        Topic=a
        MaxAge=3
        [mqtt z]
        Server={mqtt.address}
        Topic=z
        [screen a]
        Line={{a}} {{z}}
        """)
    wait_for(lambda: any("old" in frame[0] for frame in server.frames()))
    mqtt.publish("a", "fleeting", retain=False)
    wait_for(lambda: any("fleeting" in frame[0] for frame in server.frames()))
    server.wait_picture("-- up")
    assert "{a}: nothing new within its MaxAge of 3 s" in process.log()
    mqtt.stop()
    server.wait_picture("-- --")
    seen = len(server.frames())
    mqtt.start()
    server.wait_picture("-- up")
    mqtt.publish("z", "later")
    server.wait_picture("-- later")
    assert not any("old" in frame[0] for frame in server.frames()[seen:])

    mqtt.publish("a", "old")
    wait_for(lambda: any("old" in frame[0] for frame in server.frames()[seen:]))


def test_a_reload_keeps_the_values_and_ages_of_unchanged_sections(glyphd, kiosk, broker, tmp_path):
    server = glyphd(text_panel())
    mqtt = broker()
    mqtt.publish("stale", "old")
    mqtt.publish("other", "moved")
    text = "".join(f"[mqtt {name}]\nServer={mqtt.address}\nTopic={name}\n"
                   for name in ("live", "edited", "stale"))
    text += "MaxAge=1\n[screen a]\nLine={stale} {live} {edited}"
    process = kiosk(server, text)
    mqtt.wait_subscriber()
    mqtt.publish("live", "1", retain=False)
    mqtt.publish("edited", "2", retain=False)
    server.wait_picture("-- 1 2")

    seen = len(server.frames())
    (tmp_path / "kiosk.conf").write_text(text.replace("Topic=edited", "Topic=other") + "!")
    process.process.send_signal(signal.SIGHUP)
    server.wait_picture("-- 1 moved!")
    mqtt.publish("live", "3", retain=False)
    server.wait_picture("-- 3 moved!")
    assert not any("old" in row or "2!" in row for row, *_ in server.frames()[seen:])


def test_a_wildcard_gets_what_changed_while_it_was_not_subscribed(glyphd, kiosk, broker):
    server = glyphd(text_panel())
    mqtt = broker()
    mqtt.publish("home/back/door", "shut")
    process = kiosk(server, f"[mqtt a]\nServer={mqtt.address}\nTopic=home/+/door\n"
                            "[screen a]\nLine={a}")
    server.wait_picture("shut")
    mqtt.stop()
    server.wait_picture("--")
    process.process.send_signal(signal.SIGSTOP)
    try:
        mqtt.start()
        mqtt.publish("home/back/door", "open")
    finally:
        process.process.send_signal(signal.SIGCONT)
    server.wait_picture("open")


def test_tls_and_a_login(broker, tmp_path):
    mqtt = broker(password="hunter2hunter2", certificate=make_certificate(tmp_path / "own.pem"))
    mqtt.publish("a", "<hunter2hunter2>")
    text = f"[mqtt a]\nServer=mqtts://{mqtt.address}\nTopic=a\nUser=me\nPassword={{secret p}}\n"

    assert "cannot read the secret secrets/p" in sample(tmp_path, text)[2]
    write_secret(tmp_path, "p", "hunter3")
    log = sample(tmp_path, text + "CaFile=own.pem")[2]
    assert "check User and Password" in log and "hunter" not in log
    write_secret(tmp_path, "p", "hunter2hunter2")
    assert sample(tmp_path, text + "CaFile=own.pem") == (0, "{a} = <**************>\n", "")
    assert "not trusted; for a certificate of your own, set CaFile" in sample(tmp_path, text)[2]
    assert "the CaFile cannot be read" in sample(tmp_path, text + "CaFile=absent.pem")[2]


def test_the_brokers_name_is_verified(broker, tmp_path):
    mqtt = broker(certificate=make_certificate(tmp_path / "other.pem", "DNS:other.test"))
    status, _, log = sample(tmp_path, f"[mqtt a]\nServer={mqtt.address}\nTopic=a\nCaFile=other.pem")
    assert status == 1 and "certificate is for another name; use that name in Server" in log


def test_an_action_publishes_or_says_why_not(glyphd, kiosk, broker, keyboard):
    server = glyphd(keyboard.config())
    mqtt = broker()
    listener = mqtt.listen("lamp/set")
    process = kiosk(server, f"""
        [screen a]
        Line=ready
        [action lamp]
        Key=Enter
        Server={mqtt.address}
        Topic=lamp/set
        Message={{"state": "ON"}}
        """, "--verbose")
    server.wait_picture("ready")
    process.wait_log("connected to the broker")
    keyboard.press("Enter")
    wait_for(listener.output, '{"state": "ON"}\n')
    mqtt.stop()
    process.wait_log("the connection is lost")
    keyboard.press("Enter")
    process.wait_log("[action lamp]: not published, since the broker is not connected")


def test_a_lookup_or_a_broker_that_hangs_holds_nothing_up(glyphd, kiosk, broker, silent_port,
                                                          fake_lookups):
    server = glyphd(text_panel())
    mqtt = broker()
    mqtt.publish("a", "1")
    servers = {"lookup": "hangs.test", "unknown": "unknown.test",
               "silent": f"127.0.0.1:{silent_port}", "good": mqtt.address}
    process = kiosk(server, "".join(f"[mqtt {name}]\nServer={address}\nTopic=a\n"
                                    for name, address in servers.items())
                    + "[screen a]\nLine={good} {unknown}\nLine={lookup}{silent}", env=fake_lookups)
    wait_rows(server, "1 --")
    assert "{unknown}: unknown.test: cannot connect: Name or service not known" in process.log()
    process.process.send_signal(signal.SIGHUP)
    process.wait_log("reloaded")
    mqtt.publish("a", "2")
    wait_rows(server, "2 --")
