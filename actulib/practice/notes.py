"""The worked solution, hints and table values of a quantity."""

import re
from collections.abc import Iterator, Sequence

from actulib.notation import Book, latex, parse, read, typed
from actulib.practice.bands import worked
from actulib.practice.marking.results import listed
from actulib.practice.quantities import Known, Quantity, as_typed, factors_in
from actulib.practice.questions import TableValue


def _calculations(quantity: Quantity) -> list[Quantity]:
    return [step for step in quantity.steps() if not isinstance(step, Known)]


def solution(quantity: Quantity) -> str:
    """The side calculations and then the main one, in Markdown."""
    blocks = []
    for step in quantity.steps():
        blocks += [step.note, "" if isinstance(step, Known) else worked(step).markdown]
    return "\n\n".join(filter(None, blocks))


def formula_solution(quantity: Quantity) -> str:
    """The formula, typeset and as it is typed."""
    how = f"It can be typed as `{as_typed(quantity.expression)}`."
    return "\n\n".join(filter(None, [quantity.note, _displayed(quantity), how]))


def _displayed(quantity: Quantity) -> str:
    return f"$${read(as_typed(quantity.expression), (*quantity.inputs, quantity.name)).latex}$$"


def table_values(quantity: Quantity) -> tuple[TableValue, ...]:
    """The printed values that the solution looks up."""
    return tuple(found for step in _calculations(quantity) for found in _looked_up(step))


def _looked_up(quantity: Quantity) -> Iterator[TableValue]:
    for factor in quantity.consulted:
        if (printed := Book(quantity.basis).look_up(factor)) is not None:
            yield TableValue(latex(factor), typed(factor), typed(printed))
    interest = quantity.basis.interest if quantity.basis._interest else None
    names = {table.ultimate.name for table in quantity.basis.tables}
    for lookup in worked(quantity).lookups:
        is_named = len(names) == 1 and any(each.status is not None for each in factors_in(lookup.factor))
        yield TableValue(lookup.latex, lookup.typed, lookup.text, interest, min(names) if is_named else "")


def with_rate(value: TableValue) -> TableValue:
    """The value with the rate of its basis written on its symbol, if it depends on that rate."""
    factors = factors_in(parse(value.typed))
    if value.interest is None or not any(each.takes_rate and each.rate is None for each in factors):
        return value
    rated = parse(f"({value.typed})@{100 * value.interest:g}%")
    return value._replace(latex=latex(rated), typed=typed(rated))


def with_table(value: TableValue) -> TableValue:
    """The value with the name of its table after its symbol, if it depends on mortality."""
    if not (name := re.sub(r"[^A-Za-z0-9 .-]", " ", value.table).strip()):
        return value
    return value._replace(latex=rf"{value.latex}\ \text{{({name})}}", typed=f"{value.typed} ({name})")


def hints(quantity: Quantity, own: Sequence[str], *, with_formula: bool) -> tuple[str, ...]:
    """The approach, the author's own hints, the terms to expect and, unless it is the answer, the formula."""
    found = [quantity.hint, *own, *_outline(quantity)]
    if with_formula and not isinstance(quantity, Known) and not quantity.expression.is_Atom:
        if len(quantity.factors) != 1 or quantity.expression != quantity.factors[0]:
            found.append("Start from\n\n" + "\n\n".join(map(_named, _calculations(quantity))))
        needed = dict.fromkeys(f"${value.latex}$" for value in table_values(quantity))
        if needed and not quantity.consulted:
            found.append(f"One route needs only {listed(needed)} from the tables.")
    return tuple(found)


def _named(quantity: Quantity) -> str:
    shown = _displayed(quantity)
    return (
        shown
        if quantity.expression.is_Relational or quantity.name == "X"
        else f"$${quantity.name} = {shown[2:]}"
    )


def _outline(quantity: Quantity) -> Iterator[str]:
    labels = dict.fromkeys(term.label for term in quantity.terms)
    if len(labels) > 1:
        yield f"There are terms for: {'; '.join(labels)}."
