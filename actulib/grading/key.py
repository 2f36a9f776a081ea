"""The lecturer's key: every question as it was set, with its schemes and solutions, and who was given it."""

import json
import zlib
from base64 import b64decode, b64encode
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

from actulib.errors import ActulibError
from actulib.grading.names import digest, place_in_pool
from actulib.grading.roster import Student
from actulib.practice import Part, Question
from actulib.practice.marking import WorkingScheme
from actulib.storage import DamagedFile, read_versioned, write_versioned

VERSION = 1
"""The format of a key. Its keys are the names of the fields here, so those never change."""


@dataclass(frozen=True)
class Slot:
    """A part, as it is on every paper. It is worth ``marks``, and its scheme marks it ``out_of``."""

    label: str
    name: str
    kind: str
    marks: float
    out_of: float


@dataclass(frozen=True)
class Content:
    """A question in Markdown and, so that grading need not typeset it, in HTML."""

    text: str
    table_values: str
    parts: Sequence[Part]
    text_html: str
    prompts_html: Sequence[str]
    solutions_html: Sequence[str]


@dataclass(frozen=True)
class Variant:
    """One set of numbers. ``wording`` is a digest of what the student sees, and ``frozen`` the content."""

    variant: int
    wording: str
    answers: Sequence[str]
    frozen: str = field(repr=False)

    @classmethod
    def of(cls, question: Question) -> "Variant":
        """The question, frozen as compressed JSON."""
        from actulib.widgets.markup import to_html

        values = question.table_extract
        content = {
            "text": question.text,
            "table_values": ", &emsp;".join(f"${{{value.latex} = {value.text}}}$" for value in values),
            "parts": [part.to_record() for part in question.parts],
            "text_html": to_html(question.text, mathml=True),
            "prompts_html": [to_html(part.prompt, mathml=True) for part in question.parts],
            "solutions_html": [to_html(part.solution, mathml=True) for part in question.parts],
        }
        schemes = [part.scheme for part in question.parts]
        answers = [(each.final if isinstance(each, WorkingScheme) else each).answer for each in schemes]
        frozen = b64encode(zlib.compress(json.dumps(content).encode(), 9)).decode()
        return cls(question.variant, wording(question), answers, frozen)

    @property
    def content(self) -> Content:
        return _thawed(self.frozen)


def wording(question: Question) -> str:
    """A digest that two questions share when they read the same."""
    return digest(question.markdown())


@lru_cache(maxsize=2048)
def _thawed(frozen: str) -> Content:
    try:
        content = json.loads(zlib.decompress(b64decode(frozen)))
        return Content(**content | {"parts": tuple(map(Part.from_record, content["parts"]))})
    except ActulibError:
        raise
    except (ValueError, TypeError, KeyError, zlib.error):
        raise DamagedFile(
            "A question in the key is damaged. Use a copy of key.json as it was written."
        ) from None


@dataclass(frozen=True)
class Pool:
    """A question of the paper, and the variants of it that have been set."""

    exercise: str
    title: str
    slots: Sequence[Slot]
    variants: list[Variant]

    @property
    def marks(self) -> float:
        return round(sum(slot.marks for slot in self.slots), 2)


@dataclass(frozen=True)
class Candidate:
    """A student with the stem of their files' names, their paper's code, and their place in each pool."""

    student: Student
    stem: str
    code: str
    places: Sequence[int]


@dataclass(frozen=True)
class Key:
    """``common`` is the code of the common paper, or empty if each student has a notebook of their own."""

    recipe: Mapping[str, Any]
    common: str
    pools: Sequence[Pool]
    candidates: Sequence[Candidate]

    @property
    def title(self) -> str:
        return str(self.recipe["title"])

    @property
    def slots(self) -> list[Slot]:
        return [slot for pool in self.pools for slot in pool.slots]

    @property
    def marks(self) -> float:
        return round(sum(pool.marks for pool in self.pools), 2)

    def variants(self, places: Sequence[int]) -> list[Variant]:
        """The questions of one paper."""
        return [pool.variants[place] for pool, place in zip(self.pools, places, strict=True)]

    def common_places(self, id: str) -> list[int]:
        """The variants that the common paper shows for a typed ID."""
        return [place_in_pool(self.common, id, n, len(pool.variants)) for n, pool in enumerate(self.pools)]

    def write(self, path: Path) -> None:
        """Store the key, whole or not at all."""
        write_versioned(path, VERSION, asdict(self))


def read_key(path: Path) -> Key:
    """The key in a file, or in the folder that ``assign`` wrote."""
    path = path / "key.json" if path.is_dir() else path
    if not path.is_file():
        raise ActulibError(f"There is no key {path}. Give the key.json that 'actulib assign' wrote.")
    try:
        stored = read_versioned(path, VERSION)
        key = Key(
            stored["recipe"],
            stored["common"],
            [_pool(**each) for each in stored["pools"]],
            [Candidate(**each | {"student": Student(**each["student"])}) for each in stored["candidates"]],
        )
        if key.title and key.marks and all(key.variants(each.places) for each in key.candidates):
            return key
    except (DamagedFile, LookupError, TypeError):
        pass
    raise DamagedFile(f"{path} is damaged, or is not a key. Give the key.json that 'actulib assign' wrote.")


def _pool(exercise: str, title: str, slots: Any, variants: Any) -> Pool:
    return Pool(exercise, title, [Slot(**each) for each in slots], [Variant(**each) for each in variants])


def slots_of(question: Question, number: int, marks: float | None) -> list[Slot]:
    """The parts of question ``number``, scaled to hundredths so that they add up to ``marks``."""
    scale = 1 if marks is None else marks / question.marks
    slots, running, given = [], 0.0, 0.0
    for part in question.parts:
        running += scale * part.marks
        share = round(round(running, 2) - given, 2)
        given += share
        label = f"Q{number}({part.name})" if len(question.parts) > 1 else f"Q{number}"
        slots.append(Slot(label, part.name, part.kind, share, part.marks))
    return slots
