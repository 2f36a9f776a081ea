"""Run notebooks in place and store their outputs in the form that ships.

    python scripts/build_notebooks.py lessons/01-life-tables.ipynb ...
    python scripts/build_notebooks.py lessons/01-life-tables.ipynb --draft DRAFT

A draft is a jupytext file, Markdown or percent format, that replaces the notebook's cells. The notebook stays
the one source, so keep drafts out of the repository. In a draft's text, a line <!-- slide --> starts a
slide, <!-- cell --> starts a cell on the same slide, and <!-- skip --> starts a cell that slides leave out.
"""

import argparse
import copy
import os
import re
import sys
import tempfile
from collections import Counter
from hashlib import sha256
from pathlib import Path

import jupytext
import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

ROOT = Path(__file__).resolve().parents[1]
LARGEST = 500_000
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
WIDGET_NOTE = "Run this cell to bring up the controls."
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
CELL_METADATA = ("jupyter", "slideshow", "tags")
MARKER = re.compile(r"^<!-- (slide|subslide|fragment|skip|cell) -->[ \t]*$", re.MULTILINE)
LOCAL = re.compile(r" at 0x[0-9a-fA-F]{6,}|(?<![\w.])/(?:tmp|home|root|Users|var)/\S+|\b[A-Z]:\\Users\\\S+")


class BuildError(Exception):
    """A notebook that is not fit to ship."""


def read_draft(path: Path) -> NotebookNode:
    """A draft's cells, split and marked as slides where its text says so."""
    cells, marker = [], "cell"
    for cell in jupytext.read(path).cells:
        is_text = cell.cell_type == "markdown"
        for place, piece in enumerate(MARKER.split(cell.source) if is_text else [cell.source]):
            if place % 2:
                marker = piece
            elif piece.strip():
                cells.append(copy.deepcopy(cell))
                cells[-1].source = piece.strip("\n")
                if marker != "cell":
                    cells[-1].metadata["slideshow"] = {"slide_type": marker}
                marker = "cell"
    return NotebookNode(nbformat.v4.new_notebook(), cells=cells)


def without_widgets(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """Outputs with each widget reduced to its fallback, since a stored widget shows only an error."""
    outputs = copy.deepcopy(outputs)
    for output in outputs:
        data = output.get("data", {})
        if data.pop(WIDGET_VIEW, None) and re.match(r"\w+\(", data.get("text/plain", "")):
            data["text/plain"] = WIDGET_NOTE
    return outputs


def cleaned(notebook: NotebookNode) -> NotebookNode:
    """A copy with nothing that differs from run to run or from machine to machine."""
    cells, seen = copy.deepcopy(notebook.cells), Counter[str]()
    for cell in cells:
        seen[cell.source] += 1
        cell.id = sha256(f"{seen[cell.source]} {cell.source}".encode()).hexdigest()[:12]
        cell.metadata = {key: value for key, value in cell.metadata.items() if key in CELL_METADATA}
        if cell.cell_type == "code":
            cell.outputs = without_widgets(cell.outputs)
    return nbformat.v4.new_notebook(cells=cells, metadata=METADATA)


def faults(notebook: NotebookNode) -> list[str]:
    """What makes a cleaned notebook unfit to ship."""
    found = []
    if (size := len(nbformat.writes(notebook).encode())) >= LARGEST:
        found.append(f"it is {size:,} bytes, and must be under {LARGEST:,}")
    for cell in notebook.cells:
        start = repr(cell.source[:40])
        if cell.cell_type == "code" and cell.execution_count is None:
            found.append(f"the cell {start} is empty or has not been run")
        for output in cell.get("outputs", []):
            shown = {kind: value for kind, value in output.get("data", {}).items() if kind != "image/png"}
            text = " ".join([output.get("text", ""), *map(str, shown.values())])
            if output.get("name") == "stderr" or output.output_type == "error":
                found.append(f"the cell {start} gives a warning or an error: {text[:200]}")
            elif local := (LOCAL.search(text) or re.search(re.escape(str(ROOT)), text)):
                found.append(f"the cell {start} shows a path or an address: {local[0]}")
    return found


def build(notebook: NotebookNode, target: Path) -> None:
    """Run a notebook as a student with no history would, and write it to ``target``."""
    notebook = cleaned(notebook)
    with tempfile.TemporaryDirectory() as scratch:
        folders = {"ACTULIB_HOME": str(Path(scratch, "home")), "IPYTHONDIR": str(Path(scratch, "ipython"))}
        client = NotebookClient(notebook, timeout=600, record_timing=False, coalesce_streams=True)
        try:
            client.execute(cwd=scratch, env=os.environ | folders)
        except CellExecutionError as error:
            raise BuildError(re.sub(r"\x1b\[[0-9;]*m", "", str(error))) from None
    notebook = cleaned(notebook)
    if found := faults(notebook):
        raise BuildError("; ".join(found))
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(nbformat.writes(notebook).encode() + b"\n")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("notebooks", nargs="+", type=Path)
    parser.add_argument("--draft", type=Path, help="take the cells of the one notebook from this file")
    options = parser.parse_args()
    if options.draft and len(options.notebooks) > 1:
        parser.error("a draft makes one notebook")
    status = 0
    for path in options.notebooks:
        try:
            build(read_draft(options.draft) if options.draft else nbformat.read(path, as_version=4), path)
            print(f"{path}: {path.stat().st_size // 1000} kB")
        except BuildError as error:
            print(f"{path} was not written: {error}", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
