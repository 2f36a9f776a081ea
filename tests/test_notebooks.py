"""What the committed notebooks hold. nbval runs them, and fails when an output has changed."""

import re

import nbformat
import pytest

from actulib import practice
from actulib.practice.questions import numbers_in
from scripts.build_notebooks import ROOT, cleaned, faults
from scripts.build_sheets import sheets

LESSONS = sorted((ROOT / "lessons").glob("*.ipynb"))
SHEETS = sorted(path for folder in ("exercises", "solutions") for path in (ROOT / folder).glob("*.ipynb"))


def read(path):
    return nbformat.read(path, as_version=4)


def text_of(path, kind):
    return "\n\n".join(cell.source for cell in read(path).cells if cell.cell_type == kind)


def name(path):
    return f"{path.parent.name}/{path.stem}"


def test_there_are_fifteen_lessons_and_two_sheets_for_each_but_the_first():
    assert [int(path.name[:2]) for path in LESSONS] == list(range(15))
    assert [path.name for path in SHEETS] == [path.name for path in LESSONS[1:]] * 2


def test_the_sheets_are_not_stale():
    stale = [
        name(path)
        for _, path, fresh in sheets()
        if [cell.source for cell in fresh.cells] != [cell.source for cell in read(path).cells]
    ]
    assert not stale, "run: python -m scripts.build_sheets"


@pytest.mark.parametrize("path", LESSONS + SHEETS, ids=name)
def test_a_notebook_is_fit_to_ship(path):
    notebook = read(path)
    assert faults(notebook) == []
    assert (notebook.cells, notebook.metadata) == (cleaned(notebook).cells, cleaned(notebook).metadata)
    assert not re.search("nbval[-_]|raises-exception", nbformat.writes(notebook), re.IGNORECASE)
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", text_of(path, "markdown"))
    shipped = {each.resolve() for each in LESSONS + SHEETS}
    assert [link for link in links if (path.parent / link).resolve() not in shipped] == []


@pytest.mark.parametrize("path", LESSONS[1:], ids=name)
def test_a_lesson_is_a_whole_chapter(path):
    prose, code = text_of(path, "markdown"), text_of(path, "code")
    assert len(re.findall(r"[A-Za-z]{2,}", re.sub(r"(?s)\$\$.*?\$\$|\$.*?\$", "", prose))) >= 1000
    assert len(re.findall(r"al\.ask\(", code)) >= 3
    assert re.search(r"al\.explore\.\w+\(", code)
    assert {"The usual mistakes", "Summary of formulae"} <= set(re.findall(r"(?m)^## (.+)$", prose))
    assert (
        sum(cell.metadata.get("slideshow", {}).get("slide_type") == "slide" for cell in read(path).cells) > 10
    )


def test_every_mistake_points_to_a_section_that_exists():
    headings = {
        f"Lesson {path.name[:2]}, {heading}"
        for path in LESSONS
        for heading in re.findall(r"(?m)^##+ (.+)$", text_of(path, "markdown"))
    }
    slips = {mistake.slip for mistake in practice.MISTAKES.values()}
    for exercise in practice.exercises():
        for scheme in (part.scheme for part in exercise.question(1).parts):
            slips |= {slip for number in numbers_in(scheme) for wrong in number.wrong for slip in wrong.slips}
            slips |= {option.slip for option in getattr(scheme, "options", ()) if option.slip}
    assert {slip.section for slip in slips} - headings == set()
