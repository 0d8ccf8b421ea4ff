"""A million commands from clients that come and go, with panel faults and reloads."""

import random
import socket
import struct

from harness import NO_QUARANTINE, Client, wait_for

ROUNDS = 20
VISITS = 50
COMMANDS = 1000

FAULTS = ["slipped-nibble", "power-dip", "replug"]


def visit(dice):
    """What one client says: a little of everything that takes memory."""
    def noise():
        return "".join(dice.choices("abc Łódź€Ж", k=dice.randint(0, 40)))

    makers = [
        lambda n: f"screen_add s{n}",
        lambda n: f"screen_set s{n} -priority {dice.randint(1, 255)} -name {{{noise()}}}",
        lambda n: f"widget_add s{n} w{dice.randrange(9)} string",
        lambda n: f"widget_set s{n} w{dice.randrange(9)} 1 {n + 1} {{{noise()}}}",
        lambda n: f"widget_set s{n} w{dice.randrange(9)} 5 {n + 1} {{{noise()}}}",
        lambda n: f"widget_del s{n} w{dice.randrange(20)}",
        lambda n: f"screen_del s{dice.randrange(40)}",
        lambda n: f"screen_keep s{dice.randrange(80)} kept{n}",
        lambda n: f"client_add_key K{dice.randrange(99)}",
        lambda n: f"menu_add_item {{}} i{dice.randrange(20)} alpha {{{noise()}}}",
        lambda n: f"menu_del_item {{}} i{dice.randrange(20)}",
        lambda n: f"glyph_set g{n} x 1 2 3 4 5 6 7 {dice.randrange(32)}",
        lambda n: f"nonsense {noise()}",
    ]
    lines = ["hello", "client_set -name visitor"]
    lines += [dice.choice(makers)(dice.randrange(4)) for _ in range(COMMANDS - 3)]
    return "".join(line + "\n" for line in lines + ["noop"]).encode()


def disconnect(client, dice):
    """Politely, in mid-line, or with a reset."""
    manner = dice.randrange(3)
    if manner == 0:
        client.send("bye")
    elif manner == 1:
        client.socket.sendall(b'widget_set s0 w0 1 1 "unfini')
    else:
        client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    client.close()


def test_memory_and_descriptors_stay_flat_and_the_panel_ends_right(glyphd, rig):
    dice = random.Random(1)
    visits = [visit(dice) for _ in range(VISITS)]
    board = rig()
    server = glyphd(board.config(), env={
        **board.env, "ASAN_OPTIONS": f"{board.env['ASAN_OPTIONS']}:{NO_QUARANTINE}"})
    resident = server.connect()
    resident.show("")
    resident.do("glyph_set last x 1 2 4 8 16 8 4 2")
    board.wait_text("")
    descriptors = server.descriptors()

    memory = []
    for number in range(ROUNDS):
        connected = []
        for script in dice.sample(visits, VISITS):
            connected.append(Client(server.address))
            connected[-1].socket.sendall(script)
            while connected[-1].input.readline() not in (b"noop complete\n", b""):
                pass
            if len(connected) > 5:
                disconnect(connected.pop(dice.randrange(5)), dice)
        board.fault(dice.choice(FAULTS))
        assert ": reloaded" in server.reload(board.config() + f"[server]\nWaitTime={number + 2}\n")
        for client in connected:
            disconnect(client, dice)
        wait_for(lambda: server.descriptors() <= descriptors)
        memory.append(server.private_kib())

    # Losing as little as one small block a command would add 16 MB in the second half.
    assert memory[-1] - memory[ROUNDS // 2] < 512, memory

    resident.do("screen_set s -priority alert", r'widget_set s r1 1 1 "\g(last) 21°C"')
    board.wait_text("▒ 21°C")
    wait_for(lambda: board.snapshot().dots[0][0], (1, 2, 4, 8, 16, 8, 4, 2))
