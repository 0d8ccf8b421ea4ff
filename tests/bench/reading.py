"""What a person who looks at the panel gets: whole texts, no flashes, and a machine at rest."""

import itertools
import math
import random
import signal
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from stage import NO_HEALING, SERVERS, Meter, wait_until_still
from table import figure, goal, table

PANEL = "[server]\nDriver=text\nServerScreen=no\nHeartbeat=off\n[text]\nSize=16x2\n"

# LCDd's scroll position depends on when a text arrives, so it arrives at these seconds.
ARRIVALS = [1.75 * number for number in range(9)]
GIVE_UP_SECONDS = 120
REBUILDS = 100
LOOP_SECONDS = 10
# glyphd answers a burst at full speed, so a loop is measured once that is over.
WARM_UP_SECONDS = 1
LCDD_REPLIES = 32
LOG_LINES = 12
LOG_SECONDS = 1.5

SECOND_SCREEN = ["screen_add t", "widget_add t w string", "widget_set t w 1 1 Other"]
MOUNTS = ["/boot", "/home", "/opt", "/srv", "/usr", "/var"]


def log_line(number):
    """Each is some 30 characters long, and ends in a word of its own."""
    service = ["sshd", "cron", "kernel", "dhcpcd", "systemd"][number % 5]
    return f"{service}: something done #{number:02}"


def song(second):
    return [f'widget_set s w 1 1 16 1 m 2 "12:00:{second % 60:02} Artist - Title END"']


def rebuilt_song(second):
    return ["widget_del s w", "widget_add s w scroller", *song(second)]


def disks():
    yield from ["widget_add s f frame", "widget_set s f 1 2 16 2 16 6 v 12"]
    for row, mount in enumerate(MOUNTS, 1):
        yield from [f"widget_add s {row} string -in f", f"widget_set s {row} 1 {row} {mount}"]


# The commands that fill screen s, those sent each second, and the words to be read.
TEXTS = {
    "A marquee with a clock in it":
        (["widget_add s w scroller"], song, ["12:00:", "Artist", "Title", "END"]),
    "The same, deleted and added each second":
        (["widget_add s w scroller"], rebuilt_song, ["12:00:", "Artist", "Title", "END"]),
    "A scroller on a screen that takes turns":
        (["screen_set s -duration 24", "widget_add s w scroller",
          'widget_set s w 1 1 16 1 h 4 "WAN [Up], LAN [Up], OPT1 [Down]"', *SECOND_SCREEN],
         lambda second: [], ["WAN [Up]", "LAN [Up]", "OPT1 [Down]"]),
    "Six rows in a frame that takes turns": ([*disks(), *SECOND_SCREEN], lambda second: [], MOUNTS),
}

ADD = ["widget_add s t title", "widget_add s w string", "widget_add s b hbar"]
SET = ["widget_set s t Load", 'widget_set s w 1 2 "CPU 12%"', "widget_set s b 10 2 23"]
SCREEN = ["screen_add s", "screen_set s -priority foreground", "screen_set s -heartbeat off"]

# The writes of one rebuild, which go a millisecond apart.
FLASHES = {
    "The screen is deleted and built again, in one write":
        [["screen_del s", *SCREEN, *ADD, *SET]],
    "Widgets are blanked and set again":
        [[line] for line in ['widget_set s t ""', 'widget_set s w 1 2 " "',
                             "widget_set s b 10 2 0", *SET]],
    "Widgets are deleted and added again":
        [[line] for line in ["widget_del s t", "widget_del s w", "widget_del s b", *ADD, *SET]],
}

ADD_BARS = [f"widget_add s {col} vbar" for col in range(1, 21)]
SET_BARS = [f"widget_set s {col} {col} 4 {{dots}}" for col in range(1, 21)]

# Each write waits for the replies to the one before. {0} counts the rounds.
LOOPS = {
    "Repeats itself": ['widget_set s r1 1 1 "The same again"'],
    "Counts upward": ["widget_set s r1 1 1 {0}"],
    "Blanks and sets": ['widget_set s r1 1 1 " "', "widget_set s r1 1 1 Steady"],
    "Deletes and adds": ["widget_del s r1", "widget_add s r1 string", "widget_set s r1 1 1 Steady"],
    "Sets 20 bars, one by one": SET_BARS,
    "Sets 20 bars in one write": ["\n".join(SET_BARS)],
}


def side_by_side(work, jobs):
    """Runs work(*job) for all the jobs at once. Returns a dict of the results."""
    with ThreadPoolExecutor(len(jobs)) as pool:
        return dict(zip(jobs, pool.map(lambda job: work(*job), jobs.values())))


def seconds_to_read(server, arrival, set_up, update, words):
    """From the sending of a screen until each of the words has been on the panel whole."""
    client = server.connect()
    time.sleep(arrival)
    start, unseen, second = time.monotonic(), set(words), 0
    client.do("screen_add s", *set_up, *update(second))
    while unseen:
        seconds = time.monotonic() - start
        if seconds > GIVE_UP_SECONDS:
            return math.inf
        if int(seconds) > second:
            second = int(seconds)
            client.do(*update(second))
        output = server.output()
        unseen = {word for word in unseen if word not in output}
        time.sleep(0.05)
    return seconds


def at_each_arrival(stage, work, config, cases):
    """work(server, arrival, *case) on a server of its own, by title, server's name and arrival."""
    folder = Path(stage.enter_context(tempfile.TemporaryDirectory(prefix="glyphd-bench-")))
    jobs = {}
    for title, name, arrival in itertools.product(cases, SERVERS, ARRIVALS):
        server = SERVERS[name](folder / str(len(jobs)), config)
        stage.callback(server.stop, signal.SIGKILL)
        jobs[title, name, arrival] = server, arrival, *cases[title]
    results = side_by_side(work, jobs)
    for server, *_ in jobs.values():
        server.stop(signal.SIGKILL)
    return results


def whole_texts(stage):
    seconds = at_each_arrival(stage, seconds_to_read, PANEL, TEXTS)

    def shown(value):
        return figure(value, "s") if math.isfinite(value) else "never"

    rows = []
    for title in TEXTS:
        lcdd, ours = ([seconds[title, name, arrival] for arrival in ARRIVALS] for name in SERVERS)
        means = statistics.fmean(lcdd), statistics.fmean(ours)
        rows.append([title, *map(shown, (means[0], max(lcdd), means[1], max(ours))),
                     goal("level or ahead", means[1] <= means[0] and math.isfinite(means[1]))])
    return table("Time until a whole text has been seen, on 16x2",
                 ["", "LCDd, mean", "LCDd, worst", "glyphd, mean", "glyphd, worst"], rows)


def ends_seen(server, arrival, motion):
    """How many of a log's lines show their ends, as each moves down through four scrollers."""
    client = server.connect()
    time.sleep(arrival)
    client.do("screen_add s", *(f"widget_add s {row} scroller" for row in range(1, 5)))
    start = time.monotonic()
    for newest in range(LOG_LINES + 3):
        client.do(*(f'widget_set s {row} 1 {row} 16 {row} {motion} "{log_line(newest + 1 - row)}"'
                    for row in range(1, min(newest + 1, 4) + 1)))
        time.sleep(max(0, start + (newest + 1) * LOG_SECONDS - time.monotonic()))
    output = server.output()
    return sum(log_line(number).split()[-1] in output for number in range(LOG_LINES))


def log(stage):
    cases = {"To and fro": ["h 2"], "As marquees": ["m 2"]}
    counts = at_each_arrival(stage, ends_seen, PANEL.replace("16x2", "16x4"), cases)
    rows = []
    for title in cases:
        lcdd, ours = (statistics.fmean(counts[title, name, arrival] for arrival in ARRIVALS)
                      for name in SERVERS)
        rows.append([title, figure(lcdd), figure(ours), goal("level or ahead", ours >= lcdd)])
    return table(f"Lines in {LOG_LINES} of a moving log that show their ends, on 16x4",
                 ["", "LCDd, mean", "glyphd, mean"], rows)


def count_flashes(server, writes):
    """How many of the rebuilds caused a write to DDRAM that changed it."""
    client, dice, flashes = server.connect(), random.Random(1), 0
    client.do(*SCREEN, *ADD, *SET)
    client.wait_event("listen s")
    wait_until_still(server.board)
    for _ in range(REBUILDS):
        before = server.board.changed_at()
        for lines in writes:
            client.send(*lines)
            time.sleep(0.001)
        assert all(client.reply() == "success" for lines in writes for _ in lines)
        wait_until_still(server.board)
        flashes += server.board.changed_at() != before
        time.sleep(dice.uniform(0, 0.125))
    return flashes


def flashes(stage):
    counts = side_by_side(count_flashes, {
        (title, name): (stage.server(name, NO_HEALING), writes)
        for title, writes in FLASHES.items() for name in SERVERS})
    return table(f"Flashes in {REBUILDS} rebuilds of the same picture",
                 ["", "LCDd", "glyphd"],
                 [[title, *(str(counts[title, name]) for name in SERVERS),
                   goal("level or ahead", counts[title, "glyphd"] <= counts[title, "LCDd"])]
                  for title in FLASHES])


def loop_cost(server, commands):
    """Replies a second, and the percentage of a core that the pair takes."""
    writes = (write.format(number, dots=number % 32).splitlines()
              for number in itertools.count() for write in commands)
    if "{dots}" in commands[0]:
        server.client.do(*ADD_BARS)

    def run(seconds):
        count, end = 0, time.monotonic() + seconds
        while time.monotonic() < end:
            lines = next(writes)
            server.client.do(*lines)
            count += len(lines)
        return count

    run(WARM_UP_SECONDS)
    meter, own = Meter(server), time.thread_time()
    count = run(LOOP_SECONDS)
    own, used = time.thread_time() - own, meter.read()
    return count / used.seconds, 100 * (own + used.cpu_seconds) / used.seconds


def looping(stage):
    rows = []
    for title, commands in LOOPS.items():
        lcdd, ours = (loop_cost(stage.showing(name, NO_HEALING), commands) for name in SERVERS)
        rows.append([title, figure(lcdd[0]), figure(lcdd[1], "%"), figure(ours[0]),
                     figure(ours[1], "%"),
                     goal(f"{LCDD_REPLIES} replies, under 5%",
                          ours[0] >= LCDD_REPLIES and ours[1] < 5)])
    return table("A Python loop with no sleep: replies a second, and the share of a core",
                 ["It", "LCDd", "With the client", "glyphd", "With the client"], rows)


def reading(stage):
    return "\n\n".join(measure(stage) for measure in (looping, flashes, whole_texts, log))
