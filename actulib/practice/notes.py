"""The worked solution, hints and table values of a quantity."""

import re
from collections.abc import Iterator, Sequence

import sympy

from actulib.notation import Book, latex, parse, read, typed
from actulib.notation.figures import figure
from actulib.notation.lines import spelt_out
from actulib.notation.working import Style
from actulib.notation.written import Expr
from actulib.practice.bands import worked
from actulib.practice.marking.results import listed
from actulib.practice.quantities import Known, Quantity, as_typed, factors_in
from actulib.practice.questions import TableValue
from actulib.valuation import Basis

_IN_SYMBOLS = "Write down what is wanted in symbols before you look anything up."
_IN_WORDS = "List what you are given and what is wanted, then find the relation between them."


def _calculations(quantity: Quantity) -> list[Quantity]:
    return [step for step in quantity.steps() if not isinstance(step, Known)]


def solution(quantity: Quantity, *, named: bool = True) -> str:
    """The side calculations and then the main one, in Markdown.

    ``named`` says that the prompt gives the answer a letter.
    """
    blocks = []
    for step in quantity.steps():
        blocks.append(step.note)
        if not isinstance(step, Known):
            is_final = step is quantity
            is_named = named or not is_final or _speaks_for_itself(step)
            remark = _letters(step)
            if step.expression.is_Relational and not is_named:
                remark = (
                    f"${latex(sympy.Symbol(step.name))}$ stands for the value asked for. {remark}".strip()
                )
            blocks.append(worked(step)._styled(Style(step.heading, remark, step.unit, is_final, is_named)))
    return "\n\n".join(filter(None, blocks))


def _speaks_for_itself(quantity: Quantity) -> bool:
    """Whether a quantity's name is a usual one, or is explained in its note."""
    name = quantity.name
    return len(name) > 1 or name in "PV" or bool(re.search(rf"\b{re.escape(name)}\b", quantity.note))


def _letters(quantity: Quantity) -> str:
    """A sentence that says what each letter from another part or from the question stands for."""
    used = {symbol.name for symbol in quantity.expression.free_symbols}
    said, precision = [], ""
    for name, each in quantity.inputs.items():
        if name not in used or (isinstance(each, Quantity) and not isinstance(each, Known)):
            continue
        stated = f"${latex(sympy.Symbol(name))} = {latex(figure(quantity.values[name]))}$"
        if isinstance(each, Known) and each.part:
            said.append(f"{stated} from part ({each.part})")
            precision = ", at full precision"
        elif name != "P" or not quantity.terms:  # A policy's own formula introduces its premium.
            said.append(stated)
    return f"Here {listed(said)}{precision}." if said else ""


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
    for lookup in worked(quantity).lookups:
        if quantity.consulted and lookup.source == "interest":
            continue  # Its term is the number of years that the student has to find.
        yield table_value(lookup.factor, lookup.text, quantity.basis)


def table_value(symbol: Expr, text: str, basis: Basis) -> TableValue:
    """A symbol with its printed digits, and the rate and the table to which they belong."""
    interest = basis.interest if basis._interest else None
    names = {table.ultimate.name for table in basis.tables}
    is_named = len(names) == 1 and any(each.status is not None for each in factors_in(symbol))
    return TableValue(latex(symbol), typed(symbol), text, interest, min(names) if is_named else "")


def labelled(values: Sequence[TableValue], *, every_rate: bool = False) -> tuple[TableValue, ...]:
    """Each value once. Where their bases differ, each shows its rate or its table."""
    if every_rate or len({value.interest for value in values} - {None}) > 1:
        values = [_with_rate(value) for value in values]
    if len({value.table for value in values} - {""}) > 1:
        values = [_with_table(value) for value in values]
    return tuple({(value.typed, value.text): value for value in values}.values())


def in_book_order(value: TableValue) -> tuple[object, ...]:
    """A key that sorts by column and then by age, and so says nothing of which values are used."""
    symbol, _, rate = value.typed.partition("@")
    column = re.sub(r"(?<=.)[\d.]+|[][+]", "", symbol)
    return column.lower(), rate, [float(each) for each in re.findall(r"\d+\.?\d*", symbol)], symbol


def _with_rate(value: TableValue) -> TableValue:
    """The value with the rate of its basis written on its symbol, if it depends on that rate."""
    factors = factors_in(parse(value.typed))
    if value.interest is None or not any(each.takes_rate and each.rate is None for each in factors):
        return value
    rated = parse(f"({value.typed})@{100 * value.interest:g}%")
    return value._replace(latex=latex(rated), typed=typed(rated))


def _with_table(value: TableValue) -> TableValue:
    """The value with the name of its table after its symbol, if it depends on mortality."""
    if not (name := re.sub(r"[^A-Za-z0-9 .-]", " ", value.table).strip()):
        return value
    return value._replace(latex=rf"{value.latex}\ \text{{({name})}}", typed=f"{value.typed} ({name})")


def hints(quantity: Quantity, own: Sequence[str], *, with_formula: bool) -> tuple[str, ...]:
    """The approach, the author's own hints, the terms to expect and, unless it is the answer, the formula."""
    found = [hint for hint in (quantity.approach, *own, *_outline(quantity)) if hint]
    found = found or [_IN_SYMBOLS if quantity.factors else _IN_WORDS]
    if with_formula and not isinstance(quantity, Known) and not quantity.expression.is_Atom:
        steps = _calculations(quantity)
        is_one_symbol = len(steps) == 1 and (quantity.expression,) == quantity.factors
        is_arithmetic = not any(step.factors or step.expression.free_symbols for step in steps)
        if not is_one_symbol and not (is_arithmetic and own):  # Bare arithmetic is the whole solution.
            found.append("Start from\n\n" + "\n\n".join(_started(step, step is quantity) for step in steps))
        values = table_values(quantity)
        has_lives = any(factor.status is not None for step in steps for factor in step.factors)
        if values and has_lives and not quantity.consulted:
            found.append(f"One route needs only {listed(dict.fromkeys(f'${v.latex}$' for v in values))}.")
    return tuple(found)


def _started(quantity: Quantity, is_final: bool) -> str:
    """The formula as the solution has it, and what its letters stand for."""
    sides = read(as_typed(quantity.expression), (*quantity.inputs, quantity.name)).sides
    shown = [latex(spelt_out(side.expr)) for side in sides]
    if len(shown) == 1 and (not is_final or _speaks_for_itself(quantity)):
        shown.insert(0, latex(sympy.Symbol(quantity.name)))
    earlier = [
        f"${latex(sympy.Symbol(name))}$ is your answer to part ({each.part})"
        for name, each in quantity.inputs.items()
        if isinstance(each, Known) and each.part
    ]
    return f"$${' = '.join(shown)}$$" + (f"\n\nwhere {listed(earlier)}." if earlier else "")


def _outline(quantity: Quantity) -> Iterator[str]:
    labels = dict.fromkeys(term.label for term in quantity.terms)
    if sum(not label.startswith("premium") for label in labels) > 1:
        yield f"There are terms for: {'; '.join(labels)}."
