"""The examples for NUT, SMART and Prometheus, against Debian's own programs on loopback."""

import getpass
import re
import struct

from clients import text_panel
from harness import SOURCE, free_port, wait_for
from kiosk_services import wait_rows

pytest_plugins = ["kiosk_services"]


def example(name, *replacements):
    """Its text, with shorter waits."""
    text = (SOURCE / f"conf/kiosk-{name}.conf").read_text()
    text = re.sub(r"(Interval|AlertDelay|KeepFor)=\w+", r"\1=0.5", text)
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return text


def has_alert(server):
    client = server.connect()
    client.send("status")
    lines = list(iter(client.reply, "success"))
    client.close()
    return any('priority "alert"' in line for line in lines)


class Ups:
    """NUT's dummy driver and its server. The folder's path must be short, for a socket."""

    def __init__(self, spawn, folder):
        self.folder, port = folder, free_port()
        self.address = f"ups@127.0.0.1:{port}"
        env = {name: str(folder) for name in ("NUT_CONFPATH", "NUT_STATEPATH", "NUT_ALTPIDPATH")}
        self.set_status("OL CHRG")
        (folder / "ups.conf").write_text("pollinterval=1\n[ups]\ndriver=dummy-ups\nport=ups.seq\n")
        (folder / "upsd.conf").write_text(f"LISTEN 127.0.0.1 {port}\n")
        (folder / "upsd.users").touch()
        spawn("/lib/nut/dummy-ups", "-a", "ups", "-F", "-u", getpass.getuser(), env=env)
        wait_for((folder / "dummy-ups-ups").exists)
        self.server = spawn("/lib/nut/upsd", "-F", "-u", getpass.getuser(), env=env)

    def set_status(self, status):
        (self.folder / "new").write_text("battery.charge: 87\nbattery.runtime: 1260\nups.load: 23\n"
                                         f"ups.status: {status}\nTIMER 1\n")
        (self.folder / "new").rename(self.folder / "ups.seq")


def test_nut(glyphd, kiosk, spawn, tmp_path_factory):
    ups = Ups(spawn, tmp_path_factory.mktemp("nut"))
    server = glyphd(text_panel("16x2"))
    kiosk(server, example("nut", ("ups@localhost", ups.address)))
    wait_rows(server, "Battery      87%", "Load 23% 21m 00s")
    ups.set_status("OB DISCHRG")
    wait_rows(server, "On battery   87%", "21m 00s left")
    ups.set_status("OL")
    wait_rows(server, "Battery      87%")
    ups.set_status("OB LB")
    wait_rows(server, "On battery   87%")
    ups.server.stop()
    wait_rows(server, "On battery    --")


def recorded_disk(is_failing):
    """A disk's answers, in the form in which "smartctl -" replays them."""
    def exchange(command, result=0, data=None):
        start = f"REPORT-IOCTL: Device=/dev/sda Command={command}"
        text = f"{start}\n{start} returned {result}\n"
        if not data:
            return text
        data = data.ljust(511, b"\0") + bytes([-sum(data) % 256])
        rows = "".join(f"{at:03}-{at + 15:03}: {data[at:at + 16].hex(' ')}\n"
                       for at in range(0, 512, 16))
        return (f"{text}\n===== [{command}] DATA START (BASE-16) =====\n{rows}"
                f"===== [{command}] DATA END (512 Bytes) =====\n\n")

    has_smart = bytes(164) + struct.pack("<6H", 1, 0x4000, 0x4000, 1, 0, 0x4000)
    hours, celsius = (struct.pack("<BHBBI3x", *each) for each in
                      [(9, 0, 100, 100, 1234), (194, 0, 100, 100, 36)])
    return (exchange("IDENTIFY DEVICE", data=has_smart)
            + exchange("SMART READ ATTRIBUTE VALUES", data=b"\1\0" + hours + celsius)
            + exchange("SMART READ ATTRIBUTE THRESHOLDS", data=b"\1\0")
            + exchange("SMART STATUS CHECK", int(is_failing)))


def test_smart(glyphd, kiosk, tmp_path):
    for name in ("good", "bad"):
        (tmp_path / name).write_text(recorded_disk(name == "bad"))
    server = glyphd(text_panel("16x2"))
    kiosk(server, example("smart", ("Run=smartctl", "Run=/usr/sbin/smartctl"),
                          ("/dev/sda", "- <good")))
    wait_rows(server, "sda      healthy", "36°C 1234 hours")
    assert not has_alert(server)
    (tmp_path / "bad").rename(tmp_path / "good")
    wait_rows(server, "sda      FAILING", "36°C 1234 hours")
    wait_for(lambda: has_alert(server))


def test_prometheus(glyphd, kiosk, spawn, site, tmp_path):
    port = free_port()
    node = site({"/metrics": "load 1\n"})
    (tmp_path / "prometheus.yml").write_text(
        "global: {scrape_interval: 500ms}\nscrape_configs:\n"
        f"- {{job_name: node, static_configs: [{{targets: ['127.0.0.1:{node.port}']}}]}}\n")
    prometheus = spawn("prometheus", f"--config.file={tmp_path}/prometheus.yml",
                       f"--storage.tsdb.path={tmp_path}/data",
                       f"--web.listen-address=127.0.0.1:{port}")
    prometheus.wait_log("ready to receive web requests")

    server = glyphd(text_panel("16x2"))
    kiosk(server, example("prometheus", ("localhost:9090", f"127.0.0.1:{port}")))
    wait_rows(server, "node          up")
    assert not has_alert(server)
    node.stop()
    wait_rows(server, "node        DOWN")
    wait_for(lambda: has_alert(server))
    prometheus.stop()
    wait_rows(server, ".* --")
    assert has_alert(server)
