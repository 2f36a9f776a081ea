"""Benefits that depend on two lives: who is alive, and who dies first."""

import numpy as np
from matplotlib.axes import Axes

from actulib.policies import DeathBenefit, Policy, Premiums
from actulib.valuation import (
    Basis,
    Contingent,
    Joint,
    LastSurvivor,
    Life,
    Reversionary,
    annuity,
    death_probability,
    survival,
)
from actulib.widgets.plots import BLUE, GREEN, GREY, INK, ORANGE, RED, SKY
from actulib.widgets.sliders import Choice, Slider, explorer

_MAN, _WOMAN = Slider("Man's age", 50, 80, 1, start=65), Slider("Woman's age", 50, 80, 1, start=62)
_HORIZON = 50


def _couple() -> Basis:
    return Basis(("PMA92C20", "PFA92C20"), interest=0.04)


def _lives(man: int, woman: int) -> tuple[Life, Life]:
    return Life(man, table=0), Life(woman, table=1)


@explorer()
def two_lifelines(ax: Axes) -> None:
    """Two lifetimes as bars: the joint status matches the shorter, and the last survivor the longer."""
    first, second = 17, 28
    bars = {
        "Man $(x)$": (first, GREY),
        "Woman $(y)$": (second, GREY),
        "Joint life": (first, BLUE),
        "Last survivor": (second, GREEN),
    }
    for row, (years, colour) in enumerate(bars.values()):
        ax.barh(row, years, height=0.5, color=colour)
    for years, event in ((first, "first death"), (second, "second death")):
        ax.axvline(years, color=INK, linewidth=1, linestyle=":")
        ax.text(years + 0.3, -0.5, event, va="center")
    ax.set_yticks(range(len(bars)), list(bars))
    ax.set(xlabel="Years from now", xlim=(0, 34), ylim=(3.6, -0.8))
    ax.grid(visible=False)


@explorer(man=_MAN, woman=_WOMAN)
def who_is_alive(ax: Axes, man: int, woman: int) -> str:
    """The probabilities that both, only the woman or only the man is alive, stacked year by year."""
    basis, years = _couple(), np.arange(_HORIZON + 1)
    he, she = (survival(basis, life, years) for life in _lives(man, woman))
    layers = {"Both alive": he * she, "Only the woman": (1 - he) * she, "Only the man": he * (1 - she)}
    ax.stackplot(years, *layers.values(), labels=list(layers), colors=[BLUE, ORANGE, SKY], edgecolor="white")
    ax.set(xlabel="Years from now", ylabel="Probability", xlim=(0, _HORIZON), ylim=(0, 1))
    joint, last, widow = (annuity(basis, kind(man, woman)) for kind in (Joint, LastSurvivor, Reversionary))
    return (
        f"Annuities-due of 1 a year at 4%: while both are alive **{joint:.3f}**, while either is alive "
        f"**{last:.3f}**, while only the woman is alive **{widow:.3f}**."
    )


@explorer(
    year=Slider("He dies in year", 1, 30, 1, start=10),
    premiums=Choice("Premiums until", ("Second death", "First death")),
    woman=_WOMAN,
)
def reserves_by_survivor(ax: Axes, year: int, premiums: str, woman: int) -> str:
    """Reserves for second-death cover by who is alive, and the jump between them at the first death."""
    basis, years = _couple(), np.arange(1, 36)
    paid = Premiums(on="joint" if premiums == "First death" else "last-survivor")
    policy = Policy(LastSurvivor(65, woman), DeathBenefit(100_000), paid)
    premium = policy.premium(basis)
    both, widow, widower = (
        np.asarray(policy.reserve(basis, years, premium, alive=who)) for who in ("both", "y", "x")
    )
    ax.plot([0, *years], [0, *both], label="Both alive")
    ax.plot(years, widow, label="Only the woman")
    ax.plot(years, widower, label="Only the man")
    before, after = both[year - 1], widow[year - 1]
    ax.annotate("", (year, after), (year, before), arrowprops={"arrowstyle": "->", "color": INK, "lw": 2})
    ax.set(xlabel="Years since issue", ylabel="Reserve, pounds", ylim=(0, 100_000))
    return (
        f"£100,000 on the second death, for a man aged 65, costs **£{premium:,.2f}** a year. His death lifts "
        f"the reserve from £{before:,.0f} to £{after:,.0f}, a strain of **£{after - before:,.0f}**."
    )


@explorer(
    event=Choice("He dies", ("First", "Second", "First, and she dies too")),
    term=Slider("Within (years)", 5, 45, 1, start=20),
    man=_MAN,
    woman=_WOMAN,
)
def order_of_deaths(ax: Axes, event: str, term: int, man: int, woman: int) -> str:
    """The two lifetimes as a point in a plane, with contours of likelihood and one event shaded."""
    basis, years = _couple(), np.arange(_HORIZON + 5)
    he, she = _lives(man, woman)
    his, hers = (death_probability(basis, life, defer=years) for life in (he, she))
    end = len(years)
    corners, status = {
        "First": ([(term, end), (0, end)], Contingent(he, she)),
        "Second": ([(term, 0)], Contingent(he, she, order=2)),
        "First, and she dies too": ([(0, term)], Contingent(she, he, order=2)),
    }[event]
    ax.fill(
        *zip((0, 0), (term, term), *corners, strict=True),
        color=ORANGE,
        alpha=0.5,
        linewidth=0,
        label="The event",
    )
    ax.contour(years + 0.5, years + 0.5, np.outer(hers, his), levels=6, colors=BLUE, linewidths=1)
    ax.plot([0, end], [0, end], color=INK, linewidth=1, linestyle=":", label="Both die at the same moment")
    ax.set(xlabel="Years until his death", ylabel="Years until her death", xlim=(0, end), ylim=(0, end))
    ax.grid(visible=False)
    return f"The probability of the shaded event is **{death_probability(basis, status, term):.4f}**."


@explorer(term=Slider("Limit (years)", 5, 30, 1, start=15), man=_MAN, woman=_WOMAN)
def limited_reversions(ax: Axes, term: int, man: int, woman: int) -> str:
    """The probability that a widow's pension is paid in each year, with no limit and under two limits."""
    basis, years = _couple(), np.arange(121 - woman)
    he, she = _lives(man, woman)
    alive = survival(basis, she, years)
    unlimited = alive * death_probability(basis, he, years)
    early_death = alive * death_probability(basis, he, np.minimum(years, term))
    fixed_end = unlimited * (years <= term)
    ax.plot(years, unlimited, label="No limit")
    ax.plot(years, early_death, color=RED, label="He must die within the limit")
    ax.fill_between(
        years[: term + 1], unlimited[: term + 1], color=GREEN, alpha=0.4, label="Payments stop at the limit"
    )
    ax.set(xlabel="Years from now", ylabel="Probability of a payment", xlim=(0, _HORIZON), ylim=(0, None))
    values = [np.sum(chance * basis.rates.v**years) for chance in (unlimited, early_death, fixed_end)]
    return (
        f"EPV of 1 a year at 4%: no limit **{values[0]:.3f}**, he must die within the limit "
        f"**{values[1]:.3f}**, payments stop at the limit **{values[2]:.3f}**."
    )
