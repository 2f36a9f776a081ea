"""A disability basis recovered from a tariff, after Smid (1980).

"Simplified bases to describe a tariff system for disability annuities", Mitteilungen der Vereinigung
Schweizerischer Versicherungsmathematiker 1980, no. 3.
"""

from actulib.papers.smid.examples import paper_tariff, tables
from actulib.papers.smid.experiment import KnownBasis, closed_loop
from actulib.papers.smid.recovery import CLAIM_ANNUITIES, ClaimAnnuity, RecoveredBasis, recover
from actulib.papers.smid.tariffs import Tariff, fill_in

__all__ = [
    "CLAIM_ANNUITIES",
    "ClaimAnnuity",
    "KnownBasis",
    "RecoveredBasis",
    "Tariff",
    "closed_loop",
    "fill_in",
    "paper_tariff",
    "recover",
    "tables",
]
