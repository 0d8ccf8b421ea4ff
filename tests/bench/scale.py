"""How glyphd's costs grow with clients and widgets."""

from stage import NO_HEALING, Load, Meter, wait_until_still
from table import figure, goal, table

SIZES = (10, 100, 1000)
SCREENS = 10
SECONDS = 0.3
REPEATS = 5

# The most that a cost may grow over a hundredfold size and still count as flat.
FLAT = 1.5

COSTS = ["Visible, pipelined", "Visible, one at a time", "Hidden, pipelined",
         "Hidden, one at a time"]


def command_cost(server, mode, commands):
    """The server's CPU time for one command, in microseconds."""
    meter = Meter(server)
    result = Load(server.client, mode, SECONDS, commands).result()
    assert result.refusals == 0
    return meter.read().cpu_seconds / result.successes * 1e6


def costs_of(server, commands):
    return [min(command_cost(server, mode, commands) for _ in range(REPEATS))
            for mode in ("flood", "wait")]


def updates(screen, widgets):
    return [f"widget_set {screen} {widget} {1 + index % 10 * 2} {1 + index // 10 % 4} {value}"
            for value in (10, 21) for index, widget in enumerate(widgets)]


def measure(server, widgets):
    """COSTS, for updates to the widgets of screens `s` and `hidden`."""
    visible = costs_of(server, updates("s", widgets))
    wait_until_still(server.board)
    meter = Meter(server)
    hidden = costs_of(server, updates("hidden", widgets))
    assert meter.read().transfers == 0, "a hidden screen caused bus traffic"
    return visible + hidden


def add_widgets(client, widgets):
    client.do("screen_add hidden", "screen_set hidden -priority hidden")
    for screen in "s", "hidden":
        client.do(*(f"widget_add {screen} {widget} string" for widget in widgets),
                  *updates(screen, widgets))


def scale_table(title, unit, populate, stage):
    """populate(server, size) returns the widgets to update."""
    # Waking a client on another core can cost more than a command, and happens by chance.
    stage.share_one_core()
    rows, all_costs = [], []
    for size in SIZES:
        server = stage.showing("glyphd", NO_HEALING)
        empty = server.private_kib()
        widgets = populate(server, size)
        grown = server.private_kib() - empty
        all_costs.append(measure(server, widgets))
        server.stop()
        rows.append([figure(size), *(figure(cost, "µs") for cost in all_costs[-1]),
                     figure(grown, "KiB")])
    verdicts = [goal(f"{last / first:.2f}×, flat", last <= FLAT * first)
                for first, last in zip(all_costs[0], all_costs[-1])]
    return table(title, [unit, *COSTS, "Memory added"], [*rows, ["Growth", *verdicts]])


def clients(stage):
    def populate(server, size):
        for _ in range(size):
            server.connect().do(*(command for screen in range(SCREENS) for command in (
                f"screen_add {screen}", f"widget_add {screen} w string",
                f"widget_set {screen} w 1 1 text")))
        add_widgets(server.client, ["w"])
        return ["w"]

    return scale_table(f"CPU time of a command, beside clients with {SCREENS} screens each",
                       "Clients", populate, stage)


def widgets(stage):
    def populate(server, size):
        names = [f"w{number}" for number in range(size)]
        add_widgets(server.client, names)
        return names

    return scale_table("CPU time of a command, by the widgets on its screen", "Widgets",
                       populate, stage)
