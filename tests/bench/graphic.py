"""What frames cost on a 128x64 OLED, beside luma.oled. LCDd has no driver for one."""

import functools
import itertools
import os
import random
import statistics
import subprocess
import tempfile
from pathlib import Path

from harness import start_glyphd
from oled import LUMA, Oled
from stage import NO_HEALING, Meter, change, set_rows, wait_until_still
from table import figure, goal, table, times

FRAMES = 12
BYTE = 9
WRITE = 1 + 2 * BYTE + 1  # the start, the address, a control byte and the stop


def floor_bit_times(before, after):
    """The least that takes one picture to the next in page mode, which all three chips have.

    It tries every way to cut a page's changes into runs. A run needs two commands for its
    column, and a page's first run one more. They take a write of their own, or a control byte each.
    """
    def page_floor(changed):
        @functools.cache
        def rest(first):
            commands = 3 if first == 0 else 2
            address = min(WRITE + commands * BYTE, 2 * commands * BYTE)
            return min((address + WRITE + (changed[last] - changed[first] + 1) * BYTE
                        + rest(last + 1) for last in range(first, len(changed))), default=0)

        return rest(0)

    return sum(page_floor([x for x, (old, new) in enumerate(zip(zip(*before[y:y + 8]),
                                                                zip(*after[y:y + 8])))
                           if old != new]) for y in range(0, len(before), 8))


def one_cell(cols, rows):
    for frame in itertools.count():
        yield [f"Count {frame % 10}"] + [""] * (rows - 1)


def dashboard(cols, rows):
    dice = random.Random(1)
    for second in itertools.count():
        yield [f"CPU {dice.randint(10, 60)}%    {dice.randint(510, 525) / 10}C",
               f"Up 12d  12:34:{second:02}"] + [""] * (rows - 2)


def all_cells(cols, rows):
    for frame in itertools.count():
        yield ["".join(chr(ord("A") + (frame + row + col) % 26) for col in range(cols))
               for row in range(rows)]


def new_board(stage, **settings):
    folder = Path(stage.enter_context(tempfile.TemporaryDirectory(prefix="glyphd-bench-")))
    board = Oled(folder, **settings)
    stage.callback(board.close)
    return board


def luma_bit_times(stage, pictures):
    """For all but the first, which goes with its start-up."""
    def total(some):
        board = new_board(stage)
        subprocess.run(["/usr/bin/python3", "-c", LUMA, "ssd1306"], text=True, check=True,
                       input="\n\n".join(map("\n".join, some)), env={**os.environ, **board.env})
        assert board.dots() == some[-1]
        return board.counts()["bit_times"]

    return total(pictures) - total(pictures[:1])


def play(stage, size, workload):
    board = new_board(stage, blocking=True)
    texts = workload(*size)
    config = board.config(NO_HEALING, "Size={}x{}".format(*size))
    server = start_glyphd(board.folder / "server", config, env=board.env)
    stage.callback(server.stop)
    server.board, server.client = board, server.connect()
    server.client.show(*next(texts))
    wait_until_still(board)
    meter = Meter(server)
    pictures, delays = [board.dots()], []
    for rows in itertools.islice(texts, FRAMES):
        delays.append(change(server, set_rows(rows)))
        pictures.append(board.dots())
    used = meter.read()
    server.stop()

    floor = sum(map(floor_bit_times, pictures, pictures[1:]))
    luma = luma_bit_times(stage, pictures)
    sent = (used.bytes + used.transfers) / FRAMES
    goals = [goal("within 5% of the floor", used.bit_times <= floor * 1.05)]
    if (workload, size) == (one_cell, (21, 8)):
        goals.append(goal("under 20 bytes", sent < 20))
    return [f"{figure(used.bit_times / FRAMES)} ({figure(sent)})", figure(floor / FRAMES),
            figure(luma / FRAMES), times(luma, used.bit_times),
            figure(statistics.median(delays) * 1e3, "ms"), *goals]


def frames(stage):
    workloads = {"One cell changes": one_cell, "A dashboard's digits change": dashboard,
                 "All cells change": all_cells}
    rows = [[title, "{}x{}".format(*size), *play(stage, size, workload)]
            for title, workload in workloads.items() for size in [(21, 8), (20, 4)]]
    return table("A frame on a 128x64 OLED at 100 kHz, in bit times (and bytes)",
                 ["Frame", "Size", "glyphd", "Floor", "luma.oled", "Gain", "Delay"], rows)
