"""Filter=, XML, and values on their way through a source."""

import json
import re
import signal
from pathlib import Path

import pytest

from clients import text_panel
from harness import SOURCE, run, wait_for
from kiosk_services import sample, wait_rows

pytest_plugins = ["kiosk_services"]

CONTAINERS = [{"name": name, "up": up} for name, up in zip("abcde", (1, 0, 1, 1, 0))]
FEED = """<?xml version="1.0" encoding="{}"?><rss version="2.0"><channel><title>Feed</title>{}
</channel></rss>"""
ITEM = "<item><title>{}</title><pubDate>Fri, 25 Dec 2026 04:30:00 GMT</pubDate></item>"


def filtered(folder, data, program):
    (folder / "data").write_text(data if isinstance(data, str) else json.dumps(data))
    status, output, log = sample(folder, f"[file f]\nPath=data\nFilter={program}")
    return status, re.findall("^  (.*)", output.partition("after its Filter:")[2], re.M), log


def children(process):
    return process.proc(f"task/{process.pid}/children").read_text().split()


@pytest.mark.parametrize("data, program, fields", [
    (CONTAINERS, '("\\(map(.up) | add) of \\(length) up")', ["{f} = 3 of 5 up"]),
    (CONTAINERS, '.[] | select(.name == "b")', ["{f name} = b", "{f up} = 0"]),
    ("pi: temp=48.3'C\n", 'capture("=(?<t>[0-9.]+)") | .t | tonumber / 1e6', ["{f} = 0.0000483"]),
    ("21.5\n", ". > 20", ["{f} = true"]),
    ('{"up": 1}\n{"up": 2}', "[., inputs | .up] | add", ["{f} = 3"]),
    ('<a u="C">5<b>x</b><b>y</b></a>', '[.a | .["@u"], .b[1], .["#text"]] | add', ["{f} = Cy5xy"]),
    ("<html><b>21</b></html>", 'scan("[0-9]+")', ["{f} = 21"]),
])
def test_a_result_gives_the_fields(tmp_path, data, program, fields):
    assert filtered(tmp_path, data, program) == (0, fields, "")


def test_sample_shows_the_fields_before_and_after(tmp_path):
    assert sample(tmp_path, "[command c]\nRun=echo [2,1]\nFilter={least: min}")[1] == (
        "{c} before its Filter:\n  {c [0]} = 2\n  {c [1]} = 1\n"
        "{c} after its Filter:\n  {c least} = 1\n")


@pytest.mark.parametrize("data, program, cause", [
    ("[1]", ".a", 'failed: Cannot index array with string "a"'),
    ("[1]", "empty", "gave no result"),
    ("[1]", "repeat(1)", "gave more than one result; put it in [ ]"),
    ("{}\n{}", ".", "gave more than one result; begin it with [., inputs]"),
    ('{"a": ', ".", "cannot read its input"),
    ('<?xml version="1.0"?><a>', ".", "cannot read its input: the XML is wrong"),
    ("[1]", "[range(60000)]", "gave too much: the JSON has more than 50000 values"),
    ("[1]", '"x" | until(false; . + .)', "was stopped at 64 MiB of memory"),
])
def test_an_error_fails_the_source(tmp_path, data, program, cause):
    status, fields, log = filtered(tmp_path, data, program)
    assert (status, fields) == (1, []) and f"{{f}}: its Filter {cause}" in log


def test_check_reports_a_mistake_with_its_line(tmp_path):
    programs = ["sort_by(.a", "nothing", "'.a'", '"\\(.a)/\\(.b)"', 'import "x" as x; .']
    (tmp_path / "f").write_text("".join(f"[command c{number}]\nRun=true\nFilter={program}\n"
                                        for number, program in enumerate(programs)))
    status, _, log = run("glyphkiosk", "--check", "f", cwd=tmp_path)
    found = dict(re.findall(r"f:(\d+): (.*)", log))
    assert status == 1 and list(found) == ["3", "6", "9", "12", "15"], log
    assert found["6"].endswith("Filter is not a jq program: nothing/0 is not defined")
    assert "single quotes" in found["9"] and "in ( )" in found["12"]


def test_a_stream_keeps_its_value_and_an_endless_filter_holds_up_nothing(glyphd, kiosk, fifo):
    server, gps, other = glyphd(text_panel("16x2")), fifo("gps"), fifo("other")
    process = kiosk(server, """
        [stream gps]
        Run=cat gps
        Filter=select(.class != "SKY") | until(.class == "TPV"; .)
        [stream other]
        Run=cat other
        Filter=ascii_upcase
        [screen a]
        Line={gps speed}
        Line={other}
        """)
    sky = b'{"class": "SKY"}\n'
    gps.write(b'{"class": "TPV", "speed": 7}\n' + 1500 * sky)
    wait_rows(server, "7")
    gps.write(b'{"class": "ENDLESS"}\n')
    other.write(b"meanwhile\n")
    wait_rows(server, "7", "MEANWHILE")
    assert not any("--" in row for frame in server.frames() for row in frame)
    wait_for(lambda: re.search("its Filter was stopped", process.log()), patience=120)
    wait_rows(server, "--", "MEANWHILE")
    gps.write(b'{"class": "TPV", "speed": 8}\n')
    wait_rows(server, "8", "MEANWHILE")

    started = children(process)
    process.stop(signal.SIGTERM)
    wait_for(lambda: not any(Path(f"/proc/{pid}/fd/0").exists() for pid in started))


def test_each_topic_of_a_wildcard_is_filtered_by_itself(glyphd, kiosk, broker):
    server, mqtt = glyphd(text_panel()), broker()
    for name, message in {"a": {"battery": 80}, "bridge": {}, "c": {"battery": 5}}.items():
        mqtt.publish(f"z/{name}", message)
    process = kiosk(server, f"""
        [mqtt z]
        Server={mqtt.address}
        Topic=z/+
        Filter=.battery // empty
        [screen a]
        RowPerItem={{z}}
        Line={{item.name}} {{item}}
        """)
    server.wait_picture("z/a 80", "z/c 5")
    process.process.send_signal(signal.SIGHUP)
    mqtt.publish("z/a", {"link": 1})
    mqtt.publish("z/c", {"battery": 4})
    server.wait_picture("z/a 80", "z/c 4")


def test_a_filter_runs_again_on_a_reply_that_has_not_changed(glyphd, kiosk, site):
    server = glyphd(text_panel())
    web = site({"/": lambda page: page.reply("", 304) if page.headers["If-None-Match"]
                else page.reply([1], ETag='"1"')})
    kiosk(server, f"[http a]\nUrl={web.url}/\nInterval=0.25\nFilter=now\n[screen a]\nLine={{a}}")
    wait_for(lambda: len({frame[0] for frame in server.frames() if re.match(r"\d", frame[0])}) > 2)


def test_only_a_file_that_needs_them_loads_the_libraries(glyphd, kiosk, tmp_path):
    server = glyphd(text_panel())
    (tmp_path / "data").write_text('{"a": "json"}')
    process = kiosk(server, "[file f]\nPath=data\n[screen a]\nLine={f a}")
    server.wait_picture("json")
    assert not re.search("libjq|libexpat|libmpd", process.proc("maps").read_text())
    assert not children(process)
    (tmp_path / "data").write_text("<a>xml</a>")
    server.wait_picture("xml")


def test_json_keeps_its_digits_into_a_url_and_a_bare_string_has_no_quotes(site, tmp_path):
    web = site({"/id": '{"id": 9007199254740993}', "/9007199254740993": '"caf\\u00e9"'})
    output = sample(tmp_path, f"[http a]\nUrl={web.url}/id\n[http b]\nUrl={web.url}/{{a id}}")[1]
    assert output == "{a id} = 9007199254740993\n{b} = café\n"


@pytest.mark.parametrize("encoding, titles, shown", [
    ("UTF-8", ["Q&amp;A", "<![CDATA[a < b]]>"], ["Q&A", "a < b"]),
    ("windows-1251", ["Мир"], ["Мир"]),
])
def test_the_news_example(glyphd, kiosk, site, encoding, titles, shown):
    server = glyphd(text_panel("16x2"))
    web = site({"/": FEED.format(encoding, "".join(map(ITEM.format, titles))).encode(encoding)})
    text = re.sub("Url=.*", f"Url={web.url}/", (SOURCE / "conf/kiosk-news.conf").read_text())
    kiosk(server, text + "Duration=1\n", env={"TZ": "CET-1"})
    for title in shown:
        wait_rows(server, "News   Fri 05:30", title)
