"""How a piece of typed notation was read, or why it could not be."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

from actulib.errors import ActulibError
from actulib.notation import printing
from actulib.notation.symbols import Factor
from actulib.notation.written import Expr, Figure

Span: TypeAlias = tuple[int, int]
"""Where something starts and ends in the text, as for a slice."""

_CONTEXT = 24


class NotationError(ActulibError):
    """Text that is unreadable or ambiguous. The message quotes it, with ``>>`` before the place."""

    def __init__(self, reason: str, text: str, position: int) -> None:
        self.reason, self.text, self.position = reason, text, position
        before, after = text[max(position - _CONTEXT, 0) : position], text[position : position + _CONTEXT]
        quoted = (
            "..." * (position > _CONTEXT) + f"{before}>>{after}" + "..." * (position + _CONTEXT < len(text))
        )
        shown = "".join(character if character.isprintable() else " " for character in quoted)
        super().__init__(f'At character {position + 1}, "{shown}": {reason}')

    def __reduce__(self) -> tuple[type, tuple[str, str, int]]:
        return type(self), (self.reason, self.text, self.position)


class Term(NamedTuple):
    """One of the things added up on a side, with its sign. The span leaves out a sign between terms."""

    expr: Expr
    span: Span


class Side(NamedTuple):
    """An expression, or one side of an equation."""

    expr: Expr
    span: Span
    terms: tuple[Term, ...]


class Number(NamedTuple):
    """A number in the arithmetic. Ages, terms and rates within symbols are not among these."""

    figure: Figure
    span: Span


@dataclass(frozen=True)
class Reading:
    """Typed notation as it was understood, in the order typed.

    ``guesses`` says in words how each doubtful spelling was taken. ``notes`` has those, and also reminders
    about standard spellings that are easily meant another way, such as ``2A:45``.
    """

    text: str
    sides: tuple[Side, ...]
    relations: tuple[str, ...]
    continues: bool
    """Whether the text opens with an equals sign, and so carries on from the line above."""
    numbers: tuple[Number, ...]
    factors: tuple[tuple[Factor, Span], ...]
    guesses: tuple[str, ...]
    notes: tuple[str, ...]

    @cached_property
    def unknowns(self) -> frozenset[str]:
        """The names that need a value."""
        return frozenset(symbol.name for side in self.sides for symbol in side.expr.free_symbols)

    @cached_property
    def latex(self) -> str:
        """The reading typeset, without dollar signs."""
        signs = map(printing.latex_relation, self.relations)
        return self._joined([printing.latex(side.expr) for side in self.sides], list(signs))

    @cached_property
    def typed(self) -> str:
        """The reading in the standard spelling, with every product written out."""
        return self._joined([printing.typed(side.expr) for side in self.sides], list(self.relations))

    def _joined(self, sides: list[str], signs: list[str]) -> str:
        later = "".join(f" {sign} {side}" for sign, side in zip(signs, sides[1:], strict=True))
        return "= " * self.continues + sides[0] + later

    def markdown(self, ending: str = "") -> str:
        """The reading typeset, with ``ending`` in LaTeX after it, and then its notes."""
        return "\n\n".join([f"$\\displaystyle {self.latex}{ending}$", *self.notes])

    def _repr_markdown_(self) -> str:
        return self.markdown()

    def __repr__(self) -> str:
        return f"<Reading {self.typed}>"
