"""A rig whose panel is behind a serial adapter, an LCD2USB or a parallel port.

    def test_it(adapter, glyphd):
        board = adapter("ezio")
        glyphd(board.config(), env=board.env).connect().show("Hello")
        board.wait_text("Hello")

The adapters are described in tests/rigs/adapter.h.
"""

import itertools
import json
import os
import shutil
import struct
import subprocess
from collections import Counter

from harness import BUILD
from rig import NOMINAL_KHZ, Rig, Wiring

# In the order of enum sim_serial_type.
SERIAL_TYPES = ("ezio", "los-panel", "lcdserializer", "pertelian", "vdr-lcd", "picanlcd")
# The wiring that LCDd's function sets are for.
EIGHT_BIT_TYPES = ("lcdserializer", "pertelian", "picanlcd")

# In the order of enum sim_mtxorb_model, with the Type for each.
MTXORB_MODELS = {"lcd2041": "lcd", "lk204": "lkd", "vfd2041": "vfd", "vk204": "vkd",
                 "backpack": "lkd"}
MTXORB_SETTINGS = "scroll contrast brightness red green blue cols rows".split()

BAUD = {"ezio": 2400, "icp_a106": 1200, **dict.fromkeys(MTXORB_MODELS, 19200)}

# By the connector's pin numbers.
EIGHT_LINES = tuple(range(2, 10))
PARPORT_WIRINGS = {
    "4bit": Wiring(6, None, 8, 7, (2, 3, 4, 5), light_active_low=True, enable2=9),
    "winamp": Wiring(16, 14, 1, 17, EIGHT_LINES, light_active_low=True, enable2=17),
    "8bit": Wiring(1, 14, 16, 17, EIGHT_LINES, light_active_low=True),
    "lcm162": Wiring(17, 16, 14, None, EIGHT_LINES),
}

TYPES = ("lcd2usb", *SERIAL_TYPES, *PARPORT_WIRINGS)
TYPES_WITH_LIGHT = ("lcd2usb", "los-panel", "pertelian", "4bit", "winamp", "8bit")

# enum adapter_rival
IDLE_PRINTER, EXCLUSIVE_RIVAL, SHARED_RIVAL = 1, 2, 3

EZIO_NO_KEY = 0xbf

ROWS = ("Row one, 1234567", "and the second..", "THE THIRD (@3)!", "the last: 4/4")
STILL_SERVER = "[server]\nServerScreen=blank\nHeartbeat=off\n"


def open_device(path):
    """Opens a device without making it the controlling terminal."""
    return os.fdopen(os.open(path, os.O_RDWR | os.O_NOCTTY), "rb", buffering=0)


def usb_descriptors(vendor, product):
    """Those of a device with one configuration, and one interface without endpoints."""
    return (struct.pack("<BBHBBBBHHHBBBB", 18, 1, 0x110, 0xff, 0, 0, 8, vendor, product, 0x109,
                        0, 0, 0, 1)
            + struct.pack("<BBHBBBBB", 9, 2, 18, 1, 1, 0, 0x80, 37) + bytes([9, 4] + [0] * 7))


class Adapter(Rig):
    """`kind` is a ConnectionType, one of MTXORB_MODELS, or icp_a106.

    The settings are those of tests/rigs/adapterctl.c. The oscillator is the nominal one, which
    LCDd needs. test_adapters.c checks the timings.
    """

    def __init__(self, folder, kind, size=(16, 2), rom="hd44780_default", **settings):
        super().__init__(folder, "gpio", size, wiring=PARPORT_WIRINGS.get(kind), rom=rom,
                         khz=NOMINAL_KHZ)
        self.kind = kind
        self.env["LD_PRELOAD"] = str(BUILD / "tests/rigs/adapter_preload.so")
        self.tty = folder / "dev/ttyUSB0"
        self._usb_addresses = itertools.count(2)
        self._adapter = subprocess.Popen([BUILD / "tests/rigs/adapterctl", folder], text=True,
                                         stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.adjust(**{"baud": BAUD.get(kind, 9600), "key_status": EZIO_NO_KEY,
                       "eight_bit": kind in EIGHT_BIT_TYPES, **settings})
        self.replug()

    def ask(self, name, value=0):
        """Gives adapterctl a command, and returns the adapter's state."""
        print(name, int(value), file=self._adapter.stdin, flush=True)
        answer = self._adapter.stdout.readline()
        assert answer, f"adapterctl refused {name}"
        return json.loads(answer)

    def adjust(self, **settings):
        for name, value in settings.items():
            self.ask(name, value)

    def close(self):
        self._adapter.communicate()
        assert self._adapter.returncode == 0
        super().close()

    def config(self, *lines):
        """An LCDd.conf. The lines given go first, and so win."""
        if self.kind in MTXORB_MODELS:
            driver, *keys = "MtxOrb", f"Type={MTXORB_MODELS[self.kind]}"
        elif self.kind == "icp_a106":
            driver, *keys = self.kind,
        else:
            driver, *keys = "hd44780", f"ConnectionType={self.kind}"
        return "\n".join(["[server]", f"Driver={driver}", f"[{driver}]", *lines, *keys,
                          f"Device={self.tty}", "Size={}x{}".format(*self.size), ""])

    def add_usb_device(self, port, vendor, product):
        address = next(self._usb_addresses)
        self.write_sysfs(f"/dev/bus/usb/001/{address:03}", usb_descriptors(vendor, product))
        for name, value in {"idVendor": f"{vendor:04x}", "idProduct": f"{product:04x}",
                            "busnum": 1, "devnum": address}.items():
            self.write_sysfs(f"/sys/bus/usb/devices/{port}/{name}", f"{value}\n")

    def replug(self):
        if self.kind in SERIAL_TYPES:
            self.tty.symlink_to(self.ask("plug-serial", SERIAL_TYPES.index(self.kind))["pty"])
        elif self.kind in MTXORB_MODELS:
            self.tty.symlink_to(self.ask("plug-mtxorb", [*MTXORB_MODELS].index(self.kind))["pty"])
        elif self.kind == "icp_a106":
            self.tty.symlink_to(self.ask("plug-icp")["pty"])
        elif self.kind == "lcd2usb":
            self.ask("plug-lcd2usb")
            self.add_usb_device("1-1", 0x0403, 0x6001)
            self.add_usb_device("1-2", 0x0403, 0xc630)
        else:
            self.write_sysfs("/dev/parport1", "")
            self.write_sysfs("/sys/class/ppdev/parport1/device/resources",
                             "state = active\nio 0x378-0x37f\nirq 7\n")

    def unplug(self):
        for part in "sys", "dev":
            shutil.rmtree(self.folder / part)
            (self.folder / part).mkdir()
        if self.state()["pty"]:
            self.ask("unplug-serial")

    def send(self, first, second):
        """Has a serial adapter send two bytes together."""
        self.ask("send", first << 8 | second)

    def state(self):
        return self.ask("state")

    def setting(self, name):
        """One of MTXORB_SETTINGS."""
        return self.state()["settings"][MTXORB_SETTINGS.index(name)]

    def counts(self):
        """The panel's, and as `transfers` the bytes, USB requests or writes to the port."""
        return Counter({**super().counts(), "transfers": self.state()["transfers"]})


def shown(server, board, *rows):
    client = server.connect()
    client.show(*rows)
    board.wait_text(*rows)
    return client


def listen_for_keys(board, server, names):
    client = server.connect()
    client.do(f"client_add_key -exclusively {' '.join(names)}")
    client.show("Keys")
    board.wait_text("Keys")
    return client
