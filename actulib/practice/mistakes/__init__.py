"""The common mistakes, each written once as a change to a policy, a basis or a formula."""

from collections.abc import Mapping
from types import MappingProxyType

from actulib.practice.mistakes import factors, growth, life_tables, premiums, profit, states, two_lives  # noqa: F401
from actulib.practice.mistakes.changes import CATALOGUE, Mistake

MISTAKES: Mapping[str, Mistake] = MappingProxyType(
    dict(sorted(CATALOGUE.items(), key=lambda item: item[1].number))
)
"""Every mistake, by its permanent id."""

__all__ = ["MISTAKES", "Mistake"]
