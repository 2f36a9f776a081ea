"""The model formula on several perturbed bases, against which a student's formula is tried."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import combinations
from typing import TypeAlias

import numpy as np
import sympy

from actulib.errors import ActulibError
from actulib.mortality.loadings import ChangedForce
from actulib.notation import Age, Factor, Lives, Times, value
from actulib.notation.parser import read
from actulib.notation.written import Expr
from actulib.numeric import Array
from actulib.practice.marking.formulas import (
    ANSWER,
    World,
    conventions,
    difference,
    letters,
    life_factors,
    rewritten,
    shared,
    with_answer,
)
from actulib.practice.marking.notation import NotationScheme
from actulib.practice.marking.previews import long_names
from actulib.practice.marking.results import Slip, simplest
from actulib.practice.marking.working import WorkingScheme
from actulib.valuation import Basis

FormulaScheme: TypeAlias = NotationScheme | WorkingScheme
Explanations: TypeAlias = tuple[tuple[Slip, ...], ...]

_LOADINGS = ((1.7, 0.004), (0.6, 0.011), (3.1, 0.0007))
"""The multiples of the force of mortality, and additions to it, that make the perturbed bases."""
_AGREEMENT = 2e-6
"""Formulas agree to this share of the answer, which allows for a rate typed as 1.92308%."""
_EXACT = 1e-11
_CONVENTIONS = 0.02
"""No accepted convention moves an answer by this share of it."""


class BrokenScheme(RuntimeError):
    """A scheme whose own formula has no value. The fault is the setter's, so this is no verdict."""


class Model:
    """A formula as the equation ``residual = 0``. An expression e is the equation ``answer = e``."""

    def __init__(self, scheme: FormulaScheme) -> None:
        self.scheme, self.basis = scheme, scheme.basis
        variables = dict(scheme.variables) if isinstance(scheme, NotationScheme) else {}
        self.names = long_names(scheme.unknown, *scheme.given, *variables)
        self.unknown = sympy.Symbol(scheme.unknown)
        sides = [side.expr for side in read(scheme.formula, self.names).sides]
        is_fixed = scheme.unknown in {**variables, **scheme.given}
        self.is_equation = len(sides) > 1 and not is_fixed and any(self.unknown in letters(s) for s in sides)
        if not self.is_equation and not is_fixed and self.unknown in letters(sides[-1]):
            variables[scheme.unknown] = 1000.5
        self._tables = _tables_by_age(sides)
        self.left, self.right = self.sides(scheme.formula)
        self.residual = difference(self.left, self.right)
        self.worlds = _worlds(self.basis, scheme.given, variables)
        self.world = self.worlds[0]
        self.letters = frozenset(map(sympy.Symbol, self.world.values))
        near = scheme.final.value if isinstance(scheme, WorkingScheme) else 1.0
        root = self.world.root(self.residual, near)
        if root is None:
            raise ActulibError(f"It cannot be solved for {scheme.unknown}.")
        self.answer = root[0]
        self.worlds = [world for world in self.worlds if self.root(self.residual, world) is not None]

    def sides(self, formula: str) -> tuple[Expr, Expr]:
        """The two sides of a formula that has the same form as the model."""
        sides = [self.expression(side.expr) for side in read(formula, self.names).sides]
        return (sides[0], sides[-1]) if self.is_equation and len(sides) > 1 else (ANSWER, sides[-1])

    def expression(self, typed: Expr) -> Expr:
        """An expression of the scheme's, in terms of the unknown and with each life on its table."""
        is_unknown = self.is_equation and self.unknown
        return rewritten(self.on_tables(typed), lambda leaf: ANSWER if leaf == is_unknown else leaf)

    def on_tables(self, typed: Expr) -> Expr:
        """The expression with each life on the table that the model has for a life of that age."""
        is_one = self.basis.tables[0] == self.basis.tables[-1]
        return rewritten(typed, shared if is_one else lambda leaf: shared(self._tagged(leaf)))

    def _tagged(self, leaf: Expr) -> Expr:
        status = leaf.status if isinstance(leaf, Factor) else None
        if isinstance(status, Age) and status.implied_table is None:
            return leaf.replace(status=status.replace(table=self._table_of(status)))
        if isinstance(status, Lives) and (status.x.implied_table, status.y.implied_table) == (0, 1):
            ages = {table: age for age, table in reversed(self._tables.items())}
            gap = ages.get(0, 0) - ages.get(1, 0)
            if len(ages) == 2 and gap != 0 and status.y.attained - status.x.attained == gap:
                lives = [status.x.replace(table=1), status.y.replace(table=0)]
                is_symmetric = status.kind in ("joint", "last-survivor")
                return leaf.replace(status=Lives(status.kind, *(lives[::-1] if is_symmetric else lives)))
        return leaf

    def _table_of(self, life: Age) -> object:
        tables = set(self._tables.values())
        return tables.pop() if len(tables) == 1 else self._tables.get(life.attained)

    def root(self, residual: Expr, world: World | None = None) -> float | None:
        """The answer that an equation gives, if it gives one."""
        try:
            root = (world or self.world).root(residual, self.answer)
        except ActulibError:
            return None
        return None if root is None else root[0]

    def roots(self, residual: Expr) -> Array:
        """The answer that an equation gives on each basis; not a number where it gives none."""
        return np.array([self.root(residual, world) for world in self.worlds], dtype=float)

    def profile(self, expression: Expr) -> Array:
        """The values of an expression on each basis (a row), when the unknown is nil and when it is not."""
        return np.array([[world.at(expression, x) for x in (0, self.size)] for world in self.worlds])

    @cached_property
    def answers(self) -> Array:
        """The right answer on each basis."""
        return self.roots(self.residual)

    @cached_property
    def accepted(self) -> list[float]:
        """The right answer under each convention."""
        roots = (self.root(form) for form in conventions(self.residual, self.basis))
        return [root for root in roots if root is not None]

    @cached_property
    def size(self) -> float:
        """How large an answer is."""
        return float(np.abs(self.answers).max()) or 1.0

    @cached_property
    def factors(self) -> list[Factor]:
        """The life factors of the formula."""
        return life_factors(self.residual)

    def agrees(self, roots: Array, error: float = 0.0, residual: Expr | None = None) -> bool:
        """Whether these are the answers of the model, or of ``residual``, under an accepted convention."""
        residual = self.residual if residual is None else residual
        first = self.root(residual)
        if first is None or not abs(first - roots[0]) <= error + _CONVENTIONS * max(self.size, abs(first)):
            return False
        forms = [(form, self.root(form)) for form in conventions(residual, self.basis)]
        room = error + _AGREEMENT * max(self.size, float(np.abs(roots).max()))
        likely = (form for form, root in forms if root is not None and abs(root - roots[0]) <= 2 * room)
        return any(_close(roots, self.roots(form), error) for form in likely)

    @cached_property
    def _wrong(self) -> list[tuple[Sequence[Slip], Expr]]:
        found = []
        for wrong in self.scheme.wrong:
            try:
                residual = difference(*self.sides(wrong.formula))
                self.world.at(residual)
            except ActulibError:  # Such as a select age that the table lacks: nobody can have typed it.
                continue
            found.append((wrong.slips, residual))
        return found

    def explanations(self, roots: Array, error: float = 0.0) -> Explanations:
        """The slips that turn the model into an equation with these answers."""
        return simplest(slips for slips, residual in self._wrong if self.agrees(roots, error, residual))

    def faint(self, roots: Array) -> Explanations:
        """The slips that give exactly these answers, although they hardly differ from the right ones."""

        def is_exactly(others: Array) -> bool:
            return bool(np.allclose(roots, others, rtol=0, atol=_EXACT * self.size))

        if is_exactly(self.answers):
            return ()
        alike = (w for w in self._wrong if abs((self.root(w[1]) or 0) - roots[0]) <= _EXACT * self.size)
        return simplest(slips for slips, residual in alike if is_exactly(self.roots(residual)))

    def paired(self, roots: Array, error: float = 0.0) -> Explanations:
        """The pairs of slips, in separate terms, that together give an equation with these answers."""
        right, pairs = self.profile(self.residual), []
        for (one, first), (other, second) in combinations(self._profiles(), 2):
            both = first + second - right
            slopes = (both[:, 1] - both[:, 0]) / self.size
            if one != other and slopes.all() and _close(roots, -both[:, 0] / slopes, error):
                pairs.append((*one, *other))
        return simplest(pairs)

    def _profiles(self) -> Iterator[tuple[Sequence[Slip], Array]]:
        for slips, residual in self._wrong:
            try:
                yield slips, self.profile(residual)
            except ActulibError:
                continue

    @cached_property
    def scales(self) -> tuple[float, ...]:
        """What a student's unknown may be as a multiple of ours: a year's premiums, say, for a month's."""
        if isinstance(self.scheme, WorkingScheme) and self.scheme.instalments > 1:
            return (1.0, float(self.scheme.instalments))
        frequencies = (value(f.frequency, None, self.world.values) for f in self.factors)
        most = max(frequencies, default=1)
        return (1.0, 1 / most) if most > 1 and self.is_equation and self.left != ANSWER else (1.0,)


def rescaled(residual: Expr, scale: float) -> Expr:
    """An equation in ``scale`` times our unknown, as an equation in ours."""
    return residual if scale == 1 else with_answer(residual, Times(scale, ANSWER))


@lru_cache(maxsize=64)
def model_of(scheme: FormulaScheme) -> Model:
    """The model of a scheme, which is read when first needed."""
    try:
        return Model(scheme)
    except ActulibError as error:
        raise BrokenScheme(f"The model formula {scheme.formula!r} cannot be used. {error}") from error


def _close(roots: Array, wanted: Array, error: float) -> bool:
    """Rounding is measured on the real basis alone, so it is allowed some more room on the others."""
    size = float(np.abs(wanted).max())
    room = np.full(len(roots), 3 * error * max(size / (abs(wanted[0]) or size or 1), 1))
    room[0] = error
    return bool((np.abs(roots - wanted) <= room + _AGREEMENT * size + 1e-14).all())


def _tables_by_age(sides: Sequence[Expr]) -> dict[Expr, object]:
    """The table of each age in the formula, and then of each age that a life in it goes on to reach."""
    factors = [factor for side in sides for factor in life_factors(side)]
    tables: dict[Expr, object] = {}
    for later in (False, True):
        for factor in sorted(factors, key=lambda factor: not isinstance(factor.status, Lives)):
            steps = (factor.defer, factor.guarantee, factor.defer + factor.term) if later else (0,)
            for life in factor.status.lives:
                for years in steps:
                    if life.implied_table is not None and years is not sympy.oo:
                        tables.setdefault(life.attained + years, life.implied_table)
    return tables


def _worlds(basis: Basis, given: Mapping[str, float], variables: Mapping[str, float]) -> list[World]:
    """The real basis and then the perturbed ones. Larger whole numbers move further, so order is kept."""
    ranks = {name: rank for rank, name in enumerate(sorted(variables, key=variables.__getitem__), 1)}

    def varied(name: str, step: int) -> float:
        usual, shift = variables[name], step * ranks[name]
        return usual + (shift + 1) // 2 if usual.is_integer() else usual * (1 - 0.013 * shift)

    return [
        World(each, {**given, **{name: varied(name, step) for name in variables}})
        for step, each in enumerate((basis, *_perturbed(basis)))
    ]


@lru_cache(maxsize=32)
def _perturbed(basis: Basis) -> tuple[Basis, ...]:
    """Interest is left alone, since a student may type 1.04 for 1 + i."""
    tables = basis.tables[:1] if basis.tables[0] == basis.tables[-1] else basis.tables
    return tuple(
        basis.replace(mortality=[ChangedForce(t, *_LOADINGS[step - life]) for life, t in enumerate(tables)])
        for step in range(len(_LOADINGS))
    )
