"""Finding the columns of figures in a sheet, among its titles, headings and notes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from actulib.errors import ActulibError
from actulib.mortality.readers.headings import is_age, words
from actulib.mortality.readers.numerals import age_in, is_blank, is_number
from actulib.spreadsheet import Row, Sheet

MOST_ROWS, MOST_COLUMNS = 5000, 500
_NOT_AGES = {"year", "years", "duration", "t", "n", "k", "no", "id", "index", "row", "term", "month"}


@dataclass(frozen=True)
class Column:
    """The cells under one heading that are not blank, each as its row number and text, by age."""

    heading: str
    above: str
    """The text over the heading, such as "Males"."""
    letter: str
    age_heading: str
    cells: dict[int, tuple[int, str]]
    blanks: dict[int, int]
    """The row of each age that has no figure in this column."""
    age_step: int = 0
    """How far a second column of ages, if there is one, is ahead of the first."""


def find_columns(sheet: Sheet) -> tuple[list[Column], list[Row]]:
    """The columns, and the rows of other text. A column that carries on beside or below itself is joined."""
    rows = sheet.rows
    if len(rows) > MOST_ROWS or len(rows[0].cells) > MOST_COLUMNS:
        raise ActulibError(
            f"it has over {MOST_ROWS} rows or {MOST_COLUMNS} columns. Save one table by itself."
        )
    starts = [k for k, row in enumerate(rows) if _age_places(row)]
    found: list[Column] = []
    for start, end in pairwise([*starts, len(rows)]):
        above = rows[start - 1] if start else None
        for column in _block(rows[start:end], _age_places(rows[start]), above, sheet.delimiter):
            _join(found, column)
    found = found or list(_unheaded(rows, sheet.delimiter))
    used = {number for column in found for number, _ in column.cells.values()}
    return found, [row for row in rows if row.number not in used]


def _age_places(row: Row) -> list[int]:
    return [place for place, cell in enumerate(row.cells) if cell and is_age(cell)]


def _has_figures(row: Row, age_place: int) -> bool:
    return any(is_number(cell) for place, cell in enumerate(row.cells) if cell and place != age_place)


def _is_data(row: Row, age_place: int) -> bool:
    return age_in(row.cells[age_place]) is not None and _has_figures(row, age_place)


def _unheaded(rows: Sequence[Row], delimiter: str) -> Iterator[Column]:
    """Where no heading says "age", the ages are the one column that counts in whole years."""
    blank, candidates = Row(0, ("",) * len(rows[0].cells)), []
    for place in range(len(blank.cells)):
        ages = [age_in(row.cells[place]) for row in rows]
        steps = sum(a is not None and b is not None and abs(b - a) == 1 for a, b in pairwise(ages))
        data = (k for k, row in enumerate(rows) if _is_data(row, place))
        if steps and steps >= len(rows) / 4 and (first := next(data, None)) is not None:
            is_headed = first and any(rows[first - 1].cells[1:]) and ages[first - 1] is None
            header = rows[first - 1] if is_headed else blank
            if not _NOT_AGES & set(words(header.cells[place])):
                candidates.append((place, [header, *rows[first if is_headed else max(first - 1, 0) :]]))
    if len(candidates) == 1:
        yield from _block(candidates[0][1], [candidates[0][0]], None, delimiter)


def _block(rows: Sequence[Row], age_places: list[int], above: Row | None, delimiter: str) -> Iterator[Column]:
    """The columns under the header ``rows[0]``, each read against the nearest ages on its left."""
    data = {place: found for place in age_places if (found := _rows_by_age(rows[1:], place))}
    if not data:
        return
    first = min(row.number for found in data.values() for row in found.values())
    header = [rows[0], *(row for row in rows[1:3] if row.number < first and any(row.cells[1:]))]
    headings = [" ".join(filter(None, cells)) for cells in zip(*(row.cells for row in header), strict=True)]
    groups = _captions(above.cells) if above else [""] * len(headings)
    main, *others = data
    ages_beside = {row.number: age for age, row in data[main].items()}
    steps = {
        age - ages_beside[row.number]
        for place in others
        if headings[place] != headings[main]
        for age, row in data[place].items()
        if row.number in ages_beside
    }
    step = steps.pop() if len(steps) == 1 else 0
    for place, heading in enumerate(headings):
        age_place = main if step else max((k for k in data if k < place), default=main)
        cells = {
            age: (row.number, row.cells[place])
            for age, row in data[age_place].items()
            if not is_blank(row.cells[place])
        }
        if place in data or not any(is_number(text) for _, text in cells.values()):
            continue
        if delimiter == "," and any(headings[1:]) and not any(headings[place:]):
            raise ActulibError(
                f"row {min(cells.values())[0]} has more figures than there are headings. If commas stand "
                "inside the numbers, put the numbers in quotes or separate the columns with semicolons."
            )
        if words(headings[main]) == ["row", "column"] and not any(headings[2:]):
            heading = "Ultimate"  # as the SOA's site writes a table of one column
        if heading or place > main or not any(headings):
            blanks = {age: row.number for age, row in data[age_place].items() if age not in cells}
            if blanks and delimiter == " ":
                raise ActulibError(
                    f"row {min(blanks.values())} lacks a figure, and spaces do not show from which column. "
                    "Separate the columns with commas or tabs."
                )
            yield Column(heading, groups[place], _letter(place), headings[age_place], cells, blanks, step)


def _captions(cells: Sequence[str]) -> list[str]:
    """The text of a merged cell stands in its first column only, so carry it across the blanks."""
    captions = [""]
    for cell in cells:
        captions.append(cell or captions[-1])
    return captions[1:]


def _rows_by_age(rows: Sequence[Row], place: int) -> dict[int, Row]:
    """The rows of figures. One that adjoins them and has a faulty age or figure is not taken for a note."""
    ages = [age_in(row.cells[place]) if _is_data(row, place) else None for row in rows]
    found: dict[int, Row] = {}
    for k, row in enumerate(rows):
        text, beside = row.cells[place], [age for age in ages[max(k - 1, 0) : k + 2] if age is not None]
        age = age_in(text)
        if age is None:
            is_meant = text.lstrip("-<")[:1].isdigit() or (found and not any(row.cells[: place + 1]))
            if is_meant and beside and _has_figures(row, place):
                raise ActulibError(
                    f"row {row.number}: the age must be a whole number of years, not {text!r:.30}."
                )
        elif ages[k] is not None or any(abs(age - other) == 1 for other in beside):
            if age in found:
                raise ActulibError(
                    f"row {row.number}: age {age} is already in row {found[age].number}. "
                    "Give each age one row, with a column for each duration or sex."
                )
            found[age] = row
    return found


def _join(columns: list[Column], new: Column) -> None:
    for k, column in enumerate(columns):
        if column.heading == new.heading and not column.cells.keys() & new.cells.keys():
            columns[k] = replace(column, cells=column.cells | new.cells, blanks=column.blanks | new.blanks)
            return
    if len(columns) >= MOST_COLUMNS:
        raise ActulibError(f"it has over {MOST_COLUMNS} columns of figures. Save one table by itself.")
    columns.append(new)


def _letter(place: int) -> str:
    return (_letter(place // 26 - 1) if place >= 26 else "") + chr(ord("A") + place % 26)
