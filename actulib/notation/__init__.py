"""Actuarial notation: symbols, identities, typed notation, equations and worked solutions."""

from actulib.notation import symbols
from actulib.notation.book import Book
from actulib.notation.calculator import GuessWarning, evaluate
from actulib.notation.equations import equation, prospective, retrospective
from actulib.notation.equations import equation_of as equation_of
from actulib.notation.equations import retrospective_of as retrospective_of
from actulib.notation.equations import value_of as value_of
from actulib.notation.evaluation import assign_tables as assign_tables
from actulib.notation.evaluation import value as value
from actulib.notation.identities import IDENTITIES
from actulib.notation.pages import page
from actulib.notation.parser import parse, read
from actulib.notation.printing import latex, typed
from actulib.notation.random_loss import loss_variable
from actulib.notation.reading import NotationError, Reading
from actulib.notation.rewriting import as_sum, net_rate, rewrite, under_constant_force
from actulib.notation.solution import Solution, explain, reduction
from actulib.notation.symbols import Age, Factor, Lives
from actulib.notation.variants import VARIANTS
from actulib.notation.words import in_words
from actulib.notation.written import Figure, Over, Plus, Power, Times, minus, plain

__all__ = [
    "IDENTITIES",
    "VARIANTS",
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
    "Solution",
    "Times",
    "as_sum",
    "equation",
    "evaluate",
    "explain",
    "in_words",
    "latex",
    "loss_variable",
    "minus",
    "net_rate",
    "page",
    "parse",
    "plain",
    "prospective",
    "read",
    "reduction",
    "retrospective",
    "rewrite",
    "symbols",
    "typed",
    "under_constant_force",
]
