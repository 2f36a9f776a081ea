"""The lives, bases and lesson sections that the exercises on two lives share."""

from actulib.mortality import ConstantForce
from actulib.practice import authoring as ex
from actulib.valuation import Basis, Life, force_of_mortality

TABLES = ("PMA92C20", "PFA92C20")
COUPLE = Basis(TABLES, interest=0.04)

JOINT = "Lesson 08, Joint life probabilities"
LAST = "Lesson 08, The last survivor"
DEFERRED = "Lesson 08, Temporary and deferred benefits"
RESERVES = "Lesson 08, Reserves depend on who is alive"
PROFIT = "Lesson 08, Mortality profit on two lives"
CONTINGENT = "Lesson 09, Contingent probabilities and assurances"
REVERSION = "Lesson 09, Reversionary annuities"
LIMITED = "Lesson 09, Reversions with a time limit"

CONVERSION = "The pensioner tables print annuities but no assurances, so use $A = 1 - d\\ddot{a}$."


def ages(draw: ex.Draw, low: int, high: int) -> tuple[int, int]:
    """A man's age and a woman's, with a gap for which the tables print joint life annuities."""
    man = draw.integer(low, high)
    return man, man + draw.choice(-5, -4, -3, -2, -1, 1, 2)


def couple(x: int, y: int) -> str:
    """The two lives in words, for the middle of a sentence."""
    return f"a man aged exactly {x} and a woman aged exactly {y}"


def stated(basis: Basis) -> str:
    """The assumptions for a man and a woman."""
    return ex.describe(basis, lives=("the man", "the woman"))


def constant_forces(draw: ex.Draw, *, discounted: bool = True) -> tuple[Basis, int, int, str]:
    """A basis of two different constant forces of mortality, two ages, and the paragraph that says so."""
    x, y = draw.integer(65, 75), draw.integer(55, 64)
    first, second = draw.decimal(0.025, 0.05, 0.005), draw.decimal(0.01, 0.02, 0.002)
    laws = (ConstantForce(first), ConstantForce(second))
    words = (
        f"A man aged $x = {x}$ has a constant force of mortality of {first:g} a year, and a woman aged "
        f"$y = {y}$ has one of {second:g} a year. Their lifetimes are independent."
    )
    if not discounted:
        return Basis(laws), x, y, words
    delta = draw.decimal(0.03, 0.06, 0.005)
    return Basis(laws, force_of_interest=delta), x, y, f"{words} The force of interest is {delta:g} a year."


def forces_of(basis: Basis, age: int) -> list[str]:
    """The two lives' forces of mortality at an age, as they are typed."""
    return [f"{force_of_mortality(basis, Life(age, table=table)):g}" for table in (0, 1)]
