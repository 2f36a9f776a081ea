"""What a part asks for: a formula on a basis, whose letters may stand for other quantities.

A quantity is a description, so a mistake can change it and value it again.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, ClassVar, Self

import sympy

from actulib.errors import ActulibError
from actulib.mortality import ConstantForce
from actulib.notation import symbols as sym
from actulib.notation.evaluation import assign_tables, value
from actulib.notation.parser import read
from actulib.notation.printing import typed
from actulib.notation.written import Expr, Figure
from actulib.numeric import number, one_of
from actulib.practice.marking import Term
from actulib.valuation import Basis
from actulib.valuation.basis import checked_basis

UNITS = ("money", "number", "percent")

NO_BASIS = Basis(ConstantForce(0))
"""Stands in where a formula is plain arithmetic."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Quantity:
    """An expression, or an equation that is linear in ``name``, with ``inputs`` for its other letters."""

    hint: ClassVar[str] = ""
    """The approach to every quantity of this kind."""

    advice: ClassVar[str] = ""
    """What a prompt must add so that the answer is not ambiguous."""

    basis: Basis = NO_BASIS
    name: str = "X"
    unit: str = "number"
    inputs: "Mapping[str, Quantity | float]" = field(default_factory=dict)
    note: str = ""
    """Markdown with which the solution opens."""

    def __post_init__(self) -> None:
        checked_basis(self.basis)
        one_of("unit", self.unit, UNITS)
        inputs = {
            k: each if isinstance(each, Quantity) else number(k, each) for k, each in self.inputs.items()
        }
        object.__setattr__(self, "inputs", inputs)

    def write(self, using: Sequence[str] = ()) -> Expr:
        """The formula, set out with the named alternatives to the usual identities."""
        raise NotImplementedError

    def replace(self, **changes: Any) -> Self:
        """A copy with some fields changed, such as ``name``, ``unit`` or ``note``."""
        return replace(self, **changes)

    @cached_property
    def expression(self) -> Expr:
        """The formula in the order in which it is written."""
        return self.write()

    def for_solution(self, using: Sequence[str]) -> Expr:
        """What ``explain`` is to set out."""
        return self.write(using) if using else self.expression

    @cached_property
    def factors(self) -> tuple[sym.Factor, ...]:
        """The actuarial symbols of the formula, in the order written."""
        return tuple(dict.fromkeys(factors_in(self.expression)))

    @property
    def heading(self) -> str:
        """What the solution calls the formula, if it has a name in words."""
        return ""

    @property
    def approach(self) -> str:
        """The first hint, or nothing if there is none that suits."""
        return self.hint

    @property
    def terms(self) -> tuple[Term, ...]:
        """The pieces of the formula that have names in words."""
        return ()

    @property
    def consulted(self) -> tuple[sym.Factor, ...]:
        """Printed values that are needed to find the formula, though they are not in it."""
        return ()

    @cached_property
    def values(self) -> dict[str, float]:
        """The value of each letter."""
        return {k: each.value if isinstance(each, Quantity) else each for k, each in self.inputs.items()}

    @cached_property
    def value(self) -> float:
        """The answer at full precision."""
        return self.answer(self.values)

    def answer(self, letters: Mapping[str, float]) -> float:
        """The answer when the letters take these values."""
        return self.solved(letters)

    def solved(self, values: Mapping[Any, float]) -> float:
        """The answer when letters, and any symbols that are listed too, take these values."""
        if not isinstance(self.expression, sympy.Rel):
            return value(self.expression, self.basis, values)
        at_0, at_1 = (
            value(self.expression.lhs, self.basis, given) - value(self.expression.rhs, self.basis, given)
            for given in ({**values, self.name: 0.0}, {**values, self.name: 1.0})
        )
        if at_0 == at_1:
            raise ActulibError(f"The equation does not depend on {self.name}, so it cannot be solved.")
        return at_0 / (at_0 - at_1)

    def steps(self) -> "list[Quantity]":
        """The quantities that are worked out on the way, and then this one."""
        inner = (each for each in self.inputs.values() if isinstance(each, Quantity))
        return list(dict.fromkeys([*(step for each in inner for step in each.steps()), self]))


@dataclass(frozen=True, eq=False, kw_only=True)
class Formula(Quantity):
    """A formula in typed notation."""

    text: str

    def write(self, using: Sequence[str] = ()) -> Expr:
        sides = [side.expr for side in read(self.text, (*self.inputs, self.name)).sides]
        if len(sides) > 2:
            raise ActulibError(f"A formula has one equals sign at most, unlike {self.text!r:.60}.")
        whole = sides[0] if len(sides) == 1 else sympy.Eq(*sides, evaluate=False)
        if self.basis is NO_BASIS and any(factor.status is not None for factor in factors_in(whole)):
            raise ActulibError(f"The formula {self.text!r:.60} needs mortality: give it a basis.")
        if len(set(self.basis.tables)) == 1:
            return whole
        tagged = [assign_tables(sympy.Tuple(*sides))[k] for k in range(len(sides))]
        return tagged[0] if len(sides) == 1 else sympy.Eq(*tagged, evaluate=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class Known(Quantity):
    """A number found elsewhere, to within ``error``: by the author, or in an earlier ``part``."""

    figure: float
    error: float = 0.0
    part: str = ""

    def write(self, using: Sequence[str] = ()) -> Expr:
        return Figure(self.figure)


def formula(
    text: str,
    basis: Basis | None = None,
    /,
    *,
    name: str = "",
    unit: str = "number",
    **letters: Quantity | float,
) -> Quantity:
    """An expression in typed notation, or an equation that is linear in ``name`` (by default P).

    ``unit`` is "money", "number" or "percent". Each of the ``letters`` is a number or another quantity.

    >>> round(formula("S*A:40 = P*adue:40", Basis("AM92", 0.04), S=10_000).value, 2)
    115.25
    """
    if not isinstance(text, str):
        raise ActulibError(f"A formula is typed notation such as 'A:40', not {text!r:.60}.")
    name = name or ("P" if "=" in text else "X")
    if name in letters:
        raise ActulibError(f"{name} stands for the answer, so give the answer another letter with name=.")
    return Formula(text=text, basis=basis or NO_BASIS, name=name, unit=unit, inputs=letters)


def computed(figure: float, working: str, *, error: float = 0.0, unit: str = "number") -> Quantity:
    """A number that you work out yourself, with its ``working`` in Markdown.

    ``error`` is how far the rounding of the data could move a right answer, either way.

    >>> computed(2**0.5, "Take the square root of 2.", error=0.0001).value
    1.4142135623730951
    """
    return Known(
        figure=number("figure", figure), error=number("error", error, least=0), unit=unit, note=working
    )


def factors_in(expression: Expr) -> Iterator[sym.Factor]:
    """The actuarial symbols of an expression, from left to right."""
    if isinstance(expression, sym.Factor):
        yield expression
    else:
        for item in expression.args:
            yield from factors_in(item)


def as_typed(expression: Expr) -> str:
    """Typed notation, with a net rate as the round one that it is meant to be."""
    rounded = {
        factor: factor.replace(rate=rate)
        for factor in factors_in(expression)
        if factor.rate is not None
        and factor.rate.is_Float
        and 0 < abs((rate := round(float(factor.rate), 4)) - factor.rate) < 1e-6
    }
    return typed(with_replaced(expression, rounded) if rounded else expression)


def with_replaced(expression: Expr, changes: Mapping[Expr, Expr]) -> Expr:
    """An expression or an equation with some symbols replaced, and nothing simplified."""
    if isinstance(expression, sympy.Rel):
        return sympy.Eq(*(side.xreplace(changes) for side in expression.args), evaluate=False)
    return expression.xreplace(changes)
