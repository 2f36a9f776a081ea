"""The marker's own decisions. Their file is read on every run, and is never written once it exists."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from actulib.errors import ActulibError
from actulib.grading.key import Key
from actulib.grading.names import is_garbled, squashed
from actulib.grading.owners import Directory
from actulib.grading.roster import ID_HEADINGS, column
from actulib.spreadsheet import Row, Sheet, read_sheets, write_csv

TOTAL = "total"
_HEADINGS = {
    "id": "|".join(ID_HEADINGS[:4]) + "|student",
    "part": "parts?|question|label",
    "marks": "marks?|score|points|grade",
    "comment": "comments?|notes?|reason|feedback",
}
_FILE = re.compile(r"(?i)overrides(\.(csv|tsv|txt|xlsx?|ods))+")


@dataclass
class Overrides:
    """One student's ``marks`` and ``comments``, by a part's label or :data:`TOTAL`.

    A row with no marks accepts the automatic ones, so every row has a comment here, if only an empty one.
    """

    marks: dict[str, float] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)


def override_files(folder: Path) -> list[Path]:
    """The files of overrides in a folder, in whichever forms the marker has saved them."""
    return sorted(path for path in folder.glob("*") if _FILE.fullmatch(path.name))


def read_overrides(folder: Path, key: Key, directory: Directory) -> Mapping[str, Overrides]:
    """The overrides in ``folder``, by a candidate's stem. If there is no file, an empty one is started."""
    files = override_files(folder)
    if not files:
        write_csv(folder / "overrides.csv", [list(_HEADINGS)])
    found: dict[str, Overrides] = defaultdict(Overrides)
    available = {slot.label: slot.marks for slot in key.slots} | {TOTAL: key.marks}
    labels = {_plain(label): label for label in available} | {"": TOTAL}
    for path in files:
        for number, cells in _rows(path):
            try:
                candidate = directory.by_id(cells["id"].removeprefix("'"))
                if candidate is None:
                    raise ActulibError(f"nobody on the roster has the ID {cells['id']!r:.40}")
                if (label := labels.get(_plain(cells["part"]))) is None:
                    raise ActulibError(f"{cells['part']!r:.30} is not one of {', '.join(available)}")
                _add(found[candidate.stem], label, cells, available[label])
            except ActulibError as error:
                raise ActulibError(
                    f"{path}, row {number}: {error}. Put that right, and grade again."
                ) from None
    return dict(found)


def _plain(label: str) -> str:
    return re.sub(r"^q(uestion)?", "", squashed(label))


def _rows(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    if path.stat().st_size < 10 and not path.read_bytes().strip(b"\xef\xbb\xbf\r\n "):
        return
    headed = [(sheet, header) for sheet in read_sheets(path) if (header := _header(sheet))]
    if not headed:
        raise ActulibError(f"{path} needs a row of headings: {', '.join(_HEADINGS)}.")
    for sheet, header in headed:
        if sheet.guessed_encoding and is_garbled(" ".join(cell for row in sheet.rows for cell in row.cells)):
            raise ActulibError(
                f"{path} is in an unknown encoding. Save it as CSV UTF-8, or as Excel (.xlsx)."
            )
        places = {name: column(header, pattern) for name, pattern in _HEADINGS.items()}
        for row in sheet.rows:
            if row.number <= header.number or row.cells == header.cells or _is_comment(row):
                continue
            cells = {name: "" if place is None else row.cells[place] for name, place in places.items()}
            spilt = [
                cell for cell, heading in zip(row.cells, header.cells, strict=True) if cell and not heading
            ]
            is_split = sheet.delimiter == "," and cells["marks"].isdigit() and cells["comment"].isdigit()
            if is_split or (spilt and sheet.delimiter):
                raise ActulibError(
                    f"{path}, row {row.number}: a cell seems to have been split at a {sheet.delimiter!r}. "
                    "Write marks with a point, as in 1.5, and put quotation marks round a comment."
                )
            yield row.number, cells


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith("#") or not squashed("".join(row.cells))


def _header(sheet: Sheet) -> Row | None:
    needed = [_HEADINGS[name] for name in ("id", "part", "marks")]
    return next((row for row in sheet.rows if all(column(row, each) is not None for each in needed)), None)


def _add(overrides: Overrides, label: str, cells: Mapping[str, str], available: float) -> None:
    if text := cells["marks"]:
        marks = (
            float(text.replace(",", "."))
            if re.fullmatch(r"\+?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d+)?", text)
            else -1
        )
        if not 0 <= marks <= available:
            raise ActulibError(f"the marks for {label} must be from 0 to {available:g}, not {text!r:.30}")
        if not cells["part"]:
            raise ActulibError(f"say which part the marks are for, or write {TOTAL!r}")
        if overrides.marks.setdefault(label, marks) != marks:
            raise ActulibError(f"another row gives this student {overrides.marks[label]:g} for {label}")
    earlier = overrides.comments.get(label, "")
    overrides.comments[label] = (
        earlier if cells["comment"] in earlier else f"{earlier} {cells['comment']}".strip()
    )
