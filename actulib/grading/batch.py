"""Grading a class: from the files that were handed in to the marks, the feedback and the report."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from actulib.errors import ActulibError
from actulib.grading import gradebooks, pages
from actulib.grading.dealing import Progress, quietly
from actulib.grading.key import read_key
from actulib.grading.marks import Outcome, mark
from actulib.grading.overrides import Overrides, override_files, read_overrides
from actulib.grading.owners import Directory, places_for, sort_out
from actulib.grading.setting import Location
from actulib.grading.uploads import uploads
from actulib.spreadsheet import write_csv
from actulib.storage import write_whole

_RESULTS = ("grades.csv", "report.html", "feedback", "moodle.csv", "canvas.csv")


@dataclass(frozen=True)
class Graded:
    """An outcome for everyone on the roster, the files written, and what the marker should know."""

    outcomes: Sequence[Outcome]
    written: Sequence[Path]
    notes: Sequence[str]


def grade(
    key: Location,
    submissions: Location,
    out: Location,
    *,
    moodle: Location | None = None,
    canvas: bool = False,
    progress: Progress = quietly,
) -> Graded:
    """Mark a folder or zip of notebooks, and write ``grades.csv``, ``feedback/`` and ``report.html``.

    ``out/overrides.csv`` is applied. ``moodle`` is a grading worksheet, to be filled in as ``moodle.csv``,
    and ``canvas`` asks for ``canvas.csv``.
    """
    key_file, source, folder = (Path(each).expanduser() for each in (key, submissions, out))
    papers = read_key(key_file)
    worksheet = None if moodle is None else gradebooks.Worksheet.read(Path(moodle).expanduser())
    ours = [key_file, *(folder / name for name in _RESULTS), *([Path(moodle)] if moodle else [])]
    ours += override_files(folder)
    directory = Directory(papers.candidates)
    with ExitStack() as stack:
        files = uploads(source, stack, ignored=ours)
        if not files:
            raise ActulibError(f"{source} holds no files. Give the folder or zip file of submissions.")
        overrides = read_overrides(folder, papers, directory)
        bundles, strays = sort_out(
            papers, (each for file in progress(files, "Reading") for each in file.read())
        )
    (folder / "feedback").mkdir(exist_ok=True)
    outcomes = []
    for bundle in progress(bundles, "Marking"):
        stem = bundle.candidate.stem
        outcome = mark(
            papers, bundle, places_for(papers, directory, bundle), overrides.get(stem, Overrides())
        )
        page = pages.feedback_page(papers, outcome)
        (folder / "feedback" / f"{Path(stem).name}.html").write_bytes(page.encode(errors="replace"))
        outcomes.append(outcome)

    written = [folder / name for name in _RESULTS[:3]]
    write_csv(folder / "grades.csv", gradebooks.grade_rows(papers, outcomes))
    write_whole(folder / "report.html", pages.report_page(papers, outcomes, strays).encode(errors="replace"))
    notes = [f"Matched to nobody: {each.name} {each.problem}." for each in strays]
    if worksheet:
        rows, unplaced = worksheet.filled(papers, outcomes)
        written.append(folder / "moodle.csv")
        write_csv(written[-1], rows, bom=False)
        notes += [f"The worksheet has no row for {each.student.id} {each.student.name}." for each in unplaced]
    if canvas:
        written.append(folder / "canvas.csv")
        write_csv(written[-1], gradebooks.canvas_rows(papers, outcomes), bom=False)
    notes += [
        f"{folder / name} is from an earlier run, and may be out of date."
        for name in ("moodle.csv", "canvas.csv")
        if folder / name not in written and (folder / name).exists()
    ]
    return Graded(outcomes, written, notes)
