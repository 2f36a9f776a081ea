"""Ages and numbers as people write them."""

import re
from collections.abc import Iterable
from decimal import Decimal

OLDEST = 200
_BLANKS = {"", "-", "--", "–", "—", ".", "..", "...", "…", "na", "n/a", "#n/a", "nan", "null", "none"}
_NUMBER = re.compile(r"([+-]?)([.,]?\d[\d.,' ]{0,40}?)(e[+-]?\d{1,2})? ?([%‰]?)")
_AGE = re.compile(r"\[?(\d{1,3})(?:[.,]0+)?\]?(?: ?\+| (?:and|&|or) (?:over|above|older)| years?| yrs?)?")
_SPELLINGS = str.maketrans("−’·\xa0\u202f\u2009", "-'.   ") | {
    c + 0xFEE0: c for c in range(33, 127)
}  # full width


def _tidy(text: str) -> str:
    return text.translate(_SPELLINGS).lower().removeprefix("'")


def is_blank(text: str) -> bool:
    """Whether a cell is empty, or holds one of the marks that stand for no value."""
    return text.lower() in _BLANKS


def is_number(text: str) -> bool:
    """Whether a cell looks like a number, with either decimal mark."""
    return _NUMBER.fullmatch(_tidy(text)) is not None


def age_in(text: str) -> int | None:
    """The whole age in a cell, such as ``40``, ``[40]`` or ``110+``."""
    found = _AGE.fullmatch(_tidy(text))
    return int(found[1]) if found and int(found[1]) <= OLDEST else None


def number_in(text: str, decimal: str) -> Decimal | None:
    """The number in a cell with that decimal mark, and with any per cent or per mille sign applied.

    >>> number_in("9.287,5", ","), number_in("0.5%", "."), number_in("0,5", ".")
    (Decimal('9287.5'), Decimal('0.005'), None)
    """
    if not (found := _NUMBER.fullmatch(_tidy(text))):
        return None
    sign, digits, exponent, unit = found.groups("")
    whole, _, fraction = digits.partition(decimal)
    if not re.fullmatch(r"\d*|[1-9]\d{0,2}(?:(?:,\d\d)*[.,' ]\d{3})+", whole) or re.search("[.,']", fraction):
        return None
    plain = re.sub(r"\D", "", whole) + "." + fraction.replace(" ", "")
    return Decimal(sign + plain + exponent).scaleb({"": 0, "%": -2, "‰": -3}[unit])


def decimal_marks(texts: Iterable[str]) -> list[str]:
    """The decimal mark that reads most of the cells, or both marks if the cells cannot tell them apart."""
    readings = [(number_in(text, "."), number_in(text, ",")) for text in texts]
    points, commas = (sum(pair[k] is not None for pair in readings) for k in (0, 1))
    if points == commas and any(point != comma for point, comma in readings):
        return [".", ","]
    return ["." if points >= commas else ","]
