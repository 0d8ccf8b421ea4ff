"""The Debian package in build/deb, `make install`, and the demo, as a user meets them."""

import os
import re
import resource
import signal
import subprocess
import termios
import urllib.request

import pytest

from harness import BUILD, SOURCE, Process, Server, wait_for

UNITS = ["glyphd.service", "glyphd@.service", "glyphd.socket", "glyphkiosk.service",
         "glyphkiosk@.service"]


def output(*command, **options):
    done = subprocess.run([str(word) for word in command], text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, **options)
    assert done.returncode == 0, done.stdout
    return done.stdout


@pytest.fixture(scope="module")
def package():
    (path,) = SOURCE.glob("build/deb/glyphd_*.deb")
    return path


@pytest.fixture(scope="module")
def unpacked(package, tmp_path_factory):
    root = tmp_path_factory.mktemp("unpacked")
    output("dpkg-deb", "--extract", package, root)
    return root


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """`make install` to a prefix that already has a config."""
    prefix = tmp_path_factory.mktemp("prefix")
    (prefix / "etc").mkdir()
    (prefix / "etc/glyphd.conf").write_text("mine")
    for unit in UNITS:
        (BUILD / unit).unlink(missing_ok=True)
    output("make", "-C", BUILD, "install", f"prefix={prefix}")
    for unit in UNITS:
        (BUILD / unit).unlink(missing_ok=True)
    return prefix


def files_in(root):
    return {str(path.relative_to(root)) for path in root.rglob("*") if path.is_file()}


def test_make_install_gives_everything_and_leaves_the_config_alone(installed):
    assert files_in(installed) >= {
        "sbin/glyphd", "bin/glyphctl", "bin/glyphkiosk",
        "share/man/man8/glyphd.8", "share/man/man5/glyphd.conf.5", "share/man/man1/glyphctl.1",
        "share/man/man1/glyphkiosk.1", "share/man/man5/glyphkiosk.conf.5",
        "share/bash-completion/completions/glyphctl", "share/doc/glyphd/examples/glyphd-i2c.conf",
        "lib/udev/rules.d/59-glyphd.rules", "lib/sysusers.d/glyphd.conf",
        *(f"lib/systemd/system/{unit}" for unit in UNITS)}
    assert files_in(installed / "etc") == {"glyphd.conf"}
    assert (installed / "etc/glyphd.conf").read_text() == "mine"


def test_the_man_pages_are_well_formed(installed):
    assert output("mandoc", "-Tlint", "-Wwarning", *installed.glob("share/man/*/*")) == ""


def test_the_units_are_valid(installed):
    units = [installed / "lib/systemd/system" / unit for unit in UNITS]
    assert output("systemd-analyze", "verify", "--recursive-errors=no", "--man=no", *units) == ""


@pytest.mark.parametrize("unit", ["glyphd.service", "glyphd@.service"])
def test_the_daemons_exposure_is_two_or_less(unpacked, unit):
    report = output("systemd-analyze", "security", "--offline=true",
                    unpacked / "lib/systemd/system" / unit)
    assert float(re.search(r"Overall exposure level for \S+: ([\d.]+)", report)[1]) <= 2.0


@pytest.mark.parametrize("line, offered", [
    ("glyphd --te", ["--test-pattern"]), ("glyphd -d hd", ["hd44780"]),
    ("glyphctl --server x s", ["show", "snapshot", "status"]),
    ("glyphctl show --k", ["--keep"]), ("glyphkiosk --m", ["--monitor"]),
])
def test_completion(installed, line, offered):
    script = ('. "$0"; COMP_WORDS=($1); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); '
              '_${COMP_WORDS[0]} "${COMP_WORDS[0]}" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; '
              'echo "${COMPREPLY[@]}"')
    completion = installed / "share/bash-completion/completions" / line.split()[0]
    path = f"{installed}/bin:{installed}/sbin:{os.environ['PATH']}"
    assert output("bash", "-c", script, completion, line, env={"PATH": path}).split() == offered


def test_lintian_finds_no_error(package):
    output("lintian", "--fail-on", "error", package)


def test_the_package_can_live_beside_lcdproc(package, unpacked):
    assert not files_in(unpacked) & files_in(SOURCE / os.environ["GLYPHD_PEERS"])
    assert not (unpacked / "etc").exists()
    assert output("dpkg-deb", "--field", package, "Conflicts", "Breaks", "Replaces") == ""


def test_the_packaged_daemon_is_hardened(unpacked):
    headers = output("readelf", "-dlsW", unpacked / "usr/sbin/glyphd")
    for sign in "PIE", "BIND_NOW", "GNU_RELRO", "__stack_chk_fail", "printf_chk":
        assert sign in headers


def test_the_packaged_programs_work_together_away_from_the_tree(unpacked, tmp_path):
    server = Server(tmp_path, [unpacked / "usr/sbin/glyphd"], "[server]\nDriver=virtual\n", cwd="/")
    try:
        output(unpacked / "usr/bin/glyphctl", "--server", f"127.0.0.1:{server.port}", "show",
               "--keep", "note", "Łódź 21°C", cwd="/")
        wait_for(lambda: "Łódź 21°C" in server.output())
    finally:
        assert server.stop() == 0


def test_the_packaged_daemon_touches_little_stack(unpacked, tmp_path):
    """Stack-clash protection touches every page of a frame, so one large buffer shows here."""
    server = Server(tmp_path, [unpacked / "usr/sbin/glyphd"], "[server]\nDriver=virtual\n")
    try:
        server.connect().show("Hello")
        wait_for(lambda: "Hello" in server.output())
        stack = server.proc("smaps").read_text().split("[stack]")[1]
        assert int(re.search(r"Rss: +(\d+)", stack)[1]) <= 32 + 2 * resource.getpagesize() // 1024
    finally:
        assert server.stop() == 0


def test_a_stopped_terminal_cannot_hold_up_the_exit(unpacked, tmp_path):
    window, terminal = os.openpty()
    server = Server(tmp_path, [unpacked / "usr/sbin/glyphd"], "[server]\nDriver=virtual\n",
                    stdin=terminal, stdout=terminal, env={"TERM": "xterm"})
    try:
        client = server.connect()
        termios.tcflow(terminal, termios.TCOOFF)
        client.show("Hello")
    finally:
        assert server.stop() in (0, -signal.SIGALRM)
        os.close(window)
        os.close(terminal)


def test_the_demo_shows_screens_and_ctrl_c_stops_it_all(tmp_path):
    demo = Process(tmp_path, [SOURCE / "dev", "demo"], start_new_session=True)
    try:
        wait_for(lambda: "CPU" in demo.output())
        address = re.search(r"http://localhost:\d+/", demo.output())[0]
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        assert direct.open(address + "healthz").status == 200
        output("sh", "-c", re.search(r"curl .*", demo.output())[0], env={"PATH": "/usr/bin:/bin"})
        wait_for(lambda: "|Hello " in demo.output())
    finally:
        os.killpg(demo.pid, signal.SIGINT)
    assert demo.wait() == 0
    with pytest.raises(ProcessLookupError):
        os.killpg(demo.pid, 0)
