"""Builds earlier releases from the repository's history."""

import os
import subprocess

from harness import SOURCE


def build_old_package(version, folder):
    """Without that history, `unpack` fails and says what to do."""
    options = f"nocheck noopt nostrip noautodbgsym parallel={os.cpu_count()}"
    subprocess.run(["tests/release/unpack", version, folder / "source"], cwd=SOURCE, check=True)
    subprocess.run(["dpkg-buildpackage", "--build=binary", "--no-sign", "--no-pre-clean"],
                   cwd=folder / "source", env={**os.environ, "DEB_BUILD_OPTIONS": options},
                   check=True)
    (path,) = folder.glob(f"glyphd_{version}_*.deb")
    return path
