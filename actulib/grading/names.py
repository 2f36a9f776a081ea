"""Comparing the IDs, names and headings that people type, and deriving codes and file names from them."""

import json
import re
import unicodedata
from hashlib import sha256

_RESERVED = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")


def digest(*items: object) -> str:
    """Sixteen hexadecimal digits that depend on the items alone. Stored papers rely on it never changing.

    >>> digest("a", 1)
    '2657442bb4a48d62'
    """
    return sha256(json.dumps(items, sort_keys=True).encode()).hexdigest()[:16]


def folded(id: str) -> str:
    """An ID without the differences that do not count: letter case and spaces."""
    return "".join(unicodedata.normalize("NFKC", id).casefold().split())


def unpadded(id: str) -> str:
    """An ID as it is left by a spreadsheet that took it for a number."""
    return re.sub(r"^0*(\d+?)(?:[.,]0+)?$", r"\1", folded(id))


def words(text: str) -> list[str]:
    """The words of a name or heading, without case, accents or apostrophes.

    >>> words("O'Né, Student_Two")
    ['one', 'student', 'two']
    """
    plain = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", re.sub("['’]", "", plain).casefold())


def squashed(text: str) -> str:
    """The letters and digits of a text."""
    return "".join(words(text))


def is_garbled(text: str) -> bool:
    """Whether a text whose encoding was guessed has more than the odd accent, and so may be misread."""
    return bool(re.search(r"[^\x00-\x7f]{2}", text))


def file_stem(text: str) -> str:
    """A name that is safe for a file on any system, and is the text itself where that is safe.

    >>> file_stem("007"), file_stem("../a b")[:4]
    ('007', 'a-b-')
    """
    safe = re.sub(r"[^\w@.-]+", "-", text).strip(".-")[:50]
    if safe == text and not _RESERVED.fullmatch(safe):
        return safe
    return f"{safe.replace('.', '-')}-{digest(text)[:6]}".lstrip("-")


def place_in_pool(code: str, id: str, question: int, size: int) -> int:
    """Which of a question's ``size`` variants goes to the student who shares one."""
    return int(digest(code, folded(id), question), 16) % size


def roll_mark(code: str, id: str) -> str:
    """Enough to tell a mistyped ID from one on the roster, and too little to give the ID away."""
    return digest(code, folded(id))[:4]


def counted(count: float, noun: str) -> str:
    """A number with its noun.

    >>> counted(1, "mark"), counted(2.5, "mark")
    ('1 mark', '2.5 marks')
    """
    return f"{count:,g} {noun}{'s' * (count != 1)}"
