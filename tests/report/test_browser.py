"""The report as a colleague sees it."""

import os
import shutil

import pytest

QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]


def unavailable(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="module")
def visit(written):
    """The open page, and all that it requested, logged or asked."""
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        unavailable("playwright is not installed")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        unavailable("chromium is not on PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        page, events = browser.new_page(offline=True), []
        page.on("request", lambda request: events.append(request.url))
        # A request that the page's own policy blocks shows only here.
        page.on("console", lambda message: events.append(message.text))
        page.on("dialog", lambda dialog: (events.append(dialog.message), dialog.dismiss()))
        page.goto(written.as_uri())
        yield page, events
        browser.close()


def test_the_figures_load_with_no_outside_request(visit, written):
    page, events = visit
    widths = page.eval_on_selector_all("figure img", "all => all.map(i => i.naturalWidth)")
    assert len(widths) == 7
    assert min(widths) > 500
    assert [event for event in events if not event.startswith("data:")] == [written.as_uri()]


def test_markup_in_names_is_text(visit, table):
    page, _ = visit
    assert page.locator("#answer .part").all_text_contents() == list(table[0].columns[:2])
    assert page.get_by_text("<script>alert(1)</script>").first.is_visible()
    assert page.inner_text("h1") == "The parts predict <i>pH</i>."
    assert page.locator("script, i, #data b").count() == 0


@pytest.mark.parametrize(("width", "media"), [(320, "screen"), (1400, "screen"), (660, "print")])
def test_nothing_runs_off_the_page(visit, width, media):
    page, _ = visit
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(media=media)
    edges = page.eval_on_selector_all("body *", "a => a.map(e => e.getBoundingClientRect().right)")
    assert max(edges) <= width
    assert page.evaluate("document.documentElement.scrollWidth") <= width
