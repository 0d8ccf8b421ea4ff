"""[mpd] and its actions, with Debian's mpd and a null output."""

import re
import signal
import socket
import subprocess
import time
import wave

import pytest

from clients import text_panel
from harness import SOURCE, free_port, run, wait_for
from kiosk_services import sample, wait_rows, write_secret

pytest_plugins = ["kiosk_services"]

TAGS = {
    "latin": ["TITLE=Halo", "ARTIST=Beyoncé", "ALBUM=1989", "GENRE=Pop", "GENRE=R&B"],
    "scripts": ['TITLE=Ночь "1" {time}', "ARTIST=坂本龍一", "ALBUM=Ωδή", "COMMENT=" + "la " * 3000],
    "folder/no tags": [],
}
KEYS = {"Up": 103, "Down": 108, "Left": 105, "Right": 106, "Enter": 28}


@pytest.fixture(scope="module")
def music(tmp_path_factory):
    """Songs of 200 seconds."""
    folder = tmp_path_factory.mktemp("music")
    silence = tmp_path_factory.mktemp("wave") / "silence.wav"
    with wave.open(str(silence), "w") as file:
        file.setparams((1, 2, 8000, 0, "NONE", ""))
        file.writeframes(bytes(2 * 8000 * 200))
    (folder / "folder").mkdir()
    for name, tags in TAGS.items():
        subprocess.run(["flac", "--silent", "--no-utf8-convert", *(f"--tag={tag}" for tag in tags),
                        "-o", folder / f"{name}.flac", silence], check=True)
    return folder


class Mpd:
    def __init__(self, spawn, folder, music, password=None):
        self.spawn, self.port, self.password = spawn, free_port(), password
        self.address, self.socket = f"127.0.0.1:{self.port}", folder / "mpd.socket"
        self.config = folder / "mpd.conf"
        self.config.write_text(f"""
            music_directory "{music}"
            db_file "{folder}/mpd.db"
            state_file "{folder}/mpd.state"
            bind_to_address "127.0.0.1"
            bind_to_address "{self.socket}"
            port "{self.port}"
            zeroconf_enabled "no"
            log_level "verbose"
            metadata_to_use "+comment"
            {f'password "{password}@read,add,control,admin"' if password else ""}
            audio_output {{
                type "null"
                name "null"
                mixer_type "software"
            }}
            """)
        self.start()
        wait_for(lambda: self.ask("stats")["songs"], str(len(TAGS)))

    def start(self):
        def listens():
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", self.port)) == 0
        self.process = self.spawn("mpd", "--no-daemon", "--stderr", self.config)
        wait_for(listens)

    def ask(self, *commands):
        lines = ["command_list_begin", *[f"password {self.password}"] * bool(self.password),
                 *commands, "command_list_end", ""]
        with socket.create_connection(("127.0.0.1", self.port)) as link, link.makefile() as replies:
            replies.readline()
            link.sendall("\n".join(lines).encode())
            pairs = {}
            while (line := replies.readline()) != "OK\n":
                assert line and not line.startswith("ACK"), line
                pairs.update([line.rstrip("\n").split(": ", 1)])
            return pairs

    def play(self, *names):
        self.ask("clear", *(f'add "{name if "://" in name else name + ".flac"}"' for name in names),
                 "play")
        wait_for(lambda: "audio" in self.ask("status"))


@pytest.fixture
def mpd(spawn, tmp_path, music):
    return lambda **options: Mpd(spawn, tmp_path, music, **options)


@pytest.fixture
def show(glyphd, kiosk, keyboard):
    """Runs the example, and returns the server and the kiosk."""
    def start(player, size="16x2"):
        keyboard.CODES = KEYS
        server = glyphd(keyboard.config(size))
        text = (SOURCE / "conf/kiosk-mpd.conf").read_text()
        return server, kiosk(server, re.sub("#Server=.*", f"Server={player.address}", text))
    return start


def fields(folder, keys, **options):
    status, output, log = sample(folder, f"[mpd m]\n{keys}", **options)
    return dict(re.findall(r"^\{m (.*?)\} = (.*)", output, re.M)) if status == 0 else log


def test_tags_in_several_scripts_and_none_at_all(mpd, tmp_path):
    player = mpd()
    for name, expected in {
        "latin": {"state": "play", "title": "Halo", "artist": "Beyoncé", "album": "1989",
                  "genre": "Pop, R&B", "duration": "200", "volume": "100", "audio": "8000:16:1",
                  "format": "8kHz 16bit", "file": "latin.flac", "name": ""},
        "scripts": {"title": 'Ночь "1" {time}', "artist": "坂本龍一", "album": "Ωδή"},
        "folder/no tags": {"title": "no tags", "artist": "", "album": ""},
    }.items():
        player.play(name)
        seen = fields(tmp_path, f"Server={player.socket}")
        assert {key: seen[key] for key in expected} == expected
    environment = {"MPD_HOST": "127.0.0.1", "MPD_PORT": str(player.port)}
    assert "  {m} = true" in sample(tmp_path, "[mpd m]\nFilter=.volume > 50", env=environment)[1]
    assert fields(tmp_path, "", env=environment)["title"] == "no tags"


def test_a_password(mpd, tmp_path):
    player = mpd(password="open-sesame")
    server = f"Server={player.address}\n"
    assert "it needs a Password" in fields(tmp_path, server)
    log = fields(tmp_path, server + "Password=wrong-one")
    assert "MPD refuses the Password" in log and "wrong-one" not in log
    write_secret(tmp_path, "mpd", "open-sesame")
    assert fields(tmp_path, server + "Password={secret mpd}")["state"] == "stop"


@pytest.mark.parametrize("size, clock, song", [
    ("16x2", [r"\d\d:\d\d", r"\w+ \d+ \w+"], ["Beyoncé - Halo", r"\|\| -{4} +1:40"]),
    ("40x2", [r"\d\d:\d\d", r"\w+ \d+ \w+"],
     ["Beyoncé - Halo", r"\|\| 1:40 -{7,8} +3:20  8kHz 16bit"]),
    ("20x4", [r"[-|_. ]+"], ["Halo", "Beyoncé", r"1:40 -{5} +3:20", r"\|\| +8kHz 16bit"]),
])
def test_the_example(mpd, show, size, clock, song):
    player = mpd()
    server, process = show(player, size)
    wait_rows(server, *clock)
    player.play("latin")
    player.ask("pause 1", "seekcur 100.2")
    wait_rows(server, *song)
    player.ask("setvol 50")
    wait_rows(server, "Volume +50%", "-+")
    wait_rows(server, *song)
    assert "warning" not in process.log()


def test_a_stream_shows_its_name_and_then_its_title(mpd, show, site, music):
    titles = []

    def radio(page):
        """Each block of sound is followed by a title, or by none."""
        page.send_response(200)
        for name, value in {"Content-Type": "audio/L16;rate=44100;channels=2",
                            "icy-name": "Loop FM", "icy-metaint": 17640}.items():
            page.send_header(name, value)
        page.end_headers()
        while True:
            title = f"StreamTitle='{titles.pop()}';".encode().ljust(48, b"\0") if titles else b""
            page.wfile.write(bytes(17640) + bytes([len(title) // 16]) + title)
            time.sleep(0.08)

    player = mpd()
    server, _ = show(player)
    player.play(site({"/live": radio}).url + "/live")
    wait_rows(server, "Loop FM", ".* Radio")
    titles.append("Abba - SOS")
    wait_rows(server, "Abba - SOS", ".* Loop FM")


def test_time_ticks_without_polling_and_a_restart_in_mid_song_is_survived(mpd, show, keyboard):
    player = mpd()
    player.play("latin")
    player.ask("seekcur 60")
    server, process = show(player)

    def times():
        return {row[-4:] for frame in server.frames() for row in frame if re.search(" 1:..$", row)}

    def statuses():
        return player.process.log().count('process command "currentsong"')

    wait_for(lambda: len(times()) >= 2)
    asked, shown = statuses(), len(times())
    wait_for(lambda: len(times()) >= shown + 2)
    assert statuses() == asked > 0

    player.process.stop()
    wait_rows(server, r"\d\d:\d\d", "No player")
    keyboard.press("Enter")
    process.wait_log("[action pause]: ")
    player.start()
    wait_rows(server, "Beyoncé - Halo", r".* 1:\d\d")
    process.process.send_signal(signal.SIGHUP)
    player.play("folder/no tags")
    wait_rows(server, "no tags")


def test_a_stopped_player_causes_no_wake_up(mpd, glyphd, kiosk):
    player, server = mpd(), glyphd(text_panel())
    process = kiosk(server, f"[mpd m]\nServer={player.address}\n[screen a]\nLine={{m state}}")
    server.wait_picture("stop")

    def sleeps():
        def switches():
            return re.findall(r"\nvoluntary_ctxt_switches.*", process.proc("status").read_text())
        before = switches()
        time.sleep(2.5)
        return switches() == before

    wait_for(sleeps)
    assert len(list(process.proc("task").iterdir())) == 1


def test_keys_steer_the_player_and_every_click_counts(mpd, show, keyboard):
    player = mpd()
    player.play("latin", "folder/no tags")
    player.ask("stop")
    server, process = show(player)
    wait_rows(server, r"\d\d:\d\d", r"\w+ \d+ \w+")
    keyboard.press("Right")
    process.wait_log("[action next]: MPD refuses: Not playing")
    for key, name, value in [("Enter", "state", "play"), ("Right", "song", "1"),
                             ("Left", "song", "0"), ("Enter", "state", "pause")]:
        keyboard.press(key)
        wait_for(lambda: player.ask("status")[name], value)
    for _ in range(20):
        keyboard.press("Down")
    wait_rows(server, "Volume +60%")
    for _ in range(25):
        keyboard.press("Up")
    wait_rows(server, "Volume +100%")


def test_mistakes_name_their_cure(tmp_path):
    (tmp_path / "f").write_text("""[mpd a]\nServer=secret@host\n[mpd b]\n[screen s]\nLine={a}{b}
        [action x]\nKey=A\nMpd=volume 101\nPlayer=c\n[action y]\nKey=B\nMpd=next""")
    log = run("glyphkiosk", "--check", "f", cwd=tmp_path)[2]
    for complaint in ("f:2: .*Server must be HOST", "f:8: .*or volume and 40",
                      r'f:9: .*no \[mpd\] section "c"', "f:12: .*name one with Player"):
        assert re.search(complaint, log), log
    assert "secret" not in log
