import math
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.linalg import expm

import actulib as al
from actulib import multistate as ms
from tests.multistate.models import SICKNESS


def test_constant_forces_give_the_matrix_exponential():
    random = np.random.default_rng(1)
    for count in (2, 3, 5):
        forces = random.uniform(0, 2, (count, count)) * (1 - np.eye(count))
        model = ms.MarkovModel({(f"s{i}", f"s{j}"): forces[i, j] for i, j in np.argwhere(forces)})
        assert model.matrix(30.4, 3.7) == pytest.approx(
            expm(3.7 * (forces - np.diag(forces.sum(1)))), abs=1e-10
        )


def test_chapman_kolmogorov():
    whole = SICKNESS.matrix(50, 20)
    assert whole == pytest.approx(SICKNESS.matrix(50, 7.3) @ SICKNESS.matrix(57.3, 12.7), abs=1e-10)
    assert whole == pytest.approx(
        SICKNESS.matrix(50, 7.3) @ SICKNESS.matrix(50, 12.7, duration=7.3), abs=1e-10
    )
    assert whole.sum(1) == pytest.approx(1, abs=1e-12)


def test_occupancy_leaves_out_those_who_come_back():
    hazard = 9e-4 * 10 + sum(
        b / c * (math.exp(c * 70) - math.exp(c * 60)) for b, c in [(3.47e-6, 0.138), (7.58e-5, 0.087)]
    )
    assert SICKNESS.occupancy("healthy", 60, 10) == pytest.approx(math.exp(-hazard), rel=1e-10)
    assert SICKNESS.probability("healthy", "healthy", 60, 10) > math.exp(-hazard) + 5e-4
    assert SICKNESS.occupancy("dead", 60, 10) == SICKNESS.occupancy("sick", 60, 0) == 1


def test_arrays_equal_the_calls_one_at_a_time():
    ages, years = np.array([[40], [55.5]]), np.array([0, 2.5, 10])
    one_by_one = [[SICKNESS.probability("sick", "healthy", age, n) for n in years] for age in ages[:, 0]]
    assert SICKNESS.probability("sick", "healthy", ages, years) == pytest.approx(
        np.array(one_by_one), abs=1e-10
    )
    assert SICKNESS.force("sick", "dead", [60, 70]) == pytest.approx(
        1.4 * SICKNESS.force("healthy", "dead", [60, 70])
    )


def test_euler_steps_match_models_for_quantifying_risk_example_14_10():
    model = ms.MarkovModel(
        {
            ("0", "1"): lambda t: 0.2 + 0.1 * t,
            ("1", "0"): 0.5,
            ("0", "2"): 0.2,
            ("1", "2"): lambda t: 0.2 + 0.125 * t,
        }
    )
    found = model.matrix(0, [1, 2], step=0.1)[:, 0, :2].ravel()
    assert found == pytest.approx([0.6671370608, 0.1443974554, 0.447983042, 0.1860788726], abs=1e-9)
    assert found == pytest.approx([0.667, 0.144, 0.448, 0.186], abs=5e-4)


def test_dependent_probabilities_of_cm1_april_2023_q4():
    total = -math.log(1 - 0.25 - 0.35)
    death = -math.log(1 - 0.7 * -math.expm1(-total * 0.25 / 0.6))
    model = ms.MarkovModel({("in", "dead"): death, ("in", "other"): total * 0.35 / 0.6})
    assert model.matrix(40, 1)[0, 1:] == pytest.approx([0.174003417, 0.370208439], abs=1e-9)


def test_contingent_probability_of_cm1_september_2023_q3():
    model = ms.MarkovModel({("both", "x first"): 0.025, ("both", "y first"): 0.01})
    assert np.diff(model.probability("both", "x first", 0, [5, 6])) == pytest.approx(0.0206234106, abs=1e-10)


@pytest.mark.parametrize("jump", [45, 44.37])
def test_a_force_may_jump_and_need_not_take_arrays(jump):
    model = ms.MarkovModel({("a", "b"): lambda age: 0.01 if age < jump else 0.05})
    exact = math.exp(-0.01 * (jump - 40.2) - 0.05 * (50.2 - jump))
    assert model.probability("a", "a", 40.2, 10) == pytest.approx(exact, rel=1e-8)
    assert model.occupancy("a", 40.2, 10) == pytest.approx(exact, rel=1e-8)


def test_simulated_lives_follow_the_probabilities_and_the_seed():
    lives = SICKNESS.paths(50, 25, 20_000, seed=3)
    for state in SICKNESS.states:
        p = SICKNESS.probability("healthy", state, 50, np.array([10, 25]))
        assert (np.abs(lives.share(state, [10, 25]) - p) < 4 * np.sqrt(p * (1 - p) / 20_000)).all()
    few = list(SICKNESS.paths(50, 25, 50, seed=3))
    assert few == list(SICKNESS.paths(50, 25, 50, seed=3)) != list(SICKNESS.paths(50, 25, 50, seed=4))
    assert {path[0] for path in few} == {(0, "healthy")}


def test_the_symbolic_forward_equations_give_the_slopes():
    slopes = SICKNESS.kolmogorov("sick").slopes(age=55, t=6)
    numeric = np.diff(SICKNESS.matrix(55, [5.999, 6.001])[:, 1], axis=0)[0] / 0.002
    assert list(slopes.values()) == pytest.approx(numeric, rel=1e-6)


def test_names_stay_text_in_the_diagram_and_the_equations():
    model = ms.MarkovModel({("<script>", "a & $b$"): 0.03, ("a & $b$", "<script>"): al.G82()})
    picture = ElementTree.fromstring(model._repr_html_())
    texts = ["".join(node.itertext()) for node in picture if node.tag.endswith("text")]
    assert texts == ["μ01 = 0.03", "μ10", "<script> (0)", "a & $b$ (1)"]
    assert "script" not in model.kolmogorov()._repr_latex_()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ms.MarkovModel({}), "dictionary"),
        (lambda: ms.MarkovModel({"healthy": 0.1}), "pair of names"),
        (lambda: ms.MarkovModel({("a", "a"): 0.1}), "staying"),
        (lambda: ms.MarkovModel({("a", "b"): -0.1}), "from a to b"),
        (lambda: ms.MarkovModel({("a", "b"): 0.1}, states=["a"]), "each state once"),
        (lambda: ms.MarkovModel({("a", "b"): lambda age: 50 - age}).matrix(40, 20), "zero or more"),
        (lambda: ms.MarkovModel({("a", "b"): lambda: 1}).matrix(40, 20), "one number"),
        (lambda: ms.MarkovModel({("a", "b"): 1e7}).matrix(40, 20), "too large"),
        (lambda: ms.MarkovModel({("a", "b"): "AM92"}).matrix(10, 1), "outside AM92"),
        (lambda: SICKNESS.probability("healthy", "ill", 40, 1), "'sick'"),
        (lambda: SICKNESS.scaled({("dead", "sick"): 2}), "no transition"),
        (lambda: SICKNESS.matrix(40, 1, step=0.3), "whole number of steps"),
        (lambda: SICKNESS.paths(40, 10).share("sick", 11), "10 years"),
        (lambda: ms.MarkovBasis(SICKNESS), "either"),
        (lambda: ms.MarkovBasis(SICKNESS, interest=4), "0.04"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(al.ActulibError, match=message):
        call()
