"""A class of students who answer their notebooks as Jupyter would record it."""

import csv
import json
import re
import zipfile
from pathlib import Path

from actulib import grading
from actulib.grading.answers import MIME

LECTURER = Path(__file__).with_name("lecturer.py")
ROSTER = "ID,Name\n007,Student One\n008,Student Two\n009,Student Three\n"
EXERCISES = 'exercises = ["own-growth", "own-doubling"]'


def write_spec(folder, settings=EXERCISES):
    path = folder / "spec.toml"
    path.write_text(f"title = 'Week 3'\nfiles = ['{LECTURER}']\n{settings}\n", encoding="utf-8")
    return path


def assign(folder, settings=EXERCISES, roster=ROSTER, out="set", **options):
    (folder / "roster.csv").write_text(roster, encoding="utf-8")
    return grading.assign(write_spec(folder, settings), folder / "roster.csv", folder / out, **options)


def text_of(notebook):
    return "\n".join("".join(cell["source"]) for cell in notebook["cells"])


def right_answers(text):
    """Worked out from the wording alone."""
    amount, years = map(int, re.search(r"sum of (\d+) is invested for (\d+)", text).groups())
    fund, number = amount * 1.04**years, int(re.search(r"Take the number (\d+)", text)[1])
    return {"Q1(i)": f"{fund:.2f}", "Q1(ii)": f"{fund / 2:.2f}", "Q2": str(2 * number)}


def simple_interest(text):
    amount, years = map(int, re.search(r"sum of (\d+) is invested for (\d+)", text).groups())
    return amount * (1 + 0.04 * years)


def cell_for(notebook, label):
    return next(cell for cell in notebook["cells"] if f'paper.box("{label}"' in "".join(cell["source"]))


def recorded(notebook, answers, sequence=1, student=None):
    """The notebook with a record under each box, and one under the hand-in cell."""
    notebook = json.loads(json.dumps(notebook))
    identity = notebook["metadata"]["actulib"] | ({"student": student} if student else {})

    def output(texts):
        stored = {label: {"sequence": sequence, "text": text} for label, text in texts.items()}
        return {"output_type": "display_data", "metadata": {}, "data": {MIME: identity | {"answers": stored}}}

    for label, text in answers.items():
        cell_for(notebook, label)["outputs"] = [output({label: text})]
    notebook["cells"][-1]["outputs"] = [output(answers)]
    return notebook


def typed(notebook, answers):
    """The notebook with Python for each answer typed into its cell."""
    notebook = json.loads(json.dumps(notebook))
    for label, source in answers.items():
        cell_for(notebook, label)["source"] = f'paper.box("{label}", answer={source})'
    return notebook


def as_bytes(content):
    return content if isinstance(content, bytes) else json.dumps(content, indent=1).encode()


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, as_bytes(content))
    return path


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


class Classroom:
    """The papers in ``papers``, graded into a test's own folder."""

    def __init__(self, papers, folder):
        self.papers, self.folder, self.out = papers, folder, folder / "results"

    def paper(self, id):
        return json.loads((self.papers / "students" / f"{id}.ipynb").read_bytes())

    def right(self, id):
        return right_answers(text_of(self.paper(id)))

    def answered(self, id, changes=None, sequence=1):
        return recorded(self.paper(id), self.right(id) | (changes or {}), sequence)

    def grade(self, files, **options):
        """Grade a zip file, or files given by name, and return the rows of grades.csv by ID."""
        source = files
        if isinstance(files, dict):
            source = self.folder / "in"
            for name, content in files.items():
                (source / name).parent.mkdir(parents=True, exist_ok=True)
                (source / name).write_bytes(as_bytes(content))
        self.graded = grading.grade(self.papers / "key.json", source, self.out, **options)
        return {row["id"]: row for row in read_csv(self.out / "grades.csv")}

    def page(self, name):
        return (self.out / name).read_text(encoding="utf-8")

    def override(self, text):
        self.out.mkdir(exist_ok=True)
        (self.out / "overrides.csv").write_text(f"id,part,marks,comment\n{text}\n", encoding="utf-8")


def summary(row):
    return row["status"], row["total"]
