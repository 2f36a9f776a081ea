"""The present values of assurances and annuities on one life."""

import numpy as np
from matplotlib.axes import Axes

from actulib.valuation import (
    Basis,
    annuity,
    assurance,
    assurance_variance,
    endowment,
    endowment_variance,
    pure_endowment,
)
from actulib.widgets.plots import BLUE, INK, RED, SKY
from actulib.widgets.sliders import Choice, Slider, explorer

SUM_ASSURED = 10_000


@explorer()
def endowment_in_two_parts(ax: Axes) -> None:
    """An endowment assurance at age 50 is a term assurance plus a pure endowment, for terms up to 60."""
    basis, terms = Basis("AM92", interest=0.04), np.arange(1, 61)
    ax.plot(terms, endowment(basis, 50, terms), label="Endowment assurance")
    ax.plot(terms, pure_endowment(basis, 50, terms), label="Pure endowment")
    ax.plot(terms, assurance(basis, 50, terms), label="Term assurance")
    ax.annotate("Whole life assurance", (60, assurance(basis, 50) + 0.03), ha="right")
    ax.set(xlabel="Term in years", ylabel="EPV of 1", ylim=(0, 1))


@explorer(
    panels=2,
    benefit=Choice("Assurance", ("Endowment", "Term", "Whole life")),
    age=Slider("Age", 30, 70, 1, start=50),
    term=Slider("Term", 5, 40, 1, start=25),
    interest=Slider("Interest", 0, 0.08, 0.005, start=0.04, percent=True),
)
def present_value_spread(axes: list[Axes], benefit: str, age: int, term: int, interest: float) -> str:
    """The present value of £10,000 of assurance for each year of death, and the probability of that year."""
    basis, edges = Basis("AM92", interest=interest), np.arange(111 - age)
    years = edges[1:]
    cover = None if benefit == "Whole life" else term
    if benefit == "Endowment":
        mean = endowment(basis, age, term, amount=SUM_ASSURED)
        variance = endowment_variance(basis, age, term, amount=SUM_ASSURED)
    else:
        mean = assurance(basis, age, cover, amount=SUM_ASSURED)
        variance = assurance_variance(basis, age, cover, amount=SUM_ASSURED)
    paid_at = years if cover is None else np.minimum(years, cover)
    is_paid = (years <= term) | (benefit != "Term")
    values = SUM_ASSURED * is_paid / (1 + interest) ** paid_at
    axes[0].stairs(values, edges, baseline=None, color=BLUE, linewidth=2, label="Present value")
    axes[0].axhline(float(mean), color=RED, linestyle="--", label="Expected present value")
    axes[1].stairs(basis.tables[0].q(age, defer=edges[:-1]), edges, fill=True, color=SKY)
    axes[0].set(title="Present value, in pounds", xlabel="Years until death", ylim=(-200, 1.03 * SUM_ASSURED))
    axes[1].set(title="Probability of death in the year", xlabel="Years until death")
    return (
        f"On AM92 Ultimate the mean is **£{mean:,.0f}** and the standard deviation **£{variance**0.5:,.0f}**."
    )


@explorer(
    frequency=Slider("Payments a year", 1, 12, 1, start=1),
    timing=Choice("Paid in", ("advance", "arrears")),
    term=Slider("Term", 2, 20, 1, start=6),
)
def annuity_as_an_area(ax: Axes, frequency: int, timing: str, term: int) -> str:
    """An annuity at age 80 is the area of a staircase, which approaches a curve as payments grow frequent."""
    age, basis = 80, Basis("AM92", interest=0.04)
    edges, times = np.linspace(0, term, term * frequency + 1), np.linspace(0, term, 121)

    def worth(at: np.ndarray) -> np.ndarray:
        return np.asarray(basis.tables[0].p(age, at) / (1 + basis.interest) ** at)

    dates = edges[:-1] if timing == "advance" else edges[1:]
    ax.stairs(worth(dates), edges, fill=True, color=SKY, label="The annuity: one step for each payment")
    ax.plot(times, worth(times), color=INK, linestyle="-", label="EPV of 1 paid at that time, if alive")
    ax.set(xlabel="Years from age 80", ylabel="EPV of 1", ylim=(0, 1.03))
    stepped = annuity(basis, age, term, frequency=frequency, timing=timing)
    smooth = annuity(basis, age, term, timing="continuous")
    return (
        f"On AM92 Ultimate at 4%, this annuity is worth about **{stepped:.3f}** and the continuous one about "
        f"**{smooth:.3f}**."
    )
