"""What a policy pays, and the premiums that it takes.

For two lives, ``on`` says on whom a payment depends. None means the policy's own status. Otherwise it is
"x" or "y" (the first or the second life), "joint" (until, or on, the first death), "last-survivor" (until,
or on, the second death), "y-after-x" or "x-after-y" (to one life, or on its death, once the other has died),
or, for a death benefit, "x-before-y" or "y-before-x".
"""

from dataclasses import KW_ONLY, dataclass
from math import inf
from typing import Any

import numpy as np

from actulib.errors import ActulibError
from actulib.numeric import Value, common_shape, frozen, number, one_of
from actulib.policies.description import Description, is_zero, money, whole_years
from actulib.policies.lives import ON_DEATH, WHILE_ALIVE
from actulib.valuation import Amount, Level, Linear, as_amount
from actulib.valuation.engine import period, term_of
from actulib.valuation.factors import CLAIM_TIMINGS, annuity_stream


class Benefit(Description):
    """Something that a policy pays."""

    on: str | None

    @property
    def end(self) -> Value:
        """The time from issue at which the benefit stops, or None if it is for life."""
        raise NotImplementedError


@dataclass(frozen=True, repr=False)
class _Lasting(Benefit):
    """A benefit that runs for ``term`` years after ``defer``, and whose amount may change."""

    amount: Any
    term: Any = None
    _: KW_ONLY
    defer: Any = 0

    def __post_init__(self) -> None:
        amount = self.amount.value if isinstance(self.amount, Level) else self.amount
        self._set(
            amount=amount if isinstance(amount, Amount) else money("amount", amount),
            term=_term(self.term),
            defer=whole_years("defer", self.defer),
        )
        if isinstance(amount, Amount) and amount.years < inf:
            self._set(term=_term(amount.years if self.term is None else self.term))
            term_of(self.term, amount)
        common_shape(self.term, self.defer)
        if isinstance(amount, Linear) and self.term is not None:
            common_shape(self.term, amount.first, amount.step)
            if np.any(amount.at(self.term - 1, 1) < -1e-9 * np.abs(amount.first)):
                raise ActulibError(
                    "The amount falls below zero within the term: give a smaller step or a shorter term."
                )

    @property
    def end(self) -> Value:
        return self.term if self.term is None or is_zero(self.defer) else self.defer + self.term


@dataclass(frozen=True, repr=False, kw_only=True)
class DeathBenefit(_Lasting):
    """``amount`` on death within ``term`` years after ``defer``.

    It is paid at the "year-end" or is "immediate", and then ``delay`` years later. It takes the bonuses of
    the basis unless ``with_profits`` is False.

    >>> DeathBenefit(100_000, term=15, defer=5).end
    20
    """

    timing: str = "year-end"
    delay: Any = 0
    on: str | None = None
    with_profits: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of("timing", self.timing, CLAIM_TIMINGS)
        one_of("on", self.on, (None, *ON_DEATH))
        one_of("with_profits", self.with_profits, (True, False))
        as_amount(self.amount).terms()  # Refuses growth per payment.
        self._set(delay=frozen(period("delay", self.delay)))


@dataclass(frozen=True, repr=False, kw_only=True)
class AnnuityBenefit(_Lasting):
    """``amount`` a year in ``frequency`` instalments, for ``term`` years after ``defer``.

    ``timing`` is "advance", "arrears" or "continuous". Once payments start, those of the first
    ``guarantee`` years are certain.
    """

    timing: str = "advance"
    frequency: int = 1
    guarantee: Any = 0
    on: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        one_of("on", self.on, (None, *WHILE_ALIVE))
        self._set(
            frequency=annuity_stream(0, "exact", self.timing, self.frequency).frequency,
            guarantee=whole_years("guarantee", self.guarantee),
        )
        common_shape(self.term, self.guarantee)
        if self.term is not None and np.any(self.guarantee > self.term):
            raise ActulibError("The guarantee is longer than the term, which includes it: lengthen the term.")


@dataclass(frozen=True, repr=False)
class MaturityBenefit(Benefit):
    """``amount`` on survival to the end of ``term``. The reserve at that time includes it."""

    amount: Any
    term: Any
    _: KW_ONLY
    on: str | None = None
    with_profits: bool = True

    def __post_init__(self) -> None:
        one_of("on", self.on, (None, *WHILE_ALIVE))
        one_of("with_profits", self.with_profits, (True, False))
        self._set(amount=money("amount", self.amount), term=whole_years("term", self.term, least=1))

    @property
    def end(self) -> Value:
        return self.term


@dataclass(frozen=True, repr=False)
class SurvivalBenefit(Benefit):
    """``amount`` on survival to time ``at``. The reserve at that time is taken after it has been paid."""

    amount: Any
    at: Any
    _: KW_ONLY
    on: str | None = None

    def __post_init__(self) -> None:
        one_of("on", self.on, (None, *WHILE_ALIVE))
        self._set(amount=money("amount", self.amount), at=whole_years("at", self.at, least=1))

    @property
    def end(self) -> Value:
        return self.at


@dataclass(frozen=True, repr=False)
class ReturnOfPremiums(Benefit):
    """A ``share`` of the premiums paid, without interest, on death within ``term`` (None for the policy's).

    When there are m instalments a year, the year of death counts for their average number, (m + 1)/2.
    """

    term: Any = None
    _: KW_ONLY
    timing: str = "year-end"
    share: float = 1
    on: str | None = None

    def __post_init__(self) -> None:
        one_of("timing", self.timing, CLAIM_TIMINGS)
        one_of("on", self.on, (None, *ON_DEATH))
        if number("share", self.share, least=0) > 10:
            raise ActulibError(f"share is a decimal: for {self.share:g}%, write {self.share / 100:g}.")
        self._set(term=_term(self.term))

    @property
    def end(self) -> Value:
        return self.term


@dataclass(frozen=True, repr=False)
class Premiums(Description):
    """Level premiums in advance, ``frequency`` times a year, for ``term`` years (None for the policy's).

    ``frequency`` may also be "single" or "continuous". The premium is always the amount of one instalment,
    or the yearly rate when it is continuous.
    """

    frequency: int | str = 1
    term: Any = None
    _: KW_ONLY
    on: str | None = None

    def __post_init__(self) -> None:
        one_of("on", self.on, (None, "x", "y", "joint", "last-survivor"))
        if isinstance(self.frequency, str):
            if self.frequency not in ("single", "continuous"):
                raise ActulibError(
                    "frequency must be the number of premiums a year (12 for monthly), 'single' or "
                    f"'continuous', not {self.frequency!r:.60}."
                )
        else:
            self._set(frequency=annuity_stream(0, "exact", "advance", self.frequency).frequency)
        if self.frequency == "single" and self.term is not None:
            raise ActulibError("A single premium has no term: leave it out, or change the frequency.")
        self._set(term=_term(self.term))

    @property
    def per_year(self) -> int:
        """The premiums of a full year, as a multiple of the premium."""
        return 1 if isinstance(self.frequency, str) else self.frequency


def _term(term: Any) -> Value:
    unlimited = term is None or (isinstance(term, float) and term == inf)
    return None if unlimited else whole_years("term", term, least=1)
