"""Runs each recipe as it is printed, on a virtual 16x2.

With GLYPHD_PICTURES set to a folder, it also draws the manual's pictures there: see tools/pictures.
"""

import os
import re
import subprocess
import sys
import time
from pathlib import Path

import pytest

from clients import address_of
from harness import BUILD, SOURCE, run, wait_for
from kiosk_services import write_secret
from test_kiosk_home_assistant import HomeAssistant
from test_kiosk_monitoring import Ups
from test_mpd import Mpd, music  # noqa: F401
from test_webhook_senders import Alertmanager
from web import TOKEN, Site

pytest_plugins = ["kiosk_services"]

RECIPES = (SOURCE / "docs/recipes.md").read_text()
PANEL = "[server]\nDriver=virtual\nServerScreen=blank\nHeartbeat=off\n[virtual]\nSize=16x2\n"

# The light, a dot that is off, and one that is on.
LIT = "#9cc736", "#92bb32", "#16240a"
DARK = "#2c3420", "#29301d", "#29301d"


def recipe(heading, *replacements):
    text = re.search(rf"^## {heading}\n.*?^```\w+\n(.*?)^```", RECIPES, re.M | re.S)[1]
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return text


def draw(name, cells, colors=LIT):
    """`cells` has eight rows of five dots for each of the 32."""
    path = Path(os.environ.get("GLYPHD_PICTURES", SOURCE / "docs/pictures"), f"{name}.svg")
    if "GLYPHD_PICTURES" not in os.environ:
        assert path.exists()
        return
    # Each row of a cell is a dashed line, and each run of lit dots a shorter one over it.
    rows = [(3 + at % 16 * 6, 3.5 + at // 16 * 9 + y, f"{bits:05b}")
            for at, cell in enumerate(cells) for y, bits in enumerate(cell)]
    off = "".join(f"M{x} {y}h5" for x, y, _ in rows)
    on = "".join(f"M{x + run.start()} {y}h{len(run[0])}"
                 for x, y, bits in rows for run in re.finditer("1+", bits))
    path.write_text(f"""\
<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 101 23" width="303" height="69">
<rect x=".5" y=".5" width="100" height="22" rx="1.5" fill="{colors[0]}" stroke="#222"/>
<g stroke-width=".88" stroke-dasharray=".88 .12">
<path stroke="{colors[1]}" d="{off}"/>
<path stroke="{colors[2]}" d="{on}"/>
</g>
</svg>
""")


class Panel(Site):
    def __init__(self, glyphd, more=""):
        super().__init__(glyphd, PANEL + more, web=f"Token={TOKEN}")
        self.viewer = self.view()
        self.env = {"GLYPHD_SERVER": address_of(self.server), "PATH": f"{BUILD}:/usr/bin:/bin"}

    def see(self, pattern, name=None, colors=LIT):
        """Waits for rows, joined by |, that match. With a name, that is a picture of the manual."""
        shown = self.viewer.wait("glass", lambda shown: re.match(pattern, "|".join(shown["text"])))
        dots = bytes.fromhex(shown["dots"])
        if name:
            draw(name, [dots[at:at + 8] for at in range(0, len(dots), 8)], colors)


@pytest.fixture
def panel(glyphd):
    return Panel(glyphd)


def test_now_playing(panel, kiosk, spawn, music, tmp_path):  # noqa: F811
    player = Mpd(spawn, tmp_path, music)
    kiosk(panel.server, recipe("Now playing"), env={"MPD_HOST": str(player.socket)})
    panel.see(r" +\d\d:\d\d ")
    player.play("latin")
    player.ask("seekcur 83")
    panel.see(r"Beyoncé - Halo  \|.* 1:2\d$", "now-playing")


def test_home_assistant(panel, kiosk, broker, tmp_path):
    home = HomeAssistant(broker(password="hunter2hunter2"))
    write_secret(tmp_path, "mqtt", "hunter2hunter2")
    kiosk(panel.server, recipe("Home Assistant", ("homeassistant.local", home.broker.address),
                               ("User=glyphd", "User=me")))
    home.send("Message", "The washing machine is done")
    panel.see(r"The washing +\|machine is done", "home-assistant")


def test_a_nas(glyphd, kiosk, tmp_path):
    panel = Panel(glyphd, "[menu]\nEnterKey=Enter\nDownKey=Down\n")
    # The only systemctl that it can find. This machine's own disks may be full.
    (tmp_path / "systemctl").write_text('#!/bin/sh\necho "$*" >called\n')
    (tmp_path / "systemctl").chmod(0o755)
    kiosk(panel.server, recipe("A NAS's front panel", ("> 95", "> 100")),
          env={"PATH": str(tmp_path)})
    panel.see(r".* free\|")
    for key, then, name in [("Enter", ".*>Reboot", None), ("Enter", r".*Reboot now\?.*>No", "nas"),
                            ("Down", ".*>Yes", None), ("Enter", "OK", None)]:
        panel.press(key)
        panel.see(then, name)
    assert (tmp_path / "called").read_text() == "--no-ask-password reboot\n"


def test_prometheus_alerts(panel, spawn, tmp_path):
    sender = Alertmanager(spawn, tmp_path, recipe(
        "Prometheus alerts", ("pi.lan:8080", f"127.0.0.1:{panel.port}"), ("TOKEN", TOKEN)))
    sender.fire("nas:9100")
    panel.see(r"Down +\|nas:9100", "prometheus")


def test_a_ups(panel, kiosk, spawn, tmp_path_factory):
    ups = Ups(spawn, tmp_path_factory.mktemp("nut"))
    kiosk(panel.server, recipe("A UPS", ("myups@localhost", ups.address),
                               ("Interval=5", "Interval=1")))
    panel.see(r"Battery +87%\|Load +23%")
    ups.set_status("OB DISCHRG")
    panel.see(r"On battery +87%\|21m 00s left", "ups")


@pytest.mark.parametrize("hour, rows, name", [(12, r" +Corner Café +\| +Come on in!", "sign"),
                                              (21, r" +Sorry, closed", None)])
def test_a_sign(hour, rows, name, panel, kiosk):
    kiosk(panel.server, recipe("A sign", ("Days=Mon-Sat", "Days=Mon-Sun")),
          env={"TZ": f"XXX{time.gmtime().tm_hour - hour:+}"})
    panel.see(rows, name)


def test_a_message_from_cron(panel):
    command = recipe("A message from cron").splitlines()[-1].split(maxsplit=6)[6]
    assert "%" not in command, "cron would take it for a line end"
    subprocess.run(command, shell=True, check=True, env=panel.env)
    panel.see(r"Put the bins out\|tonight", "cron")


def test_a_python_client(panel, spawn):
    program = recipe("A Python client", ("13666", str(panel.server.port)))
    assert len(program.splitlines()) <= 15
    spawn(sys.executable, "-c", program)
    panel.see(r".* Python .*\|Up for 2 s", "python")


def test_the_first_screens(panel, spawn):
    page = (SOURCE / "docs/getting-started.md").read_text()
    command = re.search(r"^glyphctl show .*", page, re.M)[0]
    subprocess.run(command, shell=True, check=True, env=panel.env)
    spawn(BUILD / "glyphkiosk", "--monitor", env=panel.env)
    panel.see(r"Hello, +\|Łódź 21°C", "hello")
    wait_for(lambda: panel.press("Right") and time.sleep(0.8) or "CPU" in panel.snapshot()[0])
    panel.see(r"CPU.*\d%\|.*\d%", "monitor")


def test_the_pattern_and_the_pictures_of_trouble(panel, rig, glyphd, tmp_path):
    def draw_board(name):
        draw(name, [cell for row in board.snapshot().dots for cell in row])

    # These four come from the light and the contrast, which no model has.
    panel.see(r" {16}\| {16}", "empty")
    panel.see(r" {16}\| {16}", "dark", DARK)
    for name, rows in ("row-of-blocks", 1), ("all-blocks", 2):
        panel.post("blocks", ("█" * 16 + "\n") * rows)
        panel.see("█{16}\\|" + " █"[rows - 1] + "{16}", name)

    board = rig(size=(16, 2))
    flags = "--setup", "--yes", "--size=16x2", "-c", tmp_path / "new"
    assert run("glyphd", *flags, env=board.env)[0] == 0
    draw_board("pattern")
    client = glyphd(board.config("SelfHeal=no"), env=board.env).connect()
    client.show("Hello,", "world")
    board.wait_text("Hello,", "world")
    board.fault("scramble", 8)
    assert board.text() and "Hello" not in board.text()[0]
    draw_board("garbage")
