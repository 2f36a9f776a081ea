"""A worked solution: the answer exactly and from rounded table values, and the steps that lead to it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from math import isclose
from typing import Any

import sympy

from actulib.errors import ActulibError
from actulib.notation.book import Book
from actulib.notation.equations import Account, Formula, Using, equation
from actulib.notation.evaluation import assign_tables, value
from actulib.notation.figures import as_text
from actulib.notation.forms import flattened, mapped, units
from actulib.notation.lookups import Lookup, Reduction, Step
from actulib.notation.printing import typed
from actulib.notation.rewriting import as_written, joined
from actulib.notation.rules import Rules
from actulib.notation.symbols import Age, Factor, Lives
from actulib.notation.variants import checked_variants
from actulib.notation.working import Style, Working
from actulib.notation.written import Expr, Over, Plus, Power, Times, as_expression
from actulib.numeric import finite, number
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
        guesses: tuple[str, ...] = (),
    ) -> None:
        self._given, self._account, self._guesses = given, account, guesses
        self._unknown = _unknown(sides, given)
        if len(sides) == 2 and sides[0] == self._unknown and not sides[1].has(self._unknown):
            sides, name, self._unknown = sides[1:], self._unknown.name, None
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
        return self._styled(Style())

    def _styled(self, style: Style) -> str:
        guesses = (f"*{as_text(guess)}*" for guess in self._guesses)
        return "\n\n".join([*guesses, replace(self._working, style=style).markdown()])

    @property
    def typed(self) -> str:
        """The model answer as lines that a student could type."""
        return self._working.typed()

    def _repr_markdown_(self) -> str:
        return self.markdown

    def __repr__(self) -> str:
        return "\n".join([*self._guesses, self.typed, self._working.comparison()])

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
    rates: Sequence[float] | None = None,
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
    if clash := letters.keys() & {"v", "d", "delta"}:
        raise ActulibError(
            f"{clash.pop()} follows from the rate of interest: set that in the basis, or give i."
        )
    basis = checked_basis(basis).replace(interest=letters["i"]) if "i" in letters else checked_basis(basis)
    if isinstance(formula, Contract):
        formula = equation(formula, basis)
    account = _revalued(formula.account, basis, names) if isinstance(formula, Formula) else None
    pages = None if rates is None else tuple(finite("rates", rates).ravel().tolist())
    rules = Rules(basis, names if account is None else account.using, Book(basis, pages))
    if account is not None:
        return Solution(account.sides, rules, letters, name or account.name, account)
    sides, guesses = as_written(formula, letters)
    return Solution(_numbered(sides, rules, letters), rules, letters, name or None, guesses=guesses)


def reduction(formula: Expr | str, basis: Basis, *, using: Using = (), **values: float) -> Expr:
    """An expression or an equation in terms of table values.

    >>> reduction("a:40:<20>", Basis("AM92", interest=0.04))
    adue:40:<20> - 1 + v^20*l60/l40
    """
    rules = Rules(checked_basis(basis), checked_variants(using))
    letters = {key: number(key, each) for key, each in values.items()}
    sides, guesses = as_written(formula, letters)
    sides = _numbered(sides, rules, letters)
    found = Reduction(sides, rules)
    return joined([flattened(found.expanded(side)) for side in sides], guesses)


def _revalued(account: Account, basis: Basis, using: tuple[str, ...]) -> Account:
    """The same flows, written afresh if their net rates would differ on this basis or by these routes."""
    if not using and (basis.interest, basis.method) == (account.basis.interest, account.basis.method):
        return account
    changed = account.basis.replace(interest=basis.rates, method=basis.method)
    return replace(account, basis=changed, using=(*account.using, *using))


def _numbered(sides: tuple[Expr, ...], rules: Rules, letters: Mapping[str, float]) -> tuple[Expr, ...]:
    """The sides with numbers for the letters within each symbol, and in each power of v."""

    def put(part: Expr, paired: bool = False) -> Expr:
        if isinstance(part, Age):  # The letter x says which table applies, and a number does not.
            table = part.implied_table if paired or rules.setting.has_two_tables else part.table
            return Age(put(part.age), put(part.duration), part.select, table)
        if isinstance(part, sympy.Expr) and not part.is_Rational and part is not sympy.oo:
            return as_expression(value(part, rules.basis, letters))
        return (
            Lives(part.kind, *(put(life, True) for life in part.lives)) if isinstance(part, Lives) else part
        )

    def numbered(node: Expr) -> Expr:
        if isinstance(node, Factor):
            return node.func(*map(put, node.args))
        base, years = node.args
        is_known = years.free_symbols and {symbol.name for symbol in years.free_symbols} <= letters.keys()
        return Power(numbered(base), put(years) if is_known else mapped(years, numbered))

    def is_leaf(node: Expr) -> bool:
        return isinstance(node, Factor) or (
            isinstance(node, Power) and getattr(node.args[0], "kind", "") == "v"
        )

    both = sympy.Tuple(*sides)
    return tuple(mapped(assign_tables(both) if rules.setting.has_two_tables else both, numbered, is_leaf))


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
