"""The tree is as docs/architecture.md says."""

import graphlib
import re
from collections import defaultdict

from harness import SOURCE

MANUAL = (SOURCE / "docs/architecture.md").read_text() + (SOURCE / "CONTRIBUTING.md").read_text()
FOLDERS = re.findall(r"^\| `([\w/]+)/` \|", MANUAL, re.M)
FILES = [path for top in ("src", "drivers", "clients") for path in SOURCE.glob(f"{top}/**/*.[ch]")]
# Each includes the parts of its program, wherever they are listed.
ENTRY_POINTS = {"src/main.c", "drivers/driver.c"}


def name(path):
    return str(path.relative_to(SOURCE))


def includes(path):
    for header in re.findall(r'^#include "(.*)"', path.read_text(), re.M):
        yield SOURCE / header if (SOURCE / header).exists() else SOURCE / "src" / header


def test_a_folder_includes_only_from_those_listed_above_it():
    assert len(FILES) > 200
    assert [(name(path), name(header)) for path in FILES for header in includes(path)
            if name(path) not in ENTRY_POINTS
            and FOLDERS.index(name(header.parent)) > FOLDERS.index(name(path.parent))] == []


def test_no_modules_include_each_other():
    """A module is a header with the source of the same name."""
    uses = defaultdict(set)
    for path in FILES:
        module = path.with_suffix("")
        if name(path) not in ENTRY_POINTS:
            uses[module] |= {header.with_suffix("") for header in includes(path)} - {module}
    # It raises an error that lists a cycle.
    assert len(list(graphlib.TopologicalSorter(uses).static_order())) > 100


def test_the_daemon_includes_nothing_from_the_clients():
    assert [name(path) for path in FILES for header in includes(path)
            if name(header).startswith("clients/") and not name(path).startswith("clients/")] == []


def test_the_daemon_sees_only_the_drivers_interface():
    seen = {name(header) for path in FILES if name(path).startswith("src/")
            for header in includes(path) if name(header).startswith("drivers/")}
    assert seen == {"drivers/driver.h"}


def test_no_two_types_share_a_name():
    places = defaultdict(list)
    for path in FILES:
        # The build takes either this or gpiod2.c.
        if path.name != "gpiod1.c":
            for tag in re.findall(r"^(?:struct|enum) (\w+) \{", path.read_text(), re.M):
                places[tag].append(name(path))
    assert len(places) > 100
    assert {tag: paths for tag, paths in places.items() if len(paths) > 1} == {}


def test_a_shared_type_has_more_than_a_word_for_a_name_unless_that_is_its_owners():
    assert [f"{name(path)}: {tag}" for path in FILES if path.suffix == ".h"
            for tag in re.findall(r"^(?:struct|enum) ([a-z0-9]+) \{", path.read_text(), re.M)
            if tag not in (path.stem, path.parent.name)] == []


def test_every_file_and_function_that_the_page_names_exists():
    code = "".join(path.read_text() for path in FILES)
    paths = re.findall(r"`((?:src|drivers|clients|tests|docs)/[\w./]*)`", MANUAL)
    assert [path for path in paths if not (SOURCE / path).exists()] == []
    assert [call for call in re.findall(r"`(\w+_\w+)\(\)`", MANUAL) if call + "(" not in code] == []
