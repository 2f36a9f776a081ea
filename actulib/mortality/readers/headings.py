"""What the heading of a column says that it holds."""

import re
import unicodedata
from dataclasses import dataclass

_AGE = re.compile(
    r"(?:(?:exact|attained|att|issue|iss|entry|select|selection|current) )?"
    r"(?:x|y|ages?|alter|edad|eta|idade|leeftijd|alder|wiek|vek|row column)"
    r"(?: (?:x|y|in|years?|yrs|exact|attained|at|entry|issue|selection|last|nearest|next|birthday|\d+))*"
)
_SYMBOL = re.compile(
    r"(?<![a-z])(?P<kind>[ql]) ?(?:\[[xy](?:-(?P<back>\d+))?\]|(?P<plain>[xy])(?![a-z]))(?:\+(?P<years>\d+))?"
)
_DURATION = re.compile(
    r"(?:(?<![a-z])(?:dur(?:ation)?s?|sel(?:ect)?\+?|years?|yr) ?|^(?:[ql]x?|[dst])? ?)(\d{1,2})(?![\d.,])"
    r"(\+| (?:and|or) (?:over|more|later))?(?= |$)"
)
_ORDINALS = ("first", "second", "third", "fourth", "fifth")
_NTH_YEAR = re.compile(rf"\b(?:({'|'.join(_ORDINALS)})|(\d\d?)(?:st|nd|rd|th))[ -](?:policy )?year\b")
_OTHER = re.compile(
    r"^(?:\d+ )?(?:[acdemnprst]|mu|μ|adue|ia) ?(?:\[?[xy]\b.*)?$"
    r"|\b(?:[dempt]x|mu|μx?|force|hazard|central|expect\w*"
    r"|exposure|exposed|annuity|assurance|id|index|unnamed)\b|^(?:calendar )?year$|^duration$"
    r"|^(?:number of )?deaths$|interest|surviv\w* (?:prob|rate)|prob\w* (?:of )?surviv"
)
_SURVIVORS = re.compile(r"\b(?:lx?|survivors?|surviving|alive|living)\b|^(?:(?:number|no\.?) of )?lives$")
_RATES = re.compile(r"(?<![a-z])qx?(?![a-z])|\b(?:mortality|rates?|prob\w*)\b")
_UNITS = {
    r"(?:\bper|\bpro|[x×*/]) ?(?:100[,. ]?000)\b|\b100[,. ]?000 ?[x×*]? ?q": 100_000,
    r"(?:\bper|\bpro|[x×*/]) ?(?:10[,. ]?000)\b|\b10[,. ]?000 ?[x×*]? ?q": 10_000,
    r"‰|\bp(?:er|ro) ?mille?\b|\bper mil\b|\bper thousand|(?:\bper|\bpro|[x×*/]) ?1[,. ]?000\b(?![,. ]000)"
    r"|\b1[,. ]?000 ?[x×*]? ?q": 1000,
    r"(?<!\d)(?<!\d )(?:%|\bper ?cent(?:age)?s?\b|\bpct\b)"
    r"|(?:\bper|[x×*]) ?100\b(?![,. ]000)|\b100 ?[x×*]? ?q": 100,
}
IMPROVEMENT = re.compile(r"improvement|reduction factor|projection scale|\bscale (?:aa|bb|g2?|mp)\b", re.I)


@dataclass(frozen=True)
class Meaning:
    """``q[x-1]+1`` is of kind q, at duration 1, for a life selected 1 year before the row's age."""

    kind: str | None = None
    """q, l, other, or None where the heading does not say."""
    duration: int | None = None
    """None for ultimate rates."""
    offset: int | None = None
    """What to add to the row's age for the entry age (select) or the attained age, if the heading says."""


def words(text: str) -> list[str]:
    """The words of a heading, in lower case and without accents."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def is_age(heading: str) -> bool:
    """Whether the heading is that of a column of ages."""
    return _AGE.fullmatch(" ".join(words(heading))) is not None


def is_entry_age(heading: str) -> bool:
    """Whether a column of ages is said to hold ages at entry."""
    return "[" in heading or bool({"issue", "iss", "entry", "select", "selection"} & set(words(heading)))


def unit(text: str) -> int | None:
    """The 100 of "per cent" or the 1000 of "1000 q", if the text has such words."""
    text = text.casefold().replace("_", " ")
    return next((per for pattern, per in _UNITS.items() if re.search(pattern, text)), None)


def meaning(heading: str) -> Meaning:
    """Read a heading in symbols or in words.

    >>> meaning("q_[x-1]+1"), meaning("Duration 2+")
    (Meaning(kind='q', duration=1, offset=-1), Meaning(kind=None, duration=None, offset=None))
    """
    text = unicodedata.normalize("NFKC", heading)
    if re.fullmatch(r"L[_ (]?x\)?", text):  # years lived, unless it is all that there is
        return Meaning("L")
    text = re.sub(r"[\s_:(){}$]+", " ", re.sub("[−–]", "-", text.casefold())).strip()
    text = re.sub(r"(?<=[\[+-]) | (?=[\]+-])", "", text)
    if symbol := _SYMBOL.search(text):
        years = int(symbol["years"] or 0)
        if not symbol["plain"]:
            return Meaning(symbol["kind"], years, -int(symbol["back"] or 0))
        if years or not re.search(r"\b(?:dur|sel)|^[ql]x \d\d?$", text):
            return Meaning(symbol["kind"], None, years)
    if bare := re.fullmatch(r"\[x(?:-(\d+))?\](?:\+(\d+))?", text):
        return Meaning(None, int(bare[2] or 0), -int(bare[1] or 0))
    kind = "q" if _RATES.search(text) else "l" if _SURVIVORS.search(text) and not unit(text) else None
    if _OTHER.search(text) or IMPROVEMENT.search(text):
        return Meaning("other")
    if re.search(r"\bult|\bthereafter|\b(?:later|subsequent) years", text):
        return Meaning(kind)
    if nth := _NTH_YEAR.search(text):
        year = _ORDINALS.index(nth[1]) + 1 if nth[1] else int(nth[2])
        return Meaning(kind) if re.search(r"\b(?:and|or|after|onwards?)\b|\+", text) else Meaning(kind, year)
    if found := _DURATION.search(text):
        offset = 0 if re.search("entry|issue", text) else None
        return Meaning(kind) if found[2] else Meaning(kind, int(found[1]), offset)
    if re.search(r"\bsel(?:ect)?\b", text):
        return Meaning(kind, 0)
    return Meaning(kind)
