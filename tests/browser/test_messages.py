"""The page's form, and its live list of messages."""

import signal

import pytest
from selenium.webdriver import Keys

from harness import wait_for
from web import TOKEN, Site


@pytest.fixture
def site(glyphd, page):
    site = Site(glyphd, web=f"Token={TOKEN}")
    page.open(site)
    page.fill(token=TOKEN + " ")
    return site


def post(page, **fields):
    """Returns the note under the form, once the request has ended."""
    page.fill(**fields)
    page.find("#send").click()
    wait_for(page.find("#send").is_enabled)
    return page.text("#post-note")


def wait_listed(page, *texts):
    wait_for(lambda: sorted(page.texts(".message-text")), sorted(texts))


def test_the_form_posts_and_the_list_removes(site, page):
    assert post(page, text="Hot" + Keys.ARROW_LEFT + Keys.ARROW_RIGHT + Keys.ENTER + "<b>tea</b>",
                screen=" a/b?ü ", duration="600 ") == ""
    wait_for(lambda: page.text("#text").split(), ["Hot", "<b>tea</b>"])
    wait_listed(page, "Hot\n<b>tea</b>")
    page.wait_text("#messages .badge", "visible")
    assert page.texts(".facts span")[:3] == ["a/b?ü", "foreground", "10 min left"]
    assert TOKEN not in page.browser.page_source + page.browser.current_url

    page.find(".remove").click()
    wait_listed(page)
    assert site.kept() == [] and page.find("#no-messages").is_displayed()


def test_the_list_follows_what_becomes_of_a_message(site, page):
    post(page, text="Mine", screen="a")
    site.post("b?priority=alert", "Theirs")
    wait_for(lambda: page.texts("#messages .badge"), ["visible", "covered"])
    assert site.kept()[0]["reason"] in page.text("#messages")
    site.post("a?duration=3", "Replaced")
    wait_listed(page, "Replaced", "Theirs")
    wait_listed(page, "Theirs")
    assert "Posted" not in page.text("body")


def test_only_a_name_that_was_typed_replaces_and_the_button_says_so(site, page):
    post(page, text="One")
    post(page, text="Two")
    post(page, text="Three", screen="laundry")
    page.wait_text("#send", "Replace")
    post(page, text="Four")
    wait_listed(page, "One", "Two", "Four")


def test_a_refusal_names_its_field_and_loses_nothing(site, page):
    good = {"text": "Text", "screen": "a", "duration": "", "token": TOKEN}
    for field, value, note in [
        ("text", "", "Text: Write something"),
        ("text", " \n\u00a0\u200b", "Text: Write something"),
        ("text", "é" * 35_000, "Text: It may have 16384 bytes"),
        ("screen", "..", "Name: "),
        ("screen", ". ", "Name: "),
        ("duration", "soon", 'Duration: It cannot be "soon"'),
        ("duration", "0", "Duration: It cannot be 0"),
        ("token", "", "Token: "),
        ("token", "ключ", "Token: "),
        ("token", TOKEN + "x", "Token: The token is wrong."),
    ]:
        page.browser.execute_script("""
            for (const [name, value] of Object.entries(arguments[0]))
                document.getElementById("post").elements[name].value = value;
        """, {**good, field: value})
        assert post(page).startswith(note)
        at_fault = page.find("[aria-invalid]")
        assert at_fault == page.browser.switch_to.active_element
        assert (at_fault.get_attribute("name"), at_fault.get_property("value")) == (field, value)
    assert site.kept() == []


def test_after_posting_or_removing_the_keyboard_works_the_panel(site, page):
    site.client.do("client_add_key -exclusively Enter")
    for act in (lambda: post(page, text="Clicked"),
                lambda: page.fill(text="Typed", duration="60" + Keys.ENTER),
                lambda: page.find(".remove").click()):
        before = len(site.kept())
        act()
        wait_for(lambda: len(page.texts(".remove")) == len(site.kept()) != before)
        page.type(Keys.ENTER)
        site.client.wait_event("key Enter")
    assert len(site.kept()) == 1


def test_a_post_is_pending_and_then_times_out(site, page):
    page.fill(text="Late")
    site.server.process.send_signal(signal.SIGSTOP)
    try:
        page.find("#send").click()
        assert page.text("#post-note") == "Sending…" and not page.find("#send").is_enabled()
        page.wait_text("#post-note", "did not answer")
    finally:
        site.server.process.send_signal(signal.SIGCONT)
    assert page.find("#send").is_enabled() and page.find("textarea").get_property("value") == "Late"


def test_seven_windows_share_one_feed_and_outlive_its_owner(site, page):
    browser, first = page.browser, page.browser.current_window_handle
    try:
        for _ in range(6):
            browser.switch_to.new_window("window")
            page.open(site)
        wait_for(lambda: site.metrics()["glyphd_web_viewers"], 1)
        assert post(page, text="From the last", token=TOKEN) == ""
        browser.close()
        site.post("b", "Afterwards")
        for window in browser.window_handles:
            browser.switch_to.window(window)
            wait_listed(page, "From the last", "Afterwards")
            assert page.text("#summary") == "Live"
        wait_for(lambda: site.metrics()["glyphd_web_viewers"], 1)
    finally:
        for window in set(browser.window_handles) - {first}:
            browser.switch_to.window(window)
            browser.close()
        browser.switch_to.window(first)


def test_without_a_token_the_form_gives_way_to_advice(glyphd, page):
    site = Site(glyphd)
    site.client.show("Kept")
    site.client.do("screen_keep s a")
    page.open(site)
    wait_listed(page, "Kept")
    assert not page.find("#post").is_displayed() and "TokenFile" in page.text("#posts-off")
    assert not page.find(".remove").is_displayed()
