"""Every exercise of the bank marks its own answers as it should. Pick one with -k and its id."""

from collections import Counter

import pytest

from actulib import practice
from actulib.practice.audit import audit_variants
from actulib.practice.definition import drawn

BANK = practice.exercises()
VARIANTS = 20


@pytest.mark.parametrize("exercise", BANK, ids=lambda exercise: exercise.id)
def test_audit(exercise):
    faults = audit_variants(exercise, VARIANTS)
    assert not faults, "\n".join(faults[:10])
    assert len({drawn(exercise, variant, brief=True).markdown() for variant in range(1, VARIANTS)}) > 1


def test_ids_are_unique_and_can_be_looked_up():
    assert [id for id, count in Counter(exercise.id for exercise in BANK).items() if count > 1] == []
    assert all(practice.get(exercise.id) is exercise for exercise in BANK)


def test_each_exercise_is_in_the_module_of_its_lesson():
    for exercise in BANK:
        assert exercise in practice.exercises(exercise.lesson)
    assert sum(len(practice.exercises(lesson)) for lesson in range(15)) == len(BANK)
    assert all(f"lesson{exercise.lesson:02}" in exercise._write.__module__ for exercise in BANK)


def test_the_bank_covers_the_course():
    counts = Counter(exercise.lesson for exercise in BANK)
    assert [n for n in range(1, 15) if counts[n] < (10 if 2 <= n <= 8 else 5)] == []
    assert sum(exercise.marks >= 8 and len(exercise.question(1).parts) > 1 for exercise in BANK) >= 25
    kinds = {kind for exercise in BANK for kind in exercise.kinds}
    assert kinds == {"number", "notation", "working", "choice", "table", "code"}
