"""Karup's table, approached on a stand-in basis, and the same pattern on G82."""

from typing import TYPE_CHECKING

from actulib.mortality import G82, Gompertz
from actulib.papers.frames import beside, frame
from actulib.papers.g82 import G82_DISABLEMENT
from actulib.papers.stastny.basis import DisabilityBasis
from actulib.papers.stastny.ratios import scaling

if TYPE_CHECKING:
    from pandas import DataFrame

# Karup's ratios as Šťastný (1938) quotes them, by age at entry and terminal age.
_KARUP = {
    (25, 55): 1.326,
    (35, 55): 1.332,
    (45, 55): 1.338,
    (25, 60): 1.316,
    (30, 60): 1.320,
    (40, 60): 1.330,
    (45, 60): 1.336,
    (50, 60): 1.341,
}
_CASES = [(25, 55), (45, 55), (25, 60), (50, 60), (25, 65), (40, 65), (55, 65)]


def g82_basis(interest: float = 0.045) -> DisabilityBasis:
    """The Danish G82 forces for men."""
    return DisabilityBasis(G82_DISABLEMENT, G82(), interest=interest)


def railway_basis(interest: float = 0.035) -> DisabilityBasis:
    """A stand-in for Karup's basis: G82 mortality, and disablement from 0.0038 at 40 to 0.098 at 65."""
    growth = (98 / 3.8) ** (1 / 25)
    return DisabilityBasis(Gompertz(0.0038 / growth**40, growth), G82(), interest=interest)


def tables() -> "dict[str, DataFrame]":
    """Karup's ratios beside those of the stand-in basis, and the ratio and its times on G82.

    >>> tables()["karup"].loc[(45, 55), "k = 1/3"].round(4).tolist()
    [1.3379, 1.338]
    """
    railway, g82 = railway_basis(), g82_basis()

    def row(age: int, end: int, k: float) -> dict[str, float]:
        found = scaling(g82, age, end - age, k)
        return {
            "premium": found.premium,
            "scaled premium": found.scaled_premium,
            "ratio": found.ratio,
            "benefit time": found.benefit_time,
            "premium time": found.premium_time,
            "ratio for active mortality × 1.3": scaling(
                g82, age, end - age, 0.3, force="active-mortality"
            ).ratio,
        }

    cases = [*((age, end, 0.3) for age, end in _CASES), (25, 65, 1), (25, 65, 4)]
    return {
        "karup": beside(
            ["age", "terminal age"],
            ["k = 1/3", "k = 0.3"],
            {key: (ratio, ratio) for key, ratio in _KARUP.items()},
            lambda age, end: [scaling(railway, age, end - age, k).ratio for k in (1 / 3, 0.3)],
            "P'/P on a stand-in for Karup's basis. The factor is printed as 1.3, but the table fits 4/3.",
        ),
        "g82": frame(
            ["age", "terminal age", "k"], {case: row(*case) for case in cases}, "G82, 4.5%. Not in the paper."
        ),
    }
