"""The quick route for large blocks of plain assurances, which finds each policy's place in the table once."""

import numpy as np

from actulib.numeric import Numbers, Value
from actulib.policies.benefits import DeathBenefit, MaturityBenefit
from actulib.policies.contract import Contract
from actulib.valuation import Amount, Basis, Life
from actulib.valuation.sums import FOR_LIFE, is_short_table, table_positions, table_totals
from actulib.valuation.years import Exposure, Stream


def block_values(policy: Contract, basis: Basis, t: Numbers = 0) -> tuple[Value, Value] | None:
    """The values at time t of the benefits and of a premium of 1, or None if the block is not plain.

    A plain block is of single lives on a table, with level sums and premiums throughout, no expenses and no
    bonuses. The values are those that its flows would give.
    """
    if not (_is_plain(policy) and isinstance(basis, Basis)) or basis.expenses or basis.bonus:
        return None
    life, premiums, years = policy.status, policy.premiums, policy.duration(t)
    mortality, age, duration = life.mortality(basis), np.asarray(life.age), np.asarray(life.duration + years)
    if not (is_short_table(mortality) and age.dtype.kind == duration.dtype.kind == "i"):
        return None
    mortality.check(age, duration)
    term = np.asarray(FOR_LIFE if policy.term is None else policy.term - years)
    positions = table_positions(Exposure(mortality, age, duration), term)

    def value(timing: str, amount: Value, frequency: int = 1) -> Value:
        stream = Stream(timing, frequency, basis.force_of_interest, basis.method)
        unit = table_totals(mortality, stream).take(positions, mode="clip")
        return unit if type(amount) is int and amount == 1 else amount * unit

    first, *others = (value(getattr(b, "timing", "survival"), b.amount) for b in policy.benefits)
    return sum(others, first), value("advance", premiums.per_year, premiums.per_year)


def _is_plain(policy: Contract) -> bool:
    premiums = policy.premiums
    return (
        bool(policy.shape)
        and type(policy.status) is Life
        and type(premiums.frequency) is int
        and premiums.term is None
        and all(_is_level(benefit) and benefit.term is policy.term for benefit in policy.benefits)
    )


def _is_level(benefit: object) -> bool:
    if type(benefit) is DeathBenefit:
        waits = (benefit.defer, benefit.delay)
        return not isinstance(benefit.amount, Amount) and all(type(w) is int and not w for w in waits)
    return type(benefit) is MaturityBenefit
