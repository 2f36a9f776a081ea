"""Why a reserve builds up, and how it moves over a policy's term."""

import numpy as np
from matplotlib.axes import Axes

from actulib.policies import DeathBenefit, Initial, Policy, Renewal
from actulib.practice.wording import money
from actulib.valuation import Basis, Linear, assurance
from actulib.widgets.plots import GREEN, GREY
from actulib.widgets.sliders import Choice, Slider, explorer

_AGE, _TERM, _SUM, _INTEREST = 45, 20, 100_000, 0.04
_POLICIES = {
    "Term": Policy.term_assurance(_AGE, _TERM, _SUM),
    "Decreasing term": Policy(_AGE, DeathBenefit(Linear(_SUM, -_SUM / _TERM), _TERM)),
    "Endowment": Policy.endowment(_AGE, _TERM, _SUM),
    "Whole life": Policy.whole_life(_AGE, _SUM),
}


@explorer(panels=2)
def level_premium_rising_cost(axes: list[Axes]) -> None:
    """A level premium exceeds the cost of cover at first and falls short later, so a reserve is held."""
    basis, policy, t = Basis("AM92", interest=_INTEREST), _POLICIES["Term"], np.arange(_TERM + 1)
    cost = assurance(basis, _AGE + t[:-1], term=1, amount=_SUM)
    axes[0].plot(t[1:], np.full(_TERM, policy.premium(basis)), label="Level premium")
    axes[0].plot(t[1:], cost, label="Cost of the year's cover")
    axes[1].plot(t, policy.reserve(basis, t), color=GREEN, linestyle="-.", label="Reserve")
    for ax, across in zip(axes, ("Policy year", "Years since issue"), strict=True):
        ax.set(xlabel=across, ylabel="Pounds for each policy in force", ylim=(0, None), xticks=t[::5])


@explorer(
    policy=Choice("Policy", tuple(_POLICIES)),
    initial=Slider("Initial expense", 0, 2_000, 50, start=600),
    margin=Slider("Premium margin", -0.1, 0.2, 0.01, start=0, percent=True),
    interest=Slider("Reserving interest", 0.02, 0.06, 0.0025, start=_INTEREST, percent=True),
)
def reserve_curves(ax: Axes, policy: str, initial: int, margin: float, interest: float) -> str:
    """Prospective, retrospective and net premium reserves at each of the first twenty anniversaries."""
    contract, t = _POLICIES[policy], np.arange(_TERM + 1)
    pricing = Basis("AM92", interest=_INTEREST, expenses=[Initial(initial), Renewal(30)])
    reserving, premium = pricing.replace(interest=interest), contract.premium(pricing) * (1 + margin)
    forward = np.asarray(contract.reserve(reserving, t, premium))
    back = np.asarray(contract.retrospective_reserve(reserving, t, premium))
    ax.axhline(0, color=GREY, linewidth=1, linestyle="-")
    ax.plot(t, forward, linewidth=3, label="Gross prospective")
    ax.plot(t, back, label="Gross retrospective")
    ax.plot(t, contract.net_premium_reserve(reserving, t), label="Net premium")
    ax.set(xlabel="Years since issue", ylabel="Reserve before the premium (£)", xticks=t[::2])
    gap = round(forward[0])
    verdict = (
        f"The expected loss at issue is **{money(gap)}**, so the gross reserves differ."
        if gap
        else "The expected loss at issue is **zero**, so the gross reserves agree."
    )
    return f"£{_SUM:,} at age {_AGE}, priced at {_INTEREST:.0%}. Premium **£{premium:,.2f}**. {verdict}"
