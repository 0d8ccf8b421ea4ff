"""Bind= with the name of an interface, in a network namespace that reaches nothing."""

import subprocess

from harness import BUILD, PATIENCE, TEXT_PANEL, run

SCRIPT = """
ip link set lo up
ip link add near type veth peer name far
ip link set near up
ip link set far up
ip address add 198.51.100.1/24 dev far
"$0/glyphd" -c "$1" -u root -f >/dev/null & daemon=$!
trap 'kill $daemon' EXIT
until "$0/glyphctl" -s 127.0.0.1 status >/dev/null 2>&1; do kill -0 $daemon; sleep 0.01; done
# As with DHCP, the address comes after the daemon has started.
ip address add 192.0.2.1/24 dev near
for address in 192.0.2.1 198.51.100.1; do
    "$0/glyphctl" -s $address show --keep a text 2>/dev/null && echo $address
done
"""


def test_it_listens_on_that_interface_and_loopback_alone(tmp_path):
    (tmp_path / "conf").write_text(TEXT_PANEL + "Bind=near\n")
    done = subprocess.run(["unshare", "--map-root-user", "--net", "sh", "-ec", SCRIPT, BUILD,
                           tmp_path / "conf"], capture_output=True, text=True, timeout=PATIENCE)
    assert done.stdout == "192.0.2.1\n", done.stderr
    assert done.stderr.count("is open to the network") == 1


def test_an_interface_that_is_absent_is_an_error(tmp_path):
    (tmp_path / "conf").write_text(TEXT_PANEL + "Bind=absent0\n")
    status, _, log = run("glyphd", "--check", "-c", tmp_path / "conf")
    assert status == 1 and "interfaces that this machine has" in log
