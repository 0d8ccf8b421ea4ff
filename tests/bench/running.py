"""What a server costs as time goes by: still, scrolling, and showing a system monitor."""

import time

from harness import BUILD, PEERS
from stage import NO_HEALING, SERVERS, Meter
from table import figure, goal, table, times

IDLE_SECONDS = 36  # two whole rounds of healing
MARQUEE_SECONDS = 10
MONITOR_SECONDS = 60

BITS_A_SECOND = 100_000


def watch(processes, seconds):
    """Meters them all over the same stretch of time."""
    meters = [Meter(process) for process in processes]
    time.sleep(seconds)
    return [meter.read() for meter in meters]


def idle(stage):
    rows = ("A still screen", "with a line of text", "on each one", "of its four rows")
    servers = [stage.showing("LCDd", rows=rows), stage.showing("glyphd", rows=rows),
               stage.showing("glyphd", NO_HEALING, rows=rows)]
    used = watch(servers, IDLE_SECONDS)

    # Each transfer puts its caller to sleep once.
    wake_ups = [(each.sleeps - each.transfers) / each.seconds for each in used]
    bus_shares = [100 * each.bit_times / BITS_A_SECOND / each.seconds for each in used]
    memory = [server.private_kib() for server in servers]
    return table("A still screen", ["", "LCDd", "glyphd", "glyphd, healing off"], [
        ["Wake-ups a second, bus waits aside", *map(figure, wake_ups),
         goal("1 at most; 0 with healing off", wake_ups[1] <= 1 and wake_ups[2] == 0)],
        ["Share of the bus", *(figure(share, "%") for share in bus_shares),
         goal("under 1%", bus_shares[1] < 1)],
        ["CPU time a minute", *(figure(each.cpu_seconds / each.seconds * 60e3, "ms")
                                for each in used)],
        ["Private memory (RssAnon), one client", *(figure(kib, "KiB") for kib in memory),
         goal("1.6× LCDd at most", memory[1] <= 1.6 * memory[0])],
    ])


def cost_rows(lcdd, ours):
    def row(title, measure):
        return [title, figure(measure(lcdd), "ms"), figure(measure(ours), "ms"),
                times(measure(lcdd), measure(ours))]

    return [row("Bus time", lambda used: used.bit_times / BITS_A_SECOND * 1e3),
            row("Server's CPU time", lambda used: used.cpu_seconds * 1e3)]


def marquee(stage):
    servers = [stage.showing(name, NO_HEALING) for name in SERVERS]
    for server in servers:
        server.client.do("widget_add s m scroller", 'widget_set s m 1 2 20 2 m 1 '
                         '"Now playing: a title far too long for one row of the panel * "')
    return table(f"A marquee of 20 cells, 8 steps a second, for {MARQUEE_SECONDS} s",
                 ["", "LCDd", "glyphd", "Ratio"], cost_rows(*watch(servers, MARQUEE_SECONDS)))


def monitor(stage):
    lcdd, ours, kiosks = (stage.server(name, NO_HEALING) for name in ("LCDd", "glyphd", "glyphd"))
    lcdd.connect().close()  # answered once its banner is over
    lcdprocs = [stage.spawn(PEERS / "usr/bin/lcdproc", "-f", "-c", PEERS / "etc/lcdproc.conf",
                            "-s", "127.0.0.1", "-p", server.port) for server in (lcdd, ours)]
    kiosk = stage.spawn(BUILD / "glyphkiosk", "--server", f"127.0.0.1:{kiosks.port}", "--monitor")

    *servers, kiosk_server, theirs, mine = watch([lcdd, ours, kiosks, lcdprocs[1], kiosk],
                                                 MONITOR_SECONDS)
    assert kiosk_server.ddram_writes > 200, "glyphkiosk showed nothing"
    return "\n\n".join([
        table(f"Debian's lcdproc client for {MONITOR_SECONDS} s", ["", "LCDd", "glyphd", "Ratio"],
              cost_rows(*servers)),
        table(f"System monitors on glyphd for {MONITOR_SECONDS} s",
              ["", "lcdproc", "glyphkiosk --monitor", "Ratio"],
              [["Client's CPU time", figure(theirs.cpu_seconds * 1e3, "ms"),
                figure(mine.cpu_seconds * 1e3, "ms"), times(theirs.cpu_seconds, mine.cpu_seconds),
                goal("less", mine.cpu_seconds < theirs.cpu_seconds)]]),
    ])
