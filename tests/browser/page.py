"""Works the web page, and reads its text and its dots."""

from selenium.webdriver import ActionChains

from harness import wait_for

# A dot that is on, one that is off, and the background between the cells.
GREEN = ("14240a", "99bf29", "a6cc2e")

# In dots.
BORDER = 6


class Page:
    def __init__(self, browser):
        self.browser = browser

    def open(self, site, width=900, scale=1):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": 800, "deviceScaleFactor": scale, "mobile": width < 500})
        self.browser.get(site.origin)
        self.wait_text("#panels", "Frames")

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def text(self, selector):
        return "".join(self.texts(selector)[:1])

    def wait_text(self, selector, part):
        wait_for(lambda: part if part in self.text(selector) else self.text(selector), part)

    def dots(self, col, row):
        """The colour of each dot of a 20x4's cell, and of the gap to its right."""
        points = [[(BORDER + 6 * col + x, BORDER + 9 * row + y) for x in range(6)]
                  for y in range(8)]
        return self.browser.execute_script("""
            const canvas = document.getElementById("display");
            const pitch = canvas.width / arguments[1];
            const copy = new OffscreenCanvas(canvas.width, canvas.height)
                .getContext("2d", { willReadFrequently: true });
            copy.drawImage(canvas, 0, 0);
            return arguments[0].map((row) => row.map(([x, y]) =>
                [...copy.getImageData(x * pitch, y * pitch, 1, 1).data.slice(0, 3)]));
        """, points, 2 * BORDER + 119)

    def art(self, col, row, palette=GREEN):
        marks = dict(zip(palette, "#. "))
        return ["".join(marks.get(bytes(rgb).hex(), "?") for rgb in line)
                for line in self.dots(col, row)]

    def fill(self, **fields):
        for name, value in fields.items():
            self.find(f"#post [name={name}]").clear()
            self.find(f"#post [name={name}]").send_keys(value)

    def wait_art(self, col, row, art, palette=GREEN):
        wait_for(lambda: self.art(col, row, palette), [f"{line} " for line in art])

    def texts(self, selector):
        return self.browser.execute_script(
            "return [...document.querySelectorAll(arguments[0])].map((each) => each.textContent)",
            selector)

    def type(self, key):
        ActionChains(self.browser).send_keys(key).perform()
