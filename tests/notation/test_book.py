import csv

import pytest

import actulib as al
from actulib.notation import Book, page, parse, typed
from tests.shared import shared_file

NAMES = {"e_curtate": "e", "e_complete": "ecirc", "IA": "(IA)", "Iadue": "(Iadue)", "adue_joint": "adue"}


def test_the_book_prints_what_the_exam_tables_print():
    with shared_file("tables/printed_values.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if not row["exception"] and "elt" not in row["table"]]
    assert len(rows) > 190
    for row in rows:
        book = Book(al.Basis(row["table"].split(":"), interest=float(row["interest"] or 0.04)))
        term = row["term"] and f":<{row['term']}>"
        factor = parse(f"{NAMES.get(row['function'], row['function'])}:{row['life']}{term}")
        assert typed(book.look_up(factor)) == row["printed"], row


@pytest.mark.parametrize(
    "text",
    [
        "adue:40:<7>",
        "TA:40:<20>",
        "Abar:40",
        "adue(12):40",
        "a:40",
        "5|adue:40",
        "A:[40]+1",
        "2q40",
        "l40.5",
        "l:x",
        "A:40@5%",
        "A:60:55",
        "A:60^1:55",
        "adue:last(60:55)",
        "adue:10",
        "abar:<10>",
    ],
)
def test_what_a_book_does_not_print(text):
    assert Book(al.Basis("AM92", interest=0.04)).places(parse(text)) is None


def test_any_table_and_rate_has_pages():
    basis = al.Basis("A1924-29", interest=0.035)
    assert Book(basis).places(parse("A:[40]")) == 5
    assert Book(basis).places(parse("A:40@4%")) is None
    assert Book(basis, rates=(0.04,)).places(parse("A:40@4%")) == 5
    assert "q[x]+2" in repr(page(al.Basis("A1924-29 Select"), ages=[40]))
    assert "0.019801" in repr(page(al.Basis(al.ConstantForce(0.02), interest=0.05), ages=[40]))


def test_a_page_in_a_notebook_keeps_a_table_name_as_text():
    table = al.LifeTable.from_q([0.25, 1.0], first_age=40, name="<b>$x$|")
    shown = page(al.Basis(table))._repr_markdown_()
    assert "<b>" not in shown
    assert "| 41 | 75000.000 |" in shown
