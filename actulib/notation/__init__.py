"""Actuarial notation: symbols, identities, typed notation, equations and worked solutions."""

from actulib.notation import symbols
from actulib.notation.book import Book
from actulib.notation.evaluation import assign_tables as assign_tables
from actulib.notation.evaluation import value as value
from actulib.notation.printing import latex, typed
from actulib.notation.symbols import Age, Factor, Lives
from actulib.notation.written import Figure, Over, Plus, Power, Times, minus, plain

__all__ = [
    "Age",
    "Book",
    "Factor",
    "Figure",
    "Lives",
    "Over",
    "Plus",
    "Power",
    "Times",
    "latex",
    "minus",
    "plain",
    "symbols",
    "typed",
]
