"""What frames cost on a module that speaks I2C itself. LCDd has no driver for one."""

import itertools
import random
import statistics
import tempfile
from pathlib import Path

from rig import Rig
from stage import NO_HEALING, Meter, change, set_rows
from table import figure, goal, table

FRAMES = 20
COLS = 16

# From one word to the next with the slowest oscillator in the datasheet, in seconds.
EXECUTION = {"aip31068": 43e-6 * 270 / 190, "st7032": 26.3e-6 * 380 / 350}

BYTE = 9
WRITE = 1 + BYTE + 1  # the start, the address and the stop


def floor_bit_times(before, after, counter, model, hz):
    """The least that takes one picture to the next, by trying each way to send each word.

    A way is its cost, and how its last word went: in a "pair", in a "stream" of data, or
    None while no write is open. Also returns where the address counter ends.
    """
    spacing = EXECUTION[model] * hz / BYTE
    old, new = ({0x40 * row + col: code for row, codes in enumerate(picture)
                 for col, code in enumerate(codes)} for picture in (before, after))

    def words(cost, form, is_data):
        if form == "stream" and is_data and spacing <= 1:
            yield cost + BYTE, "stream"
        cost += 2 * BYTE + (0 if form == "pair" and spacing <= 2 else WRITE)
        yield cost, "pair"
        if is_data:
            yield cost, "stream"

    def tour(cells):
        ways, at = [(0, None)], counter
        for cell in cells:
            walked = ways if at is not None and 0 <= cell - at < COLS else []
            for _ in range(cell - at if walked else 0):
                walked = set(way for each in walked for way in words(*each, True))
            arrived = [*walked, *(way for each in ways for way in words(*each, False))]
            options = [way for each in arrived for way in words(*each, True)]
            ways = [min(way for way in options if way[1] == form) for form in ("pair", "stream")]
            at = cell + 1
        return min(ways)[0], at

    changed = [cell for cell in new if old[cell] != new[cell]]
    return min(tour(changed[first:] + changed[:first]) for first in range(len(changed)))


def all_cells():
    for frame in itertools.count():
        yield ["".join(chr(ord("A") + (frame + row + col) % 26) for col in range(COLS))
               for row in range(2)]


def dashboard():
    dice = random.Random(1)
    for second in itertools.count():
        yield [f"CPU {dice.randint(10, 60)}%    {dice.randint(510, 525) / 10}C",
               f"Up 12d  12:34:{second:02}"]


def play(stage, model, hz, workload):
    folder = Path(stage.enter_context(tempfile.TemporaryDirectory(prefix="glyphd-bench-")))
    board = Rig(folder, size=(COLS, 2), address=0x3e, hz=hz, blocking=True)
    stage.callback(board.close)
    board.command("native", model)
    pictures = workload()
    server = stage.showing("glyphd", NO_HEALING, "ConnectionType=native_i2c", f"Model={model}",
                           f"BusSpeed={hz}", "Backlight=no", rows=next(pictures), board=board)
    meter = Meter(server)
    codes, delays = [board.snapshot().codes], []
    for rows in itertools.islice(pictures, FRAMES):
        delays.append(change(server, set_rows(rows)))
        codes.append(board.snapshot().codes)
    used = meter.read()
    assert not board.violations()
    server.stop()

    floor, counter = 0, None
    for before, after in zip(codes, codes[1:]):
        bit_times, counter = floor_bit_times(before, after, counter, model, hz)
        floor += bit_times
    return [f"{figure(used.bit_times / FRAMES)} ({figure(used.transfers / FRAMES)})",
            figure(floor / FRAMES), figure(used.bit_times / FRAMES / hz * 1e3, "ms"),
            figure(statistics.median(delays) * 1e3, "ms"),
            goal("within 5% of the floor", used.bit_times <= floor * 1.05)]


def frames(stage):
    workloads = {"All cells change": all_cells, "A dashboard's digits change": dashboard}
    rows = [[title, f"{name} at {hz // 1000} kHz", *play(stage, name.lower(), hz, workload)]
            for title, workload in workloads.items()
            for name, hz in [("AiP31068", 100_000), ("AiP31068", 400_000), ("ST7032", 400_000)]]
    return table("A frame on a 16x2 that speaks I2C itself, in bit times (and transfers)",
                 ["Frame", "Controller", "glyphd", "Floor", "On the bus", "Command to DDRAM"], rows)
