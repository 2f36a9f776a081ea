"""A user's own tables: files, the Society of Actuaries' collection, and tables saved under a name."""

from typing import Any

from actulib.mortality import catalogue
from actulib.mortality.base import Mortality
from actulib.mortality.readers.saved import save_table, saved, saved_names

__all__ = ["find", "is_source", "open_table", "save_table", "saved_names"]


def find(name: str) -> Mortality | None:
    return saved(name)


def is_source(name: str) -> bool:
    return False


def open_table(name: str, **options: Any) -> Mortality:
    return catalogue.table(name)
