"""The table values that stand beside the right ones, so that a student still has to choose."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial, reduce

from actulib.notation import Book
from actulib.notation.book import PUBLISHED_RATES
from actulib.notation.evaluation import value
from actulib.notation.forms import mapped
from actulib.notation.printing import digits
from actulib.notation.symbols import Age, Factor
from actulib.notation.written import Expr
from actulib.practice.bands import worked
from actulib.practice.diagnosis import Outcome
from actulib.practice.mistakes.changes import restated, symbol_changes
from actulib.practice.notes import table_value
from actulib.practice.quantities import Known, Quantity, factors_in
from actulib.practice.questions import TableValue
from actulib.valuation import Basis

_MOST_FROM_MISTAKES = 6
"""For each calculation. It keeps the list short."""


def neighbours(
    quantity: Quantity, slips: Iterable[Quantity] = (), outcomes: Sequence[Outcome] = ()
) -> tuple[TableValue, ...]:
    """The same columns at the other rate, the next ages, select and ultimate, and where mistakes lead."""
    steps = [step for step in quantity.steps() if not isinstance(step, Known) and not step.consulted]
    if not any(lookup.source == "tables" for step in steps for lookup in worked(step).lookups):
        return ()
    tempting = list(dict.fromkeys(map(_yearly, _mistaken(quantity, slips, outcomes))))
    return tuple(found for step in steps for found in _beside(step, tempting))


def _beside(step: Quantity, tempting: Sequence[Factor]) -> Iterator[TableValue]:
    lookups, book = worked(step).lookups, Book(step.basis)
    used = [lookup.factor for lookup in lookups if lookup.source == "tables"]
    columns = {_column(factor) for factor in used}
    mistaken = [
        factor
        for factor in tempting
        if _column(factor) in columns
        and factor not in used
        and not any(life.select for life in factor.status.lives)
        and book.places(factor) is not None
    ]
    # Each widening applies to all that went before, or the right value would be the one with most company.
    rows = [*used, *_next_ages(used), *mistaken[:_MOST_FROM_MISTAKES]]
    rows += _select_and_ultimate(rows, used, step)
    places = {row: shown for row in rows if (shown := book.places(row)) is not None}
    places |= {lookup.factor: lookup.places for lookup in lookups if lookup.source != "sum"}
    rates = _rates(used, step.basis)
    for row, shown in places.items():
        for symbol in dict.fromkeys(mapped(row, partial(_at, rate)) for rate in rates) or [row]:
            if rates or row in rows:
                yield table_value(symbol, digits(value(symbol, step.basis), shown), step.basis)


def _column(factor: Factor) -> tuple[object, ...]:
    lives = factor.status.lives if factor.status is not None else ()
    return factor.kind, factor.increasing, factor.moment, factor.rate, len(lives), factor.term.is_finite


def _mistaken(quantity: Quantity, slips: Iterable[Quantity], outcomes: Sequence[Outcome]) -> Iterator[Factor]:
    """The symbols that the author's own mistakes use, and then those of the common ones."""
    for wrong in slips:
        yield from (factor for step in wrong.steps() for factor in step.factors)
    for outcome in outcomes:
        for step in reduce(restated, outcome.changes, quantity).steps():
            changes = symbol_changes(step, outcome.changes)
            yield from (new for old in step.factors for new in factors_in(changes.get(old, old)))


def _yearly(factor: Factor) -> Factor:
    """The printed symbol from which one with another timing is found."""
    timing = {"annuity": "advance", "assurance": "year-end", "endowment": "year-end"}.get(factor.kind)
    return factor.replace(timing=timing, frequency=1) if timing else factor


def _next_ages(used: Sequence[Factor]) -> Iterator[Factor]:
    """Four rows around each rate of mortality: with three, the right one would be in the middle."""
    for factor in used:
        if factor.kind in ("q", "mu") and isinstance(life := factor.status, Age):
            first = life.attained - 1 - (life.attained + 1) % 2
            yield from (factor.replace(status=Age(first + k, table=life.table)) for k in range(4))


def _select_and_ultimate(rows: Sequence[Factor], used: Sequence[Factor], step: Quantity) -> list[Factor]:
    """On a select basis, both columns at the ages near the youngest."""
    ages = [factor.status.attained for factor in used if isinstance(factor.status, Age)]
    if not ages or not all(table.select_period for table in step.basis.tables):
        return []
    found = []
    for row in rows:
        if isinstance(life := row.status, Age) and life.attained <= min(ages) + 2:
            durations = range(step.basis.tables[0].select_period if row.kind in ("q", "mu") else 1)
            lives = [Age(life.attained - k, k, True, life.table) for k in durations]
            found += [row.replace(status=each) for each in (*lives, Age(life.attained, table=life.table))]
    return found


def _rates(used: Sequence[Factor], basis: Basis) -> list[float]:
    """Where a value is at a net rate, that rate and those with which it might be confused."""
    rates = {round(value(factor.rate, basis), 6) for factor in used if factor.rate is not None}
    if rates:
        rates |= set(PUBLISHED_RATES.get(basis.tables[0].ultimate.name, ()))
    if len(rates) == 1 and basis._interest:
        rates.add(basis.interest)
    return sorted(rates)


def _at(rate: float, factor: Factor) -> Expr:
    return factor.replace(rate=rate) if factor.takes_rate else factor
