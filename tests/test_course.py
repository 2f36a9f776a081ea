import json
import shutil
from pathlib import Path

import pytest

from actulib import ActulibError, course
from actulib.course import RECORD, Changes, copy_course, course_files

FIXTURE = Path(__file__).parent / "fixtures" / "course-v1.json"
ONE, TWO = "lessons/one.ipynb", "exercises/two.ipynb"


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "my course"


@pytest.fixture
def release(tmp_path, folder):
    """Copy a course whose files have these contents."""

    def release(contents):
        files = {name: tmp_path / Path(name).name for name in contents}
        for name, text in contents.items():
            files[name].write_text(text)
        return copy_course(files, folder)

    return release


def test_the_first_copy_adds_everything_and_the_second_nothing(release, folder):
    assert release({ONE: "a", TWO: "b"}) == Changes([ONE, TWO], [], [])
    assert (folder / TWO).read_text() == "b"
    assert release({ONE: "a", TWO: "b"}) == Changes([], [], [])


def test_a_new_release_adds_and_refreshes(release, folder):
    release({ONE: "a"})
    assert release({ONE: "a2", TWO: "b"}) == Changes([TWO], [ONE], [])
    assert release({ONE: "a3"}) == Changes([], [ONE], [])
    assert [(folder / name).read_text() for name in (ONE, TWO)] == ["a3", "b"]


@pytest.mark.parametrize("work", ["my answers", ""])
def test_a_changed_file_is_never_overwritten(release, folder, work):
    release({ONE: "a"})
    (folder / ONE).write_text(work)
    assert release({ONE: "a"}) == Changes([], [], [])
    for edition in ("a2", "a2", "a3"):
        assert release({ONE: edition}) == Changes([], [], [ONE])
    (folder / ONE).rename(folder / "mine.ipynb")
    assert release({ONE: "a3"}) == Changes([ONE], [], [])
    assert (folder / "mine.ipynb").read_text() == work


@pytest.mark.parametrize("record", [None, "{", "[]", '{"version": 1, "files": 3}'])
def test_without_a_usable_record_whatever_differs_is_kept(release, folder, record):
    release({ONE: "a", TWO: "b"})
    (folder / RECORD).unlink()
    if record:
        (folder / RECORD).write_text(record)
    assert release({ONE: "a2", TWO: "b"}) == Changes([], [], [ONE])
    assert release({ONE: "a2", TWO: "b2"}) == Changes([], [TWO], [ONE])


def test_the_first_format_of_the_record_is_written_and_read(release, folder):
    release({ONE: "first edition"})
    assert json.loads((folder / RECORD).read_text()) == json.loads(FIXTURE.read_text())
    shutil.copy(FIXTURE, folder / RECORD)
    assert release({ONE: "second edition"}) == Changes([], [ONE], [])


def test_the_folder_of_a_newer_release_is_left_alone(release, folder):
    release({ONE: "a"})
    (folder / RECORD).write_text('{"version": 2}')
    with pytest.raises(ActulibError, match="newer release"):
        release({ONE: "a2"})
    assert (folder / ONE).read_text() == "a"


def test_a_file_is_not_a_folder(release, folder):
    folder.write_text("notes")
    with pytest.raises(ActulibError, match="is a file"):
        release({ONE: "a"})


@pytest.mark.parametrize("root", ["actulib/notebooks", "."], ids=["wheel", "checkout"])
def test_the_course_is_found_in_order_without_stray_files(tmp_path, monkeypatch, root):
    wanted = ["lessons/00.ipynb", "lessons/01.ipynb", "exercises/01.ipynb", "solutions/01.ipynb"]
    for name in [*reversed(wanted), "lessons/.ipynb_checkpoints/00.ipynb", "lessons/__pycache__/a", "docs/a"]:
        (tmp_path / root / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / root / name).touch()
    monkeypatch.setattr(course, "__file__", str(tmp_path / "actulib" / "course.py"))
    assert list(course_files()) == wanted
