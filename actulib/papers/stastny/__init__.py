"""Disability premiums by occupation, after Šťastný (1938).

"A note about premiums of disability benefits in connection with life insurance contract",
Aktuárské vědy 7(2).
"""

from actulib.papers.stastny.basis import DisabilityBasis
from actulib.papers.stastny.examples import g82_basis, railway_basis, tables
from actulib.papers.stastny.ratios import BENEFITS, Profile, Scaling, premium, profile, scaling

__all__ = [
    "BENEFITS",
    "DisabilityBasis",
    "Profile",
    "Scaling",
    "g82_basis",
    "premium",
    "profile",
    "railway_basis",
    "scaling",
    "tables",
]
