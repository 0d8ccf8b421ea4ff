"""What the tests of build/dist share."""

import os
import subprocess

import pytest

from harness import SOURCE

DIST = SOURCE / "build/dist"
PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"

# Starts the three installed programs, each after $RUN, and prints the panel's frames.
SHOW_TEXT = """
printf '[screen a]\\nPriority=foreground\\nLine=From the kiosk\\n' >/tmp/kiosk.conf
$RUN $(command -v glyphd) --foreground --driver text $FLAGS >/tmp/frames & daemon=$!
$RUN $(command -v glyphctl) --wait=60 alert --duration 0.2 'Łódź 21°C'
$RUN $(command -v glyphkiosk) /tmp/kiosk.conf & kiosk=$!
until grep -q kiosk /tmp/frames; do kill -0 $kiosk; sleep 0.1; done
kill $kiosk $daemon
wait $daemon
cat /tmp/frames
"""


def shows_text(printed):
    return " Łódź 21°C " in printed and "|From the kiosk " in printed


def each(pattern):
    """Runs a test on each of those that were built."""
    paths = sorted(DIST.glob(pattern))
    assert paths, f"there is no {pattern} in {DIST}"
    return pytest.mark.parametrize("artefact", paths, ids=lambda path: path.name)


def output(*command, **options):
    done = subprocess.run([str(word) for word in command], text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, timeout=1200, **options)
    assert done.returncode == 0, done.stdout
    return done.stdout


def in_bare_debian(release, script, folder, *options):
    """Runs a script in a new root that has the folder's files in /mnt, and returns its output.

    Up to a line "offline", it can reach Debian's mirror. The rest has only a loopback of its own.
    """
    online, _, offline = script.partition("offline\n")
    (folder / "online").write_text(online)
    (folder / "offline").write_text(offline)
    run = f'chroot "$1" env -i PATH={PATH} sh -e'
    # With a /proc of its own, the package does not see an LCDd of another test's.
    alone = 'unshare --pid --fork --mount-proc="$1/proc"'
    hooks = (f"sync-in {folder} /mnt", f"{alone} {run} /mnt/online",
             f"""{alone} --net sh -c 'ip link set lo up && {run} /mnt/offline' - "$1" """)
    return output("tools/bootstrap", release, os.devnull, *options,
                  *(f"--customize-hook={hook}" for hook in hooks), cwd=SOURCE)
