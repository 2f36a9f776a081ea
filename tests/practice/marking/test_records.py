import json
from pathlib import Path

import pytest

from actulib import ActulibError, Basis, LifeTable
from actulib.practice.marking import NotationScheme, scheme_from_record
from tests.practice.marking.schemes import COUPLE, GROSS, LAW, RESERVE
from tests.practice.marking.test_number import PREMIUM
from tests.practice.marking.test_other_kinds import CODE, SEVERAL, TABLE

STORED = json.loads(Path(__file__).with_name("schemes-1.json").read_text(encoding="utf-8"))
OWN_TABLE = Basis(LifeTable.from_q([0.1, 0.2, 0.5, 1], first_age=40), interest=0.05)


@pytest.mark.parametrize(
    "scheme",
    [
        PREMIUM,
        SEVERAL,
        TABLE,
        GROSS,
        RESERVE,
        LAW,
        NotationScheme(1, "a:67|64", COUPLE),
        NotationScheme(1, "A:40", OWN_TABLE),
    ],
    ids=lambda scheme: scheme.kind,
)
def test_a_scheme_survives_json(scheme):
    restored = scheme_from_record(json.loads(json.dumps(scheme.to_record(), allow_nan=False)))
    assert restored == scheme
    assert restored.mark(scheme.answer).verdict == "correct"


@pytest.mark.parametrize("stored", STORED, ids=lambda stored: stored["record"]["kind"])
def test_records_of_format_1_mark_as_they_did(stored):
    scheme = scheme_from_record(stored["record"])
    for text, marks, slips in stored["answers"]:
        result = scheme.mark(text)
        assert (result.marks, [slip.id for slip in result.mistakes]) == (marks, slips)


def test_a_newer_or_damaged_record_is_refused():
    with pytest.raises(ActulibError, match="Upgrade"):
        scheme_from_record(PREMIUM.to_record() | {"version": 2})
    for record in (None, {}, {"version": 1, "kind": "number"}, PREMIUM.to_record() | {"kind": "essay"}):
        with pytest.raises(ActulibError, match="damaged"):
            scheme_from_record(record)


def test_code_cannot_be_stored():
    with pytest.raises(ActulibError, match="cannot be stored"):
        CODE.to_record()
