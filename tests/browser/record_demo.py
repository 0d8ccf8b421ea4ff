"""Records the demo's panel as a GIF, and its page as a PNG. tools/record-demo runs this."""

import base64
import io
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image

from chromium import start_chromium
from harness import SOURCE, Process, wait_for

WINDOW_WIDTH = 710  # gives five pixels a dot
FRAME_MS = 100
GRAPH_FILL_SECONDS = 40


class Recorder:
    def __init__(self, browser, origin, authorization):
        self.browser, self.origin, self.authorization = browser, origin, authorization
        self.frames = []
        browser.set_window_size(WINDOW_WIDTH, 900)
        browser.get(origin)

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def step_to(self, screen):
        def arrived():
            self.find("[value=Right]").click()
            time.sleep(0.7)  # until the key's note has left the panel
            return f"{screen} (showing)" in self.find("#clients").text

        wait_for(arrived)

    def post(self, query, text):
        subprocess.run(["curl", "--fail", "--silent", "--noproxy", "*", "-H", self.authorization,
                        "--data-binary", text, f"{self.origin}/screens/note?{query}"], check=True)
        time.sleep(0.1)

    def record(self, seconds):
        end = time.monotonic() + seconds
        while (start := time.monotonic()) < end:
            url = self.browser.execute_script("return arguments[0].toDataURL()",
                                              self.find("#display"))
            time.sleep(max(0, start + FRAME_MS / 1000 - time.monotonic()))
            image = Image.open(io.BytesIO(base64.b64decode(url.split(",")[1]))).convert("RGB")
            self.frames.append((image, round((time.monotonic() - start) * 1000)))

    def save_page(self, path):
        """The page down to the end of its form."""
        self.browser.set_window_size(WINDOW_WIDTH + 150, 1000)
        time.sleep(1)
        card, width = self.find(".card").rect, self.find("html").rect["width"]
        page = Image.open(io.BytesIO(self.browser.get_screenshot_as_png())).convert("RGB")
        page.crop((0, 0, width, card["y"] + card["height"] + 12)).save(path, optimize=True)

    def save(self, path):
        """With one palette for all, a frame holds only the rectangle that has changed."""
        images, durations = zip(*self.frames)
        width, height = images[0].size
        strip = Image.new("RGB", (width, height * len(images)))
        for number, image in enumerate(images):
            strip.paste(image, (0, number * height))
        palette = strip.quantize(64, Image.Quantize.MAXCOVERAGE)
        first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE)
                        for image in images)
        first.save(path, save_all=True, append_images=rest, duration=list(durations), loop=0)


def tour(recorder):
    """It leaves out the screens that name this machine."""
    wait_for(lambda: "clock" in recorder.find("#clients").text)
    recorder.find("[value=Enter]").click()  # stops the rotation
    time.sleep(GRAPH_FILL_SECONDS)
    for screen in "clock", "cpu", "memory":
        recorder.step_to(screen)
        recorder.record(2.5)
    for percent in range(0, 101, 10):
        recorder.post(f"progress={percent}", "Backup")
        recorder.record(0.15)
    recorder.record(0.5)
    recorder.post("align=center&color=cyan", "\nŁódź 21°C\nGrüße, Привет")
    recorder.record(2)
    recorder.post("priority=alert&align=center&speed=fast", "\nWasher\nThe laundry is ready now")
    recorder.record(3.5)


def main():
    with tempfile.TemporaryDirectory() as folder, start_chromium() as browser:
        demo = Process(Path(folder), [SOURCE / "dev", "demo"])
        try:
            wait_for(lambda: "CPU" in demo.output())
            authorization, port = re.search(r"curl -H '(.*?)'.*:(\d+)/", demo.output()).groups()
            recorder = Recorder(browser, f"http://127.0.0.1:{port}", authorization)
            tour(recorder)
            recorder.post("", "Washer done\nŁódź 21°C")
            recorder.save_page(sys.argv[2])
        finally:
            demo.stop()
    recorder.save(sys.argv[1])


if __name__ == "__main__":
    main()
