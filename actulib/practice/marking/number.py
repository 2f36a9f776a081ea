"""Marking a number against a band."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

from actulib.errors import ActulibError
from actulib.numeric import number, whole
from actulib.practice.marking.reading import Entry, read_entry
from actulib.practice.marking.results import (
    Preview,
    Result,
    Slip,
    diagnosis,
    halves,
    named,
    simplest,
    verdict_for,
)
from actulib.practice.marking.scheme import Scheme, typed_text

ENOUGH_FIGURES = 4
"""Significant figures that earn full marks when the question states no precision."""
FEWEST_FIGURES = 3
"""With fewer significant figures than this, agreement could be luck."""
ROUNDED = "That is rounded too far."
_NOISE = 1e-12


@dataclass(frozen=True)
class WrongAnswer:
    """The band in which one slip, or two together, leave the answer."""

    slips: Sequence[Slip]
    low: float
    high: float

    def __post_init__(self) -> None:
        vars(self).update(slips=tuple(self.slips), low=float(self.low), high=float(self.high))


@dataclass(frozen=True)
class NumberScheme(Scheme):
    """An answer is right when it lies from ``low`` to ``high``, or in a band of ``also``.

    Each band is widened by half a unit in the last of the ``decimals`` places. A right answer that is
    rounded further earns full marks if it keeps four significant figures and the precision is not ``stated``.

    >>> scheme = NumberScheme(2, value=2132.1, low=2131.9, high=2132.3)
    >>> [scheme.mark(text).verdict for text in ["£2,132", "2.13e3", "2140", "lots"]]
    ['correct', 'partial', 'wrong', 'unreadable']
    """

    kind: ClassVar[str] = "number"
    marks: float
    value: float
    low: float
    high: float
    decimals: int = 2
    stated: bool = False
    percent: bool = False
    also: Sequence[tuple[float, float]] = ()
    wrong: Sequence[WrongAnswer] = ()

    def __post_init__(self) -> None:
        self._settle(
            **{name: number(name, getattr(self, name)) for name in ("value", "low", "high")},
            decimals=whole("decimals", self.decimals),
            stated=bool(self.stated),
            percent=bool(self.percent),
            also=tuple((float(low), float(high)) for low, high in self.also),
            wrong=tuple(self.wrong),
        )
        if not _within(self.value, self.low, self.high, 0):
            raise ActulibError(f"The band from {self.low:g} to {self.high:g} must hold {self.value:g}.")

    @property
    def answer(self) -> str:
        shown = round(100 * self.value if self.percent else self.value, self.decimals) + 0.0
        return f"{shown:.{max(self.decimals, 0)}f}{'%' * self.percent}"

    @property
    def half(self) -> float:
        """Half a unit in the last place of the model answer."""
        return 0.5 * 10.0 ** (-self.decimals - 2 * self.percent)

    def accepts(self, value: float, margin: float = 0.0) -> bool:
        """Whether a value is in a band, or no further from one than ``margin``."""
        bands = ((self.low, self.high), *self.also)
        return any(_within(value, low, high, max(self.half, margin)) for low, high in bands)

    def explanations(self, value: float, margin: float = 0.0) -> tuple[tuple[Slip, ...], ...]:
        """The simplest sets of slips that lead to a value."""
        margin = max(self.half, margin)
        return simplest(wrong.slips for wrong in self.wrong if _within(value, wrong.low, wrong.high, margin))

    def meant(self, entry: Entry) -> Entry:
        """The entry on the scale and with the sign that the student means."""
        if entry.loss and self.is_signed:
            entry = replace(entry, value=-abs(entry.value))
        if self.percent and not entry.percent and abs(entry.value) > 10 * abs(self.value):
            entry = replace(entry, value=entry.value / 100, places=entry.places + 2, percent=True)
        return entry

    @property
    def is_signed(self) -> bool:
        """Whether the answer could be negative, so that a "loss" is a negative profit."""
        return self.value < 0 or any(wrong.high < 0 for wrong in self.wrong)

    def figure(self, text: str) -> float | None:
        """The student's answer as a number, or None if it cannot be read."""
        try:
            return self.meant(read_entry(typed_text(text))).value
        except ActulibError:
            return None

    def judge(self, entry: Entry) -> Result:
        """The result for a number that has been read."""
        entry = self.meant(entry)
        if self.accepts(entry.value):
            return Result("correct", self.marks, "Correct.")
        fine, coarse = entry.room(ENOUGH_FIGURES), entry.room(FEWEST_FIGURES)
        if self.accepts(entry.value, fine) and not self.stated:
            return Result("correct", self.marks, "Correct.")
        rounded = self.accepts(entry.value, coarse)
        found = self.explanations(entry.value) or (
            () if rounded else self.explanations(entry.value, fine or coarse)
        )
        if found and not (rounded and len(found[0]) > 1):
            return Result("wrong", 0.0, f"That is not right. {diagnosis(found)}", named(found))
        if not rounded:
            return Result("wrong", 0.0, "That is not right, and it matches no mistake that we know.")
        marks = halves(self.marks / 2)
        return Result(verdict_for(marks, self.marks), marks, f"{ROUNDED} {self._precision()}")

    def _precision(self) -> str:
        if not self.stated:
            return f"Keep at least {ENOUGH_FIGURES} significant figures."
        if self.decimals <= 0:
            return f"Give it to the nearest {10**-self.decimals:,}{'%' * self.percent}."
        return f"Give it to {self.decimals} decimal place{'s' * (self.decimals > 1)}."

    def _mark(self, text: str) -> Result:
        return self.judge(read_entry(text))

    def _preview(self, text: str) -> Preview:
        return preview_number(text)


def preview_number(text: str) -> Preview:
    """How a number is read."""
    entry = read_entry(text)
    shown = f"{100 * entry.value:,.12g}%" if entry.percent else f"{entry.value:,.12g}"
    latex = shown.replace(",", "{,}").replace("%", r"\%")
    if "e" in latex:
        mantissa, power = latex.removesuffix(r"\%").split("e")
        latex = rf"{mantissa} \times 10^{{{int(power)}}}" + r"\%" * entry.percent
    return Preview(f"a loss of {shown.lstrip('-')}" if entry.loss else shown, latex)


def _within(value: float, low: float, high: float, margin: float) -> bool:
    margin += _NOISE * max(abs(low), abs(high), margin)
    return low - margin <= value <= high + margin
