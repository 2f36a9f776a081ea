"""Benefits that change from year to year."""

import numpy as np
from matplotlib.axes import Axes

from actulib.valuation import Basis, Compound, Level, Linear, assurance
from actulib.widgets.plots import BLUE, GREEN, ORANGE
from actulib.widgets.sliders import Slider, explorer


@explorer(
    panels=2,
    growth=Slider("Yearly increase", 0, 0.08, 0.005, start=0.04, percent=True),
    interest=Slider("Interest", 0, 0.08, 0.005, start=0.04, percent=True),
    age=Slider("Age", 25, 65, 1, start=45),
    term=Slider("Term", 5, 40, 1, start=25),
)
def variable_benefits(axes: list[Axes], growth: float, interest: float, age: int, term: int) -> str:
    """Level, simple and compound death benefits, and what each year of cover costs."""
    basis, years = Basis("AM92", interest=interest), np.arange(term)
    amounts = {
        "Level": Level(100_000),
        "Simple increases": Linear(100_000, step=100_000 * growth),
        "Compound increases": Compound(100_000, rate=growth),
    }
    cost_of_one = assurance(basis, age, term=1, defer=years)
    for label, amount in amounts.items():
        axes[0].plot(years + 1, amount.at(years), label=label)
        axes[1].plot(years + 1, amount.at(years) * cost_of_one)
    axes[0].set(title="Benefit on death in the year", xlabel="Policy year", ylabel="Pounds", ylim=(0, None))
    axes[1].set(title="EPV of that year's cover", xlabel="Policy year", ylabel="Pounds", ylim=(0, None))
    level, simple, compound = (assurance(basis, age, term, amount=amount) for amount in amounts.values())
    return (
        f"EPV of the term assurance on AM92 Ultimate: level **£{level:,.0f}**, "
        f"simple **£{simple:,.0f}**, compound **£{compound:,.0f}**."
    )


@explorer()
def increasing_cover_in_pieces(ax: Axes) -> None:
    """Increasing whole life cover is ten years of increasing cover, then a level 10 and a new staircase."""
    term, years = 10, np.arange(1, 21)
    early, late = years[:term], years[term:]
    ax.bar(early, early, 0.9, color=BLUE, label="Increasing term assurance")
    ax.bar(late, term, 0.9, color=ORANGE, hatch="//", ec="w", label="Level cover of 10")
    ax.bar(late, late - term, 0.9, term, color=GREEN, hatch="..", ec="w", label="Increasing cover, restarted")
    ax.set(xlabel="Policy year of death", ylabel="Benefit", xticks=years)
