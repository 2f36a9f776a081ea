"""How surplus arises and how it is handed back, after Ramlau-Hansen (1991)."""

import numpy as np
from matplotlib.axes import Axes

from actulib.mortality import G82
from actulib.papers import ramlau_hansen as rh
from actulib.valuation import Basis
from actulib.widgets.plots import BLUE, GREEN, GREY, RED
from actulib.widgets.sliders import Slider, explorer

_ENTRY, _END = 30, 65


def _example(theta: tuple[float, float, float] = (0.7, 0.8, 1), earned: float = 0.08) -> rh.Surplus:
    return rh.Surplus(rh.disability_policy(_ENTRY), *rh.g82_bases(theta, earned=earned))


@explorer(
    panels=2,
    earned=Slider("Interest earned", 0.03, 0.1, 0.005, start=0.08, percent=True),
    active=Slider("Active deaths θ₁", 0.5, 1.5, 0.1, start=0.7),
    disablement=Slider("Disablement θ₂", 0.5, 1.5, 0.1, start=0.8),
    disabled=Slider("Disabled deaths θ₃", 0.5, 10, 0.25, start=1),
)
def surplus_sources(
    axes: list[Axes], earned: float, active: float, disablement: float, disabled: float
) -> str:
    """The yearly rate of surplus from each source, for an active life and for a disabled one."""
    surplus, times = _example((active, disablement, disabled), earned), np.linspace(0, _END - _ENTRY, 71)
    for ax, state in zip(axes, ("active", "disabled"), strict=True):
        lines = [("interest", "Interest", BLUE), ((state, "dead"), "Mortality", RED)]
        lines += [((state, "disabled"), "Disablement", GREEN)] * (state == "active")
        for source, label, colour in lines:
            rate = surplus.rate(times, state, source)  # type: ignore[arg-type]
            ax.plot(_ENTRY + times, rate, color=colour, label=label if state == "active" else None)
        ax.axhline(0, color=GREY, linewidth=1)
        ax.set(title=f"Surplus a year while {state}", xlabel="Age")
    return f"The surplus is worth **{surplus.present_value():z.4f}** at issue, for an annuity of 1 a year."


@explorer(
    earned=Slider("Interest earned", 0.045, 0.1, 0.005, start=0.08, percent=True),
    age=Slider("Age at entry", 55, 75, 1, start=60),
)
def annuity_bonus_shapes(ax: Axes, earned: float, age: int) -> str:
    """A life annuity of 10,000 a year with its bonus, paid in cash or as increases."""
    times = np.linspace(0, 20, 201)
    paid = rh.annuity_payments(Basis(G82(), 0.045), Basis(G82(), earned), age, times, 10_000)
    ax.plot(age + times, paid.cash, label="Cash, b₁", color=BLUE)
    ax.plot(age + times, paid.increased, label="Increases, b₂", color=RED)
    for yearly, label, colour in (
        (paid.yearly_cash, "Yearly cash, b₃", BLUE),
        (paid.yearly_increased, "Yearly increases, b₄", RED),
    ):
        ax.plot(age + times, yearly, label=label, color=colour, linewidth=1, linestyle="-")
    ax.set(xlabel="Age", ylabel="Payment a year", ylim=(9_000, None))
    cash, increased = np.asarray(paid.cash), np.asarray(paid.increased)
    return (
        f"Cash runs from {cash[0]:,.0f} to {cash[-1]:,.0f}, "
        f"and the increased annuity from {increased[0]:,.0f} to {increased[-1]:,.0f}."
    )


@explorer()
def increases_near_expiry(ax: Axes) -> None:
    """An active life's multiple of benefits against the time left, on logarithmic scales."""
    left = np.geomspace(0.001, 10, 81)
    for theta, cash_years, label in (
        (0.6, 0, "θ₂ = 0.6"),
        (0.8, 0, "θ₂ = 0.8"),
        (1, 0, "θ₂ = 1"),
        (0.8, 2, "θ₂ = 0.8, with cash for the last two years"),
    ):
        scheme = rh.IncreasedBenefits(_example((0.7, theta, 1)), cash_years)
        ax.loglog(left, scheme.multiple(_END - _ENTRY - left, "active"), label=label)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter("{x:,g}")
    ax.set(xlabel="Years left", ylabel="1 + D", xlim=(left[-1], left[0]), ylim=(1, None))
