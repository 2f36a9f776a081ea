"""The course as it ships: every lesson in JupyterLab, and one of them from an installed wheel."""

import os
import re
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from playwright.sync_api import expect

from actulib import practice
from scripts.build_notebooks import ROOT
from tests.browser.harness import PATIENCE, Lab, serve

expect.set_options(timeout=PATIENCE * 1000)


def test_every_lesson_opens_with_no_error_and_its_maths_typeset(lab):
    lessons = sorted((ROOT / "lessons").glob("*.ipynb"))
    assert len(lessons) == 15
    for lesson in lessons:
        lab.open(lesson)
        assert (lesson.name, lab.errors(), lab.maths_errors()) == (lesson.name, [], [])
        assert lab.notebook.locator("mjx-container").count() > 0


@pytest.fixture
def installed(tmp_path):
    """The actulib command of a new environment that has our wheel, and borrows its dependencies."""
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True)
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "venv"], check=True)
    paths = sysconfig.get_paths("venv", vars={"base": tmp_path / "venv"})
    programs = Path(paths["scripts"])
    python = programs / ("python.exe" if os.name == "nt" else "python")
    pip = [sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-index"]
    subprocess.run([*pip, *tmp_path.glob("*.whl")], check=True)
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    (tmp_path / "venv" / "share").symlink_to(Path(sys.prefix, "share"), target_is_directory=True)
    return programs / "actulib"


def test_a_lesson_from_the_wheel_marks_a_wrong_answer_and_a_right_one(browser, installed, tmp_path):
    folder = tmp_path / "lab" / "course"
    with serve(tmp_path / "lab", [installed, "lab", folder]) as server:
        lab = Lab(browser, server)
        lab.open(["import actulib\nprint(actulib.__file__)"]).run_all()
        expect(lab.notebook).to_contain_text(str(tmp_path / "venv"))

        lesson = folder / "lessons" / "03-variable-benefits.ipynb"
        assert lab.open(lesson).run_all().errors() == []
        asked = re.findall(r'al\.ask\(\\"([\w-]+)\\", variant=(\d+)', lesson.read_text(encoding="utf-8"))
        place, part = next(
            (place, part)
            for place, (id, variant) in enumerate(asked)
            for part in practice.get(id).question(int(variant)).parts
            if part.kind in ("number", "working")
        )
        exercise = lab.notebook.locator(".al-exercise").nth(place)
        box = exercise.get_by_label(f"Answer to part ({part.name})")
        for answer, verdict in (("123456789", "wrong"), (part.answer, "correct")):
            box.fill(answer)
            box.press("Tab")
            lab.page.keyboard.press("Enter")
            expect(exercise.locator(f".al-notice.al-{verdict}")).to_be_visible()
        expect(exercise.locator(".al-reading mjx-container").first).to_be_visible()
        assert lab.wait().errors() == lab.maths_errors() == []
        lab.close()
