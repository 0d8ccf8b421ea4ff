"""How fast commands are answered, also beside a flood."""

from stage import SERVERS, Load, set_rows
from table import figure, goal, table, times

SECONDS = 3

COUNTING = [set_rows([f"Count {number}"])[0] for number in range(100)]


def commands(stage):
    rows = []
    for title, mode, factor in (("Waits for each reply, in a burst of 1,000", "wait", 300),
                                ("Pipelines", "flood", 3)):
        lcdd, ours = (Load(stage.showing(name).client, mode, SECONDS, COUNTING).result()
                      for name in SERVERS)
        assert ours.refusals == 0
        rows.append([title, figure(round(lcdd.rate)), figure(round(ours.rate)),
                     times(ours.rate, lcdd.rate), f"{ours.cpu_seconds / ours.seconds:.0%}",
                     goal(f"{factor}× as many", ours.rate >= factor * lcdd.rate)])
    return table("`widget_set` commands a second",
                 ["A client that", "LCDd", "glyphd", "Ratio", "Generator's CPU"], rows)


def beside_a_flood(server):
    """The 99th percentile of another client's round trips."""
    other = server.connect()
    other.do("screen_add other", "screen_set other -priority hidden", "widget_add other w string")
    flooding = Load(server.client, "flood", SECONDS, COUNTING)
    changes = [f"widget_set other w 1 1 {number}" for number in (1, 2)]
    probe = Load(other, "probe", SECONDS, changes).result()
    flooding.result()
    server.board.wait_text("Count 99")
    return probe.p99_seconds


def flood(stage):
    lcdd, ours = (beside_a_flood(stage.showing(name)) for name in SERVERS)
    return table("While one client floods", ["", "LCDd", "glyphd", "Ratio"], [
        ["Another's reply, 99th percentile", figure(lcdd * 1e3, "ms"), figure(ours * 1e3, "ms"),
         times(lcdd, ours), goal("under 5 ms", ours < 5e-3)],
    ])
