import csv
import random
from collections import Counter
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest
from fsrs import Card, Rating, Scheduler

from actulib import ActulibError
from actulib.practice.mocks import choose
from actulib.practice.progress import Attempt, Mastery, export, mastery, mistake_counts
from actulib.practice.revision import due_dates, reviews, suggestions

START = datetime(2026, 1, 1, tzinfo=UTC)


def entry(id, lesson=1, marks=4, teaches=(), kinds=("number",)):
    return SimpleNamespace(id=id, lesson=lesson, marks=marks, teaches=teaches, kinds=kinds)


def tried(id, day, marks, variant=None, mistakes=(), hints=0, part="i", answer="1"):
    at = (START + timedelta(day)).timestamp()
    return Attempt(
        at, id, day if variant is None else variant, "", 1, part, answer, "wrong", marks, 4, mistakes, hints
    )


def order(history, bank, day):
    return [(s.exercise.id, s.reason) for s in suggestions(history, bank, START + timedelta(day))]


def test_the_dates_are_those_of_fsrs():
    scheduler, card = Scheduler(learning_steps=(), enable_fuzzing=False), Card(1)
    for day, rating in [(0, Rating.Good), (3, Rating.Good), (20, Rating.Hard)]:
        card, _ = scheduler.review_card(card, rating, START + timedelta(day))
    history = [tried("a", 0, 4), tried("a", 3, 4), tried("a", 20, 4, hints=1)]
    assert due_dates(reviews(history)) == {"a": card.due}


def test_correcting_an_answer_does_not_put_off_its_revision():
    history = [tried("a", 0, 0, variant=1), tried("a", 0.001, 4, variant=1)]
    assert due_dates(reviews(history)) == {"a": START + timedelta(minutes=10)}


def test_full_marks_on_one_part_is_not_mastery_of_the_exercise():
    bank = [entry("whole"), entry("half", marks=8)]
    history = [tried("whole", 0, 4), tried("half", 0, 4)]
    assert order(history, bank, 0.5) == [("half", "due"), ("whole", "early")]


def test_what_is_due_comes_before_what_is_new_and_what_is_known():
    bank = [entry("later", lesson=2), entry("known"), entry("new"), entry("failed")]
    history = [tried("known", 0, 4), tried("failed", 0, 1)]
    assert order(history, bank, 1) == [
        ("failed", "due"),
        ("new", "new"),
        ("later", "new"),
        ("known", "early"),
    ]
    assert order(history, bank, 30)[:2] == [("failed", "due"), ("known", "due")]


def test_a_repeated_mistake_is_favoured_until_it_is_mended():
    bank = [entry("old"), entry("a"), entry("new"), entry("cure", teaches=["slip"])]
    bank.append(entry("beyond", lesson=9, teaches=["slip"]))
    history = [tried("old", 0, 0), tried("a", 1, 0, mistakes=("slip",))]
    assert [id for id, _ in order(history, bank, 3)] == ["old", "a", "new", "cure", "beyond"]
    history.append(tried("a", 2, 0, mistakes=("slip",)))
    assert [id for id, _ in order(history, bank, 3)] == ["a", "old", "cure", "new", "beyond"]
    history += [tried("cure", 3, 4), tried("a", 4, 4)]
    assert not any(s.mistake for s in suggestions(history, bank, START + timedelta(5)))


def test_mastery_counts_the_first_try_with_the_latest_numbers():
    history = [tried("a", 0, 4, 1), tried("a", 1, 1, 2), tried("a", 2, 4, 2), tried("a", 3, 3, 1, part="ii")]
    bank = [entry("a", marks=8), entry("b"), entry("c", lesson=2)]
    assert mastery(history, bank) == [Mastery(1, 4, 8, 12), Mastery(2, 0, 0, 4)]


def test_a_mistake_counts_once_a_question():
    history = [tried("a", day, 0, variant, ("slip",)) for day, variant in enumerate([1, 1, 2])]
    assert mistake_counts(history) == {"slip": 2}


def test_the_export_keeps_answers_as_text(tmp_path):
    path = export([tried("a", 0, 1.5, mistakes=("x", "y"), answer="=2132\n£5")], tmp_path / "p.csv")
    with path.open(encoding="utf-8-sig", newline="") as file:
        [row] = csv.DictReader(file)
    assert (row["at"], row["marks"], row["mistakes"]) == ("2026-01-01T00:00:00+00:00", "1.5", "x y")
    assert row["answer"] == "'=2132\n£5"
    with pytest.raises(ActulibError, match=r"ends in \.csv"):
        export([], tmp_path / "lesson.ipynb")
    with pytest.raises(ActulibError, match="cannot be written"):
        export([], path / "p.csv")


BANK = [entry(f"{n}-{m}", n, m) for n in range(1, 15) for m in (1, 2, 2.5, 3, 4, 5, 6, 8, 10, 13)]
BANK.append(entry("program", kinds=("code",)))


@pytest.mark.parametrize("minutes", [30, 60, 200])
def test_papers_fill_the_time_with_topics_weighted_as_in_the_exam(minutes):
    rng, marks = random.Random(1), Counter()
    for _ in range(150):
        paper = choose(BANK, minutes, rng)
        assert 2 * sum(e.marks for e in paper) == minutes
        assert len({e.id for e in paper} - {"program"}) == len(paper)
        for exercise in paper:
            marks[exercise.lesson] += exercise.marks
    shares = [
        sum(marks[n] for n in topic) / marks.total() for topic in [(1, 2), (3, 4, 5, 6), (7,), (8, 9), (10,)]
    ]
    assert shares == pytest.approx([share / 80 for share in (14, 20, 19, 15, 12)], abs=0.03)
    assert max(marks) == 10


@pytest.mark.parametrize("minutes", [0, -5, 1, 10_000, float("nan"), "sixty", None])
def test_an_impossible_length_is_refused(minutes):
    with pytest.raises(ActulibError, match="minutes"):
        choose(BANK, minutes, random.Random(1))
