"""A place in a typed text, and what has been noted on the way to it."""

import re
from collections.abc import Callable
from functools import lru_cache

from actulib.notation.factor_values import LONGEST_TERM
from actulib.notation.reading import NotationError
from actulib.notation.spelling import TIME_LETTERS
from actulib.notation.written import Expr

DECIMAL = r"(?:\d+(?:\.\d+)?|\.\d+)"
TIME = rf"(?:{DECIMAL}|[{TIME_LETTERS}])"
CLOSERS = {"(": ")", "[": "]", "{": "}", "<": ">"}

_WORD_CHARACTERS = {
    "-": "‐‑‒–—−",
    "*": "×·⋅∗•",
    "/": "÷⁄∕",
    " ": "\t\r\n\u00a0\u2002\u2003\u2007\u2009\u200a\u200b\u202f\ufeff",
    "'": "’‘′",
    "|": "¦∣",
    "<": "⟨‹〈",
    ">": "⟩›〉",
    ":": "∶",
    "μ": "µ",
}
_PLAIN = str.maketrans({odd: usual for usual, odds in _WORD_CHARACTERS.items() for odd in odds})


@lru_cache(maxsize=256)
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.ASCII)


class Cursor:
    """Reads ``text`` from left to right, with a word processor's characters made plain.

    ``arithmetic`` reads the part between two positions as an age, a term or a rate.
    """

    def __init__(self, source: str, arithmetic: Callable[[str, int, int], Expr]) -> None:
        self.source, self.text, self._arithmetic = source, source.translate(_PLAIN), arithmetic
        self.at, self.end = 0, len(source)
        self.open: list[int] = []
        """The positions of the brackets not yet closed."""
        self.notes: list[tuple[str, bool]] = []

    def peek(self, pattern: str) -> re.Match[str] | None:
        """The match of a pattern here, without moving."""
        return _compiled(pattern).match(self.text, self.at, self.end)

    def take(self, pattern: str) -> re.Match[str] | None:
        """The match of a pattern here, moving past it."""
        if found := self.peek(pattern):
            self.at = found.end()
        return found

    def closing(self) -> int | None:
        """The position of the bracket that closes the one here, if there is one."""
        opener, depth = self.text[self.at : self.at + 1], 0
        if opener in CLOSERS:
            for position in range(self.at, self.end):
                depth += (self.text[position] == opener) - (self.text[position] == CLOSERS[opener])
                if not depth:
                    return position
        return None

    def arithmetic(self, start: int, end: int) -> Expr:
        """The age, term or rate between two positions."""
        return self._arithmetic(self.source, start, end)

    def years(self, start: int, end: int) -> Expr:
        """The age or length of time between two positions."""
        years = self.arithmetic(start, end)
        if years.is_Number and years.is_finite and years > LONGEST_TERM:
            raise self.error(f"That is too many years to be meant: the most is {LONGEST_TERM:,}.", start)
        return years

    def bracketed_years(self) -> Expr:
        """The age or length of time in the brackets that open here."""
        start, end = self.at, self.closing()
        if end is None:
            raise self.error(f"This needs a closing {CLOSERS[self.text[start]]}.")
        self.at = end + 1
        return self.years(start + 1, end)

    def error(self, reason: str, position: int | None = None) -> NotationError:
        """An error that points here, or at ``position``."""
        return NotationError(reason, self.source, self.at if position is None else position)

    def guess(self, note: str) -> None:
        """Record how a doubtful spelling was taken."""
        self.notes.append((note, True))

    def remind(self, note: str) -> None:
        """Record what a standard spelling means, where it is easily meant another way."""
        self.notes.append((note, False))
