"""One browser for all the tests, and its page."""

import pytest

from chromium import start_chromium
from page import Page


@pytest.fixture(scope="session")
def browser():
    with start_chromium() as chromium:
        yield chromium


@pytest.fixture
def page(glyphd, browser):
    """Fails on any error of a script, and on any breach of the content security policy."""
    browser.get_log("browser")
    yield Page(browser)
    problems = [entry for entry in browser.get_log("browser") if entry["source"] != "network"]
    browser.get("about:blank")
    assert problems == []
