"""Contingent debts for impaired lives, after Marx (1959)."""

import numpy as np
from matplotlib.axes import Axes

from actulib.papers import marx
from actulib.valuation import Basis, accumulation_certain
from actulib.widgets.plots import BLUE, GREEN, GREY, RED
from actulib.widgets.sliders import Slider, explorer

_TERM = 25


def _papers_basis() -> Basis:
    return Basis("A1949-52 Ultimate", interest=0.025)


@explorer(
    panels=2,
    debt=Slider("Debt", 0, 1, 0.01, start=0.5, percent=True),
    debt_term=Slider("Term of the debt", 2, _TERM, 1, start=15),
    multiple=Slider("Multiple of q", 1.5, 6, 0.5, start=2),
    age=Slider("Age", 20, 55, 1, start=40),
)
def equal_premium_curves(axes: list[Axes], debt: float, debt_term: int, multiple: float, age: int) -> str:
    """The debts and terms that need the same premium, and the death benefit under the chosen debt."""
    basis, terms = _papers_basis(), np.arange(2, _TERM + 1)
    life = marx.impaired(basis, multiple)
    standard, full = marx.premium(basis, age, _TERM), marx.premium(life, age, _TERM)
    chosen = marx.premium(life, age, _TERM, debt, debt_term)
    premiums = np.append(np.linspace(standard, full, 4, endpoint=False), chosen)
    curves = np.asarray(marx.debt(life, age, _TERM, premiums[:, None], terms, strict=False))
    axes[0].plot(terms, curves[0], label="Standard premium", color=GREEN, linestyle="--")
    axes[0].plot(terms, curves[1:-1].T, color=GREY, linestyle=":", linewidth=1)
    axes[0].plot(terms, curves[-1], label="Your premium", color=BLUE, linestyle="-")
    axes[0].scatter([debt_term], [debt], color=RED, zorder=3, clip_on=False)
    axes[0].set(title="Equal premiums", xlabel="Term of the debt, m", ylabel="Debt, h", ylim=(0, 1))
    benefits = 1000 * marx.death_benefits(basis, debt, debt_term, term=_TERM)
    axes[1].stairs(benefits, np.arange(_TERM + 1), fill=True, color=BLUE, alpha=0.5)
    axes[1].set(title="Death benefit per 1,000", xlabel="Years since issue", ylim=(0, 1050))
    extra = round(1000 * float(chosen - standard), 2) + 0.0
    return (
        f"Premium per 1,000: standard {1000 * standard:.2f}, impaired {1000 * full:.2f}, and with this debt "
        f"**{1000 * chosen:.2f}**, an extra of **{extra:.2f}**."
    )


@explorer(multiple=Slider("Multiple of q", 1.5, 6, 0.5, start=6))
def debt_rule_of_thumb(ax: Axes, multiple: float) -> str:
    """The true ratio of the two costs of cover against the term, beside the multiple that the rule gives."""
    basis, terms = _papers_basis(), np.arange(2, 31)
    life, fund = marx.impaired(basis, multiple), 1 / accumulation_certain(basis.rates, terms)
    ratios = []
    for age in (20, 50, 60, 70):
        ratios.append((marx.premium(life, age, terms) - fund) / (marx.premium(basis, age, terms) - fund))
        ax.plot(terms, ratios[-1], label=f"Age {age}")
    ax.axhline(multiple, color=GREY, linewidth=1)
    ax.set(xlabel="Term of the endowment", ylabel="Left side of (13)")
    return f"The rule gives {multiple:g}. The truth runs from {np.min(ratios):.2f} to {np.max(ratios):.2f}."
