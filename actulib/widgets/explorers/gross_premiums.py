"""The distribution of the future loss, on one policy and on many."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from actulib.policies import Policy
from actulib.practice.wording import money
from actulib.valuation import Basis
from actulib.widgets.plots import BLUE, GREY, INK, RED
from actulib.widgets.sliders import Choice, Slider, explorer

_AGE, _TERM, _SUM = 50, 20, 50_000
_POLICIES = {
    "Whole life": Policy.whole_life(_AGE, _SUM),
    "20-year endowment": Policy.endowment(_AGE, _TERM, _SUM),
    "20-year term": Policy.term_assurance(_AGE, _TERM, _SUM),
}


@explorer(
    panels=2,
    premium=Slider("Annual premium", 200, 4_000, 10, start=800),
    interest=Slider("Interest", 0.01, 0.08, 0.005, start=0.04, percent=True),
    policy=Choice("Policy", tuple(_POLICIES)),
)
def loss_distribution(axes: list[Axes], premium: int, interest: float, policy: str) -> str:
    """The loss at issue for each year of death, and the probability of each loss, as the premium moves."""
    loss = _POLICIES[policy].loss(Basis("AM92", interest=interest), premium=premium)
    thousands, chances = loss.outcomes / 1_000, loss.probabilities
    lifetimes = np.arange(len(thousands))
    for label, colour, marker, side in (
        ("Loss", RED, "s", thousands > 0),
        ("Profit", BLUE, "o", thousands <= 0),
    ):
        style: dict[str, Any] = {"color": colour, "marker": marker, "markersize": 3, "linestyle": "none"}
        axes[0].plot(lifetimes[side], thousands[side], label=label, **style)
        axes[1].plot(thousands[side], chances[side], **style)
        axes[1].vlines(thousands[side], 0, chances[side], color=colour, linewidth=0.8)
    axes[0].axhline(0, color=GREY, linewidth=1, linestyle="-")
    axes[1].axvline(loss.mean() / 1_000, color=INK, linewidth=1.2, linestyle="--", label="Mean loss")
    limits, name = (min(-30, thousands.min() - 3), 53), "Loss (£ thousands)"
    lived = "Whole years lived, K" if _POLICIES[policy].term is None else f"K ({_TERM} stands for survival)"
    axes[0].set(title="The loss for each lifetime", xlabel=lived, ylabel=name, ylim=limits)
    axes[1].set(title="Its distribution", xlabel=name, ylabel="Probability", xlim=limits, ylim=(0, None))
    return (
        f"£{_SUM:,} at age {_AGE}, AM92 Ultimate, no expenses. Mean loss **{money(round(loss.mean()))}**, "
        f"standard deviation **£{loss.std():,.0f}**, chance of a loss **{loss.probability_of_loss():.1%}**."
    )


@explorer()
def premium_by_portfolio_size(ax: Axes) -> None:
    """The premium that gives a 5% chance of a loss overall falls towards the equivalence premium."""
    basis, policy = Basis("AM92", interest=0.04), _POLICIES["Whole life"]
    sizes = [25, 50, 100, 250, 500, 1_000, 2_500, 5_000, 10_000]
    premiums = [policy.percentile_premium(basis, 0.05, policies=size) for size in sizes]
    ax.plot(sizes, premiums, marker="o", markersize=4, label="Premium for a 5% chance of a loss overall")
    ax.axhline(float(policy.premium(basis)), color=RED, linestyle="--", label="Equivalence premium")
    ax.set(xscale="log", xlabel="Number of policies", ylabel="Annual premium (£)", ylim=(900, None))
    ax.set_xticks(sizes, [f"{size:,}" for size in sizes])
    ax.minorticks_off()
