"""Measures glyphd beside Debian's LCDd, and prints the tables of docs/performance.md."""

import argparse
import os
import platform
import re
import resource
from pathlib import Path

import bus
import graphic
import links
import native
import posts
import reading
import running
import scale
import serial_panels
import serving
import static
from stage import Stage

SECTIONS = {
    "frames": bus.frames,
    "delays": bus.delays,
    "gpio": bus.gpio,
    "native": native.frames,
    "oled": graphic.frames,
    "links": links.links,
    "serial": serial_panels.serial_panels,
    "commands": serving.commands,
    "flood": serving.flood,
    "reading": reading.reading,
    "posts": posts.posts,
    "idle": running.idle,
    "static": static.static,
    "marquee": running.marquee,
    "monitor": running.monitor,
    "clients": scale.clients,
    "widgets": scale.widgets,
}


def describe_machine():
    model = re.search(r"^(?:model name|Model)\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.M)
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    return (f"Machine: {model[1] if model else platform.machine()}, {os.cpu_count()} cores; "
            f"{system}, Linux {platform.release().split('-')[0]}; "
            f"load average {os.getloadavg()[0]:.1f} at the start.")


def main():
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION",
                        help=f"any of: {', '.join(SECTIONS)} (default: all)")
    names = parser.parse_args().sections or SECTIONS
    for name in set(names) - set(SECTIONS):
        parser.error(f"{name} is no section; choose from {', '.join(SECTIONS)}")

    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))

    print(describe_machine())
    for name in names:
        with Stage() as stage:
            print(f"\n{SECTIONS[name](stage)}", flush=True)


if __name__ == "__main__":
    main()
