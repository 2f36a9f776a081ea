"""What a class's marks say: about the paper, about the teaching, and about whose numbers were used."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from actulib.grading.key import Key, Slot
from actulib.grading.marks import Marked, Outcome
from actulib.practice.marking import NumberScheme, Slip, WorkingScheme

BANDS = 10


@dataclass(frozen=True)
class Item:
    """How a part behaved. It has no ``discrimination`` if its marks, or those of the rest, do not vary."""

    slot: Slot
    title: str
    blank: int
    facility: float
    discrimination: float | None


@dataclass(frozen=True)
class Mistake:
    """A named mistake, how many students made it, and where."""

    slip: Slip
    students: int
    labels: Sequence[str]


@dataclass(frozen=True)
class Fit:
    """Wrong answers of one student that are right for a classmate, as they are for so many ``others``."""

    outcome: Outcome
    classmate: Outcome
    parts: Sequence[Marked]
    others: int


def attempted(outcomes: Sequence[Outcome]) -> list[Outcome]:
    """The scripts that the statistics rest on: those with at least one answer."""
    return [each for each in outcomes if any(part.text for part in each.parts)]


def distribution(totals: Sequence[float], available: float) -> list[int]:
    """How many totals lie in each tenth of the marks. The top one takes in full marks.

    >>> distribution([0, 0.6, 5.5, 6], 6)
    [1, 1, 0, 0, 0, 0, 0, 0, 0, 2]
    """
    bands = Counter(min(int(BANDS * total / available + 1e-9), BANDS - 1) for total in totals)
    return [bands[band] for band in range(BANDS)]


def items(key: Key, scripts: Sequence[Outcome]) -> Iterator[Item]:
    """Facility is mean marks over marks available. Discrimination is the correlation with the other parts."""
    marks = np.array([[part.marks for part in each.parts] for each in scripts])
    titles = [pool.title for pool in key.pools for _ in pool.slots]
    for place, (slot, title) in enumerate(zip(key.slots, titles, strict=True) if scripts else ()):
        own = marks[:, place]
        rest = marks.sum(axis=1) - own
        varies = min(np.ptp(own), np.ptp(rest)) > 1e-9
        blank = sum(not each.parts[place].text for each in scripts)
        facility = float(own.mean()) / slot.marks if slot.marks else 0.0
        yield Item(slot, title, blank, facility, float(np.corrcoef(own, rest)[0, 1]) if varies else None)


def mistakes(key: Key, scripts: Sequence[Outcome]) -> list[Mistake]:
    """The named mistakes, the commonest first. A student counts once for each."""
    slips: dict[str, Slip] = {}
    students: dict[str, set[str]] = defaultdict(set)
    labels: dict[str, set[str]] = defaultdict(set)
    for each in scripts:
        for part in each.parts:
            for slip in part.result.mistakes:
                slips.setdefault(slip.id, slip)
                students[slip.id].add(each.stem)
                labels[slip.id].add(part.slot.label)
    found = [
        Mistake(slip, len(students[id]), [slot.label for slot in key.slots if slot.label in labels[id]])
        for id, slip in slips.items()
    ]
    return sorted(found, key=lambda mistake: (-mistake.students, mistake.slip.id))


class _Bands:
    """The right answers to one part, for every variant that someone was given."""

    def __init__(self, key: Key, question: int, part: int, holders: Collection[int]) -> None:
        self.question = question
        variants = key.pools[question].variants
        self._schemes = {place: variants[place].content.parts[part].scheme for place in holders}
        finals = [each.final if isinstance(each, WorkingScheme) else each for each in self._schemes.values()]
        self._finals = [each for each in finals if isinstance(each, NumberScheme)]
        self._places = list(holders)
        ends = [[each.low, each.high, *chain(*each.also)] for each in self._finals]
        halves = np.array([each.half for each in self._finals])
        self._low = np.array([min(each) for each in ends]) - 2 * halves
        self._high = np.array([max(each) for each in ends]) + 2 * halves

    def fitting(self, outcome: Outcome, part: Marked) -> Iterator[int]:
        """The variants for which a wrong answer is right, unless a known mistake explains it."""
        own = self._schemes.get(outcome.places[self.question])
        if not isinstance(own, NumberScheme | WorkingScheme) or part.result.mistakes:
            return
        if part.result.verdict == "correct" or (figure := own.figure(part.text)) is None:
            return
        if (own.final if isinstance(own, WorkingScheme) else own).mark(figure).marks:
            return
        margin = _rounding(figure)
        for near in np.flatnonzero((self._low <= figure + margin) & (figure - margin <= self._high)):
            if self._finals[near].accepts(figure, margin):
                yield self._places[near]


def _rounding(figure: float) -> float:
    """Half a unit in the fourth significant figure, if the figure has no more than four."""
    shown = f"{figure:.3e}"
    return 0.5 * 10.0 ** (int(shown.partition("e")[2]) - 3) if float(shown) == figure else 0.0


def fits(key: Key, outcomes: Sequence[Outcome]) -> list[Fit]:
    """For each student, the classmate whose numbers most of their wrong answers fit. The most come first."""
    holders: list[dict[int, list[int]]] = [defaultdict(list) for _ in key.pools]
    for index, each in enumerate(outcomes):
        for question, place in enumerate(each.places):
            holders[question][place].append(index)
    bands = [
        _Bands(key, question, part, holders[question])
        for question, pool in enumerate(key.pools)
        for part in range(len(pool.slots))
    ]
    found = []
    for each in attempted(outcomes):
        hits = [
            (part, band.question, set(band.fitting(each, part)))
            for band, part in zip(bands, each.parts, strict=True)
        ]
        counts: Counter[int] = Counter()
        for _, question, places in hits:
            for place in sorted(places):
                counts.update(holders[question][place])
        if counts:
            ((index, most),) = counts.most_common(1)
            classmate = outcomes[index]
            parts = [part for part, question, places in hits if classmate.places[question] in places]
            found.append(Fit(each, classmate, parts, list(counts.values()).count(most) - 1))
    return sorted(found, key=lambda fit: (-len(fit.parts), fit.others))
