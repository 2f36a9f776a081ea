"""The quick route for blocks of plain assurances gives what their flows give."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import actulib as al
from actulib.policies import equivalence_premium, present_value
from actulib.policies.blocks import block_values

pick = st.sampled_from


@given(
    pick(["AM92", "AM92 Select", "A1924-29 Select", "ELT15 Males"]),
    pick(["exam", "udd", "constant-force"]),
    pick([-0.5, -0.01, 0, 0.04, 0.99]),
    pick(["whole_life", "term_assurance", "endowment", "pure_endowment"]),
    pick(["year-end", "immediate"]),
    pick([1, 12]),
    st.data(),
)
def test_the_quick_route_equals_the_general_one(name, method, interest, product, timing, frequency, data):
    basis = al.Basis(name, interest, method=method)
    ages = np.array([20, 45, int(basis.mortality.last_select_age)])
    terms = np.array([data.draw(st.integers(1, 130)) for _ in ages])
    left = np.minimum(terms, basis.mortality.last_age - ages)
    t = np.array([data.draw(st.integers(0, int(most))) for most in left])
    options = {"sum_assured": [1, 500, 20_000], "frequency": frequency}
    options |= {} if product == "whole_life" else {"term": terms}
    options |= {} if product == "pure_endowment" else {"timing": timing}
    policy = getattr(al.Policy, product)(ages, **options)
    assert block_values(policy, basis, t) is not None
    premium = equivalence_premium(policy.flows(basis), basis)
    assert policy.premium(basis) == pytest.approx(premium, rel=1e-12, abs=0)
    for paid in (0, 3e6):
        general = present_value(policy.flows(basis, t), basis, paid)
        assert policy.reserve(basis, t, paid) == pytest.approx(general, rel=1e-12, abs=0)


def test_a_block_refuses_what_the_general_route_refuses():
    basis, block = al.Basis("AM92", 0.04), al.Policy.endowment([40, 115], 10)
    with pytest.raises(al.ActulibError, match="outside AM92"):
        block.reserve(basis, 8)
    with pytest.raises(al.ActulibError, match="after the end"):
        block.reserve(basis, 11)
    with pytest.raises(al.ActulibError, match="do not match"):
        block.reserve(basis, 2, [1, 2, 3])
