"""A simulated board for the real binaries: /dev/i2c-1, /dev/gpiochip0, and a panel on either.

    def test_it(rig, glyphd):
        board = rig()
        glyphd(board.config(), env=board.env).connect().show("Hello")
        board.wait_text("Hello")

The board is described in tests/rigs/rig.h.
"""

import errno
import json
import os
import struct
import subprocess
from collections import Counter, namedtuple

from harness import BUILD, padded, wait_for

# The host's line at each pin, or None. `data` is D4 to D7, or D0 to D7.
Wiring = namedtuple("Wiring", "rs rw enable light data light_active_low enable2",
                    defaults=(False, None))

COMMON = Wiring(0, 1, 2, 3, (4, 5, 6, 7))
LCDD_DEFAULT = Wiring(4, 5, 6, 7, (0, 1, 2, 3), light_active_low=True)
PI_PLATE = Wiring(15, 14, 13, 6, (12, 11, 10, 9), light_active_low=True)
PI_HEADER = Wiring(7, None, 8, 17, (25, 24, 23, 18))

# The controller's oscillator. LCDd needs the nominal one: it waits only 1.6 ms after Clear.
NOMINAL_KHZ = 270
SLOWEST_KHZ = 190

PLATE_KEYS = {"select": 0x01, "right": 0x02, "down": 0x04, "up": 0x08, "left": 0x10}

# Replies to I2C_FUNCS: bytes alone; with words and blocks too; and plain I2C as well.
SMBUS_BYTES = 0x001f0000
SMBUS_ONLY = 0x0c7f0000
FULL_I2C = SMBUS_ONLY | 0x1

CURSOR_STYLES = (None, "underline", "block")

# Each of the first three is a list of rows. A cell's dots are a tuple of eight numbers.
Snapshot = namedtuple("Snapshot", "text codes dots backlight display_on cursor")
Cursor = namedtuple("Cursor", "style col row")


class Rig:
    """`bus` is "gpio" or an expander's name. The settings are those of struct rig_settings."""

    def __init__(self, folder, bus="pcf8574", size=(20, 4), part="hd44780", wiring=None,
                 rom="hd44780_default", split=False, label="pinctrl-bcm2835",
                 chip_number=0, khz=SLOWEST_KHZ, tells_clock=True, **settings):
        self.folder = folder
        self.bus = bus
        self.size = size
        self.wiring = wiring or {"gpio": PI_HEADER, "mcp23017": PI_PLATE}.get(bus, COMMON)
        self.settings = {}
        self.env = {"GLYPHD_RIG": str(folder), "LD_PRELOAD": str(BUILD / "tests/rigs/preload.so"),
                    "ASAN_OPTIONS": os.getenv("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}

        (folder / "dev").mkdir(parents=True)
        self._control = subprocess.Popen([BUILD / "tests/rigs/rigctl", folder], text=True,
                                         stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.command("panel", bus, part, khz, *self._wires(), *size, split)
        self.command("rom", rom)
        self.command("label", label)
        self.set(**{"address": 0x27, "hz": 100_000, "functions": FULL_I2C,
                    "nack_error": errno.EREMOTEIO, "chip_number": chip_number, **settings})
        self.add_device("i2c-1")
        if tells_clock:
            self.publish_clock()
        for number in range(chip_number + 1):
            self.add_device(f"gpiochip{number}")

    def _wires(self):
        wiring = self.wiring
        lines = (wiring.rs, wiring.rw, wiring.enable, wiring.enable2, wiring.light,
                 *[None] * (8 - len(wiring.data)), *wiring.data)
        return (*(-1 if line is None else line for line in lines), wiring.light_active_low)

    def command(self, *words):
        """Gives rigctl a command, and returns its answer."""
        print(*(int(word) if isinstance(word, bool) else word for word in words),
              file=self._control.stdin, flush=True)
        answer = self._control.stdout.readline()
        assert answer, f"rigctl refused {words}"
        return json.loads(answer)

    def close(self):
        self._control.communicate()
        assert self._control.returncode == 0

    # Setting up

    def config(self, *lines):
        """An LCDd.conf for a PCF8574 or GPIO board. The lines given go first, and so win."""
        wiring = self.wiring
        pins = {"RS": wiring.rs, "RW": wiring.rw, "EN": wiring.enable, "EN2": wiring.enable2,
                "BL": wiring.light,
                **{f"D{pin}": line for pin, line in zip(range(7, -1, -1), wiring.data[::-1])}}
        pins = {name: line for name, line in pins.items() if line is not None}
        keys = {"Size": "{}x{}".format(*self.size),
                "Backlight": "yes" if "BL" in pins else "no"}
        if self.bus == "gpio":
            keys |= {"ConnectionType": "gpiod",
                     "gpiochip": f"/dev/gpiochip{self.settings['chip_number']}",
                     **{f"pin_{name}": line for name, line in pins.items()}}
        else:
            keys |= {"ConnectionType": "i2c", "Device": "/dev/i2c-1",
                     "Port": hex(self.settings["address"]),
                     "BacklightInvert": "no" if wiring.light_active_low else "yes",
                     **{f"i2c_line_{name}": hex(1 << line) for name, line in pins.items()}}
        given = {line.split("=")[0].lower() for line in lines}
        usual = [f"{key}={value}" for key, value in keys.items() if key.lower() not in given]
        return "\n".join(["[server]", "Driver=hd44780", "[hd44780]", *lines, *usual, ""])

    def set(self, **settings):
        for name, value in settings.items():
            self.command("set", name, value)
        self.settings |= settings

    def write_sysfs(self, path, content):
        """Makes a file in one of the parts of /sys that tests/rigs/preload.c redirects."""
        file = self.folder / path.lstrip("/")
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content if isinstance(content, bytes) else content.encode())

    def publish_clock(self, adapter="/sys/bus/i2c/devices/i2c-1"):
        """Gives the bus clock in sysfs, as a board with a device tree does."""
        self.write_sysfs(f"{adapter}/of_node/clock-frequency",
                         struct.pack(">I", self.settings["hz"]))

    def add_device(self, name):
        if name.startswith("gpiochip"):
            self.write_sysfs(f"/sys/bus/gpio/devices/{name}/dev", "1:3\n")
        (self.folder / "dev" / name).symlink_to("/dev/null")

    def remove_device(self, name):
        (self.folder / "dev" / name).unlink()

    # Interfering

    def fault(self, name, chance=0):
        """One of the faults in tests/rigs/faults.c."""
        self.command("fault", name, chance)

    def unplug(self):
        self.set(unplugged=True)

    def replug(self):
        self.fault("replug")
        self.set(unplugged=False)

    def claim_line(self, line, consumer):
        self.command("claim", line, consumer)

    def release_line(self, line):
        self.command("claim", line)

    def switch(self, line, position):
        """Connects a GPIO line to "low" or "high", or leaves it "open" to its bias."""
        self.command("switch", line, position)

    # Looking

    def snapshot(self):
        seen = self.command("snapshot")
        cells, cols = seen["cells"], seen["cols"]
        rows = [cells[start:start + cols] for start in range(0, len(cells), cols)]
        style, col, row = seen["cursor"]
        return Snapshot(text=["".join(chr(cell[1]) for cell in row) for row in rows],
                        codes=[bytes(cell[0] for cell in row) for row in rows],
                        dots=[[tuple(cell[2]) for cell in row] for row in rows],
                        backlight=bool(seen["backlight"]), display_on=bool(seen["display_on"]),
                        cursor=Cursor(CURSOR_STYLES[style], col, row) if style else None)

    def text(self):
        """The rows that can be read, or None while the display is off."""
        snapshot = self.snapshot()
        return snapshot.text if snapshot.display_on else None

    def wait_text(self, *rows):
        wait_for(self.text, padded(*rows, cols=self.size[0], height=self.size[1]))

    def counts(self):
        """Those of struct rig_counts and struct sim_counts. Subtract one from another."""
        return Counter(self.command("state")["counts"])

    def violations(self):
        """Those that have happened, by kind: empty if the driver is right."""
        return {kind: count for kind, count in self.command("state")["violations"].items() if count}

    def level(self, line):
        """What the host does to one of the panel's lines: "low", "high", or None for an input."""
        lines = self.command("state")["lines"]
        if lines["high"] >> line & 1:
            return "high"
        return "low" if lines["driven"] >> line & 1 else None

    def changed_at(self):
        """When DDRAM last changed, on time.monotonic_ns()'s scale, given `blocking`."""
        return self.command("state")["changed_at"]
