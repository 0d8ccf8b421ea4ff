"""A flag's abbreviation that a release took still means that flag, in all three programs."""

import pytest

from harness import FRAME, run

SHOW = "duration= keep= priority= align= scroll= speed= backlight= server= help version"
# A command line, and the flags that it had in one release. An = marks those with a value.
RELEASED = [
    ("glyphd --check -c /dev/null",
     "config= driver= foreground address= port= user= wait-time= syslog= report-level= "
     "server-screen= check test-pattern detect= help version"),
    ("glyphkiosk -c absent", "monitor print-monitor check server= root= verbose help version"),
    ("glyphkiosk -c absent",
     "monitor print-monitor check watch sample server= root= verbose help version"),
    ("glyphctl show text", SHOW),
    ("glyphctl tail", SHOW + " color= brightness= encoding= tee wait="),
    ("glyphctl clear", "all if-exists server= wait= help version"),
    ("glyphctl status", "json server= wait= help version"),
]


def shortest(flag, flags):
    return next(flag[:length] for length in range(1, len(flag) + 1)
                if sum(other.startswith(flag[:length]) for other in flags) == 1)


@pytest.mark.parametrize("command, flags", RELEASED)
def test_the_shortest_abbreviation_does_what_its_flag_does(command, flags, tmp_path):
    def outcome(name, has_value):
        # The value is wrong for most flags, and the message then tells them apart.
        status, output, log = run(*command.split(), f"--{name}" + "=./absent" * has_value,
                                  cwd=tmp_path, input="", env={"GLYPHD_SERVER": "./none"})
        # How many frames a virtual panel prints before it exits is a matter of timing.
        return status, FRAME.sub("", output), log

    for flag in flags.split():
        name = flag.rstrip("=")
        abbreviation = shortest(name, flags.split())
        assert outcome(abbreviation, name != flag) == outcome(name, name != flag), abbreviation
