import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import actulib as al
from actulib.cli import main
from actulib.cli.table_options import TableOptions
from actulib.mortality import from_record, to_record
from actulib.mortality.readers import open_table, save_table, saved_names

FIXTURE = Path(__file__).parent / "fixtures" / "table-v1.json"
MINE = al.LifeTable.from_q(
    [0.2, 0.3, 0.5], 90, select=[[0.1], [0.15]], radix=1000, name="Exam 2026", credit="A lecturer"
)


@pytest.fixture
def stored(actulib_home):
    (actulib_home / "tables").mkdir()
    return Path(shutil.copy(FIXTURE, actulib_home / "tables" / "table-exam2026.json"))


def test_the_first_format_is_still_read(stored):
    assert al.table("exam2026 SELECT") == MINE
    assert al.table("Exam 2026") == al.table("Exam 2026 Ultimate") == MINE.ultimate
    assert saved_names() == ["Exam 2026", "Exam 2026 Select"]


def test_what_is_saved_is_the_format_of_the_fixture(actulib_home):
    save_table(MINE.ultimate, "Exam 2026")
    (path,) = (actulib_home / "tables").iterdir()
    assert json.loads(path.read_text()) == json.loads(FIXTURE.read_text())


def test_a_saved_name_serves_as_a_basis_and_is_stored_with_its_rates(stored):
    assert al.annuity(al.Basis("Exam 2026 Select", interest=0), 90) == pytest.approx(1 + 0.9 + 0.63 + 0.315)
    record = to_record(al.table("Exam 2026 Select"))
    stored.unlink()
    assert from_record(record) == MINE


def test_laws_and_loadings_can_be_saved():
    loaded = al.table("AM92 Select").scaled(q=2)
    save_table(loaded, "Smokers")
    save_table(al.ConstantForce(0.02), "Flat")
    assert al.table("Smokers Select").q(40) == loaded.q(40)
    assert al.table("flat") == al.ConstantForce(0.02)


def test_a_different_table_replaces_a_saved_one_only_on_request(stored):
    save_table(MINE, "Exam 2026")
    with pytest.raises(al.ActulibError, match="--overwrite"):
        save_table("AM92", "exam 2026")
    assert al.table("Exam 2026").q(90) == 0.2
    save_table("AM92", "exam 2026", overwrite=True)
    assert al.table("Exam 2026").q(60) == 0.008022


@pytest.mark.parametrize("name", ["am 92", "SULT", "", "../up", "soa:1", "Mine Select", "a.csv", "x" * 51, 7])
def test_unusable_names_are_refused(name, actulib_home):
    with pytest.raises(al.ActulibError):
        save_table(MINE, name)
    assert not list(actulib_home.iterdir())


def test_a_near_miss_suggests_the_saved_name(stored):
    with pytest.raises(al.ActulibError, match="Did you mean 'Exam 2026'"):
        al.table("Exam 2025")


@pytest.mark.parametrize(
    ("content", "message"), [("{", "damaged"), ('{"version": 1}', "damaged"), ('{"version": 2}', "newer")]
)
def test_a_file_that_cannot_be_used_is_reported_and_kept(stored, content, message):
    stored.write_text(content)
    with pytest.raises(al.ActulibError, match=message):
        al.table("Exam 2026")
    assert saved_names() == []
    assert stored.read_text() == content


def test_saving_from_the_command_line(tmp_path, capsys):
    path = tmp_path / "mine.csv"
    path.write_text("Age,Duration 0,Duration 1,Ultimate\n90,100,150,200\n91,120,170,300\n92,140,190,500\n")
    assert main(["save-table", str(path), "Mine", "--per", "1000"]) == 2
    assert "--select-by attained" in capsys.readouterr().err
    assert main(["save-table", str(path), "Mine", "--per", "1000", "--select-by", "attained"]) == 0
    assert "q[91] = 0.12, q[91]+1 = 0.19" in capsys.readouterr().out
    assert al.table("Mine Select").q(90, duration=1) == 0.17


def test_flags_are_given_once_or_for_each_table(tmp_path):
    path = tmp_path / "both.csv"
    path.write_text("Age,Males,Females\n90,20,10\n91,30,20\n")
    couple = TableOptions(column=("males", "females"), per=(100,)).tables([str(path)] * 2)
    assert [table.q(90) for table in couple] == [0.2, 0.1]
    assert TableOptions(column=("males",), per=(100,)).tables(["AM92", str(path)])[0] == al.table("AM92")
    with pytest.raises(al.ActulibError, match="once for each table"):
        TableOptions(column=("a", "b")).table(str(path))
    with pytest.raises(al.ActulibError, match="no file is named"):
        TableOptions(per=(100,)).table("AM92")
    with pytest.raises(al.ActulibError, match="only for a table's file"):
        open_table("AM92", per=100)


def test_the_readers_do_not_load_with_the_package():
    code = "import sys, actulib; print([m for m in sys.modules if 'readers' in m or 'spreadsheet' in m])"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"


@pytest.mark.parametrize("name", ["AM92", "AM92 Select", "A1924-29 Select", "ELT15 Males"])
def test_the_csv_of_a_tables_book_reads_back(tmp_path, name):
    assert main(["table", name, str(tmp_path / "page.csv"), "--csv", "--interest", "4%"]) == 0
    read, table = al.table(tmp_path / "page.csv"), al.table(name)
    assert read.radix == table.radix
    np.testing.assert_allclose(read.rates, table.rates, rtol=1e-12)
    np.testing.assert_allclose(
        read.select_rates, table.select_rates if table.select_period else (), rtol=1e-12
    )
