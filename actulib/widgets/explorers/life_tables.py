"""Life tables, laws of mortality, selection, fractional ages and extra mortality."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from actulib.mortality import LifeTable, Makeham, table
from actulib.widgets.plots import GREY
from actulib.widgets.sliders import Slider, explorer


@explorer(panels=2)
def survivors_and_deaths(axes: list[Axes]) -> None:
    """The number alive at each age of AM92 Ultimate, and the number who die in each year of age."""
    am92, ages = table("AM92"), np.arange(17, 111)
    axes[0].plot(ages, am92.l(ages))
    axes[1].stairs(am92.d(ages[:-1]), ages, fill=True)
    axes[0].set(title="Alive at exact age x", xlabel="Age x", ylabel="Lives", ylim=(0, None))
    axes[1].set(title="Dying between x and x + 1", xlabel="Age x", ylabel="Deaths")


@explorer(
    panels=2,
    accidents=Slider("A, per 1,000", 0, 3, 0.1, start=0.0),
    level=Slider("B, per million", 2, 40, 1, start=20),
    ageing=Slider("c", 1.08, 1.13, 0.001, start=1.095),
)
def makeham_against_a_table(axes: list[Axes], accidents: float, level: int, ageing: float) -> str:
    """Makeham's law beside AM92: the force of mortality on a logarithmic scale, and survival from age 20."""
    am92, law = table("AM92"), Makeham(A=accidents / 1e3, B=level / 1e6, c=ageing)
    ages = np.arange(20, 106)
    for label, mortality in {"AM92 Ultimate": am92, "Makeham's law": law}.items():
        axes[0].plot(ages, mortality.force(ages), label=label)
        axes[1].plot(ages, mortality.p(20, ages - 20))
    axes[0].set(title="Force of mortality", xlabel="Age", yscale="log", ylim=(1e-4, 1))
    axes[0].set_yticks([1e-4, 1e-3, 0.01, 0.1, 1], ["0.0001", "0.001", "0.01", "0.1", "1"])
    axes[0].yaxis.set_minor_locator(NullLocator())
    axes[1].set(title="Probability of surviving from age 20", xlabel="Age", ylim=(0, 1.02))
    by_law, by_table = (each.expectation(20, complete=True) for each in (law, am92))
    return (
        f"Complete expectation of life at 20: **{by_law:.1f}** years by the law, **{by_table:.1f}** on AM92."
    )


@explorer()
def selection_wears_off(ax: Axes) -> None:
    """The rates of lives selected at 60, 63 and 66 start below the ultimate rates of AM92, and join them."""
    am92, ages = table("AM92 Select"), np.arange(59, 70)
    durations = np.arange(am92.select_period + 1)
    ax.plot(ages, 1000 * am92.ultimate.q(ages), color=GREY, linestyle="-", label="Ultimate")
    for age, marker in {60: "o", 63: "s", 66: "^"}.items():
        rates = am92.q(age, duration=durations)
        ax.plot(age + durations, 1000 * rates, marker=marker, label=f"Selected at {age}")
    ax.set(xlabel="Age reached", ylabel="Deaths in a year per 1,000", ylim=(0, None), xticks=ages)


@explorer(panels=2, rate=Slider("One-year rate q", 0.02, 0.8, 0.02, start=0.5))
def between_birthdays(axes: list[Axes], rate: float) -> str:
    """Survival and the force of mortality within a year of age, under the two usual assumptions."""
    year, times = LifeTable.from_q([rate, 1.0], first_age=0), np.linspace(0, 0.999, 50)
    methods = {"Uniform deaths": "udd", "Constant force": "constant-force"}
    for label, method in methods.items():
        axes[0].plot(times, year.p(0, times, method=method), label=label)
        axes[1].plot(times, year.force(times, method=method))
    axes[0].set(title="Probability of survival", xlabel="Years since the birthday", ylim=(0, 1.02))
    axes[1].set(title="Force of mortality", xlabel="Years since the birthday")
    axes[1].set_ylim(0, 1.1 * axes[1].get_ylim()[1])
    uniform, constant = (year.q(0, 0.5, method=method) for method in methods.values())
    return (
        f"Probability of death in the first six months: **{uniform:.5f}** with uniform deaths, "
        f"**{constant:.5f}** with a constant force."
    )


@explorer(
    panels=2,
    multiple=Slider("Force times", 1, 4, 0.1, start=2.0),
    addition=Slider("Force plus", 0, 0.02, 0.001, start=0.005),
    years=Slider("Years older", 0, 12, 1, start=6),
)
def extra_mortality(axes: list[Axes], multiple: float, addition: float, years: int) -> str:
    """Three ways of loading AM92 for a life aged 40: the rates against standard ones, and survival."""
    am92, ages = table("AM92"), np.arange(40, 101)
    loaded = {
        "Multiple of the force": am92.scaled(force=multiple),
        "Addition to the force": am92.plus_force(addition),
        "Rated up": am92.rated(years),
    }
    for label, mortality in loaded.items():
        axes[0].plot(ages, mortality.q(ages) / am92.q(ages), label=label)
        axes[1].plot(ages, mortality.p(40, ages - 40))
    axes[1].plot(ages, am92.p(40, ages - 40), color=GREY, linestyle="-", linewidth=1, label="Standard")
    axes[0].set(title="q as a multiple of the standard q", xlabel="Age", ylim=(0, None))
    axes[1].set(title="Probability of surviving from age 40", xlabel="Age", ylim=(0, 1.02))
    lost = [am92.expectation(40) - mortality.expectation(40) for mortality in loaded.values()]
    return (
        f"Years of expected life lost at 40: **{lost[0]:.1f}** by the multiple, **{lost[1]:.1f}** by the "
        f"addition, **{lost[2]:.1f}** by rating up."
    )
