import csv
import io
import zipfile
from datetime import date

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from actulib import ActulibError, spreadsheet
from actulib.spreadsheet import Row, csv_text, parse_sheets, read_sheet, read_sheets, write_csv


def cells(content, encoding=None):
    return [list(row.cells) for row in parse_sheets(content, "class.csv", encoding)[0].rows]


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize(("mark", "end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\r\r\n")])
def test_encodings_delimiters_and_line_ends(codec, mark, end):
    text = 'Class list\n\nID~Name\n007~"Brontë, Zoë"\n="012"~ O’Neill \n~\n'.replace("~", mark).replace(
        "\n", end
    )
    (sheet,) = parse_sheets(text.encode(codec), "class.csv")
    assert sheet.rows == (
        Row(1, ("Class list", "")),
        Row(3, ("ID", "Name")),
        Row(4, ("007", "Brontë, Zoë")),
        Row(5, ("012", "O’Neill")),
    )
    assert sheet.guessed_encoding == ("cp1252" if codec == "cp1252" else "")


def test_commas_inside_other_cells_and_a_declared_separator():
    assert cells(b"1;0,5;0,25\n2;0,6;0,35") == [["1", "0,5", "0,25"], ["2", "0,6", "0,35"]]
    assert cells(b"id,name\n1,a;b\n2,c\n3,d") == [["id", "name"], ["1", "a;b"], ["2", "c"], ["3", "d"]]
    assert cells(b"sep=;\na,b,c;d") == [["a,b,c", "d"]]
    assert cells(b"Name\nAnn Lee") == [["Name"], ["Ann Lee"]]
    assert cells(b"id\n001\n002") == [["id"], ["001"], ["002"]]


def test_a_code_page_can_be_named():
    assert cells("Šťastný".encode("cp1250"), "cp1250") == [["Šťastný"]]
    with pytest.raises(ActulibError, match="no encoding"):
        cells(b"a", "klingon")
    with pytest.raises(ActulibError, match="not utf-8 text"):
        cells(b"\xe9", "utf-8")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b" \n,,\n", "empty"),
        (b'a,b\n1,"x\n2,y\n', "row 2: a quotation mark"),
        (b"a\n" + b"x" * 200_000, "row 2: .*too long"),
        (b"%PDF-1.7", "neither text nor a workbook"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "password"),
        (b"1\n" * 3000 + b"1," * 3000, "spreads over"),
    ],
    ids=range(7),
)
def test_unreadable_content(content, message):
    with pytest.raises(ActulibError, match=message):
        cells(content)


def test_missing_and_oversized_files(tmp_path):
    (tmp_path / "big.csv").write_bytes(b"1" * (spreadsheet.LARGEST + 1))
    for name, message in {"big.csv": "over 10 MB", "none.csv": "no file", ".": "cannot be opened"}.items():
        with pytest.raises(ActulibError, match=message):
            read_sheet(tmp_path / name)


def test_a_workbook_is_read_as_it_is_shown(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "misnamed.csv"
    book.active.append([])
    book.active.append([None, "007", 12, 12, 0.005, 1e-7, date(2026, 4, 1)])
    book.active["D2"].number_format, book.active["E2"].number_format = "00000", "0.00%"
    book.create_sheet("Empty")
    other = book.create_sheet("Other")
    other["A1"], other.sheet_state = "x", "hidden"
    book.save(path)
    assert read_sheet(path).rows == (Row(2, ("", "007", "12", "00012", "0.5%", "1e-07", "2026-04-01")),)
    other.sheet_state = "visible"
    book.save(path)
    assert [sheet.name for sheet in read_sheets(path)] == ["Sheet", "Other"]
    assert read_sheet(path, "other").rows == (Row(1, ("x",)),)
    with pytest.raises(ActulibError, match=r"several sheets.*--sheet"):
        read_sheet(path)


def test_a_small_workbook_cannot_fill_the_memory(tmp_path, monkeypatch):
    book, path = openpyxl.Workbook(), tmp_path / "far.xlsx"
    book.active["A1"] = book.active["ZZ20000"] = 1
    book.save(path)
    with pytest.raises(ActulibError, match="20,000 rows and 702 columns"):
        read_sheet(path)
    monkeypatch.setattr(spreadsheet, "LARGEST_UNPACKED", 1_000_000)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", " " * 2_000_000)
    with pytest.raises(ActulibError, match="unpacks to over"):
        read_sheet(path)


@given(st.text("=+-@ \t\r\n;,\"'a1", max_size=8), st.sampled_from(",;\t"))
def test_no_text_becomes_a_formula_whatever_the_list_separator(text, separator):
    rows = csv.reader(io.StringIO(csv_text([["x", text]]), newline=""), delimiter=separator)
    assert not any(cell.lstrip(" ").startswith(tuple("=+-@")) for row in rows for cell in row)


def test_what_is_written_reads_back(tmp_path):
    write_csv(tmp_path / "out.csv", [["=SUM(A1)", "-Zoë", -2.5, None, "007"]])
    assert (tmp_path / "out.csv").read_bytes() == "\ufeff'=SUM(A1),'-Zoë,-2.5,,007\r\n".encode()
    assert read_sheet(tmp_path / "out.csv").rows[0].cells == ("=SUM(A1)", "-Zoë", "-2.5", "", "007")
