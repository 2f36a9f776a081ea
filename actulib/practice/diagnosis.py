"""Where mistakes lead: the answer and the formula after each one that can arise, and after each pair."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from itertools import combinations
from math import isclose
from typing import NamedTuple

from actulib.errors import ActulibError
from actulib.notation.evaluation import value
from actulib.practice.marking import Slip
from actulib.practice.mistakes import MISTAKES
from actulib.practice.mistakes.changes import Change, restated, symbol_changes
from actulib.practice.quantities import Quantity, as_typed, with_replaced

_CHANGES = [change for mistake in MISTAKES.values() for change in mistake.changes]


class Outcome(NamedTuple):
    """The answer to which some changes lead."""

    changes: tuple[Change, ...]
    value: float

    @property
    def slips(self) -> tuple[Slip, ...]:
        return tuple(change.mistake.slip for change in self.changes)


def answer_after(quantity: Quantity, changes: Sequence[Change]) -> float | None:
    """The answer after the changes, or None if they lead to something that cannot be valued."""
    try:
        return _valued(reduce(restated, changes, quantity), tuple(c for c in changes if c.of_symbol))
    except ActulibError:
        return None


@lru_cache(maxsize=4096)
def _valued(quantity: Quantity, changes: tuple[Change, ...]) -> float:
    if not changes:
        return quantity.value
    letters = {
        k: _valued(each, changes) if isinstance(each, Quantity) else each
        for k, each in quantity.inputs.items()
    }
    symbols = {
        old: value(new, quantity.basis, letters) for old, new in symbol_changes(quantity, changes).items()
    }
    if symbols:
        return quantity.solved({**letters, **symbols})
    return quantity.value if letters == quantity.values else quantity.answer(letters)


def singles(quantity: Quantity) -> list[Outcome]:
    """Every single mistake that changes the answer.

    >>> from actulib import Basis
    >>> from actulib.practice.quantities import formula
    >>> [outcome.slips[0].id for outcome in singles(formula("adue(12):60", Basis("PMA92C20", 0.04)))]
    ['arrears-for-advance', 'no-frequency-adjustment']
    """
    found: list[Outcome] = []
    for change in _CHANGES:
        wrong = answer_after(quantity, [change])
        seen = [quantity.value, *(each.value for each in found if each.changes[0].mistake is change.mistake)]
        if wrong is not None and not _among(wrong, seen):
            found.append(Outcome((change,), wrong))
    return found


def pairs(quantity: Quantity, found: Sequence[Outcome]) -> Iterator[Outcome]:
    """Each two of those single mistakes that together lead to a new answer."""
    seen = [quantity.value, *(outcome.value for outcome in found)]
    for first, second in combinations(found, 2):
        if first.changes[0].mistake.number != second.changes[0].mistake.number:
            changes = (*first.changes, *second.changes)
            if (wrong := answer_after(quantity, changes)) is not None and not _among(wrong, seen):
                yield Outcome(changes, wrong)


def formula_after(quantity: Quantity, outcome: Outcome) -> str | None:
    """The typed formula after a mistake, or None if the mistake does not show in it."""
    changed = reduce(restated, outcome.changes, quantity)
    symbols = symbol_changes(changed, outcome.changes)
    expression = with_replaced(changed.expression, symbols) if symbols else changed.expression
    return None if expression == quantity.expression else as_typed(expression)


def _among(number: float, others: Sequence[float]) -> bool:
    return any(isclose(number, other, rel_tol=1e-9, abs_tol=1e-12) for other in others)
