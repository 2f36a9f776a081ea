"""The marks as spreadsheets: our own, Moodle's grading worksheet, and a Canvas import."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from actulib.errors import ActulibError
from actulib.grading.key import Key
from actulib.grading.marks import Outcome
from actulib.grading.owners import Account, Directory
from actulib.grading.roster import ID_HEADINGS, column
from actulib.spreadsheet import Row, read_sheet

Cells: TypeAlias = list[object]

_GRADE = "grade|bewertung|note|calificacion|valutazione|cijfer|nota|avaliacao"
_MAXIMUM = "maximumgrade|bestwertung|notemaximale|calificacionmaxima|votomassimo|maximumcijfer|notamaxima"


def _number(marks: float | None) -> float | None:
    """Whole marks are written without a point."""
    return None if marks is None else int(marks) if float(marks).is_integer() else marks


def _settled(outcome: Outcome) -> float | None:
    """A mark goes to a gradebook only once nothing about it is in doubt."""
    return outcome.total if outcome.status == "marked" else None


def grade_rows(key: Key, outcomes: Sequence[Outcome]) -> Iterator[Cells]:
    """A row for everyone on the roster."""
    labels, available = [slot.label for slot in key.slots], key.marks
    yield ["id", "name", "status", "total", "out_of", "percent", *labels, "file", "notes"]
    for each in outcomes:
        percent = None if each.total is None else round(100 * each.total / available, 1)
        marks: list[float | None] = [part.marks for part in each.parts]
        marks += [None] * (len(labels) - len(marks))
        figures = map(_number, [each.total, available, percent, *marks])
        yield [each.student.id, each.student.name, each.status, *figures, each.file, " ".join(each.notes)]


def canvas_rows(key: Key, outcomes: Sequence[Outcome]) -> Iterator[Cells]:
    """Canvas finds a student by its own ID, which is in its exports and its downloads, or else by SIS ID."""
    yield ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", key.title]
    yield ["Points Possible", "", "", "", "", _number(key.marks)]
    for each in outcomes:
        known = each.student.accounts
        uploader = next((account.number for account in each.accounts if account.system == "canvas"), "")
        sis = known.get("sis", "" if "canvas" in known else each.student.id)
        ids = [known.get("canvas", uploader), sis, known.get("login", ""), known.get("section", "")]
        yield [each.student.name, *ids, _number(_settled(each))]


@dataclass(frozen=True)
class Worksheet:
    """A grading worksheet downloaded from Moodle, and the places of its columns for grades."""

    header: Row
    rows: Sequence[Row]
    grade: int
    maximum: int | None

    @classmethod
    def read(cls, path: Path) -> "Worksheet":
        """The worksheet in a file."""
        header, *rows = read_sheet(path).rows
        grade = column(header, _GRADE)
        if grade is None or not all(re.fullmatch(r"\D+\d+", row.cells[0]) for row in rows):
            raise ActulibError(
                f"{path.name} is not a Moodle grading worksheet, which starts with the column 'Identifier' "
                "and has a column 'Grade'. Download it from the assignment, in English if need be."
            )
        if column(header, "scale") is not None:
            raise ActulibError(f"{path.name} grades on a scale. Set the assignment's grade type to Point.")
        return cls(header, rows, grade, column(header, _MAXIMUM))

    def filled(self, key: Key, outcomes: Sequence[Outcome]) -> tuple[list[Cells], list[Outcome]]:
        """The rows with each settled mark scaled to Moodle's maximum, and the students who have no row."""
        directory, by_stem = Directory(key.candidates), {each.stem: each for each in outcomes}
        uploaders = {
            account.number: each
            for each in outcomes
            for account in each.accounts
            if account.system == "moodle" and len(each.accounts) == 1
        }
        ids = [place for pattern in ID_HEADINGS if (place := column(self.header, pattern))]
        rows: list[Cells] = [list(self.header.cells)]
        placed = set()
        for row in self.rows:
            account = Account("moodle", re.sub(r"\D", "", row.cells[0]), row.cells[1])
            known = [*(directory.by_id(row.cells[place]) for place in ids), directory.by_account(account)]
            listed = next((by_stem[candidate.stem] for candidate in known if candidate), None)
            outcome = uploaders.get(account.number, listed)
            rows.append(list(row.cells))
            if outcome and (total := _settled(outcome)) is not None:
                rows[-1][self.grade] = _number(round(total * self._most(row, key.marks) / key.marks, 2))
                placed.add(outcome.stem)
        return rows, [each for each in outcomes if _settled(each) is not None and each.stem not in placed]

    def _most(self, row: Row, default: float) -> float:
        text = "" if self.maximum is None else row.cells[self.maximum].replace(",", ".")
        return float(text) if re.fullmatch(r"\d+(\.\d*)?", text) else default
