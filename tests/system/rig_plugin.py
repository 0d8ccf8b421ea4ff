"""The fixture that makes simulated boards."""

import pytest

from rig import Rig


@pytest.fixture
def rig(folders):
    """Makes a Rig, with the arguments of its constructor."""
    boards = []

    def make(*arguments, **options):
        boards.append(Rig(next(folders), *arguments, **options))
        return boards[-1]

    yield make
    for board in boards:
        board.close()
