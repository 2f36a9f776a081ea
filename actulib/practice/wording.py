"""Words for a question, made from the values that give its answer, so that the two cannot drift apart."""

from collections.abc import Iterator, Sequence
from math import isclose

from actulib.errors import ActulibError
from actulib.mortality import Mortality
from actulib.notation.parser import read
from actulib.numeric import number, one_of
from actulib.policies import Claim, Initial, PerPayment, Renewal, SimpleBonus, SuperCompoundBonus
from actulib.policies.bonuses import ReversionaryBonus
from actulib.valuation import Basis
from actulib.valuation.basis import checked_basis

_FREQUENCIES = {1: "yearly", 2: "half-yearly", 4: "quarterly", 12: "monthly", 52: "weekly"}
_TIMINGS = {
    "year-end": "at the end of the year of death",
    "immediate": "immediately on death",
    "advance": "in advance",
    "arrears": "in arrears",
    "continuous": "continuously",
}
_VESTINGS = {
    "year-end": "added at the end of each policy year, so that none is added for the year of death",
    "year-start": "added at the start of each policy year, the first included",
    "year-start-from-2": "added at the start of each policy year from the second",
    "continuous": "accruing continuously",
}
_METHODS = {
    "udd": "deaths are uniformly distributed over each year of age",
    "constant-force": "the force of mortality is constant over each year of age",
}
_CLAIMS = {"both": "death or maturity claim", "death": "death claim", "maturity": "maturity claim"}


def money(amount: float) -> str:
    """Pounds, with pence if there are any. An amount that would have to be rounded is refused.

    >>> money(75_000), money(2132.1)
    ('£75,000', '£2,132.10')
    """
    pence = _printed("amount", amount, places=2)
    return f"{'−' * (pence < 0)}£{abs(pence):,.{0 if pence % 1 == 0 else 2}f}"


def percent(rate: float) -> str:
    """A decimal as a percentage. A rate that would have to be rounded is refused.

    >>> percent(0.04), percent(0.0192308)
    ('4%', '1.92308%')
    """
    return f"{100 * _printed('rate', rate, places=8):.6f}".rstrip("0").rstrip(".") + "%"


def _printed(name: str, value: float, places: int) -> float:
    shown = float(round(number(name, value), places))
    if not isclose(shown, value, rel_tol=1e-12, abs_tol=1e-14):
        raise ActulibError(
            f"The {name} {value!r} cannot be printed exactly. Round it to {places} places before you "
            "use it, so that the answer comes from the number that the student sees."
        )
    return shown


def when(timing: str, frequency: int = 1) -> str:
    """When a benefit or a premium is paid.

    >>> when("immediate"), when("advance", 12)
    ('immediately on death', 'monthly in advance')
    """
    words = _TIMINGS[one_of("timing", timing, _TIMINGS)]
    if timing not in ("advance", "arrears"):
        return words
    return f"{_FREQUENCIES.get(frequency, f'{frequency} times a year')} {words}"


def life(age: int, basis: Basis) -> str:
    """The typed subscript of a life who enters now: in brackets only if the basis has select rates.

    >>> life(45, Basis("AM92 Select")), life(45, Basis("AM92"))
    ('[45]', '45')
    """
    return f"[{age}]" if checked_basis(basis).tables[0].select_period else f"{age}"


def maths(text: str) -> str:
    """Typed notation, typeset for Markdown.

    >>> maths("A:x")
    '$A_{x}$'
    """
    return f"${read(text).latex}$"


def describe(
    basis: Basis, heading: str = "Basis", lives: Sequence[str] = ("the first life", "the second life")
) -> str:
    """Every assumption of a basis, as a Markdown list. ``lives`` names those of a basis with two tables.

    >>> print(describe(Basis("AM92", 0.04, expenses=[Initial(250, of_premium=0.75), Claim(300, on="death")])))
    **Basis**
    <BLANKLINE>
    - Mortality: AM92 Ultimate
    - Interest: 4% a year effective
    - Initial expenses: £250 plus 75% of the first premium, at the outset
    - Claim expenses: £300, paid with each death claim
    """
    return f"**{heading}**\n\n" + "\n".join(f"- {line}" for line in _assumptions(checked_basis(basis), lives))


def _assumptions(basis: Basis, lives: Sequence[str]) -> Iterator[str]:
    names = [_table(table) for table in basis.tables]
    if len(names) == 2:
        names = [f"{names[0]} for {lives[0]} and {names[1]} for {lives[1]}, the two lives being independent"]
    yield f"Mortality: {names[0]}"
    if basis.method in _METHODS:
        yield f"Between birthdays: {_METHODS[basis.method]}"
    try:
        interest, force = basis.interest, basis.force_of_interest
    except ActulibError:
        return
    is_force = not isclose(interest, round(interest, 8), rel_tol=1e-12)
    yield (
        f"Force of interest: {percent(force)} a year"
        if is_force
        else f"Interest: {percent(interest)} a year effective"
    )
    if basis.bonus is not None:
        yield from _bonus(basis.bonus)
    yield from [line for expense in basis.expenses for line in _expense(expense)] or ["Expenses: none"]


def _table(table: Mortality) -> str:
    """The table's name, as text that Markdown leaves alone."""
    name = "".join(
        f"\\{letter}" if letter in "\\`*_[]<>$|&" else letter for letter in " ".join(table.name.split())
    )
    is_ultimate = table.has_select and not table.select_period and table.select.name == f"{table.name} Select"
    return f"{name} Ultimate" if is_ultimate else name


def _bonus(bonus: ReversionaryBonus) -> Iterator[str]:
    if isinstance(bonus, SuperCompoundBonus):
        scale = (
            f"super-compound, at {percent(bonus.rate)} a year of the basic sum assured and "
            f"{percent(bonus.on_bonuses)} a year of earlier bonuses"
        )
    else:
        scale = (
            f"{'simple' if isinstance(bonus, SimpleBonus) else 'compound'}, at {percent(bonus.rate)} a year"
        )
    if bonus.rate or bonus.rate_on_bonuses:
        yield f"Reversionary bonuses: {scale}, {_VESTINGS[bonus.vesting]}"
    if bonus.terminal:
        of = {"total": "the sum assured and reversionary bonuses", "bonuses": "the reversionary bonuses"}
        share = f"{percent(bonus.terminal)} of {of.get(bonus.terminal_of, 'the basic sum assured')}"
        yield f"Terminal bonus: {share}, paid with each {_CLAIMS[bonus.terminal_on]}"


def _sum_of(amount: float, *shares: tuple[float, str]) -> str:
    parts = [money(amount)] * bool(amount) + [
        f"{percent(share)} of {what}" for share, what in shares if share
    ]
    return " plus ".join(parts)


def _expense(expense: object) -> Iterator[str]:
    if isinstance(expense, Renewal):
        yield from (f"Renewal expenses: {part}" for part in _renewals(expense))
    elif isinstance(expense, Initial):
        cost = _sum_of(
            expense.amount,
            (expense.of_premium, "the first premium"),
            (expense.of_annual_premium, "the total of a full year's premiums"),
            (expense.of_sum, "the sum assured"),
        )
        yield f"Initial expenses: {cost or 'nil'}, at the outset"
    elif isinstance(expense, Claim):
        shares = (
            (expense.of_sum, "the benefit before any bonuses"),
            (expense.of_benefit, "the whole benefit paid"),
        )
        rising = _rising(
            expense, "is at today's prices, and grows by {} a year compound from issue until it is paid"
        )
        cost = _sum_of(expense.amount, *shares)
        yield f"Claim expenses: {cost or 'nil'}, paid with each {_CLAIMS[expense.on]}{rising}"
    elif isinstance(expense, PerPayment):
        cost = _sum_of(expense.amount, (expense.of_benefit, "the payment"))
        rising = _rising(expense, "is for policy year 1, and rises by {} compound on each policy anniversary")
        yield f"Annuity expenses: {cost or 'nil'}, with each annuity payment{rising}"
    else:
        raise ActulibError(f"There are no standard words for {expense!r:.60}: describe this basis yourself.")


def _rising(expense: Claim | PerPayment | Renewal, words: str) -> str:
    return f". The fixed amount {words.format(percent(expense.inflation))}" if expense.inflation else ""


def _renewals(expense: Renewal) -> Iterator[str]:
    start, yearly = expense.start, expense.frequency == 1
    since = ", the first included" if start == "year-1" else " from the second"
    each_year = f"at the start of each policy year{since}"
    paying = "while premiums are payable"
    if cost := _sum_of(expense.amount, (expense.of_sum, "the sum assured")):
        first = {"year-1": "from the outset", "year-2": "from the start of the second policy year"}
        begins = first.get(start, "but for the very first instalment")
        spread = f"a year, paid {when('advance', expense.frequency)} {begins}"
        year = expense.quoted_year or (2 if start == "year-2" or (yearly and start != "year-1") else 1)
        rising = _rising(
            expense, f"is for policy year {year}, and rises by {{}} compound on each policy anniversary"
        )
        during = "while the policy is in force" if expense.during == "policy" else paying
        yield f"{cost} {each_year if yearly else spread}, {during}{rising}"
    if expense.of_premium:
        which = {
            "year-1": "every premium, the first included",
            "year-2": "each premium from the second policy year",
        }
        yield f"{percent(expense.of_premium)} of {which.get(start, 'each premium after the very first')}"
    if expense.of_annual_premium:
        yield f"{percent(expense.of_annual_premium)} of a full year's premiums {each_year}, {paying}"
