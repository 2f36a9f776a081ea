"""Drawing each student's numbers. Every question is dealt by itself, so several can be dealt at once."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from actulib import practice
from actulib.errors import ActulibError
from actulib.grading.key import Pool, Variant, wording
from actulib.grading.names import digest, folded, place_in_pool
from actulib.grading.spec import Spec, read_spec
from actulib.practice import Question

Progress: TypeAlias = Callable[[Sequence[Any], str], Iterable[Any]]
"""Goes through the items of a stage that has the given name, as a progress bar does."""

WORTH_SHARING = 200
"""The fewest variants for which other processes repay the time that they take to start."""
_TRIES = 8
_STAGE = "Drawing numbers"


class Dealt(NamedTuple):
    """A question's pool with any variants that were added, and the place in it of each ID."""

    pool: Pool
    places: list[int]


def quietly(items: Sequence[Any], stage: str) -> Iterable[Any]:
    """Progress that shows nothing."""
    return items


def draw(spec: Spec, exercise: str, *seed: object) -> Question:
    """A question whose variant comes from the spec and the seed, and so is the same on every machine."""
    variant = int(digest(spec.title, spec.seed, exercise, *seed)[:12], 16)
    return practice.get(exercise).question(variant, spec.table)


def deal(
    spec: Spec, pools: Sequence[Pool], ids: Sequence[str], most: int, workers: int, progress: Progress
) -> list[Dealt]:
    """Give each ID a variant of each question, up to ``most`` of them. ``workers`` changes no result."""
    jobs = [(pool, number, ids, most) for number, pool in enumerate(pools)]
    wanted = sum(min(len(ids), most - len(pool.variants)) for pool in pools)
    executor = _executor(min(workers, len(pools))) if wanted >= WORTH_SHARING else None
    if executor is None:
        return [_dealt(spec, *job) for job in progress(jobs, _STAGE)]
    try:
        futures = [executor.submit(_dealt_elsewhere, spec.path, *job) for job in jobs]
        return [future.result() for future in progress(futures, _STAGE)]
    finally:
        executor.shutdown(cancel_futures=True)


def _executor(workers: int) -> ProcessPoolExecutor | None:
    try:
        return ProcessPoolExecutor(workers) if workers > 1 else None
    except (OSError, NotImplementedError):  # some systems have no semaphores
        return None


def _dealt_elsewhere(path: Path, pool: Pool, number: int, ids: Sequence[str], most: int) -> Dealt:
    """Another process must read the spec for itself, to have the lecturer's own exercises."""
    return _dealt(read_spec(path), pool, number, ids, most)


def _dealt(spec: Spec, pool: Pool, number: int, ids: Sequence[str], most: int) -> Dealt:
    pool = replace(pool, variants=list(pool.variants))
    dealer = _Dealer(spec, pool, number, most)
    return Dealt(pool, [dealer.place(id) for id in ids])


class _Dealer:
    """Gives out the variants of one question, adding to its pool until that is full."""

    def __init__(self, spec: Spec, pool: Pool, number: int, most: int) -> None:
        self._spec, self._pool, self._number, self._most = spec, pool, number, most
        self._places = {variant.wording: place for place, variant in enumerate(pool.variants)}
        self._tries = _TRIES

    def place(self, id: str) -> int:
        """The place of numbers that nobody else has, while there are any."""
        variants = self._pool.variants
        for attempt in range(self._tries if len(variants) < self._most else 0):
            question = draw(self._spec, self._pool.exercise, self._number, folded(id), attempt)
            if self._fits(question) and wording(question) not in self._places:
                self._places[wording(question)] = len(variants)
                variants.append(Variant.of(question))
                self._tries = _TRIES
                return len(variants) - 1
        self._tries //= 2  # the exercise is running out of numbers
        if not variants:
            raise ActulibError(f"Exercise {self._pool.exercise} must have the same parts in every variant.")
        return place_in_pool(self._spec.seed, id, self._number, len(variants))

    def _fits(self, question: Question) -> bool:
        """False if the exercise has been given other parts since the first papers were set."""
        shape = [(slot.name, slot.kind, slot.out_of) for slot in self._pool.slots]
        return [(part.name, part.kind, part.marks) for part in question.parts] == shape
