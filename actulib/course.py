"""Copying the course's notebooks to a student's folder without ever overwriting their work."""

from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from actulib.errors import ActulibError
from actulib.storage import DamagedFile, read_versioned, write_versioned, write_whole

FOLDERS = ("lessons", "exercises", "solutions")
RECORD = ".actulib-course.json"
"""Holds the digest of each file as it was copied. A file that still has that digest is untouched."""
RECORD_VERSION = 1


@dataclass(frozen=True)
class Changes:
    """The files that a copy wrote, and those that have a newer edition but were changed by the student."""

    added: list[str]
    refreshed: list[str]
    kept: list[str]


def course_files() -> dict[str, Path]:
    """The installed course in order, by path within a student's folder."""
    package = Path(__file__).parent
    root = package / "notebooks" if (package / "notebooks").is_dir() else package.parent  # or a checkout
    paths = (path for folder in FOLDERS for path in sorted((root / folder).rglob("*")) if path.is_file())
    files = {path.relative_to(root).as_posix(): path for path in paths}
    return {name: path for name, path in files.items() if "/." not in name and "__pycache__" not in name}


def copy_course(files: dict[str, Path], folder: Path) -> Changes:
    """Add the files that ``folder`` lacks, and refresh those that are as they were copied."""
    if folder.exists() and not folder.is_dir():
        raise ActulibError(f"{folder} is a file. Name a folder for the course.")
    recorded = _read_record(folder / RECORD)
    digests, changes = dict(recorded), Changes([], [], [])
    for name, source in files.items():
        target, content = folder / name, source.read_bytes()
        new = sha256(content).hexdigest()
        present = sha256(target.read_bytes()).hexdigest() if target.exists() else None
        if present not in (None, new, recorded.get(name)):
            if new != recorded.get(name):
                changes.kept.append(name)
            continue
        if present != new:
            write_whole(target, content)
            (changes.refreshed if present else changes.added).append(name)
        digests[name] = new
    if digests != recorded:
        write_versioned(folder / RECORD, RECORD_VERSION, {"files": digests})
    return changes


def _read_record(path: Path) -> dict[str, str]:
    """With no usable record, every file that differs from the course counts as the student's work."""
    try:
        files = read_versioned(path, RECORD_VERSION).get("files")
    except (FileNotFoundError, DamagedFile):
        return {}
    return files if isinstance(files, dict) else {}
