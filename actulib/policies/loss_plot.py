"""The picture of a loss distribution."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

from actulib.numeric import Array

_MOST_STEMS = 130
_STYLES = {"Profit": ("#0072b2", "o", ""), "Loss": ("#d55e00", "s", "///")}


def draw(outcomes: Array, probabilities: Array, mean: float, ax: Axes | None) -> Axes:
    """A stem for each outcome or, where there are many, a histogram with an edge at zero."""
    if ax is None:
        ax = plt.subplots(figsize=(7, 3.2), layout="constrained")[1]
    values, place = np.unique(outcomes.round(8), return_inverse=True)
    chances = np.bincount(place, probabilities)
    values, chances = values[chances > 1e-12], chances[chances > 1e-12]
    width = np.ptp(values) / 50
    for (label, (colour, marker, hatch)), side in zip(
        _STYLES.items(), (values <= 0, values > 0), strict=True
    ):
        if not side.any():
            continue
        if len(values) <= _MOST_STEMS:
            ax.vlines(values[side], 0, chances[side], color=colour, linewidth=1)
            ax.plot(values[side], chances[side], marker, color=colour, markersize=3.5, label=label)
        else:
            bins = width * np.arange(np.floor(values[0] / width), np.ceil(values[-1] / width) + 1)
            ax.hist(
                values[side], bins.tolist(), weights=chances[side], color=colour, hatch=hatch, label=label
            )
    ax.axvline(mean, color="grey", linestyle="--", linewidth=1, label=f"Mean {round(mean) + 0:,}")
    ax.set(xlabel="Present value of the future loss", ylabel="Probability", ylim=(0, None))
    if np.ptp(values) > 20:
        ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.legend(frameon=False)
    return ax
