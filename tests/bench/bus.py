"""What frames cost on the wire, and how soon they arrive."""

import itertools
import random
import statistics
import time
from types import SimpleNamespace

from stage import NO_HEALING, SERVERS, Meter, change, set_rows
from table import figure, goal, table, times

FRAMES = 30
WARM_UP_FRAMES = 5
DELAY_SAMPLES = 41
STARTS = 5

CELLS = 80
CELL_BYTES = 4
ADDRESS_BYTES = 6  # four, and one for each of the two changes of RS
SECONDS_A_BIT = 1e-5
EXECUTION_SECONDS = 37e-6


def bit_times(byte_count):
    return 9 * (byte_count + 1) + 2


def floor_bytes(before, after, counter):
    """The fewest expander bytes from one picture to the next, and where the counter then stands."""
    old, new = (b"".join(codes[row] for row in (0, 2, 1, 3)) for codes in (before, after))
    changed = [cell for cell in range(CELLS) if old[cell] != new[cell]]

    def tour(cells):
        starts = [counter, *(cell + 1 for cell in cells)]
        gaps = ((cell - start) % CELLS for start, cell in zip(starts, cells))
        return sum(CELL_BYTES + min(CELL_BYTES * gap, ADDRESS_BYTES) for gap in gaps), starts[-1]

    return min(tour(changed[first:] + changed[:first]) for first in range(len(changed)))


# Each workload sets up its widgets, and then yields the commands of one frame after another.

def all_cells(client):
    for frame in itertools.count():
        yield set_rows("".join(chr(ord("A") + (frame + row + col) % 26) for col in range(20))
                       for row in range(4))


def dashboard(client):
    dice = random.Random(1)
    for second in itertools.count():
        cpu, heat, memory, load, received, sent = (dice.randint(*span) for span in (
            (10, 60), (510, 525), (61, 64), (40, 59), (100, 299), (400, 499)))
        yield set_rows([f"CPU {cpu}%   Temp {heat / 10}C",
                        f"Mem {memory}%   Load  {load / 100:.2f}",
                        f"Rx {received}k   Tx    {sent}k",
                        f"Up 12d      12:{34 + second // 60}:{second % 60:02}"])


def four_bars(client):
    dice = random.Random(1)
    lengths = [50] * 4
    client.do(*(f"widget_add s bar{y} hbar" for y in range(1, 5)))
    while True:
        lengths = [min(max(length + dice.choice((-1, 1)) * dice.randint(2, 12), 1), 100)
                   for length in lengths]
        yield [f"widget_set s bar{y} 1 {y} {length}" for y, length in enumerate(lengths, 1)]


def play(server, workload):
    """The means for a frame of the workload."""
    commands = workload(server.client)
    for _ in range(WARM_UP_FRAMES):
        change(server, next(commands))

    meter = Meter(server)
    pictures = [server.board.snapshot().codes]
    delays = []
    for _ in range(FRAMES):
        delays.append(change(server, next(commands)))
        pictures.append(server.board.snapshot().codes)
    means = {name: total / FRAMES for name, total in vars(meter.read()).items()}

    floor = changed = counter = 0
    for before, after in zip(pictures, pictures[1:]):
        byte_count, counter = floor_bytes(before, after, counter)
        floor += bit_times(byte_count)
        changed += sum(old != new for old, new in zip(b"".join(before), b"".join(after)))
    return SimpleNamespace(**means, floor=floor / FRAMES, changed=changed / FRAMES,
                           delay=statistics.median(delays))


def frames(stage):
    workloads = [
        ("All cells change", all_cells, "within 2% of the floor, one transfer",
         lambda lcdd, ours: ours.bit_times <= 1.02 * ours.floor and ours.transfers == 1),
        ("A dashboard's digits change", dashboard, "within 15% of the floor",
         lambda lcdd, ours: ours.bit_times <= 1.15 * ours.floor),
        ("Four hbars move", four_bars, "2.5× fewer",
         lambda lcdd, ours: lcdd.bit_times >= 2.5 * ours.bit_times),
    ]
    rows = []
    for title, workload, aim, is_met in workloads:
        lcdd, ours = (play(stage.showing(name, NO_HEALING), workload) for name in SERVERS)
        rows.append([title, figure(ours.changed),
                     *(f"{figure(each.bit_times)} ({figure(each.transfers)})"
                       for each in (lcdd, ours)),
                     times(lcdd.bit_times, ours.bit_times), figure(ours.floor),
                     goal(aim, is_met(lcdd, ours))])
    return table("A frame on the bus, in bit times (and transfers)",
                 ["Frame", "Cells", "LCDd", "glyphd", "Ratio", "Floor"], rows)


def one_character(client):
    dice = random.Random(1)
    for number in itertools.count():
        # Any moment of LCDd's 125 ms frame is as likely as another.
        time.sleep(dice.uniform(0, 0.125))
        yield [f"widget_set s r1 1 1 {number % 10}"]


def character_delay(server):
    commands = one_character(server.client)
    return statistics.median(change(server, next(commands)) for _ in range(DELAY_SAMPLES))


def start_delay(stage, name):
    board = stage.board()
    started = time.monotonic_ns()
    server = stage.server(name, NO_HEALING, board=board)
    client = server.connect(hello=False)
    client.send("hello", "screen_add s", "screen_set s -priority foreground -heartbeat off",
                "widget_add s r1 string", *set_rows(["First text"]))
    board.wait_text("First text")
    seconds = (board.changed_at() - started) / 1e9
    server.stop()
    return seconds


def delays(stage):
    def row(title, lcdd, ours):
        return [title, figure(lcdd * 1e3, "ms"), figure(ours * 1e3, "ms"), times(lcdd, ours)]

    lcdd, ours = (character_delay(stage.showing(name, NO_HEALING)) for name in SERVERS)
    floor = bit_times(ADDRESS_BYTES + CELL_BYTES) * SECONDS_A_BIT
    starts = [statistics.median(start_delay(stage, name) for _ in range(STARTS))
              for name in SERVERS]
    return table("Delays, as medians", ["From", "LCDd", "glyphd", "Ratio", "Floor"], [
        [*row("A command to DDRAM, one character", lcdd, ours), figure(floor * 1e3, "ms"),
         goal("40× sooner", lcdd >= 40 * ours)],
        row("Start to a client's first text", *starts),
    ])


def gpio(stage):
    workloads = {"One character, with its address": one_character, "All cells": all_cells}
    rows = []
    for title, workload in workloads.items():
        server = stage.showing("glyphd", NO_HEALING, board=stage.board("gpio"))
        frame = play(server, workload)
        assert not server.board.violations()
        sent = frame.ddram_writes + frame.instructions
        rs_changes = 2 * frame.instructions
        rows.append([title, figure(sent), figure(frame.gpio_calls), figure(frame.sleeps),
                     figure(frame.delay * 1e6, "µs"), figure(frame.delay / sent * 1e6, "µs"),
                     figure(sent * EXECUTION_SECONDS * 1e6, "µs"),
                     figure(frame.cpu_seconds * 1e6, "µs"),
                     goal("4 calls a byte, 1 more as RS changes",
                          round(frame.gpio_calls - 4 * sent - rs_changes, 6) <= 0)])
    return table("glyphd on 4-bit GPIO",
                 ["Frame", "Bytes", "ioctl calls", "Sleeps", "Command to DDRAM", "A byte",
                  "Controller's time", "CPU time"], rows)
