import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import actulib as al
from actulib.notation import loss_variable, value
from tests.policies.strategies import cases, pick

BASIS = al.Basis("AM92", interest=0.04)
LIFETIMES = pick([0.3, 1.45, 2.9, 4.01, 7.6, 12.2, 19.99, 24.7, 31.3])


def holds(on, time, x, y):
    first, second = x > time, y > time
    return {
        "x": first,
        "y": second,
        "joint": first and second,
        "last-survivor": first or second,
        "y-after-x": second and not first,
        "x-after-y": first and not second,
    }[on]


def time_of_claim(on, x, y):
    if on in ("joint", "last-survivor"):
        return min(x, y) if on == "joint" else max(x, y)
    own, other = (x, y) if on[0] == "x" else (y, x)
    return own if len(on) == 1 or (own < other) == ("before" in on) else None


def paid(flow, x, y, v):
    """The present value of a flow for known lifetimes, payment by payment."""
    years = 40 if flow.term is None else flow.term
    if flow.kind == "survival":
        return flow.amount.at(0) * v**years * holds(flow.on, years, x, y)
    if flow.kind == "death":
        death = time_of_claim(flow.on, x, y)
        if death is None or not flow.defer <= death < flow.defer + years:
            return 0
        within = death % 1 if flow.timing == "immediate" else 1
        return flow.amount.at(int(death) - flow.defer, within) * v ** (int(death) + within + flow.delay)
    if flow.timing == "continuous":
        edges = np.unique(np.clip([*range(years + 1), x - flow.defer, y - flow.defer], 0, years))
        nodes, weights = np.polynomial.legendre.leggauss(6)
        widths = np.diff(edges)[:, None]
        times, shares = (edges[:-1, None] + widths * (nodes + 1) / 2).ravel(), (widths * weights / 2).ravel()
        year = times // 1
    else:
        count = np.arange(years * flow.frequency)
        times, year = (count + (flow.timing == "arrears")) / flow.frequency, count // flow.frequency
        shares = 1 / flow.frequency
    due = [
        holds(flow.on, flow.defer + time * (k >= flow.guarantee), x, y)
        for time, k in zip(times, year, strict=True)
    ]
    return (shares * np.array(due) * flow.amount.at(year, times - year) * v ** (flow.defer + times)).sum()


@settings(max_examples=60)
@given(cases(methods=[None]), LIFETIMES, LIFETIMES, st.booleans())
def test_the_loss_is_what_is_paid_for_given_lifetimes(case, x, y, at_issue):
    policy, basis, t = case
    t, y = 0 if at_issue else t, y + 0.004
    flows = policy.flows(basis, t)
    values = [flow.sign * paid(flow, x, y, basis.rates.v) * 700**flow.per_premium for flow in flows]
    loss = loss_variable(policy, basis, t)
    assert loss.at(x, y, premium=700) == pytest.approx(sum(values), abs=1e-9 * (1 + sum(map(abs, values))))
    assert loss.latex.count(r"\begin") == loss.latex.count(r"\end")


def test_a_published_loss():
    # A CM1 course's example, recomputed: a 5-year term assurance of 10,000 at age 60, at 5.5%.
    loss = loss_variable(al.Policy.term_assurance(60, 5, 10_000), BASIS.replace(interest=0.055), premium=200)
    assert loss.at(2.5) == pytest.approx(7946.87269898)
    assert loss.at(5.5) == pytest.approx(-901.030024356)


def test_the_sympy_form_has_the_reserve_as_its_mean():
    basis = BASIS.replace(expenses=[al.Renewal(30), al.Claim(100)], bonus=al.CompoundBonus(0.02))
    policy = al.Policy.endowment(50, 8, 10_000)
    loss = loss_variable(policy, basis, 2, 1_000).expression
    assert isinstance(loss, sympy.Piecewise)
    chances = [*(al.death_probability(basis, 52, defer=k) for k in range(6)), al.survival(basis, 52, 6)]
    mean = sum(chance * value(loss.subs("K", k), basis) for k, chance in enumerate(chances))
    assert mean == pytest.approx(policy.reserve(basis, 2, 1_000), rel=1e-9)


def test_a_contingent_claim_needs_the_deaths_in_order():
    benefit = al.DeathBenefit(1_000, on="x-before-y", timing="immediate")
    loss = loss_variable(al.Policy(al.Joint(60, 55), [benefit], al.Premiums("single")), BASIS, premium=0)
    for x, y, expected in [(3.5, 8.0, 1_000 * 1.04**-3.5), (8.0, 3.5, 0)]:
        lifetimes = {"T_x": x, "T_y": y, "K_x": int(x), "K_xy": int(min(x, y))}
        assert value(loss.expression.subs(lifetimes), BASIS) == pytest.approx(expected)
    with pytest.raises(al.ActulibError, match="two lives"):
        loss.at(3.5)
