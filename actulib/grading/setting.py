"""Setting an assignment: drawing each student's numbers, and writing the key and the notebooks."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from actulib import practice
from actulib.errors import ActulibError
from actulib.grading import notebooks
from actulib.grading.key import Candidate, Key, Pool, Variant, read_key, slots_of, wording
from actulib.grading.names import counted, digest, file_stem, folded, place_in_pool, unpadded, words
from actulib.grading.roster import Student, read_roster
from actulib.grading.spec import Spec, read_spec
from actulib.practice import Question

Location: TypeAlias = str | PathLike[str]
Progress: TypeAlias = Callable[[Sequence[Any], str], Iterable[Any]]
"""Goes through the items of a stage that has the given name, as a progress bar does."""

VARIANTS = 200
COMMON_VARIANTS = 30
_TRIES = 8


@dataclass(frozen=True)
class Assigned:
    """What a run of :func:`assign` did: the IDs that it added, and what the lecturer should know."""

    key: Path
    students: Path
    added: tuple[str, ...]
    notes: tuple[str, ...]


def quietly(items: Sequence[Any], stage: str) -> Iterable[Any]:
    """Progress that shows nothing."""
    return items


def assign(
    spec: Location,
    roster: Location,
    out: Location,
    *,
    common: bool = False,
    progress: Progress = quietly,
    **reading: str | None,
) -> Assigned:
    """Write ``out/key.json`` and ``out/students/``. Running it again only adds the roster's new students.

    With ``common`` there is one notebook, in which each student types their ID. ``reading`` may give the
    roster's ``id_column``, ``name_column``, ``sheet`` and ``encoding``.
    """
    read = read_spec(Path(spec).expanduser())
    listed = read_roster(Path(roster).expanduser(), **reading)
    key_file, folder = Path(out).expanduser() / "key.json", Path(out).expanduser() / "students"
    if key_file.exists():
        key = _unchanged(read_key(key_file), read, common, key_file)
    elif any(folder.glob("*.ipynb")):
        raise ActulibError(f"{folder} holds notebooks but their key has gone. Choose another --out folder.")
    else:
        key = _new_key(read, common, progress)
    kept, joiners, left = _matched(key.candidates, listed.students)
    key = replace(key, candidates=[*kept, *_candidates(key, read, joiners, progress)])
    key.write(key_file)
    _write_notebooks(key, read.instructions, folder, progress)
    notes = [f"The paper has {counted(len(key.pools), 'question')} and {counted(key.marks, 'mark')}."]
    notes += [*listed.notes, *_sharing(key)]
    if left:
        notes.append(f"Not on this roster, but kept in the key: {', '.join(left)}.")
    if read.table is not None and not read.table_values:
        notes.append(f"Give the students the table {read.table.name!r}, or set table_values = true.")
    return Assigned(key_file, folder, tuple(student.id for student in joiners), tuple(notes))


def draw(spec: Spec, exercise: str, *seed: object) -> Question:
    """A question whose variant comes from the spec and the seed, and so is the same on every machine."""
    variant = int(digest(spec.title, spec.seed, exercise, *seed)[:12], 16)
    return practice.get(exercise).question(variant, spec.table)


class _Dealer:
    """Gives out the variants of one question, adding to its pool until that is full."""

    def __init__(self, spec: Spec, pool: Pool, number: int, most: int) -> None:
        self._spec, self._pool, self._number, self._most = spec, pool, number, most
        self._places = {variant.wording: place for place, variant in enumerate(pool.variants)}
        self._tries = _TRIES

    def place(self, id: str) -> int:
        """The place of numbers that nobody else has, while there are any."""
        variants = self._pool.variants
        for attempt in range(self._tries if len(variants) < self._most else 0):
            question = draw(self._spec, self._pool.exercise, self._number, folded(id), attempt)
            if self._fits(question) and wording(question) not in self._places:
                self._places[wording(question)] = len(variants)
                variants.append(Variant.of(question))
                self._tries = _TRIES
                return len(variants) - 1
        self._tries //= 2  # the exercise is running out of numbers
        if not variants:
            raise ActulibError(f"Exercise {self._pool.exercise} must have the same parts in every variant.")
        return place_in_pool(self._spec.seed, id, self._number, len(variants))

    def _fits(self, question: Question) -> bool:
        """False if the exercise has been given other parts since the first papers were set."""
        shape = [(slot.name, slot.kind, slot.out_of) for slot in self._pool.slots]
        return [(part.name, part.kind, part.marks) for part in question.parts] == shape


def _dealers(spec: Spec, pools: Sequence[Pool], most: int) -> list[_Dealer]:
    return [_Dealer(spec, pool, number, most) for number, pool in enumerate(pools)]


def _new_key(spec: Spec, common: bool, progress: Progress) -> Key:
    pools = [
        Pool(exercise.id, exercise.title, slots_of(draw(spec, exercise.id), number, marks), [])
        for number, (exercise, marks) in enumerate(spec.chosen(), 1)
    ]
    if not common:
        return Key(spec.recipe(), "", pools, [])
    most = spec.variants or COMMON_VARIANTS
    dealers = _dealers(spec, pools, most)
    for turn in progress(range(most), "Drawing numbers"):
        for dealer in dealers:
            dealer.place(str(turn))
    return Key(spec.recipe(), _code(spec, "", [each for pool in pools for each in pool.variants]), pools, [])


def _code(spec: Spec, id: str, variants: Iterable[Variant]) -> str:
    """What a notebook is known by. It differs whenever the student or the questions do."""
    return f"paper-{digest(spec.title, spec.seed, id, [variant.wording for variant in variants])}"


def _unchanged(key: Key, spec: Spec, common: bool, path: Path) -> Key:
    changed = [name for name, value in spec.recipe().items() if key.recipe.get(name) != value]
    if changed := changed + ["--common"] * (common != bool(key.common)):
        raise ActulibError(
            f"{path} holds papers that were set with a different choice of {' and '.join(changed)}. "
            "Choose another --out folder or, if those papers were never handed out, delete this one."
        )
    return key


def _matched(
    candidates: Sequence[Candidate], students: Sequence[Student]
) -> tuple[list[Candidate], list[Student], list[str]]:
    """The earlier candidates with their details renewed, the new students, and the IDs no longer listed."""

    def signs(student: Student) -> list[object]:
        accounts = [item for item in student.accounts.items() if item[0] in ("email", "moodle", "canvas")]
        return [(unpadded(student.id), *words(student.name)), *accounts]

    listed = {folded(student.id): student for student in students}
    found = {each.stem: listed.pop(folded(each.student.id), None) for each in candidates}
    # A roster that was saved again may have lost its leading zeros, or may use another column.
    by_sign: Mapping[object, Student] = {sign: each for each in listed.values() for sign in signs(each)}
    kept, left = [], []
    for each in candidates:
        old = each.student
        alike = (listed.pop(folded(by_sign[sign].id), None) for sign in signs(old) if sign in by_sign)
        if now := found[each.stem] or next(filter(None, alike), None):
            each = replace(each, student=Student(old.id, now.name, {**old.accounts, **now.accounts}))
        else:
            left.append(old.id)
        kept.append(each)
    return kept, list(listed.values()), left


def _candidates(key: Key, spec: Spec, joiners: Sequence[Student], progress: Progress) -> Iterable[Candidate]:
    dealers = _dealers(spec, key.pools, spec.variants or VARIANTS)
    for student in progress(joiners, "Drawing numbers"):
        if key.common:
            code, places = key.common, key.common_places(student.id)
        else:
            places = [dealer.place(student.id) for dealer in dealers]
            code = _code(spec, student.id, key.variants(places))
        yield Candidate(student, file_stem(student.id), code, places)


def _write_notebooks(key: Key, instructions: str, folder: Path, progress: Progress) -> None:
    if key.common:
        notebooks.write(folder / "paper.ipynb", notebooks.common_paper(key, instructions))
        return
    absent = [each for each in key.candidates if not (folder / f"{each.stem}.ipynb").exists()]
    for each in progress(absent, "Writing notebooks"):
        notebooks.write(folder / f"{each.stem}.ipynb", notebooks.own_paper(key, each, instructions))


def _sharing(key: Key) -> list[str]:
    shared = [
        f"Q{number} has {len({each.places[number - 1] for each in key.candidates})}"
        for number in range(1, len(key.pools) + 1)
        if len({each.places[number - 1] for each in key.candidates}) < len(key.candidates)
    ]
    return [f"Some students share a question's numbers. Sets in use: {', '.join(shared)}."] if shared else []
