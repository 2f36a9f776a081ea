"""The SQLite file of a student's progress, which never stops their practice.

A change that cannot be written is held in memory, is seen by every read, and is tried again with the next.
"""

import os
import sqlite3
import threading
import time
from collections.abc import Callable, Hashable, Sequence
from contextlib import closing, suppress
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar

from actulib.home import home
from actulib.storage import DamagedFile

VERSION = 1
SCHEMA = (
    """CREATE TABLE attempts (
        at REAL NOT NULL, exercise TEXT NOT NULL, variant TEXT NOT NULL, mortality TEXT NOT NULL,
        lesson INTEGER NOT NULL, part TEXT NOT NULL, answer TEXT NOT NULL, verdict TEXT NOT NULL,
        marks REAL NOT NULL, out_of REAL NOT NULL, mistakes TEXT NOT NULL, hints INTEGER NOT NULL,
        mock TEXT NOT NULL)""",
    "CREATE INDEX attempts_by_exercise ON attempts (exercise)",
    "CREATE UNIQUE INDEX marked_once ON attempts (mock, exercise, part) WHERE mock != ''",
    """CREATE TABLE drafts (
        mock TEXT NOT NULL, exercise TEXT NOT NULL, variant TEXT NOT NULL, mortality TEXT NOT NULL,
        part TEXT NOT NULL, answer TEXT NOT NULL, hints INTEGER NOT NULL, at REAL NOT NULL,
        PRIMARY KEY (mock, exercise, variant, mortality, part))""",
    "CREATE TABLE slips (id TEXT PRIMARY KEY, did TEXT NOT NULL, why TEXT NOT NULL, section TEXT NOT NULL)",
    """CREATE TABLE mocks (
        id TEXT PRIMARY KEY, started REAL NOT NULL, minutes REAL NOT NULL, mortality TEXT NOT NULL,
        questions TEXT NOT NULL, handed_in REAL)""",
)
TABLES = {"attempts", "drafts", "mocks", "slips"}
PATIENCE = 10
"""Seconds to wait for another kernel to finish writing."""
SMALLEST_PAGE = 512

Statement = tuple[str, Sequence[Any]]
T = TypeVar("T")


class _NewerFormat(Exception):
    """The file was written by a later release, and is left as it is."""


class ProgressFile:
    """Reads and writes one file. Each call has its own connection and transaction."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._held: dict[Hashable, Sequence[Statement]] = {}
        self._lock = threading.RLock()  # Jupyter runs widgets' callbacks on another thread than cells
        self._checked = False
        self._failure = ""
        self._set_aside_as = ""

    @property
    def warning(self) -> str:
        """What the student should be told about saving, if anything."""
        if self._failure:
            return (
                f"Your progress is not being saved to {self.path}: {self._failure}. You can go on "
                "practising, but your answers will be forgotten when this notebook's kernel stops."
            )
        if self._set_aside_as:
            return (
                f"Your progress file was damaged. It has been kept as {self._set_aside_as}, "
                "and a new one has been started."
            )
        return ""

    def write(self, *statements: Statement, key: Hashable = None) -> bool:
        """Make these changes together, and say whether they are now on disk.

        A later write with the same ``key`` supersedes this one.
        """
        with self._lock:
            self._held[object() if key is None else key] = statements
            try:
                self._on_disk(self._apply_held)
            except (OSError, sqlite3.Error, DamagedFile, _NewerFormat) as error:
                self._failure = _reason(error)
                return False
            self._held.clear()
            self._failure = ""
            return True

    def read(self, query: str, *values: Any) -> list[Any]:
        """The rows that a query finds, in the file and in what is held."""
        with self._lock, closing(sqlite3.connect(":memory:", isolation_level=None)) as copy:
            try:
                if not self._held:
                    rows = self._on_disk(lambda database: database.execute(query, values).fetchall())
                    self._failure = ""
                    return rows
                self._on_disk(lambda database: database.backup(copy))
            except (OSError, sqlite3.Error, DamagedFile, _NewerFormat) as error:
                self._failure = _reason(error)
                _prepare(copy)
            self._apply_held(copy)
            return copy.execute(query, values).fetchall()

    def _apply_held(self, database: sqlite3.Connection) -> None:
        database.execute("BEGIN IMMEDIATE")
        for statements in self._held.values():
            for sql, values in statements:
                database.execute(sql, [_storable(value) for value in values])
        database.execute("COMMIT")

    def _on_disk(self, action: Callable[[sqlite3.Connection], T]) -> T:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        identity = self._identity()
        try:
            return self._connected(action)
        except (sqlite3.DatabaseError, DamagedFile) as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if not isinstance(error, DamagedFile) and code not in (
                sqlite3.SQLITE_CORRUPT,
                sqlite3.SQLITE_NOTADB,
            ):
                raise
        self._set_aside(identity)
        return self._connected(action)

    def _connected(self, action: Callable[[sqlite3.Connection], T]) -> T:
        with suppress(FileNotFoundError):
            if 0 < self.path.stat().st_size < SMALLEST_PAGE:  # SQLite may take it for an empty database
                raise DamagedFile("the file is damaged")
        with closing(sqlite3.connect(self.path, PATIENCE, isolation_level=None)) as database:
            _prepare(database)
            if not self._checked and database.execute("PRAGMA quick_check").fetchone() != ("ok",):
                raise DamagedFile("the file is damaged")
            self._checked = True
            return action(database)

    def _identity(self) -> int | None:
        try:
            return self.path.stat().st_ino
        except FileNotFoundError:
            return None

    def _set_aside(self, identity: int | None) -> None:
        """Rename the damaged file, unless another kernel has already put a new one in its place."""
        with closing(sqlite3.connect(self.path.with_suffix(".lock"), PATIENCE, isolation_level=None)) as turn:
            turn.execute("BEGIN EXCLUSIVE")
            if identity is not None and self._identity() == identity:
                kept = self.path.with_stem(f"damaged-{time.strftime('%Y-%m-%d')}-{os.urandom(4).hex()}")
                with suppress(FileNotFoundError):
                    Path(f"{self.path}-journal").rename(f"{kept}-journal")
                self._set_aside_as = str(self.path.rename(kept))


def progress_file() -> ProgressFile:
    """The progress file in the user's data folder."""
    return _file_at(home().absolute() / "progress.sqlite")


_file_at = lru_cache(maxsize=8)(ProgressFile)


def _prepare(database: sqlite3.Connection) -> None:
    """Create the tables in an empty database, and refuse one that does not have ours."""
    if _is_empty(database):
        database.execute("BEGIN IMMEDIATE")
        if _is_empty(database):
            for statement in (*SCHEMA, f"PRAGMA user_version = {VERSION}"):
                database.execute(statement)
        database.execute("COMMIT")
    (version,) = database.execute("PRAGMA user_version").fetchone()
    if version > VERSION:
        raise _NewerFormat("a newer release of actulib wrote that file, so upgrade actulib")
    if version < 1 or not {name for (name,) in database.execute("SELECT name FROM sqlite_master")} >= TABLES:
        raise DamagedFile("the file is damaged")


def _is_empty(database: sqlite3.Connection) -> bool:
    query = "SELECT (SELECT count(*) FROM sqlite_master), user_version FROM pragma_user_version"
    return bool(database.execute(query).fetchone() == (0, 0))


def _storable(value: Any) -> Any:
    """A browser can send half of a character, which UTF-8 cannot hold."""
    return value.encode(errors="replace").decode() if isinstance(value, str) else value


def _reason(error: Exception) -> str:
    if getattr(error, "sqlite_errorname", "").startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN")):
        return "it cannot be written to (set ACTULIB_HOME to a folder that can)"
    if isinstance(error, OSError):
        return f"{str(error.strerror).lower()} (set ACTULIB_HOME to a folder that can be written to)"
    return str(error)
