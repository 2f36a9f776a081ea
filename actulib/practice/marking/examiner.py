"""The marks and the comments for a working."""

from collections.abc import Iterable
from dataclasses import dataclass

from actulib.errors import ActulibError
from actulib.notation import Age, Book, Factor, Lives, explain, symbols, typed
from actulib.notation.written import Expr
from actulib.practice.marking.formulas import Estimate, figures, leaves, life_factors, significant
from actulib.practice.marking.line_checks import LineChecks, Step
from actulib.practice.marking.lookups import cause_of
from actulib.practice.marking.model import Explanations, model_of
from actulib.practice.marking.number import ENOUGH_FIGURES, ROUNDED
from actulib.practice.marking.reading import plain_entry
from actulib.practice.marking.results import (
    Line,
    Result,
    Status,
    diagnosis,
    halves,
    listed,
    named,
    verdict_for,
)
from actulib.practice.marking.roles import cast
from actulib.practice.marking.script import Script, Side, read_script
from actulib.practice.marking.stages import Stage, Stages
from actulib.practice.marking.terms import Faults, Piece
from actulib.practice.marking.working import WorkingScheme

_GRAVITY: tuple[Status, ...] = ("passed", "right", "follows", "unreadable", "wrong")
_UNCHECKED = "This line was not checked."
_NOT_NEEDED = "Even if it is true, this is not the value needed below. The rest of your method works."
_DOUBTFUL = "A wrong line below uses this, so check that it is the value needed."
_FOLLOWS = "This follows from an earlier error, and costs nothing more."


def mark_working(scheme: WorkingScheme, text: str) -> Result:
    """Mark each line, and share out the marks."""
    result, disputed = _marked(scheme, text, set())
    if disputed:
        other = _marked(scheme, text, disputed)[0]
        if _errors(other) < _errors(result) and other.marks >= result.marks:
            return other
    return result


def _errors(result: Result) -> int:
    return sum(line.status == "wrong" for line in result.lines)


def _marked(scheme: WorkingScheme, text: str, own: set[Expr]) -> tuple[Result, set[Expr]]:
    """The result, and the letters of ours to which the student seems to give a meaning of their own."""
    model = model_of(scheme)
    script = read_script(text, model.names)
    defined = {s.name: s.lines[0] for s in reversed(script.statements) if s.name in model.letters}
    result = _result(scheme, LineChecks(script, cast(script, model, scheme.final, own), scheme.final))
    wrong = {line.number for line in result.lines if line.status == "wrong"}
    return result, {name for name, line in defined.items() if line in wrong}


def _result(scheme: WorkingScheme, checks: LineChecks) -> Result:
    script = checks.script
    if not any(checks.steps) and checks.equation is None:
        line, problem = next(iter(sorted(script.problems.items())), (0, ""))
        hint = "No line could be checked. Type the equation, the value of each factor, and the answer."
        return Result(
            "unreadable", 0.0, f"Line {line}: {problem}" if line else hint, (), _Sheet(script).lines()
        )
    return _Examiner(scheme, checks).result()


def final_figure(scheme: WorkingScheme, text: str) -> float | None:
    """The figure that a working gives as its answer."""
    model = model_of(scheme)
    final = cast(read_script(text, model.names), model, scheme.final).final
    return scheme.final.meant(final.entry).value if final and final.entry else None


def model_working(scheme: WorkingScheme) -> str:
    """The equation, each factor reduced to table values, and the answer."""
    name = "Answer" if scheme.unknown in scheme.given else scheme.unknown
    solution = explain(scheme.formula, scheme.basis, given=scheme.given, name=name)
    last = plain_entry(solution.typed.rpartition("=")[2])
    is_final = last is not None and scheme.final.accepts(last.value)
    return solution.typed if is_final else f"{solution.typed}\n{name} = {scheme.final.answer}"


def _is_rounded(judged: Result) -> bool:
    return judged.feedback.startswith(ROUNDED)


def _routes(factor: Factor) -> list[list[Factor]]:
    """The factor, and the other values from which it is one plain step."""
    routes, life = [[factor]], factor.status
    if factor.timing == "immediate":
        routes.append([factor.replace(timing="year-end")])
    if factor.kind in ("p", "q", "pure-endowment") and factor.defer == 0 and not _is_contingent(life):
        routes += [[kind(life, factor.term)] for kind in (symbols.p, symbols.q, symbols.pure_endowment)]
        if isinstance(life, Age):
            ends = (life, life.later(factor.term))
            routes += [[symbols.l(age) for age in ends], [symbols.commutation("D", age) for age in ends]]
    return routes


def _is_contingent(status: Age | Lives) -> bool:
    return isinstance(status, Lives) and status.kind not in ("joint", "last-survivor")


class _Sheet:
    """The status of each line, which is the gravest that anything on it has."""

    def __init__(self, script: Script) -> None:
        self.script = script
        self.doubted: dict[int, str] = {}
        self.found: dict[int, list[tuple[Status, str]]] = {line: [("passed", "")] for line in script.lines}
        for line, problem in script.problems.items():
            self.add([line], "unreadable", problem)

    def add(self, lines: Iterable[int], status: Status, note: str = "") -> None:
        for line in lines:
            self.found[line].append((status, note))

    def doubt(self, lines: Iterable[int], note: str = "") -> None:
        """Call these lines neither right nor wrong, unless they have an error of their own."""
        self.doubted.update(dict.fromkeys(lines, note))

    def lines(self) -> tuple[Line, ...]:
        return tuple(self._line(number, text) for number, text in self.script.lines.items())

    def _line(self, number: int, text: str) -> Line:
        status = max((status for status, _ in self.found[number]), key=_GRAVITY.index)
        status = "passed" if number in self.doubted and status in ("right", "follows") else status
        notes = dict.fromkeys(
            note for each, note in self.found[number] if note and each in (status, "passed")
        )
        note = " ".join(notes) or (_FOLLOWS if status == "follows" else "")
        if status == "passed":
            note = note or self.doubted.get(number) or _UNCHECKED * ("=" in text)
        return Line(number, text, status, note, self.script.latex.get(number, ""))


@dataclass
class _Examiner:
    scheme: WorkingScheme
    checks: LineChecks

    def __post_init__(self) -> None:
        checks = self.checks
        self.sheet, self.ledger, self.equation = _Sheet(checks.script), checks.ledger, checks.equation
        self.is_serious = self.equation is not None and self.equation.serious
        steps = [step for steps in checks.steps for step in steps]
        self.last = next((step for step in steps if step.side is checks.cast.final), None)
        self.errors = [step for step in steps if step.status == "wrong" and step is not self.last]
        self.is_sound = self.equation is not None and self.equation.verdict == "right" and not self.errors
        self.advice: list[str] = []
        self.explanations: Explanations = self.equation.explanations if self.equation else ()

    def result(self) -> Result:
        shares = self.scheme.split or ()
        earned = [self._equation(shares[0]), self._factors(shares[1]), self._answer(shares[2])]
        if self.errors and sum(earned) == self.scheme.marks:
            earned[2 if earned[2] else 0] -= 0.5
        self._mark_steps()
        lines = self.sheet.lines()
        wrong = [line for line in lines if line.status == "wrong"]
        told = diagnosis(self.explanations) if sum(earned) < self.scheme.marks else ""
        if told and wrong:
            self.sheet.add([wrong[0].number], "wrong", told)
        parts = zip(("equation", "factors", "answer"), earned, shares, strict=True)
        tally = ", ".join(f"{name} {marks:g} of {share:g}" for name, marks, share in parts if share)
        verdict = verdict_for(sum(earned), self.scheme.marks)
        notes = ["Correct."] if verdict == "correct" else self._comments(lines, wrong, told)
        notes += [f"Line {x.number} could not be read. {x.note}" for x in lines if x.status == "unreadable"][
            :3
        ]
        feedback = "\n".join(filter(None, [*notes, f"Marks: {tally}."]))
        return Result(
            verdict, sum(earned), feedback, named(self.explanations) if told else (), self.sheet.lines()
        )

    def _comments(self, lines: tuple[Line, ...], wrong: list[Line], told: str) -> list[str]:
        first = [f"The first error is in line {line.number}. {line.note}" for line in wrong[:1]]
        others = [f"Line {x.number}: {x.note}" for x in wrong[1:4] if x.note != wrong[0].note]
        followed = self.is_serious and any(line.status == "follows" for line in lines)
        credit = "Your later work was followed through, so an error costs marks once." * followed
        return [*first, told, *others, credit, *self.advice]

    def _mark_steps(self) -> None:
        for statement, steps in zip(self.checks.cast.statements, self.checks.steps, strict=True):
            is_off = self._is_wrong(statement.sides[0].lines[0])
            for step in steps:
                status = (
                    "follows" if is_off and step.status == "right" and step is not self.last else step.status
                )
                self.sheet.add(step.side.lines, status, step.note)
                if step is steps[0] and status == "right":
                    self.sheet.add(statement.sides[0].lines, status)

    def _is_wrong(self, line: int) -> bool:
        return any(status == "wrong" for status, _ in self.sheet.found[line])

    def _place(self, piece: Piece) -> tuple[str, int]:
        return self.checks.script.quote(piece.written, piece.line)

    def _equation(self, share: float) -> float:
        equation, side = self.equation, self.checks.equation_side
        if equation is None or side is None:
            self.advice.append("Show the equation or formula, in symbols: it carries most of the marks.")
            return 0.0
        faults = equation.faults
        self.sheet.add((self._place(p)[1] for p in (faults.right if faults else equation.pieces)), "right")
        if not self.checks.is_equated:
            self.advice.append("Put the parts together in an equation.")
        if faults is None:
            return share if self.checks.is_equated else max(share - 0.5, 0)
        stages = Stages(self.checks.cast.statements, self.ledger)
        source = stages.source(self.checks.first, self.checks.model.answer * equation.scale)
        self._blame(faults, side, stages, source)
        if not equation.serious:
            return halves(faults.marks(share, 0) / 2)
        slips = 1 if source else min(map(len, equation.explanations), default=0)
        return max(faults.marks(share, slips), halves(share / 3))

    def _blame(self, faults: Faults, side: Side, stages: Stages, source: Stage | None) -> None:
        """Put the faults of the equation on the earliest lines that are known to hold them."""
        blamed = {self._place(piece)[1] for piece in faults.wrong}
        others = {piece.line for piece in (*faults.right, *faults.wrong)}
        # A subtotal has no sign of its own: the fault is where it is added or taken off.
        blamed |= {self._place(p)[1] if p.line in others else side.lines[0] for p in faults.reversed}
        note = faults.note(lambda piece: self._place(piece)[0], bool(self.explanations))
        note = note or "This is not the right equation or formula."
        is_sure = faults.is_sure(bool(self.explanations))
        if culprit := self._culprit(faults):
            self.sheet.add(blamed, "follows")
            blamed, note = set(culprit.lines), "This is wrong, and so is each term that uses it."
        elif source and not self.errors and (not is_sure or source.lines[0] < min(blamed or side.lines)):
            blamed, note = set(source.lines[:1]), _NOT_NEEDED
        else:
            blamed -= stages.sound_lines()
            if not is_sure:
                self.sheet.doubt(blamed)
                blamed = set(side.lines[:1])
            for stage in stages.strange(piece.written for piece in faults.wrong):
                if not self.errors and stage.lines[0] not in blamed:
                    self.sheet.doubt(stage.lines, _DOUBTFUL)
        self.sheet.add(blamed or side.lines[:1], "wrong", note)
        if source and source.lines[0] in blamed:
            self.sheet.add((line for stage in stages.after(source) for line in stage.lines), "follows")

    def _culprit(self, faults: Faults) -> Side | None:
        """The definition of a name that is in several wrong terms, in all of them, and in no right one."""
        names = [
            side
            for name, side in self.ledger.definitions.items()
            if all(name in leaves(piece.written) for piece in faults.wrong)
            and not any(name in leaves(piece.written) for piece in faults.right)
        ]
        return names[0] if len(names) == 1 and len({piece.written for piece in faults.wrong}) > 1 else None

    def _factors(self, share: float) -> float:
        """Each factor of the student's own equation earns an equal part, and each slip loses one."""
        own = life_factors(self.equation.meaning) if self.equation and self.is_serious else None
        factors = self.checks.model.factors if own is None else own
        if not factors:
            return max(share - 0.5 * len(self.errors), 0.0) if own is not None else 0.0
        missing = [factor for factor in factors if not self._is_shown(factor)]
        if missing and share and own is not None:
            how = "how you get" if missing == [self.checks.model.right] else "the value of"
            self.advice.append(f"Show {how} {listed(map(typed, missing))}.")
        each = share / len(factors)
        slips = len({cause_of(step.note) or place for place, step in enumerate(self.errors)})
        cost = slips * (min(each, max(share / 2, 0.5), 1.0) if own is not None else each)
        return halves(max(share - each * len(missing) - cost, 0))

    def _is_shown(self, factor: Factor) -> bool:
        """Whether the working gives the factor's value, or all the table values that it is made from."""
        ledger = self.ledger
        believed = ledger.believed(factor)
        if ledger.is_worked_out(factor) or any(map(self.checks.shown.issuperset, _routes(factor))):
            return True
        if (
            believed != factor
            and not life_factors(believed)
            and not any(map(ledger.is_answer, figures(believed)))
        ):
            return True
        if factor != self.checks.model.right and not self._is_whole_answer(factor):
            return False
        others = self.checks.shown - {factor}
        return bool(others) or (self.last is not None and Book(ledger.model.basis).places(factor) is not None)

    def _is_whole_answer(self, factor: Factor) -> bool:
        return (
            self.equation is not None
            and life_factors(self.equation.meaning) == [factor]
            and not figures(self.equation.meaning)
        )

    def _answer(self, share: float) -> float:
        last, final = self.last, self.scheme.final
        if last is None or last.side.entry is None:
            self.advice.append("End with the answer as a figure.")
            return 0.0
        judged = final.judge(last.side.entry)
        if judged.verdict == "correct" or self._is_another_route(last, judged):
            last.status, last.note = "right", ""
            self._name_from_equation()
            return share
        value = final.meant(last.side.entry).value
        is_arithmetic = self.is_sound and self.checks.is_in_figures
        found = self._seen(final.explanations(value)) if judged.mistakes and not is_arithmetic else ()
        self._name_from_equation()
        known = set(named(self.explanations))
        fuller = tuple(slips for slips in found if known <= set(slips)) if self.errors or not known else ()
        self.explanations = fuller or self.explanations
        if self.is_serious and not self.is_sound and last.status in ("right", "follows"):
            last.status = "follows"
            return share
        if last.status != "wrong" or _is_rounded(judged):
            last.status, last.note = "wrong", self._why_not(value, judged)
        return 0.0

    def _name_from_equation(self) -> None:
        """Name a slip in the factors from the answer that it leads to, even if the last line is wrong too."""
        if self.errors and not self.explanations and self.is_serious:
            try:
                root = self.checks.model.root(self.ledger.believed(self.checks.first))
            except ActulibError:
                return
            scale = self.equation.scale if self.equation else 1.0
            if root is not None and not self.scheme.final.accepts(root / scale):
                self.explanations = self._seen(self.scheme.final.explanations(root / scale))

    def _seen(self, found: Explanations) -> Explanations:
        """The explanations of a figure that need no more slips than the lines have errors."""
        if not self.errors or self.equation is None or self.equation.verdict != "right":
            return found
        return tuple(slips for slips in found if len(slips) <= len(self.errors))

    def _is_another_route(self, last: Step, judged: Result) -> bool:
        """Whether sound working, with its own rounding, leads to this figure outside the band."""
        entry = last.side.entry
        if not (self.is_sound and last.status == "right" and entry) or _is_rounded(judged):
            return False
        is_close = Estimate(entry.value).meets(
            Estimate(self.scheme.final.value, 0.01 * self.checks.model.size)
        )
        is_precise = all(
            significant(figure) >= ENOUGH_FIGURES for figure in self.ledger.rough if self.ledger.error(figure)
        )
        return is_close and is_precise and not judged.mistakes and self.checks.is_in_figures

    def _why_not(self, value: float, judged: Result) -> str:
        scales, right = self.checks.model.scales[1:], self.scheme.final
        if _is_rounded(judged):
            return judged.feedback
        if any(right.accepts(value / scale, 1e-3 * abs(right.value)) for scale in scales):
            return "Check whether the question asks for each instalment or for a year's total."
        if self.is_sound:
            return "This is not accurate enough: check the arithmetic, and keep more figures on the way."
        return "That is not the right answer."
