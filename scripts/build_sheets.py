"""Write each lesson's problem sheet, and the same sheet worked, from the bank.

python -m scripts.build_sheets          every sheet
python -m scripts.build_sheets 5 6      those of lessons 05 and 06
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from actulib import practice
from scripts.build_notebooks import ROOT, build

VARIANT = 2
"""The lessons ask variant 1, so a sheet has other numbers."""

_OPENINGS = {
    "exercises": (
        "# Problem sheet {number}: {title}\n\n"
        "These {count} exercises go with [lesson {number}](../lessons/{name}). They carry {marks:g} marks, "
        "and the exam allows two minutes a mark.\n\n"
        "Choose **Run ▸ Run All Cells** to bring up the answer boxes. **New numbers** gives you the same "
        "question afresh. The [worked solutions](../solutions/{name}) are for the numbers first shown."
    ),
    "solutions": (
        "# Solutions {number}: {title}\n\n"
        "These are the exercises of [problem sheet {number}](../exercises/{name}), worked. "
        "The methods are in [lesson {number}](../lessons/{name}).\n\n"
        "To see a solution with other numbers, run the first cell, then change `variant` and run that cell."
    ),
}
_CALLS = {"exercises": "ask", "solutions": "solution"}


def sheets() -> Iterator[tuple[int, Path, NotebookNode]]:
    """Each sheet's lesson, its file, and its cells before they are run."""
    for lesson in sorted((ROOT / "lessons").glob("*.ipynb")):
        number = int(lesson.name[:2])
        if not (exercises := practice.exercises(number)):
            continue
        heading = nbformat.read(lesson, as_version=4).cells[0].source.partition("\n")[0]
        title = heading.removeprefix("# ").removeprefix("Lesson ").lstrip("0123456789.:· ")
        facts = {"count": len(exercises), "marks": sum(exercise.marks for exercise in exercises)}
        for folder, opening in _OPENINGS.items():
            cells = [
                new_markdown_cell(
                    opening.format(number=f"{number:02}", title=title, name=lesson.name, **facts)
                ),
                new_code_cell("import actulib as al"),
            ]
            for place, exercise in enumerate(exercises, 1):
                named = (
                    f": {exercise.title}" if folder == "solutions" else ""
                )  # al.ask shows the title itself
                cells.append(new_markdown_cell(f"## Question {place}{named} ({exercise.marks:g} marks)"))
                cells.append(new_code_cell(f'al.{_CALLS[folder]}("{exercise.id}", variant={VARIANT})'))
            yield number, ROOT / folder / lesson.name, new_notebook(cells=cells)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("lessons", nargs="*", type=int)
    wanted = parser.parse_args().lessons
    for number, path, notebook in sheets():
        if number in wanted or not wanted:
            build(notebook, path)
            print(path.relative_to(ROOT))


if __name__ == "__main__":
    main()
