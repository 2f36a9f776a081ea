"""``actulib exercise``: list, show and check exercises in a terminal."""

import json as json_format
import sys
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

from cyclopts import App, Parameter

from actulib import practice
from actulib.cli.switch import Switch
from actulib.cli.table_options import NO_OPTIONS, TableOptions
from actulib.errors import ActulibError
from actulib.practice.marking import Result

app = App(name="exercise", help="List, show and check exercises.")

Files = Annotated[
    tuple[Path, ...],
    Parameter(negative=(), show_default=False, help="A Python file of your own exercises, which is run."),
]
Table = Annotated[str | None, Parameter(help="A table's name or file, to use in place of AM92.")]

_STATUSES = {"right": "right", "wrong": "WRONG", "follows": "follows", "passed": "", "unreadable": "unread"}


@app.command(name="list")
def list_exercises(*, lesson: str | None = None, file: Files = (), json: Switch = False) -> None:
    """List the exercises.

    Parameters
    ----------
    lesson
        Only those of one lesson, such as 5.
    json
        Print JSON.
    """
    _load(file)
    exercises = practice.exercises(lesson)
    if json:
        _print_json(
            [{"id": e.id, "lesson": e.lesson, "marks": e.marks, "kinds": list(e.kinds)} for e in exercises]
        )
        return
    width = max((len(exercise.id) for exercise in exercises), default=2)
    print(f"Lesson  Marks  {'Id':{width}}  Title")
    for exercise in exercises:
        print(f"{exercise.lesson:6}  {exercise.marks:5g}  {exercise.id:{width}}  {exercise.title}")


@app.command
def show(
    id: str,
    /,
    *,
    variant: int = 1,
    solution: Switch = False,
    file: Files = (),
    table: Table = None,
    json: Switch = False,
    reading: TableOptions = NO_OPTIONS,
) -> None:
    """Print a question.

    Parameters
    ----------
    id
        The exercise, as 'actulib exercise list' names it.
    variant
        Which numbers to draw.
    solution
        Print the answers and the worked solution too.
    json
        Print JSON.
    """
    question = _question(id, variant, file, table, reading)
    if json:
        parts = [
            {"name": part.name, "kind": part.kind, "marks": part.marks}
            | ({"answer": part.answer} if solution else {})
            for part in question.parts
        ]
        working = {"working": question.solution} if solution else {}
        _print_json({"question": question.markdown(), "parts": parts, **working})
        return
    print(f"{question.title} (variant {variant}, {question.marks:g} marks)\n\n{question.markdown()}")
    if question.table_extract:
        print("\nTable values:", *(f"  {v.typed} = {v.text}" for v in question.table_extract), sep="\n")
    if solution:
        print(f"\nSolution\n\n{question.solution}")
    for part in question.parts if solution else ():
        print(f"\nAnswer to ({part.name}):\n{part.answer}")


@app.command
def check(
    id: str,
    answer: Annotated[str, Parameter(allow_leading_hyphen=True)],
    /,
    *,
    variant: int = 1,
    part: str | None = None,
    file: Files = (),
    table: Table = None,
    json: Switch = False,
    reading: TableOptions = NO_OPTIONS,
) -> None:
    """Mark an answer to one part of a question.

    Parameters
    ----------
    id
        The exercise, as 'actulib exercise list' names it.
    answer
        The answer, in quotes if it has spaces or several lines. A dash alone reads it from standard input.
    variant
        The variant that you answered.
    part
        The part's name, such as ii. It may be left out if there is only one.
    json
        Print JSON.
    """
    question = _question(id, variant, file, table, reading)
    if part is None and len(question.parts) > 1:
        raise ActulibError(f"Say which part with --part: {', '.join(each.name for each in question.parts)}.")
    asked = question.parts[0] if part is None else question.part(part)
    if answer == "-":
        answer = sys.stdin.buffer.read().decode("utf-8-sig", errors="replace")
    result = asked.mark(answer)
    if json:
        _print_json(_as_json(result))
        return
    for line in result.lines:
        print(f"{line.number:3} {_STATUSES[line.status]:8}{line.text}")
    print(f"{result.verdict.capitalize()}: {result.marks:g} of {asked.marks:g} marks.")
    if result.feedback != "Correct.":
        print(result.feedback.removeprefix("Correct.").strip())


@app.command
def audit(*ids: str, lesson: str | None = None, variants: int = 200, file: Files = ()) -> int:
    """Check that exercises mark their own answers as they should. The exit status is 1 if any does not.

    Parameters
    ----------
    ids
        The exercises. By default, those of the lesson or of the files, or else them all.
    lesson
        Only those of one lesson, such as 5.
    variants
        How many variants of each to check.
    """
    from actulib.practice.audit import audit_variants

    loaded = [exercise for path in file for exercise in practice.load(path)]
    chosen = [practice.get(id) for id in ids] or (
        loaded if loaded and not lesson else practice.exercises(lesson)
    )
    if not chosen:
        raise ActulibError(f"Lesson {lesson} has no exercises.")
    failed = 0
    for exercise in chosen:
        faults = audit_variants(exercise, variants)
        failed += bool(faults)
        print(
            f"{exercise.id}: {f'{len(faults)} faults' if faults else 'ok'}",
            *faults[:5],
            sep="\n  ",
            flush=True,
        )
    print(f"{len(chosen) - failed} of {len(chosen)} exercises passed on {variants} variants.")
    return int(failed > 0)


def _load(files: Sequence[Path]) -> None:
    for path in files:
        practice.load(path)


def _question(
    id: str, variant: int, files: Sequence[Path], table: str | None, reading: TableOptions
) -> practice.Question:
    _load(files)
    tables = reading.tables([] if table is None else [table])
    return practice.get(id).question(variant, table=tables[0] if tables else None)


def _as_json(result: Result) -> dict[str, Any]:
    return {
        "verdict": result.verdict,
        "marks": result.marks,
        "feedback": result.feedback,
        "mistake": result.mistakes[0].id if result.mistakes else None,
        "mistakes": [slip.id for slip in result.mistakes],
        "lines": [asdict(line) for line in result.lines],
    }


def _print_json(content: object) -> None:
    print(json_format.dumps(content, indent=1))
