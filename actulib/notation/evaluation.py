"""The value of an expression on a basis."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from types import MappingProxyType
from typing import Any

import sympy

from actulib.errors import ActulibError
from actulib.notation.factor_values import Setting, factor_value
from actulib.notation.symbols import INTEREST, Age, Factor, Lives
from actulib.notation.written import LARGEST_POWER, Expr, Figure, Over, Plus, Power, Times, as_expression
from actulib.valuation import Basis

Values = Mapping[Any, float]
_NO_VALUES: Values = MappingProxyType({})


def value(expression: Expr, basis: Basis | None = None, values: Values = _NO_VALUES) -> float:
    """The value of an expression. ``values`` has those of unknowns, by name, and of any symbols to override.

    >>> from actulib.notation import symbols
    >>> round(value(sympy.Symbol("P") * symbols.annuity(40), Basis("AM92", 0.04), {"P": 100}), 1)
    2000.5
    """
    setting, node = Setting.of(basis), as_expression(expression)
    if "i" in values:
        setting = setting._replace(interest=values["i"])
    if setting.has_two_tables:
        node = assign_tables(node) if _has_bare_age(node, values) else node
    try:
        result = _Walk(setting, values)(node)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise ActulibError("The result is too large to work out: check the powers and the sizes of numbers.")
    return result + 0.0


def assign_tables(expression: Expr, ages: Iterable[float] | None = None) -> Expr:
    """Mark each single age with the table of the life that has that age in a pair.

    The pairs are those in the expression, and ``ages`` if given. An age that fits both lives is left alone.

    >>> from actulib.notation import symbols
    >>> assign_tables(Plus(symbols.annuity(55), symbols.annuity(Lives("joint", 60, 55))))
    adue:55(y) + adue:60:55
    """
    return expression.xreplace(table_marks(expression.atoms(Factor), ages))


def table_marks(found: Iterable[Factor], ages: Iterable[float] | None = None) -> dict[Factor, Factor]:
    """The changes that :func:`assign_tables` makes."""
    factors = [factor for factor in found if factor.status is not None]
    known = [life for factor in factors if isinstance(factor.status, Lives) for life in factor.status.lives]
    known += [Age(age, table=table) for table, age in enumerate(ages or ())]
    changes = {}
    for factor in factors:
        if isinstance(life := factor.status, Age) and life.implied_table is None:
            tables = {other.implied_table for other in known if other.attained == life.attained}
            if len(tables) == 1:
                changes[factor] = factor.replace(status=life.replace(table=tables.pop()))
    return changes


def _has_bare_age(node: Expr, values: Values) -> bool:
    if isinstance(node, Factor):
        return isinstance(node.status, Age) and node.status.implied_table is None and node not in values
    return any(_has_bare_age(item, values) for item in node.args)


class _Walk:
    """Works out an expression in floats, from its leaves up."""

    def __init__(self, setting: Setting, values: Values) -> None:
        self.setting, self.values = setting, values

    def __call__(self, node: Expr) -> float:
        if operation := _OPERATIONS.get(node.func):
            return operation(*map(self, node.args))
        if node.is_Number or node.is_NumberSymbol:
            return float(node.p / node.q) if node.is_Rational else float(node)
        if node in self.values:
            return float(self.values[node])
        if isinstance(node, Figure):
            return node.value
        if isinstance(node, Factor):
            return self.factor(node)
        if node.is_Symbol:
            if node.name not in self.values:
                raise ActulibError(f"{node.name} has no value: give it one, or put a number in its place.")
            return float(self.values[node.name])
        if isinstance(node, sympy.Rel):
            raise ActulibError("An equation has no value: give one side of it, or use explain to solve it.")
        raise ActulibError(f"{node!s:.60} is not something that can be worked out as a number.")

    def factor(self, factor: Factor) -> float:
        if factor.kind in INTEREST and factor.kind in self.values and factor == Factor(factor.kind):
            return float(self.values[factor.kind])
        letters = tuple((symbol.name, self(symbol)) for symbol in _letters(factor))
        return _cached(factor, self.setting, letters)


@lru_cache(maxsize=4096)
def _letters(factor: Factor) -> tuple[Expr, ...]:
    return tuple(factor.free_symbols)


@lru_cache(maxsize=4096)
def _cached(factor: Factor, setting: Setting, letters: tuple[tuple[str, float], ...]) -> float:
    try:
        return factor_value(factor, setting, _Walk(setting, dict(letters)))
    except ActulibError as error:
        raise FactorError(factor, str(error)) from None


class FactorError(ActulibError):
    """A symbol that has no value on the basis."""

    def __init__(self, factor: Factor, reason: str) -> None:
        super().__init__(f"In {factor!s:.80}: {reason}")
        self.factor, self.reason = factor, reason

    def __reduce__(self) -> tuple[type, tuple[Factor, str]]:
        return type(self), (self.factor, self.reason)


def _divide(top: float, bottom: float) -> float:
    if bottom == 0:
        raise ActulibError("This divides by zero.")
    return top / bottom


def _power(base: float, exponent: float) -> float:
    if not abs(exponent) <= LARGEST_POWER:
        raise ActulibError(f"A power above {LARGEST_POWER:,} is too large to be meant.")
    if base < 0 and exponent % 1:
        raise ActulibError(f"The negative number {base:g} has no root or fractional power.")
    return _divide(1, 0) if base == 0 and exponent < 0 else math.pow(base, exponent)


def _logarithm(number: float) -> float:
    if not number > 0:
        raise ActulibError(f"Only a number above zero has a logarithm, not {number:g}.")
    return math.log(number)


_OPERATIONS: dict[type, Callable[..., float]] = {
    **dict.fromkeys((Plus, sympy.Add), lambda *terms: sum(terms)),
    **dict.fromkeys((Times, sympy.Mul), lambda *items: math.prod(items)),
    **dict.fromkeys((Power, sympy.Pow), _power),
    Over: _divide,
    sympy.exp: math.exp,
    sympy.log: _logarithm,
    sympy.Min: min,
    sympy.Max: max,
    sympy.Abs: abs,
    sympy.floor: math.floor,
    sympy.ceiling: math.ceil,
}
