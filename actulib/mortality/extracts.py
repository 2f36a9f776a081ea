"""Telling the user when a value needs ages that an extract of a table does not have."""

import sys
import warnings
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from actulib.numeric import Numbers

if TYPE_CHECKING:
    from actulib.mortality.base import Mortality

LEAST_FINAL_RATE = 0.25
"""A file whose rates stop below this is an extract: too many lives are left for the table to end there."""


class ExtractWarning(UserWarning):
    """A value runs past the last age of a file that holds only part of a table."""


def warn_past_end(mortality: "Mortality", *years: Numbers) -> None:
    """Warn if ``mortality`` is an extract, and survival is needed to a later age: the sum of ``years``."""
    end = mortality.extract_end
    if end < inf and np.any(sum(map(np.asarray, years)) > end + 1e-6):
        warnings.warn(
            f"{mortality.ultimate.name} stops at age {end:g} with many lives left, and all are taken to die "
            "in the next year. Values that run past that age, such as whole life ones, are wrong unless "
            "you mean this. Give the table to its end, splice another to it, or end it with q = 1 or l = 0.",
            ExtractWarning,
            stacklevel=_callers_level(),
        )


def _callers_level() -> int:
    """The stack level of the user's own line, so that each line is warned once."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("actulib."):
        frame, level = frame.f_back, level + 1
    return level
