"""The package in build/deb, installed over release 0.1.0 in a scratch root."""

import os
import shutil

from harness import SOURCE, Server, wait_for
from releases import build_old_package
from test_package import files_in, output

OLD_CONFIG = SOURCE / "tests/release/0.1.0/config/dialect.conf"
ENABLED = "etc/systemd/system/multi-user.target.wants/{}.service"


class ScratchRoot:
    """dpkg runs the package's scripts outside it, so the tools that ignore DPKG_ROOT are stubs."""

    def __init__(self, folder):
        self.path = folder / "root"
        for name in "etc", "var/lib/dpkg":
            (self.path / name).mkdir(parents=True)
        stubs = folder / "stubs"
        stubs.mkdir()
        for name in "udevadm", "systemctl", "deb-systemd-invoke":
            (stubs / name).symlink_to(shutil.which("true"))
        self.env = {**os.environ, "PATH": f"{stubs}:{os.environ['PATH']}:/usr/sbin:/sbin"}

    def dpkg(self, *arguments):
        return output("dpkg", f"--root={self.path}", f"--log={self.path.parent}/dpkg.log",
                      "--force-script-chrootless", "--force-not-root", "--force-depends",
                      *arguments, env=self.env)

    def names(self, database):
        return {line.split(":")[0] for line in (self.path / "etc" / database).open()}


def test_the_package_upgrades_from_0_1_0(tmp_path):
    (package,) = SOURCE.glob("build/deb/glyphd_*.deb")
    root = ScratchRoot(tmp_path)
    root.dpkg("--install", build_old_package("0.1.0", tmp_path))
    old_files = {name for name in files_in(root.path) if name.startswith(("usr/", "lib/"))}
    shutil.copy(OLD_CONFIG, root.path / "etc/glyphd.conf")
    link = root.path / ENABLED.format("glyphd")
    link.parent.mkdir(parents=True)
    link.symlink_to("/lib/systemd/system/glyphd.service")

    said = root.dpkg("--install", package)
    assert "over (0.1.0)" in said and "systemctl enable" not in said
    assert "Status: install ok installed" in root.dpkg("--status", "glyphd")
    version = output("dpkg-deb", "--field", package, "Version").strip()
    output("dpkg", "--compare-versions", version, "gt", "0.1.0")
    assert output(root.path / "usr/sbin/glyphd", "--version") == f"glyphd {version}\n"

    # What the user set up stays, and so does every path but those of the manual.
    assert (root.path / "etc/glyphd.conf").read_bytes() == OLD_CONFIG.read_bytes()
    assert link.is_symlink() and not (root.path / ENABLED.format("glyphkiosk")).is_symlink()
    assert [name for name in old_files - files_in(root.path)
            if not name.startswith("usr/share/doc/") or "/examples/" in name] == []

    # systemd does not start a service if one of its groups is missing.
    unit = (root.path / "lib/systemd/system/glyphd.service").read_text().splitlines()
    (groups,) = (line.split("=")[1] for line in unit if line.startswith("SupplementaryGroups="))
    assert root.names("group") >= set(groups.split()) and "glyphd" in root.names("passwd")

    server = Server(tmp_path / "run", [root.path / "usr/sbin/glyphd"], OLD_CONFIG.read_bytes())
    try:
        wait_for(lambda: "|Grüße all" in server.output())
    finally:
        assert server.stop() == 0
