import time

import pytest

from actulib import ActulibError, LifeTable, practice
from actulib.practice import mocks
from actulib.practice.mocks import Mock
from actulib.practice.progress import attempts
from actulib.practice.progress_sitting import Sitting
from actulib.widgets import progress
from actulib.widgets.examining import MockView
from actulib.widgets.revising import RevisionView


def text_of(widget):
    value = getattr(widget, "value", "")
    return " ".join([value if isinstance(value, str) else "", *map(text_of, getattr(widget, "children", ()))])


def later(monkeypatch, minutes):
    now = time.time
    monkeypatch.setattr(time, "time", lambda: now() + 60 * minutes)


@pytest.fixture
def answered(monkeypatch):
    """A paper under way with its first part answered correctly, and that part."""
    monkeypatch.setattr(mocks, "exercises", lambda: [practice.get("growing-whole-life")])
    view = MockView(16)
    assert Mock.latest() is None
    view.buttons["Start the clock"].click()
    assert not view.errors.value
    part = Mock.latest().sittings()[0].question.parts[0]
    view.boxes[1, part.name].text = part.answer
    return view, part


def test_a_paper_is_resumed_and_marked_only_when_handed_in(answered, monkeypatch):
    first, part = answered
    paper = Mock.latest()
    later(monkeypatch, 5)
    view = MockView(90)
    assert Mock.latest() == paper
    assert view.boxes[1, part.name].text == part.answer
    assert f"{paper.minutes - 5:g} minutes left" in view.clock.value
    view.buttons["Hand in"].click()
    assert not attempts()
    assert "al-notice" not in text_of(view.body)
    view.buttons["Yes, mark it"].click()
    assert f"Your script: {part.marks:g} of {paper.minutes / 2:g} marks" in text_of(view.body)

    first.boxes[1, part.name].text = ""
    assert "does not count" in first.boxes[1, part.name].errors.value
    again = MockView(16)
    again.buttons["See my last script"].click()
    assert text_of(again.body) == text_of(view.body)
    assert [(a.marks, a.mock) for a in attempts()] == [(part.marks, paper.id)]


@pytest.mark.parametrize("reopened", [False, True])
def test_when_time_is_up_the_paper_is_handed_in_as_it_stood(answered, monkeypatch, reopened):
    view, part = answered
    later(monkeypatch, 17)
    view.boxes[1, part.name].text = ""
    view = MockView(16) if reopened else view
    assert not view.tick()
    assert "Time is up" in text_of(view.body)
    assert [a.marks for a in attempts()] == [part.marks]


def test_a_paper_leaves_out_what_a_table_cannot_serve(monkeypatch):
    monkeypatch.setattr(mocks, "exercises", lambda: [practice.get("growing-whole-life")])
    with pytest.raises(ActulibError, match="No exercise suits"):
        mocks.set_paper(30, LifeTable.from_q([0.1, 1.0], first_age=0))


def test_a_misspelt_table_is_refused_at_once():
    for make in (lambda table: MockView(30, table), RevisionView):
        with pytest.raises(ActulibError, match="AM92"):
            make("AM29")


def test_revision_asks_what_is_due_with_new_numbers_and_then_moves_on(monkeypatch):
    exercise = practice.exercises(3)[-1]
    with monkeypatch.context() as patch:
        later(patch, -60)
        Sitting(exercise, 2).reveal()
    assert "`al.revise()`: **1**" in repr(progress())
    revision = RevisionView()
    assert (revision.view.sitting.exercise, revision.view.sitting.variant) == (exercise, 3)
    revision.next_button.click()
    assert revision.view.sitting.exercise != exercise
    assert "Nothing is due" in revision.view.stem.value
