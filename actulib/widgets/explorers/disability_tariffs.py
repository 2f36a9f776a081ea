"""A disability basis recovered from a tariff, after Smid (1980)."""

import numpy as np
from matplotlib.axes import Axes

from actulib.papers import smid
from actulib.widgets.plots import BLUE, GREY, RED
from actulib.widgets.sliders import Slider, explorer


@explorer(
    panels=2,
    long_share=Slider("Guess: B", 0.4, 1, 0.05, start=1),
    ending=Slider("Guess: C", 0, 0.1, 0.005, start=0.02, percent=True),
    short_share=Slider("Truly short claims", 0, 0.6, 0.05, start=0.3, percent=True),
    terminal_age=Slider("New terminal age", 55, 65, 1, start=60),
)
def offsetting_errors(
    axes: list[Axes], long_share: float, ending: float, short_share: float, terminal_age: int
) -> str:
    """Recovered inception rates against the true ones, and the error in the premiums that they give."""
    known = smid.KnownBasis(recoveries=[(short_share, 1), (1 - short_share, 0.02)])
    found = smid.recover(known.tariff(), known.basis, smid.ClaimAnnuity(0, long_share, ending))
    true_rates, ages = known.inception_rates(found.ages), np.arange(20, 51)
    axes[0].plot(found.ages, found.inception_rates / true_rates, color=BLUE)
    axes[0].axhline(1, color=GREY, linewidth=1)
    axes[0].set(title="Inception: recovered ÷ true", xlabel="Age", ylim=(0, None))
    exact, errors = known.premium(ages, terminal_age), []
    priced = [("Recovered rates", found, BLUE), ("True rates", found.with_inception_rates(true_rates), RED)]
    for label, basis, colour in priced:
        errors.append(100 * (basis.premium(ages, terminal_age) / exact - 1))
        axes[1].plot(ages, errors[-1], label=label, color=colour)
    axes[1].axhline(0, color=GREY, linewidth=1)
    axes[1].set(title="Error in the premium, %", xlabel="Age at entry")
    recovered, control = np.abs(errors).mean(axis=1)
    return (
        f"Mean size of the error: **{recovered:.1f}%** with the recovered rates, and **{control:.1f}%** with "
        "the true rates and the same guess."
    )


@explorer(panels=2)
def rounded_tariff(axes: list[Axes]) -> str:
    """Rounding a tariff scatters the inception rates, and hardly moves the premiums to a lower age."""
    known, ages = smid.KnownBasis(), np.arange(20, 59)
    tariff = known.tariff()
    smooth, rough = (smid.recover(each, known.basis) for each in (tariff, tariff.rounded(3)))
    for label, basis in {"Exact tariff": smooth, "Rounded tariff": rough}.items():
        axes[0].plot(basis.ages, 1000 * basis.inception_rates, label=label)
        axes[1].plot(ages, 1000 * basis.premium(ages, 60))
    axes[0].set(title="Inception rate per 1,000", xlabel="Age", yscale="log")
    axes[1].set(title="Premium to 60 per 1,000", xlabel="Age at entry", ylim=(0, None))
    changes = rough.inception_rates / smooth.inception_rates - 1
    moved = 1000 * np.abs(rough.premium(ages, 60) - smooth.premium(ages, 60)).max()
    return (
        f"Single inception rates fall by up to {-np.nanmin(changes):.0%} or rise by up to "
        f"{np.nanmax(changes):.0%}. No premium moves by more than {np.ceil(10 * moved) / 10:.1f} per 1,000."
    )
