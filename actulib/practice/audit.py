"""Checking that an exercise marks its own answers as it should."""

import re
from collections.abc import Iterator
from dataclasses import replace
from math import isfinite
from typing import Any

from actulib.errors import ActulibError
from actulib.numeric import whole
from actulib.practice.bands import places_for
from actulib.practice.definition import Exercise, drawn
from actulib.practice.marking import (
    ChoiceScheme,
    CodeScheme,
    NotationScheme,
    NumberScheme,
    Scheme,
    Slip,
    WorkingScheme,
)
from actulib.practice.marking.number import ENOUGH_FIGURES
from actulib.practice.questions import Part, numbers_in

_LARGEST = 1e13
_SMALLEST = 1e-9
_UNFINISHED = re.compile(r"\d\.\d{10,}|\de-\d|\b(?:nan|inf)\b|\{[a-z_]+\([^{}]*\)\}")
"""A float's noise, or a piece of an f-string that lacks its f."""


def audit(exercise: Exercise, variant: int, *, thorough: bool = True) -> list[str]:
    """What is wrong with one variant of an exercise, which should be nothing.

    The model answer and the answer from rounded tables must earn full marks, in full and rounded as the
    question asks. Each known mistake must lose marks and be named, and no number may be absurd. Only a
    ``thorough`` audit also marks every wrong formula and typesets the solution, which takes most of the time.

    >>> from actulib import practice
    >>> audit(practice.get("growing-whole-life"), variant=1)
    []
    """
    try:
        question = exercise.question(variant) if thorough else drawn(exercise, variant, brief=True)
        faults = [f"the wording {fault}" for fault in _unfinished(question.markdown())]
        if question.marks != exercise.marks:
            faults.append(f"it has {question.marks:g} marks, and variant 0 has {exercise.marks:g}")
        for part in question.parts:
            found = [
                *_right_answers(part),
                *_wrong_answers(part, thorough),
                *(_help(part) if thorough else ()),
            ]
            faults += [f"part ({part.name}): {fault}" for fault in found]
    except ActulibError as error:
        faults = [str(error)]
    return [f"{exercise.id}, variant {variant}: {fault}" for fault in faults]


def audit_variants(exercise: Exercise, variants: int) -> list[str]:
    """The faults of the first so many variants, of which every twentieth is audited thoroughly."""
    tried = range(whole("variants", variants, least=1))
    return [fault for variant in tried for fault in audit(exercise, variant, thorough=variant % 20 == 0)]


def _unfinished(text: str) -> Iterator[str]:
    if found := _UNFINISHED.search(text):
        yield f"has {found[0]!r}, which looks unfinished"
    if re.sub(r"\\\$|`[^`]*`", "", text).count("$") % 2:
        yield "has a $ that is not closed"


def _help(part: Part) -> Iterator[str]:
    if not (part.hints and part.solution):
        yield "it has no hints or no solution"
    yield from (f"the solution {fault}" for fault in _unfinished(part.solution) if "$" in fault)


def _right_answers(part: Part) -> Iterator[str]:
    scheme = part.scheme
    result = part.mark(scheme.model if isinstance(scheme, CodeScheme) else part.answer)
    if result.marks != part.marks:
        yield f"the model answer earns {result.marks:g} of {part.marks:g}: {result.feedback}"
    for final, rounded in zip(numbers_in(scheme), part.from_tables(), strict=True):
        if not isfinite(final.value) or abs(final.value) > _LARGEST or 0 < abs(final.value) < _SMALLEST:
            yield f"the answer {final.value:g} is absurd"
        if final.mark(_typed(final, rounded)).verdict != "correct":
            yield f"rounded tables give {rounded:.8g}, outside {final.low:.8g} to {final.high:.8g}"
        for text in dict.fromkeys(_as_asked(final, value) for value in (final.value, rounded)):
            if final.mark(text).verdict != "correct":
                yield f"{text}, which is the answer rounded as the question asks, is not marked correct"
    if isinstance(scheme, WorkingScheme) and scheme.unknown == "P" and scheme.final.value <= 0:
        yield f"the premium {scheme.final.value:g} is absurd"


def _typed(scheme: NumberScheme, value: float) -> str:
    """A value as a careful student would type it."""
    return replace(scheme, value=value, low=value, high=value, decimals=scheme.decimals + 2, wrong=()).answer


def _as_asked(scheme: NumberScheme, value: float) -> str:
    """A value to the stated precision, or else to the fewest figures that the question allows."""
    places = places_for(value * (100 if scheme.percent else 1), ENOUGH_FIGURES)
    decimals = scheme.decimals if scheme.stated else places
    return replace(scheme, value=value, low=value, high=value, decimals=decimals, wrong=()).answer


def _wrong_answers(part: Part, thorough: bool) -> Iterator[str]:
    for scheme, answer, slip in _mistaken(part.scheme, thorough):
        result = scheme.mark(answer)
        if result.marks == scheme.marks:
            yield f"the mistake {slip.id!r} earns full marks with {answer!r:.200}"
        elif slip not in result.mistakes:
            yield f"the mistake {slip.id!r} is not named for {answer!r:.200}: {result.feedback}"


def _mistaken(scheme: Scheme, thorough: bool) -> Iterator[tuple[Scheme, Any, Slip]]:
    """An answer with each single mistake, and the scheme that is to mark it."""
    for final in numbers_in(scheme):
        for wrong in final.wrong:
            value = (wrong.low + wrong.high) / 2
            if len(wrong.slips) == 1 and not final.accepts(value, 1.01 * final.half):
                yield final, _typed(final, value), wrong.slips[0]
    if isinstance(scheme, NotationScheme | WorkingScheme) and thorough:
        lead = "" if "=" in scheme.formula or isinstance(scheme, NotationScheme) else f"{scheme.unknown} = "
        yield from ((scheme, lead + each.formula, each.slips[0]) for each in scheme.wrong)
    if isinstance(scheme, ChoiceScheme):
        options = zip(scheme.letters, scheme.options, strict=True)
        yield from ((scheme, letter, option.slip) for letter, option in options if option.slip)
    if isinstance(scheme, CodeScheme):
        yield from ((scheme, function, slip) for slip, function in scheme.wrong)
