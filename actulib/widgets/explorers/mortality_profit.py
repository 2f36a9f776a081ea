"""One year of a reserve, the death strain at risk, and mortality profit."""

import numpy as np
from matplotlib.axes import Axes

from actulib.policies import Policy, Renewal
from actulib.valuation import Basis, death_probability
from actulib.widgets.plots import BLUE, GREEN, GREY, INK, RED
from actulib.widgets.sliders import Choice, Slider, explorer

AGE, TERM, ASSURED, POLICIES = 50, 20, 50_000, 2_000
PRODUCTS = {
    "Endowment": Policy.endowment(AGE, TERM, ASSURED),
    "Term assurance": Policy.term_assurance(AGE, TERM, ASSURED),
    "Pure endowment": Policy.pure_endowment(AGE, TERM, ASSURED),
    "Annuity in arrears": Policy.annuity(AGE, 3_000, timing="arrears"),
}


@explorer()
def reserve_through_a_year(ax: Axes) -> None:
    """The premium and interest raise a reserve in a year; expenses and the expected death strain lower it."""
    basis = Basis("AM92", interest=0.04, expenses=[Renewal(60)])
    policy, year, premium = Policy.whole_life(60, ASSURED), 11, 1_670
    account = policy.account(basis, year, premium)
    steps = {
        "Premium": account.premiums,
        "Expenses": -account.expenses,
        "Interest": account.interest,
        "Expected\ndeath strain": -policy.mortality_profit(basis, year, premium, policies=1, deaths=0),
    }
    level = float(account.opening)
    ax.bar_label(ax.bar(0, level, color=BLUE), [f"{level:,.0f}"], padding=2)
    for place, step in enumerate(steps.values(), start=1):
        bar = ax.bar(place, abs(step), bottom=min(level, level + step), color=GREEN if step > 0 else RED)
        ax.bar_label(bar, [f"{step:+,.0f}".replace("-", "−")], padding=2)
        level += float(step)
    ax.bar_label(ax.bar(len(steps) + 1, level, color=BLUE), [f"{level:,.0f}"], padding=2)
    ax.set_xticks(range(len(steps) + 2), ["Opening\nreserve", *steps, "Closing\nreserve"])
    ax.set(ylabel="Pounds, for one policy", ylim=(0, 18_000))


@explorer(
    panels=2,
    product=Choice("Policy", tuple(PRODUCTS)),
    year=Slider("Policy year", 1, TERM, 1, start=10),
    deaths=Slider("Actual deaths", 0, 60, 1, start=10),
)
def death_strain(axes: list[Axes], product: str, year: int, deaths: int) -> str:
    """The death strain at risk in each policy year, and one year's mortality profit against the deaths."""
    basis, policy, years = Basis("AM92", interest=0.04), PRODUCTS[product], np.arange(1, TERM + 1)
    at_risk = np.asarray(policy.death_strain_at_risk(basis, years))
    counts = np.arange(61)
    profits = np.asarray(policy.mortality_profit(basis, year, policies=POLICIES, deaths=counts))
    expected = POLICIES * death_probability(basis, AGE, duration=year - 1)
    axes[0].plot(years, at_risk, "-o", markevery=[year - 1])
    axes[1].plot(counts, profits.round(2) / 1_000, "-o", markevery=[deaths])
    axes[1].axvline(float(expected), color=GREY, linestyle=":", label="Expected deaths")
    for ax in axes:
        ax.axhline(0, color=INK, linewidth=0.8, linestyle="-")
    axes[0].set(title="Death strain at risk (£)", xlabel="Policy year", ylim=(-55_000, 55_000))
    axes[1].set(title="Mortality profit (£000)", xlabel="Deaths in the year", ylim=(-3_000, 3_000))
    strain, profit = (
        f"{'−' * (each < 0)}£{abs(each):,}" for each in (round(at_risk[year - 1]), round(profits[deaths]))
    )
    return (
        f"{expected:.2f} deaths were expected and {deaths} occurred. The strain at risk is **{strain}**, so "
        f"the mortality profit is **{profit}**."
    )
