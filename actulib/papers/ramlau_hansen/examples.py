"""The paper's examples on the Danish G82 basis, and its five tables."""

from collections.abc import Sequence
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from actulib.errors import ActulibError
from actulib.mortality import G82
from actulib.multistate import Annuity, MarkovBasis, MarkovModel, MarkovPolicy, Premium
from actulib.numeric import not_negative, number
from actulib.papers.frames import beside, frame
from actulib.papers.g82 import G82_DISABLEMENT
from actulib.papers.ramlau_hansen import printed
from actulib.papers.ramlau_hansen.annuities import annuity_payments
from actulib.papers.ramlau_hansen.bonuses import TerminalBonus
from actulib.papers.ramlau_hansen.increases import IncreasedBenefits
from actulib.papers.ramlau_hansen.surplus import Surplus
from actulib.valuation import Basis

if TYPE_CHECKING:
    from pandas import DataFrame

_MAIN = (0.7, 0.8, 1)


def g82_bases(
    theta: Sequence[float] = _MAIN, *, interest: float = 0.045, earned: float = 0.08
) -> tuple[MarkovBasis, MarkovBasis]:
    """The first- and second-order bases, on the states active, disabled and dead.

    In the second, interest is ``earned``, and ``theta`` multiplies active mortality, disablement and
    disabled mortality, in that order.
    """
    if not_negative("theta", theta).shape != (3,):
        raise ActulibError(
            "theta is three multiples: of active mortality, disablement and disabled mortality."
        )
    forces = {("active", "dead"): G82(), ("active", "disabled"): G82_DISABLEMENT, ("disabled", "dead"): G82()}
    model = MarkovModel(forces, ["active", "disabled", "dead"])
    return MarkovBasis(model, interest), MarkovBasis(
        model.scaled(dict(zip(forces, theta, strict=True))), earned
    )


def disability_policy(age: float, *, terminal_age: float = 65, premiums_to: float = 60) -> MarkovPolicy:
    """An annuity of 1 while disabled up to ``terminal_age``, for premiums while active."""
    if not number("age", age) < number("premiums_to", premiums_to) <= number("terminal_age", terminal_age):
        raise ActulibError("premiums_to must be above the age at entry, and no more than terminal_age.")
    return MarkovPolicy(
        age, terminal_age - age, Annuity("disabled"), Premium("active", end=premiums_to - age)
    )


def tables() -> "dict[str, DataFrame]":
    """Tables 1 to 5 and the figures in the text, with each rebuilt figure beside the printed one.

    >>> tables()["table_2"].loc[30, "premium per 1,000"].round(2).tolist()
    [26.84, 26.8]
    """
    annuities = Basis(G82(), interest=0.045), Basis(G82(), interest=0.08), 60, np.arange(21), 10_000
    payments, trapezoid = annuity_payments(*annuities), annuity_payments(*annuities, rule="trapezoid")

    @cache
    def surplus(age: int, theta: tuple[float, ...]) -> Surplus:
        return Surplus(disability_policy(age), *g82_bases(theta))

    def values(found: Surplus) -> list[float]:
        return [found.present_value(state=state) for state in ("active", "disabled", None)]

    def terminal(age: int) -> list[float]:
        found = surplus(age, _MAIN)
        own, pooled = TerminalBonus(found), TerminalBonus(found, to="active")
        bonuses = [own.amount("active"), own.amount("disabled"), pooled.amount()]
        return [1000 * found.reserves.premium, *values(found), *bonuses]

    schemes = [IncreasedBenefits(surplus(30, (0.7, 0.8, multiple))) for multiple in (1, 2, 5)]
    main, states = schemes[0], ("active", "disabled")
    text = {
        "first-order value of the premiums": (main.surplus.reserves.benefits(), 0.423),
        "annuity at 50 if disabled at 40": (main.multiple(20, [(10, "disabled")]), 1.58),
        "years in which b3 exceeds b4": ((payments.yearly_cash > payments.yearly_increased).sum(), 8),
    }
    return {
        "table_1": beside(
            ["age"],
            ["b1", "b2", "b3", "b4", "b4 by trapezoids"],
            {age: (*row, row[-1]) for age, row in printed.TABLE_1.items()},
            lambda age: [rates[age - 60] for rates in (*payments, trapezoid.yearly_increased)],
            "A life annuity of 10,000 bought at 60. The printed b4 follows the trapezoid rule.",
        ),
        "table_2": beside(
            ["age at entry"],
            ["premium per 1,000", "Γ active", "Γ disabled", "Γ", "T active", "T disabled", "T"],
            printed.TABLE_2,
            terminal,
            "The value of the surplus Γ, and the terminal bonuses T.",
        ),
        "table_3": beside(
            ["age"],
            [f"{figure} {state}" for figure in ("γ*", "1 + D") for state in states],
            printed.TABLE_3,
            lambda age: [
                figure(age - 30, state) for figure in (main.rate, main.multiple) for state in states
            ],
            "Increased benefits for entry at 30, for a life always active and one disabled just after issue.",
        ),
        "table_4": beside(
            ["age"],
            ["θ3 = 1", "θ3 = 2", "θ3 = 5"],
            printed.TABLE_4,
            lambda age: [scheme.multiple(age - 30, "disabled") for scheme in schemes],
            "1 + D for a life disabled just after issue at 30, by the multiple of disabled mortality.",
        ),
        "table_5": beside(
            ["θ1", "θ2", "θ3"],
            ["Γ active", "Γ disabled", "Γ"],
            printed.TABLE_5,
            lambda *theta: values(surplus(30, theta)),
            "The value of the surplus for entry at 30.",
        ),
        "text": frame(
            ["figure"],
            {figure: {"rebuilt": rebuilt, "printed": given} for figure, (rebuilt, given) in text.items()},
            "Figures in the running text. The first two are for entry at 30.",
        ),
    }
