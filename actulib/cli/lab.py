"""``actulib lab``: copy the course to the student's folder and open it."""

import os
import secrets
from collections.abc import Container, Sequence
from pathlib import Path
from typing import Annotated
from urllib.parse import quote

from cyclopts import Parameter

from actulib.course import Changes, copy_course, course_files
from actulib.errors import ActulibError

DEFAULT_FOLDER = "~/actulib-course"

OPTIONS = {
    "ServerApp.ip": "127.0.0.1",
    "LabApp.news_url": "None",
    "LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
    "LabApp.extension_manager": "readonly",  # the default one lists extensions from the internet
    # Among these defaults is no scrolling past the last cell, which cuts off the top of slides.
    "LabApp.app_settings_dir": str(Path(__file__).parent / "lab_settings"),
}


def lab(
    *arguments: Annotated[str, Parameter(name="[FOLDER] [FLAGS]", allow_leading_hyphen=True)],
) -> None:
    """Copy the course to your own folder and open it in JupyterLab.

    Parameters
    ----------
    arguments
        The folder is ~/actulib-course unless you name another. A file that you have changed there is never
        overwritten. Flags go to JupyterLab, such as --no-browser or --port=8890.
    """
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")  # the kernel must be the Python that has actulib
    from jupyterlab.labapp import LabApp

    folder, flags = split_arguments(arguments, switches=LabApp.flags)
    files = course_files()
    if not files:
        raise ActulibError("This installation has no notebooks. Install actulib again.")
    _report(folder, copy_course(files, folder))
    first_lesson = next((name for name in files if name.endswith(".ipynb")), "")
    LabApp.launch_instance(argv=jupyter_flags(folder, first_lesson, flags))  # type: ignore[no-untyped-call,unused-ignore]


def split_arguments(arguments: Sequence[str], switches: Container[str]) -> tuple[Path, list[str]]:
    """The folder and JupyterLab's flags. The word after a flag is its value, unless the flag is a switch."""
    folders: list[str] = []
    flags: list[str] = []
    is_value = False
    for word in arguments:
        is_flag = word.startswith("-")
        (flags if is_flag or is_value else folders).append(word)
        is_value = is_flag and "=" not in word and word.lstrip("-") not in switches
    if len(folders) > 1:
        raise ActulibError(f"Name one folder, in quotes if it has spaces, not {' and '.join(folders)}.")
    return Path(folders[0] if folders else DEFAULT_FOLDER).expanduser().resolve(), flags


def jupyter_flags(folder: Path, first_lesson: str, flags: Sequence[str]) -> list[str]:
    """The user's flags, after those of ours that they do not replace."""
    options = OPTIONS | {
        "ServerApp.root_dir": str(folder),
        "LabApp.default_url": f"/lab/tree/{quote(first_lesson)}",
        "IdentityProvider.token": os.environ.get("JUPYTER_TOKEN") or secrets.token_hex(24),
    }
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in most containers
        options["ServerApp.allow_root"] = "True"
    given = {_setting(flag) for flag in flags if flag.startswith("-")}
    return [*(f"--{name}={value}" for name, value in options.items() if _setting(name) not in given), *flags]


def _setting(flag: str) -> str:
    """What a flag sets: ``--ip=::1`` and ``--ServerApp.ip`` both give ``ip``."""
    name = flag.partition("=")[0].lstrip("-").rpartition(".")[2].replace("-", "_")
    return "root_dir" if name == "notebook_dir" else name


def _report(folder: Path, changes: Changes) -> None:
    print(f"Your course is in {folder} ({len(changes.added)} added, {len(changes.refreshed)} refreshed).")
    for name in changes.kept:
        print(f"Kept your changes to {name}. To get its new edition too, rename yours and run this again.")
    print("JupyterLab is starting. Leave this window open while you work; Ctrl+C stops it.", flush=True)
