"""Setting an assignment: drawing each student's numbers, and writing the key and the notebooks."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from actulib.errors import ActulibError
from actulib.grading import notebooks
from actulib.grading.dealing import Progress, deal, draw, quietly
from actulib.grading.key import Candidate, Key, Pool, Variant, read_key, slots_of
from actulib.grading.names import counted, digest, file_stem, folded, unpadded, words
from actulib.grading.roster import Student, read_roster
from actulib.grading.spec import Spec, read_spec

Location: TypeAlias = str | PathLike[str]

VARIANTS_IN_ALL = 1000
"""Unless the spec says otherwise, the questions share this many sets of numbers equally."""
COMMON_VARIANTS = 30


@dataclass(frozen=True)
class Assigned:
    """What a run of :func:`assign` did: the IDs that it added, and what the lecturer should know."""

    key: Path
    students: Path
    added: tuple[str, ...]
    notes: tuple[str, ...]


def assign(
    spec: Location,
    roster: Location,
    out: Location,
    *,
    common: bool = False,
    workers: int = 1,
    progress: Progress = quietly,
    **reading: str | None,
) -> Assigned:
    """Write ``out/key.json`` and ``out/students/``. Running it again only adds the roster's new students.

    With ``common`` there is one notebook, in which each student types their ID. ``reading`` may give the
    roster's ``id_column``, ``name_column``, ``sheet`` and ``encoding``. With several ``workers`` the
    questions are drawn in that many processes, and a script needs an ``if __name__ == "__main__"`` guard.
    """
    read = read_spec(Path(spec).expanduser())
    listed = read_roster(Path(roster).expanduser(), **reading)
    key_file, folder = Path(out).expanduser() / "key.json", Path(out).expanduser() / "students"
    if key_file.exists():
        key = _unchanged(read_key(key_file), read, common, key_file)
    elif any(folder.glob("*.ipynb")):
        raise ActulibError(f"{folder} holds notebooks but their key has gone. Choose another --out folder.")
    else:
        key = _new_key(read, common, workers, progress)
    kept, joiners, left = _matched(key.candidates, listed.students)
    changes = list(_changes(key.candidates, kept))
    key = _joined(replace(key, candidates=kept), read, joiners, workers, progress)
    key.write(key_file)
    _write_notebooks(key, read.instructions, folder, progress)
    notes = [f"The paper has {counted(len(key.pools), 'question')} and {counted(key.marks, 'mark')}."]
    notes += [*listed.notes, *changes, *_sharing(key)]
    if left:
        notes.append(f"Not on this roster, but kept in the key: {', '.join(left)}.")
    if read.table is not None and not read.table_values:
        notes.append(f"Give the students the table {read.table.name!r}, or set table_values = true.")
    return Assigned(key_file, folder, tuple(student.id for student in joiners), tuple(notes))


def _new_key(spec: Spec, common: bool, workers: int, progress: Progress) -> Key:
    pools = [
        Pool(exercise.id, exercise.title, slots_of(draw(spec, exercise.id), number, marks), [])
        for number, (exercise, marks) in enumerate(spec.chosen(), 1)
    ]
    if not common:
        return Key(spec.recipe(), "", pools, [])
    most = spec.variants or COMMON_VARIANTS
    pools = [each.pool for each in deal(spec, pools, list(map(str, range(most))), most, workers, progress)]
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
        accounts = [
            (kind, value)
            for kind, value in student.accounts.items()
            if kind in ("moodle", "canvas") or (kind == "email" and "@" in value)
        ]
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
            each = replace(
                each, student=Student(old.id, now.name or old.name, {**old.accounts, **now.accounts})
            )
        else:
            left.append(old.id)
        kept.append(each)
    return kept, list(listed.values()), left


def _changes(before: Sequence[Candidate], after: Sequence[Candidate]) -> Iterator[str]:
    """A paper that now has another name on it may have passed to another student."""
    for old, new in ((each.student, other.student) for each, other in zip(before, after, strict=True)):
        if old.name and sorted(words(old.name)) != sorted(words(new.name)):
            yield f"The paper for ID {old.id} was set for {old.name}, and is now that of {new.name}."


def _joined(key: Key, spec: Spec, joiners: Sequence[Student], workers: int, progress: Progress) -> Key:
    """The key with a paper for each of the joiners."""
    ids = [student.id for student in joiners]
    if key.common:
        papers = [key.common_places(id) for id in ids]
    else:
        most = spec.variants or max(VARIANTS_IN_ALL // len(key.pools), COMMON_VARIANTS)
        dealt = deal(spec, key.pools, ids, most, workers, progress)
        key = replace(key, pools=[each.pool for each in dealt])
        papers = [list(places) for places in zip(*(each.places for each in dealt), strict=True)]
    added = [
        Candidate(each, file_stem(each.id), key.common or _code(spec, each.id, key.variants(places)), places)
        for each, places in zip(joiners, papers, strict=True)
    ]
    return replace(key, candidates=[*key.candidates, *added])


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
