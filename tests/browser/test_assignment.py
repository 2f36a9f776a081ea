"""An assignment from the student's first keystroke to the mark, in real JupyterLab."""

from unittest.mock import patch

from playwright.sync_api import expect

from actulib.practice import registry
from tests.browser.harness import PATIENCE
from tests.grading.classroom import Classroom, assign, summary

expect.set_options(timeout=PATIENCE * 1000)


def test_answers_survive_a_reload_and_a_restart_and_earn_their_marks(lab, tmp_path):
    with patch.dict(registry._loaded, clear=True):
        room = Classroom(assign(tmp_path).key.parent, tmp_path)
    right = room.right("007")

    def box(label):
        return lab.notebook.get_by_label(f"Answer to {label}", exact=True)

    def check(verdict):
        lab.save()
        lab.notebook.get_by_role("button", name="Check the saved file").click()
        expect(lab.notebook.get_by_role("status").last).to_contain_text(verdict)

    def graded():
        return summary(room.grade({"upload.ipynb": lab.path.read_bytes()})["007"])

    assert lab.open(room.papers / "students" / "007.ipynb").run_all().errors() == []
    box("Q1(i)").press_sequentially(right["Q1(i)"], delay=20)
    expect(lab.notebook).to_contain_text("You have answered 1 of 3 parts")
    expect(lab.wait().notebook.locator(".al-reading").first).to_contain_text("Read as")
    check("holds your 1 answer")

    lab.reload()
    box("Q1(ii)").fill(right["Q1(ii)"])
    expect(lab.notebook).to_contain_text("You have answered 2 of 3 parts")
    check("does not hold your latest answer to Q1(ii)")
    assert graded() == ("marked", "2")

    lab.restart_kernel().run_all()
    expect(box("Q1(ii)")).to_have_value(right["Q1(ii)"])
    box("Q2").fill(right["Q2"])
    lab.wait().run_cell(lab.cells.count() - 1)
    check("holds your 3 answers")
    assert lab.errors() == lab.maths_errors() == []
    assert graded() == ("marked", "6")
