"""The scheme for several lines of working."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from actulib.errors import ActulibError
from actulib.numeric import whole
from actulib.practice.marking.notation import Term, WrongFormula, settled
from actulib.practice.marking.number import NumberScheme
from actulib.practice.marking.previews import long_names, preview_working
from actulib.practice.marking.results import Preview, Result, halves
from actulib.practice.marking.scheme import Scheme, typed_text
from actulib.valuation import Basis


@dataclass(frozen=True)
class WorkingScheme(Scheme):
    """The marks of ``final`` are ``split`` between the equation, the factors and the answer.

    ``formula`` is an equation in ``unknown``, or an expression whose value is the answer. ``instalments`` is
    the number of times a year that ``unknown`` is paid. ``model`` replaces the model working that we write.
    """

    kind: ClassVar[str] = "working"
    final: NumberScheme
    formula: str
    basis: Basis
    unknown: str = "P"
    given: Mapping[str, float] = field(default_factory=dict, hash=False)
    terms: Sequence[Term] = ()
    wrong: Sequence[WrongFormula] = ()
    instalments: int = 1
    split: Sequence[float] | None = None
    model: str = ""

    def __post_init__(self) -> None:
        vars(self).update(marks=self.final.marks)
        split = tuple(map(float, _usual_split(self.marks) if self.split is None else self.split))
        if len(split) != 3 or sum(split) != self.marks or any(halves(s) != s or s < 0 for s in split):
            raise ActulibError(
                f"split must share {self.marks:g} marks in halves between the equation, the factors and the "
                f"answer, not {self.split!r:.40}."
            )
        self._settle(
            **settled(self), instalments=whole("instalments", self.instalments, least=1), split=split
        )

    @property
    def answer(self) -> str:
        if self.model:
            return self.model
        from actulib.practice.marking.examiner import model_working

        return model_working(self)

    def figure(self, text: str) -> float | None:
        """The final figure of a student's working, or None if it has none."""
        from actulib.practice.marking.examiner import final_figure

        try:
            return final_figure(self, typed_text(text))
        except ActulibError:
            return None

    def _mark(self, text: str) -> Result:
        from actulib.practice.marking.examiner import mark_working

        return mark_working(self, text)

    def _preview(self, text: str) -> Preview:
        return preview_working(text, long_names(self.unknown, *self.given))


def _usual_split(marks: float) -> tuple[float, float, float]:
    """Near 55 : 30 : 15, as in the examiners' schedules for a premium."""
    answer = max(halves(0.15 * marks + 0.25), 0.5)
    factors = min(halves(0.3 * marks + 0.25), max(marks - answer - 0.5, 0))
    return marks - factors - answer, factors, answer
