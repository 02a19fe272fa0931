"""Exports as each LMS writes them. All names are made up. @ marks the cell to fill."""

import re

import pytest

from harness.common.errors import InputError
from harness.lms.gradebook import LEFT_ALONE, NO_ROW, NO_SUBMISSION, Gradebook
from harness.report.pages import ClassSummary, Row

CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,CSP Homework (771204),Quiz (7)\r\n"
    ",,,,,Manual Posting,\r\n"
    "    Points Possible,,,,,50.00,10.00\r\n"
    '"Doe, Jane",48213,007,jdoe,"A ""1""",@,9.50\r\n'
    '"García, María",48377,48213,mg,A,EX,\r\n'
)
BRIGHTSPACE = (
    "OrgDefinedId,Last Name,First Name,CSP Homework Points Grade <Numeric MaxPoints:20>,"
    "End-of-Line Indicator\n#007,Doe,Jane,@,#\n#008,Roe,Ann,,#\n#009,Roe,Ann,,#"
)
# The file, its encoding, the column, the download's source, the student, and the cell for 87.5.
EXPORTS = {
    "canvas": (CANVAS, "utf-8-sig", "CSP Homework", "Canvas", "48213", "43.75"),
    "canvas by login": (CANVAS, "utf-8", "CSP Homework (771204)", "folder", "JDoe", "43.75"),
    "canvas after a spreadsheet": (
        CANVAS.replace("48213,007", "48213.0,007").replace("Points Possible", ""),
        *("utf-8", "CSP Homework", "Canvas", "48213", "43.75"),
    ),
    "canvas with semicolons": (
        "Student;ID;CSP Homework (1)\nPoints Possible;;50,00\nDoe, José;48213;@\n",
        *("cp1252", "csp homework", "Canvas", "48213", "43,75"),
    ),
    "canvas with split names": (
        'LastName,FirstName,ID,HW (7)\n  Points Possible,,,"1,000.00"\nDoe,Jane,48213,@\n',
        *("utf-8", "HW", "Canvas", "48213", "875"),
    ),
    "moodle with three decimals": (
        'Identifier,Full name,Grade,Maximum grade\nParticipant 7,Jane Doe,"@","100,000"\n',
        *("utf-8", "Grade", "Moodle", "7", "87,5"),
    ),
    "moodle in Japanese": (
        "ID,氏名,ステータス,評点,最大評点\n参加者7,Jane Doe,-,@,100.000\n",
        *("utf-8", "評点", "Moodle", "7", "87.5"),
    ),
    "blackboard in Dutch": (
        "Achternaam;Voornaam;Gebruikersnaam;Huiswerk [Totaal punten: 10 Score] |6\nDoe;Jane;jd4;@",
        *("utf-8", "Huiswerk", "Blackboard", "jd4", "8,75"),
    ),
    "brightspace in Dutch": (
        "Code,Achternaam,Voornaam,HW Cijfer <Numeriek Max:20>,Eind\n#01,Doe,Jane,@,#\n#02,R,A,,#",
        *("utf-8", "HW Cijfer", "Brightspace", "204817", "17.5"),
    ),
    "moodle": (
        'Identifier,"Full name",Grade,"Maximum grade","Feedback comments"\n'
        '"Participant 731204","Jane Doe",@,10.00,"two\nlines"\n',
        *("utf-8-sig", "Grade", "Moodle", "731204", "8.75"),
    ),
    "moodle in German": (
        'ID,Name,Bewertung,Bestwertung\nTeilnehmer/in731204,Jane Doe,"@","10,00"\n',
        *("utf-8", "Bewertung", "Moodle", "731204", "8,75"),
    ),
    "blackboard": (
        '"Last Name"\t"Username"\t"CSP Homework [Total Pts: 1,000 Score] |660123"\r\n'
        '"Doe"\t"jdoe42"\t"@"\r\n',
        *("utf-16", "CSP Homework", "Blackboard", "jdoe42", "875"),
    ),
    "brightspace": (BRIGHTSPACE, "utf-8", "CSP Homework", "Brightspace", "204817", "17.5"),
    "brightspace without a maximum": (
        "Username,CSP Homework Points Grade,End-of-Line Indicator\n#jdoe,@,#\n",
        *("utf-8", "CSP Homework", "folder", "jdoe", "87.5"),
    ),
}


def without_names(text):
    """Brightspace imports no names."""
    is_brightspace = text.count("#0") > 1
    return re.sub(r"(?m)^([^,]*),[^,]*,[^,]*", r"\1", text) if is_brightspace else text


def fill(tmp_path, text, encoding, column, source, students):
    path = tmp_path / "export.csv"
    path.write_bytes(text.replace("@", "").encode(encoding))
    rows = [Row(student, name, "", score, [], 0, []) for student, name, score in students]
    summary = ClassSummary("", 100, [], rows)
    book = Gradebook(path, column)
    book.require_matchable(source)
    return book.filled(summary, source), summary.attention


@pytest.mark.parametrize("name", EXPORTS)
def test_one_cell_is_filled_and_every_other_byte_stays(tmp_path, name):
    text, encoding, column, source, student, cell = EXPORTS[name]
    filled, _ = fill(tmp_path, text, encoding, column, source, [(student, "Jane Doe", 87.5)])
    assert filled == without_names(text).replace("@", cell).encode(encoding)


def test_nothing_is_guessed(tmp_path):
    students = [("1", "Ann Roe", 50), ("2", "Nobody Known", 50)]
    filled, notes = fill(tmp_path, BRIGHTSPACE, "utf-8", "CSP Homework", "Brightspace", students)
    assert filled.decode() == without_names(BRIGHTSPACE).replace("@", "")
    assert (len(notes[NO_ROW]), notes[NO_SUBMISSION]) == (2, ["Jane Doe 007"])


def test_excused_and_ungraded_cells_are_left_alone(tmp_path):
    students = [("48213", "", None), ("48377", "", 100)]
    filled, notes = fill(tmp_path, CANVAS, "utf-8", "CSP Homework", "Canvas", students)
    assert (filled.decode(), len(notes[LEFT_ALONE])) == (CANVAS.replace("@", ""), 2)


def test_scaling_never_rounds_up_to_full_marks(tmp_path):
    filled, _ = fill(tmp_path, CANVAS, "utf-8", "Quiz", "Canvas", [("48213", "", 99.99)])
    assert ",,9.99\r\n" in filled.decode()


@pytest.mark.parametrize(
    ("text", "column", "source", "words"),
    [
        (CANVAS, "CSP Homwork", "Canvas", "Did you mean CSP Homework"),
        (CANVAS, "CSP Homework", "Moodle", "download is from Moodle"),
        (CANVAS.replace("Quiz", "CSP Homework"), "CSP Homework", "Canvas", "whole heading"),
        (CANVAS.replace("50.00", "0"), "CSP Homework", "Canvas", "maximum"),
        ("a,b\n1,2", "b", "folder", "identifies students"),
        ("PK\3\4", "b", "folder", "Excel workbook"),
    ],
)
def test_an_unusable_export_is_explained(tmp_path, text, column, source, words):
    with pytest.raises(InputError, match=words):
        fill(tmp_path, text, "utf-8", column, source, [])
