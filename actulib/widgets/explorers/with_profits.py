"""How bonuses build up, and how the guarantee compares with the asset share."""

import numpy as np
from matplotlib.axes import Axes

from actulib.policies import CompoundBonus, Policy, SimpleBonus, SuperCompoundBonus
from actulib.valuation import Basis
from actulib.widgets.plots import BLUE, GREEN, ORANGE
from actulib.widgets.sliders import Slider, explorer

BASIC = 50_000


@explorer()
def bonus_layers(ax: Axes) -> None:
    """A level basic sum, reversionary bonuses that build up on it, and a terminal bonus at maturity."""
    years = np.arange(21)
    total = np.asarray(CompoundBonus(0.025).sum_assured(BASIC, years))
    ax.bar(years, BASIC, 0.9, color=BLUE, label="Basic sum assured")
    ax.bar(years, total - BASIC, 0.9, BASIC, color=ORANGE, hatch="//", ec="w", label="Reversionary bonuses")
    ax.bar(
        years[-1], 0.25 * total[-1], 0.9, total[-1], color=GREEN, hatch="..", ec="w", label="Terminal bonus"
    )
    ax.set(xlabel="Years since issue", ylabel="Pounds", xticks=years[::5])


@explorer(
    total=Slider("Bonuses in all", 0.5, 2.0, 0.1, start=1.5, percent=True),
    term=Slider("Term", 10, 40, 2, start=30),
    extra=Slider("Extra on bonuses", 0.01, 0.08, 0.005, start=0.04, percent=True),
    terminal=Slider("Terminal share", 0, 0.8, 0.05, start=0, percent=True),
)
def bonus_types(ax: Axes, total: float, term: int, extra: float, terminal: float) -> str:
    """The guaranteed benefit on simple, compound and super-compound scales with one maturity value."""
    reversionary, years = total * (1 - terminal), np.arange(term + 1)
    compound = (1 + reversionary) ** (1 / term) - 1
    higher = compound + extra
    on_sum = reversionary * higher / ((1 + higher) ** term - 1)
    scales = {
        f"Simple {reversionary / term:.1%}": SimpleBonus(reversionary / term),
        f"Compound {compound:.1%}": CompoundBonus(compound),
        f"Super-compound {on_sum:.1%} and {higher:.1%}": SuperCompoundBonus(on_sum, higher),
    }
    for label, scale in scales.items():
        ax.plot(years, scale.sum_assured(BASIC, years), label=label)
    payout = BASIC * (1 + total)
    ax.plot([term, term], [BASIC * (1 + reversionary), payout], "-o", color=ORANGE, markevery=[1])
    ax.annotate("Paid at maturity", (term, payout), (-10, 3), textcoords="offset points", ha="right")
    ax.set(xlabel="Years since issue", ylabel="Guaranteed benefit (£)", ylim=(0.9 * BASIC, 1.06 * payout))
    halfway = [round(float(scale.sum_assured(BASIC, term // 2))) for scale in scales.values()]
    return (
        f"Each pays £{payout:,.0f} at maturity. Guaranteed halfway: simple **£{halfway[0]:,}**, compound "
        f"**£{halfway[1]:,}**, super-compound **£{halfway[2]:,}**."
    )


@explorer(
    earned=Slider("Return earned", 0.02, 0.08, 0.005, start=0.06, percent=True),
    bonus=Slider("Compound bonus", 0, 0.05, 0.005, start=0.02, percent=True),
    fall=Slider("Fall at maturity", 0, 0.4, 0.05, start=0, percent=True),
)
def asset_share_and_guarantee(ax: Axes, earned: float, bonus: float, fall: float) -> str:
    """The asset share of a 20-year with-profits endowment assurance, and the benefit that is guaranteed."""
    term, premium, scale = 20, 2_500, CompoundBonus(bonus)
    years, experience = np.arange(term + 1), Basis("AM92", interest=earned, bonus=scale)
    shares = np.asarray(Policy.endowment(45, term, BASIC).asset_share(experience, years, premium))
    guaranteed, final = np.asarray(scale.sum_assured(BASIC, years)), shares[-1] * (1 - fall)
    ax.plot([*years, term], [*shares, final], "-o", markevery=[term + 1], label="Asset share")
    ax.plot(years, guaranteed, label="Basic sum plus reversionary bonuses")
    ax.set(xlabel="Years since issue", ylabel="Pounds", ylim=(0, 140_000), xticks=years[::5])
    gap = final - guaranteed[-1]
    result = "the terminal bonus is" if gap > 0 else "there is no terminal bonus, and the insurer must find"
    return (
        f"At maturity the asset share is £{final:,.0f} and the guarantee £{guaranteed[-1]:,.0f}, so {result} "
        f"**£{abs(gap):,.0f}**."
    )
