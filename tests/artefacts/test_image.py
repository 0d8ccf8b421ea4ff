"""Each container image unpacks with the usual tools, and shows text without being root."""

import json
import os
import re
import shutil

from artefacts import DIST, each, output
from harness import Process, free_port, run, wait_for

EMULATORS = {"amd64": [], "arm64": ["qemu-aarch64-static"],
             "armv6": ["qemu-arm-static", "-cpu", "arm1176"]}

AS_ROOT = [] if os.geteuid() == 0 else ["unshare", "--map-auto", "--map-root-user", "--mount"]


@each("*-image-*.tar")
def test_image(artefact, tmp_path):
    for form in "oci-archive", "docker-archive":
        config = json.loads(output("skopeo", "inspect", "--config", f"{form}:{artefact}"))
        assert config["config"]["User"] == "65532:65532"
    output("skopeo", "--insecure-policy", "copy", f"docker-archive:{artefact}", "oci:layout:latest",
           cwd=tmp_path)
    output(*AS_ROOT, "umoci", "unpack", "--image", "layout:latest", "bundle", cwd=tmp_path)

    port = str(free_port())
    root = tmp_path / "bundle/rootfs"
    (root / "etc/glyphd.conf").write_text(f"[server]\nDriver=text\nPort={port}\nStateFile=state\n")
    spec = json.loads((tmp_path / "bundle/config.json").read_text())
    process = spec["process"]
    process["terminal"] = False
    spec["linux"]["namespaces"].remove({"type": "network"})
    spec["linux"].pop("resources", None)
    if emulator := EMULATORS[re.search(r"-(\w+)\.tar", artefact.name)[1]]:
        shutil.copy(shutil.which(emulator[0]), root)
        process["args"] = ["/" + emulator[0], *emulator[1:], "/usr/local/sbin/glyphd",
                           *process["args"][1:]]
    (tmp_path / "bundle/config.json").write_text(json.dumps(spec))

    container = Process(tmp_path, [*AS_ROOT, "/usr/sbin/runc", "--root", tmp_path / "runc",
                                   "--rootless=true", "run", "--bundle", tmp_path / "bundle", "g"])
    try:
        status, _, log = run("glyphctl", "-s", f"localhost:{port}", "--wait=15", "show", "-ka",
                             "Łódź")
        assert status == 0, log + container.log()
        wait_for(lambda: "|Łódź " in container.output())
        wait_for((root / "var/lib/glyphd/state").exists)
    finally:
        assert container.stop() == 0


def test_the_compose_file_is_valid_and_passes_the_device_in():
    resolved = output("env", "DEVICE_GROUP=998", "/usr/bin/docker-compose",
                      "-f", DIST / "compose.yaml", "config")
    assert "/dev/i2c-1" in resolved and "998" in resolved


def test_the_checksums_cover_every_file():
    checked = output("sha256sum", "--check", "SHA256SUMS", cwd=DIST)
    assert checked.count(": OK") == len(list(DIST.iterdir())) - 1
