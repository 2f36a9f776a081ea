"""Timing, and the row in which each benchmark reports."""

import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np


class Row(NamedTuple):
    """One measurement beside its target."""

    work: str
    measured: str
    target: str
    met: bool


def fastest(*tasks: Callable[[], object], rounds: int = 7, least: float = 0.02) -> list[float]:
    """The seconds that each task takes at best. They take turns, so a busy spell slows them alike."""
    repeats = [max(int(least / _timed(task, 1)), 1) for task in tasks]
    times = [[_timed(task, count) for task, count in zip(tasks, repeats, strict=True)] for _ in range(rounds)]
    return np.min(times, axis=0).tolist()


def _timed(task: Callable[[], object], repeats: int) -> float:
    start = time.perf_counter()
    for _ in range(repeats):
        task()
    return (time.perf_counter() - start) / repeats


def agree(ours: object, *others: object, within: float = 1e-9) -> None:
    """Stop unless every answer is ours, since the speed of a different answer means nothing."""
    for other in others:
        np.testing.assert_allclose(ours, other, rtol=within, atol=within)


def shown(seconds: float) -> str:
    """A time in the unit that suits it."""
    for unit, size in (("s", 1), ("ms", 1e-3)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"


def faster(work: str, ours: float, peer: str, theirs: float, times: float) -> Row:
    """A row for a target of so many times a peer's speed."""
    measured = f"{shown(ours)}: {theirs / ours:,.1f} times as fast as {peer} ({shown(theirs)})"
    return Row(work, measured, f"{times:g} times as fast" if times > 1 else "faster", theirs > times * ours)


def within(work: str, ours: float, peer: str, theirs: float, times: float) -> Row:
    """A row for a target of at most so many times a baseline's time."""
    measured = f"{shown(ours)}: {ours / theirs:.1f} times {peer} ({shown(theirs)})"
    return Row(work, measured, f"within {times:g} times", ours <= times * theirs)


def under(work: str, ours: float, limit: float, detail: str = "") -> Row:
    """A row for a limit in seconds."""
    return Row(work, f"{shown(ours)} {detail}".strip(), f"under {shown(limit)}", ours < limit)
