"""Grading ten-question numeric papers beside nbgrader, each as a whole command from a cold start."""

import csv
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from actulib import grading, practice
from actulib.grading.answers import MIME, Answer, record
from actulib.grading.key import read_key
from benchmarks.measuring import Row, agree, faster, within

QUESTIONS = 10
WRONG = 0.3
GIGABYTE = 10**9
# A child's peak memory would start from this process's own, so a small process runs the command and reports.
METER = """
import resource, subprocess, sys
subprocess.run([sys.executable, "-m", *sys.argv[1:]], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024))
"""


def run(folder, *command):
    """The seconds that a command takes, and the most bytes of memory that it uses."""
    scratch = {name: str(folder / name) for name in ("IPYTHONDIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR")}
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", METER, *command], cwd=folder, env=os.environ | scratch, capture_output=True
    )
    if done.returncode:
        raise RuntimeError(done.stderr.decode())
    return time.perf_counter() - start, int(done.stdout)


def column(path, heading):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [float(row[heading]) for row in csv.DictReader(file)]


def write_spec(folder):
    """Numeric exercises from across the bank."""
    numeric = [each.id for each in practice.exercises() if each.kinds == ("number",)]
    chosen = [numeric[place * len(numeric) // QUESTIONS] for place in range(QUESTIONS)]
    (folder / "spec.toml").write_text(f'title = "bench"\nexercises = {json.dumps(chosen)}\n')


def attempt(scheme, chance):
    """The right answer or, at times, a known mistake or a number that is merely near."""
    if chance.random() > WRONG:
        return scheme.answer
    if scheme.wrong and chance.random() < 0.5:
        return f"{chance.choice(scheme.wrong).low:.8g}"
    return f"{scheme.value * chance.uniform(0.8, 1.2):.6g}"


def hand_in(folder, size):
    """Enlarge the class to ``size``, answer each notebook as its boxes would, and give the marks due."""
    (folder / "roster.csv").write_text("ID,Name\n" + "".join(f"{n:05},Student {n}\n" for n in range(size)))
    key = read_key(grading.assign(folder / "spec.toml", folder / "roster.csv", folder / "set").key)
    (folder / "in").mkdir(exist_ok=True)
    totals = []
    for each in key.candidates:
        chance, texts, total = random.Random(each.stem), [], 0
        for variant in key.variants(each.places):
            given = {part.name: attempt(part.scheme, chance) for part in variant.content.parts}
            total += sum(part.mark(given[part.name], given).marks for part in variant.content.parts)
            texts += given.values()
        answers = {slot.label: Answer(1, text) for slot, text in zip(key.slots, texts, strict=True)}
        notebook = json.loads((folder / "set" / "students" / f"{each.stem}.ipynb").read_bytes())
        cells = [cell for cell in notebook["cells"] if cell["source"][0].startswith("paper.")]
        for cell, held in zip(cells, [*({name: answers[name]} for name in answers), answers], strict=True):
            data = {MIME: record(each.code, each.student.id, held), "text/plain": str(held)}
            cell["outputs"] = [{"output_type": "display_data", "metadata": {}, "data": data}]
        (folder / "in" / f"{each.stem}.ipynb").write_text(json.dumps(notebook))
        totals.append(total)
    return totals


def ours(folder, size):
    expected = hand_in(folder, size)
    measured = run(folder, "actulib", "grade", "set/key.json", "in", "--out", f"results-{size}")
    agree(column(folder / f"results-{size}" / "grades.csv", "total"), expected)
    agree(len(list((folder / f"results-{size}" / "feedback").iterdir())), size)
    return measured


def theirs(folder, size):
    """nbgrader's seconds for each submission of the same exercises, without its feedback pages."""
    source = grading.export_nbgrader(folder / "spec.toml", folder)
    run(folder, "nbgrader", "generate_assignment", "bench")
    for student in range(size):
        shutil.copytree(source.parent, folder / "submitted" / str(student) / "bench")
    seconds, _ = run(folder, "nbgrader", "autograde", "bench")
    run(folder, "nbgrader", "export")
    agree(column(folder / "grades.csv", "score"), [read_key(folder / "set").marks] * size)
    return seconds / size


def rows(size: int = 1000, for_nbgrader: int = 10) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_spec(folder)
        seconds, _ = ours(folder, size)
        work = f"Grade a ten-question submission with its feedback page, in a class of {size:,}"
        yield faster(work, seconds / size, "nbgrader", theirs(folder, for_nbgrader), 100)
        longer, memory = ours(folder, 10 * size)
        yield within(f"Grade {10 * size:,} submissions", longer, f"{size:,} submissions", seconds, 11)
        measured = f"{memory / 10**6:,.0f} MB"
        yield Row(f"Peak memory for {10 * size:,} submissions", measured, "under 1 GB", memory < GIGABYTE)
