"""Nothing that was confirmed is lost, and nothing that goes wrong with the file stops practice."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from actulib.practice import progress_file as module
from actulib.practice.mocks import Mock
from actulib.practice.progress import Attempt, attempts, named_slip
from actulib.practice.progress_file import ProgressFile, progress_file

WRITER = """
import itertools, sys
from actulib.practice.progress import Attempt
from actulib.practice.progress_file import progress_file
print("ready", flush=True)
input()
for n in itertools.islice(itertools.count(), int(sys.argv[2])):
    pair = [Attempt(n, sys.argv[1], n, "", 1, part, "x" * 20_000, "wrong", 0, 1).insertion() for part in "ab"]
    assert progress_file().write(*pair)
    print(n, flush=True)
"""


def save(answer, file=None):
    attempt = Attempt(1.0, "an-exercise", 10**30, "", 1, "i", answer, "wrong", 0.0, 1.0)
    return (file or progress_file()).write(attempt.insertion())


def answers():
    return [attempt.answer for attempt in attempts()]


def on_disk():
    return [answer for (answer,) in ProgressFile(progress_file().path).read("SELECT answer FROM attempts")]


def writers(*names, count):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    started = [subprocess.Popen([sys.executable, "-c", WRITER, name, str(count)], **pipes) for name in names]
    assert all(process.stdout.readline() == "ready\n" for process in started)
    for process in started:
        print(file=process.stdin, flush=True)
    return started


def test_a_file_of_version_1_is_read(actulib_home):
    with closing(sqlite3.connect(actulib_home / "progress.sqlite")) as database:
        database.executescript((Path(__file__).parent / "fixtures/progress-v1.sql").read_text("utf-8"))
    slips = ("ultimate-for-select", "other")
    assert attempts() == [
        Attempt(1790000000, "term-premium", 7, "", 5, "i", "£2,132.10", "wrong", 0, 3, slips, 1)
    ]
    assert Mock.latest() == Mock("0123456789abcdef", 1790001000, 6, "", (("term-premium", 1234),))
    assert progress_file().read("SELECT answer, hints FROM drafts") == [("£2,140", 1)]
    assert named_slip("other").section == "Lesson 05, Expenses"
    assert save("more")
    assert not progress_file().warning


def test_any_text_and_any_variant_can_be_stored():
    assert save("'); DROP TABLE attempts; -- \0 \ud83d")
    assert answers() == ["'); DROP TABLE attempts; -- \0 ?"]
    assert attempts()[0].variant == 10**30


@pytest.mark.parametrize("damaged", [False, True])
def test_two_kernels_at_once_lose_nothing(actulib_home, damaged):
    if damaged:
        (actulib_home / "progress.sqlite").write_bytes(b"not a database" * 100)
    for process in writers("one", "two", count=15):
        process.communicate()
        assert process.returncode == 0
    assert len(attempts("one")) == len(attempts("two")) == 30
    assert len(list(actulib_home.glob("damaged-*"))) == damaged


def test_a_kill_in_mid_write_keeps_what_was_confirmed_and_no_half_change():
    [process] = writers("killed", count=10**6)
    for _ in range(10):
        process.stdout.readline()
    process.kill()
    confirmed = 10 + len(process.communicate()[0].split())
    assert len(attempts()) in (2 * confirmed, 2 * confirmed + 2)
    assert not progress_file().warning


@pytest.mark.parametrize(
    "damage",
    [
        lambda good: b"x",
        lambda good: b"Dear diary. " * 500,
        lambda good: good[: len(good) // 2],
        lambda good: good[:4096] + b"\xff" * (len(good) - 4096),
        lambda good: good[:60] + bytes(4) + good[64:],  # another program's database, with no version
    ],
)
def test_a_damaged_file_is_set_aside_untouched(actulib_home, damage):
    path = actulib_home / "progress.sqlite"
    save("old", ProgressFile(path))
    path.write_bytes(content := damage(path.read_bytes()))
    assert save("new")
    [kept] = actulib_home.glob("damaged-*.sqlite")
    assert kept.read_bytes() == content
    assert kept.name in progress_file().warning
    assert on_disk() == ["new"]


def test_a_newer_file_is_left_alone(actulib_home):
    path = actulib_home / "progress.sqlite"
    with closing(sqlite3.connect(path)) as database:
        database.executescript("CREATE TABLE future (x); PRAGMA user_version = 2")
    content = path.read_bytes()
    assert not save("held")
    assert answers() == ["held"]
    assert "upgrade actulib" in progress_file().warning
    assert path.read_bytes() == content


def test_a_home_that_cannot_be_made_still_allows_practice(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("ACTULIB_HOME", str(tmp_path / "file" / "home"))
    assert answers() == []
    assert "not being saved" in progress_file().warning
    assert not save("held")
    assert answers() == ["held"]


def test_a_read_only_file_shows_old_and_new_work_and_catches_up_later(monkeypatch):
    save("old")
    connect = sqlite3.connect

    def read_only(path, *rest, **options):  # permissions do not bind root, who often runs the tests
        uri = path if path == ":memory:" else f"{path.as_uri()}?mode=ro"
        return connect(uri, *rest, uri=True, **options)

    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", read_only)
        assert not save("held")
        assert answers() == ["old", "held"]
        assert "not being saved" in progress_file().warning
    assert save("new")
    assert on_disk() == ["old", "held", "new"]
    assert not progress_file().warning


def test_a_locked_file_is_not_taken_for_a_damaged_one(actulib_home, monkeypatch):
    monkeypatch.setattr(module, "PATIENCE", 0.01)
    save("old")
    with closing(sqlite3.connect(progress_file().path)) as other:
        other.execute("BEGIN EXCLUSIVE")
        assert not save("held")
    assert save("new")
    assert on_disk() == ["old", "held", "new"]
    assert not list(actulib_home.glob("damaged-*"))
