"""Marking a choice of one option, or of several."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_uppercase
from typing import ClassVar

from actulib.errors import ActulibError
from actulib.practice.marking.reading import tidy
from actulib.practice.marking.results import Preview, Result, Slip, halves, listed, verdict_for
from actulib.practice.marking.scheme import Scheme


@dataclass(frozen=True)
class Option:
    """One of the options. ``why`` explains a wrong one to the student who picks it."""

    text: str
    right: bool = False
    why: str = ""
    slip: Slip | None = None

    def __post_init__(self) -> None:
        vars(self).update(right=bool(self.right))
        if not (self.right or self.why or self.slip):
            raise ActulibError(f"Say why the option {self.text!r:.60} is wrong, with why=...")


@dataclass(frozen=True)
class ChoiceScheme(Scheme):
    """With ``several``, the share earned is that of the right options picked less that of the wrong ones.

    So picking everything earns nothing.

    >>> options = [Option("rises", right=True), Option("falls", why="Claims are discounted less.")]
    >>> ChoiceScheme(1, options).mark("b").feedback
    'B is wrong. Claims are discounted less.'
    """

    kind: ClassVar[str] = "choice"
    marks: float
    options: Sequence[Option]
    several: bool = False

    def __post_init__(self) -> None:
        self._settle(options=tuple(self.options), several=bool(self.several))
        if not 2 <= len(self.options) <= len(ascii_uppercase):
            raise ActulibError(f"A choice needs from 2 to 26 options, not {len(self.options)}.")
        if not self._right or (len(self._right) > 1 and not self.several):
            raise ActulibError("Mark one option with right=True, or more than one with several=True.")

    @property
    def letters(self) -> tuple[str, ...]:
        """The letter by which each option is typed."""
        return tuple(ascii_uppercase[: len(self.options)])

    @property
    def answer(self) -> str:
        return ", ".join(self._right)

    @property
    def _right(self) -> list[str]:
        return [letter for letter, option in zip(self.letters, self.options, strict=True) if option.right]

    def _picked(self, text: str) -> dict[str, Option]:
        lettered = dict(zip(self.letters, self.options, strict=True))
        text = tidy(text).upper()
        spelt = [letter for letter, option in lettered.items() if tidy(option.text).upper() == text]
        letters = re.sub(r"\b(?:AND|OPTIONS?)\b|[\s,;&+.()\[\]]", "", text)
        if spelt and text not in lettered:
            letters = spelt[0]
        if not letters or not set(letters) <= set(lettered):
            example = "such as A, B" if self.several else "such as A"
            raise ActulibError(f"Type letters from A to {self.letters[-1]}, {example}.")
        if len(set(letters)) > 1 and not self.several:
            raise ActulibError("Choose one option only.")
        return {letter: option for letter, option in lettered.items() if letter in letters}

    def _mark(self, text: str) -> Result:
        picked = self._picked(text)
        wrong = {letter: option for letter, option in picked.items() if not option.right}
        found, right = len(picked) - len(wrong), len(self._right)
        share = found / right - len(wrong) / max(len(self.options) - right, 1)
        marks = halves(self.marks * max(share, 0))
        notes = [f"{letter} is wrong. {_reason(option)}" for letter, option in wrong.items()]
        if self.several and found < right:
            notes.append("At least one right option is missing.")
        feedback = "\n".join(notes) or " ".join(["Correct.", *(o.why for o in picked.values() if o.why)])
        slips = tuple(dict.fromkeys(option.slip for option in wrong.values() if option.slip))
        return Result(verdict_for(marks, self.marks), marks, feedback, slips)

    def _preview(self, text: str) -> Preview:
        return Preview(listed(self._picked(text)))


def _reason(option: Option) -> str:
    slip = option.slip
    if slip is None:
        return option.why
    return (option.why or slip.why) + (f" Reread {slip.section}." if slip.section else "")
