"""Disability premiums by occupation, after Šťastný (1938)."""

import numpy as np
from matplotlib.axes import Axes

from actulib.papers import stastny
from actulib.widgets.plots import BLUE, GREEN, GREY, RED
from actulib.widgets.sliders import Choice, Slider, explorer

_END = 65
_BASES = {"G82": stastny.g82_basis, "Railway": stastny.railway_basis}


@explorer(
    panels=2,
    age=Slider("Age at entry", 20, 60, 1, start=25),
    factor=Slider("Factor 1 + k", 1.1, 5, 0.1, start=1.3),
    basis=Choice("Basis", tuple(_BASES)),
)
def occupation_weights(axes: list[Axes], age: int, factor: float, basis: str) -> str:
    """When claims arise and when premiums are paid, with their mean times, and the active life's reserve."""
    forces, term = _BASES[basis](), _END - age
    times = np.linspace(0, term, 81)
    curves, found = stastny.profile(forces, age, term, times), stastny.scaling(forces, age, term, factor - 1)
    for weights, time, label, colour in (
        (curves.benefit_weights, found.benefit_time, "Claims", RED),
        (curves.premium_weights, found.premium_time, "Premiums", BLUE),
    ):
        axes[0].plot(times, weights, label=label, color=colour)
        axes[0].vlines(time, 0, np.interp(time, times, weights), color=colour, linewidth=1)
    axes[0].set(title="Weights and mean times", xlabel="Years since issue", ylim=(0, None))
    axes[1].plot(times, curves.reserve, color=GREEN, linestyle="-")
    axes[1].axhline(0, color=GREY, linewidth=1)
    axes[1].set(title="Reserve while active", xlabel="Years since issue")
    return (
        f"Mean times: claims {found.benefit_time:.2f}, premiums {found.premium_time:.2f}. "
        f"The rule gives {factor:.1f}, and the exact ratio is **{found.ratio:.4f}**."
    )


@explorer()
def occupation_rule_error(ax: Axes) -> None:
    """How far the exact premium is from the rule's, against the factor, for four ages at entry."""
    basis, factors = stastny.g82_basis(), (1, 2, 3, 4, 5)
    for age in (25, 40, 50, 55):
        ratios = np.array([stastny.scaling(basis, age, _END - age, each - 1).ratio for each in factors])
        ax.plot(factors, 100 * (ratios / factors - 1), label=f"Entry at {age}")
    ax.axhline(0, color=GREY, linewidth=1)
    ax.set(xlabel="Factor 1 + k", ylabel="Exact premium over the rule's, %")
