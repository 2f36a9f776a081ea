"""Life contingencies: a library, a course and an exam trainer.

>>> import actulib as al
>>> basis = al.Basis("AM92 Select", interest=0.04)
>>> round(al.Policy.endowment(age=45, term=25, sum_assured=75_000).premium(basis), 2)
1914.01
"""

from importlib import import_module as _import
from typing import TYPE_CHECKING as _TYPE_CHECKING

from actulib import mortality, policies, valuation
from actulib.errors import ActulibError as ActulibError
from actulib.mortality import *  # noqa: F403
from actulib.policies import *  # noqa: F403
from actulib.valuation import *  # noqa: F403

__version__ = "0.1.0"

# These need sympy, scipy, pandas, matplotlib or ipywidgets, so each is imported when it is first used.
_PACKAGES = ("grading", "multistate", "notation", "papers", "practice", "widgets")
_NAMES = {
    **dict.fromkeys(["read_table", "save_table"], "mortality.readers"),
    **dict.fromkeys(["equation", "evaluate", "explain"], "notation"),
    **dict.fromkeys(["ask", "explore", "mock", "plot", "progress", "revise", "solution"], "widgets"),
}

if _TYPE_CHECKING:
    from actulib import grading as grading
    from actulib import multistate as multistate
    from actulib import notation as notation
    from actulib import papers as papers
    from actulib import practice as practice
    from actulib import widgets as widgets
    from actulib.mortality.readers import read_table as read_table
    from actulib.mortality.readers import save_table as save_table
    from actulib.notation import equation as equation
    from actulib.notation import evaluate as evaluate
    from actulib.notation import explain as explain
    from actulib.widgets import ask as ask
    from actulib.widgets import explore as explore
    from actulib.widgets import mock as mock
    from actulib.widgets import plot as plot
    from actulib.widgets import progress as progress
    from actulib.widgets import revise as revise
    from actulib.widgets import solution as solution
else:
    __all__ = ["ActulibError", *mortality.__all__, *valuation.__all__, *policies.__all__, *_NAMES]

    def __getattr__(name: str) -> object:
        if name in _PACKAGES:
            return _import(f"actulib.{name}")
        if name not in _NAMES:
            raise AttributeError(f"module 'actulib' has no attribute {name!r}")
        globals()[name] = getattr(_import(f"actulib.{_NAMES[name]}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *_NAMES, *_PACKAGES})
