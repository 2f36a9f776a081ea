"""The ``actulib`` command. Each subcommand is a thin module here, imported only when it is used."""

import io
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from cyclopts import App, CycloptsError, UnknownCommandError, UnusedCliTokensError

from actulib.errors import ActulibError
from actulib.mortality import ExtractWarning

USER_ERROR = 2
INTERRUPTED = 130
CLOSED_PIPE = 141

_COMMANDS = {
    "lab": ("lab", "Copy the course to your own folder and open it in JupyterLab."),
    "calc": ("calc", "Work out an expression typed in actuarial notation."),
    "table": ("table", "Print a page of a tables book."),
    "save-table": ("save_table", "Keep a table of your own under a name."),
    "exercise": ("app", "List, show and check exercises."),
    "assign": ("assign", "Write each student an assignment with their own numbers."),
    "grade": ("grade", "Mark the submissions of an assignment."),
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status. A user's error is one line on standard error."""
    _make_output_safe()
    try:
        with _plain_warnings():
            status = _app()(arguments if arguments is not None else sys.argv[1:])
            sys.stdout.flush()
    except CycloptsError as error:
        return _fail(_usage_message(error))
    except ActulibError as error:
        return _fail(str(error))
    except OSError as error:
        if _is_closed_pipe(error):
            # Python flushes again on exit, which would complain a second time.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return CLOSED_PIPE
        return _fail(f"{error.filename}: {error.strerror}." if error.filename else str(error))
    except KeyboardInterrupt:
        return INTERRUPTED
    return status if isinstance(status, int) else 0


@contextmanager
def _plain_warnings() -> Iterator[None]:
    """Show each warning once, as a line on standard error, without Python's file and line number."""
    shown = set()

    def show(message: Warning | str, *_: object) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            print("actulib: warning:", message, file=sys.stderr)

    with warnings.catch_warnings(action="always", category=ExtractWarning):
        warnings.showwarning = show  # type: ignore[assignment]
        yield


def _app() -> App:
    app = App(
        name="actulib",
        help="A course, exam trainer and calculator for life contingencies.",
        version=_version,
        print_error=False,
        exit_on_error=False,
        suppress_keyboard_interrupt=False,
        result_action="return_value",
    )
    for name, (attribute, summary) in _COMMANDS.items():
        app.command(f"actulib.cli.{name.replace('-', '_')}:{attribute}", name=name, help=summary)
    return app


def _version() -> str:
    from importlib.metadata import version

    return version("actulib")


def _usage_message(error: CycloptsError) -> str:
    if isinstance(error, UnknownCommandError) and not error.command_chain and error.unused_tokens:
        # The library's own message would import every command to look for a near miss.
        return f"there is no command {error.unused_tokens[0]!r}. The commands are {', '.join(_COMMANDS)}."
    command = " ".join(["actulib", *(error.command_chain or ())])
    if isinstance(error, UnusedCliTokensError) and error.unused_tokens:
        return (
            f"{' '.join(error.unused_tokens)!r:.60} is left over. Put quotes round anything that has spaces, "
            f"as in \"AM92 Select\". See '{command} --help'."
        )
    return f"{error} See '{command} --help'."


def _make_output_safe() -> None:
    """Write UTF-8 to files and pipes, and never fail on a character that a console lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            chosen = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=stream.encoding if chosen else "utf-8", errors="backslashreplace")


def _is_closed_pipe(error: OSError) -> bool:
    invalid_argument = 22  # how Windows reports a write to a closed pipe
    return isinstance(error, BrokenPipeError) or (
        os.name == "nt" and error.errno == invalid_argument and error.filename is None
    )


def _fail(message: str) -> int:
    print("actulib:", " ".join(message.split()), file=sys.stderr)
    return USER_ERROR
