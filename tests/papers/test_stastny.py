import numpy as np
import pytest
from scipy.integrate import quad

import actulib as al
from actulib import multistate as ms
from actulib.papers import stastny
from tests.papers.figures import check, check_beside, key
from tests.shared import reference

OWN = stastny.DisabilityBasis(
    lambda age: 2e-4 * np.exp(0.08 * age), "AM92 Select", al.table("ELT15 Males"), interest=0.03
)


def markov_policy(benefits):
    return ms.MarkovPolicy(35, 25, benefits, ms.Premium("active"))


def test_every_reference_figure():
    tables, expected = (
        stastny.tables(),
        {name: t["rows"] for name, t in reference("stastny")["tables"].items()},
    )
    assert tables.keys() == expected.keys()
    check_beside(tables["karup"], expected["karup"], ["ratio", "ratio_with_k_0.3"])
    for row, (case, found) in zip(expected["g82"], tables["g82"].iterrows(), strict=True):
        assert case == key(row)
        for figure, value in zip(row["values"].values(), found, strict=True):
            check(figure, value)


def test_the_three_benefits_priced_directly():
    def direct(*benefits):
        return markov_policy(benefits).premium(OWN.markov)

    living = ["active", "disabled"]
    early = direct(ms.LumpSum("active", "disabled"), ms.LumpSum("active", "dead"), ms.Maturity("active"))
    usual = direct(ms.LumpSum(living, "dead"), ms.Maturity(living))
    assert stastny.premium(OWN, 35, 25, "advance", 1000) == pytest.approx(1000 * (early - usual), rel=1e-9)
    for benefit in ("annuity", "waiver"):
        assert stastny.premium(OWN, 35, 25, benefit, 30) == pytest.approx(
            direct(ms.Annuity("disabled", 30)), rel=1e-9
        )


@pytest.mark.parametrize("k", [-0.5, 0.3, 9])
@pytest.mark.parametrize(("force", "target"), [("disablement", "disabled"), ("active-mortality", "dead")])
def test_every_form_of_the_ratio_equals_repricing(k, force, target):
    found, policy = stastny.scaling(OWN, 35, 25, k, force=force), markov_policy(ms.Annuity("disabled"))
    ratio = policy.premium(OWN.scaled(**{force.replace("-", "_"): 1 + k}).markov) / policy.premium(OWN.markov)
    alone = ms.MarkovModel({("active", target): OWN.markov.model.forces["active", target]})
    early, late = alone.occupancy("active", 35, [found.benefit_time, found.premium_time])
    by_averages = found.rule * found.benefit_average / found.premium_average
    forms = [found.ratio, found.ratio_by_reserves, by_averages, found.rule * (early / late) ** k]
    assert forms == pytest.approx([ratio] * 4, rel=1e-9)


def test_the_limit_as_k_vanishes():
    none, small = (stastny.scaling(OWN, 35, 25, k) for k in (0, 1e-5))
    assert none.ratio == 1
    assert [none.benefit_time, none.premium_time] == pytest.approx(
        [small.benefit_time, small.premium_time], rel=1e-6
    )
    assert small.first_order_ratio == pytest.approx(small.ratio, abs=1e-11)


def test_the_profile_has_the_reserve_and_unit_weights():
    t = np.linspace(0, 25, 2501)
    found = stastny.profile(OWN, 35, 25, t)
    assert found.reserve == pytest.approx(
        markov_policy(ms.Annuity("disabled")).reserve(OWN.markov, t), abs=1e-9
    )
    assert np.trapezoid(found[:2], t) == pytest.approx([1, 1], rel=1e-5)


def test_select_disabled_mortality_counts_from_disablement():
    select = al.table("Standard Select").scaled(force=30)
    life, basis = al.Basis(select, 0.04), stastny.DisabilityBasis(0.02, 0.01, select, interest=0.04)
    decay = 0.03 + life.force_of_interest
    claims = quad(
        lambda t: 0.02 * np.exp(-decay * t) * al.annuity(life, 50 + t, 6 - t, timing="continuous"),
        0,
        6,
        points=[4],
    )
    assert stastny.premium(basis, 50, 6) == pytest.approx(claims[0] * decay / -np.expm1(-6 * decay), rel=1e-8)
    on_tables = [
        stastny.premium(stastny.DisabilityBasis(0.02, 0.01, name, interest=0.04), 50, 6)
        for name in ("AM92", "AM92 Select")
    ]
    assert 1 < on_tables[1] / on_tables[0] < 1.002


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: stastny.scaling(OWN, 35, 25, -1), "above -1"),
        (lambda: stastny.scaling(OWN.scaled(disablement=0), 35, 25, 1), "no premium to scale"),
        (lambda: stastny.premium(OWN, 35, 25, "lump sum"), "'advance'"),
        (lambda: stastny.premium(al.Basis("AM92", 0.04), 35, 25), "DisabilityBasis"),
        (lambda: stastny.profile(OWN, 35, 25, 26), "to the term"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(al.ActulibError, match=message):
        call()
