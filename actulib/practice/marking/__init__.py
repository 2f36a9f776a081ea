"""Marking schemes: one for each kind of part."""

from actulib.practice.marking.choice import ChoiceScheme, Option
from actulib.practice.marking.code import CodeScheme
from actulib.practice.marking.notation import NotationScheme, Term, WrongFormula
from actulib.practice.marking.number import NumberScheme, WrongAnswer
from actulib.practice.marking.previews import preview
from actulib.practice.marking.reading import read_number
from actulib.practice.marking.records import scheme_from_record
from actulib.practice.marking.results import Line, Preview, Result, Slip
from actulib.practice.marking.scheme import Scheme
from actulib.practice.marking.table import TableScheme
from actulib.practice.marking.working import WorkingScheme

__all__ = [
    "ChoiceScheme",
    "CodeScheme",
    "Line",
    "NotationScheme",
    "NumberScheme",
    "Option",
    "Preview",
    "Result",
    "Scheme",
    "Slip",
    "TableScheme",
    "Term",
    "WorkingScheme",
    "WrongAnswer",
    "WrongFormula",
    "preview",
    "read_number",
    "scheme_from_record",
]
