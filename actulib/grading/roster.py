"""The class list, from a spreadsheet of the lecturer's own or an export from Moodle or Canvas."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from actulib.errors import ActulibError
from actulib.grading.names import folded, squashed, words
from actulib.spreadsheet import Row, Sheet, choose_sheet, read_sheets

_WHO = "(student|stud|candidate|cand|exam|learner|pupil|university|uni|college|person|member|participant)s?"
_NUMBER = "(id|no|nr|num|number|code|ref|reference|identifier)(no|number)?"
_BARE = "number|no|nr|code"
ID_HEADINGS = (
    f"{_WHO}{_NUMBER}|(student)?(matric(ulation)?|reg(istration)?|roll|index|enroll?ment|admission)({_NUMBER})?"
    "|matrikel(nummer|nr)?|matricule|matricola|studentnummer|(numero|no|n)d?etudiant|sid|arn|urn|uun|学号",
    "id(number|no|nummer)|numerodidentification|numerodeid",
    "sisuserid|(student)?sisid",
    "id|uid|userid|orgdefinedid",
    "username|user|login|(sis)?loginid|netid|anmeldename",
    "identifier|identifiant|identificador",
    "(student)?e?mail(address|adresse)?|adressedecourriel",
    _BARE,
)
"""Headings of an ID, squashed, from the likeliest to be the one that students know."""
_EMAIL = ID_HEADINGS[-2]
_FULL_NAME = (
    f"({_WHO})?(full|display|sortable|legal|official)?names?|nameof(the)?{_WHO}|naam|姓名"
    "|vollstandigername|nomcomplet|nombrecompleto|(last|sur)namefirstname|namesurnamefirst|namelastfirst"
)
_PERSON = "student|candidate|learner|pupil"
"""A heading of either IDs or names."""
_FIRST_NAME = (
    "(student)?(first|given|fore|christian)(names?)?|othernames|initials|vorname|prenom|nombre|nome|voornaam"
)
_LAST_NAME = "(student)?(last|family|sur)(name)?|nachname|nom(defamille)?|apellidos?|cognome|achternaam"
_CANVAS = {"canvas": "id", "sis": "sisuserid", "login": "sisloginid", "section": "section"}
_MOODLE_LIST = ("firstname", "idnumber", "emailaddress")
_PARTICIPANT = re.compile(r"(?i)(?:participante?|teilnehmer\S*?|deelnemer|partecipante)\s*(\d+)")
_REMARK = re.compile(r"(?i)#|(total|count|notes?|source|exported|generated|printed|end of)\b")


@dataclass(frozen=True)
class Student:
    """``accounts`` holds whichever of email, moodle, canvas, sis, login and section the roster gave."""

    id: str
    name: str = ""
    accounts: Mapping[str, str] = field(default_factory=dict, hash=False)


@dataclass(frozen=True)
class Roster:
    """The students, and what the lecturer should know of how they were read."""

    students: tuple[Student, ...]
    notes: tuple[str, ...]


def column(header: Row, pattern: str) -> int | None:
    """The place of the first heading that fits, whatever its case, punctuation and remarks in brackets."""
    for cells in (header.cells, [re.sub(r"\(.*\)", "", cell) for cell in header.cells]):
        for place, cell in enumerate(cells):
            if re.fullmatch(pattern, squashed(cell.replace("#", "no"))):
                return place
    return None


def read_roster(
    path: Path,
    *,
    id_column: str | None = None,
    name_column: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Roster:
    """The students in a CSV or Excel file. The other arguments settle what the file leaves open."""
    sheets = read_sheets(path, encoding)
    headed = [each for each in sheets if _header(each, id_column)]
    if sheet is None and len(headed) <= 1:
        chosen = (headed or sheets)[0]
    else:
        chosen = choose_sheet(sheets, sheet, path.name)
    try:
        return _roster(chosen, id_column, name_column)
    except ActulibError as error:
        raise ActulibError(f"{path.name}: {error}") from None


def _patterns(id_column: str | None) -> Sequence[str]:
    return ID_HEADINGS if id_column is None else [_exactly(id_column)]


def _exactly(heading: str) -> str:
    return re.escape(squashed(heading.replace("#", "no")))


def _header(sheet: Sheet, id_column: str | None) -> Row | None:
    """The first of the rows that hold the most headings, since titles may come before it."""

    def headings(row: Row) -> int:
        patterns = (*_patterns(id_column), _FULL_NAME, _PERSON, _FIRST_NAME, _LAST_NAME)
        return len({column(row, pattern) for pattern in patterns} - {None})

    best = max(sheet.rows[:30], key=lambda row: (min(headings(row), 2), headings(row) and all(row.cells[:2])))
    return best if headings(best) else None


def _roster(sheet: Sheet, id_column: str | None, name_column: str | None) -> Roster:
    header = _header(sheet, id_column)
    if header is None:
        raise _no_ids(sheet.rows[0], id_column)
    rows = [row for row in sheet.rows if row.number > header.number and row.cells != header.cells]
    accounts = _account_columns(header, rows)
    if "canvas" in accounts:
        rows = [row for row in rows if row.cells[accounts["canvas"]] or row.cells[0][:1].isalnum()]
        rows = [row for row in rows if not _is_canvas_filler(row.cells[: accounts["canvas"]])]
    remarks = [row for row in rows if _is_remark(row)]
    rows = [row for row in rows if not _is_remark(row)]
    if not rows:
        raise ActulibError(f"there are no students below the headings in row {header.number}.")
    names = _name_columns(header, rows, name_column)
    place = _id_column(header, rows, id_column, names, is_export=_is_export(header, accounts))
    names = [each for each in names if each != place] or _only_other(header, [place, *accounts.values()])
    if names and not any(header.cells[names[-1] + 1 :]):  # a name with a comma in it spills over
        spilt = range(names[-1] + 1, len(header.cells) if sheet.delimiter == "," else 0)
    else:
        spilt = range(0)
    source = " and ".join(repr(header.cells[each]) for each in names)
    notes = [
        f"IDs are from the column {header.cells[place]!r}"
        + (f", and names from {source}." if names else ". No names were found: see --name-column."),
        *(f"Row {row.number} is not taken for a student: {max(row.cells)!r:.60}." for row in remarks),
    ]
    if sheet.guessed_encoding:
        notes.append(
            f"The roster was read as {sheet.guessed_encoding}. If accents are wrong, use --encoding."
        )
    return Roster(tuple(_students(rows, header, place, [*names, *spilt], accounts)), tuple(notes))


def _is_canvas_filler(name: Sequence[str]) -> bool:
    return sorted(words(" ".join(name))) in (["points", "possible"], ["student", "test"])


def _is_export(header: Row, accounts: Mapping[str, int]) -> bool:
    is_participant_list = all(column(header, each) is not None for each in _MOODLE_LIST)
    return is_participant_list or bool(accounts.keys() & {"canvas", "moodle"})


def _is_remark(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    is_total = squashed(filled[0]) in ("total", "totals", "grandtotal")
    return (
        is_total
        or not words(" ".join(filled))
        or (len(filled) == 1 and bool(_REMARK.match(filled[0])) and " " in filled[0])
    )


def _account_columns(header: Row, rows: Sequence[Row]) -> dict[str, int]:
    found = {"email": column(header, _EMAIL)}
    opening = [squashed(cell) for cell in header.cells[: column(header, "id") or 0]]
    if opening in (["student"], ["lastname", "firstname"]) and column(header, "section|sis.*"):
        found |= {account: column(header, pattern) for account, pattern in _CANVAS.items()}
    for place, cell in enumerate(rows[0].cells if rows else ()):
        if _PARTICIPANT.fullmatch(cell):
            found.setdefault("moodle", place)
    return {account: place for account, place in found.items() if place is not None}


def _name_columns(header: Row, rows: Sequence[Row], name_column: str | None) -> list[int]:
    if name_column is not None:
        if (place := column(header, _exactly(name_column))) is None:
            raise ActulibError(f"no column is headed {name_column!r:.40}. {_headings(header)}")
        return [place]
    first, last, full = (column(header, pattern) for pattern in (_FIRST_NAME, _LAST_NAME, _FULL_NAME))
    if first is not None and last is not None:
        return [first, last]
    if full is not None and squashed(header.cells[full]) != "name":
        return [full]
    if found := [place for place in (first, full, last) if place is not None]:
        return found
    other = column(header, f"{_PERSON}|(preferred|known)(as|name)")
    return [] if other is None or _holds_ids(rows, other) else [other]


def _only_other(header: Row, used: Sequence[int]) -> list[int]:
    others = [place for place, cell in enumerate(header.cells) if cell and place not in used]
    return others if len(others) == 1 else []


def _id_column(
    header: Row, rows: Sequence[Row], id_column: str | None, names: Sequence[int], *, is_export: bool
) -> int:
    """An export's own IDs stand in for a column with gaps. Elsewhere a gap is for the lecturer to fill."""
    filled = all if is_export and id_column is None else any
    headed = [column(header, pattern) for pattern in _patterns(id_column)]
    found = [place for place in headed if place is not None and filled(row.cells[place] for row in rows)]
    if id_column is None and (guess := _likely_ids(header, rows, names)) is not None:
        # Line numbers change when a student joins, and a column headed "Candidate" may hold the IDs.
        is_weak = not found or found[0] in (column(header, _EMAIL), column(header, _BARE))
        if not found or (is_weak and (_counts_rows(rows, found[0]) or guess == column(header, _PERSON))):
            return guess
    if found:
        return found[0]
    raise _no_ids(header, id_column)


def _likely_ids(header: Row, rows: Sequence[Row], names: Sequence[int]) -> int | None:
    """The one column that looks like IDs, whatever its heading, if there are names to go with them."""
    places = [place for place, cell in enumerate(header.cells) if cell and _holds_ids(rows, place)]
    if (person := column(header, _PERSON)) in places:
        return person
    lasting = [place for place in places if not _counts_rows(rows, place)]
    if len(header.cells) > len(names) + 1:  # among other columns, short numbers may be marks or years
        places = [place for place in lasting if all(len(row.cells[place]) > 3 for row in rows)]
    return places[0] if names and len(places) == 1 else None


def _holds_ids(rows: Sequence[Row], place: int) -> bool:
    """Whether the cells are all different, and each is one word with a digit in it but no date."""
    cells = [row.cells[place] for row in rows]
    is_id = re.compile(r"(?=.*\d)(?!\d+[/-]\d+[/-]\d+$)[\w/#'-]+").fullmatch
    return len(set(cells)) == len(cells) and all(map(is_id, cells))


def _counts_rows(rows: Sequence[Row], place: int) -> bool:
    return all(row.cells[place] == str(number) for number, row in enumerate(rows, 1))


def _no_ids(header: Row, id_column: str | None) -> ActulibError:
    wanted = "of student IDs" if id_column is None else f"headed {id_column!r:.40}"
    return ActulibError(
        f"no column {wanted} was found. {_headings(header)} Head the columns 'ID' and 'Name', "
        "or give the heading with --id-column."
    )


def _headings(header: Row) -> str:
    return f"Row {header.number} holds {', '.join(f'{cell!r:.30}' for cell in header.cells[:12] if cell)}."


def _students(
    rows: Sequence[Row], header: Row, place: int, names: Sequence[int], accounts: Mapping[str, int]
) -> Iterator[Student]:
    seen: dict[str, tuple[int, str]] = {}
    for row in rows:
        id = _id(row, header, place)
        name = " ".join(" ".join(row.cells[each] for each in names).split())
        first, earlier = seen.setdefault(folded(id), (row.number, name))
        if words(earlier) != words(name):
            raise ActulibError(
                f"rows {first} and {row.number} give the ID {id!r} to {earlier!r:.40} and {name!r:.40}. "
                "Give each student an ID of their own."
            )
        if first == row.number:
            known = {kind: _number(row.cells[at]) for kind, at in accounts.items() if row.cells[at]}
            yield Student(id, name, known)


def _number(cell: str) -> str:
    """The number of a Moodle participant, and any other cell as it is."""
    return participant[1] if (participant := _PARTICIPANT.fullmatch(cell)) else cell


def _id(row: Row, header: Row, place: int) -> str:
    id = re.sub(r"^'|^#(?=\w+$)|(?<=\d)\.0$", "", " ".join(_number(row.cells[place]).split()))
    if not id:
        raise ActulibError(
            f"row {row.number} has nothing under {header.cells[place]!r}. Fill it in, delete the row, "
            "or choose another column with --id-column."
        )
    if re.fullmatch(r"(?i)\d([.,]\d+)?e\+\d+|#[a-z/0]+[!?]?|#+", id):
        raise ActulibError(
            f"row {row.number} has the ID {id!r}, which a spreadsheet has spoilt. "
            "Format the column as text and enter the IDs again."
        )
    if row.cells[-1] and not header.cells[-1] and re.search(r"^\D+$", id) and place:
        raise ActulibError(
            f"row {row.number} has more cells than there are headings. "
            "Put a name that holds a comma in quotation marks."
        )
    return id
