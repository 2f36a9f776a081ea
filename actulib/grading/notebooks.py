"""Writing the notebooks that students are given. They hold questions, and nothing that marks them."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from pprint import pformat
from typing import Any, TypeAlias

from actulib.grading.answers import VERSION
from actulib.grading.key import Candidate, Content, Key, Pool, Slot
from actulib.grading.names import counted, roll_mark
from actulib.practice import Part
from actulib.practice.marking import ChoiceScheme, NotationScheme, TableScheme, WorkingScheme
from actulib.practice.marking.previews import long_names
from actulib.practice.questions import grid

Cell: TypeAlias = dict[str, Any]

_HOW = """\
### How to answer

1. {start}Choose **Run ▸ Run All Cells**. A box appears under each part. Do the same whenever you come back.
2. Type in the boxes. Each shows how your answer is read, but not whether it is right.
3. Go to **Hand in**, at the end, and follow its steps before you upload this file.

If the boxes do not appear, type each answer between the quotes in its cell, as in `answer="1234.56"`, and
save. Nothing else that you add is marked, so use new cells for rough work as you please."""
_HAND_IN = """\
## Hand in

1. Click on the cell below and press **Shift+Enter**, even if it has run before.
2. Save the notebook, with **Ctrl+S** (**⌘S** on a Mac).
3. Press **Check the saved file**. When it says that the file holds your answers, upload the file."""
TYPING = {
    "number": "a number",
    "notation": "typed notation, such as 1000*A:[40] + 50*adue:[40]:<20>",
    "working": "one step on each line: the equation in typed notation, then the factors, then the answer",
    "choice": "the letter of each option that you choose",
    "table": "a line for each row, with semicolons between the cells to fill",
}


def markdown(source: str, **metadata: Any) -> Cell:
    """A cell of text."""
    return {"cell_type": "markdown", "metadata": metadata, "source": source}


def code(source: str, shown: str = "", **metadata: Any) -> Cell:
    """A cell of code, with the Markdown that is ``shown`` under it until it is run."""
    output = {"output_type": "display_data", "metadata": {}, "data": {"text/markdown": shown}}
    cell = {"cell_type": "code", "execution_count": None, "metadata": metadata, "source": source}
    return cell | {"outputs": [output] if shown else []}


def saved(notebook: Mapping[str, Any]) -> bytes:
    """A notebook as its file holds it."""
    return json.dumps(notebook, ensure_ascii=False, indent=1).encode()


def write(path: Path, notebook: Mapping[str, Any]) -> None:
    """Save a notebook. An interruption leaves no half of one."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.tmp")
    draft.write_bytes(saved(notebook))
    draft.replace(path)


def notebook(cells: Iterable[Cell], **metadata: Any) -> dict[str, Any]:
    """A notebook of format 4.5, for the Python kernel."""
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return {
        "cells": [
            {"id": f"cell-{place}", **cell, "source": cell["source"].splitlines(keepends=True)}
            for place, cell in enumerate(cells)
        ],
        "metadata": {"kernelspec": kernel, "language_info": {"name": "python"}, **metadata},
        "nbformat": 4,
        "nbformat_minor": 5,
    }


def literal(text: str) -> str:
    """Markdown that shows a text as it is.

    >>> literal("<b>*")
    '&#60;b&#62;&#42;'
    """
    escaped = re.sub(r"[\\`*_{}\[\]<>&#|~$]", lambda sign: f"&#{ord(sign[0])};", text)
    return escaped.replace("&#36;", "<span>&#36;</span>")


def heading(number: int, marks: float) -> str:
    """The heading of a question. The exercise's own title is left out, since it would lead to its id."""
    return f"## Question {number} &ensp;<small>{counted(marks, 'mark')}</small>"


def prompt(part: Part, slot: Slot) -> str:
    """What a part asks, with its marks."""
    name = f"**({slot.name})** " if slot.label.endswith(")") else ""
    gap = "\n\n" if "\n" in part.prompt else " "
    return f"{name}{part.prompt}{gap}**[{slot.marks:g}]**"


def layout(part: Part) -> str:
    """A part's options or blank table, if it has either."""
    if isinstance(part.scheme, ChoiceScheme):
        options = zip(part.scheme.letters, part.scheme.options, strict=True)
        return "\n".join(f"- **{letter}.** {option.text}" for letter, option in options)
    return grid(part.scheme, filled=False) if isinstance(part.scheme, TableScheme) else ""


def own_paper(key: Key, candidate: Candidate, instructions: str) -> dict[str, Any]:
    """One student's notebook, whose questions can be read without running anything."""
    student, boxes, cells = candidate.student, {}, []
    for number, (pool, variant) in enumerate(zip(key.pools, key.variants(candidate.places), strict=True), 1):
        cells.append(_fixed(f"{heading(number, pool.marks)}\n\n{_stem(key, variant.content)}"))
        for slot, part in zip(pool.slots, variant.content.parts, strict=True):
            boxes[slot.label] = _box(part)
            cells += [_fixed(prompt(part, slot)), _answer_cell(slot, layout(part))]
    who = f"**{literal(student.name)}** &ensp;·&ensp; " * bool(student.name) + f"ID {literal(student.id)}"
    opening = [
        _introduction(key, who, candidate.code, instructions, ""),
        _set_up("Paper", code=candidate.code, student=student.id, boxes=boxes),
    ]
    identity = {"version": VERSION, "code": candidate.code, "student": student.id}
    return notebook([*opening, *cells, *_closing()], actulib=identity)


def common_paper(key: Key, instructions: str) -> dict[str, Any]:
    """The notebook for a whole class, which shows each student the questions that go with their ID."""
    roll = " ".join(sorted({roll_mark(key.common, each.student.id) for each in key.candidates}))
    questions = [[_shown(key, pool, each.content) for each in pool.variants] for pool in key.pools]
    first = "Type your student ID between the quotes in the cell `paper.start` below. "
    cells = [
        _introduction(key, "Your numbers depend on your ID", key.common, instructions, first),
        _set_up("CommonPaper", code=key.common, roll=roll, questions=questions),
        code('paper.start(student="")  # Type your student ID between the quotes.', deletable=False),
    ]
    for number, pool in enumerate(key.pools, 1):
        cells += [_fixed(heading(number, pool.marks)), code(f"paper.question({number})", deletable=False)]
        cells += [_answer_cell(slot, "") for slot in pool.slots]
    return notebook([*cells, *_closing()], actulib={"version": VERSION, "code": key.common})


def _fixed(source: str) -> Cell:
    return markdown(source, editable=False, deletable=False)


def _introduction(key: Key, who: str, paper: str, instructions: str, start: str) -> Cell:
    details = " &ensp;·&ensp; ".join([who, counted(key.marks, "mark"), f"<small>{paper}</small>"])
    blocks = [f"# {literal(key.title)}", details, instructions, _HOW.format(start=start)]
    return _fixed("\n\n".join(filter(None, blocks)))


def _set_up(kind: str, **arguments: object) -> Cell:
    shown = {name: pformat(value, 1, 10_000, sort_dicts=False) for name, value in arguments.items()}
    lines = [
        "# This cell sets up the boxes. Run it first, and leave it as it is.",
        f"from actulib.grading import {kind}\n",
        f"paper = {kind}(\n    version={VERSION},",
        *(f"    {name}={value}," for name, value in shown.items()),
        ")",
    ]
    return code("\n".join(lines), editable=False, deletable=False, jupyter={"source_hidden": True})


def _closing() -> Sequence[Cell]:
    return [_fixed(_HAND_IN), code("paper.hand_in()", editable=False, deletable=False)]


def _stem(key: Key, content: Content) -> str:
    if key.recipe["table_values"] and content.table_values:
        return f"{content.text}\n\n**From the tables:** {content.table_values}"
    return content.text


def _answer_cell(slot: Slot, shown: str) -> Cell:
    blank = '"""\n"""' if slot.kind in ("working", "table") else '""'
    advice = f"*Run the cells to get a box here. The answer is {literal(TYPING[slot.kind])}.*"
    source = f'paper.box("{slot.label}", answer={blank})'
    return code(source, f"{shown}\n\n{advice}".strip(), deletable=False)


def _box(part: Part) -> dict[str, Any]:
    """The fields of a part's ``Form``, and any names of several letters that its preview must know."""
    scheme: Any = part.scheme
    box: dict[str, Any] = {"kind": part.kind}
    if isinstance(scheme, NotationScheme | WorkingScheme):
        names = long_names(scheme.unknown, *scheme.given, *getattr(scheme, "variables", ()))
        return box | ({"names": list(names)} if names else {})
    if isinstance(scheme, TableScheme):
        cells = [[cell if isinstance(cell, str) else None for cell in row] for row in scheme.cells]
        return box | {"columns": list(scheme.columns), "rows": list(scheme.rows), "cells": cells}
    if part.kind == "choice":
        return box | {"options": [option.text for option in scheme.options], "several": scheme.several}
    return box


def _shown(key: Key, pool: Pool, content: Content) -> dict[str, Any]:
    parts = list(zip(pool.slots, content.parts, strict=True))
    return {
        "text": _stem(key, content),
        "prompts": {slot.label: prompt(part, slot) for slot, part in parts},
        "boxes": {slot.label: _box(part) for slot, part in parts},
    }
