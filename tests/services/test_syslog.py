"""The log on /dev/log, in a mount namespace of its own."""

import re
import socket

import pytest

from harness import BUILD, TEXT_PANEL, Server


@pytest.mark.parametrize("kind", [socket.SOCK_DGRAM, socket.SOCK_STREAM])
def test_syslog_gets_lines_and_may_stall(kind, tmp_path):
    (tmp_path / "dev").mkdir()
    with socket.socket(socket.AF_UNIX, kind) as logger:
        logger.bind(str(tmp_path / "dev/log"))
        if kind == socket.SOCK_STREAM:
            logger.listen(1)
        own_dev = ["unshare", "--map-root-user", "--mount", "sh", "-c",
                   f'mount --bind {tmp_path}/dev /dev && exec "$@"', "-"]
        server = Server(tmp_path, [*own_dev, BUILD / "glyphd"],
                        TEXT_PANEL + "ReportLevel=5\nReportToSyslog=yes\n", ["-u", "root"])
        try:
            for _ in range(300):
                server.connect().close()
            first = logger if kind == socket.SOCK_DGRAM else logger.accept()[0]
            assert re.fullmatch(rf"<(29|3[01])>glyphd\[{server.pid}\]: .+\n",
                                first.recv(2000).decode())
        finally:
            assert server.stop() == 0
