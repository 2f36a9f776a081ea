"""``actulib grade``: mark what a class has handed in."""

from collections import Counter
from pathlib import Path

from actulib import grading
from actulib.cli.progress_bar import progress_bar
from actulib.cli.switch import Switch
from actulib.grading.marks import STATUSES

MOST_LISTED = 20


def grade(
    key: Path,
    submissions: Path,
    /,
    *,
    out: Path,
    moodle: Path | None = None,
    canvas: Switch = False,
) -> None:
    """Mark the submissions of an assignment, without running them.

    Parameters
    ----------
    key
        The key.json that 'actulib assign' wrote.
    submissions
        A folder of notebooks, or the zip file from Moodle or Canvas.
    out
        The folder for grades.csv, feedback/ and report.html. Your changes to marks go in overrides.csv
        there, which is applied on every run.
    moodle
        The grading worksheet downloaded from Moodle, to be filled in as moodle.csv.
    canvas
        Also write canvas.csv, to import into the Canvas gradebook.
    """
    done = grading.grade(key, submissions, out, moodle=moodle, canvas=canvas, progress=progress_bar)
    doubtful = [each for each in done.outcomes if each.status not in ("marked", "missing")]
    _list([f"{each.student.id} ({each.status}): {' '.join(each.notes)}" for each in doubtful])
    _list(list(done.notes))
    counts = Counter(each.status for each in done.outcomes)
    print(", ".join(f"{counts[status]:,} {status}" for status in STATUSES if counts[status]) + ".")
    print(f"Wrote {', '.join(path.name for path in done.written)} in {out}.")
    if doubtful:
        print(f"Only marked scripts go to a gradebook. Settle the others in {out / 'overrides.csv'}.")


def _list(lines: list[str]) -> None:
    for line in lines[:MOST_LISTED]:
        print("".join(character if character.isprintable() else " " for character in line))
    if len(lines) > MOST_LISTED:
        print(f"... and {len(lines) - MOST_LISTED:,} more.")
