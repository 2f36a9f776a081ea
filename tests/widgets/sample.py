"""An exercise with a part of every kind, whose answers the tests know without the bank."""

from actulib import Basis, annuity, assurance
from actulib.practice import Exercise, Part, Question
from actulib.practice.marking import (
    ChoiceScheme,
    CodeScheme,
    NotationScheme,
    NumberScheme,
    Option,
    Slip,
    TableScheme,
    WorkingScheme,
    WrongAnswer,
)
from actulib.practice.questions import Notes, TableValue

BASIS = Basis("AM92", interest=0.04)
SLIP = Slip("halved", "halved the figure", "The whole of it is wanted.", "Lesson 02, Assurances")
NOTES = Notes("Use $v^n$.", ("Think.", "Use $v$."), (TableValue("A_{40}", "A:40", "0.23056"),))


def exactly(value, marks=1, **options):
    return NumberScheme(marks, value, value, value, **options)


class Sample(Exercise):
    marks, kinds = 12, ("number", "notation", "working", "choice", "table", "code")

    def question(self, variant, table=None):
        premium = 1000 * assurance(BASIS, 40) / annuity(BASIS, 40)
        options = [Option(r"It rises with $\ddot{a}_x$", right=True), Option("It falls", why="No.")]
        schemes = {
            "i": exactly(100 * variant, 2, wrong=[WrongAnswer([SLIP], 50 * variant, 50 * variant)]),
            "ii": NotationScheme(1, "1000*A:40", BASIS),
            "iii": WorkingScheme(exactly(premium, 4), "P*adue:40 = 1000*A:40", BASIS),
            "iv": ChoiceScheme(1, options),
            "v": TableScheme(
                2, ["$q_x$", "Reserve"], ["Year 1", "Year 2"], [["0.1", exactly(5)], [exactly(6), exactly(7)]]
            ),
            "vi": CodeScheme(2, lambda i: 1 + i, [0.04, 0.06], "def grow(i): return 1 + i"),
        }
        parts = tuple(
            Part(name, f"Answer the {s.kind} part.", s, lambda: NOTES) for name, s in schemes.items()
        )
        return Question(self.id, self.title, variant, f"The sum is £{100 * variant}.", parts)


SAMPLE = Sample("sample", 2, "A sample", None)
