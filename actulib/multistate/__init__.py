"""Markov models with named states: Kolmogorov's equations, Thiele's equation and simulation."""

from actulib.multistate.model import MarkovBasis, MarkovModel
from actulib.multistate.paths import Paths, Sample
from actulib.multistate.payments import Annuity, LumpSum, Maturity, Premium
from actulib.multistate.policy import MarkovPolicy
from actulib.multistate.reserves import Reserves

__all__ = [
    "Annuity",
    "LumpSum",
    "MarkovBasis",
    "MarkovModel",
    "MarkovPolicy",
    "Maturity",
    "Paths",
    "Premium",
    "Reserves",
    "Sample",
]
