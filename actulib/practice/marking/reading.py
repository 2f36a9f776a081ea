"""Numbers as people type them."""

import re
from dataclasses import dataclass
from math import isfinite

from actulib.errors import ActulibError

LONGEST = 500

_CHARACTERS = str.maketrans(
    dict.fromkeys("−–—‒‐‑﹣－", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u200a\u202f\u3000\t", " ")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | dict.fromkeys("≈≃≅＝", "=")
    | {"’": "'", "％": "%", "．": ".", "，": ",", "￡": "£"}
    | {chr(ord("０") + digit): str(digit) for digit in range(10)}
)
CURRENCY = r"(?:[£$€₹]|\b(?:GBP|USD|EUR|INR|Rs\.?)(?![a-z]))"
UNITS = (
    r"(?:(?!(?-i:P ?a))p\.? ?a\b\.?|p\.?m\b\.?"  # 12Pa is a premium times an annuity.
    r"|(?:per|a|each|/) ?(?:annum|year|yr|month|quarter|half[- ]year|policy|life)\b"
    r"|(?:half-)?yearly|annually|monthly|quarterly|years?\b|pounds?\b|lives\b|deaths\b"
    r"|\(?(?:to )?\d ?(?:d\.?p|s\.?f)\b\.?\)?)"
)
_MONEY = re.compile(CURRENCY, re.IGNORECASE)
_TAIL = re.compile(rf"(?<=[\d%)\sk.])(?:\s*(?:{UNITS}|[.;](?!\d)))+\s*$", re.IGNORECASE)
_HEAD = re.compile(r"^(?:(?:about|approx(?:imately|\.)?|roughly|answer:?|c\.|~)\s*)+", re.IGNORECASE)
_OUTCOME = re.compile(
    r"^(?:an? )?(?:mortality )?(?:profit|loss)(?: of|:)?|\(?(?:profit|loss)\)?\.?$", re.IGNORECASE
)
_NUMBER = re.compile(  # 28E37 is no number, but a pure endowment.
    r"(?P<sign>[-+]?) ?(?P<digits>[0-9.,][0-9.,' ]*?)(?:(?!(?-i:E)\d\d)e(?P<power>[-+]?[0-9]{1,3}))?"
    r" ?(?P<scale>%|per ?cent|k|thousand|m|mn|million|bn|billion)?",
    re.IGNORECASE,
)
_POWERS = {"": 0, "%": -2, "p": -2, "k": 3, "t": 3, "m": 6, "b": 9}
_WHOLE = r"[1-9]\d{{0,2}}(?:{0}\d{{3}})+"
_LAYOUTS = [
    re.compile(rf"(?P<whole>{whole})(?:{point}(?P<part>\d*|\d{{3}}(?: \d{{3}})* \d{{1,3}}))?")
    for whole, point in [
        (r"\d*", r"\."),
        (_WHOLE.format(","), r"\."),
        (r"[1-9]\d?(?:,\d\d)+,\d{3}", r"\."),  # lakhs and crores
        (_WHOLE.format("[ ']"), "[.,]"),
        (r"\d+", ","),
        (_WHOLE.format(r"\."), ","),
    ]
]
_ARITHMETIC = re.compile(r"(?:[-+*/^×÷·x()\[\]{}\d.,% ²³]|exp|sqrt|ln|e)+")


@dataclass(frozen=True)
class Entry:
    """A typed number. A calculation counts as having every decimal place."""

    value: float
    places: int = 300
    figures: int = 17
    percent: bool = False
    loss: bool = False

    def room(self, figures: int) -> float:
        """How far it may be from what it stands for, if it was rounded to so many figures or more.

        That is half a unit in the last place, but the closing zeros of a whole number may be rounding too.

        >>> Entry(152300, places=0, figures=6).room(4), Entry(152.3, places=1, figures=4).room(3)
        (50.0, 0.05)
        """
        if self.figures < figures:
            return 0.0
        digits = f"{abs(self.value):.0f}"[: self.figures] if self.places <= 0 else ""
        zeros = min(len(digits) - len(digits.rstrip("0")), self.figures - figures)
        return float(f"0.5e{zeros - self.places}")


def read_number(text: str) -> float:
    """The value of a number or a calculation, as people type one.

    >>> [read_number(text) for text in ["£2,132.10", "2 132", "(59.62)", "4%", "1.2e3", "=2132", "0,5"]]
    [2132.1, 2132.0, -59.62, 0.04, 1200.0, 2132.0, 0.5]
    """
    if not isinstance(text, str):
        raise ActulibError(f"read_number takes text, not {text!r:.60}.")
    return read_entry(text).value


def tidy(text: str) -> str:
    """A text with the dashes, spaces and digits of a word processor made plain."""
    return text.translate(_CHARACTERS).strip()


def read_entry(text: str) -> Entry:
    """The number that a text gives as its answer: the last side, if it has equals signs."""
    if len(text) > LONGEST:
        raise ActulibError(f"That is too long for a number: type at most {LONGEST} characters.")
    text = tidy(text)
    if len(text.splitlines()) > 1:
        raise ActulibError("This part takes one number on one line.")
    *names, last = text.rstrip("= ").split("=")
    if any(re.search(r"\d.*(?:\bor\b|;|, )", name) for name in names):
        raise ActulibError("Give one answer only.")
    return plain_entry(last) or Entry(_calculated(last))


def plain_entry(text: str) -> Entry | None:
    """The number that a text holds, with any currency and units, or None if it holds anything else."""
    body = _TAIL.sub("", _OUTCOME.sub("", _HEAD.sub("", " ".join(text.split()))).strip())
    body = _MONEY.sub("", body).strip()
    bracketed = body.startswith("(") and body.endswith(")")
    match = _NUMBER.fullmatch(body[1:-1].strip() if bracketed else body)
    layout = match and next(filter(None, (form.fullmatch(match["digits"]) for form in _LAYOUTS)), None)
    if not match or not layout:
        return None
    whole, part = (re.sub(r"\D", "", layout[name] or "") for name in ("whole", "part"))
    if not whole + part:
        return None
    scale = _POWERS[(match["scale"] or "")[:1].lower()]
    power = int(match["power"] or 0) + scale - len(part)
    value = float(f"{match['sign'] or ('-' if bracketed else '')}{whole}{part}e{power}")
    if not isfinite(value):
        raise ActulibError("That number is too large.")
    figures = len((whole + part).lstrip("0"))
    return Entry(value + 0.0, -power, figures, scale == -2, "loss" in text.lower())


def _calculated(text: str) -> float:
    body = _MONEY.sub("", _TAIL.sub("", " ".join(text.split()))).strip()
    if re.fullmatch(r"[-+(]?[\d., ']+\)?", body):
        raise ActulibError(
            f"It is not clear which number {body!r:.40} is. Type one number, with a point for decimals, "
            "such as 1234.56."
        )
    if not _ARITHMETIC.fullmatch(body) or not re.search(r"\d", body):
        raise ActulibError(
            f"{text.strip()!r:.40} is not a number. Type one such as 1,234.56 or 4%, or a calculation in "
            "figures such as 500*1.04^2."
        )
    from actulib.practice.marking.formulas import calculate

    return calculate(body)
