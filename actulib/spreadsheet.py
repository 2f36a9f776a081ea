"""Reading CSV, TSV and Excel files as people save them, and writing CSV that is safe to open."""

import codecs
import csv
import io
import os
import re
import unicodedata
import zipfile
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, time
from decimal import Decimal
from pathlib import Path

from actulib.errors import ActulibError
from actulib.storage import write_whole

LARGEST = 10_000_000
"""The most bytes in a file."""
LARGEST_UNPACKED = 100_000_000
MOST_CELLS = 5_000_000

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r\n]")


@dataclass(frozen=True)
class Row:
    """The text of a row's cells, and its number as a spreadsheet shows it."""

    number: int
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Sheet:
    """The rows that are not blank, trimmed and all of one width."""

    name: str
    rows: tuple[Row, ...]
    delimiter: str = ""
    """What separates the cells of a text file. A workbook has none."""
    guessed_encoding: str = ""
    """The code page assumed for a text file that is not Unicode, whose accents may therefore be wrong."""


def read_sheet(path: str | os.PathLike[str], sheet: str | None = None, encoding: str | None = None) -> Sheet:
    """The only sheet of a file, or the one named."""
    sheets = read_sheets(path, encoding)
    if sheet is None and len(sheets) == 1:
        return sheets[0]
    return choose_sheet(sheets, sheet, Path(path).name)


def choose_sheet(sheets: list[Sheet], name: str | None, file: str) -> Sheet:
    """The sheet with that name, in any letter case."""
    for sheet in sheets:
        if name is not None and sheet.name.strip().casefold() == str(name).strip().casefold():
            return sheet
    names = ", ".join(repr(sheet.name) for sheet in sheets)
    problem = "has several sheets" if name is None else f"has no sheet called {name!r:.60}"
    raise ActulibError(f"{file} {problem}. Choose from {names} with sheet= (--sheet).")


def read_sheets(path: str | os.PathLike[str], encoding: str | None = None) -> list[Sheet]:
    """Every visible sheet that has content."""
    return parse_sheets(read_bytes(path), Path(path).name, encoding)


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    """A file's content, unless it is missing or too large."""
    try:
        with Path(path).expanduser().open("rb") as file:
            content = file.read(LARGEST + 1)
    except FileNotFoundError:
        raise ActulibError(f"There is no file {path} (the current folder is {Path.cwd()}).") from None
    except (OSError, ValueError, RuntimeError) as error:
        raise ActulibError(f"{path} cannot be opened: {getattr(error, 'strerror', error)}.") from None
    if len(content) > LARGEST:
        raise ActulibError(f"{path} is over {LARGEST // 10**6} MB. Save only the rows that are needed.")
    return content


def parse_sheets(content: bytes, file: str, encoding: str | None = None) -> list[Sheet]:
    """The sheets in a file's content, which decides its format whatever its name may say."""
    is_workbook = content.startswith((_ZIP, _OLD_EXCEL))
    sheets = _workbook(content, file) if is_workbook else [_delimited(content, file, encoding)]
    if not any(sheet.rows for sheet in sheets):
        raise ActulibError(f"{file} is empty.")
    return [sheet for sheet in sheets if sheet.rows]


def decode(content: bytes, file: str, encoding: str | None = None) -> tuple[str, str]:
    """The text, and the code page if one had to be guessed. A byte-order mark overrules ``encoding``."""
    known = next((name for mark, name in _MARKS.items() if content.startswith(mark)), encoding)
    if not known and (start := content[:2000]).count(0) > len(start) // 4:
        known = "utf-16-be" if start[::2].count(0) > start[1::2].count(0) else "utf-16-le"
    try:
        text, guess = content.decode(known or "utf-8"), ""
    except LookupError:
        raise ActulibError(f"There is no encoding called {known!r:.40}. Try utf-8 or cp1252.") from None
    except UnicodeError:
        if known:
            raise ActulibError(
                f"{file} is not {known} text. Save it as CSV UTF-8, or give its encoding= (--encoding)."
            ) from None
        guess = _code_page(content)
        text = content.decode(guess, errors="replace")
    if "\0" in text or text.startswith("%PDF"):
        raise ActulibError(f"{file} is neither text nor a workbook. Save it as CSV or as Excel (.xlsx).")
    return text, guess


def _code_page(content: bytes) -> str:
    """Windows Western, unless that gives whole words of accented letters or has no such characters."""
    if not re.search(rb"[\xc0-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", content):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(content).best()
    return best.encoding if best else "cp1252"


def _delimited(content: bytes, file: str, encoding: str | None) -> Sheet:
    text, guess = decode(content, file, encoding)
    text = re.sub(r"\r*\n|\r", "\n", text.translate(_INVISIBLE))
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() - 1 :]
    else:
        delimiter = _delimiter(text)
    if delimiter == " ":
        text = re.sub(r"(?m)^ +", "", text)
    records: list[list[str]] = []
    try:
        for record in csv.reader(io.StringIO(text + "\n\n"), delimiter=delimiter, skipinitialspace=True):
            records.append([_unguarded(cell) for cell in record])
    except (csv.Error, ValueError):
        records.append(["unreadable"])
    if records[-1]:  # the blank line added at the end was never reached
        raise ActulibError(
            f"{file}, row {len(records)}: a quotation mark is never closed, or a cell is far too long."
        )
    return Sheet(Path(file).stem, _rows(records, file), delimiter, guess)


def _delimiter(text: str) -> str:
    """The mark that splits most lines alike. Commas yield to others, since they also occur in numbers."""
    unquoted = re.sub(r'"[^"]*"', "q", text[:200_000])
    lines = [line for line in unquoted.split("\n") if line.strip()]

    def agreement(mark: str) -> float:
        counts = Counter(line.count(mark) for line in lines if mark in line)
        return (counts.total() + max(counts.values(), default=0)) * (0.7 if mark == "," else 1)

    best = max(("\t", ";", "|", ","), key=agreement)
    in_columns = sum(bool(re.fullmatch(r" *\d+( +[\d.,eE%+-]+)+ *", line)) for line in lines)
    if in_columns > len(lines) / 2 and best in (",", "\t") and agreement("\t") < len(lines):
        return " "
    return best if agreement(best) > len(lines) / 4 else ","


def _unguarded(cell: str) -> str:
    """Undo the ways in which a CSV file tells a spreadsheet that a cell is text."""
    if cell.startswith("'") and _FORMULA.match(cell, 1):
        return cell[1:]
    return quoted[1] if (quoted := re.fullmatch(r'="([^"]*)"', cell.strip())) else cell


def _rows(records: Iterable[Iterable[str]], file: str) -> tuple[Row, ...]:
    filled = {}
    for number, record in enumerate(records, 1):
        cells = [unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip() for cell in record]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            filled[number] = cells
    width = max(map(len, filled.values()), default=0)
    _check_extent(len(filled), width, file)
    return tuple(Row(number, (*cells, *[""] * (width - len(cells)))) for number, cells in filled.items())


def _check_extent(rows: int, columns: int, file: str) -> None:
    if rows * columns > MOST_CELLS:
        raise ActulibError(
            f"{file} spreads over {rows:,} rows and {columns:,} columns. Copy what is needed to a new file."
        )


def _workbook(content: bytes, file: str) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        formats = _number_formats(content, file) if content.startswith(_ZIP) else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        grids = {
            sheet.name: book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for sheet in book.sheets_metadata
            if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
        }
    except (ActulibError, KeyboardInterrupt):
        raise
    except BaseException as error:  # calamine's panics are not Exceptions
        raise ActulibError(
            f"{file} cannot be read as a workbook: it may be damaged or have a password. "
            "Save it again as Excel (.xlsx) or CSV."
        ) from error
    sheets = []
    for name, grid in grids.items():
        shown = formats.get(name, {})
        texts = ([_text(v, shown.get((r, c), "")) for c, v in enumerate(row)] for r, row in enumerate(grid))
        sheets.append(Sheet(name, _rows(texts, file)))
    return sheets


def _number_formats(content: bytes, file: str) -> dict[str, dict[tuple[int, int], str]]:
    """By sheet, row and column, the formats that change a number's meaning: per cent and leading zeros.

    Calamine does not report them. It also fills a sheet's whole rectangle, so the size is checked here.
    """
    from defusedxml.ElementTree import fromstring

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED:
            raise ActulibError(f"{file} unpacks to over {LARGEST_UNPACKED // 10**6} MB. Save it as CSV.")
        parts = set(archive.namelist())
        if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= parts:
            return {}
        styles = fromstring(archive.read("xl/styles.xml") if "xl/styles.xml" in parts else "<none/>")
        codes = {"9": "%", "10": "%"} | {
            item.get("numFmtId"): re.sub(r'"[^"]*"|\\.', "", item.get("formatCode", ""))
            for item in styles.iterfind("{*}numFmts/*")
        }
        by_style = [codes.get(item.get("numFmtId"), "") for item in styles.iterfind("{*}cellXfs/*")]
        links = fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): "xl/" + re.sub("^/?xl/", "", link.get("Target")) for link in links}
        formats = {}
        for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/*"):
            target = next(targets[value] for key, value in sheet.items() if key.endswith("}id"))
            if target in parts:
                formats[sheet.get("name")] = _cell_formats(archive.read(target), by_style, file)
        return formats


def _cell_formats(sheet: bytes, by_style: list[str], file: str) -> dict[tuple[int, int], str]:
    formats, rows, columns = {}, 0, 0
    for tag in re.finditer(rb"<(?:\w+:)?c\s[^<>]*(?<!/)>", sheet):
        if place := re.search(rb"""\sr=["']([A-Z]{1,3})(\d+)""", tag[0]):
            row, column = int(place[2]), sum((c - 64) * 26**k for k, c in enumerate(place[1][::-1]))
            rows, columns = max(rows, row), max(columns, column)
            style = re.search(rb"""\ss=["'](\d+)""", tag[0])
            code = by_style[int(style[1])] if style and int(style[1]) < len(by_style) else ""
            if "%" in code or re.fullmatch("00+", code):
                formats[row - 1, column - 1] = code
    _check_extent(rows, columns, file)
    return formats


def _text(value: object, number_format: str) -> str:
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    if "%" in number_format:
        return f"{Decimal(repr(value)).scaleb(2):f}%"
    return repr(value).removesuffix(".0").zfill(len(number_format))


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """CSV in which no text can become a formula. Numbers stay numbers, and None is a blank.

    >>> csv_text([["=1+1", -2.5, None, "007"]])
    "'=1+1,-2.5,,007\\r\\n"
    """
    text = io.StringIO()
    csv.writer(text).writerows([_guarded(cell) for cell in row] for row in rows)
    return text.getvalue()


def _guarded(cell: object) -> object:
    if cell is None or isinstance(cell, int | float):
        return cell
    # Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
    text = re.sub(r'(?<=[;\t\r\n])(?=[ "]*[=+\-@])', "'", str(cell))
    return "'" + text if _FORMULA.match(text) and text != "-" else text  # Moodle needs its lone dashes back


def write_csv(path: str | os.PathLike[str], rows: Iterable[Iterable[object]], *, bom: bool = True) -> None:
    """Write :func:`csv_text` as UTF-8, by default with the mark that Excel needs to show accents."""
    write_whole(Path(path), csv_text(rows).encode("utf-8-sig" if bom else "utf-8", errors="replace"))
