"""The pieces that every widget is built from, and the way that it is put on the page."""

import asyncio
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from importlib.resources import files
from typing import Any

import ipywidgets
from IPython import display as ipython
from IPython.core import getipython

from actulib.errors import ActulibError
from actulib.widgets.markup import as_text, to_html

Widget = Any
"""ipywidgets has no type hints."""

Action = Callable[[], object]

REPLACING = "al-replacing"
"""A panel with this class hides the static output just above it, of which it shows a newer version."""
SIGNS = {"correct": "✓", "partial": "◐", "wrong": "✗", "unreadable": "?", "warning": "!", "note": ""}
TYPING_LAG = 0.08
"""Seconds by which Enter or a click can overtake the last keystrokes on their way to the kernel."""
display: Callable[..., Any] = ipython.display
_shell: Callable[[], Any] = getipython.get_ipython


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


def button(label: str, action: Action, errors: Widget, *, main: bool = False) -> Widget:
    """A button. If ``action`` fails, the reason appears in the block ``errors``."""
    widget = styled(ipywidgets.Button(description=label), "al-button", *["al-main"] * main)
    widget.on_click(guarded(action, errors))
    return widget


def guarded(action: Action, errors: Widget) -> Callable[..., None]:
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
    if _shell() is None:
        print("The controls need a notebook: start one with the command 'actulib lab'.")
    else:
        display(view | _bundle(fallback), raw=True)


def show_markdown(text: str, *, updatable: bool = False) -> Any:
    """Display static Markdown. If it is ``updatable``, the result is a handle for :func:`update_markdown`."""
    if _shell() is None:
        return print(text)
    return display(_bundle(text), raw=True, display_id=updatable or None)


def update_markdown(handle: Any, text: str) -> None:
    """Change static Markdown. After the page has been reloaded this has no effect."""
    if handle:
        handle.update(_bundle(text), raw=True)


def replace_children(box: Widget, children: Iterable[Widget]) -> None:
    """Give a box new children, and free the old."""
    old, box.children = box.children, list(children)
    for child in old:
        _close(child)


def bring_into_view(widget: Widget) -> None:
    """Scroll to a widget that has just been added, by giving it the keyboard's focus."""
    widget.tabbable = True
    _later(0.5, widget.focus)


def after_typing(action: Action) -> None:
    """Act once the last keystrokes have had time to arrive."""
    if not _later(TYPING_LAG, action):
        action()


def each_second(action: Callable[[], bool]) -> None:
    """Repeat an action in the kernel's idle time, until it returns False."""

    def repeat() -> None:
        if action():
            each_second(action)

    _later(1, repeat)


def notebook_names() -> Mapping[str, Any]:
    """What the notebook's cells have defined."""
    return {} if _shell() is None else _shell().user_ns


def _later(seconds: float, action: Action) -> bool:
    """False where there is no kernel to do the waiting."""
    if _shell() is None:
        return False
    try:
        asyncio.get_running_loop().call_later(seconds, action)
    except RuntimeError:
        return False
    return True


def _close(widget: Widget) -> None:
    for child in getattr(widget, "children", ()):
        _close(child)
    for piece in filter(None, [widget, widget.layout, getattr(widget, "style", None)]):
        piece.close()


def _bundle(markdown: str) -> dict[str, str]:
    return {"text/markdown": markdown, "text/plain": markdown}


@cache
def _style_sheet() -> str:
    return f"<style>{files('actulib.widgets').joinpath('style.css').read_text('utf-8')}</style>"
