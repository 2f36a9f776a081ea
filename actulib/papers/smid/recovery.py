"""Pricing run backwards: from a tariff to inception rates, and on to other tariffs."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import TYPE_CHECKING

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Array, Numbers, Value, finite, frozen, number, one_of, plain, rate, whole
from actulib.papers.frames import frame
from actulib.papers.smid.tariffs import Tariff
from actulib.valuation import Basis, annuity, annuity_certain
from actulib.valuation.basis import checked_basis

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True)
class ClaimAnnuity:
    """A crude value of a claim with k years to run: min(A + B ā(k), ā(k)), at the rate of interest plus C.

    A share B of claims is long and ends at the yearly rate C. A is the cost of the short ones.

    >>> round(ClaimAnnuity(0.3, 0.9, 0.02).value(10, interest=0.04), 4)
    7.1209
    """

    A: float = 0
    B: float = 1
    C: float = 0

    def __post_init__(self) -> None:
        rate("C", self.C)
        if number("A", self.A, least=0) + number("B", self.B, least=0) == 0:
            raise ActulibError("With A and B both zero a claim costs nothing: make one of them positive.")

    def value(self, years: Numbers, interest: float, escalation: float = 0) -> Value:
        """The value of 1 a year, paid continuously and growing at ``escalation``, for at most ``years``."""
        net = (1 + rate("interest", interest) + self.C) / (1 + rate("escalation", escalation)) - 1
        certain = annuity_certain(net, np.maximum(finite("years", years), 0), timing="continuous")
        return plain(np.minimum(self.A + self.B * certain, certain))


CLAIM_ANNUITIES: Mapping[str, ClaimAnnuity] = MappingProxyType(
    {
        "I": ClaimAnnuity(0, 1, 0.02),
        "II": ClaimAnnuity(0.3, 0.9, 0.02),
        "III": ClaimAnnuity(0, 1, 0.03),
        "IV": ClaimAnnuity(0.3, 0.85, 0.03),
    }
)
"""The paper's four guesses, from its Table 2."""


@dataclass(frozen=True, eq=False, repr=False)
class RecoveredBasis:
    """A basis that gives back a tariff. Each array has an entry for each of :attr:`ages`.

    An entry that the tariff cannot reveal is NaN. The inception rates are balancing items that offset the
    error in the claim annuity, not estimates of real rates.
    """

    tariff: Tariff
    basis: Basis
    claim_annuity: ClaimAnnuity
    active_annuities: Array
    """The annuity-due to the terminal age, payable while not disabled."""
    active_survival: Array
    """The one-year probabilities of staying among the lives not disabled, net of recoveries."""
    risk_premiums: Array
    inception_rates: Array

    @property
    def ages(self) -> Array:
        """The ages of the tariff."""
        return self.tariff.ages

    @property
    def active_lives(self) -> Array:
        """The active-life table, from 100,000 at the first age."""
        return np.append(100_000, self.active_survival[:-1]).cumprod()

    def premium(
        self,
        age: Numbers,
        terminal_age: int | None = None,
        *,
        escalation: float = 0,
        waived: bool = True,
        deferment: float | None = None,
    ) -> Value:
        """The first year's premium per unit of benefit, by the paper's (1).

        With ``escalation``, premium and benefit grow at that rate from issue, also during a claim. A premium
        that is not ``waived`` is payable for as long as the life survives.
        """
        tariff, interest = self.tariff, self.basis.interest
        end = tariff.terminal_age if terminal_age is None else whole("terminal_age", terminal_age)
        if end > tariff.terminal_age or deferment not in (None, tariff.deferment):
            raise ActulibError(
                f"This tariff says nothing about a terminal age above {tariff.terminal_age}, or about a "
                f"deferment other than {tariff.deferment:g}: recover a basis from a tariff that has them."
            )
        place = tariff.position(age)
        if np.any(self.ages[place] >= end):
            raise ActulibError(f"The age at entry must be below the terminal age, {end}.")
        ages, v = self.ages[self.ages < end], (1 + rate("escalation", escalation)) / (1 + interest)
        claims = v**tariff.delay * self.claim_annuity.value(end - ages - tariff.delay, interest, escalation)
        lives = self.active_lives[: len(ages)] * v ** (ages - ages[0])
        costs = lives * np.where(claims > 0, self.inception_rates[: len(ages)] * claims, 0)
        benefits, active = (column[::-1].cumsum()[::-1][place] / lives[place] for column in (costs, lives))
        if waived:
            return plain(benefits / active)
        return plain(
            benefits / annuity(self.basis.replace(interest=1 / v - 1), ages[place], end - ages[place])
        )

    def with_inception_rates(self, rates: Numbers) -> "RecoveredBasis":
        """The same active lives and claim annuity, with other inception rates at each of :attr:`ages`."""
        given = finite("rates", rates).astype(float)
        if given.shape != self.ages.shape:
            raise ActulibError(f"Give {len(self.ages)} rates: one for each age from {self.ages[0]}.")
        risk = given * _claim_costs(self.tariff, self.basis, self.claim_annuity)
        return replace(self, inception_rates=frozen(given), risk_premiums=frozen(risk))

    def table(self) -> "DataFrame":
        """The working, with a row for each age."""
        columns = {
            "tariff": np.array(self.tariff.rates),
            "active annuity": self.active_annuities,
            "active survival": self.active_survival,
            "active lives": self.active_lives,
            "risk premium": self.risk_premiums,
            "inception rate": self.inception_rates,
        }
        return frame(
            ["age"], {age: {name: c[k] for name, c in columns.items()} for k, age in enumerate(self.ages)}
        )

    def __repr__(self) -> str:
        return f"<RecoveredBasis from {self.tariff!r}, {self.basis!r} and {self.claim_annuity!r}>"


def recover(
    tariff: Tariff, basis: Basis, claim_annuity: ClaimAnnuity | str = "I", *, waiver: str = "refined"
) -> RecoveredBasis:
    """The basis that gives back ``tariff``, given a life table, interest and a guess at the claim annuity.

    The active annuity is ä/(1 + P), or with the paper's "refined" ``waiver`` ä/(1 + P (1 + i/2)). With
    K = P ä^aa, the risk premium is K(x) - v p^aa K(x + 1), which is the inception rate times a claim's value.

    >>> from actulib.papers.smid import paper_tariff
    >>> recovered = recover(paper_tariff(), Basis("A1949-52 Ultimate", interest=0.04), "II")
    >>> round(1000 * recovered.premium(20, terminal_age=60), 1)
    47.2
    """
    if not isinstance(tariff, Tariff):
        raise ActulibError("recover needs a tariff: make one with Tariff(...) or fill_in(...).")
    if not isinstance(claim_annuity, ClaimAnnuity):
        claim_annuity = CLAIM_ANNUITIES[one_of("claim_annuity", claim_annuity, CLAIM_ANNUITIES)]
    ages, premiums, v = tariff.ages, np.array(tariff.rates), ultimate_basis(basis).rates.v
    loading = 1 + basis.interest / 2 if one_of("waiver", waiver, ("refined", "simple")) == "refined" else 1
    active = annuity(basis, ages, tariff.terminal_age - ages) / (1 + premiums * loading)
    active[-1] = 1  # The only premium is due at entry, so none can be waived.
    survival = (active[:-1] - 1) / (v * active[1:])
    benefits = premiums * active
    risk = benefits - np.append(v * survival * benefits[1:], 0)
    claims = _claim_costs(tariff, basis, claim_annuity)
    inception = risk / np.where(claims > 0, claims, np.nan)
    _warn("a negative inception rate", ages[inception < -1e-12])
    _warn("an active-life survival rate outside 0 to 1", ages[:-1][(survival <= 0) | (survival > 1 + 1e-12)])
    columns = (active, np.append(survival, np.nan), risk, inception)
    return RecoveredBasis(tariff, basis, claim_annuity, *map(frozen, columns))


def ultimate_basis(basis: Basis) -> Basis:
    """``basis``, provided that it has one table without selection."""
    if len(checked_basis(basis).tables) > 1 or basis.mortality.select_period:
        raise ActulibError("Smid's method needs one table by attained age: use the ultimate rates.")
    return basis


def _claim_costs(tariff: Tariff, basis: Basis, claim_annuity: ClaimAnnuity) -> Array:
    """The value of a claim, at the start of the year of disablement."""
    left = tariff.terminal_age - tariff.ages - tariff.delay
    return np.asarray(basis.rates.v**tariff.delay * claim_annuity.value(left, basis.interest))


def _warn(problem: str, ages: Array) -> None:
    if ages.size:
        warnings.warn(
            f"The tariff implies {problem} at age {', '.join(map(str, ages))}. "
            "Smooth the tariff, or check the interest rate and the life table.",
            stacklevel=3,
        )
