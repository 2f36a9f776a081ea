"""Marking an expression or an equation in typed notation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

from actulib.numeric import number
from actulib.practice.marking.previews import long_names, preview_notation
from actulib.practice.marking.results import Preview, Result, Slip
from actulib.practice.marking.scheme import Scheme
from actulib.valuation.basis import Basis, checked_basis


@dataclass(frozen=True)
class Term:
    """An additive piece of the model equation, and its name in words. Its sign is ignored."""

    label: str
    formula: str


@dataclass(frozen=True)
class WrongFormula:
    """What the model formula becomes after a slip."""

    slips: Sequence[Slip]
    formula: str

    def __post_init__(self) -> None:
        vars(self).update(slips=tuple(self.slips))


@dataclass(frozen=True)
class NotationScheme(Scheme):
    """Two formulas are the same when they agree on several perturbed bases.

    An equation is compared by its solution for ``unknown``. ``given`` names fixed values; ``variables`` names
    free letters, each with a typical value. The answer may not use the factors in ``without``.
    """

    kind: ClassVar[str] = "notation"
    marks: float
    formula: str
    basis: Basis
    unknown: str = "P"
    given: Mapping[str, float] = field(default_factory=dict, hash=False)
    variables: Mapping[str, float] = field(default_factory=dict, hash=False)
    terms: Sequence[Term] = ()
    wrong: Sequence[WrongFormula] = ()
    without: Sequence[str] = ()

    def __post_init__(self) -> None:
        self._settle(**settled(self), variables=_numbers(self.variables), without=tuple(self.without))

    @property
    def answer(self) -> str:
        return self.formula

    def _mark(self, text: str) -> Result:
        from actulib.practice.marking.equivalence import mark_notation

        return mark_notation(self, text)

    def _preview(self, text: str) -> Preview:
        return preview_notation(text, long_names(self.unknown, *self.given, *self.variables))


def settled(scheme: Any) -> dict[str, Any]:
    """The final form of the fields that schemes with a formula share."""
    basis = checked_basis(scheme.basis)
    return {
        "basis": basis.replace(expenses=(), bonus=None, method=basis.method),
        "given": _numbers(scheme.given),
        "terms": tuple(scheme.terms),
        "wrong": tuple(scheme.wrong),
    }


def _numbers(values: Mapping[str, float]) -> dict[str, float]:
    return {name: number(name, value) for name, value in values.items()}
