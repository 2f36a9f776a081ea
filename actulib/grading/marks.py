"""Marking one student's answers against the key, and settling their status."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from actulib.grading.answers import LONGEST, Script
from actulib.grading.key import Key, Slot
from actulib.grading.overrides import TOTAL, Overrides
from actulib.grading.owners import Account, Bundle
from actulib.grading.roster import Student
from actulib.practice import Part
from actulib.practice.marking import Result

Status: TypeAlias = Literal["marked", "needs a look", "blank", "unreadable", "missing"]
STATUSES: tuple[Status, ...] = ("marked", "needs a look", "blank", "unreadable", "missing")

_BLANK = Result("unreadable", 0.0, "")
_NOTHING_SAVED = (
    "No answers were saved in the notebook. If any were typed, running it on the student's own computer "
    "brings them back."
)


@dataclass(frozen=True, slots=True)
class Marked:
    """An answer, what its scheme made of it, and the marks that count after reweighting and overrides."""

    slot: Slot
    text: str
    result: Result
    marks: float
    is_overridden: bool = False
    comment: str = ""


@dataclass(frozen=True, slots=True)
class Outcome:
    """One student's result. With nothing to mark there are no ``parts`` and no ``total``, which is not 0."""

    student: Student
    status: Status
    total: float | None
    parts: Sequence[Marked]
    file: str
    notes: Sequence[str]
    comment: str
    stem: str
    places: Sequence[int]
    accounts: Sequence[Account]


def mark(key: Key, bundle: Bundle, places: Sequence[int], overrides: Overrides) -> Outcome:
    """The outcome of a bundle, marked against the variants at those ``places``."""
    script = bundle.marked.script if bundle.marked else None
    has_parts = script is not None or bool(overrides.marks.keys() - {TOTAL})
    parts = tuple(_parts(key, places, script.texts if script else {}, overrides)) if has_parts else ()
    by_part = dict(_part_doubts(parts, script)) if script else {}
    is_open = bool(bundle.doubts or by_part.keys() - overrides.comments.keys())
    total = overrides.marks.get(TOTAL, round(sum(part.marks for part in parts), 2) if parts else None)
    status: Status
    if total is None:
        status = "unreadable" if bundle.files else "missing"
    elif TOTAL in overrides.comments:
        status = "marked"
    elif is_open:
        status = "needs a look"
    else:
        status = "marked" if overrides.marks or any(part.text for part in parts) else "blank"
    notes = [*bundle.doubts, *by_part.values(), *[_NOTHING_SAVED] * (status == "blank"), *bundle.notes]
    if overrides.marks:
        notes.append(f"Overridden: {', '.join(overrides.marks)}.")
    candidate, file = bundle.candidate, bundle.marked.name if bundle.marked else ""
    comment = overrides.comments.get(TOTAL, "")
    return Outcome(
        candidate.student, status, total, parts, file, notes, comment, candidate.stem, places, bundle.accounts
    )


def _parts(
    key: Key, places: Sequence[int], texts: Mapping[str, str], overrides: Overrides
) -> Iterator[Marked]:
    for pool, variant in zip(key.pools, key.variants(places), strict=True):
        given = {slot.name: texts.get(slot.label, "") for slot in pool.slots}
        for slot, part in zip(pool.slots, variant.content.parts, strict=True):
            result = _result(part, given)
            marks = overrides.marks.get(slot.label, round(result.marks * slot.marks / slot.out_of, 2))
            comment = overrides.comments.get(slot.label, "")
            yield Marked(slot, given[slot.name], result, marks, slot.label in overrides.marks, comment)


def _result(part: Part, given: Mapping[str, str]) -> Result:
    text = given[part.name]
    if not text:
        return _BLANK
    if len(text) > LONGEST:
        return Result("unreadable", 0.0, f"This is over {LONGEST:,} characters long.")
    try:
        return part.mark(text, given)
    except Exception as error:  # no one answer may stop the batch
        return Result("unreadable", 0.0, f"The automatic marker failed ({type(error).__name__}).")


def _part_doubts(parts: Sequence[Marked], script: Script) -> Iterator[tuple[str, str]]:
    for part in parts:
        label = part.slot.label
        if label not in script.boxes:
            yield label, f"{label}: its cell has gone, and no answer is recorded."
        elif label in script.misplaced:
            yield label, f"{label}: no answer is recorded, but {script.misplaced[label]}."
        elif part.text and part.result.verdict == "unreadable":
            yield label, f"{label}: {part.text!r:.60} could not be read."
        elif part.result.verdict != "correct" and any(
            line.status == "unreadable" for line in part.result.lines
        ):
            yield label, f"{label}: some of the answer could not be read."
