"""What a frame costs on the serial, USB and parallel-port links, beside LCDd and the floor."""

import functools
import math
import random
import signal
import statistics
import tempfile
import time
from collections import namedtuple
from pathlib import Path
from types import SimpleNamespace

from adapters import PARPORT_WIRINGS, Adapter
from bus import all_cells, dashboard
from stage import NO_HEALING, QUIET_SECONDS, SERVERS
from table import figure, goal, table

FRAMES = 15
LCDD_FRAME_SECONDS = 0.125

EZIO_INSTRUCTION_SECONDS = 0.08
EZIO_BYTE_SECONDS = 10 / 2400
USB_REQUEST_SECONDS = 1e-3
WORD_SECONDS = 70e-6  # what the slowest controller needs
PORT_WRITE_SECONDS = 1e-6

# `transfers` and `seconds` give the cost of a run of codes, and of the address before it if any.
Link = namedtuple("Link", "title kind size transfers seconds")


def serial_bytes(codes, addresses):
    return 2 * addresses + len(codes)


def usb_requests(codes, addresses):
    return addresses + math.ceil(len(codes) / 4)


def four_bit_writes(codes, addresses):
    """Two for each pulse, and one as RS falls and as it rises."""
    return 4 * (addresses + len(codes)) + 2 * addresses


def eight_bit_writes(codes, addresses):
    """Also one for the data pins, unless they stay as they are."""
    repeats = sum(code == last for code, last in zip(codes[1:], codes))
    return 3 * (addresses + len(codes)) + 2 * addresses - repeats


def port_seconds(writes):
    return lambda codes, addresses: (WORD_SECONDS * (addresses + len(codes))
                                     + PORT_WRITE_SECONDS * writes(codes, addresses))


LINKS = [
    Link("Serial, 9600 baud (bytes)", "pertelian", (20, 4), serial_bytes,
         lambda *run: serial_bytes(*run) * 10 / 9600),
    Link("`ezio`, 16x2 (bytes)", "ezio", (16, 2), serial_bytes,
         lambda codes, addresses: (addresses * EZIO_INSTRUCTION_SECONDS
                                   + len(codes) * EZIO_BYTE_SECONDS)),
    Link("`lcd2usb` (requests)", "lcd2usb", (20, 4), usb_requests,
         lambda *run: usb_requests(*run) * USB_REQUEST_SECONDS),
    Link("`4bit` (port writes)", "4bit", (20, 4), four_bit_writes, port_seconds(four_bit_writes)),
    Link("`winamp` (port writes)", "winamp", (20, 4), eight_bit_writes,
         port_seconds(eight_bit_writes)),
]


def lines_of(codes):
    """The controller's two lines."""
    return [b"".join(codes[first::2]) for first in (0, 1)]


def line_floor(link, old, new, counter):
    """The seconds and transfers of the fastest way to cut a line's changed cells into runs.

    A run that begins at `counter` needs no address, unless the counter got there by wrapping.
    """
    cells = [cell for cell in range(len(new)) if old[cell] != new[cell]]

    def plan(start, last, addresses):
        run = new[start:cells[last] + 1], addresses
        seconds, transfers = fastest(last + 1)
        return round(seconds + link.seconds(*run), 9), transfers + link.transfers(*run)

    @functools.cache
    def fastest(first):
        if first == len(cells):
            return 0, 0
        starts = [(cells[first], 1)]
        if (cells[first - 1] if first else 0) < counter <= cells[first]:
            starts.append((counter, 0))
        return min(plan(start, last, addresses)
                   for start, addresses in starts for last in range(first, len(cells)))

    return fastest(0)


def frame_floor(link, before, after):
    """Each of the controller's lines takes an address, unless the counter is in it already."""
    lines = zip((0x00, 0x40), lines_of(before.codes), lines_of(after.codes))
    floors = [line_floor(link, old, new, before.address - first) for first, old, new in lines]
    seconds, transfers = map(sum, zip(*floors))
    if link.kind == "ezio" and all(count for _, count in floors):
        # The pauses of the second address run while the first row is leaving.
        seconds -= min((max(count for _, count in floors) - 2) * EZIO_BYTE_SECONDS,
                       EZIO_INSTRUCTION_SECONDS - 2 * EZIO_BYTE_SECONDS)
    # The last cell changes as its word arrives, before the wait.
    return seconds - WORD_SECONDS * (link.kind in PARPORT_WIRINGS), transfers


def start(stage, name, link, *keys):
    folder = Path(stage.enter_context(tempfile.TemporaryDirectory(prefix="glyphd-bench-")))
    board = Adapter(folder / "board", link.kind, link.size)
    stage.callback(board.close)
    server = SERVERS[name](folder / "server", board.config(NO_HEALING, *keys), env=board.env)
    stage.callback(server.stop, signal.SIGKILL)
    client = server.connect()
    client.show(*[""] * link.size[1])
    return SimpleNamespace(board=board, client=client, stop=server.stop)


def show(server, commands, dice):
    """Returns a frame's counts and times, and the picture that it gives."""
    board = server.board
    cols, rows = board.size
    # Any moment of LCDd's frame is as likely as another.
    time.sleep(QUIET_SECONDS + dice.uniform(0, LCDD_FRAME_SECONDS))
    counts = board.counts()
    board.ask("start-timing")
    sent = time.monotonic_ns()
    server.client.send(*commands[:rows])
    # Asleep, this process does not compete with what it is timing.
    time.sleep(0.6 if board.kind == "ezio" else 0.25)
    board.wait_text(*(command.split('"')[1][:cols] for command in commands[:rows]))
    assert all(server.client.reply() == "success" for _ in range(rows))
    counts = board.counts() - counts
    return SimpleNamespace(
        codes=board.snapshot().codes, address=board.state()["address"],
        transfers=counts["transfers"],
        least_requests=counts["instructions"] + math.ceil(counts["ddram_writes"] / 4),
        seconds=(board.changed_at() - board.state()["began_at"]) / 1e9,
        tear=(board.changed_at() - board.state()["first_change_at"]) / 1e9,
        delay=(board.changed_at() - sent) / 1e9)


def play(server, link, workload):
    """Means of the counts, and medians of the times, after two frames to warm up."""
    dice, commands = random.Random(1), workload(server.client)
    frames = [show(server, next(commands), dice) for _ in range(2 + FRAMES)]
    floor_seconds, floors = zip(*(frame_floor(link, *pair) for pair in zip(frames[1:], frames[2:])))

    def each(name):
        return [getattr(frame, name) for frame in frames[2:]]

    return SimpleNamespace(
        transfers=statistics.mean(each("transfers")),
        least_requests=statistics.mean(each("least_requests")),
        seconds=statistics.median(each("seconds")), delay=statistics.median(each("delay")),
        tear=statistics.median(each("tear")),
        floor=statistics.mean(floors), floor_seconds=statistics.median(floor_seconds))


WORKLOADS = {"Repaint": all_cells, "Dashboard": dashboard}


def measure(stage, name, link, *keys):
    server = start(stage, name, link, *keys)
    results = {title: play(server, link, workload) for title, workload in WORKLOADS.items()}
    server.stop(signal.SIGKILL)
    return results


def derive_usb(serial):
    """Debian's LCDd lacks lcd2usb. At best, it would pack what it sends on a serial line."""
    return {title: SimpleNamespace(transfers=frame.least_requests, delay=None,
                                   seconds=frame.least_requests * USB_REQUEST_SECONDS)
            for title, frame in serial.items()}


def milliseconds(*times):
    return [figure(seconds * 1e3, "ms") if seconds else "" for seconds in times]


def no_later(ours, lcdd):
    return goal("no later than LCDd", ours.delay <= lcdd.delay)


def tear_row(title, ours, lcdd):
    """Level means within one character's time."""
    return [title, *milliseconds(lcdd.tear, ours.tear),
            goal("level with LCDd", ours.tear <= lcdd.tear + EZIO_BYTE_SECONDS)]


def links(stage):
    counts, times, tears, theirs = [], [], [], {}
    for link in LINKS:
        is_derived = link.kind == "lcd2usb"
        theirs[link.kind] = (derive_usb(theirs["pertelian"]) if is_derived
                             else measure(stage, "LCDd", link))
        for title, ours in measure(stage, "glyphd", link).items():
            lcdd = theirs[link.kind][title]
            counts.append([link.title, title, figure(lcdd.transfers) + " (derived)" * is_derived,
                           figure(ours.transfers), figure(ours.floor),
                           goal("within 5% of the floor", ours.transfers <= 1.05 * ours.floor),
                           goal("no more than LCDd", ours.transfers <= lcdd.transfers)])
            times.append([link.title.split(" (")[0], title,
                          *milliseconds(lcdd.seconds, ours.seconds, ours.floor_seconds, lcdd.delay,
                                        ours.delay),
                          goal("within 5% of the floor", ours.seconds <= 1.05 * ours.floor_seconds),
                          "" if is_derived else no_later(ours, lcdd)])
            if link.kind == "ezio" and title == "Repaint":
                tears.append(tear_row("off", ours, lcdd))

    lcdd, ours = (measure(stage, name, LINKS[1], "Keypad=yes") for name in SERVERS)
    for title in WORKLOADS:
        times.append(["`ezio`, with its keys polled", title, "", "", "",
                      *milliseconds(lcdd[title].delay, ours[title].delay), "",
                      no_later(ours[title], lcdd[title])])
    tears.append(tear_row("polled", ours["Repaint"], lcdd["Repaint"]))

    return "\n\n".join([
        table("A frame on the other links",
              ["Link", "Frame", "LCDd", "glyphd", "Floor"], counts),
        table("Its time on the link, and from the command to DDRAM",
              ["Link", "Frame", "LCDd, link", "glyphd, link", "Floor", "LCDd, in all",
               "glyphd, in all"], times),
        table("A repaint of an `ezio`, from its first character to its last",
              ["Keys", "LCDd", "glyphd"], tears)])
