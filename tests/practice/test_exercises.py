"""Drawing numbers, finding exercises, and what a question does with answers."""

import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from actulib import ActulibError, Basis, LifeTable, Policy, practice, table
from actulib.cli import main
from actulib.practice import Exercise, Part, registry
from actulib.practice import authoring as ex
from actulib.practice.audit import audit
from actulib.practice.definition import drawn

HERE = Path(__file__).parent
BASIS = Basis("AM92", 0.04)
OWN_FILE = """
from actulib.practice import authoring as ex

@ex.exercise("{id}", "Mine", lesson=2)
def mine(draw):
    age = draw.integer(40, 60)
    cover = ex.formula(f"A:{{age}}", draw.basis(0.04))
    return ex.Problem(f"Age {{age}}.", ex.number("Value it.", cover, {marks}))
"""


@pytest.fixture(autouse=True)
def nothing_loaded(monkeypatch):
    monkeypatch.setattr(registry, "_loaded", {})


def made(write, *teaches):
    return Exercise("trial", 0, "A trial", write, teaches)


def asking(*tasks):
    return made(lambda draw: ex.Problem("Text.", *tasks)).question(0)


def own_file(folder, id="my-own", marks=2, name="mine.py"):
    (folder / name).write_text(OWN_FILE.format(id=id, marks=marks), encoding="utf-8")
    return folder / name


def test_the_numbers_of_a_variant_never_change():
    draw = ex.Draw("example", 7)
    numbers = [
        draw.integer(1, 10**6),
        draw.decimal(0.02, 0.05, 0.005),
        draw.choice(*"abc"),
        draw.shuffled(range(4)),
    ]
    assert numbers == [944028, 0.04, "c", [2, 1, 0, 3]]


def test_a_draw_reaches_both_ends_of_its_grid():
    draw = ex.Draw("grid", 0)
    assert {draw.integer(10, 20, step=5) for _ in range(60)} == {10, 15, 20}
    assert {draw.decimal(0.1, 0.3, 0.1) for _ in range(60)} == {0.1, 0.2, 0.3}


@pytest.mark.parametrize(
    "call",
    [
        lambda d: d.integer(5, 1),
        lambda d: d.integer(0.5, 2),
        lambda d: d.decimal(0, 1, 0),
        lambda d: d.choice([1, 2]),
    ],
)
def test_an_impossible_draw_is_refused(call):
    with pytest.raises(ActulibError):
        call(ex.Draw("bad", 0))


def test_importing_practice_loads_neither_sympy_nor_the_bank():
    check = "import sys, actulib.practice; print([m for m in sys.modules if m == 'sympy' or '.bank.' in m])"
    assert (
        subprocess.run([sys.executable, "-c", check], capture_output=True, text=True).stdout.strip() == "[]"
    )


def test_finding_exercises():
    assert practice.exercises("03-variable-benefits") == practice.exercises(3) != []
    assert practice.exercises(99) == []
    with pytest.raises(ActulibError, match="Did you mean 'growing-whole-life'"):
        practice.get("growing-whole-lif")
    with pytest.raises(ActulibError, match="its number"):
        practice.exercises("three")


@pytest.mark.parametrize("variant", [-1, 1.5, "1", None])
def test_a_variant_is_a_whole_number(variant):
    with pytest.raises(ActulibError, match="variant"):
        practice.get("growing-whole-life").question(variant)


def test_a_lecturers_file_is_loaded_and_reloaded(tmp_path):
    (first,) = practice.load(own_file(tmp_path))
    assert practice.get("my-own") is first
    assert (first.marks, first.kinds, practice.exercises(2)[-1]) == (2, ("number",), first)
    practice.load(own_file(tmp_path, marks=3))
    assert [each.marks for each in practice.exercises() if each.id == "my-own"] == [3]
    assert [each.name for each in tmp_path.iterdir()] == ["mine.py"]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (OWN_FILE.format(id="growing-whole-life", marks=1), "also used in the bank"),
        (OWN_FILE.format(id="my-own", marks=1), "also used in mine.py"),
        (OWN_FILE.format(id="twice", marks=1) * 2, "also used in other.py"),
        (OWN_FILE.format(id="Not an id", marks=1), "line 4.*lower-case"),
        ("x = 1\n1 / 0", "line 2: ZeroDivisionError"),
        ("def (", "SyntaxError"),
        ("x = 1", "no exercises"),
    ],
)
def test_a_faulty_file_is_refused_and_loses_nothing(tmp_path, source, message):
    (mine,) = practice.load(own_file(tmp_path))
    (tmp_path / "other.py").write_text(source, encoding="utf-8")
    with pytest.raises(ActulibError, match=message):
        practice.load(tmp_path / "other.py")
    assert practice.get("my-own") is mine


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(ActulibError, match="no file"):
        practice.load(tmp_path / "absent.py")


def test_an_error_in_an_exercise_names_it_and_its_line():
    with pytest.raises(ActulibError, match=r"Exercise trial.*test_exercises.py, line \d+: ZeroDivisionError"):
        made(lambda draw: 1 / 0).question(0)


@pytest.mark.parametrize(
    ("write", "message"),
    [
        (lambda draw: None, "return Problem"),
        (lambda draw: ex.Problem("No parts."), "from 1 to 10 parts"),
        (lambda draw: ex.Problem(ex.number("?", 3.5, 1)), "use computed"),
        (lambda draw: ex.Problem(ex.working("?", ex.computed(1, ""), 1)), "needs a formula"),
        (lambda draw: ex.Problem(ex.number("?", ex.formula("A:40"), 1)), "give it a basis"),
        (lambda draw: ex.Problem(ex.number("?", ex.formula("2"), 0.3)), "marks"),
        (lambda draw: ex.Problem(ex.number("?", ex.formula("2"), 1, ignore="reselect")), "mean 'reselected'"),
        (lambda draw: draw.require(False), "draw.require"),
        (lambda draw: ex.variance("(IA):40", BASIS), "level assurance"),
        (lambda draw: ex.death_strain_at_risk(Policy.whole_life(40, frequency=12), BASIS, 3), "yearly"),
        (lambda draw: ex.loss_probability(Policy.whole_life(40, timing="immediate"), BASIS), "whole years"),
    ],
)
def test_an_authors_error_says_what_to_change(write, message):
    with pytest.raises(ActulibError, match=message):
        made(write).question(0)


def test_numbers_are_drawn_again_when_a_taught_mistake_would_score():
    own = ex.Slip("own", "slipped", "It is wrong.")

    def write(draw):
        wrong = draw.choice(100.01, 110)
        return ex.Problem(f"{wrong}", ex.number("?", ex.computed(100, "", error=0.1), 1, slips={own: wrong}))

    assert {made(write).question(variant).text for variant in range(12)} == {"100.01", "110"}
    assert {made(write, "own").question(variant).text for variant in range(12)} == {"110"}
    with pytest.raises(ActulibError, match="'reselected', which it teaches"):
        made(write, "reselected").question(0)


def with_selection(draw):
    age, basis = draw.integer(30, 70), draw.basis(0.04, select=True)
    quantity = ex.present_value(Policy.term_assurance(age, 10, 1_000), basis)
    return ex.Problem(f"{age}", ex.describe(basis), ex.number("?", quantity, 2))


def test_a_students_own_table_takes_the_place_of_am92():
    rates = table("ELT15 Males").q(range(50, 100))
    select = [
        [q * share for q, share in zip(rates[k:], (0.5, 0.6, 0.7, 0.8, 0.9), strict=False)] for k in range(30)
    ]
    exercise = made(with_selection, "ultimate-for-select")
    for own in [
        LifeTable.from_q(rates, 50, select=select, name="Mine").select,
        LifeTable.from_q(rates, 50, name="Mine"),
    ]:
        for variant in range(4):
            question = exercise.question(variant, table=own)
            age = int(question.text.split()[0])
            assert f"Mortality: {own.name}\n" in question.text
            assert "AM92" not in question.markdown(solution=True)
            expected = Policy.term_assurance(age, 10, 1_000).value(Basis(own, 0.04))
            assert question.parts[0].scheme.value == pytest.approx(expected)


def test_a_table_without_the_ages_is_refused():
    with pytest.raises(ActulibError, match=r"cannot be set on Young.*outside"):
        made(with_selection).question(0, table=LifeTable.from_q([0.1, 0.2], 0, name="Young"))


POLICY = Policy.endowment(45, 20, 50_000)
PREMIUM = ex.premium(POLICY, BASIS)


def premium_then_reserve(kind=ex.number):
    return asking(ex.number("P?", PREMIUM, 3), kind("V?", ex.reserve(POLICY, BASIS, 10, PREMIUM), 2))


def test_an_error_in_one_part_costs_marks_once():
    question = premium_then_reserve()
    followed = f"{POLICY.reserve(BASIS, 10, 1_800):.2f}"
    results = question.mark({"i": "1800", "(ii)": followed})
    assert [result.marks for result in results.values()] == [0, 2]
    assert "using your answer to (i)" in results["ii"].feedback
    later = question.part("ii")
    assert later.mark(later.answer, {"i": "1800"}).marks == 2
    assert [later.mark(followed, earlier).marks for earlier in (None, {"i": "1900"}, {"i": "lots"})] == [
        0,
        0,
        0,
    ]


def test_a_working_follows_an_earlier_answer():
    working = "V = 50000*EA:55:<10> - 1800*adue:55:<10>\n= 50000*0.68388 - 1800*8.219\n= 19399.80"
    later = premium_then_reserve(ex.working).part("ii")
    assert later.mark(working, {"i": "1800"}).marks == 2 > later.mark(working).marks


def test_follow_through_need_not_be_linear():
    spread = ex.variance("A:50", BASIS, 100)
    later = asking(ex.number("?", spread, 2), ex.number("?", ex.formula("sqrt(VAR)", VAR=spread), 1)).parts[1]
    assert later.mark("30", {"i": "900"}).marks == 1
    assert later.mark("30", {"i": "-900"}).marks == 0


def test_a_figure_that_is_handed_over_and_the_unrounded_one_both_score():
    shown, later = asking(
        ex.show_that("the premium", PREMIUM, 4, nearest=10),
        ex.number("V?", ex.reserve(POLICY, BASIS, 10, PREMIUM), 2),
    ).parts
    assert shown.prompt.startswith("Show that the premium is approximately £1,710.")
    assert shown.scheme.final.mark("1710").marks < 4
    assert later.answer == f"{POLICY.reserve(BASIS, 10, 1_710):.2f}"
    assert later.mark(f"{POLICY.reserve(BASIS, 10):.2f}").marks == 2
    assert later.mark(f"{POLICY.reserve(BASIS, 10, 1_720):.2f}", {"i": "P = 1720"}).marks == 0


def test_a_diagnosis_names_the_mistake_and_the_section_but_not_the_answer():
    part = asking(ex.number("?", ex.formula("1000*TAbar:[52]:<12>", Basis("AM92 Select", 0.04)), 2)).parts[0]
    result = part.mark("55.112")
    assert [slip.id for slip in result.mistakes] == ["no-acceleration"]
    assert "Lesson 02, Claims paid immediately" in result.feedback
    assert "56.2" not in result.feedback
    assert [slip.id for slip in part.mark("55.841").mistakes] == ["ultimate-for-select", "no-acceleration"]
    assert part.mark("70").mistakes == ()


def test_hints_and_table_values():
    question = premium_then_reserve()
    assert "equivalence" in question.parts[0].hints[0]
    assert not any(
        question.parts[0].answer[:4] in hint.replace("{,}", "") for hint in question.parts[0].hints
    )
    assert ("adue:45:<20>", "13.780") in [(value.typed, value.text) for value in question.table_values]
    with pytest.raises(ActulibError, match="Its parts are: i, ii"):
        question.part("v")


def test_text_loses_the_indentation_of_its_python():
    text = f"""One
        two.

        {ex.describe(BASIS)}"""
    assert ex.Problem(text, ex.number("?", PREMIUM, 1)).text.startswith(
        "One\ntwo.\n\n**Basis**\n\n- Mortality"
    )


def test_a_saved_part_marks_the_same():
    later = premium_then_reserve().part("ii")
    stored = json.loads((HERE / "fixtures" / "part-1.json").read_text(encoding="utf-8"))
    for record in (json.loads(json.dumps(later.to_record())), stored):
        part = Part.from_record(record)
        assert part.mark(later.answer).verdict == "correct"
        assert part.mark(f"{POLICY.reserve(BASIS, 10, 1_800):.2f}", {"i": "1800"}).verdict == "correct"
        assert [slip.id for slip in part.mark("34194").mistakes] == ["future-premiums-left-out"]
    for damaged, message in [
        (stored | {"version": 2}, "upgrade"),
        ({"version": 1}, "damaged"),
        ([], "damaged"),
    ]:
        with pytest.raises(ActulibError, match=message):
            Part.from_record(damaged)


def test_every_kind_of_quantity_passes_the_audit():
    for exercise in practice.load(HERE / "sampler.py"):
        assert audit(exercise, 0) == []
        assert drawn(exercise, 0, brief=True).markdown() == exercise.question(0).markdown()


def test_the_audit_finds_faults(monkeypatch):
    def careless(draw):
        return ex.Problem(
            f"At {0.1 + 0.2} a $year.", ex.number("?", ex.computed(1e20, "So."), draw.integer(1, 9))
        )

    found = " ".join(audit(made(careless), 1))
    assert all(fault in found for fault in ["unfinished", "not closed", "absurd", "variant 0 has"])

    exercise = made(lambda draw: ex.Problem("Text.", ex.number("?", PREMIUM, 1)))
    part = exercise.question(0).parts[0]
    exact = replace(part.scheme, low=part.scheme.value, high=part.scheme.value, decimals=4, stated=True)
    monkeypatch.setitem(vars(part), "scheme", exact)
    monkeypatch.setattr(type(exact), "explanations", lambda *arguments: ())
    found = " ".join(audit(exercise, 0))
    assert "rounded tables give" in found
    assert "is not named" in found


def test_the_audit_command(tmp_path, capsys):
    assert main(["exercise", "audit", "--file", str(own_file(tmp_path)), "--variants", "3"]) == 0
    assert capsys.readouterr().out == "my-own: ok\n1 of 1 exercises passed on 3 variants.\n"
    assert main(["exercise", "audit", "--file", str(own_file(tmp_path, marks=0.2)), "--variants", "1"]) == 1
    assert main(["exercise", "audit", "--lesson", "99"]) == 2


def test_a_table_of_mixed_units_is_not_said_to_be_in_pounds():
    rows = {"Death": [ex.formula("100*v", BASIS, unit="money"), ex.formula("q60", BASIS)]}
    task = ex.table("Fill it in.", ["Loss", "Probability"], rows, 2, why="Discount.")
    assert "pounds" not in made(lambda draw: ex.Problem("Text.", task)).question(0).parts[0].prompt


def test_a_table_value_that_happens_to_be_round_is_not_taken_as_exact():
    cost = ex.formula("12*adue:[40]:<20>", BASIS.replace(interest=0.06))
    part = made(lambda draw: ex.Problem("Text.", ex.working("?", cost, 3))).question(0).parts[0]
    assert "= 12.000" in part.answer
    assert part.mark(part.answer).marks == 3


def test_table_values_name_their_tables_when_a_question_has_two():
    bases = [BASIS.replace(mortality=name) for name in ("AM92 Select", "AM92", "PFA92C20")]
    parts = [ex.number("?", ex.formula("v^5*l65", basis), 1) for basis in bases]
    values = made(lambda draw: ex.Problem("Text.", *parts)).question(0).table_values
    assert sorted(value.typed for value in values) == ["l65 (AM92)", "l65 (PFA92C20)", "v^5"]
    values = made(lambda draw: ex.Problem("Text.", *parts[:2])).question(0).table_values
    assert sorted(value.typed for value in values) == ["l65", "v^5"]


def test_table_values_show_their_rates_when_a_question_has_two():
    texts = {0.04: "A:55*10p55", 0.06: "A:55*10p55*v^10 + A:55@4%"}
    parts = [ex.number("?", ex.formula(text, BASIS.replace(interest=i)), 1) for i, text in texts.items()]
    values = made(lambda draw: ex.Problem("Text.", *parts)).question(0).table_values
    assert sorted((value.typed, value.text) for value in values if value.typed[0] == "A") == [
        ("A:55@4%", "0.38950"),
        ("A:55@6%", "0.26092"),
    ]
    assert sorted(value.typed for value in values if "@" not in value.typed) == ["l55", "l65"]
