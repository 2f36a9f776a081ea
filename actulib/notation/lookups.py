"""Reducing symbols to table values, and working forward again from those values."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from math import floor, log10
from typing import Any

import sympy

from actulib.notation.evaluation import value
from actulib.notation.forms import is_unit, mapped, units
from actulib.notation.printing import digits, latex, typed
from actulib.notation.rules import Rules
from actulib.notation.symbols import INTEREST, Factor
from actulib.notation.written import Expr, Power

_DISCOUNT_PLACES = 5


@dataclass(frozen=True)
class Lookup:
    """A value that the working starts from.

    ``source`` is "tables" if a book prints it, "interest" for a function of interest alone, and "sum" for a
    factor that has to be added up or integrated.
    """

    factor: Expr
    exact: float
    rounded: float
    places: int
    source: str

    @property
    def half_unit(self) -> float:
        """The most that rounding can have moved the value."""
        return 0.5 * 10.0**-self.places

    @property
    def text(self) -> str:
        """The value as it is printed."""
        return digits(self.rounded, self.places)

    @property
    def typed(self) -> str:
        """The symbol in typed notation."""
        return typed(self.factor)

    @property
    def latex(self) -> str:
        """The symbol in LaTeX."""
        return latex(self.factor)


@dataclass(frozen=True)
class Step:
    """One ``factor`` written as a ``formula`` in simpler ones, by the ``identity`` of that name."""

    factor: Factor
    formula: Expr
    identity: str


class Reduction:
    """The look-ups that some expressions need, and the steps from them, each after those that it uses."""

    def __init__(self, expressions: Iterable[Expr], rules: Rules) -> None:
        self.rules = rules
        self.lookups: dict[Expr, Lookup] = {}
        self.steps: dict[Expr, Step] = {}
        self.rates: dict[Expr, float] = {}
        self._names: dict[Expr, Expr] = {}
        for expression in expressions:
            self._visit(expression)
        self._program = [(factor, self.callable(step.formula)) for factor, step in self.steps.items()]

    def callable(self, expression: Expr) -> Expr:
        """The expression in the form that takes the numbers from :meth:`values`."""
        return mapped(expression, self.key, is_unit)

    def key(self, unit: Expr) -> Expr:
        """Where :meth:`values` puts the number for a symbol or a power of v."""
        return self._names.get(unit, unit)

    def values(self, looked_up: Iterable[float], given: Mapping[str, float]) -> dict[Any, float]:
        """The number for every symbol, from one for each look-up."""
        found: dict[Any, float] = {**given, **self.rates}
        found.update(zip(map(self.key, self.lookups), looked_up, strict=True))
        for factor, formula in self._program:
            found[factor] = value(formula, None, found)
        return found

    def expanded(self, expression: Expr) -> Expr:
        """The expression with every step made within it."""
        return mapped(
            expression, lambda part: self.expanded(self.steps[part].formula) if part in self.steps else part
        )

    def _visit(self, expression: Expr) -> None:
        for unit in units(expression):
            if unit in self.lookups or unit in self.steps or unit in self.rates:
                continue
            if isinstance(unit, Power):
                self._names[unit] = sympy.Symbol(f"v^{len(self._names)}")
                self._look_up(unit, _DISCOUNT_PLACES, "interest")
            elif unit.kind == "i" and unit.frequency == 1:
                self.rates[unit] = value(unit, self.rules.basis)
            elif step := self.rules.step(unit):
                self._visit(step[1])
                self.steps[unit] = Step(unit, step[1], step[0])
            elif unit.kind in INTEREST:
                self._look_up(unit, 6, "interest")
            elif (places := self.rules.places(unit)) is not None:
                self._look_up(unit, places, "tables" if unit.status is not None else "interest")
            else:
                self._look_up(unit, 4 if unit.kind in ("annuity", "e", "l") else 6, "sum")

    def _look_up(self, unit: Expr, places: int, source: str) -> None:
        self.lookups[unit] = _looked_up(unit, self.rules, places, source)


@lru_cache(maxsize=8192)
def _looked_up(unit: Expr, rules: Rules, places: int, source: str) -> Lookup:
    shown = mapped(unit, rules.on_page)
    exact, printed = value(unit, rules.basis), value(shown, rules.basis)
    if printed and (source != "tables" or not round(printed, places)):
        places = max(places, 3 - floor(log10(abs(printed))))
    return Lookup(shown, exact, round(printed, places), places, source)
