from dataclasses import asdict

import pytest

from actulib import ActulibError
from actulib.practice.progress import attempts
from actulib.practice.progress_sitting import Sitting
from actulib.widgets import ask, page, progress
from actulib.widgets.asking import ExerciseView
from actulib.widgets.boxes import AnswerBox, Form
from tests.widgets.sample import SAMPLE


def reopen(table=None):
    return ExerciseView(Sitting.resume(SAMPLE, table))


def answer(view, name, text):
    view.parts[name].box.text = text
    view.parts[name].check_button.click()
    return view.parts[name].verdict.value


@pytest.mark.parametrize("name", ["i", "ii", "iii", "iv", "v"])
def test_the_model_answer_scores_through_its_box_and_is_there_on_reopening(name):
    part = SAMPLE.question(1).part(name)
    verdict = answer(reopen(), name, part.answer)
    assert f"Correct: {part.marks:g} of {part.marks:g}" in verdict
    again = reopen().parts[name]
    assert (again.box.text, again.verdict.value) == (part.answer, verdict)
    assert reopen("ELT15 Males").parts[name].box.text == ""


def test_only_new_readable_answers_are_attempts():
    view = reopen()
    assert "could not be read" in answer(view, "i", "<b>lots</b>")
    assert "<b>lots" not in view.parts["i"].verdict.value + view.parts["i"].box.reading.value
    assert "You probably halved the figure" in answer(view, "i", "50")
    answer(view, "i", "50")
    view.parts["i"].hint_button.click()
    answer(view, "i", "100")
    assert [(a.marks, a.mistakes, a.hints) for a in attempts()] == [(0, ("halved",), 0), (2, (), 1)]
    assert "Hint 1 of 2" in reopen().parts["i"].hints.value
    assert "| You halved the figure | 1 | Lesson 02, Assurances |" in repr(progress())


def test_an_unchecked_answer_is_kept_and_has_no_verdict():
    view = reopen()
    answer(view, "i", "50")
    view.parts["i"].box.text = "100"
    again = reopen().parts["i"]
    assert (again.box.text, again.verdict.value) == ("100", "")


def test_the_solution_waits_to_be_asked_for_and_spends_the_first_try():
    view = reopen()
    answer(view, "i", "100")
    assert not view.solution.value
    view.solution_button.click()
    assert "Worked solution" in view.solution.value
    assert [a.verdict for a in attempts()] == ["correct", *["revealed"] * 5]


def test_new_numbers_replace_everything_and_are_the_ones_reopened():
    answer(ExerciseView(Sitting(SAMPLE, 2)), "i", "200")
    view = ExerciseView(Sitting(SAMPLE, 1))
    answer(view, "i", "100")
    view.solution_button.click()
    view.new_button.click()
    assert "£300" in view.stem.value
    assert page.REPLACING in view.widget._dom_classes
    assert not view.parts["i"].box.text + view.parts["i"].verdict.value + view.solution.value
    assert reopen().sitting.variant == 3


def test_a_function_is_passed_or_named_but_text_is_never_run(monkeypatch):
    monkeypatch.setattr(page, "notebook_names", lambda: {"grow": lambda i: 1 + i})
    assert "Correct" in answer(reopen(), "vi", "grow")
    assert answer(reopen(), "vi", "lambda i: 1 + i") == ""
    ask(SAMPLE, answer=lambda i: 1 - i)
    assert [a.verdict for a in attempts()] == ["correct", "wrong"]


def test_the_static_output_is_the_whole_question(capsys):
    ask(SAMPLE)
    assert SAMPLE.question(1).markdown() in capsys.readouterr().out.replace("\n**(i)**", "\n\n**(i)**")


def test_practice_goes_on_and_says_so_when_nothing_can_be_saved(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("ACTULIB_HOME", str(tmp_path / "file"))
    view = reopen()
    assert "Correct" in answer(view, "i", "100")
    assert "not being saved" in view.saving.value


@pytest.mark.parametrize("bad", [3, None, "no-such-exercise"])
def test_a_bad_exercise_is_refused(bad):
    with pytest.raises(ActulibError, match="exercise"):
        ask(bad)


def box(name, **options):
    return AnswerBox(Form(**asdict(Form.of(SAMPLE.question(1).part(name).scheme))), **options)


def test_a_box_with_no_scheme_previews_and_reports_each_edit():
    edits = []
    notation = box("ii", on_change=edits.append)
    notation.text = "adue:[40]:<"
    assert "Not yet readable" in notation.reading.value
    notation.text = "adue:[40]:<20>"
    assert r"\ddot" in notation.reading.value
    assert edits == ["adue:[40]:<", "adue:[40]:<20>"]


def test_enter_submits_a_table_only_from_its_last_cell():
    submitted = []
    table = box("v", text="5\n6; 7", on_submit=submitted.append)
    for cell in table.inputs:
        cell._handle_custom_msg({"event": "submit"}, [])
    assert submitted == ["5\n6; 7"]


def test_one_choice_unticks_another():
    choice = box("iv", text="A")
    choice.inputs[1].value = True
    assert choice.text == "B"


def test_a_blank_or_mistyped_cell_does_not_move_the_others():
    table, scheme = box("v"), SAMPLE.question(1).part("v").scheme
    table.inputs[1].value, table.inputs[2].value = "6;7", "7"
    assert [line.status for line in scheme.mark(table.text).lines] == ["wrong", "unreadable", "right"]
    assert [cell.value for cell in box("v", text=table.text).inputs] == ["", "6?7", "7"]
