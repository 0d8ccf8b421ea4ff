"""The page draws a graphic display dot for dot."""

import contextlib

from harness import wait_for
from oled import Oled
from page import BORDER
from web import Site

READ_DOTS = """
    const canvas = document.getElementById("display");
    const pitch = canvas.width / (128 + 2 * arguments[0]);
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const red = (x, y) =>
        data[4 * pitch * ((y + arguments[0]) * canvas.width + x + arguments[0])];

    return Array.from({ length: 64 }, (_, y) =>
        Array.from({ length: 128 }, (_, x) => red(x, y) > 100 ? "#" : ".").join(""));
"""


def test_the_page_has_the_dots_of_the_glass(glyphd, page, tmp_path):
    with contextlib.closing(Oled(tmp_path / "rig")) as board:
        site = Site(glyphd, board.config("Size=21x8"), env=board.env)
        page.open(site)
        site.client.show("Grüße", *"234567", "from the last row")
        wait_for(lambda: "from the last row" in board.text())
        wait_for(lambda: page.browser.execute_script(READ_DOTS, BORDER), board.dots())
        assert site.server.stop() == 0
