import numpy as np
import pytest
import sympy

import actulib as al
from actulib.notation import (
    IDENTITIES,
    as_sum,
    evaluate,
    latex,
    net_rate,
    parse,
    plain,
    rewrite,
    typed,
    under_constant_force,
    value,
)

BASIS = al.Basis("AM92 Select", interest=0.05)
LETTERS = {"x": 52, "y": 47, "n": 12, "m": 4}

EXAMPLES = [
    ("temporary", "adue:[x]:<n>", "adue:[x] - PE:[x]:<n>*adue:[x]+n"),
    ("temporary", "2TA:x:<n>", "2A:x - 2PE:x:<n>*2A:x+n"),
    ("recursion", "A:x", "TA:x:<1> + PE:x:<1>*A:x+1"),
    ("deferred", "m|adue:x:y", "PE:x:y:<m>*adue:x+m:y+m"),
    ("guaranteed", "adue:x:guar<n>", "adue:<n> + n|adue:x"),
    ("endowment", "(IEA):x:<n>", "(ITA):x:<n> + n*PE:x:<n>"),
    ("term-assurance", "TA:x:<n>", "EA:x:<n> - PE:x:<n>"),
    ("premium-conversion", "EA:x:<n>", "1 - d*adue:x:<n>"),
    ("claims-acceleration", "EAbar:x:<n>", "(1+i)^0.5*TA:x:<n> + PE:x:<n>"),
    ("claims-acceleration", "2Abar:x", "(1+i)*2A:x"),
    ("arrears", "a:x:<n>", "adue:x:<n> - 1 + PE:x:<n>"),
    ("mthly", "a(12):x", "adue:x - 13/24"),
    ("mthly", "abar:x:<n>", "adue:x:<n> - 1/2*(1 - PE:x:<n>)"),
    ("uniform-deaths", "Abar:x", "i/delta*A:x"),
    ("uniform-deaths", "adue(4):x", "i*d/(i(4)*d(4))*adue:x - (i - i(4))/(i(4)*d(4))"),
    ("increasing", "(ITA):x:<n>", "(IA):x - PE:x:<n>*((IA):x+n + n*A:x+n)"),
    ("increasing", "(IA):x", "adue:x - d*(Iadue):x"),
    ("last-survivor", "A:last(x:y)", "A:x + A:y - A:x:y"),
    ("reversionary", "a:x|y", "a:y - a:x:y"),
    ("second-death", "A:x^2:y", "A:x - A:x^1:y"),
    ("survival", "PE:x:<n>", "v^n*(l:x+n)/lx"),
    ("commutation", "PE:x:<n>", "(D:x+n)/Dx"),
    ("certain", "(Ia):<n>", "(adue:<n> - n*v^n)/i"),
    ("accumulation", "sdue:x:<n>", "adue:x:<n>/PE:x:<n>"),
]


@pytest.mark.parametrize(("name", "before", "after"), EXAMPLES)
def test_an_identity_gives_the_textbook_formula_and_keeps_the_value(name, before, after):
    basis = BASIS.replace(method="udd") if name == "uniform-deaths" else BASIS
    found = rewrite(before, name)
    assert sympy.expand(plain(found) - parse(after)) == 0
    assert value(found, basis, LETTERS) == pytest.approx(value(parse(before), basis, LETTERS), rel=1e-11)


def test_every_identity_has_an_example():
    assert {name for name, _, _ in EXAMPLES} == set(IDENTITIES)


def test_an_identity_leaves_alone_what_it_does_not_fit():
    assert typed(rewrite("P*a:x|y = 5*A:x^1:y", "premium-conversion", "temporary")) == "P*a:x|y = 5*A:x^1:y"
    with pytest.raises(al.ActulibError, match="no identity called 'woolhouse'"):
        rewrite("a:x", "woolhouse")


@pytest.mark.parametrize(
    ("text", "function", "options"),
    [
        ("TAbar:x:<n>", al.assurance, {"timing": "immediate"}),
        ("m|TA:x:<n>", al.assurance, {"defer": 4}),
        ("EA:x:<n>", al.endowment, {}),
        ("EAbar:x:<n>", al.endowment, {"timing": "immediate"}),
        ("adue:x:<n>", al.annuity, {}),
        ("a:x:<n>", al.annuity, {"timing": "arrears"}),
        ("adue(12):x:<n>", al.annuity, {"frequency": 12}),
    ],
)
def test_the_net_rate_values_compound_growth(text, function, options):
    basis = al.Basis("AM92", interest=0.05)
    found = value(net_rate(text, sympy.Symbol("b")), basis, LETTERS | {"b": 0.02, "j": 1.05 / 1.02 - 1})
    assert found == pytest.approx(function(basis, 52, 12, amount=al.Compound(1, 0.02), **options), rel=1e-11)


SERIES = [
    "adue:x",
    "a(12):x:<n>",
    "m|abar:x:y:<n>",
    "EAbar:x:<n>",
    "2A:x",
    "(IA):x",
    "(Ia):x:<n>",
    "(Iadue)(4):x:<n>",
    "(ITAbar):x:<n>",
    "(IbarAbar):x",
    "Abar:x^2:y",
    "TA:x^1:y:<n>",
    "Abar:last(x:y)",
    "a:x|y",
    "adue:x:guar<m>",
    "nq:x^1:y",
    "e:x:<n>",
    "abar:x@3%",
]


@pytest.mark.parametrize("text", SERIES)
def test_sympy_closes_each_sum_under_constant_forces(text):
    mu, nu = sympy.symbols("mu nu")
    closed = under_constant_force(text, (mu, nu))
    assert not closed.has(sympy.Sum, sympy.Integral, al.notation.Factor)
    basis = al.Basis((al.ConstantForce(0.03), al.ConstantForce(0.02)), force_of_interest=0.05)
    found = value(closed, None, LETTERS | {"mu": 0.03, "nu": 0.02, "delta": 0.05})
    assert found == pytest.approx(evaluate(text, basis, **LETTERS), rel=1e-9)


def added_up(node, basis, letters):
    """The value of sums and integrals, term by term and by Gauss's rule."""
    for series in node.atoms(sympy.Sum, sympy.Integral):
        index, *ends = series.limits[0]
        low, high = (value(end, None, letters) for end in ends)
        nodes, weights = np.polynomial.legendre.leggauss(12)
        points = zip(low + (high - low) * (nodes + 1) / 2, weights * (high - low) / 2, strict=True)
        if isinstance(series, sympy.Sum):
            points = ((k, 1) for k in range(int(low), int(high) + 1))
        parts = (weight * value(series.function, basis, letters | {index.name: at}) for at, weight in points)
        node = node.xreplace({series: sympy.Float(sum(parts))})
    return value(node, basis, letters)


@pytest.mark.parametrize("text", ["m|a(4):x:<n>", "(IEA):x:<n>", "m|TAbar:last(x:y):<n>", "TAbar:x^2:y:<n>"])
def test_a_sum_has_the_value_of_its_symbol_when_the_force_rises_with_age(text):
    basis = al.Basis(al.Makeham(0.0007, 0.00005, 1.1), interest=0.05)
    assert added_up(as_sum(text), basis, LETTERS) == pytest.approx(evaluate(text, basis, **LETTERS), rel=1e-9)


def test_a_sum_is_written_with_discount_then_survival_then_death():
    assert r"v^{t}\,{}_{t}p_{x}\,\mu_{x+t}" in latex(as_sum("Abar:x"))
    assert r"v^{t}\,{}_{t}p_{x}\,\mu_{x+t}" in sympy.latex(as_sum("Abar:x"))
