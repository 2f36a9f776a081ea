"""Probabilities and reserves in the healthy, sick and dead model."""

import numpy as np
from matplotlib.axes import Axes

from actulib import multistate as ms
from actulib.widgets.plots import BLUE, GREEN, GREY, RED
from actulib.widgets.sliders import Slider, explorer

_AGE, _TERM, _INCOME = 40, 25, 20_000


def _sickness(sickness: float, recovery: float, growth: float = 0) -> ms.MarkovModel:
    return ms.MarkovModel(
        {
            ("healthy", "sick"): lambda age: sickness * (1 + growth) ** (age - _AGE),
            ("sick", "healthy"): recovery,
            ("healthy", "dead"): 0.01,
            ("sick", "dead"): 0.06,
        }
    )


@explorer(
    sickness=Slider("Healthy to sick", 0.01, 0.2, 0.01, start=0.03),
    recovery=Slider("Sick to healthy", 0, 1, 0.05, start=0.4),
)
def state_probabilities(ax: Axes, sickness: float, recovery: float) -> str:
    """The probability of each state over time for a healthy life, and that of never leaving health."""
    model, times = _sickness(sickness, recovery), np.linspace(0, _TERM, 101)
    chances, stayed = model.matrix(_AGE, times)[:, 0], np.asarray(model.occupancy("healthy", _AGE, times))
    for state, chance, colour in zip(model.states, chances.T, (BLUE, RED, GREY), strict=True):
        ax.plot(times, chance, label=state.capitalize(), color=colour)
    ax.plot(times, stayed, label="Healthy throughout", color=GREEN)
    ax.set(xlabel="Years", ylabel="Probability", ylim=(0, 1.02))
    return f"After {_TERM} years: healthy **{chances[-1, 0]:.4f}**, healthy throughout **{stayed[-1]:.4f}**."


@explorer(
    panels=2,
    growth=Slider("Sickness growth", 0, 0.08, 0.01, start=0, percent=True),
    recovery=Slider("Sick to healthy", 0, 1, 0.05, start=0.4),
    paying=Slider("Premium term", 10, _TERM, 1, start=_TERM),
)
def state_reserves(axes: list[Axes], growth: float, recovery: float, paying: int) -> str:
    """The reserves for a healthy life and a sick one, over the term of an income protection policy."""
    policy = ms.MarkovPolicy(_AGE, _TERM, ms.Annuity("sick", _INCOME), ms.Premium("healthy", end=paying))
    reserves = policy.solve(ms.MarkovBasis(_sickness(0.03, recovery, growth), interest=0.05))
    times = np.linspace(0, _TERM, 101)
    for ax, state, colour in zip(axes, ("healthy", "sick"), (BLUE, RED), strict=True):
        ax.plot(times, reserves.at(times, state), color=colour)
        ax.axhline(0, color=GREY, linewidth=1)
        ax.set(title=f"Reserve if {state}, £", xlabel="Years since issue")
    return f"For £{_INCOME:,} a year while sick, the premium is **£{reserves.premium:,.2f}** a year."
