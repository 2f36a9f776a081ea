"""Life contingencies: a library, a course and an exam trainer."""

from importlib import import_module
from typing import Any

from actulib.errors import ActulibError as ActulibError
from actulib.mortality import *  # noqa: F403
from actulib.policies import *  # noqa: F403
from actulib.valuation import *  # noqa: F403

__version__ = "0.1.0"

_LAZY = {
    **dict.fromkeys(["evaluate", "equation", "explain"], "notation"),
    **dict.fromkeys(["ask", "revise", "mock", "progress"], "widgets"),
}


def __getattr__(name: str) -> Any:
    if name in _LAZY:
        return getattr(import_module(f"actulib.{_LAZY[name]}"), name)
    if name in ("multistate", "notation", "papers", "practice", "widgets", "grading"):
        return import_module(f"actulib.{name}")
    raise AttributeError(f"module 'actulib' has no attribute {name!r}")
