"""What a marker hands back, and the words in which it names a mistake."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import floor
from typing import Literal, TypeAlias

Verdict: TypeAlias = Literal["correct", "partial", "wrong", "unreadable"]
Status: TypeAlias = Literal["right", "wrong", "follows", "passed", "unreadable"]

MOST_EXPLANATIONS = 3


@dataclass(frozen=True)
class Slip:
    """A known mistake. ``did`` completes the sentence "You probably ...", and ``id`` never changes."""

    id: str
    did: str
    why: str
    section: str = ""


@dataclass(frozen=True)
class Line:
    """The status of one line of a working, or of one cell of a table.

    A line ``follows`` when it is right but for an earlier error. Prose is ``passed`` over.
    """

    number: int
    text: str
    status: Status
    note: str = ""
    latex: str = ""


@dataclass(frozen=True)
class Result:
    """The verdict on an answer. ``feedback`` is plain text and never holds the right answer."""

    verdict: Verdict
    marks: float
    feedback: str
    mistakes: tuple[Slip, ...] = ()
    lines: tuple[Line, ...] = ()

    def remarks(self, *, beside_lines: bool) -> list[str]:
        """The feedback in paragraphs, less the verdict and any notes that are shown ``beside_lines``."""
        feedback = self.feedback.removeprefix("Correct.").removeprefix("That is not right.")
        for line in self.lines if beside_lines else ():
            feedback = re.sub(r"\s+".join(map(re.escape, line.note.split())), "", feedback)
        return [paragraph for paragraph in feedback.splitlines() if paragraph.strip()]


@dataclass(frozen=True)
class Preview:
    """How a text was read, with no hint of whether it is right."""

    text: str
    latex: str = ""
    readable: bool = True


def unreadable(reason: object) -> Result:
    """The result that costs no attempt."""
    return Result("unreadable", 0.0, str(reason))


def halves(marks: float) -> float:
    """Marks rounded down to a half."""
    return floor(2 * marks + 1e-9) / 2


def verdict_for(marks: float, available: float) -> Verdict:
    """The verdict on an answer that could be read."""
    return "correct" if marks >= available else "partial" if marks > 0 else "wrong"


def listed(items: Iterable[str], joint: str = "and") -> str:
    """``a``, ``a and b``, ``a, b and c``."""
    *most, last = items
    return f"{', '.join(most)} {joint} {last}" if most else last


def simplest(explanations: Iterable[Sequence[Slip]]) -> tuple[tuple[Slip, ...], ...]:
    """The distinct explanations that need the fewest slips. When too many fit, none is more than a guess."""
    distinct = list({frozenset(slips): tuple(slips) for slips in explanations if slips}.values())
    fewest = min(map(len, distinct), default=0)
    kept = tuple(slips for slips in distinct if len(slips) == fewest)
    return kept if fewest == 1 or len(kept) <= MOST_EXPLANATIONS else ()


def named(explanations: Iterable[Sequence[Slip]]) -> tuple[Slip, ...]:
    """Every slip in the explanations, once."""
    return tuple(dict.fromkeys(slip for slips in explanations for slip in slips))


def diagnosis(explanations: Sequence[Sequence[Slip]]) -> str:
    """What the student probably did, why that is wrong, and what to read again."""
    if not explanations:
        return ""
    deeds = [", and also ".join(slip.did for slip in slips) for slips in explanations]
    opening = (
        f"You probably {deeds[0]}."
        if len(deeds) == 1
        else f"More than one mistake leads to this. Either you {'; or you '.join(deeds)}."
    )
    slips = named(explanations)
    sections = dict.fromkeys(slip.section for slip in slips if slip.section)
    reading = [f"Reread {'; '.join(sections)}."] if sections else []
    return " ".join([opening, *(slip.why for slip in slips), *reading])
