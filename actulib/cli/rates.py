"""Reading numbers from flags, for the commands that take a basis."""

from typing import Annotated, Literal, TypeAlias

from cyclopts import Parameter

from actulib.errors import ActulibError
from actulib.notation import read, value

Text: TypeAlias = Annotated[str | None, Parameter(allow_leading_hyphen=True)]
Method: TypeAlias = Literal["exam", "udd", "constant-force", "exact"] | None


def read_number(flag: str, text: str) -> float:
    """A number, a percentage or a calculation."""
    try:
        first, *others = read(text).sides
        if not others:
            return value(first.expr)
    except ActulibError:
        pass
    raise ActulibError(f"{flag} takes a number such as 4% or 0.04, not {text!r:.40}.")


def read_interest(text: str | None) -> float | None:
    """The effective yearly rate given by ``--interest``, if any."""
    if text is None:
        return None
    rate = read_number("--interest", text)
    if not -1 < rate < 1:
        advice = "A rate lies between -100% and 100%." if "%" in text else f"Did you mean {rate:g}%?"
        raise ActulibError(f"--interest {text:.40} would be {100 * rate:g}% a year. {advice}")
    return rate
