"""The paper's tables, approached: it omits its interest rate, its life table and most of its tariff."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from actulib.papers.frames import beside
from actulib.papers.smid import printed
from actulib.papers.smid.experiment import closed_loop
from actulib.papers.smid.recovery import CLAIM_ANNUITIES, recover
from actulib.papers.smid.tariffs import Tariff, fill_in
from actulib.valuation import Basis

if TYPE_CHECKING:
    from pandas import DataFrame


def paper_tariff(method: str = "shaped-spline") -> Tariff:
    """The five rates of the paper's Table 1, filled in."""
    return fill_in({age: rate / 1000 for age, rate in printed.TABLE_1.items()}, 65, method=method)


def tables(basis: Basis | None = None, method: str = "shaped-spline") -> "dict[str, DataFrame]":
    """Tables 3 and 4 beside the printed ones, the working on basis I, and the closed loop.

    ``basis`` and ``method`` stand in for what the paper omits. The defaults, A1949-52 ultimate at 4% and the
    shaped spline, were chosen to fit Table 3.

    >>> tables()["table_3"].loc[(20, 60), "II"].round(1).tolist()
    [47.2, 47.0]
    """
    basis = Basis("A1949-52 Ultimate", interest=0.04) if basis is None else basis
    tariff = paper_tariff(method)
    bases = {name: recover(tariff, basis, name) for name in CLAIM_ANNUITIES}

    def table(given: Mapping[tuple[int, int], Sequence[float]], escalation: float, title: str) -> "DataFrame":
        return beside(
            ["age", "terminal age"],
            [*bases, "exact"],
            given,
            lambda age, end: [
                *(1000 * b.premium(age, end, escalation=escalation) for b in bases.values()),
                None,
            ],
            f"{title} per 1,000, on the stand-in {basis!r}. The paper omits the basis of its exact column.",
        )

    return {
        "table_3": table(printed.TABLE_3, 0, "Level premiums"),
        "table_4": table(printed.TABLE_4, 0.05, "First premiums with 5% escalation"),
        "working": bases["I"].table(),
        "closed_loop": closed_loop(),
    }
