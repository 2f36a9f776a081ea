import numpy as np
import pytest

import actulib as al
from actulib import multistate as ms
from actulib.numeric import gauss
from actulib.papers import ramlau_hansen as rh
from tests.multistate.models import SICKNESS
from tests.papers.figures import check_beside, check_listed
from tests.shared import reference

PAPER = rh.Surplus(rh.disability_policy(30), *rh.g82_bases())
CAUTIOUS = ms.MarkovBasis(SICKNESS, 0.02)
REALISTIC = ms.MarkovBasis(
    SICKNESS.scaled({("healthy", "sick"): 0.8, ("sick", "healthy"): 1.3, ("healthy", "dead"): 0.9}), 0.05
)
MIXED = ms.MarkovPolicy(
    45,
    15,
    [
        ms.Annuity("sick", 10, timing="arrears", frequency=4),
        ms.LumpSum(["healthy", "sick"], "dead", 200),
        ms.Maturity("healthy", 50),
    ],
    ms.Premium("healthy", end=10, timing="advance"),
)


def single_life(benefit, term, premiums=None):
    model = ms.MarkovModel({("alive", "dead"): "AM92"})
    second = ms.MarkovBasis(model.scaled({("alive", "dead"): 0.8 if term else 1.1}), 0.06)
    return rh.Surplus(ms.MarkovPolicy(60, term, benefit, premiums), ms.MarkovBasis(model, 0.03), second)


CASES = {
    "the paper's": lambda: PAPER,
    "with recovery and dated payments": lambda: rh.Surplus(MIXED, CAUTIOUS, REALISTIC),
    "term assurance": lambda: single_life(
        ms.LumpSum("alive", "dead", 1e5, end=8), 10, ms.Premium("alive", end=5)
    ),
    "annuity for life": lambda: single_life(ms.Annuity("alive", 100), None),
}


def test_every_reference_figure():
    tables, expected = (
        rh.tables(),
        {name: t["rows"] for name, t in reference("ramlau-hansen")["tables"].items()},
    )
    assert tables.keys() == expected.keys()
    check_listed(tables["text"], expected.pop("text"))
    for name, rows in expected.items():
        check_beside(tables[name], rows, list(rows[0]["values"]))
    assert tables["table_3"].loc[65, "1 + D active"].tolist() == [np.inf, np.inf]
    assert tables["table_1"]["b4 by trapezoids"].round().diff(axis=1)["printed"].eq(0).all()


@pytest.mark.parametrize("case", CASES)
def test_the_surplus_follows_from_the_cash_flows(case):
    surplus = CASES[case]()
    t, total = np.array([0, 3, 7.7, surplus.years]), surplus.present_value()
    for state in (None, *surplus.states):
        assert surplus.present_value_by_cash_flows(t, state) == pytest.approx(
            surplus.present_value(t, state), abs=1e-8 * total
        )
    assert sum(surplus.present_value(source=source) for source in surplus.sources) == pytest.approx(total)
    policy, premium = surplus.policy, surplus.reserves.premium or None
    assert total == pytest.approx(
        surplus.reserves.at(0) - policy.reserve(surplus.second_order, 0, premium=premium), rel=1e-8
    )


@pytest.mark.parametrize("case", CASES)
def test_every_scheme_is_worth_the_surplus(case):
    surplus = CASES[case]()
    schemes = [
        rh.CashBonus(surplus),
        rh.IncreasedBenefits(surplus),
        rh.IncreasedBenefits(surplus, cash_years=2.5),
    ]
    if surplus.policy.term:
        schemes += [rh.TerminalBonus(surplus), rh.TerminalBonus(surplus, to=surplus.states[0])]
    total = surplus.present_value_by_cash_flows()
    for scheme in schemes:
        assert scheme.expected_value() == pytest.approx(total, rel=1e-7)
        sample = scheme.simulate(20_000, seed=5)
        assert abs(sample.mean - total) < 3.5 * sample.standard_error < 0.2 * total
        life = int(sample.values.argmax())
        assert scheme.value(sample.paths[life]) == pytest.approx(sample.values[life])


def test_the_sources_of_the_rate():
    active, disabled = PAPER.reserves.at(10), PAPER.reserves.at(10, "disabled")
    expected = {
        "interest": np.log(1.08 / 1.045) * active,
        ("active", "dead"): -0.3 * al.G82().force(40) * active,
        ("active", "disabled"): 0.2 * (0.0004 + 10 ** (0.06 * 40 - 5.46)) * (disabled - active),
        ("disabled", "dead"): 0,
    }
    assert {source: PAPER.rate(10, "active", source) for source in PAPER.sources} == pytest.approx(expected)


def test_cash_along_a_path():
    cash, path = rh.CashBonus(PAPER), [(10, "disabled"), (20, "dead")]
    t, weights = np.arange(25)[:, None] + gauss()[0], gauss()[1]
    assert cash.rate([5, 15, 25], path) == pytest.approx([PAPER.rate(5), PAPER.rate(15, "disabled"), 0])
    assert cash.account(25, path) == pytest.approx((cash.rate(t, path) * 1.08 ** (25 - t) @ weights).sum())
    assert cash.paid([0, 20, 35], path) == pytest.approx([0, cash.value(path), cash.value(path)], abs=1e-12)


def test_units_blow_up_at_the_predicted_rate():
    scheme = rh.IncreasedBenefits(PAPER)
    multiples = scheme.multiple(35 - 10.0 ** -np.arange(3, 8))
    assert np.diff(np.log10(multiples)) == pytest.approx([0.4] * 4, abs=1e-4)
    no_margin = rh.IncreasedBenefits(rh.Surplus(rh.disability_policy(30), *rh.g82_bases((0.7, 1, 1))))
    assert no_margin.multiple(35) == pytest.approx(no_margin.multiple(34.999), rel=1e-4)
    assert rh.IncreasedBenefits(PAPER, cash_years=5).multiple(35) == pytest.approx(scheme.multiple(30))
    assert scheme.multiple([20, 35], [(20, "dead")]) == pytest.approx([scheme.multiple(20)] * 2)


@pytest.mark.parametrize(("disablement", "limit"), [(0.8, 0), (0.3, np.inf)])
def test_the_last_rate_of_surplus_depends_on_how_fast_the_units_grow(disablement, limit):
    surplus = rh.Surplus(rh.disability_policy(30), *rh.g82_bases((0.7, disablement, 1)))
    assert rh.IncreasedBenefits(surplus).rate(35) == limit


def test_a_transition_may_be_in_the_second_order_basis_alone():
    first, second = rh.g82_bases()
    recovering = second.replace(model=second.model.replace({("disabled", "active"): 0.1}))
    surplus = rh.Surplus(rh.disability_policy(30), first, recovering)
    assert surplus.present_value(source=("disabled", "active")) > 0
    assert surplus.present_value() == pytest.approx(
        -surplus.policy.reserve(recovering, 0, premium=surplus.reserves.premium)
    )


def test_the_increased_reserve_obeys_thiele_on_the_second_order_basis():
    scheme, path = rh.IncreasedBenefits(PAPER), [(10, "disabled")]
    before, now, after = scheme.reserve([19.999, 20, 20.001], path)
    slope = (np.log(1.08) + al.G82().force(50)) * now - scheme.multiple(20, path)
    assert (after - before) / 0.002 == pytest.approx(slope, rel=1e-6)


def test_a_loss_warns_that_benefits_fall():
    scheme = rh.IncreasedBenefits(
        rh.Surplus(rh.disability_policy(30), *rh.g82_bases((1, 1.5, 1), earned=0.045))
    )
    with pytest.warns(UserWarning, match="cannot be taken back"):
        assert scheme.multiple(20) < 1


def test_all_four_annuities_are_worth_the_reserve():
    first, second = (
        al.Basis("AM92 Select", 0.03, method="udd"),
        al.Basis(al.table("AM92").scaled(q=1.1), 0.06, method="udd"),
    )
    t = np.arange(55)[:, None] + gauss()[0]
    payments = rh.annuity_payments(first, second, 60, t, 100)
    values = [(rates * al.pure_endowment(second, 60, t) @ gauss()[1]).sum() for rates in payments]
    assert values == pytest.approx([100 * al.annuity(first, 60, timing="continuous")] * 4, rel=1e-7)
    bases = (ms.MarkovBasis({("alive", "dead"): basis}, basis.interest) for basis in (first, second))
    surplus = rh.Surplus(ms.MarkovPolicy(60, None, ms.Annuity("alive", 100)), *bases)
    assert payments.cash[:40] == pytest.approx(100 + surplus.rate(t[:40]), rel=1e-7)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rh.Surplus(MIXED, CAUTIOUS, rh.g82_bases()[1]), "same states"),
        (lambda: PAPER.rate(36), "0 to 35"),
        (lambda: PAPER.rate(1, source="mortality"), "'interest'"),
        (lambda: rh.CashBonus(PAPER).value([(5, "dead"), (9, "active")]), "no transition"),
        (lambda: rh.CashBonus(PAPER).value([(9, "disabled"), (5, "dead")]), "in order"),
        (lambda: rh.CashBonus(PAPER).value((9, "disabled")), "list of"),
        (lambda: rh.TerminalBonus(CASES["annuity for life"]()).amount(), "for life"),
        (
            lambda: rh.TerminalBonus(
                rh.Surplus(rh.disability_policy(30), *rh.g82_bases((1, 0, 1))), "disabled"
            ).amount(),
            "Nobody",
        ),
        (lambda: rh.disability_policy(62), "premiums_to"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(al.ActulibError, match=message):
        call()
