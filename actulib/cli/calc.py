"""``actulib calc``: work out typed notation."""

from typing import Annotated

from cyclopts import Parameter

from actulib import notation
from actulib.cli.rates import Method, Text, read_interest, read_number
from actulib.cli.switch import Switch
from actulib.cli.table_options import NO_OPTIONS, TableOptions
from actulib.errors import ActulibError
from actulib.notation.calculator import evaluate_reading
from actulib.notation.printing import digits
from actulib.valuation import Basis

Repeated = Annotated[tuple[str, ...], Parameter(negative=(), show_default=False)]


def calc(
    expression: Annotated[str, Parameter(allow_leading_hyphen=True)],
    /,
    *,
    table: Repeated = (),
    interest: Text = None,
    method: Method = None,
    let: Repeated = (),
    explain: Switch = False,
    reading: TableOptions = NO_OPTIONS,
) -> None:
    """Work out an expression typed in actuarial notation. The last line is its value, to ten figures.

    Parameters
    ----------
    expression
        In quotes, such as "1000*A:45 / adue:45". An equation is solved for its one unknown.
    table
        A table's name or file. Give it twice for two lives with different tables.
    interest
        The effective yearly rate, such as 4%.
    method
        How payments within a year are valued. On a table the default is the examiners' approximations.
    let
        The value of an unknown, such as x=45. Give it once for each.
    explain
        Show the working, from the values that a tables book prints.
    """
    values, rate = dict(map(_assignment, let)), read_interest(interest)
    if len(values) < len(let):
        raise ActulibError("--let gives the same unknown twice: keep one value for each.")
    if len(table) > 2:
        raise ActulibError(f"Give --table once, or twice for two lives, not {len(table)} times.")
    if explain and not table:
        raise ActulibError("--explain works from a tables book: name one, such as --table AM92.")
    text = notation.read(expression, values)
    if not table and any(factor.status is not None for factor, _ in text.factors):
        raise ActulibError("This needs a table of mortality: name one, such as --table AM92.")
    uses_rate = any(factor.takes_rate and factor.rate is None for factor, _ in text.factors)
    if rate is None and uses_rate and not values.keys() & {"i", "v", "d", "delta"}:
        raise ActulibError("This needs a rate of interest: give one, such as --interest 4%.")
    tables = reading.tables(table)
    basis = Basis(tables, rate, method=method) if tables else None
    known = values if basis or rate is None else {"i": rate} | values
    answer = evaluate_reading(text, basis, known)
    text = answer.reading
    lines = [f"Read as: {text.typed}", *(f"Note: {note}" for note in text.notes)]
    factors = dict.fromkeys(factor for factor, _ in text.factors)
    lines += [f"  {notation.typed(factor)}  {notation.in_words(factor)}" for factor in factors]
    if explain and basis:
        lines += ["", notation.explain(expression, basis, given=values).typed, "", "At full precision:"]
    lines += [f"Solving for {answer.unknown}:"] if answer.unknown else []
    print("\n".join([*lines, digits(float(f"{answer:.10g}"))]))


def _assignment(text: str) -> tuple[str, float]:
    name, equals, amount = (part.strip() for part in text.partition("="))
    if not (name and equals):
        raise ActulibError(f"--let takes a name and a value, such as x=45, not {text!r:.40}.")
    return name, read_number(f"--let {name:.20}", amount)
