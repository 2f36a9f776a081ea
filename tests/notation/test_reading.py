"""Spellings met in real candidates' posts, and the traps among them."""

import pickle

import pytest
import sympy

from actulib import ActulibError
from actulib.notation import Age, Lives, NotationError, parse, read, typed
from actulib.notation import symbols as s

x, y, n, m, t, j, P, S = sympy.symbols("x y n m t j P S")
S35, S45, S55 = (Age(age, select=True) for age in (35, 45, 55))
XY = Lives("joint", x, y)
ARREARS, CONTINUOUS, AT_ONCE = ({"timing": timing} for timing in ("arrears", "continuous", "immediate"))
RISING = {"increasing": "yearly"}

SPELLINGS = [
    (["a:<41>", "a41", "a<41>", "a_41|"], s.annuity(None, 41, **ARREARS)),
    (["abar:<20>"], s.annuity(None, 20, **CONTINUOUS)),
    (["(Ia):<41>", "(Ia)41"], s.annuity(None, 41, **ARREARS, **RISING)),
    ([r"a^((4))_4\bar|", "a(4):<4>"], s.annuity(None, 4, frequency=4, **ARREARS)),
    (["adue:<n>", "adue_n"], s.annuity(None, n)),
    (["s:<n>"], s.accumulation(None, n, **ARREARS)),
    (["sdue:<n>"], s.accumulation(None, n)),
    (["i(12)", "i^(12)"], s.i(12)),
    (["d(12)"], s.d(12)),
    (["a(bar)x", "a bar x", "abar:x", "āx"], s.annuity(x, **CONTINUOUS)),
    (["adue:[55]", "ä[55]", "adue: [55]"], s.annuity(S55)),
    (["a(12)65"], s.annuity(65, frequency=12, **ARREARS)),
    (["adue(12):[55]:<30>"], s.annuity(S55, 30, frequency=12)),
    (["A:[45]@4%", "A:[45] @ 0.04", "A[45] at 4%"], s.assurance(S45, rate=0.04)),
    (["WA:[45]", "EA:[45]", "EA[45]", "A_{[45]}"], s.assurance(S45)),
    (["A:x", "A_x", "Ax", "A:x@i"], s.assurance(x)),
    (["A(45)", "A45"], s.assurance(45)),
    (["A(bar)(45) @4%"], s.assurance(45, rate=0.04, **AT_ONCE)),
    (["2A:x", "^2A_x", "²Ax"], s.assurance(x, moment=2)),
    (["(TA):x:<n>", "A^1_x:n]", "TA:x:<n>", "A1:x:<n>", "A:x^1:<n>"], s.assurance(x, n)),
    (["TAbar:x:<n>"], s.assurance(x, n, **AT_ONCE)),
    (["EAbar[45]"], s.assurance(S45, **AT_ONCE)),
    (["A[35]:30", "EA:[35]:<30>", "A:[35]:<30>"], s.endowment(S35, 30)),
    (["A_(x:n) @ j%"], s.endowment(x, n, rate=j)),
    (["A:x@i'%"], s.assurance(x, rate=sympy.Symbol("i'"))),
    (["v^n * npx", "v^n _np_x"], s.v() ** n * s.p(x, n)),
    (["PA[35]:30", "PE:[35]:<30>", "30E[35]"], s.pure_endowment(S35, 30)),
    (["nEx", "A:x:<n>^1"], s.pure_endowment(x, n)),
    (["D65/D[35]"], s.commutation("D", 65) / s.commutation("D", S35)),
    (["(N45 - N65)/M(45)"], (s.commutation("N", 45) - s.commutation("N", 65)) / s.commutation("M", 45)),
    (["v^20 * 20p[45]", "v^20 20p[45]"], s.v() ** 20 * s.p(S45, 20)),
    (["(IA):x+n"], s.assurance(x + n, **RISING)),
    (["I(A):[55]", "(IA)[55]"], s.assurance(S55, **RISING)),
    (["IA_60"], s.assurance(60, **RISING)),
    (["(IA)[35]:30", "(IEA):[35]:<30>"], s.endowment(S35, 30, **RISING)),
    (["(IA)^1_45:15", "(ITA):45:<15>"], s.assurance(45, 15, **RISING)),
    (["(Iadue):x"], s.annuity(x, **RISING)),
    (["qx+1"], s.q(x + 1)),
    (["q[45]+1"], s.q(S45.later(1))),
    (["_15p_45", "15p45", "{}_{15}p_{45}"], s.p(45, 15)),
    (["tqx"], s.q(x, t)),
    (["m|nqx"], s.q(x, n, m)),
    (["(t-1)px", "<t-1>px"], s.p(x, t - 1)),
    (["0.5q80.5"], s.q(80.5, 0.5)),
    (["l[x]+1"], s.l(Age(x, 1, select=True))),
    (["l(x+n)/l(x)"], s.l(x + n) / s.l(x)),
    (["mu_x", "µx"], s.mu(x)),
    (["d45", "d(45)"], s.deaths(45)),
    (["a(bar)xy", "abar:x:y (joint)"], s.annuity(XY, **CONTINUOUS)),
    (["a(bar)xy(bar)", "abar:last(x:y)"], s.annuity(Lives("last-survivor", x, y), **CONTINUOUS)),
    (["¯a 40:50:20"], s.annuity(Lives("joint", 40, 50), 20, **CONTINUOUS)),
    (["adue:x:y:<n>"], s.annuity(XY, n)),
    (["a:x|y"], s.annuity(Lives("reversionary", x, y), **ARREARS)),
    (["A:x^1:y"], s.assurance(Lives("first", x, y))),
    (["A:60:55^1"], s.assurance(Lives("first", Age(55, table=1), Age(60, table=0)))),
    (["n|adue:x"], s.annuity(x, defer=n)),
    (["tV"], sympy.Symbol("tV")),
    (["X^bar", "Xbar"], sympy.Symbol("Xbar")),
    (["e^x", "exp(x)"], sympy.exp(x)),
    (["a:<Inf>", "a:<Infinity>"], s.annuity(None, **ARREARS)),
    (["12Padue(12):[55]:<30>"], 12 * P * s.annuity(S55, 30, frequency=12)),
    (["10,000a(12)65"], 10_000 * s.annuity(65, frequency=12, **ARREARS)),
    (["0.02S(IA):[55]", "2% S (IA):[55]"], 0.02 * S * s.assurance(S55, **RISING)),
    (["adue:[55] - 1", "adue:[55]–1", "adue:[55] − 1"], s.annuity(S55) - 1),
    (["q[45] + 1"], s.q(S45) + 1),
    (["a:[55]+11/24"], s.annuity(S55, **ARREARS) + sympy.Rational(11, 24)),
    (["A:[45]+60*adue:[45]"], s.assurance(S45) + 60 * s.annuity(S45)),
    (["150,000 x A(45)", "£150,000×A45", "150000xA:45", "1.5e5 A:45"], 150_000 * s.assurance(45)),
    (["PA:45"], P * s.assurance(45)),
    (["2*A:x", "2 A:x"], 2 * s.assurance(x)),
    (["12A:x"], 12 * s.assurance(x)),
    (["1000q60"], 1000 * s.q(60)),
    (["S(1+j)"], S * (1 + j)),
    (["11/24(1-P)"], sympy.Rational(11, 24) * (1 - P)),
    (["-2^2"], -4),
    (["2^3^2"], 512),
    (["[1 - A:x:n]"], 1 - s.endowment(x, n)),
    (["(v^20*20p45)@6%"], s.v(0.06) ** 20 * s.p(45, 20)),
    (["P ~= 2", "P approx. = 2", "P c. = 2", "P = 2"], sympy.Eq(P, 2)),
    (["P >= 2"], P >= 2),
]


@pytest.mark.parametrize(("text", "meant"), [(text, meant) for texts, meant in SPELLINGS for text in texts])
def test_spellings(text, meant):
    assert parse(text) == meant


@pytest.mark.parametrize(
    "text",
    [
        "A[35]:30",
        "¯a 40:50:20",
        "PA[35]:30",
        "PA:45",
        "EA[45]",
        "a41",
        "a65",
        "1.5q60",
        "(t-1)px",
        "v*A:45 @6%",
        "1/2q45",
        "A:45(6%)",
        "A:45:20^1",
    ],
)
def test_a_guess_is_put_into_words(text):
    assert read(text).guesses


@pytest.mark.parametrize(
    ("marked", "reason"),
    [
        ("adue:45:>>20", "a term or a second age"),
        ("TA:60:>>55", "a term or a second age"),
        ("a:65>>+1", "part of the age"),
        ("EA:x:n>>-1", "part of the term"),
        ("v^>>20p45", "power end"),
        ("e^-0.02>>t", "part of the power"),
        ("1.04^>>1/2", "fractional power"),
        ("A:45/12>>P", "part of the divisor"),
        ("1/>>2A:45", "second moment"),
        ("adue:45:<20>" + ">>(12)", "a frequency"),
        ("n|A>>", "needs an age"),
        ("TA:45>>", "needs a term"),
        ("A:45@>>4", "Did you mean @4%"),
        ("20p45>>@4%", "needs a rate"),
        (">>(aq)d", "Multiple-decrement"),
        (">>A:60|55", "for annuities"),
        ("2 >>132", "missing"),
        ("1>>,5", "thousands"),
        ("3*>>(1 + 2", "never closed"),
        ("1 + 2>>)", "never opened"),
        ("1 + >>* 2", "should come here"),
        ("1 +>>", "stops early"),
        (">>", "nothing to read"),
        ("2 + >>the premium", "not a known symbol"),
        (">>__import__('os')", "no meaning"),
        ("9^>>9^9", "too large"),
        ("a:<>>1000000>", "too many years"),
        ("(" * 50 + ">>(1" + ")" * 51, "nested over 50"),
        (">>" + "P^" * 51 + "P", "nested over 50"),
        (">>" + "1/" * 200 + "1", "nested too deeply"),
        ("1+" * 1000 + ">>1", "over 2,000 characters"),
        (">>(10^9999)^9999", "too large"),
        (">>floor(exp(exp(exp(99))))", "too large"),
        (">>1/0", "no value"),
    ],
    ids=lambda text: text[:24],
)
def test_an_error_points_at_the_place(marked, reason):
    place = marked.rindex(">>")
    with pytest.raises(NotationError, match=reason) as caught:
        parse(marked[:place] + marked[place + 2 :])
    assert caught.value.position == place
    assert f"At character {place + 1}," in str(pickle.loads(pickle.dumps(caught.value)))


def test_the_limits_themselves_are_allowed():
    horner = "1 + v*(" * 49 + "1 + v*(P + 1)" + ")" * 49
    assert read(horner).typed == horner
    assert parse("1+" * 999 + "11") == 1010


def test_a_reading_keeps_the_order_the_terms_and_the_places():
    text = "P = 75,000*0.38900/15.888 – 4.5%(1 + i) ~= 1836"
    reading = read(text)
    assert reading.typed == "P = 75000*0.38900/15.888 - 4.5%*(1 + i) ~= 1836"
    assert reading.relations == ("=", "~=")
    assert reading.unknowns == {"P"}
    terms = reading.sides[1].terms
    assert [text[slice(*term.span)] for term in terms] == ["75,000*0.38900/15.888", "4.5%(1 + i)"]
    assert typed(terms[1].expr) == "-4.5%*(1 + i)"
    assert [number.figure.places for number in reading.numbers] == [0, 5, 3, 3, 0, 0]
    assert read("= 2").continues


def test_names_that_the_caller_expects():
    assert parse("2*prem*adue:45", names=["prem", "adue"]) == 2 * sympy.Symbol("prem") * s.annuity(45)
    assert read("EPV = 10V + P'").unknowns == {"EPV", "10V", "P'"}


def test_only_text_is_read():
    with pytest.raises(ActulibError, match="must be text"):
        parse(45)
