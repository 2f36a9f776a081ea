"""The student's side, with a stand-in for Jupyter that runs cells and keeps their outputs."""

import json
import runpy
from types import SimpleNamespace

import ipywidgets
import pytest

from actulib.widgets import page
from tests.grading.classroom import Classroom, assign, right_answers, summary, typed


class Jupyter:
    def __init__(self, folder, monkeypatch):
        self.folder = folder
        folder.mkdir()
        monkeypatch.chdir(folder)
        monkeypatch.setenv("JPY_SESSION_NAME", str(folder / "work.ipynb"))
        monkeypatch.setattr(page, "display", self._display)
        monkeypatch.setattr(page, "show", lambda widget, fallback: self.widgets.append(widget))
        monkeypatch.setattr(page, "show_markdown", lambda text: self.shown.append(text))

    def _display(self, data, **_):
        output = {"output_type": "display_data", "metadata": {}, "data": data}
        self._outputs.append(output)
        return SimpleNamespace(update=lambda data, **_: self.is_linked and output.update(data=data))

    def run_all(self, notebook):
        self.notebook, self.names, self.widgets, self.shown, self.is_linked = notebook, {}, [], [], True
        for cell in notebook["cells"]:
            if cell["cell_type"] == "code":
                self.run(cell)
        return self

    def run(self, cell):
        self._outputs = cell["outputs"] = []
        (self.folder / "cell.py").write_text("".join(cell["source"]), encoding="utf-8")
        self.names = runpy.run_path("cell.py", self.names)

    def find(self, kind):
        def inside(widget):
            return [widget, *(each for child in getattr(widget, "children", ()) for each in inside(child))]

        return [each for widget in self.widgets for each in inside(widget) if isinstance(each, kind)]

    def type(self, answers):
        for box in self.find(ipywidgets.Text):
            box.value = answers.get(box.description.removeprefix("Answer to "), box.value)

    def save(self, name="work.ipynb"):
        (self.folder / name).write_text(json.dumps(self.notebook))
        return self.notebook

    def check(self):
        self.find(ipywidgets.Button)[-1].click()
        return self.find(ipywidgets.HTMLMath)[-2].value

    def notices(self):
        return " ".join(each.value for each in self.find(ipywidgets.HTMLMath))


@pytest.fixture
def jupyter(tmp_path, monkeypatch):
    return Jupyter(tmp_path / "student", monkeypatch)


def test_the_check_tells_unsaved_stale_and_saved_apart(room, jupyter):
    right = room.right("007")
    assert "No saved copy" in jupyter.run_all(room.paper("007")).check()
    jupyter.save()
    assert "holds no answers" in jupyter.check()
    jupyter.type(right | {"Q2": ""})
    assert "does not hold your latest answer to Q1(i), Q1(ii)." in jupyter.check()
    jupyter.save()
    assert "holds your 2 answers. You have left Q2 blank" in jupyter.check()
    jupyter.is_linked = False  # as after the page is reloaded
    jupyter.type(right)
    assert "Saved:" not in jupyter.notices()
    jupyter.save()
    assert "does not hold your latest answer to Q2." in jupyter.check()
    jupyter.run(jupyter.notebook["cells"][-1])
    jupyter.save("renamed.ipynb")
    assert "renamed.ipynb does hold them" in jupyter.check()
    (jupyter.folder / "work.ipynb").unlink()
    assert "the file renamed.ipynb holds your 3 answers" in jupyter.check()
    assert summary(room.grade({"a.ipynb": jupyter.notebook})["007"]) == ("marked", "6")


def test_answers_come_back_from_the_journal_or_else_from_the_file(room, jupyter, actulib_home):
    jupyter.run_all(room.paper("007")).type(room.right("007"))
    jupyter.run_all(room.paper("007")).save()
    (journal,) = (actulib_home / "assignments").iterdir()
    journal.write_text("{")
    boxes = jupyter.run_all(room.paper("007")).find(ipywidgets.Text)
    assert [box.value for box in boxes] == list(room.right("007").values())
    assert [path.read_text() for path in journal.parent.glob("*.damaged*")] == ["{"]
    assert [box.value for box in jupyter.run_all(room.paper("008")).find(ipywidgets.Text)] == [""] * 3


def test_an_answer_that_is_rubbed_out_stays_out(room, jupyter):
    jupyter.run_all(room.paper("007")).type({"Q2": "12"})
    jupyter.save()
    jupyter.type({"Q2": ""})
    assert jupyter.run_all(room.paper("007")).find(ipywidgets.Text)[-1].value == ""


def test_an_answer_in_the_cell_takes_the_place_of_the_box(room, jupyter):
    jupyter.run_all(typed(room.paper("007"), {"Q2": f"{room.right('007')['Q2']} + 0", "Q1(i)": "12.50"}))
    assert [box.disabled for box in jupyter.find(ipywidgets.Text)] == [True, False, True]
    assert summary(room.grade({"a.ipynb": jupyter.save()})["007"]) == ("marked", "3")
    assert "holds your 2 answers" in jupyter.check()
    jupyter.notebook = typed(jupyter.notebook, {"Q1(ii)": "1,000"})
    jupyter.save()
    assert "The cell for Q1(ii) was changed and cannot be read" in jupyter.check()


def test_a_journal_that_cannot_be_written_is_reported_and_the_answers_still_reach_the_file(
    room, jupyter, actulib_home
):
    (actulib_home / "assignments").write_text("not a folder")
    jupyter.run_all(room.paper("007")).type(room.right("007"))
    assert "cannot be backed up" in jupyter.notices()
    assert summary(room.grade({"a.ipynb": jupyter.notebook})["007"]) == ("marked", "6")


def test_the_common_paper_goes_by_the_typed_id(tmp_path, jupyter):
    settings = 'exercises = ["own-growth", "own-doubling"]\nvariants = 6'
    room = Classroom(assign(tmp_path, settings, common=True).key.parent, tmp_path)
    assert [path.name for path in (room.papers / "students").iterdir()] == ["paper.ipynb"]
    assert jupyter.run_all(room.paper("paper")).find(ipywidgets.Text) == []

    def sat(id):
        jupyter.run_all(
            json.loads(json.dumps(room.paper("paper")).replace('student=\\"', f'student=\\"{id}'))
        )
        assert ("not on the class list" in jupyter.notices()) == (id.strip() not in ("007", "008"))
        jupyter.type(answers := right_answers(" ".join(jupyter.shown)))
        seen.add(tuple(answers.values()))
        return jupyter.notebook

    seen = set()
    rows = room.grade(
        {"a.ipynb": sat("007"), "b.ipynb": sat(" 008"), "c.ipynb": sat("9"), "d.ipynb": sat("77")}
    )
    assert list(map(summary, rows.values())) == [("marked", "6"), ("marked", "6"), ("needs a look", "6")]
    assert "d.ipynb gives the ID '77', which is not on the roster" in room.graded.notes[0]
    assert len(seen) == 4
