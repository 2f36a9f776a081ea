"""Reading one actuarial symbol, in any of the spellings that candidates use."""

import re
from typing import Any

import sympy

from actulib.errors import ActulibError
from actulib.notation.cursor import DECIMAL, TIME, Cursor
from actulib.notation.reading import NotationError
from actulib.notation.spelling import LONGEST_PREFIX, TIME_LETTERS, USUAL_FREQUENCIES, is_like_a_multiple
from actulib.notation.subscripts import Subscript, SubscriptReader
from actulib.notation.symbols import COMMUTATION, Factor, Lives
from actulib.notation.written import Expr

_YOUNGEST_ADULT = 17
_YOUNGEST_ANNUITANT = 50

_SUM = rf"{TIME}(?: ?[-+/] ?{TIME})*"
_TIME = rf"(?:{TIME}|<[^<>=]+>|\({_SUM}\)|\{{{_SUM}\}})"
_DEFERRED = rf"(?:\{{\}})?_?(?:(?P<defer>{_TIME})\|)?"
_ACCENT = r"(?:[ ^_-]?(?:due|bar)|\^?\((?:due|bar)\)|[\u0304\u0305\u0308])"
_COVER = (
    rf"{_DEFERRED}(?P<moment>\(\^[^()]+\)|(?:\^?2|²)(?=[TEW]?A|PE|[¯Ā]))?(?P<macron>¯)?(?P<outer>\()?"
    rf"(?P<rising>(?:I(?:bar|\(bar\))?|Ī) ?(?(outer)|(?P<inner>\()?))?"
    rf"(?P<core>[TEWP]A|PE|[AĀaäās])(?P<accent>{_ACCENT})?"
    rf"(?(outer)\))(?(inner)\))(?P<later>{_ACCENT})?(?P<one>\^1(?![\d.])|¹|1(?=:))?"
)
_PROBABILITY = rf"{_DEFERRED}(?P<time>{_TIME})?_?(?P<letter>[pqE])"
_COLUMN = r"mu|μ|e(?:\^?(?:circ|bar)|\((?:circ|bar)\)|[°\u030a])|[ledDNSCMR]"

_PLAIN_AGE = r"(?:1[0-4]\d|\d\d?)(?!\d)"
_SELECT_AGE = rf"\[ ?(?:{_PLAIN_AGE}|[xy])(?:[-+]{TIME})* ?\]"
_ADDED = rf"(?: ?[-+] ?{TIME})*"
_AGE_IN_BRACKETS = (
    rf"\( ?(?:(?:{_SELECT_AGE}|xy|[xy]|(?=\d\d){_PLAIN_AGE}(?:\.\d+)?){_ADDED}|\d)(?: ?\)|[:,|](?!\d\d\d))"
)
_GLUED = (
    rf"(?={_PLAIN_AGE}(?!,\d\d\d|[\d.]*%)|{_SELECT_AGE}"
    rf"|[xy](?![\d(])|[xy]\((?:bar|[xymf])\)|{_AGE_IN_BRACKETS})"
)


def read_symbol(cursor: Cursor) -> Factor | None:
    """The symbol that starts here. If none does, the cursor stays where it is."""
    start, noted = cursor.at, len(cursor.notes)
    for reader in (_nominal_rate, _cover, _probability, _column, _interest):
        try:
            if (factor := reader(cursor)) is not None:
                return factor
        except NotationError:
            raise
        except ActulibError as error:
            raise cursor.error(str(error), start) from None
        cursor.at, cursor.notes[noted:] = start, []
    return None


def _subscript(
    cursor: Cursor, *, spaced: bool = False, needs_term: bool = False, term: bool = True, order: bool = False
) -> Any:
    """The subscript here, if any, and the mark that led into it."""
    mark = cursor.take(r" ?: ?|_") or cursor.take(_GLUED)
    if not mark and term:
        mark = cursor.take(r"(?=<[^<>=]+>)")
    if not mark and spaced:
        mark = cursor.take(rf" ?(?=[{TIME_LETTERS}](?![A-Za-z]))| {_GLUED}(?!x \S)")
        mark = mark or cursor.take(r" (?=x [-+*/=])")
    if not mark:
        return None, ""
    return SubscriptReader(cursor, ":" in mark[0], needs_term, term, order).read(), mark[0].strip()


def _time(cursor: Cursor, found: re.Match[str], group: str) -> Expr:
    start, end = found.span(group)
    return cursor.years(start + 1, end - 1) if found[group][0] in "<({" else cursor.years(start, end)


def _cover(cursor: Cursor) -> Factor | None:
    """Annuities, accumulations and assurances."""
    name = cursor.take(_COVER)
    if not name or (name["outer"] and not name["rising"] and len(name["core"]) == 1 and not name["accent"]):
        return None
    core = name["core"]
    is_annuity = core in "aäās"
    frequency = _frequency(cursor, is_annuity)
    accents = "".join(filter(None, [name["macron"], core, name["accent"], name["later"]]))
    accents += (cursor.take(_ACCENT) or [""])[0]
    is_word = len(accents) > 1 or bool(name["rising"] or name["defer"] or name["one"]) or not core.isascii()
    needs_term = core in ("TA", "EA", "PE", "PA", "s") or bool(name["one"])
    found, mark = _subscript(
        cursor, spaced=is_word or frequency != 1, needs_term=needs_term, order=not is_annuity
    )
    if core == "PA" and (found is None or found.term is None or len(accents) > 2 or name["rising"]):
        return None
    if found is None:
        if not is_word or cursor.peek(r"[A-Za-z]") or name[0] == "A^1":
            return None
        raise cursor.error(f"{name[0]} needs an age, as in {'adue:45' if is_annuity else 'EA:45:<20>'}.")
    options: dict[str, Any] = {"defer": _time(cursor, name, "defer") if name["defer"] else 0}
    if rising := name["rising"]:
        options["increasing"] = "continuous" if "bar" in rising or "Ī" in rising else "yearly"
        if not (name["outer"] or name["inner"]):
            cursor.remind(f"`I{core}` is read as increasing. For I times `{core}`, write `I*{core}`.")
    bar, due = (bool(re.search(marks, accents)) for marks in ("bar|[¯āĀ\u0304\u0305]", "due|[ä\u0308]"))
    if due and (bar or not is_annuity):
        raise cursor.error("Only an annuity can be due, and it cannot also have a bar.", name.start())
    options |= {"guarantee": found.guarantee, "moment": _moment(cursor, name)}
    if not is_annuity:
        return _assurance(cursor, name, found, timing="immediate" if bar else "year-end", **options)
    if name["one"] or found.first_fails:
        raise cursor.error("A 1 over the age belongs to an assurance: leave it out.", name.start())
    if frequency == 1 and cursor.peek(r"\^?\((?:4|12|m)\)"):
        raise cursor.error(
            "Is this a frequency? If so it goes after the name, as in adue(12):45; if not, put a *."
        )
    timing = "continuous" if bar else "advance" if due else "arrears"
    _maybe_certain(cursor, found, core == "s", mark, bare=timing == "arrears" and frequency == 1)
    kind = "accumulation" if core == "s" else "annuity"
    return Factor(kind, found.status, found.term, timing, frequency=frequency, **options)


def _moment(cursor: Cursor, name: re.Match[str]) -> Expr:
    if not name["moment"]:
        return 1
    if name["moment"].startswith("("):
        return cursor.arithmetic(name.start("moment") + 2, name.end("moment") - 1)
    if name["moment"] == "2":
        if re.search(r"/ *$", cursor.text[: name.start()]):
            raise cursor.error(
                "Is this a second moment? If so put it in brackets; if not, write 2*A.", name.start()
            )
        core = name["core"]
        cursor.remind(f"`2{core}` is read as the second moment. For twice `{core}`, write `2*{core}`.")
    return 2


def _frequency(cursor: Cursor, is_annuity: bool) -> Expr:
    """The (12) of an m-thly annuity, as opposed to the age in a(45)."""
    raised = cursor.peek(r"\^\{?\(\(?([^()]+?)\)?\)\}?(?= ?[:_\d\[xy<])")
    found = raised or cursor.peek(r"\((\d{1,3}|[mpk])\)(?= ?[:_\d\[xy<(]|due|\(due)")
    if not found:
        return 1
    usual = raised or not found[1].isdigit() or int(found[1]) in USUAL_FREQUENCIES
    if not usual or (not is_annuity and found[1].isdigit() and int(found[1]) >= _YOUNGEST_ADULT):
        return 1
    if not is_annuity:
        raise cursor.error("An assurance takes no frequency. Use A for the year end, or Abar for at once.")
    cursor.at = found.end()
    return cursor.arithmetic(*found.span(1))


def _maybe_certain(cursor: Cursor, found: Subscript, accumulates: bool, mark: str, *, bare: bool) -> None:
    """Decide whether the one number of ``a41`` is a term or an age."""
    life = found.status
    if found.term is not None or isinstance(life, Lives) or life.select or life.table is not None:
        return
    if not life.age.is_Number or (mark == ":" and not accumulates):
        return
    doubtful = bare and not mark and cursor.text[cursor.at - 1] != ")"
    if accumulates or life.age < (_YOUNGEST_ANNUITANT if doubtful else _YOUNGEST_ADULT):
        found.lives, found.term = [], life.age
        cursor.guess(
            f"{life} is read as the term of an annuity certain, `<{life}>`. For an age, write `a:{life}`."
        )
    elif doubtful:
        cursor.guess(
            f"{life} is read as an age, as in `a:{life}`. For an annuity certain, write `a:<{life}>`."
        )


def _assurance(cursor: Cursor, name: re.Match[str], found: Subscript, **options: Any) -> Factor:
    core, for_life = name["core"], found.term is None or found.term is sympy.oo
    if core in ("PE", "PA") or found.term_first:
        if core == "PA":
            cursor.guess("`PA` is read as a pure endowment, `PE`. For P times A, write `P*A`.")
        timing = options.pop("timing")
        if timing == "immediate" or core in ("TA", "EA", "WA") or name["one"]:
            raise cursor.error("A pure endowment is written PE:45:<20>, with no bar.", name.start())
        return Factor("pure-endowment", found.status, found.term, **options)
    if core == "WA" and not for_life:
        raise cursor.error(
            "A whole life assurance has no term: write TA or EA, or leave the term out.", name.start()
        )
    contingent = found.pair in ("first", "second")
    on_death = core == "TA" or name["one"] or found.first_fails or (contingent and core != "EA")
    if for_life and core == "EA":
        cursor.guess("`EA` with no term is read as a whole life assurance, `A`.")
    elif found.term is None and on_death and not contingent:
        pair = " For a payment if 60 dies before 55, write A:60^1:55." * (len(found.lives) == 2)
        raise cursor.error(f"A term assurance needs a term, as in TA:45:<20>.{pair}")
    elif name["one"] and len(found.lives) == 2 and not contingent:
        cursor.guess(
            "The 1 is read as covering both lives. For the first named dying first, write `A:x^1:y`."
        )
    elif not (for_life or on_death or core == "EA"):
        cursor.remind("`A` with a term is an endowment assurance, `EA`. For a term assurance, write `TA`.")
    return Factor("assurance" if on_death or for_life else "endowment", found.status, found.term, **options)


def _probability(cursor: Cursor) -> Factor | None:
    """tpx, m|nqx and nEx."""
    if cursor.peek(rf"{DECIMAL}E\d(?![\d:])") or not (name := cursor.take(_PROBABILITY)):
        return None
    letter, time = name["letter"], name["time"] or ""
    if (letter == "E" and not time) or (re.fullmatch(DECIMAL, time) and float(time) > LONGEST_PREFIX):
        return None
    found, _ = _subscript(cursor, term=False, order=letter == "q")
    if found is None:
        return None
    if found.term is not None or cursor.peek(r" ?:"):
        raise cursor.error("The length of time goes in front of a probability, as in 20p45.", name.start())
    after_slash = time[:1].isdigit() and re.search(r"\d */ *$", cursor.text[: name.start()])
    if (
        time
        and letter != "E"
        and (time[0] == "(" or "." in time or (len(time) == 3 and time.isdigit()) or after_slash)
    ):
        note = cursor.guess if time[0] == "(" or is_like_a_multiple(time) else cursor.remind
        note(f"`{time}` before `{letter}` is read as a length of time. To multiply, write `{time}*{letter}`.")
    options = {"defer": _time(cursor, name, "defer")} if name["defer"] else {}
    kind = "pure-endowment" if letter == "E" else letter
    return Factor(kind, found.status, _time(cursor, name, "time") if time else 1, **options)


def _column(cursor: Cursor) -> Factor | None:
    """l, d, the force, expectations of life and the commutation functions."""
    name = cursor.take(_COLUMN)
    if not name or (name[0] in (*COMMUTATION, "d", "e") and cursor.peek(r"\(? ?\d+\.\d")):
        return None
    if cursor.peek(r"_(?![\dxy\[({])"):
        return None
    kind = {"μ": "mu", "d": "deaths"}.get(name[0], "e" if name[0][0] == "e" else name[0])
    found, _ = _subscript(cursor, term=kind == "e")
    if found is None:
        return None
    timing = "complete" if kind == "e" and name[0] != "e" else None
    return Factor(kind, found.status, found.term, timing)


def _nominal_rate(cursor: Cursor) -> Factor | None:
    """i(12) and d(12), as opposed to the deaths d(45)."""
    found = cursor.take(r"([id])(\^)?(\{)?\((\()?(\d{1,3}|[mpk]|1/\d\d?)(?(4)\))\)(?(3)\})")
    if not found or (not found[2] and found[5].isdigit() and int(found[5]) not in USUAL_FREQUENCIES):
        return None
    if found[2]:
        cursor.remind(
            f"`{found[0]}` is read as a nominal rate. For a power, write `({found[1]})^{found[5]}`."
        )
    return Factor(found[1], frequency=cursor.arithmetic(*found.span(5)))


def _interest(cursor: Cursor) -> Factor | None:
    found = cursor.take(r"(delta|δ|[ivd])(?![_'])")
    return Factor("delta" if found[1] == "δ" else found[1]) if found else None
