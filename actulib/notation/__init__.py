"""Actuarial notation: symbols, identities, typed notation, equations and worked solutions."""

from actulib.notation import symbols
from actulib.notation.book import Book
from actulib.notation.calculator import GuessWarning, evaluate
from actulib.notation.evaluation import assign_tables as assign_tables
from actulib.notation.evaluation import value as value
from actulib.notation.parser import parse, read
from actulib.notation.printing import latex, typed
from actulib.notation.reading import NotationError, Reading
from actulib.notation.symbols import Age, Factor, Lives
from actulib.notation.written import Figure, Over, Plus, Power, Times, minus, plain

__all__ = [
    "Age",
    "Book",
    "Factor",
    "Figure",
    "GuessWarning",
    "Lives",
    "NotationError",
    "Over",
    "Plus",
    "Power",
    "Reading",
    "Times",
    "evaluate",
    "latex",
    "minus",
    "parse",
    "plain",
    "read",
    "symbols",
    "typed",
]
