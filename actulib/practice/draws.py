"""Drawing an exercise's numbers from its variant.

Each number comes from the SHA-256 digest of the exercise's id, the variant and a count, so a variant is the
same on every machine and in every version of Python and numpy.
"""

from collections.abc import Iterable
from decimal import Decimal
from hashlib import sha256
from itertools import count
from typing import Any, TypeVar

from actulib.errors import ActulibError
from actulib.mortality import Mortality, table
from actulib.numeric import number, rate, whole
from actulib.valuation import Basis

T = TypeVar("T")

USUAL_TABLE = "AM92"


class UnsuitableDrawError(Exception):
    """The numbers drawn do not make a good question, so they are drawn again."""


class Draw:
    """The source of one question's numbers, and of the table on which it is set.

    >>> draw = Draw("example", variant=1)
    >>> draw.integer(30, 55), draw.integer(50_000, 200_000, step=5_000), draw.choice(0.04, 0.06)
    (45, 75000, 0.06)
    """

    def __init__(self, seed: str, variant: int, attempt: int = 0, own_table: Mortality | None = None) -> None:
        self._seed = f"{seed}/{variant}/{attempt}"
        self._count = count()
        self._table = table(USUAL_TABLE) if own_table is None else own_table

    def _below(self, limit: int) -> int:
        return int.from_bytes(sha256(f"{self._seed}/{next(self._count)}".encode()).digest()) % limit

    def integer(self, low: int, high: int, step: int = 1) -> int:
        """One of ``low``, ``low + step``, ... up to and including ``high``."""
        low, step = whole("low", low), whole("step", step, least=1)
        return low + step * self._below((whole("high", high, least=low) - low) // step + 1)

    def decimal(self, low: float, high: float, step: float) -> float:
        """The same for decimals, such as ``decimal(0.02, 0.05, 0.005)``. The result prints exactly."""
        checked = number("low", low), number("high", high, least=low), number("step", step, least=1e-12)
        first, last, by = (Decimal(f"{value:.12g}") for value in checked)
        return float(first + by * self._below(int((last - first) / by) + 1))

    def choice(self, *options: T) -> T:
        """One of the arguments."""
        if len(options) < 2:
            raise ActulibError("Give choice two or more arguments, as in choice(10, 15) or choice(*terms).")
        return options[self._below(len(options))]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        """The items in a drawn order."""
        left = list(items)
        return [left.pop(self._below(len(left))) for _ in range(len(left))]

    def require(self, condition: bool) -> None:
        """Draw every number again unless the condition holds."""
        if not condition:
            raise UnsuitableDrawError("a condition given to draw.require does not hold")

    def table(self, *, select: bool = False) -> Mortality:
        """AM92, or the student's own table. It has select rates if asked, provided that there are any."""
        return self._table.select if select and self._table.has_select else self._table.ultimate

    def basis(self, interest: float | None = None, *, select: bool = False, **assumptions: Any) -> Basis:
        """A basis on :meth:`table`, with any other arguments of ``Basis``."""
        return Basis(self.table(select=select), interest, **assumptions)


def growth_for(interest: float, net: float) -> float:
    """The rate of growth b with (1 + interest)/(1 + b) = 1 + net, rounded as a question would print it.

    >>> growth_for(0.06, net=0.04)
    0.0192308
    """
    return round((1 + rate("interest", interest)) / (1 + rate("net", net)) - 1, 7)
