"""Driver=text on a terminal."""

import fcntl
import os
import pty
import select
import tty

from harness import BUILD, FRAME, Client, free_port, wait_for


def connect(port):
    try:
        return Client(("127.0.0.1", port))
    except ConnectionRefusedError:
        return None


def test_a_terminal_that_is_not_read_holds_up_nobody(spawn, tmp_path):
    reader, terminal = pty.openpty()
    tty.setraw(terminal)
    port = free_port()
    config = tmp_path / "glyphd.conf"
    config.write_text("[server]\nDriver=text\nReportLevel=5\n[text]\nSize=40x4\n")
    # The log goes to the same terminal.
    spawn("sh", "-c", 'exec "$@" 2>&1', "-", BUILD / "glyphd", "-f", "-c", config, "-p", port,
          *(["-u", "root"] if os.geteuid() == 0 else []), stdout=terminal)
    client = wait_for(lambda: connect(port))
    client.ask("hello")
    client.show("")

    def show(text):
        client.do(f"widget_set s r1 1 1 {text}")
        wait_for(lambda: text in str(snapshot()))

    def snapshot():
        client.send("snapshot")
        return list(iter(client.reply, "success"))

    for frame in range(1000):
        show(f"frame{frame}")
        if not select.select([], [terminal], [], 0)[1]:
            break
    # The kernel makes some more room in the background.
    for extra in range(50):
        show(f"extra{extra}")
    connect(port).ask("hello")
    assert frame < 999, "the terminal never filled"
    wait_for(lambda: not fcntl.fcntl(terminal, fcntl.F_GETFL) & os.O_NONBLOCK)

    seen = ""

    def last_frame():
        nonlocal seen
        while select.select([reader], [], [], 0)[0]:
            seen += os.read(reader, 65536).decode()
        return "".join(FRAME.findall(seen)[-1:])

    wait_for(lambda: "extra49" in last_frame())
    connect(port).close()
    wait_for(lambda: last_frame() and "messages were lost" in seen)
    client.close()
    os.close(reader)
    os.close(terminal)
