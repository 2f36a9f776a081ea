"""Marking a schedule cell by cell."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from actulib.errors import ActulibError
from actulib.practice.marking.number import NumberScheme
from actulib.practice.marking.results import Line, Preview, Result, Status, halves, named, verdict_for
from actulib.practice.marking.scheme import Scheme

_SEPARATOR = re.compile(r"[;|\t]")
_SPACES = re.compile(r",?\s+")


@dataclass(frozen=True)
class TableScheme(Scheme):
    """A cell is a :class:`NumberScheme`, whose marks are its weight, or a text that is shown filled in.

    The answer has a line for each row, holding the cells to fill, split by semicolons, bars or tabs.

    >>> cells = [[NumberScheme(1, value, value, value)] for value in (100, 210)]
    >>> result = TableScheme(2, ["Reserve"], ["Year 1", "Year 2"], cells).mark("100\\n200")
    >>> result.marks, [line.status for line in result.lines]
    (1.0, ['right', 'wrong'])
    """

    kind: ClassVar[str] = "table"
    marks: float
    columns: Sequence[str]
    rows: Sequence[str]
    cells: Sequence[Sequence[NumberScheme | str]]

    def __post_init__(self) -> None:
        self._settle(
            columns=tuple(map(str, self.columns)),
            rows=tuple(map(str, self.rows)),
            cells=tuple(map(tuple, self.cells)),
        )
        if len(self.cells) != len(self.rows) or any(len(row) != len(self.columns) for row in self.cells):
            raise ActulibError(
                f"Give {len(self.rows)} rows of {len(self.columns)} cells, as the headings do."
            )
        if not self._open:
            raise ActulibError("A table needs at least one cell to fill in.")

    @property
    def _open(self) -> list[list[tuple[str, NumberScheme]]]:
        """The place and the scheme of each cell to fill, in each row that has one."""
        rows = (
            [
                (f"{name}, {column}", cell)
                for column, cell in zip(self.columns, row, strict=True)
                if isinstance(cell, NumberScheme)
            ]
            for name, row in zip(self.rows, self.cells, strict=True)
        )
        return [row for row in rows if row]

    @property
    def answer(self) -> str:
        return "\n".join("; ".join(cell.answer for _, cell in row) for row in self._open)

    def _entries(self, text: str) -> list[list[str]]:
        """What was typed for each cell to fill. Cells and rows that are left off the end are blank."""
        widths = [len(row) for row in self._open]
        lines = text.rstrip("\r\n ").splitlines()
        if len(lines) > len(widths):
            lines = [line for line in lines if line.strip()]
        if len(lines) == 1 < len(widths) and len(flat := _split(lines[0], sum(widths))) == sum(widths):
            cells = iter(flat)
            return [[next(cells) for _ in range(width)] for width in widths]
        if len(lines) > len(widths):
            raise ActulibError(f"The table has {len(widths)} rows to fill: type one line for each.")
        lines += [""] * (len(widths) - len(lines))
        rows = [_split(line, width) for line, width in zip(lines, widths, strict=True)]
        for index, (row, width) in enumerate(zip(rows, widths, strict=True), 1):
            if any(row[width:]):
                raise ActulibError(f"Line {index} has too many cells: type {width}, split by semicolons.")
        if not any(map(any, rows)):
            raise ActulibError("No cell has been filled in yet.")
        return [(row + [""] * width)[:width] for row, width in zip(rows, widths, strict=True)]

    def _mark(self, text: str) -> Result:
        cells = [cell for row in self._open for cell in row]
        entries = [entry for row in self._entries(text) for entry in row]
        results = [cell.mark(entry) for (_, cell), entry in zip(cells, entries, strict=True)]
        lines = tuple(
            Line(index, entry, _status(entry, result), result.feedback if entry else "This is blank.")
            for index, (entry, result) in enumerate(zip(entries, results, strict=True), 1)
        )
        faults = [
            (place, line) for (place, _), line in zip(cells, lines, strict=True) if line.status != "right"
        ]
        if all(result.verdict == "unreadable" for result in results):
            place, line = next(fault for fault in faults if fault[1].text)
            return Result("unreadable", 0.0, f"{place}: {line.note}", (), lines)
        share = sum(result.marks for result in results) / sum(cell.marks for _, cell in cells)
        marks = halves(self.marks * share)
        slips = named(result.mistakes for result in results)
        return Result(verdict_for(marks, self.marks), marks, _feedback(faults, len(cells)), slips, lines)

    def _preview(self, text: str) -> Preview:
        rows = [
            [
                cell.preview(entry) if entry else Preview("")
                for (_, cell), entry in zip(row, entries, strict=True)
            ]
            for row, entries in zip(self._open, self._entries(text), strict=True)
        ]
        shown = "\n".join("; ".join(cell.text if cell.readable else "?" for cell in row) for row in rows)
        return Preview(shown, readable=all(cell.readable for row in rows for cell in row))


def _split(line: str, width: int) -> list[str]:
    if not _SEPARATOR.search(line) and width > 1 and len(words := _SPACES.split(line.strip())) == width:
        return words
    cells = [cell.strip() for cell in _SEPARATOR.split(line)]
    framed = len(cells) == width + 2 and line.strip()[0:1] == "|" == line.strip()[-1:]
    return cells[1:-1] if framed else cells


def _status(entry: str, result: Result) -> Status:
    if result.verdict == "unreadable" and entry:
        return "unreadable"
    return "right" if result.verdict == "correct" else "wrong"


def _feedback(faults: Sequence[tuple[str, Line]], cells: int) -> str:
    if not faults:
        return "Correct."
    places: dict[str, list[str]] = {}
    for place, line in faults:
        places.setdefault(line.note, []).append(place)
    notes = [f"{'; '.join(where)}: {note}" for note, where in places.items()]
    return "\n".join([f"Cells right: {cells - len(faults)} of {cells}.", *notes])
