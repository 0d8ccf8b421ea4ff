"""One browser for all the tests."""

import pytest

from chromium import start_chromium


@pytest.fixture(scope="session")
def browser():
    with start_chromium() as chromium:
        yield chromium
