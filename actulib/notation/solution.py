"""A worked solution: the answer exactly and from rounded table values, and the steps that lead to it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from math import isclose
from typing import Any

import sympy

from actulib.errors import ActulibError
from actulib.notation.book import Book
from actulib.notation.equations import Account, Formula, Using, equation
from actulib.notation.evaluation import assign_tables, value
from actulib.notation.forms import in_order, mapped, units
from actulib.notation.lookups import Lookup, Reduction, Step
from actulib.notation.parser import read
from actulib.notation.printing import typed
from actulib.notation.rules import Rules
from actulib.notation.symbols import Factor
from actulib.notation.variants import checked_variants
from actulib.notation.working import Working
from actulib.notation.written import Expr, Over, Plus, Times, as_expression, plain
from actulib.numeric import number
from actulib.policies.contract import Contract
from actulib.valuation import Basis
from actulib.valuation.basis import checked_basis


class Solution:
    """The working for an expression, or for an equation in one unknown. :func:`explain` makes one."""

    def __init__(
        self,
        sides: tuple[Expr, ...],
        rules: Rules,
        given: Mapping[str, float],
        name: str | None = None,
        account: Account | None = None,
    ) -> None:
        self._given, self._account = given, account
        self._unknown = _unknown(sides, given)
        if len(sides) == 2 and sides[0] == self._unknown and not sides[1].has(self._unknown):
            sides, name, self._unknown = sides[1:], name or self._unknown.name, None
        self._sides, self._name = sides, name
        for side in sides:
            for unit in units(side):
                value(unit, rules.basis)  # Any refusal then names a symbol that the user wrote.
        self._reduction = Reduction(sides, rules)
        self._formulas = tuple(map(self._reduction.callable, sides))
        self.exact = self.answer([lookup.exact for lookup in self.lookups])
        """The answer at full precision."""

    @property
    def lookups(self) -> tuple[Lookup, ...]:
        """The values from which the working starts."""
        return tuple(self._reduction.lookups.values())

    @property
    def steps(self) -> tuple[Step, ...]:
        """Each factor that is not looked up, after those that it needs."""
        return tuple(self._reduction.steps.values())

    @cached_property
    def rounded(self) -> float:
        """The answer from the look-ups as they are printed."""
        return self.answer([lookup.rounded for lookup in self.lookups])

    @property
    def factors(self) -> tuple[tuple[str, float], ...]:
        """Each factor of the formula in typed notation, with its value at full precision."""
        values = self._values([lookup.exact for lookup in self.lookups])
        found = dict.fromkeys(unit for side in self._sides for unit in units(side))
        return tuple((typed(unit), values[self._reduction.key(unit)]) for unit in found)

    def answer(self, values: Sequence[float]) -> float:
        """The answer from one number for each of the look-ups, in their order."""
        found = self._values(values)
        if self._unknown is None:
            return value(self._formulas[0], None, found)
        (left, left_slope), (right, right_slope) = self._collected(found)
        if isclose(left_slope, right_slope, rel_tol=1e-12):
            raise ActulibError(f"{self._unknown} cancels out of this equation, so there is nothing to solve.")
        return (right - left) / (left_slope - right_slope)

    def band(self) -> tuple[float, float]:
        """The least and the greatest answer when each look-up may be out by half a unit in its last place."""
        printed, halves = zip(*((each.rounded, each.half_unit) for each in self.lookups), (0, 0), strict=True)
        centre, shifts = list(printed[:-1]), []
        for index, half in enumerate(halves[:-1]):
            moved = self.answer([*centre[:index], centre[index] + half, *centre[index + 1 :]])
            shifts.append(half if moved > self.rounded else -half)
        ends = [
            self.answer([x + way * shift for x, shift in zip(centre, shifts, strict=True)]) for way in (-1, 1)
        ]
        return min(*ends, self.exact, self.rounded), max(*ends, self.exact, self.rounded)

    @property
    def markdown(self) -> str:
        """The model answer, with its mathematics between dollar signs."""
        return self._working.markdown()

    @property
    def typed(self) -> str:
        """The model answer as lines that a student could type."""
        return self._working.typed()

    def _repr_markdown_(self) -> str:
        return self.markdown

    def __repr__(self) -> str:
        return f"{self.typed}\n{self._working.comparison()}"

    def _values(self, values: Sequence[float]) -> dict[Any, float]:
        if len(values) != len(self._reduction.lookups):
            raise ActulibError(f"Give {len(self.lookups)} values, one for each look-up, not {len(values)}.")
        return self._reduction.values(values, self._given)

    def _collected(self, found: dict[Any, float]) -> list[tuple[float, float]]:
        """The constant and the multiple of the unknown on each side."""
        sides = []
        for formula in self._formulas:
            at_0, at_far = (value(formula, None, found | {self._unknown.name: x}) for x in (0, _FAR))
            sides.append((at_0, (at_far - at_0) / _FAR))
        return sides

    @cached_property
    def _working(self) -> Working:
        values = self._values([lookup.rounded for lookup in self.lookups])
        collected = [] if self._unknown is None else self._collected(values)
        return Working(
            self._sides,
            self._unknown if self._name is None or collected else sympy.Symbol(self._name),
            self._account,
            self._reduction,
            values,
            collected,
            self.rounded,
            self.exact,
        )


_FAR = 2.0**20


def explain(
    formula: Expr | str | Contract,
    basis: Basis,
    *,
    given: Mapping[str, float] | None = None,
    name: str | None = None,
    using: Using = (),
    commutation: bool = False,
    rates: Iterable[float] | None = None,
    **values: float,
) -> Solution:
    """The model answer for an equation, an expression, typed notation, or a policy's premium.

    Letters take their numbers from keywords or from ``given``, and an equation is solved for the one left.
    ``name`` is what to call the value of an expression. ``using`` names other routes, and ``commutation``
    asks for ratios of D. ``rates`` are the rates of interest for which there are tables.

    >>> work = explain("P*adue:45:<20> = 10000*A:45", Basis("AM92", interest=0.04))
    >>> print(work.typed)
    P*adue:45:<20> = 10000*A:45
    adue:45:<20> = 13.780
    A:45 = 0.27605
    P*13.780 = 10000*0.27605
    P = 2760.5/13.78 = 200.33
    >>> round(work.exact, 2)
    200.32
    """
    names = (*checked_variants(using), *(["commutation"] if commutation else []))
    if name is not None and not isinstance(name, str):
        raise ActulibError(f"name must be text, such as 'V', not {name!r:.60}.")
    letters = {key: number(str(key), each) for key, each in {**(given or {}), **values}.items()}
    if "i" in letters:
        basis = checked_basis(basis).replace(interest=letters["i"])
    if isinstance(formula, Contract):
        formula = equation(formula, basis)
    account = formula.account if isinstance(formula, Formula) else None
    if account is not None:
        names = (*account.using, *names)
        if names != account.using:
            account = replace(account, using=names)
        if name is None and account.form != "equation":
            name = account.name
    pages = None if rates is None else tuple(number("rates", rate) for rate in rates)
    rules = Rules(checked_basis(basis), names, Book(basis, pages))
    sides = account.sides if account is not None else _sides(formula, rules, letters)
    return Solution(sides, rules, letters, name, account)


def reduction(formula: Expr | str, basis: Basis, *, using: Using = (), **values: float) -> Expr:
    """An expression or an equation in terms of table values, as ordinary sympy.

    >>> reduction("a:40:<20>", Basis("AM92", interest=0.04))
    adue:40:<20> + v^20*l60/l40 - 1
    """
    rules = Rules(checked_basis(basis), checked_variants(using))
    letters = {key: number(key, each) for key, each in values.items()}
    sides = formula.account.sides if isinstance(formula, Formula) else _sides(formula, rules, letters)
    found = Reduction(sides, rules)
    reduced = [plain(found.expanded(side)) for side in sides]
    return reduced[0] if len(reduced) == 1 else sympy.Eq(*reduced, evaluate=False)


def _sides(formula: Expr | str, rules: Rules, letters: Mapping[str, float]) -> tuple[Expr, ...]:
    """The sides in the order written, with numbers for the letters within each symbol."""
    if isinstance(formula, str):
        reading = read(formula, names=tuple(letters))
        sides, is_equation = [side.expr for side in reading.sides], set(reading.relations) <= {"=", "~="}
    else:
        node = as_expression(formula, "What to explain")
        is_equation = isinstance(node, sympy.Eq | sympy.Expr)
        sides = list(node.args) if isinstance(node, sympy.Eq) else [node]
    if len(sides) > 2 or not is_equation:
        raise ActulibError("Give an expression, or an equation with one equals sign.")

    def numbered(factor: Factor) -> Expr:
        def put(part: Expr) -> Expr:
            if isinstance(part, sympy.Expr) and not part.is_Rational and part is not sympy.oo:
                return as_expression(value(part, rules.basis, letters))
            return part.func(*map(put, part.args)) if part.args else part

        return factor.func(*map(put, factor.args))

    both = sympy.Tuple(*map(in_order, sides))
    if rules.setting.has_two_tables:
        both = assign_tables(both)
    both = mapped(both, numbered)
    return tuple(assign_tables(both) if rules.setting.has_two_tables else both)


def _unknown(sides: tuple[Expr, ...], given: Mapping[str, float]) -> Expr:
    if len(sides) == 1:
        return None
    letters = {
        symbol.name: symbol for side in sides for symbol in side.free_symbols if symbol.name not in given
    }
    if len(letters) != 1:
        have = f"has {', '.join(sorted(letters))}: give values to all but one" if letters else "has none"
        raise ActulibError(f"An equation to solve needs one unknown, but this {have}.")
    (unknown,) = letters.values()
    if max(_degree(side, unknown) for side in sides) > 1:
        raise ActulibError(f"This equation is not linear in {unknown}: rearrange it so that it is.")
    return unknown


def _degree(node: Expr, unknown: Expr) -> int:
    """The power of the unknown in an expression, or 2 if it is anywhere but in sums and products."""
    if node.is_Symbol or isinstance(node, Factor) or not node.args:
        return int(node.is_Symbol and node.name == unknown.name)
    degrees = [_degree(item, unknown) for item in node.args]
    if isinstance(node, Plus | Times):
        return max(degrees) if isinstance(node, Plus) else sum(degrees)
    return degrees[0] + 2 * degrees[1] if isinstance(node, Over) else 2 * max(degrees)
