"""What a student or a lecturer waits for: verdicts, slider moves and a paper's tables."""

import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial

import actulib as al
from benchmarks.measuring import Row, shown, under

VARIANTS = (1, 2, 3)


def _once(task: Callable[[], object]) -> float:
    start = time.perf_counter()
    task()
    return time.perf_counter() - start


def _slowest(work: str, times: dict[str, list[float]], limit: float) -> Row:
    """The slowest item, by its quickest of several fresh cases, so that one pause does not count."""
    best = {name: min(each) for name, each in times.items()}
    worst = max(best, key=best.__getitem__)
    median = shown(statistics.median(best.values()))
    return under(work, best[worst], limit, f"for the slowest of {len(best)} (`{worst}`); median {median}")


def verdicts() -> Iterator[Row]:
    """Each part's model answer is marked once for each variant, so nothing comes from a cache."""
    times: dict[bool, dict[str, list[float]]] = {False: {}, True: {}}
    for exercise in al.practice.exercises():
        for variant in VARIANTS:
            for part in exercise.question(variant).parts:
                if part.kind != "code":
                    taken = times[part.kind == "working"].setdefault(f"{exercise.id} ({part.name})", [])
                    taken.append(_once(partial(part.mark, part.answer)))
    yield _slowest("A verdict", times[False], 0.1)
    yield _slowest("A verdict on a working", times[True], 0.3)


def sliders() -> Row:
    times = {}
    for name in al.explore:
        explorer = al.explore[name]
        explorer.picture()
        moves = [{key: end} for key, control in explorer.controls.items() for end in control.extremes]
        if moves:
            times[name] = [statistics.median(_once(partial(explorer.picture, **move)) for move in moves)]
    return _slowest("A slider move, computed and drawn", times, 0.2)


def rows() -> Iterator[Row]:
    yield under("All of Ramlau-Hansen's tables", _once(al.papers.ramlau_hansen.tables), 2)
    yield from verdicts()
    yield sliders()
