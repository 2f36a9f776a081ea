import openpyxl
import pytest

from actulib import ActulibError
from actulib.grading.roster import read_roster

CLASS = [("007", "Student One"), ("010", "Student Twö")]
CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Week 1 (55)
,,,,,Manual Posting
    Points Possible,,,,,10
"One, Student",41,007,one,A,3
"Two, Student",42,010,two,A,
"Student, Test",99,,f3a9,A,
"""


def read(tmp_path, content, **options):
    path = tmp_path / "class.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_roster(path, **options)


def listed(roster):
    return [(student.id, student.name) for student in roster.students]


@pytest.mark.parametrize(
    "content",
    [
        "id,name\n007,Student One\n010,Student Twö",
        "Student No.;Full Name\r\n007;Student One\r\n010;Student Twö\r\n".encode("cp1252"),
        "NAME\tMatriculation number\nStudent One\t007\nStudent Twö\t010\n".encode("utf-16"),
        "\ufeffSurname,Forename,Candidate #\nOne,Student,007\nTwö,Student,010\n",
        "No,Student,Student_ID\n1,Student One,007\n2,Student Twö,010\n",
        "Matrikelnummer;Vorname;Name\n007;Student;One\n010;Student;Twö\n",
        'Class list\nName:,CM1\n\nID,Name\n="007", Student  One \n\n\'010,Student Twö\nTotal,2\n',
        "ID,Name\n007,Student One\nID,Name\n010,Student Twö\n007,Student One\nExported on 1 May\n",
        "First name,Last name,ID number,Email address\nStudent,One,007,a@example.org\nStudent,Twö,010,\n",
        "Student,Name\n007,Student One\n010,Student Twö\n",
        "Badge,Name\n007,Student One\n010,Student Twö\n",
        "Student ID (3 digits),Name (as on card),Course\n007,Student One,A\n010,Student Twö,A\n",
        "Candidate,Full name,Email\n007,Student One,a@example.org\n010,Student Twö,b@example.org\n",
        "No.,Name,Candidate\n1,Student One,007\n2,Student Twö,010\n",
        "Index Number,Surname,Other Names\n007,One,Student\n010,Twö,Student\n",
        "ID,Preferred Name,Legal Name\n007,One,Student One\n010,Two,Student Twö\n",
        "OrgDefinedId,Last Name,First Name\n#007,One,Student\n#010,Twö,Student\n",
        "ID,Name\n007,Student One\n010,Student, Twö\n",
        "LastName,FirstName,ID,SIS User ID,Section\nPoints Possible,,,,\nOne,Student,41,007,A\n"
        "Twö,Student,42,010,A\nStudent,Test,43,,A\n",
        "ID,Pupil\n007,Student One\n010,Student Twö\n",
    ],
)
def test_a_roster_is_read_however_it_was_saved(tmp_path, content):
    assert listed(read(tmp_path, content)) == CLASS


def test_line_numbers_are_ids_only_if_nothing_else_could_be(tmp_path):
    def ids(heading, *cells):
        content = f"No,Name,{heading}\n1,Student One,{cells[0]}\n2,Student Two,{cells[1]}\n"
        return [student.id for student in read(tmp_path, content).students]

    assert ids("Card", "s0123", "s0124") == ["s0123", "s0124"]
    assert ids("Mark", "65", "70") == ids("Born", "1/2/2005", "3/4/2005") == ["1", "2"]


def test_a_moodle_list_with_a_missing_id_number_falls_back_on_email(tmp_path):
    content = "First name,Last name,ID number,Email address\nA,One,007,a@example.org\nB,Two,,b@example.org\n"
    assert [student.id for student in read(tmp_path, content).students] == ["a@example.org", "b@example.org"]


def test_a_workbook_keeps_its_leading_zeros_and_its_list_is_found(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes on the course"])
    sheet = book.create_sheet("Class")
    for row in [["Student ID", "Name"], [7, "Student One"], ["010", "Student Twö"]]:
        sheet.append(row)
    sheet["A2"].number_format = "000"
    book.save(tmp_path / "class.xlsx")
    assert listed(read_roster(tmp_path / "class.xlsx")) == CLASS
    book.copy_worksheet(sheet)
    book.save(tmp_path / "class.xlsx")
    with pytest.raises(ActulibError, match="--sheet"):
        read_roster(tmp_path / "class.xlsx")
    assert listed(read_roster(tmp_path / "class.xlsx", sheet="class")) == CLASS


def test_a_canvas_export_loses_the_rows_that_are_not_students(tmp_path):
    roster = read(tmp_path, CANVAS)
    assert listed(roster) == [("007", "One, Student"), ("010", "Two, Student")]
    assert roster.students[0].accounts == {"canvas": "41", "sis": "007", "login": "one", "section": "A"}
    assert [each.id for each in read(tmp_path, CANVAS.replace(",010,", ",,")).students] == ["41", "42"]


def test_a_moodle_worksheet_gives_participant_numbers(tmp_path):
    text = "Identifier,Full name,Email address,Grade\nParticipant 31,Student One,one@example.org,\n"
    (student,) = read(tmp_path, text).students
    assert (student.id, student.accounts) == ("31", {"moodle": "31", "email": "one@example.org"})
    assert listed(read(tmp_path, text, id_column="email address")) == [("one@example.org", "Student One")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("007,Student One\n010,Student Two\n", "--id-column"),
        ("Name\nStudent One\n", "no column of student IDs"),
        ("ID,Name\n", "no students"),
        ("ID,Name\n007,Student One\n,Student Two\n", "row 3 has nothing under 'ID'"),
        ("ID,Name\nab1,Student One\nAB1,Student Two\n", "rows 2 and 3"),
        ("ID,Name\n1.23457E+11,Student One\n", "spoilt"),
        ("Name,ID\nOne, Student,007\n", "quotation marks"),
    ],
)
def test_a_roster_that_could_be_misread_is_refused_with_the_cause(tmp_path, content, message):
    with pytest.raises(ActulibError, match=f"class.csv.*{message}"):
        read(tmp_path, content)
