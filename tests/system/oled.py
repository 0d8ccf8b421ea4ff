"""An OLED on the simulated board, and reading text off its dots."""

import re

from harness import SOURCE
from rig import Rig

# Debian's luma.oled, showing a picture of rows of "#" and "." from its input.
LUMA = """
import sys
from luma.core.interface.serial import i2c
from luma.oled import device
from PIL import Image

pictures = [picture.split() for picture in sys.stdin.read().split("\\n\\n")]
width, height = len(pictures[0][0]), len(pictures[0])
oled = getattr(device, sys.argv[1])(i2c(port=1, address=0x3c), width=width, height=height)
oled.persist = True
for rows in pictures:
    image = Image.new("1", (width, height))
    image.putdata([255 * (dot == "#") for row in rows for dot in row])
    oled.display(image)
"""


def _read_font():
    font = {}
    for band in re.findall(r"^U\+.*(?:\n.*){9}", (SOURCE / "drivers/charset/font.txt").read_text(),
                           re.M):
        codes, _, *rows = (line.split() for line in band.splitlines())
        for code, *dots in zip(codes, *rows):
            font.setdefault(tuple(dots), chr(int(code[2:], 16)))
    return font


FONT = _read_font()


class Oled(Rig):
    def __init__(self, folder, part="ssd1306", dots=(128, 64), address=0x3c, **settings):
        super().__init__(folder, address=address, **settings)
        self.command("oled", part, *dots)

    def config(self, *lines):
        return "\n".join(["[server]", "Driver=oled", "ServerScreen=blank", "[oled]", *lines, ""])

    def look(self):
        """Its contrast, look_changes, violations and rows."""
        return self.command("oled-snapshot")

    def dots(self):
        """Rows of "#" and "."."""
        return self.look()["rows"]

    def text(self):
        """What the 6x8 grid from the top left reads as, without the blanks at the ends."""
        dots = self.dots()
        return "\n".join(
            "".join(FONT.get(tuple(row[x:x + 5] for row in dots[y:y + 8]), "\ufffd")
                    for x in range(0, len(dots[0]) - 5, 6)).rstrip()
            for y in range(0, len(dots), 8)).rstrip()
