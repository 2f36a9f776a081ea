"""Set actulib up and start it, with nothing but Python installed.

python start.py [FOLDER] [FLAGS]    open the course in JupyterLab (see: actulib lab --help)
python start.py test [FLAGS]        run all the tests; flags go to pytest
python start.py check               run the linter, the type checker and the check on imports
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(PROGRAMS / ("python.exe" if os.name == "nt" else "python"))
STAMP = VENV / "actulib-installed.txt"
CHECKS = [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"]]


def run(command: "list[str]", folder: "Path | None" = None) -> int:
    """Run a program to its end. Ctrl+C reaches it too, and it decides whether to stop."""
    with subprocess.Popen(command, cwd=folder) as process:
        while True:
            try:
                return process.wait()
            except KeyboardInterrupt:
                continue


def environment_works() -> bool:
    """False where the environment is missing, half made, or made by a Python that has since gone."""
    try:
        return subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True).returncode == 0
    except OSError:
        return False


def set_up(for_tests: bool) -> None:
    """Install the project, unless that has been done since it moved or its requirements changed."""
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    wanted = state + " dev" if for_tests else state
    if STAMP.exists() and STAMP.read_text().startswith(wanted) and Path(PYTHON).exists():
        return
    print("Setting up in .venv. This takes a few minutes, the first time only.", flush=True)
    STAMP.unlink(missing_ok=True)
    if not environment_works() and run([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit("Python could not make a virtual environment. On Debian or Ubuntu, install python3-venv.")
    install = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--editable"]
    if run([*install, ".[dev]" if for_tests else "."], ROOT):
        sys.exit("The installation did not finish. Check your internet connection, then run this again.")
    STAMP.write_text(wanted)


def main(arguments: "list[str]") -> int:
    if sys.version_info[:2] < OLDEST_PYTHON:
        sys.exit("actulib needs Python 3.11 or later. Get it from https://www.python.org/downloads/")
    task, flags = (arguments[0], arguments[1:]) if arguments else ("", [])
    if task in ("-h", "--help"):
        print(__doc__)
        return 0
    set_up(for_tests=task in ("test", "check"))
    if task == "test":
        return run([PYTHON, "-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", *flags], ROOT)
    if task == "check":
        return max(run([str(PROGRAMS / program), *words], ROOT) != 0 for program, *words in CHECKS)
    return run([PYTHON, "-m", "actulib", "lab", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
