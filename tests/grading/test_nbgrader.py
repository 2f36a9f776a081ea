"""Our export, taken through real nbgrader."""

import os
import subprocess
import sys
import sysconfig

import nbformat
import pytest

from actulib import ActulibError, grading
from actulib.cli import main
from tests.grading.classroom import read_csv, right_answers, write_spec

SETTINGS = 'exercises = ["own-growth", {id = "own-doubling", marks = 0.25}, "own-code", "own-every-kind"]'


def test_the_export_is_released_and_autograded(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)  # nbgrader runs alembic

    def nbgrader(*arguments):
        folders = {
            name: str(tmp_path / name) for name in ("IPYTHONDIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR")
        }
        command = [sys.executable, "-m", "nbgrader", *arguments]
        done = subprocess.run(command, cwd=tmp_path, env=os.environ | folders, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr

    def submit(student, notebook):
        (folder := tmp_path / "submitted" / student / "week-3").mkdir(parents=True)
        nbformat.write(notebook, folder / "week-3.ipynb")

    assert main(["assign", str(write_spec(tmp_path, SETTINGS)), "--nbgrader", "--out", str(tmp_path)]) == 0
    nbgrader("generate_assignment", "week-3")
    release = nbformat.read(tmp_path / "release/week-3/week-3.ipynb", 4)
    text = "\n".join(cell.source for cell in release.cells)
    right = right_answers(text)
    assert [
        each for each in ("scheme_from_record", "as_percentage", "own-", right["Q2"]) if each in text
    ] == []

    cells = {cell.metadata.nbgrader.grade_id: cell for cell in release.cells}
    model = {
        cell.metadata.nbgrader.grade_id: cell.source
        for cell in nbformat.read(tmp_path / "source/week-3/week-3.ipynb", 4).cells
    }
    for name in (name for name in cells if name.endswith("_answer")):
        cells[name].source = model[name]
    submit("model", release)
    cells["q1_i_answer"].source = f"q1_i = {right['Q1(i)']}"
    cells["q1_ii_answer"].source = "q1_ii = 1"
    cells["q2_answer"].source = f"q2 = {right['Q2']}"
    cells["q3_answer"].source = "def survivors(basis, ages):\n    return [99.0 for age in ages]"
    cells["q4_iii_answer"].source = "raise NotImplementedError()"
    submit("other", release)
    nbgrader("autograde", "week-3")
    nbgrader("export")
    scores = {row["student_id"]: float(row["score"]) for row in read_csv(tmp_path / "grades.csv")}
    assert scores == {"model": 15.25, "other": 15.25 - 1 - 4 - 1}

    grading.export_nbgrader(tmp_path / "spec.toml", tmp_path).write_text("{}")
    with pytest.raises(ActulibError, match="may hold your own changes"):
        grading.export_nbgrader(tmp_path / "spec.toml", tmp_path)
