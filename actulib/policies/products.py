"""The usual products, as short ways to write a policy."""

from typing import Self

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Numbers
from actulib.policies.benefits import AnnuityBenefit, DeathBenefit, MaturityBenefit, Premiums
from actulib.policies.contract import Contract
from actulib.valuation import Amount, Status


class Products(Contract):
    """Named constructors.

    In each, ``age`` is an age or a status and ``timing`` is that of the benefit. In the assurances,
    ``frequency`` is that of the premiums (a number a year, "single" or "continuous"), which are paid for
    ``premium_term`` years or else throughout.
    """

    @classmethod
    def whole_life(
        cls,
        age: Numbers | Status,
        sum_assured: Amount | Numbers = 1,
        *,
        timing: str = "year-end",
        frequency: int | str = 1,
        premium_term: Numbers | None = None,
    ) -> Self:
        """Pays on death, whenever it comes."""
        death = DeathBenefit(sum_assured, timing=timing)
        if death.term is not None:
            raise ActulibError("The schedule ends but the policy does not: give the later amount as then=.")
        return cls(age, death, Premiums(frequency, premium_term))

    @classmethod
    def term_assurance(
        cls,
        age: Numbers | Status,
        term: Numbers,
        sum_assured: Amount | Numbers = 1,
        *,
        timing: str = "year-end",
        frequency: int | str = 1,
        premium_term: Numbers | None = None,
    ) -> Self:
        """Pays on death within the term."""
        return cls(age, DeathBenefit(sum_assured, term, timing=timing), Premiums(frequency, premium_term))

    @classmethod
    def pure_endowment(
        cls,
        age: Numbers | Status,
        term: Numbers,
        sum_assured: Numbers = 1,
        *,
        frequency: int | str = 1,
        premium_term: Numbers | None = None,
    ) -> Self:
        """Pays on survival to the end of the term."""
        return cls(age, MaturityBenefit(sum_assured, term), Premiums(frequency, premium_term))

    @classmethod
    def endowment(
        cls,
        age: Numbers | Status,
        term: Numbers,
        sum_assured: Amount | Numbers = 1,
        *,
        maturity: Numbers | None = None,
        timing: str = "year-end",
        frequency: int | str = 1,
        premium_term: Numbers | None = None,
    ) -> Self:
        """Pays on death within the term or at its end. ``maturity`` defaults to the last year's sum."""
        death = DeathBenefit(sum_assured, term, timing=timing)
        if death.term is None:
            raise ActulibError("An endowment assurance needs a term. For life, use Policy.whole_life.")
        if maturity is None:
            maturity = (
                death.amount.at(death.term - 1, 1) if isinstance(death.amount, Amount) else death.amount
            )
        return cls(age, (death, MaturityBenefit(maturity, death.term)), Premiums(frequency, premium_term))

    @classmethod
    def annuity(
        cls,
        age: Numbers | Status,
        amount: Amount | Numbers = 1,
        *,
        term: Numbers | None = None,
        defer: Numbers = 0,
        timing: str = "advance",
        frequency: int = 1,
        guarantee: Numbers = 0,
        premiums: Premiums = Premiums("single"),  # noqa: B008 - it is frozen
    ) -> Self:
        """Pays ``amount`` a year in ``frequency`` instalments. Premiums with no term stop when it starts."""
        benefit = AnnuityBenefit(
            amount, term, defer=defer, timing=timing, frequency=frequency, guarantee=guarantee
        )
        regular = isinstance(premiums, Premiums) and premiums.frequency != "single"
        if regular and premiums.term is None and np.any(benefit.defer):
            premiums = premiums.replace(term=benefit.defer)
        return cls(age, benefit, premiums)
