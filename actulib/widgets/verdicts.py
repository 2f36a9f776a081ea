"""HTML for the pieces of a question, and for a marked answer."""

import re
from collections.abc import Iterable
from itertools import takewhile

from actulib.practice.marking import Line, Result, TableScheme
from actulib.practice.questions import Part, Question
from actulib.widgets import page
from actulib.widgets.markup import as_maths, as_text, to_html

VERDICTS = {"correct": "Correct", "partial": "Partly right", "wrong": "Not right"}
STATUSES = {
    "right": ("correct", "✓ right"),
    "wrong": ("wrong", "✗ wrong"),
    "follows": ("partial", "→ follows through"),
    "passed": ("passed", "– not marked"),
    "unreadable": ("unreadable", "? not read"),
}
TYPING = """
| For | Type |
|---|---|
| $\\ddot{a}_{[40]:\\overline{20}\\vert}$ | `adue:[40]:<20>` |
| $\\ddot{a}^{(12)}_{65}$ | `adue(12):65` |
| $a_{65}$ | `a:65` |
| $\\bar{A}_{40}$ | `Abar:40` |
| $(IA)_{40}$ | `(IA):40` |
| $A_{\\overset{1}{40}:\\overline{20}\\vert}$ | `TA:40:<20>` |
| $A_{40:\\overline{20}\\vert}$ | `EA:40:<20>` |
| $v^{20}\\,{}_{20}p_{40}$ | `v^20*20p40` |
| $\\ddot{a}_{60:55}$ | `adue:60:55` |
| $A_{40}$ at 6% | `A:40@6%` |
"""


def marks_text(marks: float) -> str:
    """A number of marks, in words.

    >>> marks_text(1), marks_text(2.5)
    ('1 mark', '2.5 marks')
    """
    return f"{marks:g} mark{'s' * (marks != 1)}"


def prompt_html(question: Question, part: Part) -> str:
    """A part's prompt, between its name and its marks."""
    name = f"<b>({as_text(part.name)})</b>" if len(question.parts) > 1 else ""
    marks = f'<span class="al-quiet">[{marks_text(part.marks)}]</span>'
    return f'<div class="al-prompt">{name}<div>{to_html(part.prompt)}</div>{marks}</div>'


def reference_html(question: Question) -> str:
    """What goes beside a question: its table values, and a reminder of typed notation."""
    rows = [(as_maths(value.latex), as_text(value.text)) for value in question.table_extract]
    kinds = [part.kind for part in takewhile(lambda part: not part.table_values, question.parts)]
    spoils = "notation" in kinds
    title = (
        f"Table values ({'write the formula first: they hint at it' if spoils else 'choose those you need'})"
    )
    values = page.folded(title, table_html(rows), opened=not spoils) if rows else ""
    typed = any(part.kind in ("notation", "working") for part in question.parts)
    return values + (page.folded("How to type notation", to_html(TYPING)) if typed else "")


def result_html(part: Part, answer: str, result: Result) -> str:
    """The verdict and marks, the answer as it was marked, and the feedback."""
    if result.verdict == "unreadable":
        heading = "<b>This could not be read.</b>"
    else:
        heading = f"<b>{VERDICTS[result.verdict]}: {result.marks:g} of {marks_text(part.marks)}.</b>"
    if isinstance(part.scheme, TableScheme):
        marked = _marked_cells(part.scheme, result.lines) if result.lines else ""
    elif result.lines:
        marked = table_html(map(_line_cells, result.lines), "al-lines")
    else:
        heading += f" You gave <code>{as_text(answer)}</code>" if answer.strip() else ""
        marked = ""
    shown = _with_maths if part.kind in ("choice", "table") else as_text
    notes = "".join(f"<p>{shown(note)}</p>" for note in result.remarks(beside_lines=part.kind != "table"))
    return page.notice(f"<p>{heading}</p>{marked}{notes}", result.verdict)


def table_html(rows: Iterable[Iterable[str]], style: str = "") -> str:
    """A table of cells that are already HTML."""
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    return f'<table class="{style}">{body}</table>'


def _with_maths(text: str) -> str:
    """Feedback that quotes an option's reason or a table's heading, either of which may hold maths."""
    pieces = re.split(r"\$([^$]+)\$", text)
    return "".join(as_maths(piece) if place % 2 else as_text(piece) for place, piece in enumerate(pieces))


def _status(line: Line) -> str:
    style, words = STATUSES[line.status]
    return f'<span class="al-status al-{style}">{words}</span>'


def _line_cells(line: Line) -> tuple[str, ...]:
    note = f"<div>{as_text(line.note)}</div>" if line.note else ""
    number = f'<span class="al-quiet">Line {line.number}</span>'
    return number, _status(line), f"<code>{as_text(line.text)}</code>{note}"


def _marked_cells(scheme: TableScheme, lines: Iterable[Line]) -> str:
    marked = (f"{_status(line)} {as_text(line.text)}" for line in lines)
    rows = [
        [to_html(cell, inline=True) if isinstance(cell, str) else next(marked) for cell in (name, *cells)]
        for name, cells in zip(scheme.rows, scheme.cells, strict=True)
    ]
    return table_html([["", *(to_html(heading, inline=True) for heading in scheme.columns)], *rows])
