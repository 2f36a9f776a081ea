"""A progress bar for the commands that go through a class."""

from collections.abc import Iterable, Sequence
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn


def progress_bar(items: Sequence[Any], stage: str) -> Iterable[Any]:
    """Go through the items. Where the output is not a terminal, only the finished bar is shown."""
    columns = ("{task.description:<17}", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(*columns, console=Console(), refresh_per_second=4, disable=not items) as bar:
        yield from bar.track(items, description=stage)
