"""Schemes for a few typical questions, written out without the exercise bank."""

from actulib import Basis, ConstantForce
from actulib.notation import explain
from actulib.practice.marking import NumberScheme, Slip, Term, WorkingScheme, WrongAnswer, WrongFormula

SELECT = Basis("AM92 Select", interest=0.04)
COUPLE = Basis(("PMA92C20", "PFA92C20"), interest=0.04)


def slip(name):
    return Slip(name, f"made the slip {name}", f"Why {name} is wrong.", "Lesson 05, Expenses")


def working(marks, formula, basis=SELECT, wrong=(), decimals=2, given=None, **options):
    """``wrong`` maps the name of a slip to the text that it changes, and what that becomes."""
    formulas = [WrongFormula([slip(name)], formula.replace(*change)) for name, change in dict(wrong).items()]
    answers = [
        WrongAnswer(each.slips, *explain(each.formula, basis, given=given).band()) for each in formulas
    ]
    solution = explain(formula, basis, given=given)
    final = NumberScheme(marks, solution.exact, *solution.band(), decimals=decimals, wrong=answers)
    return WorkingScheme(final, formula, basis, given=given or {}, wrong=formulas, **options)


GROSS_TERMS = {
    "premiums": "P*adue:[45]:<25>",
    "benefits": "75000*EA:[45]:<25>",
    "initial expenses": "250 + 0.75*P",
    "renewal expenses": "30*(adue:[45]:<25> - 1)",
    "renewal commission": "0.05*P*(adue:[45]:<25> - 1)",
    "claim expenses": "300*EA:[45]:<25>",
}
GROSS_EQUATION = "{} = {} + {} + {} + {} + {}".format(*GROSS_TERMS.values())
GROSS = working(
    8,
    GROSS_EQUATION,
    terms=[Term(*term) for term in GROSS_TERMS.items()],
    wrong={
        "ultimate": ("[45]", "45"),
        "renewals-from-year-1": ("30*(adue:[45]:<25> - 1)", "30*adue:[45]:<25>"),
        "claim-on-death-only": ("300*EA", "300*TA"),
        "term-for-endowment": ("EA", "TA"),
    },
)
MONTHLY = working(
    8,
    "12*P*adue(12):[52]:<12> = 50000*TAbar:[52]:<12> + 50000*PE:[52]:<12> + 300 + 0.4*P"
    " + 60*(adue:[52]:<12> - 1)",
    instalments=12,
    wrong={
        "no-acceleration": ("TAbar", "TA"),
        "bare-adjustment": ("adue(12):[52]:<12>", "(adue:[52]:<12> - 11/24)"),
        "yearly-expense-monthly": ("60*(adue", "60*(adue(12)"),
        "initial-on-a-year": ("0.4*P", "0.4*12*P"),
    },
)
RESERVE = working(
    5,
    "50000*EA:57:<7> - P*adue:57:<7>",
    unknown="V",
    given={"P": 3320.64},
    terms=[Term("benefits", "50000*EA:57:<7>"), Term("premiums", "P*adue:57:<7>")],
    wrong={"wrong-duration": ("57:<7>", "56:<8>"), "no-premiums": (" - P*adue:57:<7>", "")},
)
FACTOR = working(
    4,
    "TA:[52]:<12>",
    unknown="X",
    decimals=6,
    wrong={"endowment-for-term": ("TA", "EA"), "reselect": ("TA:[52]:<12>", "A:[52] - PE:[52]:<12>*A:[64]")},
)
SURVIVOR = working(
    4, "10000*adue:last(67:64)", COUPLE, unknown="X", wrong={"joint": ("last(67:64)", "67:64")}
)
LAW = working(4, "1000*abar:40:<10>", Basis(ConstantForce(0.02), force_of_interest=0.05), unknown="X")
LOSS = working(4, "(1000*q56 - 8)*(50000 - 17905.56)", Basis("AM92", interest=0.04), unknown="X")
RECURSION = working(3, "((13036.83 + 3320.64)*1.04 - 50000*q56)/p56", unknown="V")
BONUS = working(
    7,
    "P*adue:52:<12> = 50000*(TA:52:<12>@4%/1.0192308*1.06^0.5 + PE:52:<12>@4%)",
    Basis("AM92", interest=0.06),
)
LETTERS = working(3, "P*U = B", LAW.basis, given={"U": 7.19163852, "B": 1438.327704})
CERTAIN = working(4, "10000*v^9 - P*adue:<9> = 0", wrong={"arrears": ("adue", "a")})
