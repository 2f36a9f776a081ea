"""The files that were handed in. Archives are read in memory, so no path inside one is ever written to."""

import io
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO

from actulib.errors import ActulibError
from actulib.grading.answers import CODE, LARGEST, Script, read_script

LARGEST_UNPACKED = 2_000_000_000
"""The most bytes that an archive may unpack to, not counting files that are refused for their own size."""
LARGEST_INNER = 200_000_000
"""The same, for an archive inside another."""
MOST_FILES = 100_000
_HEAD = 100_000
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_CLUTTER = re.compile(
    r"(?i)(^|/)(__MACOSX|\.ipynb_checkpoints|\.git|__pycache__|\._[^/]*|\.DS_Store|Thumbs\.db|desktop\.ini)(/|$)"
    r"|_assignsubmission_(onlinetext|comments)"
)
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError)


@dataclass(frozen=True)
class Submission:
    """A file, as a script or else a ``problem``. Even a damaged file may show its paper's ``code``."""

    name: str
    script: Script | None = None
    problem: str = ""
    code: str = ""


@dataclass(frozen=True)
class Upload:
    """A file that has not been read yet. ``read`` gives it, or each file in it if it is an archive."""

    name: str
    read: Callable[[], list[Submission]]


def uploads(source: Path, stack: ExitStack, ignored: Collection[Path] = ()) -> list[Upload]:
    """The files in a folder or a zip archive, in order of name. The archive stays open on the ``stack``."""
    if source.is_dir():
        paths = _walk(source.resolve(), {path.resolve() for path in ignored})
        return [Upload(name, partial(_from_disk, name, path)) for name, path in sorted(paths)]
    if not source.is_file():
        raise ActulibError(f"There is no folder or zip file {source}.")
    with source.open("rb") as file:
        is_archive = file.read(4) in _ZIP or source.suffix.lower() == ".zip"
    if not is_archive:
        return [Upload(source.name, partial(_from_disk, _shown(source.name), source))]
    try:
        return _members(stack.enter_context(_archive(source)), "", LARGEST_UNPACKED)
    except ActulibError as error:
        raise ActulibError(f"{source.name} {error}.") from None


def _walk(folder: Path, ignored: Collection[Path]) -> Iterator[tuple[str, Path]]:
    def refuse(error: OSError) -> None:
        closed.append(Path(error.filename))

    closed: list[Path] = []
    paths: list[Path] = []
    for parent, folders, files in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if Path(parent, name) not in ignored]
        paths += [Path(parent, name) for name in files]
    for path in (*paths, *closed):
        if not _CLUTTER.search(name := path.relative_to(folder).as_posix()) and path not in ignored:
            yield _shown(name), path


def _shown(name: str) -> str:
    return re.sub(r"[\x00-\x1f]", " ", name.encode(errors="replace").decode())


def _from_disk(name: str, path: Path) -> list[Submission]:
    try:
        if not path.is_file():
            return [Submission(name, problem="cannot be opened as a file")]
        if path.suffix.lower() == ".zip":
            return _from_archive(name, path, LARGEST_UNPACKED)
        with path.open("rb") as file:
            return [_submission(name, file, path.stat().st_size)]
    except OSError as error:
        return [Submission(name, problem=f"cannot be opened ({error.strerror})")]


def _archive(source: Path | IO[bytes]) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(source)
    except _ZIP_ERRORS:
        raise ActulibError("is a damaged or incomplete zip file") from None


def _from_archive(name: str, source: Path | IO[bytes], limit: int) -> list[Submission]:
    try:
        with _archive(source) as archive:
            found = [each for upload in _members(archive, f"{name}/", limit) for each in upload.read()]
    except ActulibError as error:
        return [Submission(name, problem=str(error))]
    return found or [Submission(name, problem="is an empty zip file")]


def _members(archive: zipfile.ZipFile, prefix: str, limit: int) -> list[Upload]:
    members = [(name, info) for info in archive.infolist() if not (name := _member_name(info)).endswith("/")]
    unpacked = sum(_HEAD if info.file_size > LARGEST else info.file_size for _, info in members)
    if unpacked > limit or len(members) > MOST_FILES:
        raise ActulibError(
            f"is refused, since it unpacks to more than {limit // 10**6:,} MB or {MOST_FILES:,} files"
        )
    return [
        Upload(prefix + name, partial(_from_member, prefix + name, archive, info, limit > LARGEST_INNER))
        for name, info in sorted(members, key=lambda member: member[0])
        if not _CLUTTER.search(name)
    ]


def _member_name(info: zipfile.ZipInfo) -> str:
    """Many programs write UTF-8 names without saying so."""
    name = info.filename
    if not info.flag_bits & 0x800:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return _shown(name.replace("\\", "/"))


def _from_member(
    name: str, archive: zipfile.ZipFile, info: zipfile.ZipInfo, may_nest: bool
) -> list[Submission]:
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # others cannot be bounded
        return [Submission(name, problem="is compressed in an unusual way: unzip it yourself")]
    try:
        with archive.open(info) as file:
            if may_nest and name.lower().endswith(".zip") and info.file_size <= LARGEST:
                return _from_archive(name, io.BytesIO(file.read(info.file_size + 1)), LARGEST_INNER)
            return [_submission(name, file, info.file_size)]
    except _ZIP_ERRORS:
        return [Submission(name, problem="cannot be unpacked: it is damaged or has a password")]


def _submission(name: str, file: IO[bytes], size: int) -> Submission:
    content = file.read(_HEAD if size > LARGEST else size + 1)
    try:
        if size > LARGEST:
            raise ActulibError(f"is refused, since it is over {LARGEST // 10**6} MB")
        script = read_script(content)
    except ActulibError as error:
        code = CODE.search(content[:_HEAD].decode(errors="replace"))
        return Submission(name, problem=str(error), code=code[0] if code else "")
    return Submission(name, script, code=script.code)
