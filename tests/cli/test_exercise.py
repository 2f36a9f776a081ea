import io
import json

import pytest

from actulib import practice
from actulib.cli import main
from actulib.practice import registry

OWN = """
from actulib.practice import authoring as ex
from actulib import Initial, Policy


@ex.exercise("own-early-reserve", "An early reserve", lesson=6)
def early(draw):
    basis = draw.basis(0.04, expenses=[Initial(500)])
    policy = Policy.term_assurance(draw.integer(30, 35), 20, 10_000)
    reserve = ex.reserve(policy, basis, 1, ex.premium(policy, basis))
    return ex.Problem("A term assurance.", ex.describe(basis), ex.number("Reserve?", reserve, marks=2))
"""


@pytest.fixture
def run(capsys):
    def run(*arguments):
        status = main(["exercise", *map(str, arguments)])
        out, err = capsys.readouterr()
        assert (status, bool(err)) in ((0, False), (2, True))
        return json.loads(out) if "--json" in arguments and not status else out or err

    return run


@pytest.fixture
def own(tmp_path, monkeypatch):
    monkeypatch.setattr(registry, "_loaded", {})
    path = tmp_path / "mine.py"
    path.write_text(OWN)
    return "--file", path


def test_list(run):
    listed = run("list", "--json", "--lesson", "3")
    assert {"id": "decreasing-term-premium", "lesson": 3}.items() <= next(
        row for row in listed if row["id"] == "decreasing-term-premium"
    ).items()
    assert all(set(row) == {"id", "lesson", "marks", "kinds"} for row in listed)
    assert "decreasing-term-premium" in run("list")


def test_show_gives_answers_only_on_request(run):
    arguments = ("show", "decreasing-term-premium", "--variant", 3)
    hidden, solved = run(*arguments, "--json"), run(*arguments, "--json", "--solution")
    assert (set(hidden), set(hidden["parts"][0])) == ({"question", "parts"}, {"name", "kind", "marks"})
    assert (set(solved) - set(hidden), solved["question"]) == ({"working"}, hidden["question"])
    assert solved["parts"][0]["answer"] in run(*arguments, "--solution")
    assert solved["parts"][0]["answer"] not in run(*arguments)


def test_check_marks_a_working_from_an_argument_or_a_pipe(run, monkeypatch):
    part = practice.get("decreasing-term-premium").question(3).parts[0]
    arguments = ("check", "decreasing-term-premium", "--variant", 3, "--part", part.name)
    result = run(*arguments, part.answer, "--json")
    assert (result["verdict"], result["marks"], result["mistake"]) == ("correct", part.marks, None)
    wrong = part.scheme.wrong[0]
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(wrong.formula.encode())))
    assert wrong.slips[0].id in run(*arguments, "-", "--json")["mistakes"]
    assert "1 WRONG" in run(*arguments, wrong.formula)


def test_a_negative_answer_to_a_lecturers_own_exercise(run, own):
    answer = run("show", "own-early-reserve", *own, "--solution", "--json")["parts"][0]["answer"]
    assert answer.startswith("-")
    for text, verdict in [(answer, "correct"), (f"-£{answer[1:]}", "correct"), (answer[1:], "wrong")]:
        assert run("check", "own-early-reserve", *own, "--part", "i", text, "--json")["verdict"] == verdict
    assert run("check", "own-early-reserve", *own, "", "--json")["verdict"] == "unreadable"


def test_another_table(run, own):
    assert "ELT15" in run("show", "own-early-reserve", *own, "--table", "ELT15 Males")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["show", "decreasing-term-premum"], "decreasing-term-premium"),
        (["check", "decreasing-term-premium", "1"], "--part"),
        (["check", "decreasing-term-premium", "--part", "x", "1"], "Its parts are"),
        (["show", "decreasing-term-premium", "--variant", "-1"], "variant"),
        (["list", "--file", "nowhere.py"], "nowhere.py"),
    ],
)
def test_a_users_error_is_one_line(run, arguments, words):
    (line,) = run(*arguments).splitlines()
    assert line.startswith("actulib: ")
    assert words in line
