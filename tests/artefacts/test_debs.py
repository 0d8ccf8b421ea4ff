"""Each Debian package installs in a bare root of its release, and shows text."""

import re
import shutil

from artefacts import SHOW_TEXT, each, in_bare_debian, output, shows_text

EMULATORS = {"arm64": "qemu-aarch64-static", "armhf": "qemu-arm-static"}

INSTALL = "apt-get -qq install --no-install-recommends /mnt/glyphd.deb"

ON_A_PI_ZERO = f"""
mv /usr/bin/uname /mnt/uname
printf '#!/bin/sh\\necho armv6l\\n' >/usr/bin/uname
chmod +x /usr/bin/uname
if {INSTALL}; then exit 1; fi
mv /mnt/uname /usr/bin/uname
"""

WITHOUT_RECOMMENDS = """
printf '[http a]\\nUrl=http://localhost/\\nFilter=.\\n[mqtt b]\\nTopic=b\\n[mpd c]\\n' >/tmp/all
$RUN /usr/bin/glyphkiosk --check /tmp/all || true
"""


@each("*.deb")
def test_package(artefact, tmp_path):
    release, machine = re.search(r"\+deb(\d+)_(\w+)\.deb", artefact.name).groups()
    native = output("dpkg", "--print-architecture").strip()
    shutil.copy(artefact, tmp_path / "glyphd.deb")
    emulator = "" if machine == native else shutil.copy(shutil.which(EMULATORS[machine]), tmp_path)
    said = in_bare_debian(release, f"""
        {ON_A_PI_ZERO if machine == "armhf" else ""}
        {INSTALL}
        offline
        RUN={emulator.replace(str(tmp_path), "/mnt")}
        {SHOW_TEXT}
        {WITHOUT_RECOMMENDS}""", tmp_path, f"--architectures={native},{machine}")

    assert shows_text(said) and "sudo glyphd --setup" in said
    assert ("Install the archive glyphd-VERSION-armv6.tar.gz" in said) == (machine == "armhf")
    recommends = output("dpkg-deb", "--field", artefact, "Recommends")
    for package in "libcurl4", "libmosquitto1", "libjq1", "libmpdclient2":
        assert f"install the package {package}" in said and package in recommends
