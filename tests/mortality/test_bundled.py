import csv
import json
import re
import runpy
from pathlib import Path

import numpy as np
import pytest

import actulib as al
from actulib.mortality.catalogue import DATA, name_key
from tests.shared import shared_file


def rows(name):
    with shared_file(f"tables/{name}.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def printed_entry(row):
    names, function = row["table"].split(":"), row["function"]
    basis = al.Basis(names, interest=float(row["interest"] or 0))
    if function == "adue_joint":
        return al.annuity(basis, al.Joint(*map(int, row["life"].split(":"))))
    bracket, age, duration = re.fullmatch(r"(\[?)(\d+)\]?\+?(\d*)", row["life"]).groups()
    life = al.Life(int(age), int(duration or 0), select=bool(bracket))
    table, term = life.mortality(basis), int(row["term"]) if row["term"] else None
    return {
        "l": lambda: table.l(life.age, life.duration),
        "q": lambda: table.q(life.age, duration=life.duration),
        "mu": lambda: table.force(life.age),
        "e_curtate": lambda: table.expectation(life.age),
        "e_complete": lambda: table.expectation(life.age, complete=True),
        "D": lambda: table.commutation(basis.interest).D(life.age),
        "adue": lambda: al.annuity(basis, life, term),
        "A": lambda: al.endowment(basis, life, term) if term else al.assurance(basis, life),
        "IA": lambda: al.assurance(basis, life, amount=al.Linear(1, 1)),
        "Iadue": lambda: al.annuity(basis, life, amount=al.Linear(1, 1)),
    }[function]()


def test_the_tables_give_every_printed_digit():
    entries = [
        row
        for row in rows("printed_values")
        if not row["exception"] and not (row["table"].startswith("elt15") and row["function"] == "l")
    ]
    shown = [f"{printed_entry(row):.{len(row['printed'].partition('.')[2])}f}" for row in entries]
    assert len(entries) == 200
    assert shown == [row["printed"] for row in entries]


@pytest.mark.parametrize(
    "name",
    ["am92", "pma92c20", "pfa92c20", "elt15_males", "elt15_females", "a1924_29", "a1949_52", "a1967_70"],
)
def test_every_rate_is_the_published_one(name):
    table = al.table(name)
    for row in rows(name):
        age = int(row["age"])
        for column, rate in row.items():
            if rate and column.startswith("q_select"):
                assert table.select.q(age, duration=int(column[12])) == float(rate)
            elif rate and column.startswith("q"):
                assert table.q(age) == float(rate)


def test_entries_of_the_exam_tables():
    """Formulae and Tables for Examinations (IFoA, 2002)."""
    select = al.table("AM92 Select")
    assert round(select.ultimate.l(60), 4) == 9287.2164
    assert round(select.l(48, 1), 4) == 9733.1938
    assert round(select.ultimate.force(30), 6) == 0.000585
    assert round(al.table("PMA92C20").l(60), 3) == 9826.131
    assert round(al.table("PFA92C20").expectation(60, complete=True), 2) == 27.41
    assert al.table("ELT15 Males").q(45) == 0.00266


def test_the_standard_models_give_the_textbook_tables():
    """Dickson, Hardy and Waters, Appendix D."""
    assert round(al.table("SULT").l(50), 2) == 98576.37
    assert round(al.table("Standard Select").l(50), 2) == 98552.51


def test_the_data_files_are_what_the_script_builds():
    script = runpy.run_path(str(Path(__file__).parents[2] / "scripts" / "build_tables.py"))
    for table in script["tables"]():
        stored = (DATA / f"{name_key(table['name'])}.json").read_text(encoding="utf-8")
        assert json.loads(stored) == json.loads(json.dumps(table))


@pytest.mark.parametrize("name", ["am92", "AM 92", " AM92 ultimate ", "Am92_Ultimate"])
def test_names_ignore_case_and_spacing(name):
    assert al.table(name) == al.table("AM92") != al.table("AM92 Select")


def test_an_unknown_name_suggests_the_nearest():
    with pytest.raises(al.ActulibError, match="Did you mean 'PMA92C20'"):
        al.table("PMA92C2")
    with pytest.raises(al.ActulibError, match="no select rates"):
        al.table("PMA92C20 Select")


@pytest.mark.parametrize("name", al.table_names())
def test_each_table_opens_by_its_name_and_has_a_positive_force(name):
    table = al.table(name)
    assert table.name == name
    assert table.credit or name == "G82"
    assert (table.force(np.arange(table.first_age, min(table.last_select_age, 110) + 1)) > 0).all()
