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
    assert len(widths) == 10
    assert min(widths) > 300
    assert [event for event in events if not event.startswith("data:")] == [written.as_uri()]


def test_markup_in_names_is_text(visit, table):
    page, _ = visit
    labels = page.locator("#parts tbody th").all_text_contents()
    assert set(labels[:2]) == {table[0].columns[0], "Blautia"}
    assert page.get_by_text("<script>alert(1)</script>").first.is_visible()
    assert page.inner_text("h1") == "The composition predicts <i>pH</i>."
    assert page.locator("main script, i, #data b").count() == 0


def test_the_parts_can_be_searched(visit):
    page, _ = visit
    rows = page.locator("#all-parts tbody tr:visible")
    assert rows.count() == 25
    page.get_by_role("searchbox").fill("firmicutes PB1-")
    assert [text.split()[0] for text in rows.all_inner_texts()] == ["Blautia"]
    page.get_by_role("searchbox").fill("")
    page.get_by_text("Show all").click()
    assert rows.count() == 30


@pytest.mark.parametrize(("name", "start"), [("errors.svg", "<?xml"), ("errors.csv", "size,error")])
def test_a_figure_and_its_numbers_can_be_saved(visit, name, start):
    page, _ = visit
    with page.expect_download() as saving:
        page.click(f'a[download="{name}"]')
    assert saving.value.suggested_filename == name
    assert saving.value.path().read_text("utf-8").startswith(start)


def test_the_four_questions_fit_the_first_screen(visit):
    page, _ = visit
    page.set_viewport_size({"width": 1440, "height": 900})
    assert page.locator(".questions").bounding_box()["height"] < 800


@pytest.mark.parametrize(("width", "media"), [(320, "screen"), (1400, "screen"), (660, "print")])
def test_nothing_runs_off_the_page(visit, width, media):
    page, _ = visit
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(media=media)
    # On a screen a wide table scrolls in its own frame. On paper it cannot.
    inside = "body *" if media == "print" else "body *:not(.scroll *)"
    edges = page.eval_on_selector_all(inside, "a => a.map(e => e.getBoundingClientRect().right)")
    assert max(edges) <= width
    assert page.evaluate("document.documentElement.scrollWidth") <= width
