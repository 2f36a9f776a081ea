"""The exact results, for any impaired mortality.

The sum assured is 1, premiums are yearly in advance and claims are paid at the end of the year of death.
A ``term`` of None is whole life, and a ``debt_term`` of None is the whole of the term.
"""

from typing import NamedTuple

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import (
    Array,
    Numbers,
    Value,
    common_shape,
    finite,
    is_whole,
    number,
    one_of,
    plain,
    whole,
)
from actulib.valuation import (
    Basis,
    Interest,
    Linear,
    accumulation_certain,
    annuity,
    annuity_certain,
    assurance,
)
from actulib.valuation.basis import checked_basis

SCHEDULES = ("sinking-fund", "linear-end", "linear-start")
"""The share of the debt gone in year t of m: s̈(t)/s̈(m), t/m, or (t - 1)/m."""

_ROUNDING = 1e-12
_LONGEST_SEARCH = 200


class _Contract(NamedTuple):
    """The policy without a debt."""

    basis: Basis
    age: Array
    years: Array
    cover: Value
    """The value of the benefits."""
    annuity: Value
    """The value of premiums of 1."""

    def debt_years(self, debt_term: Numbers | None) -> Array:
        years = self.years if debt_term is None else _years("debt_term", debt_term)
        common_shape(years, self.cover)
        if np.any(years == np.inf):
            raise ActulibError("This mortality has no last age, so a whole life policy needs a debt_term.")
        if np.any(years > self.years):
            raise ActulibError("The debt cannot outlast the policy: shorten debt_term.")
        return years

    def relief(self, years: Array, schedule: str) -> Value:
        """The value of the deductions under a debt of 1."""
        if one_of("schedule", schedule, SCHEDULES) == "sinking-fund":
            return np.where(years > 1, 1 - survival_ratio(self.basis, self.age, years), 0.0)
        deduction = Linear(1 - (schedule == "linear-end") / years, step=-1 / years)
        return assurance(self.basis, self.age, years, amount=deduction)

    def premium(self, debt: Numbers, years: Array, schedule: str) -> Value:
        return (self.cover - debt * self.relief(years, schedule)) / self.annuity

    def shortfall(self, premium: Array, *, strict: bool = True) -> Value:
        """The value that the debt has to make up."""
        common_shape(premium, self.cover, self.annuity)
        gap = self.cover - premium * self.annuity
        if strict and np.any(gap < -_ROUNDING):
            raise ActulibError(
                f"No debt is needed: the premium is above the {np.min(self.cover / self.annuity):.6g} that "
                "this life pays without one. Give a lower premium, per unit sum assured."
            )
        return np.where(np.abs(gap) <= _ROUNDING, 0.0, gap)


def _contract(basis: Basis, age: Numbers, term: Numbers | None, premium_term: Numbers | None) -> _Contract:
    ages = finite("age", age)
    if len(checked_basis(basis).tables) > 1:
        raise ActulibError("A contingent debt is for one life: give a basis with one table.")
    given = None if term is None else _years("term", term)
    whole_annuity = annuity(basis, ages, given)
    years = np.ceil(basis.mortality.limiting_age - ages) if given is None else given
    paying = whole_annuity
    if premium_term is not None:
        limited = _years("premium_term", premium_term)
        common_shape(limited, whole_annuity)
        if given is not None and np.any(limited > given):
            raise ActulibError("Premiums cannot outlast the policy: shorten premium_term.")
        paying = annuity(basis, ages, limited)
    return _Contract(basis, ages, years, 1 - basis.rates.d * whole_annuity, paying)


def _years(name: str, value: Numbers) -> Array:
    years = finite(name, value)
    if not is_whole(years) or np.any(years < 1):
        raise ActulibError(f"{name} must be a whole number of years, 1 or more, not {value!r:.40}.")
    return years.astype(int)


def _share(debt: Numbers) -> Array:
    share = finite("debt", debt)
    if np.any((share < -1e-9) | (share > 1 + 1e-9)):
        raise ActulibError(
            f"debt is a share of the sum assured, from 0 to 1 (0.5 for 50%), not {debt!r:.40}."
        )
    return share


def survival_ratio(impaired_basis: Basis, age: Numbers, years: Numbers) -> Value:
    """f(m) = ä'(x:m) / ä(m): a mean of the survival probabilities, weighted by discount."""
    terms = _years("years", years)
    return annuity(impaired_basis, age, terms) / annuity_certain(impaired_basis.rates, terms)


def premium(
    impaired_basis: Basis,
    age: Numbers,
    term: Numbers | None,
    debt: Numbers = 0,
    debt_term: Numbers | None = None,
    *,
    premium_term: Numbers | None = None,
    schedule: str = "sinking-fund",
) -> Value:
    """The premium per unit sum assured. On the sinking-fund schedule, (P + d) ä' = 1 - h (1 - f(m)).

    >>> from actulib import table
    >>> basis = Basis(table("A1949-52").ultimate.scaled(q=2), interest=0.025)
    >>> round(1000 * premium(basis, 40, 25), 2), round(1000 * premium(basis, 40, 25, 0.5, 15), 2)
    (34.63, 33.4)
    """
    contract, share = _contract(impaired_basis, age, term, premium_term), _share(debt)
    years = np.asarray(1) if debt_term is None and not share.any() else contract.debt_years(debt_term)
    common_shape(share, years, contract.cover, contract.annuity)
    return plain(contract.premium(share, years, schedule))


def notional_annuity(
    impaired_basis: Basis, age: Numbers, term: Numbers | None, debt: Numbers, debt_term: Numbers | None = None
) -> Value:
    """ä(x, n, h, m) = ä'(x:n) / (1 - h (1 - f(m))), formula (5): the annuity for which P = 1/ä - d."""
    return 1 / (premium(impaired_basis, age, term, debt, debt_term) + impaired_basis.rates.d)


def debt(
    impaired_basis: Basis,
    age: Numbers,
    term: Numbers | None,
    premium: Numbers,
    debt_term: Numbers | None = None,
    *,
    premium_term: Numbers | None = None,
    schedule: str = "sinking-fund",
    strict: bool = True,
) -> Value:
    """The debt that makes ``premium`` enough: h = (1 - (P + d) ä') / (1 - f(m)), formula (10).

    It is an error if no debt from 0 to 1 does it. With ``strict=False`` the formula's value is returned
    whatever it is, for drawing curves.

    >>> from actulib import table
    >>> basis = Basis(table("A1949-52").ultimate.scaled(q=2), interest=0.025)
    >>> round(debt(basis, 40, 25, premium=0.031593), 3)
    0.5
    """
    contract = _contract(impaired_basis, age, term, premium_term)
    gap, years = contract.shortfall(finite("premium", premium), strict=strict), contract.debt_years(debt_term)
    common_shape(gap, years)
    with np.errstate(divide="ignore", invalid="ignore"):
        needed = np.where(gap == 0, 0.0, gap / contract.relief(years, schedule))
    if strict and np.any(needed > 1 + 1e-9):
        worst = needed.max()
        why = f"it would take {worst:.4g} times the sum assured" if worst < np.inf else "it deducts nothing"
        raise ActulibError(f"No debt of this term is enough: {why}. Lengthen debt_term or raise the premium.")
    return plain(needed)


def debt_term(
    impaired_basis: Basis,
    age: float,
    term: int | None,
    premium: float,
    debt: float,
    *,
    premium_term: int | None = None,
    schedule: str = "sinking-fund",
    nearest: bool = False,
) -> int:
    """The first whole term for which ``debt`` makes ``premium`` enough, by formula (11).

    The paper takes the ``nearest`` term instead, which may fall just short.
    """
    for name, value in {"term": term, "premium_term": premium_term}.items():
        whole(name, 1 if value is None else value, least=1)
    contract, share = (
        _contract(impaired_basis, number("age", age), term, premium_term),
        _share(number("debt", debt)),
    )
    years = np.arange(1, int(min(float(contract.years), max(term or 0, _LONGEST_SEARCH))) + 1)
    spare = share * contract.relief(years, schedule) - contract.shortfall(
        np.asarray(number("premium", premium))
    )
    if spare.max() < -_ROUNDING:
        raise ActulibError(
            f"No term is enough: even over {years[-1]} years, a debt of {debt:g} needs a premium of "
            f"{contract.premium(share, years[-1], schedule):.6g}. Raise the premium or the debt."
        )
    return int(years[np.argmin(np.abs(spare)) if nearest else np.argmax(spare >= -_ROUNDING)])


def shortest_term(
    impaired_basis: Basis,
    age: float,
    term: int | None,
    premium: float,
    *,
    premium_term: int | None = None,
    schedule: str = "sinking-fund",
) -> int:
    """The first term at which some debt, of at most the sum assured, makes ``premium`` enough."""
    return debt_term(impaired_basis, age, term, premium, 1, premium_term=premium_term, schedule=schedule)


def death_benefits(
    interest: float | Interest | Basis,
    debt: float,
    debt_term: int,
    *,
    term: int | None = None,
    schedule: str = "sinking-fund",
) -> Array:
    """The death benefit in years 1, 2, ... to the end of the debt, or of ``term``: 1 - h (1 - s̈(t)/s̈(m)).

    >>> death_benefits(0.025, debt=0.5, debt_term=4, term=5).round(3)
    array([0.62 , 0.744, 0.87 , 1.   , 1.   ])
    """
    share, years = _share(number("debt", debt)), whole("debt_term", debt_term, least=1)
    t = np.arange(1, (years if term is None else whole("term", term, least=years)) + 1)
    if one_of("schedule", schedule, SCHEDULES) == "sinking-fund":
        fund = accumulation_certain(interest.rates if isinstance(interest, Basis) else interest, t)
        gone = fund / fund[years - 1]
    else:
        gone = (t - (schedule == "linear-start")) / years
    return np.asarray(1 - share * (1 - np.minimum(gone, 1)))
