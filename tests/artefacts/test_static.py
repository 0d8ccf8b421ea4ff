"""Each static archive installs on a system without a C library, and its services start."""

import os
import re
import shutil

import pytest

from artefacts import DIST, SHOW_TEXT, each, in_bare_debian, output, shows_text
from harness import SOURCE

EMULATORS = {"amd64": None, "arm64": "qemu-aarch64", "armv6": "qemu-arm"}
UNSHARE = "unshare --map-root-user --mount --net --pid --fork".split()
ARCHIVES = "glyphd-*-a*[46].tar.gz"
NATIVE = "glyphd-*-amd64.tar.gz"


@pytest.fixture(scope="module")
def busybox(tmp_path_factory):
    folder = tmp_path_factory.mktemp("busybox")
    output(SOURCE / "tests/rigs/fetch-debian", folder, "bookworm", "amd64", "busybox-static")
    return folder / "root/bin/busybox"


@pytest.fixture
def in_busybox(artefact, busybox, tmp_path):
    """Runs a script in the unpacked archive, in a root that has nothing but BusyBox."""
    for name in "bin", "dev", "etc", "proc", "tmp":
        (tmp_path / name).mkdir()
    for applet in output(busybox, "--list").split():
        (tmp_path / "bin" / applet).symlink_to("busybox")
    (tmp_path / "bin/busybox").unlink(missing_ok=True)
    shutil.copy(busybox, tmp_path / "bin")
    (tmp_path / "etc/passwd").write_text("root:x:0:0::/:\npanel:x:99:99::/:\n")
    (tmp_path / "etc/hosts").write_text("127.0.0.1 localhost board\n")
    (tmp_path / "dev/null").touch()
    shutil.copy(artefact, tmp_path / "archive")

    # From Linux 6.7, a namespace can have emulators of its own. Before, the machine's apply.
    emulator = EMULATORS[re.search(r"-(\w+)\.tar", artefact.name)[1]]
    cpu = "QEMU_CPU=arm1176" if emulator == "qemu-arm" else ""
    register = (f"mount -t binfmt_misc none /proc/sys/fs/binfmt_misc && "
                f"cat /usr/lib/binfmt.d/{emulator}.conf >/proc/sys/fs/binfmt_misc/register")

    def run(script):
        (tmp_path / "script").write_text(f"tar -xzf /archive; cd /glyphd-*\n{script}")
        return output(*UNSHARE, "sh", "-c", f"""
            {register if emulator else ""}
            ip link set lo up && mount --bind /dev/null dev/null && mount -t proc proc proc &&
            exec /usr/sbin/chroot . /bin/env -i {cpu} \\
                PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/bin sh -e /script""",
                      cwd=tmp_path)

    return run


@each(ARCHIVES)
def test_it_shows_text_and_resolves_names(artefact, in_busybox, tmp_path):
    said = in_busybox(f"""
        ./install.sh
        FLAGS='--user root'
        {SHOW_TEXT}
        glyphd --check --driver text --user panel >/dev/null
        if glyphd --check --driver text --user absent >/dev/null; then exit 1; fi

        mkdir /www
        echo '<a><b>3</b><b>4</b></a>' >/www/data.xml
        httpd -p 127.0.0.1:80 -h /www
        printf '[http a]\\nUrl=http://board/data.xml\\n' >/tmp/a
        echo 'Filter=[.. | strings | select(test("^[0-9]$"))] | join("+")' >>/tmp/a
        printf '[screen a]\\nLine={{a}}\\n' >>/tmp/a
        glyphkiosk --sample /tmp/a
        printf '[mqtt b]\\nTopic=b\\n[mpd c]\\n' >>/tmp/a
        glyphkiosk --check /tmp/a

        ./install.sh --remove""")
    assert shows_text(said) and "3+4" in said
    assert [path for path in (tmp_path / "usr").rglob("*") if path.is_file()] == []


@each(ARCHIVES)
def test_it_has_each_librarys_licence_and_its_source_is_beside_it(artefact):
    recipes = (SOURCE / "packaging/static/libraries.sh").read_text()
    shipped = output("tar", "-tf", artefact)
    sources = output("tar", "-tf", *DIST.glob("*-libraries.tar"))
    libraries = re.findall(r'^\t"(\S+) \w+ \w+ ([^ "]+)', recipes, re.M)
    assert len(libraries) > 10
    for name, licence in libraries:
        assert f"/licences/{name}/{os.path.basename(licence)}\n" in shipped
        assert re.search(rf"/{name}_.*\.orig\.tar", sources)


@each(NATIVE)
def test_openrc_runs_its_services(artefact, tmp_path):
    shutil.copy(artefact, tmp_path / "archive")
    said = in_bare_debian(12, """
        cd /tmp; tar -xf /mnt/archive; glyphd-*/install.sh
        offline
        printf '[server]\\nDriver=text\\nStateFile=state\\n' >/etc/glyphd.conf
        mkdir -p /run/openrc; touch /run/openrc/softlevel
        rc-service --nodeps glyphd start
        rc-service --nodeps glyphkiosk start
        until glyphctl --wait=20 snapshot | grep CPU; do sleep 0.2; done
        glyphctl show --keep note Kept
        rc-service --nodeps glyphd reload
        rc-service --nodeps glyphd restart
        glyphctl --wait=20 snapshot
        stat -c 'runs as %U' /proc/$(cat /run/openrc/options/glyphd/child_pid)
        ls /var/lib/glyphd""", tmp_path, "--include=openrc")
    assert "Kept " in said and "runs as nobody" in said


# Debian has no procd. This takes the place of its library, and starts what a script declares.
RC_COMMON = """
procd_open_instance() { :; }
procd_set_param() { name=$1; shift; eval "$name=\\"$*\\""; }
procd_close_instance() { echo "starts: $command, as ${user:-root}"; ${command%% *} --version; }
. "$1"
start_service
"""


@each(NATIVE)
def test_on_openwrt_it_installs_scripts_for_procd(artefact, in_busybox, tmp_path):
    (tmp_path / "etc/rc.common").write_text(RC_COMMON)
    (tmp_path / "etc/passwd").write_text("nobody:x:0:0::/:\n")
    said = in_busybox("./install.sh; /etc/init.d/glyphd start; /etc/init.d/glyphkiosk start")
    assert "starts: /usr/sbin/glyphd --foreground --user nobody, as root\nglyphd 0." in said
    assert "starts: /usr/bin/glyphkiosk --monitor, as nobody\nglyphkiosk" in said
