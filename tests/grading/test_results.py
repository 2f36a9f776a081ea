"""The marks, the pages, the overrides and the gradebooks."""

import re
from statistics import correlation

import pytest

from actulib import ActulibError
from actulib.cli import main
from actulib.grading import analysis
from actulib.grading.key import read_key
from tests.grading.classroom import (
    ROSTER,
    Classroom,
    assign,
    read_csv,
    recorded,
    simple_interest,
    summary,
    text_of,
    write_spec,
    zipped,
)
from tests.grading.test_roster import CANVAS

WORKSHEET = """Identifier,Full name,Status,Grade,Maximum Grade,Last modified (grade),Feedback comments
Participant 31,Nickname,Submitted,,100.00,-,"Good, so far"
Participant 32,Student Two,Submitted,,100.00,-,
Participant 33,Student Three,Submitted,12.00,100.00,-,
"""


@pytest.fixture
def files(room):
    """Full marks; simple interest, followed through; and a classmate's answers with one part left out."""
    fund = simple_interest(text_of(room.paper("008")))
    return {
        "a.ipynb": room.answered("007"),
        "b.ipynb": room.answered("008", {"Q1(i)": f"{fund:.2f}", "Q1(ii)": f"{fund / 2:.2f}"}),
        "c.ipynb": recorded(room.paper("009"), room.right("007") | {"Q1(ii)": ""}),
    }


def test_marks_by_part_and_feedback_that_names_the_mistake(room, files):
    rows = room.grade(files)
    marks = [[row[label] for label in ("Q1(i)", "Q1(ii)", "Q2", "total")] for row in rows.values()]
    assert marks == [["2", "1", "3", "6"], ["0", "1", "3", "4"], ["0", "0", "0", "0"]]
    page = room.page("feedback/008.html")
    for expected in ("You probably used simple interest", "your answer to (i)", "<math", "Multiply by two"):
        assert expected in page
    assert room.right("008")["Q1(i)"] in page
    assert not re.search(r"<script|<link|src=|https?:|url\(", page + room.page("report.html"))


def test_the_reports_figures(room, files):
    room.grade(files)
    key, outcomes = read_key(room.papers), room.graded.outcomes
    items = list(analysis.items(key, outcomes))
    assert [item.facility for item in items] == pytest.approx([1 / 3, 2 / 3, 2 / 3])
    assert items[0].discrimination == pytest.approx(correlation([2, 0, 0], [4, 4, 0]))
    assert [item.blank for item in items] == [0, 1, 0]
    assert next(analysis.items(key, outcomes[:1])).discrimination is None
    (fit,) = analysis.fits(key, outcomes)
    assert (fit.outcome.stem, fit.classmate.stem, len(fit.parts)) == ("009", "007", 2)
    report = room.page("report.html")
    assert "1, 0, 0, 0, 0, 0, 1, 0, 0, 1" in report
    assert re.search(r"<b>1</b></td><td>used simple interest</td><td>Q1\(i\)", report)


def test_overrides_are_applied_on_every_run_and_grading_twice_gives_the_same(room, files):
    room.grade(files)
    assert room.page("overrides.csv").endswith("id,part,marks,comment\n")
    room.override("8,1 (i),1.5,Method <right>\n009,Total,2,")
    before = room.page("overrides.csv")
    runs = []
    for _ in range(2):
        rows = room.grade(files)
        runs.append({path: path.read_bytes() for path in room.out.rglob("*.*")})
    assert runs[0] == runs[1]
    assert [row["total"] for row in rows.values()] == ["6", "5.5", "2"]
    assert "Method &lt;right&gt;" in room.page("feedback/008.html")
    assert room.page("overrides.csv") == before


def test_overrides_saved_by_another_spreadsheet_are_applied_too(room, files):
    room.override("007,Q2,1,")
    (room.out / "Overrides.TXT").write_text("Mark;Part;Student ID\n2,5E+00;q2;008\n", encoding="utf-16")
    assert [row["Q2"] for row in room.grade(files).values()] == ["1", "2.5", "0"]


def test_an_override_settles_only_what_it_names(room):
    files = {"a.ipynb": room.answered("007", {"Q2": "lots", "Q1(ii)": "half"})}
    room.override("007,Q2,1,\n008,Q2,3,On paper")
    rows = room.grade(files)
    assert list(map(summary, rows.values())) == [("needs a look", "3"), ("marked", "3"), ("missing", "")]
    room.override("007,,,Seen")
    assert summary(room.grade(files)["007"]) == ("marked", "2")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("070,Q2,1,", "row 2: nobody on the roster"),
        ("007,Q1,1,", "'Q1' is not one of"),
        ("007,Q2,4,", "from 0 to 3"),
        ("007,Q2,nan,", "from 0 to 3"),
        ("007,,1,", "say which part"),
        ("007,Q2,1,5", "with a point"),
        ("007,Q2,1,\n007,Q2,2,", "row 3: another row"),
    ],
)
def test_an_override_that_cannot_be_applied_stops_the_run(room, files, rows, message):
    room.override(rows)
    with pytest.raises(ActulibError, match=message):
        room.grade(files)


def test_names_and_answers_stay_text(tmp_path):
    hostile = "<script>alert(1)</script>"
    done = assign(tmp_path, 'exercises = ["own-every-kind"]', f"ID,Name\n007,=1+1{hostile}\n")
    room = Classroom(done.key.parent, tmp_path)
    answers = {f"Q1({name})": f"$\\text{{{hostile}}}$ {hostile}" for name in ("i", "ii", "iii", "iv")}
    row = room.grade({"@a.ipynb": recorded(room.paper("007"), answers)}, canvas=True)["007"]
    assert (row["name"][:5], row["file"]) == ("'=1+1", "'@a.ipynb")
    assert read_csv(room.out / "canvas.csv")[1]["Student"][:5] == "'=1+1"
    for page in map(room.page, ["feedback/007.html", "report.html"]):
        assert "<script" not in page
        assert "&lt;script&gt;" in page


def test_the_moodle_worksheet_gets_settled_marks_and_is_otherwise_unchanged(room, files):
    (room.folder / "sheet.csv").write_text(WORKSHEET)
    download = {
        "Nickname_31_assignsubmission_file/a.ipynb": files["a.ipynb"],
        "Student Two_32_assignsubmission_file/b.ipynb": files["b.ipynb"],
        "Student Three_33_assignsubmission_file/c.ipynb": b"",
    }
    room.grade(zipped(room.folder / "all.zip", download), moodle=room.folder / "sheet.csv")
    expected = WORKSHEET.replace("Submitted,,", "Submitted,100,", 1).replace(
        "Submitted,,", "Submitted,66.67,"
    )
    assert room.page("moodle.csv") == expected
    (room.folder / "sheet.csv").write_text(ROSTER)
    with pytest.raises(ActulibError, match="not a Moodle grading worksheet"):
        room.grade(files, moodle=room.folder / "sheet.csv")


def test_a_canvas_download_gives_a_canvas_import(tmp_path):
    room = Classroom(assign(tmp_path, roster=CANVAS).key.parent, tmp_path)
    download = {"other_LATE_41_977_week_3_2.ipynb": room.answered("007"), "other_42_978_a.ipynb": b""}
    rows = room.grade(zipped(tmp_path / "submissions.zip", download), canvas=True)
    assert rows["010"]["status"] == "unreadable"
    assert room.page("canvas.csv").splitlines() == [
        "Student,ID,SIS User ID,SIS Login ID,Section,Week 3",
        "Points Possible,,,,,6",
        '"One, Student",41,007,one,A,6',
        '"Two, Student",42,010,two,A,',
    ]


def test_the_commands(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "roster.csv").write_text(ROSTER)
    spec = str(write_spec(tmp_path))
    assert main(["assign", spec, "--roster", "roster.csv", "--out", "set"]) == 0
    zipped(tmp_path / "all.zip", {"a.ipynb": Classroom(tmp_path / "set", tmp_path).answered("007")})
    assert main(["grade", "set/key.json", "all.zip", "--out", "results"]) == 0
    assert re.search(r"(?s)Added 3 students.*Marking.* 3/3.*1 marked, 2 missing", capsys.readouterr().out)
    for arguments, message in [
        (["assign", spec, "--out", "set"], "--roster"),
        (["grade", "roster.csv", "all.zip", "--out", "results"], "not a key"),
        (["grade", "set/key.json", "none", "--out", "results"], "no folder or zip"),
    ]:
        assert main(arguments) == 2
        assert message in capsys.readouterr().err
