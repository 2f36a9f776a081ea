"""Which terms of an equation are wrong, found by matching their values on the perturbed bases."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from actulib.errors import ActulibError
from actulib.notation import Over, Plus, Times, minus
from actulib.notation.parser import read
from actulib.notation.written import Expr
from actulib.numeric import Array
from actulib.practice.marking.formulas import has_answer
from actulib.practice.marking.model import Model, rescaled
from actulib.practice.marking.results import halves, listed

_SAME = 4.5e-4
"""Terms match to this share of their size, which is more than the accepted conventions differ by."""
_MOST_COMBINED = 12
"""Beyond this many terms on a side, only single terms are matched."""


@dataclass(frozen=True)
class Piece:
    """A term with its sign: what it means, how it was written, and on which line."""

    meaning: Expr
    written: Expr
    line: int = 0

    def changed(self, change: Callable[[Expr], Expr]) -> "Piece":
        """The same written term, meaning something else."""
        return replace(self, meaning=change(self.meaning))


@dataclass(frozen=True)
class Faults:
    """How an equation's terms stand against the model's. ``missing`` holds the labels of the model's."""

    right: tuple[Piece, ...]
    wrong: tuple[Piece, ...]
    reversed: tuple[Piece, ...]
    missing: tuple[str, ...]
    share: float

    def marks(self, available: float, slips: int) -> float:
        """The marks for a wrong equation. A named slip costs about a third, however many terms it touches."""
        by_slips = available - slips * max(halves(available / 3 + 0.4), 0.5) if slips else 0.0
        return max(min(max(halves(available * self.share), by_slips), available - 0.5), 0.0)

    def is_sure(self, is_explained: bool) -> bool:
        """Whether each unmatched term is wrong. Several may just be grouped in another way than ours."""
        count = len({piece.written for piece in self.wrong})
        return count <= 1 or (is_explained and count <= len(self.missing))

    def note(self, quote: Callable[[Piece], str], is_explained: bool) -> str:
        """The faults in words, which quote the student's terms and never the model's."""
        labels = listed(dict.fromkeys(f"the {x}" for x in self.missing if x)) if any(self.missing) else ""
        notes = [f"The term {quote(piece)} has the wrong sign." for piece in self.reversed]
        quotes = list(dict.fromkeys(map(quote, self.wrong)))
        if not self.is_sure(is_explained):
            telling = [text for text in quotes if text != "1"] or quotes
            notes.append(f"The terms do not add up to the right value. Check {listed(telling)} first.")
        elif quotes and (self.right or len(quotes) > 1):
            subject = f"The term {quotes[0]} is" if len(quotes) == 1 else f"The terms {listed(quotes)} are"
            fault = "wrong" if self.missing else "not needed"
            notes.append(f"{subject} {fault}{f': look again at {labels}' if labels else ''}.")
        elif self.missing and not quotes:
            notes.append(f"There is no term for {labels}." if labels else "A term is missing.")
        return " ".join(notes)


def split(expression: Expr, expand: Callable[[Expr], list[Piece]]) -> list[Piece]:
    """The signed terms of a sum. ``expand`` gives the pieces of something that is no sum."""
    if isinstance(expression, Plus):
        return [piece for item in expression.args for piece in split(item, expand)]
    if isinstance(expression, Times) and expression.args[0] == -1:
        return [piece.changed(minus) for piece in split(Times(*expression.args[1:]), expand)]
    return expand(expression)


def as_written(expression: Expr) -> list[Piece]:
    """The terms of an expression that means just what it says."""
    return split(expression, lambda term: [Piece(term, term)])


def arrangements(left: Expr, right: Expr, terms: Callable[[Expr], list[Piece]]) -> list[list[Piece]]:
    """The terms of ``left - right``; and if a side is a fraction, those with it divided or multiplied out."""
    found = [terms(left) + [piece.changed(minus) for piece in terms(right)]]
    for side, other in ((right, left), (left, right)):
        if isinstance(side, Over):
            top, bottom = ([p.changed(minus) for p in terms(side.args[0])], terms(side.args[1]))
            whole, across = (Plus(*(p.meaning for p in pieces)) for pieces in (bottom, terms(other)))
            found.append(terms(other) + [replace(p, meaning=Over(p.meaning, whole)) for p in top])
            found.append([replace(p, meaning=Times(across, p.meaning)) for p in bottom] + top)
    return found


def find_faults(model: Model, candidates: Sequence[Sequence[Piece]], scale: float = 1.0) -> Faults:
    """The faults of whichever arrangement of the student's equation is most like one of the model's."""
    models = arrangements(model.left, model.right, as_written)[:2]
    best = _best(model, models, candidates, scale)
    if best.share:
        return best
    models = [_multiplied_out(pieces, which) for pieces in models for which in (0, -1)]
    opened = _best(model, models, [*candidates, *(_multiplied_out(each, 0) for each in candidates)], scale)
    # What is missing from inside a bracket is no missing term: the terms that hold the bracket are wrong.
    return opened if opened.wrong or opened.reversed else replace(best, share=opened.share)


def _multiplied_out(pieces: Sequence[Piece], which: int) -> list[Piece]:
    """The terms with the first or the last bracket of each product opened."""
    found = []
    for piece in pieces:
        items = _product(piece.meaning)
        brackets = [index for index, item in enumerate(items) if isinstance(item, Plus)]
        if not brackets:
            found.append(piece)
            continue
        bracket = items.pop(brackets[which])
        found += [replace(piece, meaning=Times(*items, term)) for term in bracket.args]
    return found


def _product(term: Expr) -> list[Expr]:
    return [part for item in term.args for part in _product(item)] if isinstance(term, Times) else [term]


def _best(
    model: Model, models: Sequence[Sequence[Piece]], candidates: Sequence[Sequence[Piece]], scale: float
) -> Faults:
    def counted(pieces: Sequence[Piece], scale: float) -> tuple[list[Piece], Array]:
        kept = [piece for piece in pieces if model.is_equation or not has_answer(piece.meaning)]
        profiles = _profiles(model, [piece.changed(lambda term: rescaled(term, scale)) for piece in kept])
        counts = np.flatnonzero(np.count_nonzero(profiles, axis=1))
        return [kept[index] for index in counts], profiles[counts]

    found, tried = [], [counted(pieces, scale) for pieces in candidates]
    for wanted in models:
        targets = counted(wanted, 1.0)[1]
        labels = _labels(model, targets)
        found += [_compare(kept, sign * rows, targets, labels) for kept, rows in tried for sign in (1, -1)]
    return max(found, key=lambda faults: (faults.share, -len(faults.reversed), len(faults.wrong)))


def _profiles(model: Model, pieces: Sequence[Piece]) -> Array:
    rows = np.full((len(pieces), 2 * len(model.worlds)), np.nan)
    for row, piece in zip(rows, pieces, strict=True):
        try:
            row[:] = model.profile(piece.meaning).ravel()
        except ActulibError:  # A term with no value matches nothing.
            continue
    return rows


def _labels(model: Model, targets: Array) -> list[str]:
    terms = model.scheme.terms
    formulas = [model.expression(read(term.formula, model.names).sides[-1].expr) for term in terms]
    profiles, labels = _profiles(model, [Piece(f, f) for f in formulas]), [""] * len(targets)
    for sign in (1, -1):
        for (term,), places in _matches(sign * profiles, targets, most=1):
            for place in places:
                labels[place] = labels[place] or terms[term].label
    return labels


def _compare(pieces: Sequence[Piece], profiles: Array, targets: Array, labels: Sequence[str]) -> Faults:
    mine, theirs = list(range(len(pieces))), list(range(len(targets)))
    groups: list[list[int]] = []
    found = 0
    for sign in (1, -1):
        matches = _matches(sign * profiles[mine], targets[theirs], most=3 if sign == 1 else 1)
        groups.append([mine[index] for own, _ in matches for index in own])
        met = [theirs[index] for _, other in matches for index in other]
        found += len(met) * (sign == 1)
        mine, theirs = [i for i in mine if i not in groups[-1]], [i for i in theirs if i not in met]
    right, backwards, wrong = (tuple(pieces[i] for i in sorted(group)) for group in (*groups, mine))
    total = len(targets) + (0 if theirs else len(mine))
    return Faults(right, wrong, backwards, tuple(labels[i] for i in theirs), found / max(total, 1))


def _matches(one: Array, other: Array, most: int) -> list[tuple[tuple[int, ...], tuple[int, ...]]]:
    """Disjoint groups of rows on each side that have the same sum, the smallest groups first."""
    if not len(one) or not len(other):
        return []
    (own, own_sums), (others, other_sums) = _groups(one, most), _groups(other, 4)
    room = _SAME * np.abs(other_sums).max(axis=1)
    near = np.argwhere(np.abs(own_sums[:, None, -1] - other_sums[None, :, -1]) <= room)
    equal = [(own[a], others[b]) for a, b in near if (np.abs(own_sums[a] - other_sums[b]) <= room[b]).all()]
    chosen: list[tuple[tuple[int, ...], tuple[int, ...]]] = []
    for pair in sorted(equal, key=lambda pair: len(pair[0]) + len(pair[1])):
        if not any(set(pair[side]) & set(taken[side]) for taken in chosen for side in (0, 1)):
            chosen.append(pair)
    return chosen


def _groups(rows: Array, most: int) -> tuple[list[tuple[int, ...]], Array]:
    sizes = range(1, (most if len(rows) <= _MOST_COMBINED else 1) + 1)
    groups = [group for size in sizes for group in combinations(range(len(rows)), size)]
    members = np.zeros((len(groups), len(rows)))
    for row, group in zip(members, groups, strict=True):
        row[list(group)] = 1
    broken = np.isnan(rows).any(axis=1)
    sums = members @ np.nan_to_num(rows)
    sums[(members @ broken) > 0] = np.nan
    return groups, sums
