"""Files written by the first release must work in every later one."""

import json
import shutil
from pathlib import Path

import ipywidgets
import pytest

from actulib import ActulibError
from actulib.grading.key import read_key
from tests.grading.classroom import Classroom
from tests.grading.test_paper import Jupyter

FIXTURES = Path(__file__).parent / "fixtures"


def fixture(name):
    return json.loads((FIXTURES / f"{name}.json").read_bytes())


def test_a_key_and_a_notebook_of_format_1_mark_the_same_without_their_exercises(tmp_path):
    shutil.copy(FIXTURES / "key-v1.json", tmp_path / "key.json")
    room = Classroom(tmp_path, tmp_path)
    row = room.grade({"work.ipynb": fixture("notebook-v1")})["007"]
    marks = {label: float(row[label]) for label in row if label.startswith("Q")}
    assert marks == {"Q1(i)": 0, "Q1(ii)": 1, "Q2(i)": 4, "Q2(ii)": 1, "Q2(iii)": 1, "Q2(iv)": 1}
    assert "You probably used simple interest" in room.page("feedback/007.html")


def test_a_notebook_of_format_1_runs_and_finds_its_journal(tmp_path, monkeypatch, actulib_home):
    (actulib_home / "assignments").mkdir()
    shutil.copy(FIXTURES / "journal-v1.json", actulib_home / "assignments" / "85ff2a558bd9e3ed.json")
    boxes = Jupyter(tmp_path / "student", monkeypatch).run_all(fixture("notebook-v1")).find(ipywidgets.Text)
    assert boxes[0].value == fixture("journal-v1")["answers"]["Q1(i)"]["text"] != ""


def test_a_common_paper_of_format_1_shows_the_same_numbers_for_an_id(tmp_path, monkeypatch):
    jupyter = Jupyter(tmp_path / "student", monkeypatch).run_all(fixture("common-v1"))
    assert jupyter.shown[0] == "Take the number 22896."
    assert "These are the questions for the ID 007" in jupyter.notices()


@pytest.mark.parametrize(("change", "message"), [({"version": 2}, "Upgrade"), ({"pools": []}, "damaged")])
def test_a_newer_or_damaged_key_is_refused(tmp_path, change, message):
    (tmp_path / "key.json").write_text(json.dumps(fixture("key-v1") | change))
    with pytest.raises(ActulibError, match=message):
        read_key(tmp_path)
