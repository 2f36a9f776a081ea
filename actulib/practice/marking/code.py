"""Marking a student's function, in the student's own kernel."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from typing import Any, ClassVar, NoReturn, TypeAlias

import numpy as np

from actulib.errors import ActulibError
from actulib.practice.marking.results import (
    Preview,
    Result,
    Slip,
    diagnosis,
    halves,
    named,
    simplest,
    verdict_for,
)
from actulib.practice.marking.scheme import Scheme

Function: TypeAlias = Callable[..., Any]
Case: TypeAlias = tuple[Any, ...] | Mapping[str, Any]


@dataclass(frozen=True, init=False)
class CodeScheme(Scheme):
    """A function is tried on each of the ``cases``, and must agree with ``model`` to a relative tolerance.

    >>> scheme = CodeScheme(2, lambda i: 1 / (1 + i), [(0.04,), (0.06,)], "def v(i): return 1 / (1 + i)")
    >>> scheme.mark(lambda i: (1 + i) ** -1).verdict, scheme.mark(lambda i: 1 - i).verdict
    ('correct', 'wrong')
    """

    kind: ClassVar[str] = "code"
    marks: float
    model: Function
    cases: tuple[Case, ...]
    source: str
    tolerance: float
    wrong: tuple[tuple[Slip, Function], ...]

    def __init__(
        self,
        marks: float,
        model: Function,
        cases: Sequence[Any],
        answer: str,
        tolerance: float = 1e-6,
        wrong: Sequence[tuple[Slip, Function]] = (),
    ) -> None:
        if not cases:
            raise ActulibError("A code part needs at least one case on which to try the function.")
        vars(self).update(marks=marks)
        self._settle(
            model=model,
            cases=tuple(case if isinstance(case, tuple | Mapping) else (case,) for case in cases),
            source=answer,
            tolerance=tolerance,
            wrong=tuple(wrong),
        )

    @property
    def answer(self) -> str:
        return self.source

    def mark(self, text: Any) -> Result:
        """Try a function. Text is never run."""
        if not callable(text):
            return super().mark("text")
        outputs = []
        for case in self.cases:
            try:
                outputs.append(_call(text, case))
            except Exception as error:  # whatever the student's code raises is theirs to see
                outputs.append(error)
        return self._judge(outputs)

    def _judge(self, outputs: Sequence[Any]) -> Result:
        failed = [index for index, agrees in enumerate(self._agreement(outputs, self.model)) if not agrees]
        if not failed:
            return Result("correct", self.marks, f"Correct on all {len(outputs)} inputs tried.")
        example = f"Given {_shown(self.cases[failed[0]])}, it {_outcome(outputs[failed[0]])}."
        if all(output is None or isinstance(output, Exception) for output in outputs):
            return Result("unreadable", 0.0, f"Your function gave no value. {example}")
        found = simplest([slip] for slip, function in self.wrong if all(self._agreement(outputs, function)))
        passed = len(outputs) - len(failed)
        marks = halves(self.marks * passed / len(outputs))
        feedback = (
            f"Your function is right on {passed} of {len(outputs)} inputs. {example} {diagnosis(found)}"
        )
        return Result(verdict_for(marks, self.marks), marks, feedback.strip(), named(found))

    def _agreement(self, outputs: Sequence[Any], function: Function) -> list[bool]:
        pairs = zip(outputs, self.cases, strict=True)
        return [_agrees(output, _call(function, case), self.tolerance) for output, case in pairs]

    def _mark(self, text: str) -> NoReturn:
        raise ActulibError("Pass the function itself, by its name and without brackets or quotes.")

    def _preview(self, text: str) -> Preview:
        self._mark(text)

    def to_record(self) -> NoReturn:
        raise ActulibError("A code part must be run to be marked, so it cannot be stored: use --nbgrader.")


def _call(function: Function, case: Case) -> Any:
    """Call with copies of lists and arrays, which a function may alter."""

    def copy(value: Any) -> Any:
        return deepcopy(value) if isinstance(value, list | dict | set | np.ndarray) else value

    if isinstance(case, Mapping):
        return function(**{name: copy(value) for name, value in case.items()})
    return function(*map(copy, case))


def _agrees(output: Any, expected: Any, tolerance: float) -> bool:
    if isinstance(expected, str):
        return isinstance(output, str) and output == expected
    if output is None or isinstance(output, str | Exception):
        return False
    try:
        given, wanted = np.asarray(output, dtype=float), np.asarray(expected, dtype=float)
    except (TypeError, ValueError, OverflowError):
        return False
    floor = 1e-3 * tolerance * np.abs(wanted).max(initial=0) + 1e-12
    return given.shape == wanted.shape and np.allclose(given, wanted, rtol=tolerance, atol=floor)


def _shown(case: Case) -> str:
    if isinstance(case, Mapping):
        return ", ".join(f"{name}={value!r:.60}" for name, value in case.items())
    return ", ".join(f"{value!r:.60}" for value in case)


def _outcome(output: Any) -> str:
    if isinstance(output, Exception):
        return f"raised {type(output).__name__}: {str(output).rstrip('.'):.200}"
    return "returned nothing: it may lack a return" if output is None else f"returned {output!s:.80}"
