"""Arithmetic as somebody wrote it: sympy expressions that never sort, merge or multiply out."""

from collections.abc import Callable
from math import isfinite
from numbers import Real
from typing import Any, TypeAlias

import sympy
from sympy.printing.precedence import PRECEDENCE

from actulib.errors import ActulibError

Expr: TypeAlias = Any
"""A sympy expression. Where one is expected, a Python number will do."""

DIGITS = 14
"""The significant figures kept of a decimal: enough for any answer, and short of a float's noise."""

LARGEST_POWER = 10_000
_LARGEST_EXACT = 10**6
_COMPARING = (sympy.Abs, sympy.Min, sympy.Max, sympy.floor, sympy.ceiling)


def as_expression(value: object, name: str = "An expression") -> Expr:
    """A sympy expression from one, or from a number. Text is refused, since sympy would run it as code."""
    if isinstance(value, sympy.Basic) and not isinstance(value, sympy.Float):
        return value
    if isinstance(value, bool) or not isinstance(value, Real | sympy.Float) or value != value:
        raise ActulibError(f"{name} must be a number or a sympy expression, not {value!r:.60}.")
    if isinstance(value, int):
        return sympy.Integer(value)
    number = float(f"{float(value):.{DIGITS}g}")
    return sympy.Integer(int(number)) if number.is_integer() and abs(number) < 1e15 else sympy.Float(number)


class Printed:
    """Makes sympy's own printers, and a notebook, show actuarial notation."""

    __slots__ = ()

    def _latex(self, printer: object) -> str:
        from actulib.notation.printing import latex

        return latex(self)

    def _sympystr(self, printer: object) -> str:
        from actulib.notation.printing import typed

        return typed(self)


class Written(Printed, sympy.Expr):  # type: ignore[misc]
    """A piece of arithmetic that stays as it is until :func:`plain` is applied."""

    is_commutative = True
    is_number = False

    def __new__(cls, *items: Expr) -> Expr:
        return sympy.Expr.__new__(cls, *map(as_expression, items))

    def doit(self, **hints: Any) -> Expr:
        return plain(self).doit(**hints)

    def _eval_derivative(self, symbol: Expr) -> Expr:
        return plain(self).diff(symbol)

    @property
    def precedence(self) -> int:
        """Makes sympy's printers put brackets round the base of a power."""
        return int(PRECEDENCE["Atom" if self.is_Atom or isinstance(self, Plus) else "Mul"])

    def _latex(self, printer: Any) -> str:
        text = super()._latex(printer)
        loose = isinstance(self, Plus) or text.startswith("-")
        return rf"\left({text}\right)" if loose and printer._print_level > 1 else text

    def _sympystr(self, printer: Any) -> str:
        text = super()._sympystr(printer)
        return f"({text})" if printer._print_level > 1 and not self.is_Atom else text


class Plus(Written):
    """a + b + ..., in that order.

    >>> Plus(sympy.Symbol("P"), minus(1), 3)
    P - 1 + 3
    """

    def __new__(cls, *items: Expr) -> Expr:
        return super().__new__(cls, *items) if len(items) > 1 else as_expression(items[0] if items else 0)


class Times(Written):
    """a times b times ..., in that order."""

    def __new__(cls, *items: Expr) -> Expr:
        return super().__new__(cls, *items) if len(items) > 1 else as_expression(items[0] if items else 1)


class Over(Written):
    """The first argument divided by the second."""


class Power(Written):
    """The first argument raised to the second."""


class Figure(Written, sympy.AtomicExpr):  # type: ignore[misc]
    """A number that keeps its decimal places. Those of a percentage are counted as a decimal's.

    >>> Figure(0.4643, places=5), Figure(0.045, places=3, percent=True)
    (0.46430, 4.5%)
    """

    is_real = True
    value: float
    places: int | None
    percent: bool

    def __new__(cls, value: float, places: int | None = None, percent: bool = False) -> Expr:
        if not isfinite(value):
            raise ActulibError(f"A figure must be a finite number, not {value}.")
        figure = sympy.AtomicExpr.__new__(cls)
        figure.value = float(value if places is None else round(value, places)) + 0.0
        figure.places, figure.percent = places, percent
        return figure

    def __getnewargs__(self) -> tuple[float, int | None, bool]:
        return self.value, self.places, self.percent

    def _hashable_content(self) -> tuple[float, int, bool]:
        return self.value, -1000 if self.places is None else self.places, self.percent

    def __float__(self) -> float:
        return self.value

    def sort_key(self, order: object = None) -> Any:
        return sympy.Float(self.value).sort_key(order)


class Equality(sympy.Eq):  # type: ignore[misc]
    """A sympy ``Eq`` that is safe to simplify, and equal to the ordinary one with the same sides.

    sympy drops a letter's terms unless it can prove that their total is not zero, which it cannot do for
    actuarial symbols, any more than for f(1) - 1.
    """

    def _eval_simplify(self, **options: Any) -> Expr:
        return Equality(*(side.simplify(**options) for side in self.args), evaluate=False)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, sympy.Eq) and self.args == other.args

    def __hash__(self) -> int:
        return hash(("Equality", *self.args))


def minus(expression: Expr) -> Expr:
    """The negative of an expression, which a sum prints as a subtraction."""
    return Times(-1, expression)


def plain(expression: Expr) -> Expr:
    """The same expression in sympy's ordinary form, fit for ``solve`` and ``==``.

    >>> plain(Plus(sympy.Symbol("P"), minus(1), Figure(3)))
    P + 2
    """
    node = as_expression(expression)
    if isinstance(node, Figure):
        return as_expression(node.value)
    if isinstance(node, Times | Over):
        return sympy.Mul(*_multiplied(node, 1))
    if not node.args:
        return node
    items = [plain(item) for item in node.args]
    if isinstance(node, sympy.Rel):
        return node.func(*items, evaluate=False)
    builders: dict[type, Callable[..., Expr]] = {Plus: sympy.Add, Power: _raised, sympy.exp: _exponential}
    if type(node) in builders:
        return builders[type(node)](*items)
    if isinstance(node, _COMPARING):  # sympy can spend minutes looking for the signs of symbols.
        return node.func(*items, evaluate=all(item.is_Number and isfinite(item) for item in items))
    return node if tuple(items) == node.args else node.func(*items)


def _multiplied(node: Expr, sign: int) -> list[Expr]:
    """Every item of a product at once, since sympy would multiply a number into a bracket met alone."""
    if isinstance(node, Times):
        return [part for item in node.args for part in _multiplied(item, sign)]
    if isinstance(node, Over):
        return _multiplied(node.args[0], sign) + _multiplied(node.args[1], -sign)
    return [plain(node) ** sign]


def _raised(base: Expr, exponent: Expr) -> Expr:
    """A power, without letting sympy work out a vast exact number."""
    constant = exponent if exponent.is_number else exponent.as_coeff_Add()[0]
    if abs(complex(constant)) > LARGEST_POWER:
        raise ActulibError(f"A power above {LARGEST_POWER:,} is too large to be meant.")
    multiple, rest = base.as_coeff_Mul()
    if multiple.is_Rational and exponent.is_Rational:
        size = max(abs(multiple.p), multiple.q)
        vast = size.bit_length() * abs(exponent) > 1000
        if size > 1 and (vast or exponent.q > 366 or (exponent.q > 1 and size > _LARGEST_EXACT)):
            base = sympy.Float(multiple) * rest
    result = base**exponent
    if result.is_number and result.is_finite and not isfinite(abs(complex(result))):
        raise ActulibError("This power is too large to work out.")
    return result


def _exponential(exponent: Expr) -> Expr:
    return _raised(sympy.E, exponent)
