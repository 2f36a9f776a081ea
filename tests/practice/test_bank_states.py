"""The closed forms of lessons 10 and 14 agree with the differential equations, on the numbers as worded."""

import re

import pytest

from actulib import multistate as ms
from actulib import practice
from actulib.papers import ramlau_hansen as rh
from actulib.practice.questions import numbers_in

pytestmark = pytest.mark.parametrize("variant", [1, 2])

FOR_LIFE = 600


def figures(text):
    return [float(each.replace(",", "")) for each in re.findall(r"\d+(?:,\d{3})*(?:\.\d+)?", text)]


def read(id, variant):
    """The figures of the stem, the first figure of each prompt, and the numerical answers."""
    question = practice.get(id).question(variant)
    parts = [part for part in question.parts if part.kind != "choice"]
    asked = [next(iter(figures(part.prompt)), None) for part in parts]
    return figures(question.text), asked, [numbers_in(part.scheme)[0].value for part in parts]


def model(sigma, mu, rho, nu):
    return ms.MarkovModel({("h", "s"): sigma, ("h", "d"): mu, ("s", "h"): rho, ("s", "d"): nu})


def test_ill_at_the_end(variant):
    (n, amount, rate, sigma, mu, nu), _, answers = read("states-paid-if-ill-at-the-end", variant)
    basis = ms.MarkovBasis(model(sigma, mu, 0, nu), rate / 100)
    value = ms.MarkovPolicy(40, n, ms.Maturity("s", amount)).value(basis)
    assert answers == pytest.approx([basis.model.probability("h", "s", 40, n), value])


def test_euler_steps(variant):
    (_, *forces), (h, _), answers = read("states-euler-steps", variant)
    one, two = (model(*forces).matrix(40, years, step=h) for years in (h, 2 * h))
    assert answers == pytest.approx([one[0, 0], two[0, 1]])


def test_sick_by_any_route(variant):
    (_, *forces), (t, _), answers = read("states-sick-by-any-route", variant)
    amount, force = figures(practice.get("states-sick-by-any-route").question(variant).part("ii").prompt)
    basis = ms.MarkovBasis(model(*forces), force_of_interest=force)
    value = ms.MarkovPolicy(40, FOR_LIFE, ms.Annuity("s", amount)).value(basis)
    assert answers == pytest.approx([basis.model.probability("h", "s", 40, t), value])


def test_stepped_cover(variant):
    stem, (*_, t), answers = read("states-stepped-cover", variant)
    n, low, m, high, sigma, mu, force, initial, share = stem
    basis = ms.MarkovBasis(model(sigma, mu, 0, 0), force_of_interest=force)
    cover = [ms.LumpSum("h", "s", low, end=m), ms.LumpSum("h", "s", high, start=m)]
    solved = ms.MarkovPolicy(40, n, cover, ms.Premium("h")).solve(basis)
    kept = 1 - share / 100
    premium = (solved.benefits() + initial) / (kept * solved.premium_annuity())
    reserve = solved.benefits(t) - kept * round(premium) * solved.premium_annuity(t)
    assert answers == pytest.approx([solved.benefits(), premium, reserve])


def test_income_protection(variant):
    (n, amount, force, sigma, mu, nu), (*_, t), answers = read("states-income-protection", variant)
    basis = ms.MarkovBasis(model(sigma, mu, 0, nu), force_of_interest=force)
    solved = ms.MarkovPolicy(40, n, ms.Annuity("s", amount), ms.Premium("h")).solve(basis)
    assert answers == pytest.approx([solved.benefits(), solved.premium, solved.at(t, "s"), solved.at(t, "h")])
    assert answers[-1] < 0


def test_cover_for_life(variant):
    (amount, force, sigma, *others), (*_, worse), answers = read("states-cover-for-life", variant)
    old, new = (ms.MarkovBasis(model(each, *others), force_of_interest=force) for each in (sigma, worse))
    policy = ms.MarkovPolicy(40, FOR_LIFE, ms.Annuity("s", amount), ms.Premium("h"))
    solved = policy.solve(old)
    assert answers == pytest.approx(
        [solved.at(0, "s"), solved.premium, policy.reserve(new, 0, premium=answers[1])]
    )


def test_surplus_on_a_disability_policy(variant):
    (amount, *forces), _, answers = read("surplus-disability-for-life", variant)
    bases = [
        ms.MarkovBasis(model(sigma, mu, 0, nu), force_of_interest=force)
        for force, sigma, mu, nu in (forces[::2], forces[1::2])
    ]
    surplus = rh.Surplus(ms.MarkovPolicy(40, FOR_LIFE, ms.Annuity("s", amount), ms.Premium("h")), *bases)
    rates = [surplus.rate(1, state) for state in "hs"]
    assert answers == pytest.approx([surplus.reserves.at(1, "s"), *rates, surplus.present_value()])


def test_surplus_on_a_pure_endowment(variant):
    (assured, n, *forces), (t, *_), answers = read("surplus-pure-endowment", variant)
    bases = [
        ms.MarkovBasis(ms.MarkovModel({("h", "d"): mu}), force_of_interest=force)
        for force, mu in (forces[::2], forces[1::2])
    ]
    surplus = rh.Surplus(ms.MarkovPolicy(40, n, ms.Maturity("h", assured)), *bases)
    terminal, increased = rh.TerminalBonus(surplus).amount(), rh.IncreasedBenefits(surplus).multiple([t, n])
    assert answers == pytest.approx(
        [surplus.rate(t), surplus.present_value(), terminal, assured * increased[0]]
    )
    assert assured * increased[1] == pytest.approx(assured + terminal)
