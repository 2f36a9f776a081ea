"""The paper's four appendices, rebuilt. Premiums and benefits are per 1,000 sum assured."""

from typing import TYPE_CHECKING

from actulib.papers.frames import beside, listed
from actulib.papers.marx import printed
from actulib.papers.marx.approximate import approximations, fund_premium, impaired, linear_approximations
from actulib.papers.marx.debts import (
    death_benefits,
    debt,
    debt_term,
    notional_annuity,
    premium,
    shortest_term,
    survival_ratio,
)
from actulib.valuation import Basis, annuity, annuity_certain

if TYPE_CHECKING:
    from pandas import DataFrame

Figures = list[tuple[str, float, float]]

_MULTIPLES = (2, 3, 4, 6)


def tables() -> "dict[str, DataFrame]":
    """Appendices I to IV, with each rebuilt figure beside the printed one.

    >>> tables()["appendix_2"].loc[2, "premium with the debt"].round(2).tolist()
    [33.4, 33.4]
    """
    old, basis = Basis("A1924-29 Ultimate", interest=0.03), Basis("A1949-52 Ultimate", interest=0.025)
    rated = {multiple: impaired(basis, multiple) for multiple in _MULTIPLES}

    def linear(term: int, age: int) -> list[float]:
        first, second = linear_approximations(old, age, term).values()
        return [
            1000 * P for P in (fund_premium(old, term), first.exact, first.approximate, second.approximate)
        ]

    def scaling(age: int, term: int) -> list[float]:
        fund, standard = fund_premium(basis, term), premium(basis, age, term)
        return [(premium(life, age, term) - fund) / (standard - fund) for life in rated.values()]

    return {
        "appendix_1": beside(
            ["term", "age"],
            ["sinking fund", "exact", "formula (1)", "formula (2)"],
            printed.APPENDIX_1,
            linear,
            "Premiums for a death benefit of t/m: A1924-29 ultimate, 3%. "
            "Formula (1) is misprinted for a term of 30.",
        ),
        "appendix_2": listed(
            {
                1: _whole_term(basis, rated[2]),
                **_same_premium(basis, rated[2]),
                5: _whole_life(basis, rated[3]),
            },
            "Five examples: A1949-52 ultimate, 2.5%. In example 3, f(16) is misprinted.",
        ),
        "appendix_3": beside(
            ["age", "term"],
            [f"q × {multiple}" for multiple in _MULTIPLES],
            printed.APPENDIX_3,
            scaling,
            "The left side of (13): A1949-52 ultimate, 2.5%.",
        ),
        "appendix_4": listed(
            _approximated(basis, rated[2], rated[4]),
            "Formulas (15) and (16) against (5): A1949-52 ultimate, 2.5%. In example 1, (15) is misprinted.",
        ),
    }


def _benefits(
    basis: Basis, h: float, m: int, given: dict[int, int], schedule: str = "sinking-fund"
) -> Figures:
    benefits = 1000 * death_benefits(basis, h, m, schedule=schedule)
    return [(f"{schedule} benefit in year {t}", benefits[t - 1], figure) for t, figure in given.items()]


def _whole_term(basis: Basis, rated: Basis) -> Figures:
    """Age 40, 25 years, double mortality: the debt that keeps the standard premium."""
    standard, full = premium(basis, 40, 25), premium(rated, 40, 25)
    return [
        ("annuity-certain", annuity_certain(basis.rates, 25), 18.885),
        ("standard annuity", annuity(basis, 40, 25), 17.862),
        ("impaired annuity", annuity(rated, 40, 25), 16.945),
        ("standard premium", 1000 * standard, 31.59),
        ("impaired premium", 1000 * full, 34.62),
        ("extra premium", 1000 * (full - standard), 3.03),
        ("debt", debt(rated, 40, 25, standard), 0.5),
        ("linear-end debt", debt(rated, 40, 25, standard, schedule="linear-end"), 0.57),
        ("linear-start debt", debt(rated, 40, 25, standard, schedule="linear-start"), 0.51),
        *_benefits(basis, 0.5, 25, printed.BENEFITS),
    ]


def _same_premium(basis: Basis, rated: Basis) -> dict[int, Figures]:
    """The same life: a debt of 0.5 for 15 years, and two other debts at that premium."""
    target = premium(rated, 40, 25, 0.5, 15)
    relief = 1 - annuity(rated, 40, 25) * (target + basis.rates.d)
    shortest = shortest_term(rated, 40, 25, target)

    def linear(h: float, m: int, schedule: str, figure: float) -> tuple[str, float, float]:
        return f"{schedule} premium", 1000 * premium(rated, 40, 25, h, m, schedule=schedule), figure

    return {
        2: [
            ("annuity-certain, 15 years", annuity_certain(basis.rates, 15), 12.691),
            ("impaired annuity, 15 years", annuity(rated, 40, 15), 12.165),
            ("notional annuity", notional_annuity(rated, 40, 25, 0.5, 15), 17.303),
            ("premium with the debt", 1000 * target, 33.40),
            ("extra premium", 1000 * (target - premium(basis, 40, 25)), 1.81),
            linear(0.5, 15, "linear-end", 33.49),
            linear(0.5, 15, "linear-start", 33.28),
            *_benefits(basis, 0.5, 15, {1: 528, 10: 812}),
        ],
        3: [
            ("f required for a debt of 0.4", 1 - relief / 0.4, 0.9482),
            ("f(16)", survival_ratio(rated, 40, 16), 0.9534),
            ("f(17)", survival_ratio(rated, 40, 17), 0.9488),
            ("nearest term", debt_term(rated, 40, 25, target, 0.4, nearest=True), 17),
            linear(0.4, 17, "linear-start", 33.34),
            linear(0.4, 17, "linear-end", 33.52),
        ],
        4: [
            ("f required for a debt of 1", 1 - relief, 0.9793),
            ("f(9)", survival_ratio(rated, 40, 9), 0.9813),
            ("f(10)", survival_ratio(rated, 40, 10), 0.9780),
            ("shortest term", shortest, 10),
            ("debt", debt(rated, 40, 25, target, shortest), 0.94),
            linear(1, 10, "linear-end", 33.40),
        ],
    }


def _whole_life(basis: Basis, rated: Basis) -> Figures:
    """Whole life at 60, triple mortality, a debt of 0.667 for 15 years."""
    standard, full = premium(basis, 60, None), premium(rated, 60, None)
    target = premium(rated, 60, None, 0.667, 15)
    linear = debt(rated, 60, None, target, 15, schedule="linear-end")
    return [
        ("standard annuity", annuity(basis, 60), 13.508),
        ("standard premium", 1000 * standard, 49.64),
        ("impaired annuity", annuity(rated, 60), 8.363),
        ("impaired premium", 1000 * full, 95.18),
        ("extra premium without a debt", 1000 * (full - standard), 45.54),
        ("impaired annuity, 15 years", annuity(rated, 60, 15), 7.957),
        ("notional annuity", notional_annuity(rated, 60, None, 0.667, 15), 11.133),
        ("premium with the debt", 1000 * target, 65.43),
        ("extra premium", 1000 * (target - standard), 15.79),
        *_benefits(basis, 0.667, 15, {1: 370, 8: 658}),
        ("sum assured less the linear-end debt", 1000 * (1 - linear), 291),
        *_benefits(basis, linear, 15, {1: 338, 8: 669}, "linear-end"),
    ]


def _approximated(basis: Basis, double: Basis, quadruple: Basis) -> dict[int, Figures]:
    """A debt of 0.5: at 45 for 15 years out of 25, and at 50 for 12 years out of 20."""
    by_16 = approximations(basis, 50, 20, 4, 0.5, 12)[16].approximate
    return {
        1: [
            ("standard annuity, 15 years", annuity(basis, 45, 15), 12.221),
            ("standard annuity, 25 years", annuity(basis, 45, 25), 17.192),
            ("impaired annuity, 15 years", annuity(double, 45, 15), 11.778),
            ("impaired annuity, 25 years", annuity(double, 45, 25), 15.775),
            ("notional annuity by (5)", notional_annuity(double, 45, 25, 0.5, 15), 16.36),
            ("notional annuity by (15)", approximations(basis, 45, 25, 2, 0.5, 15)[15].approximate, 16.39),
        ],
        2: [
            ("annuity-certain, 12 years", annuity_certain(basis.rates, 12), 10.514),
            ("annuity-certain, 20 years", annuity_certain(basis.rates, 20), 15.979),
            ("standard annuity, 12 years", annuity(basis, 50, 12), 10.043),
            ("standard annuity, 20 years", annuity(basis, 50, 20), 14.406),
            ("impaired annuity, 12 years", annuity(quadruple, 50, 12), 8.800),
            ("impaired annuity, 20 years", annuity(quadruple, 50, 20), 11.026),
            ("sinking fund premium", 1000 * fund_premium(basis, 20), 38.19),
            ("standard premium", 1000 * premium(basis, 50, 20), 45.02),
            ("notional annuity by (5)", notional_annuity(quadruple, 50, 20, 0.5, 12), 12.00),
            ("premium by (16)", 1000 * by_16, 58.41),
            ("notional annuity by (16)", 1 / (by_16 + basis.rates.d), 12.08),
        ],
    }
