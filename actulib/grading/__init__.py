"""Setting a class its own numbers, and marking what comes back without running it."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from actulib.grading.batch import grade
    from actulib.grading.nbgrader import export_nbgrader
    from actulib.grading.paper import CommonPaper, Paper
    from actulib.grading.setting import assign

__all__ = ["CommonPaper", "Paper", "assign", "export_nbgrader", "grade"]

_MODULES = {
    "CommonPaper": "paper",
    "Paper": "paper",
    "assign": "setting",
    "export_nbgrader": "nbgrader",
    "grade": "batch",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
