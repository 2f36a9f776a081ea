"""Exercises whose marker says where the working went wrong.

To write one, see :mod:`actulib.practice.authoring`.
"""

from typing import TYPE_CHECKING, Any

from actulib.practice.definition import Exercise
from actulib.practice.questions import Part, Question, TableValue
from actulib.practice.registry import exercises, get, load

if TYPE_CHECKING:
    from actulib.practice.mistakes import MISTAKES

__all__ = ["MISTAKES", "Exercise", "Part", "Question", "TableValue", "exercises", "get", "load"]


def __getattr__(name: str) -> Any:
    if name != "MISTAKES":
        raise AttributeError(f"module 'actulib.practice' has no attribute {name!r}")
    from actulib.practice import mistakes

    return mistakes.MISTAKES
