"""Telling a candidate's words from their mathematics."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache

from actulib.errors import ActulibError
from actulib.notation.parser import read
from actulib.practice.marking.reading import UNITS, Entry, plain_entry

_LINKS = "so|hence|therefore|thus|then|giving|gives|where|with|and|i\\.e\\.|implies"
_MARKER = re.compile(
    r"^(?:[•·▪◦*>#∴]+\s*|-\s+(?=\D|\d.*=)|\(?(?:\d{1,2}|[a-h]|[ivx]{1,4})\)\s+(?![-+*/^x×=])|\d{1,2}\.\s+"
    r"|step \d+[:.)]?\s*)+",
    re.IGNORECASE,
)
_ARROW = re.compile(r"<?=+>|-+>|[⇒⟹→⇔∴;]")
_IS = re.compile(r"(?<=[\d>\]])\s+is\s+(?=[-£]?\d)")
_BREAK = re.compile(
    rf"(?<!\(p)[,.]\s+|(?<=\d):\s+|\s+(?=\(?(?:{_LINKS})\s)"
    r"|\s+&\s+|\s{3,}(?=[^-+*/=\s][^=]*=)",
    re.IGNORECASE,
)
_EQUALS = re.compile(r"(?:~|≥|≤|\bapprox\.?\s*|\bc\.\s*|\s[<>]|:)?=+|\s(?:equals|approx\.?)\s|~")
_SHORT_NAME = re.compile(r"[aAs][1-3]|[A-Z][a-hj-mo-suwz]")
"""Short names, but for those that end in a letter for an age, a time or interest."""
_OPENING = re.compile(
    rf"^(?:\(?(?:{_LINKS}|now|let|finally|also|as|since|because)(?!\w)[,:]?\s*)+", re.IGNORECASE
)
_TAG = re.compile(
    r"(?:\s*(?:\.{2,}|…|-{2,})\s*[(\[]?[\d*][)\]]?|(?<=[^-+*/^x×\s])\s+[(\[][\d*][)\]]|[\s.,:✓]+"
    r"|\s\(p\.? ?\d+\)|\s[<>] ?0)+$"
)
_ASIDE = re.compile(r"\s(?:#|//|<-)|\s[(\[](?:[\d.]+% )?[A-Za-z]{2}[^()\[\]]*[)\]]")
_RATE_NAMED = re.compile(r"(?<=\S)\s*(?:\bat|@) ?(?:rate )?[ij]'? ?= ?(?=[\d.]+ ?%)")
_LIMIT = re.compile(r"\b(from|between) [a-z] ?= ?([^=]{1,20}? (?:to|and) )(?:[a-z] ?= ?)?")
_AT_RATE = re.compile(r"\s+at\s+(?=[\d.]+ ?%|j\b)")
_SPACED = re.compile(r"(?<![\w.,:^])\d{1,3}(?: \d{3})+(?![\d,])")
_WORD = re.compile(r"(?<![\w:@^|.<)\]])[^\W\d_]{2,}(?![\w\[@^|<]|:\S)")
_VALUE = r"(?:E?PV|APV|expected|present|value)"
_VALUE_OF = re.compile(r"\b[EA]?PV\s*(?:[(\[_]\s*[A-Za-z]|[A-Za-z]{2})", re.IGNORECASE)
_FILLER = re.compile(
    rf"(?:{_VALUE}s?|of|the|future|all|total|a|an|for|is|are|in|our|we|have|get)", re.IGNORECASE
)
_SHORT = {"prem": "premium", "ben": "benefit", "exp": "expense", "exps": "expense"}
_COMMON = re.compile(
    "a[mnst]|and|are|b[ey]|do|for|from|get|has|i[fnst]|let|not?|o[fnr]|p[am]|per|so|the|to|use?|we|net|age",
    re.IGNORECASE,
)
_QUANTITY = re.compile(
    r"\b(?:E?PV|APV|value|benefit|expense|premium|reserve|claim|commission|income|outgo|cost|profit|loss|strain)",
    re.IGNORECASE,
)
_LEAD_IN = re.compile(r"\b(?:get|have|gives?|giving|becomes|that|ing)[,:]?\s*$|,\s*$", re.IGNORECASE)
_NOTATION = re.compile(r"[A-Za-z)]:[\[\d]|:<|\d\s*[*^]|[*^]\s*[\d(]")
_CALCULUS = re.compile(r"\b(?:integral\b|int_|d\w*/dt\b)|∫", re.IGNORECASE)
_STATED = re.compile(r"\s(?:is|are|be|of|was|comes to|gives|get)\s|:\s|\s(?=[-(]?[£$€])", re.IGNORECASE)
_CLOSE = re.compile(rf"\s*(?:{UNITS})", re.IGNORECASE)


@lru_cache(maxsize=2048)
def reads(text: str) -> bool:
    """Whether a text is typed notation."""
    try:
        read(text)
    except ActulibError:
        return False
    return True


def _is_prose(word: str) -> bool:
    if _COMMON.fullmatch(word):
        return True
    is_notation = word.startswith("QQ") or word in ("bar", "due", "guar", "last", "circ", "joint")
    return not (is_notation or any(map(reads, (word, f"{word}(45)", f"({word}):45:<5>"))))


def _first_word(text: str) -> int | None:
    """Where the first word of prose begins."""
    return next((word.start() for word in _WORD.finditer(text) if _is_prose(word[0])), None)


def is_wordy(text: str) -> bool:
    """Whether a text has a word that is no part of the notation."""
    if _VALUE_OF.search(text) or any(_COMMON.fullmatch(word) for word in _WORD.findall(text)):
        return True
    return _first_word(text) is not None and not reads(text)


def is_short_name(text: str) -> bool:
    """Whether a text is like a1 or Vh, and so is the student's own name if the working defines it."""
    return bool(_SHORT_NAME.fullmatch(text.strip("() ")))


def is_name(text: str) -> bool:
    """Whether a text can only be a name: words, a short name, or shorthand such as "adue"."""
    return is_short_name(text) or is_wordy(text) or (text.strip("() ").isalpha() and not reads(text))


def is_remark(text: str) -> bool:
    """Whether a line with no equals sign has too little mathematics in it to be a formula or a number."""
    return plain_entry(text) is None and not _NOTATION.search(text) and not re.search(r"\d.*[-+/×].*\d", text)


def has_notation(text: str) -> bool:
    """Whether a text with words in it is meant as a formula, so that failing to read it must be reported."""
    return bool(_NOTATION.search(text)) and not re.search(r"\bsum\b", text, re.IGNORECASE)


def is_calculus(text: str) -> bool:
    """Whether a side has an integral or a derivative, and so cannot be read even in part."""
    return bool(_CALCULUS.search(_ASIDE.sub("", text)))


def is_quantity(text: str) -> bool:
    """Whether words name an amount, as "EPV of benefits" does and "From the tables" does not."""
    return bool(_QUANTITY.search(text)) and not re.search(r"\b(?:table|\w+ing\b)", text, re.IGNORECASE)


def leads_in(words: str) -> bool:
    """Whether words end in a way that introduces a formula."""
    return bool(_LEAD_IN.search(words))


def key(label: str) -> str:
    """A name that is the same however a label is worded.

    >>> key("EPV(benefits)"), key("PV of the future benefits:"), key("Renewal expenses")
    ('benefit.', 'benefit.', 'renewal expense.')
    """
    words = re.findall(r"[^\W_]+", _OPENING.sub("", label))
    kept = [word.lower() for word in words if not _FILLER.fullmatch(word)] or [w.lower() for w in words]
    stems = (word if word.endswith("ss") else word.removesuffix("s") for word in kept)
    return " ".join(_SHORT.get(stem, stem) for stem in stems) + "." if kept else ""


def with_points(lines: Iterable[str]) -> list[str]:
    """The lines with decimal points, if they have none and a figure such as 0,35 shows that commas serve."""
    text = "\n".join(lines)
    has_commas = re.search(r"(?<![\d,])0,\d", text) and not re.search(r"\d\.\d", text)
    return (re.sub(r"(?<=\d),(?=\d)", ".", text) if has_commas else text).splitlines()


def unmarked(line: str) -> str:
    """A line without its bullet or number."""
    return _MARKER.sub("", line)


def untagged(text: str) -> str:
    """A side without the full stop or the equation number after it."""
    text = " ".join(text.split())
    return text[: tag.start()] if (tag := _TAG.search(text[-40:].rjust(len(text), "x"))) else text


def runs_on(before: str, line: str) -> bool:
    """Whether a line carries on the expression of the line before."""
    if is_wordy(before.rpartition("=")[2]) and "=" not in before:
        return False
    if before.rstrip().endswith(("+", "-", "*", "/", "×", "(")) or before.count("(") > before.count(")"):
        return True
    if before.rstrip().endswith("="):
        return "=" not in line or not is_wordy(line.partition("=")[0])
    start = line.partition("=")[0]
    if line.startswith("-"):
        return "=" not in line and not is_wordy(start) and plain_entry(line.replace("- ", "--")) is None
    return line.startswith(("+", "/", "×")) and not is_wordy(start[:12])


def in_notation(text: str) -> str:
    """A formula with "at 4%" as ``@4%``, "ln 1.04" as ``ln(1.04)``, and "80 000" as ``80000``."""
    text = _SPACED.sub(lambda number: number[0].replace(" ", ""), text)
    return re.sub(r"\bln (\d+\.\d+)", r"ln(\1)", _AT_RATE.sub(" @", text))


def asides(line: str) -> tuple[str, list[str]]:
    """A line without the brackets that hold an equals sign, and what those hold.

    >>> asides("X = 100*A:45 at j = 4% (as 1.06/(1 + b) = 1.04)")
    ('X = 100*A:45 at 4% ', ['as 1.06/(1 + b) = 1.04'])
    """
    line = _RATE_NAMED.sub(" at ", line) if _NOTATION.search(line) else line
    kept, found, depth, start, opened = "", [], 0, 0, 0
    for at, character in enumerate(line):
        if character in "([":
            depth, opened = depth + 1, opened if depth else at
        elif character in ")]" and depth:
            depth -= 1
            if not depth and "=" in line[opened:at]:
                kept, start = kept + line[start:opened], at + 1
                found.append(line[opened + 1 : at])
    return kept + line[start:], found


def clauses(line: str) -> Iterator[list[str]]:
    """The statements on a line, each split at its equals signs.

    >>> list(clauses("So x = 45, n = 20 => 2P = 10 = 5*2"))
    [['x ', ' 45'], ['n ', ' 20 '], ['2P ', ' 10 ', ' 5*2']]
    """
    line = _LIMIT.sub(r"\1 \2", line)
    for part in _ARROW.split(_IS.sub(" = ", line) if _NOTATION.search(line) else line):
        start = 0
        for found in _BREAK.finditer(part):
            clause, rest = part[start : found.start()], part[found.end() :]
            is_whole = clause.count("(") <= clause.count(")") and clause.rpartition("=")[2].strip()
            is_sentence = found[0].startswith(".") and not clause.endswith(("approx", " c", "i.e", "Rs"))
            if is_whole and (is_sentence or ("=" in clause and not _CLOSE.match(rest))):
                yield _parts(clause)
                start = found.end()
        if part[start:].strip():
            yield _parts(part[start:])


def _parts(clause: str) -> list[str]:
    if clause.count(")") > clause.count("(") or (
        clause.lstrip().startswith("(") and _OPENING.match(clause.lstrip())
    ):
        clause = clause.rstrip(". ").removesuffix(")")
    return _EQUALS.split(_OPENING.sub("", clause.lstrip()))


def labelled(text: str) -> tuple[str, str]:
    """The words before a colon, and what follows it. Both are empty if no colon ends a label."""
    match = re.match(r"(.*(?:[^\W\d_]{2}|[)%]|\s\d+|\s[A-Z])\s?):\s+(\S.*)", text)
    return (match[1], match[2]) if match and is_wordy(match[1]) else ("", "")


def endings(text: str, most: int) -> Iterator[tuple[str, str]]:
    """The ways to split a text into words and an ending without any, the longest ending first."""
    for space in list(re.finditer(r"\s+(?=\S)", text))[-most:]:
        words, ending = text[: space.start()], text[space.end() :]
        is_tail = ending[0] in "+*/×@" or re.match(r"[-x]\s", ending)
        if not is_wordy(ending) and is_wordy(words):
            if not is_tail:
                yield words, ending
            return


def beginnings(text: str) -> Iterator[str]:
    """The text up to an aside in brackets, and up to its first word, where those could end a formula."""
    without = _ASIDE.sub(lambda aside: "" if aside[0][1] in "([" and is_wordy(aside[0]) else aside[0], text)
    without = re.split(r"\s(?:#|//|<-)", without)[0]
    if without != text:
        yield without
    start = _first_word(without)
    if start and not without[:start].rstrip(" (").endswith(("+", "*", "/", "^", "×")):
        rest = without[start:]
        if not _NOTATION.search(rest) and not re.search(r"\s[-+]\s*\d", rest):
            yield without[:start].rstrip(" ([,-").removesuffix(" a")


def stated(sentence: str) -> tuple[str, Entry | None]:
    """The subject of a sentence such as "The premium is £2,132 a year", and its number."""
    for verb in _STATED.finditer(sentence):
        rest = re.sub(r"^(?:therefore|thus|then|now)\s", "", untagged(sentence[verb.end() :]))
        for text in (rest, *beginnings(rest)):
            if entry := plain_entry(text):
                return sentence[: verb.start()], entry
    return "", None


def as_latex(words: str) -> str:
    """Words as LaTeX text, with nothing in them that LaTeX would act on."""
    return r"\text{" + " ".join(re.findall(r"[^\W_]+", words))[:60] + "}"
