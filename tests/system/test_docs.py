"""The manual names every key, command and flag, and its examples work."""

import re

import pytest

from harness import BUILD, SOURCE, run

PAGES = [*sorted(SOURCE.glob("*.md")), *sorted(SOURCE.glob("docs/*.md"))]


def sources(*patterns):
    return "".join(path.read_text() for pattern in patterns for path in SOURCE.glob(pattern))


def examples(language):
    found = [pytest.param(body, id=f"{page.stem}-{number}") for page in PAGES
             for number, body in enumerate(re.findall(rf"^```{language}\n(.*?)^```",
                                                      page.read_text(), re.M | re.S))]
    assert found
    return found


def test_every_key_of_the_daemon_is_in_the_manual_and_the_man_page():
    manual = sources("docs/*.md")
    man_page = (BUILD / "glyphd.conf.5").read_text()
    keys = re.findall(r'\{\s*"([\w*]+)",\s*KEY_(\w+)[,\s]+(?:AT|offsetof|\})',
                      sources("src/config/*.c", "drivers/**/*.c"))
    assert len(keys) > 100, "the tables no longer look as this test expects"
    assert [name for name, kind in keys
            if not re.search(rf"`{re.escape(name)}[`=]", manual)
            or (kind != "UNUSED" and f"\\fB{name}" not in man_page)] == []


def test_every_command_and_option_is_in_the_protocol_reference():
    code, reference = sources("src/protocol/*.c"), sources("docs/protocol.md")
    commands = re.findall(r'\{ "(\w+)", run_', code)
    options = re.findall(r'\{ "-?(\w+)", (?:set_|FOR)', code)
    assert len(commands) > 30 and len(options) > 30
    assert [name for name in commands if not re.search(rf"`{name}\b", reference)] == []
    assert [name for name in options if not re.search(rf"`-{name}\b", reference)] == []


@pytest.mark.parametrize("command, page", [
    ("glyphd", "glyphd.8"), ("glyphkiosk", "glyphkiosk.1"), ("glyphctl", "glyphctl.1"),
    *((f"glyphctl {name}", "glyphctl.1") for name in "show alert tail progress status".split())])
def test_every_flag_is_in_the_man_page(command, page):
    flags = re.findall(r"^ +(?:-., )?--([a-z-]+)", run(*command.split(), "--help")[1], re.M)
    text = sources(f"docs/man/{page}")
    assert flags and [flag for flag in flags if f"\\-{flag}" not in text] == []


@pytest.mark.parametrize("config", examples("ini") + [
    pytest.param(path.read_text(), id=path.name) for path in sorted(SOURCE.glob("conf/*.conf"))])
def test_every_example_file_loads(config, tmp_path):
    (tmp_path / "example").write_text(config)
    command = ["glyphd", "--check", "-c"] if "[server]" in config else ["glyphkiosk", "--check"]
    status, _, log = run(*command, tmp_path / "example")
    assert (status, log) == (0, "")


@pytest.mark.parametrize("conversation", examples("lcdproc"))
def test_every_example_conversation_succeeds(conversation, glyphd):
    hello, *commands = conversation.splitlines()
    client = glyphd().connect(hello=False)
    assert f"    {client.ask(hello)}\n" in sources("docs/protocol.md")
    client.do(*commands)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
                              for heading in headings]
