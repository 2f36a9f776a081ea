"""Answer boxes, explorers and plots: display only. Each name loads its libraries on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from actulib.widgets.asking import ask, solution
    from actulib.widgets.examining import mock
    from actulib.widgets.explorers import explore
    from actulib.widgets.plots import plot
    from actulib.widgets.revising import progress, revise

__all__ = ["ask", "explore", "mock", "plot", "progress", "revise", "solution"]

_MODULES = {
    "ask": "asking",
    "explore": "explorers",
    "mock": "examining",
    "plot": "plots",
    "progress": "revising",
    "revise": "revising",
    "solution": "asking",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
