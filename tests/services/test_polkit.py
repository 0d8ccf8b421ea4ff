"""The NAS example's rule, judged by Debian's polkitd with systemd's own list of actions.

It runs on a bus of its own, and is only asked what it would allow.
"""

import shutil
import subprocess

from harness import PATIENCE, SOURCE

BUS = """<busconfig>
  <listen>unix:path={}/bus</listen>
  <policy context="default">
    <allow user="*"/><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
  </policy>
</busconfig>"""

SCRIPT = """
mount --bind passwd /etc/passwd
mount --bind rules /etc/polkit-1/rules.d
mount -t tmpfs none /usr/share/polkit-1/rules.d
mount -t tmpfs none /run
mkdir -p /run/systemd/seats /run/systemd/sessions /run/systemd/users /run/systemd/machines
export DBUS_SYSTEM_BUS_ADDRESS=unix:path=$PWD/bus
dbus-daemon --config-file=bus.conf --nofork >&2 & bus=$!
until [ -S bus ]; do kill -0 $bus; sleep 0.01; done
LD_PRELOAD=$PWD/groups.so /usr/lib/polkit-1/polkitd >&2 & polkit=$!
trap 'kill $polkit $bus' EXIT
until pkaction >/dev/null 2>&1; do kill -0 $polkit; sleep 0.01; done
started=$(cut -d' ' -f22 /proc/$$/stat)
while read -r user action; do
    pkcheck --process $$,$started,$user --action-id org.freedesktop.$action >&2 && echo 0 || echo $?
done
"""

# A user namespace has no groups to set.
NO_GROUPS = "int setgroups() { return 0; } int initgroups() { return 0; }"

KIOSK, OTHER = 1001, 1002
ALLOWED, NEEDS_PASSWORD = "0", "2"
UNIT = "systemd1.manage-units --detail verb {} --detail unit {}"
CASES = {
    f"{KIOSK} login1.reboot": ALLOWED,
    f"{KIOSK} login1.reboot-multiple-sessions": ALLOWED,
    f"{KIOSK} login1.power-off": ALLOWED,
    f"{KIOSK} login1.power-off-multiple-sessions": ALLOWED,
    f"{KIOSK} {UNIT.format('restart', 'smbd.service')}": ALLOWED,
    f"{KIOSK} {UNIT.format('stop', 'smbd.service')}": NEEDS_PASSWORD,
    f"{KIOSK} {UNIT.format('restart', 'ssh.service')}": NEEDS_PASSWORD,
    f"{KIOSK} systemd1.manage-units": NEEDS_PASSWORD,
    f"{KIOSK} login1.reboot-ignore-inhibit": NEEDS_PASSWORD,
    f"{OTHER} login1.reboot": NEEDS_PASSWORD,
}


def test_the_rule_allows_the_kiosk_what_its_menu_offers_and_no_more(tmp_path):
    (tmp_path / "rules").mkdir()
    shutil.copy(SOURCE / "conf/kiosk-nas.rules", tmp_path / "rules")
    (tmp_path / "bus.conf").write_text(BUS.format(tmp_path))
    (tmp_path / "passwd").write_text("".join(
        f"{name}:x:{uid}:{uid}::/:/bin/false\n"
        for name, uid in [("polkitd", 0), ("glyphkiosk", KIOSK), ("other", OTHER)]))
    subprocess.run(["cc", "-shared", "-w", "-xc", "-", "-o", tmp_path / "groups.so"],
                   input=NO_GROUPS, text=True, check=True)
    done = subprocess.run(["unshare", "--map-root-user", "--mount", "sh", "-ec", SCRIPT],
                          input="".join(case + "\n" for case in CASES), cwd=tmp_path,
                          capture_output=True, text=True, timeout=PATIENCE)
    assert dict(zip(CASES, done.stdout.split())) == CASES, done.stderr
