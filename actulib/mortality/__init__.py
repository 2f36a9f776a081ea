"""Tables and laws of mortality, and ways to adjust them."""

from actulib.mortality.base import Mortality
from actulib.mortality.catalogue import table, table_names
from actulib.mortality.extracts import ExtractWarning
from actulib.mortality.laws import G82, ConstantForce, DeMoivre, ForceFunction, Gompertz, Makeham
from actulib.mortality.records import from_record as from_record
from actulib.mortality.records import to_record as to_record
from actulib.mortality.tables import LifeTable

__all__ = [
    "G82",
    "ConstantForce",
    "DeMoivre",
    "ExtractWarning",
    "ForceFunction",
    "Gompertz",
    "LifeTable",
    "Makeham",
    "Mortality",
    "table",
    "table_names",
]
