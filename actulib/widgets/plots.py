"""The house style of plots, and pictures that are small and the same on every run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from io import BytesIO
from typing import Any

import matplotlib
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, ScalarFormatter
from numpy.typing import ArrayLike
from PIL import Image

from actulib.errors import ActulibError

# Okabe and Ito's colours, which readers with the common kinds of colour blindness can tell apart.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = "#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9"
GREY, INK = "#7a828a", "#24292f"
COLOURS = (BLUE, RED, GREEN, ORANGE, PURPLE, SKY)
DASHES = ("-", "--", "-.", ":", (0, (6, 1, 1, 1, 1, 1)), (0, (8, 2)))

WIDTH, HEIGHT = 760, 340
"""A picture's size on screen, in pixels. It leaves room on a slide for a heading and sliders."""
SHARPNESS = 1.5

STYLE: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 10,
    "text.color": INK,
    "axes.prop_cycle": cycler(color=COLOURS, linestyle=DASHES),
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.facecolor": "white",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.titlesize": 10.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.xmargin": 0.02,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-7, 12),
    "grid.color": "#e4e7ea",
    "lines.linewidth": 2.0,
    "legend.frameon": False,
    "legend.fontsize": 9.5,
    "legend.columnspacing": 1.4,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "ytick.major.size": 0,
}


@dataclass(frozen=True, repr=False)
class Picture:
    """A plot that shows itself in a notebook. ``description`` stands in for it where it cannot be seen."""

    png: bytes
    description: str
    caption: str = ""

    def __repr__(self) -> str:
        return " ".join(filter(None, [f"[Picture: {self.description}]", self.caption]))

    def _repr_png_(self) -> tuple[bytes, dict[str, Any]]:
        return self.png, {"width": WIDTH, "alt": self.description}


def draw(paint: Callable[[Any], object], description: str, *, panels: int = 1) -> Picture:
    """The picture that ``paint`` draws on matplotlib axes, or on a list of them if there are several panels.

    Labelled lines get one legend, above the plot. Any text that ``paint`` returns becomes the caption.

    >>> draw(lambda ax: ax.bar([1, 2], [3, 4]), "Two bars")
    [Picture: Two bars]
    """
    with matplotlib.rc_context(STYLE):
        figure = Figure((WIDTH / 100, HEIGHT / 100), dpi=100 * SHARPNESS, facecolor="white")
        canvas: Any = FigureCanvasAgg(figure)
        axes = [figure.add_subplot(1, panels, place + 1) for place in range(panels)]
        for ax in axes:
            for axis in (ax.xaxis, ax.yaxis):
                axis.set_major_locator(MaxNLocator(8 if panels == 1 else 6, steps=[1, 2, 5, 10]))
                axis.set_major_formatter(_Thousands())
        caption = paint(axes[0] if panels == 1 else axes)
        _arrange(figure, axes)
        canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    return Picture(_small_png(image), description, caption if isinstance(caption, str) else "")


def plot(
    x: ArrayLike,
    y: ArrayLike | Mapping[str, ArrayLike],
    xlabel: str = "",
    ylabel: str = "",
    *,
    kind: str = "line",
    log: bool = False,
    title: str = "",
) -> Picture:
    """A picture of ``y`` against ``x``. Give ``y`` as ``{"label": values}`` to draw several series.

    ``kind`` is "line", "step" or "bar", and ``log`` puts ``y`` on a logarithmic scale.

    >>> plot([0, 1, 2], {"Level": [1, 1, 1], "Rising": [1, 2, 3]}, "Year", "Benefit")
    [Picture: Benefit against Year: Level, Rising]
    """
    if kind not in ("line", "step", "bar"):
        raise ActulibError(f'kind must be "line", "step" or "bar", not {kind!r}.')
    across = np.asarray(x)
    named = y if isinstance(y, Mapping) else {"": y}
    series = {str(label): np.asarray(values) for label, values in named.items()}
    for label, values in series.items():
        if across.ndim != 1 or values.shape != across.shape:
            raise ActulibError(
                f"{label or 'y'} has {values.size} values and x has {across.size}. Give one for each x."
            )

    def paint(ax: Axes) -> None:
        if kind == "bar":
            _bars(ax, across, series)
        else:
            for label, values in series.items():
                ax.plot(across, values, label=label, drawstyle="steps-post" if kind == "step" else "default")
        ax.set(xlabel=xlabel, ylabel=ylabel, title=title)
        if across.dtype.kind in "iu":
            ax.locator_params(axis="x", integer=True)
        if log:
            ax.set_yscale("log")

    subject = title or f"{ylabel or 'y'} against {xlabel or 'x'}"
    return draw(paint, ": ".join(filter(None, [subject, ", ".join(series)])))


def _bars(ax: Axes, across: np.ndarray, series: Mapping[str, np.ndarray]) -> None:
    named = across.dtype.kind in "US"
    places = np.arange(across.size) if named else across
    width = 0.8 * min(np.diff(np.unique(places)), default=1) / len(series)
    for place, (label, values) in enumerate(series.items()):
        shift = (place - (len(series) - 1) / 2) * width
        ax.bar(places + shift, values, width, label=label, hatch=("", "//", "..", "xx")[place % 4], ec="w")
    if named:
        ax.set_xticks(places, across)


class _Thousands(ScalarFormatter):
    """Separates thousands, except on an axis whose values could be calendar years."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        text = super().__call__(x, pos)
        low, high = sorted(self.axis.get_view_interval()) if self.axis else (0, 0)
        if abs(x) < 1000 or x != round(x) or self.get_offset() or 1600 < low < high < 2200:
            return text
        return self.fix_minus(f"{x:,.0f}")


def _arrange(figure: Figure, axes: list[Axes]) -> None:
    """Add the legend and set the margins. matplotlib's own layout would double the time of a redraw."""
    entries = {
        label: handle
        for ax in figure.axes
        if ax.get_legend() is None
        for handle, label in zip(*ax.get_legend_handles_labels(), strict=True)
    }
    top = 14 + 20 * any(ax.get_title("left") for ax in axes)
    if entries:
        fits = sum(48 + 7.5 * len(label) for label in entries) < WIDTH
        columns = len(entries) if fits else max(1, int(WIDTH / (48 + 7.5 * max(map(len, entries)))))
        figure.legend(entries.values(), entries, loc="upper center", ncols=columns, borderaxespad=0.2)
        top += 20 * -(-len(entries) // columns)
    margins = [_left_margin(ax) for ax in axes]
    right = 18 if len(figure.axes) == len(axes) else 80
    width = (WIDTH - right - sum(margins)) / len(axes)
    bottom = 50 if any(ax.axison for ax in axes) else 8
    for place, ax in enumerate(axes):
        left = sum(margins[: place + 1]) + place * width
        ax.set_position((left / WIDTH, bottom / HEIGHT, width / WIDTH, 1 - (top + bottom) / HEIGHT))


def _left_margin(ax: Axes) -> float:
    if not ax.axison:
        return 18
    labels = ax.yaxis.get_major_formatter().format_ticks(list(ax.yaxis.get_majorticklocs()))
    longest = max((5 if "$" in label else len(label) for label in labels), default=0)
    return 38 + 8.5 * max(longest, 4)


def _small_png(image: Image.Image) -> bytes:
    reduced = image.quantize(128, Image.Quantize.FASTOCTREE)
    # Averaging similar colours leaves the background slightly grey.
    reduced.putpalette([255 if level > 250 else level for level in reduced.getpalette() or []])
    buffer = BytesIO()
    reduced.save(buffer, "PNG")
    return buffer.getvalue()
