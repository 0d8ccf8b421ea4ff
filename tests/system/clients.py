"""What the tests of glyphctl and glyphkiosk share."""

import os
import subprocess

from harness import BUILD, PATIENCE


def text_panel(size="20x4", more=""):
    """With the server's own screen out of the rotation."""
    return f"[server]\nDriver=text\nServerScreen=no\n{more}\n[text]\nSize={size}\n"


def address_of(server):
    return f"127.0.0.1:{server.port}"


def run(program, *arguments, env=None, **options):
    """Runs a program to its end. Returns its exit status, its output and its log."""
    done = subprocess.run([BUILD / program, *map(str, arguments)], capture_output=True, text=True,
                          timeout=PATIENCE, env={**os.environ, **(env or {})}, **options)
    return done.returncode, done.stdout, done.stderr
