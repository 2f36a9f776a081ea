"""Random symbols and expressions."""

import sympy
from hypothesis import strategies as st

from actulib.notation import Age, Factor, Lives, Over, Plus, Power, Times, minus, symbols

x, y, n, t, j, P, S = sympy.symbols("x y n t j P S")

ages = st.integers(0, 130) | st.sampled_from(
    [x, y, x + n, y + t, x + 1, x + 50, x - 1, x + n + 1, 80.5, x + t - 1]
)
times = st.integers(1, 200) | st.sampled_from([n, t, n - t, n + 1, 0.5, sympy.Rational(1, 12), 20 - t, 2 * n])
rates = st.sampled_from([None, None, None, 0, 0.06, -0.01, 1.06 / 1.02 - 1, j, (1 + j) ** 2 - 1, 1e-5])
lives = st.builds(
    Age,
    ages,
    st.sampled_from([0, 0, 0, 1, 2, 20, 60, t, 0.5]),
    st.booleans(),
    st.sampled_from([None, None, None, None, 0, 1, "m", "f"]),
)
frequencies = st.sampled_from([1, 1, 2, 4, 12, 52, 100, sympy.Symbol("m")])
growth = st.sampled_from([None, None, "yearly", "continuous"])
waits = st.just(0) | times


def statuses(*kinds):
    return lives | st.builds(Lives, st.sampled_from(["joint", "last-survivor", *kinds]), lives, lives)


def payments(build, status, term, **more):
    common = {"defer": waits, "increasing": growth, "rate": rates, **more}
    spaced = {"timing": st.sampled_from(["advance", "arrears"]), "frequency": frequencies}
    return st.builds(build, status, term, **spaced, **common) | st.builds(
        build, status, term, timing=st.just("continuous"), **common
    )


cover = {
    "timing": st.sampled_from(["year-end", "immediate"]),
    "defer": waits,
    "increasing": growth,
    "moment": st.sampled_from([1, 1, 2, 3]),
    "rate": rates,
}
factors = st.one_of(
    payments(symbols.annuity, statuses("reversionary"), st.none() | times, guarantee=waits),
    payments(symbols.annuity, st.none(), st.none() | times),
    payments(symbols.accumulation, st.none() | statuses(), times),
    st.builds(symbols.assurance, statuses("first", "second"), st.none() | times, **cover),
    st.builds(symbols.endowment, statuses(), times, **cover),
    st.builds(symbols.pure_endowment, statuses("reversionary"), times, moment=cover["moment"], rate=rates),
    st.builds(symbols.p, statuses("reversionary"), times),
    st.builds(symbols.q, statuses("first", "second"), times | st.just(sympy.oo), waits),
    st.builds(symbols.e, statuses(), st.none() | times, st.booleans()),
    st.builds(Factor, st.sampled_from(["l", "deaths", "mu"]), lives),
    st.builds(symbols.commutation, st.sampled_from("DNSCMR"), lives, rates),
    st.builds(Factor, st.sampled_from("id"), frequency=frequencies, rate=rates),
    st.builds(Factor, st.sampled_from(["v", "delta"]), rate=rates),
)
numbers = st.sampled_from([1, 2, 12, 75_000, 0.05, 1.04, 1e-7, sympy.Rational(11, 24), -3, -0.5]).map(
    sympy.sympify
)
leaves = factors | numbers | st.sampled_from([P, S, n, x])
exponents = st.sampled_from([2, -1, -2, 0.5, n, n - t, sympy.Rational(1, 12)])

written = st.recursive(
    leaves,
    lambda inner: st.one_of(
        st.lists(inner, min_size=2, max_size=3).map(lambda items: Plus(*items)),
        st.lists(inner, min_size=2, max_size=3).map(lambda items: Times(*items)),
        st.builds(Over, inner, leaves | st.builds(Times, leaves, leaves)),
        st.builds(Power, factors | st.builds(Plus, factors, leaves), exponents),
        inner.map(minus),
    ),
    max_leaves=6,
)
