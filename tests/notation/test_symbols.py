import pickle

import pytest
import sympy

import actulib as al
from actulib.notation import Age, Figure, Over, Plus, Times, latex, minus, parse, plain, read, typed
from actulib.notation import symbols as s

x, n, P = sympy.symbols("x n P")

LATEX = {
    "adue(12):[45]:<20>": r"\ddot{a}_{[45]:\overline{20}\vert}^{(12)}",
    "10|abar:x": r"{}_{10\vert}\bar{a}_{x}",
    "adue:65:guar<5>": r"\ddot{a}_{\overline{65:\overline{5}\vert}}",
    "sdue:<n>": r"\ddot{s}_{\overline{n}\vert}",
    "2TAbar:x:<n>": r"{}^{2}\bar{A}_{\overset{1}{x}:\overline{n}\vert}",
    "PE:x:<n>": r"A_{x:\overset{1}{\overline{n}\vert}}",
    "(IEA):x:<n>@j": r"(IA)_{x:\overline{n}\vert}^{@j}",
    "(IbarAbar):x": r"(\bar{I}\bar{A})_{x}",
    "A:last(x:y)": r"A_{\overline{xy}}",
    "TA:60:55:<10>": r"A_{\overset{1}{\widehat{60:55}}:\overline{10}\vert}",
    "A:60^2:55": r"A_{\overset{2}{60}:55}",
    "a:x|y": r"a_{x\vert y}",
    "adue:55(y)": r"\ddot{a}_{55(y)}",
    "m|nq[x]+1": r"{}_{m\vert n}q_{[x]+1}",
    "ecirc:x": r"\mathring{e}_{x}",
    "d(12)": r"d^{(12)}",
    "v^10@6%": r"v_{6\%}^{10}",
    "2A:x - (A:x)^2": r"{}^{2}A_{x} - \left(A_{x}\right)^{2}",
    "75000*0.5*P/10V": r"\frac{75{,}000 \times 0.5\,P}{{}_{10}V}",
}


@pytest.mark.parametrize("text", LATEX)
def test_latex_and_typed(text):
    assert read(text).latex == LATEX[text]
    assert read(text).typed == text


def test_symbols_take_part_in_algebra():
    annuity, cover = s.annuity(x, n), s.endowment(x, n)
    [premium] = sympy.solve(sympy.Eq(P * annuity, 100 * cover), P)
    assert typed(premium.subs({x: 45, n: 20})) == "100*EA:45:<20>/adue:45:<20>"
    assert sympy.latex(annuity) == latex(annuity)
    assert pickle.loads(pickle.dumps(premium)) == premium


def test_written_arithmetic_keeps_its_order_through_a_substitution():
    written = Plus(Times(30, Plus(s.annuity(x), minus(1))), 250, minus(Over(Figure(0.4643, 5), P)))
    assert typed(written.subs(x, 45)) == "30*(adue:45 - 1) + 250 - 0.46430/P"
    assert sympy.latex(Times(2, P) ** n) == r"\left(2\,P\right)^{n}"
    assert sympy.latex(n * minus(P)) == r"n \left(-P\right)"
    assert plain(written) == 30 * s.annuity(x) + 220 - 0.4643 / P


def test_a_status_is_select_only_while_its_table_is():
    basis = al.Basis(("AM92 Select", "PFA92C20"), interest=0.04)
    pair = al.LastSurvivor(60, 55)
    assert [str(s.status_of(pair.later(t), basis)) for t in (1, 2)] == ["last([60]+1:56)", "last(62:57)"]
    assert str(s.status_of(al.Contingent(60, 55, order=2).swapped(), basis)) == "55(y)^2:[60](x)"
    assert s.status_of(60, al.Basis("AM92")) == Age(60)


def test_a_new_kind_drops_what_does_not_suit_it():
    assert parse("adue(12):45:<20>@6%").replace(kind="pure-endowment") == parse("PE:45:<20>@6%")


@pytest.mark.parametrize(
    "build",
    [
        lambda: s.annuity("__import__('os')"),
        lambda: s.annuity(45, rate="0.04"),
        lambda: s.annuity(45, timing="immediate"),
        lambda: s.annuity(45, moment=2),
        lambda: s.endowment(45, None),
        lambda: s.assurance(None),
        lambda: s.annuity(al.Joint(60, 55)),
        lambda: latex("x"),
    ],
)
def test_nonsense_and_text_are_refused(build):
    with pytest.raises(al.ActulibError):
        build()
