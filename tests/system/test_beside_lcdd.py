"""The same conversations with glyphd and with Debian's LCDd give the same results."""

import random

import pytest

from harness import EVENT, SOURCE, TEXT_PANEL, wait_for

CASES = SOURCE / "tests" / "cases"
MENU_KEYS = "[menu]\nMenuKey=Escape\nEnterKey=Enter\nUpKey=Up\nDownKey=Down\n"
MARK = "test_func end-of-reply"
MARK_REPLY = ["test_func_func:  0 -> test_func", "test_func_func:  1 -> end-of-reply"]


def commands_of(case):
    return [line for line in case.read_text().splitlines() if not line.startswith("#")]


def read_reply(client):
    """The lines up to the mark. When a screen switches is a matter of timing, so not those."""
    lines = []
    while lines[-2:] != MARK_REPLY:
        line = client.line()
        if line is None:
            return lines + ["(closed)"]
        if line.startswith("menuevent ") or not EVENT.match(line):
            lines.append(line)
    return lines[:-2]


def converse(server, commands):
    """Pairs each command with its reply."""
    client = server.connect(hello=False)
    replies = []
    # LCDd loses lines that arrive in pieces, so each batch must fit in one of its reads.
    for start in range(0, len(commands), 20):
        batch = commands[start:start + 20]
        client.send(*(line for command in batch for line in (command, MARK)))
        replies += [read_reply(client) for _ in batch]
    return list(zip(commands, replies))


@pytest.mark.parametrize("case", sorted(CASES.glob("replies/*.txt")), ids=lambda case: case.stem)
def test_replies(glyphd, lcdd, case):
    commands = commands_of(case)
    assert converse(glyphd(), commands) == converse(lcdd(), commands)


@pytest.mark.parametrize("case", sorted(CASES.glob("layout/*.txt")), ids=lambda case: case.stem)
def test_pictures(glyphd, lcdd, case):
    ours, theirs = glyphd(), lcdd()
    assert converse(ours, commands_of(case)) == converse(theirs, commands_of(case))

    drawn = len(theirs.frames())
    wait_for(lambda: len(theirs.frames()) >= drawn + 2)
    assert "LCDproc" not in theirs.picture()[0] and "".join(theirs.picture()).strip()
    wait_for(ours.picture, theirs.picture())


class CommandMaker:
    """Makes up commands, valid and invalid, that keep clear of LCDd's known faults."""

    NUMBERS = ["0", "1", "2", "3", "7", "20", "300", "12x", "010", "0x1f", "+4", "-3", "x", '""']
    TEXTS = ["a", '"two words"', "{in braces}", r"a\ b", '""', "-", r'"q\"q"', "caf\\tx", "{a{b}c}"]
    SCREEN_OPTIONS = {
        "name": TEXTS, "wid": NUMBERS, "hgt": NUMBERS, "duration": NUMBERS,
        "timeout": ["0", "x", "900000"], "cursor_x": NUMBERS, "cursor_y": NUMBERS,
        "priority": NUMBERS + ["hidden", "background", "info", "foreground", "alert", "Info"],
        "heartbeat": ["on", "off", "open", "x"], "cursor": ["on", "off", "under", "block", "x"],
        "backlight": ["on", "off", "open", "toggle", "blink", "flash", "x"], "bogus": TEXTS,
    }
    # Each id has one type, so that the faults of a type can be avoided by id.
    WIDGETS = {"st": "string", "ti": "title", "hb": "hbar", "vb": "vbar", "ic": "icon",
               "sc": "scroller", "nu": "num", "f1": "frame", "f2": "frame", "zz": "button"}
    ITEMS = {"m1": "menu", "m2": "menu", "ac": "action", "ch": "checkbox", "ri": "ring",
             "sl": "slider", "nu": "numeric", "al": "alpha", "ip": "ip", "zz": "lever"}
    BOOLEANS = ["true", "false", "yes"]
    LINKS = [*ITEMS, "_quit_", "_close_", "_none_"]
    ITEM_OPTIONS = {
        "-text": TEXTS, "-is_hidden": BOOLEANS, "-prev": LINKS, "-next": LINKS,
        "-menu_result": ["none", "close", "quit", "x"], "-allow_gray": BOOLEANS,
        "-value": NUMBERS + ["on", "gray", "10.0.0.1"], "-strings": [r'"a\tb"', "a"],
        "-minvalue": ["-5", "0", "x"], "-maxvalue": ["9", "0x40", "1.5"], "-stepsize": NUMBERS,
        "-mintext": TEXTS, "-maxtext": TEXTS, "-minlength": NUMBERS, "-maxlength": ["5", "x"],
        "-password_char": TEXTS, "-allow_caps": BOOLEANS, "-allow_noncaps": BOOLEANS,
        "-allow_numbers": BOOLEANS, "-allowed_extra": TEXTS, "-v6": BOOLEANS, "-bogus": TEXTS,
        "text": TEXTS,
    }

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice

    def some(self, words, most):
        return self.random.choices(words, k=self.random.randint(0, most))

    def options(self, table, dashes=("",)):
        words = []
        for name in self.some(list(table), 3):
            words += [self.pick(dashes) + name, self.pick(table[name])]
        return words

    def screen(self):
        return self.pick(["s1", "s1", "s1", "s2", '""'])

    def widget_data(self, widget):
        def places(count, valid=False):
            return [self.pick(["0", "1", "2", "9x"] + ([] if valid else ["1", "4", "-1", "x"]))
                    for _ in range(count)]

        motion = [self.pick(["h", "v", "m", "vertical", "x", '""']), self.pick(["0", "2", "x"])]
        return {
            "title": [self.pick(self.TEXTS)],
            "hbar": places(2, valid=True) + [self.pick(self.NUMBERS)],
            "vbar": places(2, valid=True) + [self.pick(self.NUMBERS)],
            "num": places(2, valid=True),
            "icon": places(2) + [self.pick(["PLAY", "heart_open", "SMILEY", '""'])],
            "scroller": places(4) + motion + [self.pick(self.TEXTS)],
            "frame": places(6) + motion,
        }.get(self.WIDGETS[widget], places(2) + [self.pick(self.TEXTS)])

    def screen_command(self):
        widget = self.pick(list(self.WIDGETS))
        # Only ids of their own go into frames, since LCDd cannot delete a frame's child.
        inside = [self.pick(["k1", "k2"]), "string", self.pick(["-in", "in", "-on"]),
                  self.pick(["f1", "f2", "nowhere"])]
        return self.pick([
            ["screen_add", self.screen()],
            ["screen_add", self.screen()],
            ["screen_del", self.pick(["s2", '""', "s3"])],
            ["screen_set", self.screen(), *self.options(self.SCREEN_OPTIONS, ["-", "-", ""])],
            ["widget_add", self.screen(), widget, self.WIDGETS[widget]],
            ["widget_add", self.screen(), widget, self.WIDGETS[widget]],
            ["widget_add", self.screen(), *inside],
            ["widget_del", self.screen(), widget],
            ["widget_set", self.screen(), widget, *self.widget_data(widget)],
            ["widget_set", self.screen(), widget, *self.widget_data(widget)],
        ])

    def menu_command(self):
        item = self.pick(list(self.ITEMS))
        # An item always has the same parent, the only menu through which LCDd can delete it.
        parent = {"m2": "m1", "sl": "m1", "ch": "m2", "al": "m2"}.get(item, '""')
        opens = self.pick(["m1", "m2", "sl", "nu", "al", "ip", '""', "zz"])
        add = ["menu_add_item", parent, item, self.ITEMS[item], *self.some(self.TEXTS, 1)]
        return self.pick([
            add,
            add + self.options(self.ITEM_OPTIONS),
            ["menu_set_item", self.pick([parent, '""', "zz"]), item,
             *self.options(self.ITEM_OPTIONS)],
            ["menu_set_item", '""', item, *self.options(self.ITEM_OPTIONS)],
            ["menu_del_item", self.pick([parent, "zz"]), item],
            ["menu_goto", opens, *self.some(self.LINKS, 1)],
            ["menu_set_main", self.pick(["_main_", "zz"])],
        ])

    def other_command(self):
        keys = self.some(["A", "B", "Up", "Escape", "-shared"], 3)
        return self.pick([
            ["hello"], ["noop"], ["info"], ["frobnicate"], ['"open'], ["last\\"],
            ["test_func", *self.some(self.TEXTS, 4)],
            ["client_set", self.pick(["-name", "name", "-x"]), self.pick(self.TEXTS + ["name"])],
            ["client_add_key", *self.some(["-shared", "-exclusively", "-x"], 1), *keys],
            ["client_del_key", *keys],
            ["backlight", self.pick(self.SCREEN_OPTIONS["backlight"])],
            ["output", self.pick(self.NUMBERS + ["on", "off", "9" * 30])],
            ["sleep", self.pick(self.NUMBERS)],
        ])

    def command(self):
        words = self.pick([self.screen_command, self.menu_command, self.other_command])()
        chance = self.random.random()
        if chance < 0.08:
            words = words[:self.random.randint(1, len(words))]
        elif chance < 0.14:
            words.append(self.pick(self.TEXTS))
        return self.pick([" ", " ", "  ", "\t"]).join(words)


@pytest.mark.parametrize("seed", range(6))
def test_random_conversations(glyphd, lcdd, seed):
    maker = CommandMaker(seed)
    commands = [maker.command() for _ in range(800)]
    commands.insert(20, "hello")
    config = TEXT_PANEL + MENU_KEYS
    for ours, theirs in zip(converse(glyphd(config), commands), converse(lcdd(config), commands)):
        assert ours == theirs
