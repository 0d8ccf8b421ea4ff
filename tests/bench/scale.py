"""How glyphd's costs grow with clients and widgets."""

from stage import NO_HEALING, Load, Meter, allow_a_burst, wait_until_still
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
    allow_a_burst(server.client)
    meter = Meter(server)
    result = Load(server.client, mode, SECONDS, commands).result()
    assert result.refusals == 0
    return meter.read().cpu_seconds / result.successes * 1e6


def costs_of(subjects, screen, mode):
    """The least cost for each (server, widgets). They take turns, as the machine's speed drifts."""
    rounds = [[command_cost(server, mode, updates(screen, widgets)) for server, widgets in subjects]
              for _ in range(REPEATS)]
    return [min(costs) for costs in zip(*rounds)]


def updates(screen, widgets):
    return [f"widget_set {screen} {widget} {1 + index % 10 * 2} {1 + index // 10 % 4} {value}"
            for value in (10, 21) for index, widget in enumerate(widgets)]


def measure(subjects):
    """COSTS for each subject, for updates to the widgets of screens `s` and `hidden`."""
    columns = [costs_of(subjects, "s", mode) for mode in ("flood", "wait")]
    for server, _ in subjects:
        wait_until_still(server.board)
    meters = [Meter(server) for server, _ in subjects]
    columns += [costs_of(subjects, "hidden", mode) for mode in ("flood", "wait")]
    assert not any(meter.read().transfers for meter in meters), "a hidden screen used the bus"
    return list(zip(*columns))


def add_widgets(client, widgets):
    client.do("screen_add hidden", "screen_set hidden -priority hidden")
    for screen in "s", "hidden":
        client.do(*(f"widget_add {screen} {widget} string" for widget in widgets),
                  *updates(screen, widgets))


def scale_table(title, unit, populate, stage):
    """populate(server, size) returns the widgets to update."""
    # Waking a client on another core can cost more than a command, and happens by chance.
    stage.share_one_core()
    subjects, grown = [], []
    for size in SIZES:
        server = stage.showing("glyphd", NO_HEALING)
        empty = server.private_kib()
        subjects.append((server, populate(server, size)))
        grown.append(server.private_kib() - empty)
    all_costs = measure(subjects)
    rows = [[figure(size), *(figure(cost, "µs") for cost in costs), figure(kib, "KiB")]
            for size, costs, kib in zip(SIZES, all_costs, grown)]
    growth = [last / first for first, last in zip(all_costs[0], all_costs[-1])]
    return table(title, [unit, *COSTS, "Memory added"], [
        *rows, ["Growth", *(f"{each:.2f}×" for each in growth), goal("flat", max(growth) <= FLAT)]])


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
        names = [f"w{number:03}" for number in range(size)]
        add_widgets(server.client, names)
        return names

    return scale_table("CPU time of a command, by the widgets on its screen", "Widgets",
                       populate, stage)
