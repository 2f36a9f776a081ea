"""Explorers: a picture that is redrawn as its sliders move."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any

import ipywidgets

from actulib.errors import ActulibError
from actulib.widgets import page
from actulib.widgets.markup import to_html
from actulib.widgets.plots import WIDTH, Picture, draw


@dataclass(frozen=True)
class Slider:
    """A number from ``low`` to ``high``: an int if these and ``step`` are. ``percent`` shows 0.04 as 4%."""

    label: str
    low: float
    high: float
    step: float
    start: float
    percent: bool = False

    def __post_init__(self) -> None:
        self.check(self.start)

    @property
    def extremes(self) -> tuple[Any, ...]:
        """The settings that are most likely to break a plot."""
        return self.low, self.high

    def check(self, value: object) -> None:
        """Refuse a value that the slider cannot take."""
        if not isinstance(value, Real) or not self.low <= float(value) <= self.high:
            raise ActulibError(f"{self.label} must be from {self.low:g} to {self.high:g}, not {value!r}.")

    def widget(self, value: float) -> page.Widget:
        """The control, set to ``value``."""
        whole = all(isinstance(number, int) for number in (self.low, self.high, self.step))
        step = Decimal(str(self.step)).scaleb(2 * self.percent).normalize()
        places = max(0, -int(step.as_tuple().exponent))
        return (ipywidgets.IntSlider if whole else ipywidgets.FloatSlider)(
            value,
            min=self.low,
            max=self.high,
            step=self.step,
            description=self.label,
            readout_format=f".{places}%" if self.percent else f",.{places}f",
        )


@dataclass(frozen=True)
class Choice:
    """One of a few named options, starting with the first."""

    label: str
    options: tuple[str, ...]

    @property
    def start(self) -> str:
        """The option on show at first."""
        return self.options[0]

    @property
    def extremes(self) -> tuple[Any, ...]:
        """Every option."""
        return self.options

    def check(self, value: object) -> None:
        """Refuse a value that is not an option."""
        if value not in self.options:
            raise ActulibError(f"{self.label} must be one of {', '.join(self.options)}, not {value!r}.")

    def widget(self, value: str) -> page.Widget:
        """The control, set to ``value``."""
        return ipywidgets.Dropdown(options=self.options, value=value, description=self.label)


@dataclass(frozen=True, repr=False)
class Explorer:
    """A plot and its controls. Call it in a notebook, with any settings to start from, to show both."""

    paint: Callable[..., str | None]
    controls: Mapping[str, Slider | Choice]
    panels: int = 1

    @property
    def description(self) -> str:
        """What the picture shows: the first paragraph of the plotting function's docstring."""
        return " ".join((inspect.getdoc(self.paint) or "").split("\n\n")[0].split())

    def __repr__(self) -> str:
        return f"{self.description} To see it, add brackets: al.explore.{self.paint.__name__}()"

    def picture(self, **settings: Any) -> Picture:
        """The plot alone, with the controls at their starting values unless given here."""
        chosen = self._settings(settings)
        return draw(lambda axes: self.paint(axes, **chosen), self.description, panels=self.panels)

    def __call__(self, **settings: Any) -> None:
        picture = self.picture(**settings)
        page.display(picture)
        if self.controls:
            note = "*Run this cell to bring up the sliders.*"
            page.show(
                LivePlot(self, picture, self._settings(settings)).widget, f"{picture.caption}\n\n{note}"
            )
        elif picture.caption:
            page.show_markdown(picture.caption)

    def _settings(self, given: Mapping[str, Any]) -> dict[str, Any]:
        for name, value in given.items():
            if name not in self.controls:
                known = ", ".join(self.controls) or "none"
                raise ActulibError(f"{self.paint.__name__} has no setting {name!r}. Its settings: {known}.")
            self.controls[name].check(value)
        return {name: given.get(name, control.start) for name, control in self.controls.items()}


def explorer(
    *, panels: int = 1, **controls: Slider | Choice
) -> Callable[[Callable[..., str | None]], Explorer]:
    """Make an explorer of a function that draws on axes, given a value for each control.

    The function may return a caption, in Markdown. With no controls the explorer is a static picture.

    >>> @explorer(rate=Slider("Interest", 0, 0.1, 0.01, start=0.04, percent=True))
    ... def growth(ax, rate):
    ...     "How 1 accumulates."
    ...     ax.plot([(1 + rate) ** year for year in range(11)])
    ...     return f"After ten years: {(1 + rate) ** 10:.3f}"
    >>> growth.picture(rate=0.06)
    [Picture: How 1 accumulates.] After ten years: 1.791
    """
    return lambda paint: Explorer(paint, controls, panels)


class LivePlot:
    """The controls beneath a static picture. From the first move, a live picture takes that one's place."""

    def __init__(self, source: Explorer, picture: Picture, settings: Mapping[str, Any]) -> None:
        self._source = source
        self.image = page.styled(ipywidgets.Image(value=picture.png, width=WIDTH), "al-picture")
        self.caption = page.html(to_html(picture.caption), "al-caption")
        self.errors = page.html()
        self.controls = {name: control.widget(settings[name]) for name, control in source.controls.items()}
        for control in self.controls.values():
            control.observe(page.guarded(self._redraw, self.errors), "value")
        controls = page.row(self.controls.values(), "al-controls")
        self.widget = page.panel([self.image, controls, self.caption, self.errors], "al-explorer")

    def _redraw(self) -> None:
        settings = {name: _tidy(control.value) for name, control in self.controls.items()}
        picture = self._source.picture(**settings)
        self.image.value, self.caption.value = picture.png, to_html(picture.caption)
        self.widget.add_class(page.REPLACING)


def _tidy(value: Any) -> Any:
    """A browser's slider reaches 0.3 as 0.30000000000000004."""
    return float(f"{value:.12g}") if isinstance(value, float) else value
