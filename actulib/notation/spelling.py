"""How one symbol is spelt, in LaTeX and in typed notation."""

import re
from collections.abc import Callable

import sympy

from actulib.notation.symbols import INTEREST, Age, Factor, Lives
from actulib.notation.written import Expr, Figure

Show = Callable[[Expr], str]
"""Prints the arithmetic within a symbol: an age, a term or a rate."""

TIME_LETTERS = "ntkmrsu"
"""The letters that stand for a length of time wherever one can go."""

LONGEST_TERM_LIKE_AGE = 40
"""Up to this, the last number of ``adue:45:20`` might be a term as well as an age."""

LONGEST_PREFIX = 150
"""The largest number before p, q or E that is a length of time. A larger one multiplies."""

USUAL_FREQUENCIES = frozenset([*range(17), 24, 26, 52, 365])
"""The numbers in brackets after a name that are payments a year. Any other is an age, unless it is raised."""

_SIMPLE = rf"(?:\d+(?:\.\d+)?|[{TIME_LETTERS}])"
_BARE_AGE = re.compile(rf"\d+(?:\.\d+)?|(?:[xy]|\[(?:\d+|[xy])\])(?:\+(?:[1-3]?\d|[{TIME_LETTERS}]))*")
_GLUED_AGE = re.compile(r":(?:\[?(?:1[0-4]\d|\d\d?)(?![\d.])|\[?[xy])")
_RATE_PLACES = 7


def typed_symbol(node: Factor | Age | Lives, show: Show) -> str:
    """The typed notation for a factor or its subscript."""
    if not isinstance(node, Factor):
        return _typed_status(node, show, clear=False)
    kind, rate = node.kind, typed_rate(node.rate, show)
    frequency = "" if node.frequency == 1 else f"({_tight(node.frequency, show)})"
    if node.frequency not in USUAL_FREQUENCIES and frequency not in ("(m)", "(p)", "(k)"):
        frequency = "^" + frequency
    if kind in INTEREST:
        return str(kind + frequency + rate)
    before = "" if node.defer == 0 else _typed_time(node.defer, show) + "|"
    if node.moment != 1:
        before += "2" if node.moment == 2 and not node.increasing else f"(^{_tight(node.moment, show)})"
    after = ""
    if kind in ("p", "q"):
        before += "" if node.term == 1 else _typed_time(node.term, show)
    elif node.term is not sympy.oo or node.status is None:
        after = f":<{_tight(node.term, show)}>"
    clear = bool(after) or kind in ("p", "q", "l", "mu")
    status = "" if node.status is None else ":" + _typed_status(node.status, show, clear=clear)
    if node.guarantee != 0:
        after += f":guar<{_tight(node.guarantee, show)}>"
    name = _typed_name(node)
    if name is None:
        name = {"deaths": "d", "e": "ecirc" if node.timing == "complete" else "e"}.get(kind, kind)
        if (
            isinstance(node.status, Age)
            and not after
            and _GLUED_AGE.match(status)
            and kind not in ("e", "mu")
        ):
            status = status[1:]
    return before + name + frequency + status + after + rate


def _typed_name(factor: Factor) -> str | None:
    names = {"annuity": "a", "accumulation": "s", "endowment": "EA", "pure-endowment": "PE"}
    name = names.get(factor.kind)
    if factor.kind == "assurance":
        name = "A" if factor.term is sympy.oo else "TA"
    if name is None:
        return None
    name += {"advance": "due", "continuous": "bar", "immediate": "bar"}.get(factor.timing, "")
    return {None: name, "yearly": f"(I{name})", "continuous": f"(Ibar{name})"}[factor.increasing]


def typed_rate(rate: Expr, show: Show) -> str:
    """The suffix for a symbol's own rate of interest, if it has one."""
    if rate is None:
        return ""
    if rate.is_Float or rate.is_Integer or isinstance(rate, Figure):
        return "@" + show(Figure(float(rate), percent=True))
    return f"@{show(rate)}" if re.fullmatch(r"[a-z]\d?'*", show(rate)) else f"@({show(rate)})"


def _tight(expression: Expr, show: Show) -> str:
    return re.sub(r" ([-+*/]) ", r"\1", show(expression))


def is_like_a_multiple(prefix: str) -> bool:
    """Whether the number in front of p or q, as in 1.5q60 or 100q60, may well be meant to multiply."""
    return bool(re.fullmatch(r"\d{3,}|[1-9]\d*\.\d+", prefix))


def _typed_time(years: Expr, show: Show) -> str:
    text = _tight(years, show)
    simple = re.fullmatch(_SIMPLE, text) and not is_like_a_multiple(text)
    return text if simple else f"<{text}>"


def _age(life: Age, show: Show) -> str:
    text = _tight(life.age, show)
    if not life.select:
        return text
    since = _tight(life.duration, show)
    return f"[{text}]" + ("" if life.duration == 0 else since if since.startswith("-") else "+" + since)


def _tags(status: Age | Lives) -> list[str]:
    """The marks that say which table each life follows, left out where the order says it."""
    if isinstance(status, Lives) and status == Lives(
        status.kind, status.x.replace(table=None), status.y.replace(table=None)
    ):
        return ["", ""]
    return [life.tag and f"({life.tag})" for life in status.lives]


def _typed_status(status: Age | Lives, show: Show, *, clear: bool) -> str:
    """``clear`` says that a term follows, so that the second age cannot be mistaken for one."""
    ages = [_age(life, show) for life in status.lives]
    ages = [
        (age if _BARE_AGE.fullmatch(age) else f"({age})") + tag
        for age, tag in zip(ages, _tags(status), strict=True)
    ]
    if isinstance(status, Age):
        return ages[0]
    second = status.y.age
    doubtful = not status.y.select and (
        second <= LONGEST_TERM_LIKE_AGE if second.is_Number else not re.search("[xy]", ages[1])
    )
    if doubtful and not clear and status.kind in ("first", "second") and not _tags(status)[1]:
        ages[1] += f"({status.y.tag})"
    return {
        "joint": "joint({}:{})" if doubtful and not clear else "{}:{}",
        "last-survivor": "last({}:{})",
        "reversionary": "{}|{}",
        "first": "{}^1:{}",
        "second": "{}^2:{}",
    }[status.kind].format(*ages)


def latex_symbol(node: Factor | Age | Lives, show: Show) -> str:
    """The LaTeX for a factor or its subscript."""
    if not isinstance(node, Factor):
        return _latex_status(node, show)
    rate = "" if node.rate is None else _latex_rate(node.rate, show)
    above = [] if node.frequency == 1 else [f"({show(node.frequency)})"]
    if node.kind in INTEREST:
        return _scripts(r"\delta" if node.kind == "delta" else node.kind, rate, "".join(above))
    before = "" if node.defer == 0 else _latex_time(node.defer, show) + r"\vert "
    if node.kind in ("p", "q") and node.term != 1:
        before += _latex_time(node.term, show)
    left = _scripts("{}", before.strip(), "" if node.moment == 1 else show(node.moment))
    above += [f"@{rate}"] if rate else []
    body = _scripts(_latex_name(node), _latex_subscript(node, show), r"\,".join(above))
    return body if left == "{}" else left + body


def _scripts(name: str, below: str, above: str) -> str:
    return name + (f"_{{{below}}}" if below else "") + (f"^{{{above}}}" if above else "")


def _latex_rate(rate: Expr, show: Show) -> str:
    if rate.is_Float or rate.is_Integer or isinstance(rate, Figure):
        return show(Figure(round(float(rate), _RATE_PLACES), percent=True))
    return show(rate)


def _latex_time(years: Expr, show: Show) -> str:
    return f"{years.p}/{years.q}" if years.is_Rational and years.q > 1 else _tight(years, show)


def _latex_name(factor: Factor) -> str:
    letters = {"annuity": "a", "accumulation": "s", "deaths": "d", "mu": r"\mu"}
    is_cover = factor.kind in ("assurance", "endowment", "pure-endowment")
    name = "A" if is_cover else letters.get(factor.kind, factor.kind)
    accents = {"advance": "ddot", "continuous": "bar", "immediate": "bar", "complete": "mathring"}
    if factor.timing in accents:
        name = f"\\{accents[factor.timing]}{{{name}}}"
    return {None: name, "yearly": f"(I{name})", "continuous": rf"(\bar{{I}}{name})"}[factor.increasing]


def _latex_subscript(factor: Factor, show: Show) -> str:
    def angle(years: Expr) -> str:
        return rf"\overline{{{_latex_time(years, show)}}}\vert"

    if factor.status is None:
        return angle(factor.term)
    status = _latex_status(factor.status, show)
    pair = factor.status.kind if isinstance(factor.status, Lives) else None
    if factor.guarantee != 0:
        status = rf"\overline{{{f'({status})' if pair else status}:{angle(factor.guarantee)}}}"
    if factor.term is sympy.oo or factor.kind in ("p", "q"):
        return status
    if factor.kind == "pure-endowment":
        return rf"{status}:\overset{{1}}{{{angle(factor.term)}}}"
    if factor.kind == "assurance" and pair not in ("first", "second"):
        status = (
            rf"\overset{{1}}{{\widehat{{{status}}}}}" if pair == "joint" else rf"\overset{{1}}{{{status}}}"
        )
    return f"{status}:{angle(factor.term)}"


def _latex_status(status: Age | Lives, show: Show) -> str:
    ages = [_age(life, show) + tag for life, tag in zip(status.lives, _tags(status), strict=True)]
    if isinstance(status, Age):
        return ages[0]
    x, y = ages
    join = "" if x.isalpha() and y.isalpha() else ":"
    return {
        "joint": x + join + y,
        "last-survivor": rf"\overline{{{x}{join}{y}}}",
        "reversionary": rf"{x}\vert {y}",
        "first": rf"\overset{{1}}{{{x}}}{join}{y}",
        "second": rf"\overset{{2}}{{{x}}}{join}{y}",
    }[status.kind]
