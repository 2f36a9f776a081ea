"""The pieces that every widget is built from, and the way that it is put on the page."""

from collections.abc import Callable, Iterable
from functools import cache
from importlib.resources import files
from typing import Any

import ipywidgets
from IPython import display as ipython

from actulib.errors import ActulibError
from actulib.widgets.markup import as_text, to_html

Widget = Any
"""ipywidgets has no type hints."""

REPLACING = "al-replacing"
"""A panel with this class hides the static output just above it, of which it shows a newer version."""
SIGNS = {"correct": "✓", "partial": "◐", "wrong": "✗", "unreadable": "?", "warning": "!", "note": ""}
display: Callable[..., Any] = ipython.display


def styled(widget: Widget, *classes: str) -> Widget:
    """The widget, with these classes of the style sheet."""
    for name in classes:
        widget.add_class(name)
    return widget


def html(content: str = "", *classes: str) -> Widget:
    """A block of trusted HTML whose maths is typeset. It takes no room while it is empty."""
    return styled(ipywidgets.HTMLMath(content), "al-text", *classes)


def column(children: Iterable[Widget], *classes: str) -> Widget:
    """Widgets one above another."""
    return styled(ipywidgets.VBox(list(children)), "al-column", *classes)


def row(children: Iterable[Widget], *classes: str) -> Widget:
    """Widgets side by side, wrapping where they do not fit."""
    return styled(ipywidgets.HBox(list(children)), "al-row", *classes)


def panel(children: Iterable[Widget], *classes: str) -> Widget:
    """The outermost widget, which carries the style sheet."""
    return column([styled(ipywidgets.HTML(_style_sheet()), "al-style"), *children], "al-panel", *classes)


def button(label: str, action: Callable[[], object], errors: Widget, *, main: bool = False) -> Widget:
    """A button. If ``action`` fails, the reason appears in the block ``errors``."""
    widget = styled(ipywidgets.Button(description=label), "al-button", *["al-main"] * main)
    widget.on_click(guarded(action, errors))
    return widget


def guarded(action: Callable[[], object], errors: Widget) -> Callable[..., None]:
    """A callback that reports failure in the block ``errors``, since Jupyter would show nothing."""

    def callback(*_: object) -> None:
        errors.value = ""
        try:
            action()
        except Exception as error:
            ours = isinstance(error, ActulibError)
            reason = str(error) if ours else f"Something went wrong ({type(error).__name__}: {error})."
            errors.value = notice(as_text(reason), "warning")

    return callback


def notice(content: str, kind: str = "note") -> str:
    """HTML set off by a tint and a sign. ``kind`` is a verdict, "warning" or "note"."""
    sign = f'<span class="al-sign" aria-hidden="true">{SIGNS[kind]}</span>' if SIGNS[kind] else ""
    return f'<div class="al-notice al-{kind}" role="status">{sign}<div>{content}</div></div>'


def folded(summary: str, content: str, *, opened: bool = False) -> str:
    """HTML that unfolds on request."""
    return f"<details{' open' * opened}><summary>{to_html(summary, inline=True)}</summary>{content}</details>"


def show(widget: Widget, fallback: str) -> None:
    """Display a widget, with the Markdown that a notebook shows in its place until it is run."""
    view = {kind: data for kind, data in widget._repr_mimebundle_().items() if kind != "text/plain"}
    display({**view, "text/markdown": fallback, "text/plain": fallback}, raw=True)


@cache
def _style_sheet() -> str:
    return f"<style>{files('actulib.widgets').joinpath('style.css').read_text('utf-8')}</style>"
