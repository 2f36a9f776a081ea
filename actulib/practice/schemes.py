"""Making the marking schemes for a quantity: its band, its wrong answers and its wrong formulas."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import isclose

from actulib.practice import diagnosis
from actulib.practice.bands import Band, around, band, by_conversion, carried, places_for, uncrowded
from actulib.practice.contracts import Premium
from actulib.practice.marking import (
    NotationScheme,
    NumberScheme,
    Slip,
    WorkingScheme,
    WrongAnswer,
    WrongFormula,
)
from actulib.practice.neighbours import neighbours
from actulib.practice.quantities import Known, Quantity, as_typed
from actulib.practice.questions import TableValue

FIGURES = 5
"""The significant figures of a model answer, where the question states no precision."""


@dataclass(frozen=True)
class Target:
    """A quantity as a part asks for it.

    ``slips`` are the author's own mistakes, and ``ignore`` the common ones that make no sense here.
    ``unrounded`` is the same quantity without the figures that earlier parts handed over. A ``brief``
    target leaves out pairs of mistakes, and the wrong formulas of a working.
    """

    quantity: Quantity
    slips: Mapping[Slip, Quantity] = field(default_factory=dict)
    ignore: Collection[str] = ()
    unrounded: Quantity | None = None
    brief: bool = False

    @cached_property
    def _singles(self) -> list[diagnosis.Outcome]:
        return [each for each in diagnosis.singles(self.quantity) if each.slips[0].id not in self.ignore]

    @property
    def _instalments(self) -> int:
        return self.quantity.policy.premiums.per_year if isinstance(self.quantity, Premium) else 1

    def neighbours(self) -> tuple[TableValue, ...]:
        """The table values that a student might look up in place of the right ones."""
        return neighbours(self.quantity, self.slips.values(), self._singles)

    def number(self, marks: float, decimals: int | None = None) -> NumberScheme:
        """The scheme for the value. Without ``decimals``, four significant figures will do."""
        quantity, limits = self.quantity, band(self.quantity)
        right = NumberScheme(
            marks,
            quantity.value,
            *limits,
            decimals=usual_decimals(quantity) if decimals is None else decimals,
            stated=decimals is not None,
            percent=quantity.unit == "percent",
            also=self._without_handed_figures(),
        )
        found = [outcome for outcome in self._singles if not right.accepts(outcome.value)]
        answers: list[tuple[Sequence[Slip], float]] = [
            ((slip,), each.value) for slip, each in self.slips.items()
        ]
        answers += [(outcome.slips, outcome.value) for outcome in found]
        converted = replace(right, also=[*right.also, *by_conversion(quantity)])
        if all(right.accepts(value) or not converted.accepts(value) for _, value in answers):
            right = converted
        wrong = [
            WrongAnswer(slips, *around(value, quantity.value, limits.half_width))
            for slips, value in answers
            if not right.accepts(value)
        ]
        return replace(right, wrong=wrong if self.brief else wrong + self._in_pairs(found, right))

    def _in_pairs(self, singles: Sequence[diagnosis.Outcome], right: NumberScheme) -> list[WrongAnswer]:
        pairs = [pair for pair in diagnosis.pairs(self.quantity, singles) if not right.accepts(pair.value)]
        found = [around(pair.value, right.value, band(self.quantity).half_width) for pair in pairs]
        return [
            WrongAnswer(pair.slips, *each)
            for pair, each in zip(pairs, uncrowded(found, right.value, right.half), strict=True)
        ]

    def _without_handed_figures(self) -> list[Band]:
        if self.unrounded is None:
            return []
        return [
            band(self.quantity).shifted(self.unrounded.value - self.quantity.value, carried(self.unrounded))
        ]

    def working(self, marks: float, decimals: int | None, split: Sequence[float] | None) -> WorkingScheme:
        """The scheme for the formula, the factors and the value."""
        quantity = self.quantity
        return WorkingScheme(
            self.number(marks, decimals),
            as_typed(quantity.expression),
            quantity.basis,
            unknown=quantity.name,
            given=letters(quantity),
            terms=quantity.terms,
            wrong=[] if self.brief else list(self._wrong_formulas()),
            instalments=self._instalments,
            split=split,
        )

    def formula(self, marks: float, free: Collection[str], without: Sequence[str]) -> NotationScheme:
        """The scheme for the formula alone, in which the ``free`` letters may take any value."""
        quantity, values = self.quantity, letters(self.quantity)
        return NotationScheme(
            marks,
            as_typed(quantity.expression),
            quantity.basis,
            unknown=quantity.name,
            given={name: value for name, value in values.items() if name not in free},
            variables={name: value for name, value in values.items() if name in free},
            terms=quantity.terms,
            wrong=list(self._wrong_formulas()),
            without=without,
        )

    def _wrong_formulas(self) -> Iterator[WrongFormula]:
        for slip, wrong in self.slips.items():
            if not isinstance(wrong, Known) and wrong.expression != self.quantity.expression:
                yield WrongFormula([slip], as_typed(wrong.expression))
        for outcome in self._singles:
            in_annual_premium = isclose(
                outcome.value, self._instalments * self.quantity.value
            )  # A sound equation.
            if not in_annual_premium and (text := diagnosis.formula_after(self.quantity, outcome)):
                yield WrongFormula(outcome.slips, text)


def letters(quantity: Quantity) -> dict[str, float]:
    """The values of the letters in a formula and its side calculations. The formula's own prevail."""
    found = {name: value for step in quantity.steps() for name, value in step.values.items()}
    return {name: value for name, value in found.items() if name != quantity.name}


def usual_decimals(quantity: Quantity) -> int:
    """Pence for money, and otherwise what a tables book would print."""
    shown = quantity.value * (100 if quantity.unit == "percent" else 1)
    if quantity.unit == "money":
        return max(2, places_for(shown, FIGURES - 1))
    return max(0, places_for(shown, FIGURES + (0.9 < abs(shown) < 1)))
