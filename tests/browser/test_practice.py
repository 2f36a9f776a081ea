"""Practice as a student meets it, in real JupyterLab."""

import re
import sqlite3
from contextlib import closing

from playwright.sync_api import expect

from tests.browser.harness import PATIENCE

expect.set_options(timeout=PATIENCE * 1000)

OWN_EXERCISE = """
from actulib.practice import authoring as ex

@ex.exercise("own-premium", "A whole life premium", lesson=5)
def own(draw):
    basis = al.Basis("AM92", interest=0.04, expenses=[al.Renewal(50)])
    premium = ex.premium(al.Policy.whole_life(age=40, sum_assured=100_000), basis)
    text = f"Policy {draw.integer(10_000, 99_999)} is for £100,000."
    return ex.Problem(text, ex.working("Find the premium.", premium, 6))

al.ask(own)
"""
RENEWALS_FROM_YEAR_ONE = """P*adue:40 = 100000*A:40 + 50*adue:40
P*20.005 = 100000*0.23056 + 50*20.005
P = 1202.51"""


def run(lab, source):
    assert lab.open([f"import actulib as al\n{source}"]).run_all().errors() == []
    return lab


def test_a_working_with_one_slip_is_flagged_named_and_followed_through(lab):
    run(lab, OWN_EXERCISE)
    box = lab.notebook.get_by_label("Answer to part (i)")
    box.fill(RENEWALS_FROM_YEAR_ONE)
    expect(lab.notebook.locator(".al-reading mjx-container")).to_be_visible()
    box.press("Tab")
    lab.page.keyboard.press("Enter")
    verdict = lab.notebook.locator(".al-notice.al-partial")
    expect(verdict.locator(".al-status")).to_have_text(["✗ wrong", *["→ follows through"] * 2])
    expect(verdict).to_contain_text(re.compile("You probably [^.]*renewal"))
    assert verdict.inner_text().count("You probably") == 1
    assert 4 <= float(re.search(r"([\d.]+) of 6 marks", verdict.inner_text())[1]) < 6
    assert lab.wait().errors() == lab.maths_errors() == []

    # After a reload the kernel cannot change the static question, which must not stay on show.
    stem = lab.notebook.get_by_text(re.compile(r"Policy \d+ is for")).locator("visible=true")
    old = stem.inner_text()
    lab.save()
    lab.reload().notebook.get_by_role("button", name="New numbers").click()
    expect(box).to_have_value("")
    lab.wait()
    assert stem.inner_text() != old


def test_a_slider_on_a_slide_redraws_the_one_picture(lab):
    run(lab, "al.explore.variable_benefits()").start_slides()
    picture, caption = lab.notebook.locator("img:visible"), lab.notebook.locator(".al-caption")
    expect(caption).to_contain_text("£")
    before, words, place = picture.get_attribute("src"), caption.inner_text(), picture.bounding_box()
    lab.notebook.get_by_role("slider").first.press("ArrowRight")
    expect(caption).not_to_have_text(words)
    lab.wait()
    assert picture.get_attribute("src") != before
    assert picture.bounding_box() == place
    assert lab.slide_overflow() == 0


def test_a_mock_survives_a_reload_and_a_restart(lab):
    run(lab, "al.mock(minutes=40)")
    assert lab.page.locator('body[data-jp-deck-mode="presenting"]').count() == 0, (
        "left over from another test"
    )
    lab.notebook.get_by_role("button", name="Start the clock").click()
    boxes, clock = lab.notebook.locator(".al-input").get_by_role("textbox"), lab.notebook.get_by_role("timer")
    boxes.first.fill("123.45")
    expect(lab.notebook).to_contain_text("Parts answered: 1 of")
    stems = lab.notebook.locator(".al-question > .al-text")
    paper = lab.wait() and stems.all_inner_texts()
    lab.save()

    lab.reload()
    expect(boxes.first).to_have_value("123.45")
    boxes.first.fill("678.9")
    lab.wait().restart_kernel()
    expect(lab.notebook.locator(".al-mock.jupyter-widgets-disconnected")).to_be_visible()
    with closing(sqlite3.connect(lab.server.home / "progress.sqlite")) as database, database:
        database.execute("UPDATE mocks SET started = started - 600")  # a restart that took ten minutes
    lab.run_all()
    expect(boxes.first).to_have_value("678.9")
    assert stems.all_inner_texts() == paper
    assert 0 < int(clock.inner_text().split()[0]) <= 30
    expect(lab.notebook.locator(".al-notice")).to_have_count(0)

    lab.notebook.get_by_role("button", name="Hand in").click()
    lab.notebook.get_by_role("button", name="Yes, mark it").click()
    expect(lab.notebook).to_contain_text(re.compile(r"Your script: [\d.]+ of"))
    expect(lab.notebook.locator(".al-notice", has_text="678.9")).to_have_count(1)
    assert lab.wait().errors() == lab.maths_errors() == []
