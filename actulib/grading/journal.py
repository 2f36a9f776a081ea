"""A student's answers on their own computer: the journal, and the notebook as it was last saved."""

import os
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from actulib.errors import ActulibError
from actulib.grading.answers import LARGEST, VERSION, Answer, Script, newest, read_script, record, recorded
from actulib.grading.names import digest, folded
from actulib.home import home
from actulib.storage import DamagedFile, read_versioned, write_versioned


class Journal:
    """The latest answer to each part of one paper. Every change goes to a file, which outlives the kernel."""

    def __init__(self, code: str, student: str) -> None:
        self.code, self.student = code, student
        self.path = home() / "assignments" / f"{digest(code, folded(student))}.json"
        self.warning = ""
        opened = Path(os.environ.get("JPY_SESSION_NAME", ""))
        self._folder = opened.parent if opened.is_absolute() and opened.is_file() else Path.cwd()
        self._name = opened.name
        # On another computer there is no journal, and running the cells would otherwise wipe the answers.
        saved = next(self.saved(), None)
        self.answers = newest(self._stored(), saved[1].answers if saved else {})
        if self.answers:
            self._store()

    def text(self, label: str) -> str:
        """The present answer to a part."""
        return self.answers[label].text if label in self.answers else ""

    def refresh(self) -> None:
        """Take in what another kernel has written."""
        self.answers = newest(self.answers, self._stored())

    def set(self, label: str, text: str) -> None:
        """Note an answer. Its sequence number is the time in milliseconds, but never goes back."""
        self.refresh()
        if text != self.text(label):
            latest = max((answer.sequence for answer in self.answers.values()), default=0)
            self.answers[label] = Answer(max(latest + 1, time.time_ns() // 10**6), text)
            self._store()

    def saved(self) -> Iterator[tuple[Path, Script]]:
        """The files on disk that hold this paper: the one that is open, if known, and then the newest first.

        Jupyter does not tell a kernel that its notebook has been renamed, so the whole folder is searched.
        """
        found = []
        for path in self._folder.glob("*.ipynb"):
            with suppress(OSError):
                if (status := path.stat()).st_size <= LARGEST:
                    found.append((path.name == self._name, status.st_mtime_ns, path))
        for _, _, path in sorted(found, reverse=True):
            try:
                script = read_script(path.read_bytes())
            except (OSError, ActulibError):
                continue
            if script.code == self.code and folded(script.student) in (folded(self.student), ""):
                yield path, script

    def _stored(self) -> dict[str, Answer]:
        try:
            return recorded(read_versioned(self.path, VERSION))
        except OSError:
            return {}
        except ValueError as error:
            if isinstance(error, ActulibError) and not isinstance(error, DamagedFile):
                raise
            with suppress(OSError):
                self.path.replace(self.path.with_suffix(f".damaged-{time.time_ns()}"))
            return {}

    def _store(self) -> None:
        try:
            write_versioned(self.path, VERSION, record(self.code, self.student, self.answers))
            self.warning = ""
        except OSError as error:
            self.warning = (
                f"Your answers cannot be backed up in {self.path.parent} ({error.strerror}). "
                "Run the last cell and save the notebook before you restart the kernel."
            )
