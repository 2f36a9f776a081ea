import json
import re
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import nbformat
import pytest

from actulib import ActulibError, grading
from actulib.grading.key import read_key
from actulib.grading.spec import read_spec
from tests.grading.classroom import (
    EXERCISES,
    ROSTER,
    Classroom,
    assign,
    recorded,
    summary,
    text_of,
    write_spec,
)

EXAMPLES = Path(__file__).parents[2] / "examples"
SPEC = 'title = "Café"\nexercises = ["own-growth"]\n'


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_each_student_has_a_valid_notebook_with_their_own_numbers_and_no_secrets(room):
    key = read_key(room.papers)
    assert len({room.right(each.student.id)["Q2"] for each in key.candidates}) == 3
    for each in key.candidates:
        text = (room.papers / "students" / f"{each.student.id}.ipynb").read_text("utf-8")
        nbformat.validate(json.loads(text))
        variants = [str(variant.variant) for variant in key.variants(each.places)]
        secrets = ["own-growth", "A growing fund", "Multiply by", *variants, *room.right(each.stem).values()]
        assert [secret for secret in secrets if secret in text] == []


def test_a_late_joiner_changes_nobody_elses_paper_even_on_a_roster_that_lost_its_zeros(tmp_path):
    before = contents(assign(tmp_path).students)
    done = assign(tmp_path, roster="ID,Name\n1,Student Four\n9,Student Three\n7,Student One\n")
    after = contents(done.students)
    assert done.added == ("1",)
    assert after == before | {"1.ipynb": after["1.ipynb"]}
    assert "kept in the key: 008" in " ".join(done.notes)
    room = Classroom(done.key.parent, tmp_path)
    rows = room.grade({f"{id}.ipynb": room.answered(id) for id in ("1", "007", "008")})
    assert [row["total"] for row in rows.values()] == ["6", "6", "", "6"]


def test_the_same_spec_gives_the_same_papers_and_a_seed_gives_others(tmp_path, papers):
    assert contents(assign(tmp_path).students) == contents(papers / "students")
    other = assign(tmp_path, f"{EXERCISES}\nseed = 2027", out="other")
    assert Classroom(other.key.parent, tmp_path).right("007") != Classroom(papers, tmp_path).right("007")


def test_papers_that_were_set_are_never_replaced(tmp_path):
    done = assign(tmp_path)
    before = done.key.read_bytes()
    with pytest.raises(ActulibError, match="different choice of exercises"):
        assign(tmp_path, 'exercises = ["own-growth"]')
    with pytest.raises(ActulibError, match="--common"):
        assign(tmp_path, common=True)
    assert done.key.read_bytes() == before
    done.key.unlink()
    with pytest.raises(ActulibError, match="key has gone"):
        assign(tmp_path)


def test_numbers_are_shared_only_when_the_pool_or_the_exercise_runs_out(tmp_path):
    roster = "ID,Name\n" + "".join(f"{id},Student {id}\n" for id in range(12))
    done = assign(tmp_path, 'exercises = ["own-doubling", "own-few"]\nvariants = 5', roster)
    assert [len(pool.variants) for pool in read_key(done.key).pools] == [5, 2]
    assert "Q1 has 5, Q2 has 2" in " ".join(done.notes)


def test_a_lesson_is_drawn_without_repeats_or_code_and_marks_are_reweighted(tmp_path):
    done = assign(tmp_path, 'exercises = [{id = "own-growth", marks = 10}, {lesson = 90, marks = 0.5}]')
    assert [pool.exercise for pool in read_key(done.key).pools] == ["own-growth", "own-doubling"]
    room = Classroom(done.key.parent, tmp_path)
    row = room.grade({"a.ipynb": room.answered("007")})["007"]
    assert [row[name] for name in ("Q1(i)", "Q1(ii)", "Q2", "total")] == ["6.67", "3.33", "0.5", "10.5"]
    assert "**[6.67]**" in text_of(room.paper("007"))


def test_the_lecturers_table_is_frozen_into_the_key(tmp_path):
    rates = tmp_path / "rates.csv"
    rates.write_text("age,q\n" + "".join(f"{age},20\n" for age in range(20, 130)) + "130,1000\n")
    settings = 'exercises = ["own-every-kind"]\ntable_values = true\n[table]\nfile = "rates.csv"\nper = 1000'
    room = Classroom(assign(tmp_path, settings, "ID\n007").key.parent, tmp_path)
    rates.unlink()
    text = text_of(room.paper("007"))
    age = int(re.search(r"aged (\d+)", text)[1])
    annuity = sum((0.98 / 1.04) ** year for year in range(131 - age))
    benefit = 1000 - 40 / 1.04 * annuity
    working = f"P*adue:{age} = 1000*A:{age}\nP = {benefit:.3f}/{annuity:.5f}\nP = {benefit / annuity:.3f}"
    row = room.grade({"a.ipynb": recorded(room.paper("007"), {"Q1(i)": working})})["007"]
    assert summary(row) == ("marked", "4")
    assert "From the tables" in text


def test_awkward_ids_and_names_stay_text_and_stay_in_the_folder(tmp_path):
    done = assign(tmp_path, roster='ID,Name\n../up,<b>$1$</b>\nup,"""+x"\nCON,C\n')
    assert len(list(done.students.iterdir())) == 3
    assert not (done.students / "CON.ipynb").exists()
    assert sorted(path.name for path in done.key.parent.iterdir()) == ["key.json", "students"]
    notebook = json.loads(next(done.students.glob("up-*")).read_bytes())
    assert "&#60;b&#62;<span>&#36;</span>1" in text_of(notebook)


@pytest.mark.parametrize(
    "content",
    [
        SPEC.encode("utf-8-sig"),
        SPEC.encode("utf-16"),
        SPEC.encode("cp1252"),
        SPEC.replace("\n", "\r").encode(),
        SPEC.replace(" = ", "\u00a0= ").replace("title", "Title").encode(),
        'title = "Café"\nexercises = " Own-Growth "'.encode(),
        'title = "Café"\n[[exercises]]\nid = "own-growth"'.encode(),
    ],
)
def test_a_spec_is_read_however_it_was_saved(tmp_path, content):
    (tmp_path / "spec.toml").write_bytes(content)
    spec = read_spec(tmp_path / "spec.toml")
    assert (spec.title, [entry.id for entry in spec.entries]) == ("Café", ["own-growth"])


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("", "at least one exercise"),
        ('exercise = ["own-growth"]', "Did you mean 'exercises'"),
        ("exercises = [“own-growth”]", "straight quotes"),
        (f'{EXERCISES}\ntable = "C:\\my\\table.csv"', "/ in place of"),
        ('exercises = ["own-grwth"]', "Did you mean 'own-growth'"),
        ('exercises = ["own-code"]', "--nbgrader"),
        ("exercises = [{lesson = 90, count = 3}]", "2 exercises left"),
        ('exercises = [{lesson = 90, id = "own-few"}]', "either an id, or a lesson"),
        ('exercises = [{id = "own-few", marks = "2"}]', "marks must be a number"),
        ('exercises = [{lesson = 90, kinds = ["essay"]}]', "not 'essay'"),
        ('[[exercises]]\nid = "own-few"\nseed = 1', "Move it above"),
        ("exercises = [3]", "an id in quotes"),
        (f"{EXERCISES}\nvariants = 0", "from 1 to 1000"),
        (f"{EXERCISES}\ntable = 'none.csv'", "no file"),
    ],
)
def test_a_faulty_spec_is_refused_with_the_cause_and_nothing_is_written(tmp_path, settings, message):
    (tmp_path / "roster.csv").write_text(ROSTER)
    with pytest.raises(ActulibError, match=message):
        grading.assign(write_spec(tmp_path, settings), tmp_path / "roster.csv", tmp_path / "set")
    assert not (tmp_path / "set").exists()


def test_a_spec_whose_encoding_cannot_be_told_is_refused(tmp_path):
    (tmp_path / "spec.toml").write_bytes(SPEC.replace("Café", "作业").encode("gbk"))
    with pytest.raises(ActulibError, match="UTF-8"):
        read_spec(tmp_path / "spec.toml")


def test_the_sample_spec_and_roster_work_and_the_keys_answers_score(tmp_path):
    key = read_key(grading.assign(EXAMPLES / "assignment.toml", EXAMPLES / "roster.csv", tmp_path).key)
    room, first = Classroom(tmp_path, tmp_path), key.candidates[0]
    answers = [part.answer for variant in key.variants(first.places) for part in variant.content.parts]
    script = recorded(room.paper("0001"), dict(zip([slot.label for slot in key.slots], answers, strict=True)))
    rows = room.grade({"work.ipynb": script})
    assert [row["percent"] for row in rows.values()] == ["100", *[""] * 5]


def test_several_processes_set_the_same_papers_as_one(tmp_path, monkeypatch):
    monkeypatch.setattr("actulib.grading.dealing.WORTH_SHARING", 1)
    spawning = partial(ProcessPoolExecutor, mp_context=get_context("spawn"))
    monkeypatch.setattr("actulib.grading.dealing.ProcessPoolExecutor", spawning)
    one, several = assign(tmp_path, out="one"), assign(tmp_path, out="several", workers=2)
    assert one.key.read_bytes() == several.key.read_bytes()
    assert contents(one.students) == contents(several.students)


def test_a_paper_that_passes_to_another_name_is_reported(tmp_path):
    assign(tmp_path)
    notes = assign(tmp_path, roster=ROSTER.replace("Student Two", "Student Four")).notes
    assert "The paper for ID 008 was set for Student Two, and is now that of Student Four." in notes


def test_a_joiner_is_not_taken_for_a_classmate_who_also_has_no_email(tmp_path):
    assign(tmp_path, roster="ID,Name,Email\n007,Student One,none\n")
    assert assign(tmp_path, roster="ID,Name,Email\n008,Student Two,none\n").added == ("008",)


def test_the_way_that_an_accent_is_stored_does_not_change_the_papers(tmp_path):
    (tmp_path / "spec.toml").write_text(SPEC.replace("é", "e\u0301"), encoding="utf-8")
    assert read_spec(tmp_path / "spec.toml").title == "Café"
