"""Whatever is handed in, the batch goes on and nobody gets a silent zero."""

import json

import pytest

from actulib import ActulibError
from actulib.grading import uploads
from actulib.grading.answers import MIME
from tests.grading.classroom import as_bytes, cell_for, recorded, summary, typed, zipped

FULL, LOOK = ("marked", "6"), "needs a look"


def alone(room, content, name="007.ipynb"):
    """Student One's row, when a classmate's sound notebook is in the same batch."""
    rows = room.grade({name: content, "008.ipynb": room.answered("008")})
    assert (summary(rows["008"]), summary(rows["009"])) == (FULL, ("missing", ""))
    return rows["007"]


@pytest.mark.parametrize(
    "name", ["Untitled (3) [final].ipynb", "nickname_008_009_a.ipynb", "deep/er/work.ipynb.txt", "=1+1"]
)
def test_a_renamed_file(room, name):
    assert summary(alone(room, room.answered("007"), name)) == FULL


def test_copied_and_reordered_cells_give_the_newest_answer(room):
    notebook = room.answered("007", sequence=5)
    stale = room.answered("007", {"Q2": "1"}, sequence=4)
    notebook["cells"] = [cell_for(stale, "Q2"), *reversed(notebook["cells"]), stale["cells"][-1]]
    assert summary(alone(room, notebook)) == FULL


def test_deleted_cells(room):
    notebook = room.answered("007")
    notebook["cells"].remove(cell_for(notebook, "Q2"))
    assert summary(alone(room, notebook)) == FULL
    del notebook["cells"][-1], notebook["cells"][:2]
    row = alone(room, notebook)
    assert summary(row) == (LOOK, "3")
    assert "Q2: its cell has gone" in row["notes"]


def test_stripped_metadata_and_another_encoding(room):
    notebook = room.answered("007")
    for holder in (notebook, *notebook["cells"]):
        del holder["metadata"]
    assert summary(alone(room, as_bytes(notebook).decode().encode("utf-16"), "work.ipynb")) == FULL


def test_an_untouched_notebook_is_blank_and_is_not_shown_the_solutions(room):
    assert summary(alone(room, room.paper("007"))) == ("blank", "0")
    assert "Worked solution" in room.page("feedback/008.html")
    assert "Worked solution" not in room.page("feedback/007.html") + room.page("feedback/009.html")


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (b"", "is empty"),
        (b"%PDF-1.7 \xff", "is not a notebook"),
        (b"[" * 100_000, "is not a notebook"),
        ({"cells": "none"}, "is not a notebook"),
        ({"cells": [3, {"source": None, "outputs": [7]}], "metadata": []}, "not an assignment"),
        ({"cells": [{"source": "paper-0123456789abcdef"}]}, "not one of the papers in this key"),
        ({"cells": [], "metadata": {"actulib": {"version": 2}}}, "newer release"),
    ],
    ids=range(7),
)
def test_a_file_that_is_no_script(room, content, note):
    row = alone(room, content)
    assert summary(row) == ("unreadable", "")
    assert note in row["notes"]


def test_a_truncated_or_huge_file_is_traced_to_its_student_even_if_renamed(room):
    whole = as_bytes(room.answered("007"))
    assert "work.ipynb is cut short" in alone(room, whole[: len(whole) // 2], "work.ipynb")["notes"]
    row = alone(room, whole + b" " * 50_000_000, "work.ipynb")
    assert summary(row) == ("unreadable", "")
    assert "work.ipynb is refused, since it is over 50 MB" in row["notes"]
    rows = room.grade(zipped(room.folder / "all.zip", {"work.ipynb": whole + b" " * 50_000_000}))
    assert "over 50 MB" in rows["007"]["notes"]


def test_repeats(room):
    files = {"b.ipynb": room.answered("007"), "c.ipynb": room.answered("007"), "d.ipynb": room.paper("007")}
    assert summary(room.grade(files)["007"]) == FULL
    row = room.grade({"a.ipynb": room.answered("007", {"Q2": "1"}, sequence=2)})["007"]
    assert (*summary(row), row["file"]) == (LOOK, "3", "a.ipynb")


def test_a_damaged_repeat_needs_a_look_but_other_files_do_not(room):
    files = {"007/a.ipynb": room.answered("007"), "007/notes.pdf": b"%PDF", "007/._a.ipynb": b"\0"}
    assert summary(room.grade(files)["007"]) == FULL
    assert summary(room.grade({"007/b.ipynb": b"{"})["007"]) == (LOOK, "6")


@pytest.mark.parametrize(
    "name",
    [
        "007.ipynb",
        "007 (1).ipynb",
        "007/008.ipynb",
        "week3_007_final.ipynb",
        "Student_One_week3.ipynb",
        "Student One_31_assignsubmission_file/008.ipynb",
        "onestudent_41_977_008.ipynb",
    ],
)
def test_a_classmates_notebook(room, name):
    row = alone(room, room.answered("008"), name)
    assert (row["status"], row["Q1(i)"], row["Q2"]) == (LOOK, "0", "0")
    assert "is the paper of 008 Student Two" in row["notes"]


def test_cells_pasted_from_a_classmate_do_not_replace_ones_own(room):
    notebook = room.answered("007")
    notebook["cells"].append(cell_for(room.answered("008", sequence=9), "Q2"))
    assert summary(alone(room, notebook)) == (LOOK, "6")


def test_a_file_that_is_nobodys_is_reported(room):
    room.grade({"mystery.ipynb": b"", "a.ipynb": room.answered("007")})
    assert room.graded.notes == ["Matched to nobody: mystery.ipynb is empty."]
    assert "mystery.ipynb is empty" in room.page("report.html")


def test_claimed_marks_are_ignored_and_nothing_is_run(room):
    notebook = room.answered("007", {"Q2": "1"})
    cell = cell_for(notebook, "Q2")
    cell["outputs"][0]["data"][MIME]["answers"]["Q2"] |= {"marks": 3, "verdict": "correct"}
    cell["metadata"]["nbgrader"] = {"points": 3}
    notebook["cells"].append({"cell_type": "code", "source": f"open({str(room.folder / 'ran')!r}, 'w')"})
    assert summary(alone(room, notebook)) == ("marked", "3")
    assert not (room.folder / "ran").exists()


def test_answers_typed_into_the_cells_overrule_records(room):
    right = room.right("007")
    sources = {"Q1(i)": f'"£{right["Q1(i)"]}"', "Q1(ii)": right["Q1(ii)"], "Q2": f'"""\n{right["Q2"]}\n"""'}
    assert summary(alone(room, typed(room.paper("007"), sources))) == FULL
    assert summary(alone(room, typed(room.answered("007"), {"Q2": '"1"', "Q1(i)": "fund"}))) == (
        "marked",
        "3",
    )


@pytest.mark.parametrize(
    "source", ["1,234.5", '"12', "my_answer", '"about a lot"', f'"{"9" * 30_000}"'], ids=range(5)
)
def test_an_answer_that_cannot_be_read_needs_a_look(room, source):
    row = alone(room, typed(room.answered("007", {"Q2": ""}), {"Q2": source}))
    assert summary(row) == (LOOK, "3")
    assert "Q2" in row["notes"]


@pytest.mark.parametrize(
    ("source", "below", "note"),
    [
        ('paper.box("Q2", answer="")  # 12', "", "its cell also holds '# 12'"),
        ('answer = 12\npaper.box("Q2", answer="")', "", "its cell also holds 'answer = 12'"),
        ('paper.box("Q2", answer="")', "My answer: 12", "the cell below it holds 'My answer: 12'"),
    ],
)
def test_an_answer_in_the_wrong_place_needs_a_look(room, source, below, note):
    def changed(notebook):
        cell = cell_for(notebook, "Q2")
        cell["source"] = source
        notebook["cells"].insert(notebook["cells"].index(cell) + 1, {"source": below})
        return notebook

    row = alone(room, changed(room.answered("007", {"Q2": ""})))
    assert summary(row) == (LOOK, "3")
    assert note in row["notes"]
    assert summary(alone(room, changed(room.answered("007")))) == FULL


@pytest.mark.parametrize("outputs", [[], [{"output_type": "error", "ename": "NameError"}]])
def test_a_lost_record_needs_a_look_but_a_part_left_blank_does_not(room, outputs):
    notebook = recorded(room.paper("007"), {"Q2": room.right("007")["Q2"]})
    notebook["cells"][-1]["outputs"] = []
    assert summary(alone(room, notebook)) == ("marked", "3")
    cell_for(notebook, "Q1(i)")["outputs"] = outputs
    assert summary(alone(room, notebook)) == (LOOK, "3")


def test_a_notebook_saved_again_in_a_windows_code_page(room):
    notebook = room.answered("007", {"Q2": f"£{room.right('007')['Q2']}"})
    assert summary(alone(room, json.dumps(notebook, ensure_ascii=False).encode("cp1252", "replace"))) == FULL


def test_an_uploader_is_known_despite_a_middle_name_and_lateness_is_noted(room):
    files = {
        "Student J One_31_assignsubmission_file/a.ipynb": room.answered("008"),
        "Participant_33_assignsubmission_file/009.ipynb": b"",
        "twostudent_LATE_42_977_a.ipynb": room.answered("008"),
    }
    rows = room.grade(zipped(room.folder / "all.zip", files))
    assert [row["status"] for row in rows.values()] == [LOOK, "marked", "unreadable"]
    assert "late" in rows["008"]["notes"]


def test_a_member_with_no_name_does_not_stop_the_batch(room):
    inner = zipped(room.folder / "inner.zip", {"nameless": b"x"}).read_bytes()
    assert alone(room, inner.replace(b"nameless", b"\0ameless"), "007.zip")["status"] == "unreadable"


def test_copies_of_a_cell_that_disagree_need_a_look(room):
    notebook = typed(room.answered("007"), {"Q2": "1"})
    notebook["cells"].append({"cell_type": "code", "source": f'paper.box("Q2", "{room.right("007")["Q2"]}")'})
    assert summary(alone(room, notebook)) == (LOOK, "6")


@pytest.mark.parametrize("text", [None, ["1"], "\ud800\0"], ids=range(3))
def test_a_damaged_record_needs_a_look(room, text):
    assert alone(room, recorded(room.paper("007"), {"Q2": text}))["status"] == LOOK


def test_a_marker_that_fails_does_not_stop_the_batch(room, monkeypatch):
    monkeypatch.setattr("actulib.practice.Part.mark", lambda *_: 1 / 0)
    assert summary(room.grade({"a.ipynb": room.answered("007")})["007"]) == (LOOK, "0")


def test_a_moodle_zip_with_a_zip_inside_and_a_path_that_climbs(room):
    inner = zipped(room.folder / "inner.zip", {"work/mine.ipynb": room.answered("008")}).read_bytes()
    files = {
        "Student One_31_assignsubmission_file_/../../../out.ipynb": room.answered("007"),
        "Student One_31_assignsubmission_onlinetext/onlinetext.html": b"<p>",
        "Student Two_32_assignsubmission_file_work.zip": inner,
        "Student Three_33_assignsubmission_file/work.zip": inner[:-30],
    }
    rows = room.grade(zipped(room.folder / "all.zip", files))
    assert list(map(summary, rows.values())) == [FULL, FULL, ("unreadable", "")]
    assert list(room.folder.parent.rglob("out.ipynb")) == []


def test_an_archive_that_unpacks_too_far_is_refused_by_name(room, monkeypatch):
    monkeypatch.setattr(uploads, "LARGEST_UNPACKED", 10**6)
    big = zipped(room.folder / "007.zip", {"a.ipynb": b" " * 600_000, "b.ipynb": b" " * 600_000})
    with pytest.raises(ActulibError, match=r"007.zip is refused, since it unpacks to more than 1 MB"):
        room.grade(big)
    assert "007.zip is refused" in alone(room, big.read_bytes(), "007.zip")["notes"]
