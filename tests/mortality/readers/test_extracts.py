"""A file that holds only part of a table is right within its ages, and warns beyond them."""

import pytest

import actulib as al
from actulib import multistate as ms
from actulib.cli import main

pytestmark = pytest.mark.filterwarnings("error")
AM92 = al.table("AM92")
ENDOWMENT = al.Policy.endowment(40, 25, 1_000)


def written(folder, kind, ages, ending=""):
    path = folder / "part.csv"
    rows = "".join(f"{age},{getattr(AM92, kind)(age)!r}\n" for age in ages)
    path.write_text(f"age,{kind}x\n{rows}{ending}")
    return path


@pytest.fixture(params=[("q", range(30, 65)), ("l", range(30, 66))], ids=["q", "l"])
def path(request, tmp_path):
    """Survival is known up to age 65."""
    return written(tmp_path, *request.param)


def in_states(basis, years):
    return ms.MarkovModel({("alive", "dead"): basis.mortality}).probability("alive", "dead", 40, years)


@pytest.mark.parametrize(
    "value",
    [
        lambda basis: al.annuity(basis, 40, term=26),
        lambda basis: al.annuity(basis, 40, term=25, frequency=12),
        lambda basis: al.assurance(basis, [40, 50], term=15),
        lambda basis: al.annuity(basis, al.LastSurvivor(40, 45), term=20),
        lambda basis: al.annuity_variance(basis, 40, term=25),
        lambda basis: al.evaluate("EA:40:<25> + l65/l40 + q64", basis),
        lambda basis: ENDOWMENT.reserve(basis, [1, 25])[0],
        lambda basis: ENDOWMENT.loss(basis).std(),
        lambda basis: in_states(basis, 25),
    ],
)
def test_values_within_an_extract_are_right_and_silent(path, value):
    assert value(al.Basis(path, 0.04)) == pytest.approx(value(al.Basis(AM92, 0.04)), rel=1e-9)


@pytest.mark.parametrize(
    "value",
    [
        lambda basis: al.annuity(basis, 40),
        lambda basis: al.assurance(basis, 40, term=26),
        lambda basis: al.annuity(basis, 40, defer=20, term=10),
        lambda basis: al.annuity(basis, al.Joint(40, 45)),
        lambda basis: al.annuity_variance(basis, 40),
        lambda basis: al.survival(basis, 60, 10),
        lambda basis: al.evaluate("N40", basis),
        lambda basis: al.evaluate("l70", basis),
        lambda basis: al.Policy.whole_life([40, 50], 1).net_premium_reserve(basis, 5),
        lambda basis: al.Policy.whole_life(40, 1).loss(basis, premium=0.01).quantile(0.5),
        lambda basis: basis.mortality.expectation(40),
        lambda basis: basis.mortality.scaled(q=2).q(65),
        lambda basis: basis.mortality.rated(5).p(40, 21),
        lambda basis: in_states(basis, 30),
    ],
)
def test_values_past_the_end_warn(path, value):
    with pytest.warns(al.ExtractWarning, match="stops at age 6[05]"):
        value(al.Basis(path, 0.04))


def test_the_warning_points_at_the_users_line(path):
    with pytest.warns(al.ExtractWarning) as caught:
        al.annuity(al.Basis(path, 0.04), 40)
    assert caught[0].filename == __file__


def test_an_extract_is_the_same_table_as_one_typed_in(tmp_path):
    typed = al.LifeTable.from_q(AM92.q(range(30, 65)), 30, name="part")
    assert al.read_table(written(tmp_path, "q", range(30, 65)), name="part") == typed
    assert al.assurance(al.Basis(typed, 0), 40) == pytest.approx(1)


@pytest.mark.parametrize(
    ("kind", "end", "ending"), [("q", 65, "65,1"), ("l", 65, "65,0"), ("q", 101, ""), ("l", 101, "")]
)
def test_a_table_that_is_closed_or_runs_to_old_age_is_silent(tmp_path, kind, end, ending):
    assert al.assurance(al.Basis(written(tmp_path, kind, range(30, end), ending), 0), 40) == pytest.approx(1)


def test_a_splice_completes_an_extract(path):
    whole = al.read_table(path).spliced(65, "AM92")
    assert al.annuity(al.Basis(whole, 0.04), 40) == pytest.approx(20.005447, abs=1e-6)


def test_commands_warn_in_one_line_even_once_the_table_is_saved(path, capsys, monkeypatch, tmp_path):
    monkeypatch.setenv("ACTULIB_HOME", str(tmp_path))
    assert main(["save-table", str(path), "Part"]) == 0
    assert "terms that end by age 65" in capsys.readouterr().out
    for arguments in (["calc", "A:40 + A:41", "--table", "Part"], ["table", "Part"]):
        assert main([*arguments, "--interest", "4%"]) == 0
        (line,) = capsys.readouterr().err.splitlines()
        assert line.startswith("actulib: warning: Part stops at age 65")
    assert main(["calc", "EA:40:<25>", "--table", "Part", "--interest", "4%"]) == 0
    assert not capsys.readouterr().err
