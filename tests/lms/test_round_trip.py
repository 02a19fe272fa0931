"""From a download and an export to what is uploaded. All names are made up."""

import csv
import zipfile

import pytest

from tests.course.test_class_run import gradebook
from tests.support import cspgrade, write

RIGHT = "def is_complete(csp): return len(csp.assignment) == len(csp.variables)"
WRONG = "def is_complete(csp): raise ValueError('<b>\\rx = 1')"
CANVAS = "Student,ID,SIS Login ID,HW (7)\nPoints Possible,,,100\n" + "".join(
    f"{name},{number},{name}@example.edu,\n" for number, name in ((501, "ann"), (12345, "mary-ann"))
)
MOODLE_HEADINGS = {
    "English": "Identifier,Full name,Status,Group,Grade,Maximum grade,a,b,c,Feedback comments",
    "German": "ID,Name,Status,Gruppe,Grade,Bestwertung,a,b,c,Feedback als Kommentar",
}


def moodle(heading, *rows):
    lines = (
        f"Participant {n},{who},In,{group},,100.00,Yes,-,-,{note}" for n, who, group, note in rows
    )
    return "\n".join([heading, *lines])


def run(folder, files, *options, column=None, status=0):
    write(folder, files)
    options += ("--gradebook", "book.csv", "--column", column) if column else ()
    ran = cspgrade("grade", "in", "--out", "out", "--task", "is_complete", *options, cwd=folder)
    assert ran.returncode == status, ran.stderr
    return ran.stdout


def uploaded(folder, column):
    with (folder / "out/upload/book.csv").open(newline="") as file:
        return [row[column] for row in list(csv.reader(file))[1:]]


def feedback(folder):
    with zipfile.ZipFile(folder / "out/upload/feedback.zip") as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


@pytest.mark.parametrize("language", MOODLE_HEADINGS)
def test_a_moodle_group_gets_its_own_grade_and_a_persons_comment_stays(tmp_path, language):
    rows = [(11, "Ann", "Blue_1", ""), (12, "Bob", "R&D", "Good."), (13, "Cy", "R&D", "")]
    files = {
        "in/Blue 1_12_assignsubmission_file/solver.py": WRONG,
        "in/RD_11_assignsubmission_file/solver.py": RIGHT,
        "in/Default group_assignsubmission_file/solver.py": RIGHT,
        "in/Renamed_15_assignsubmission_file/solver.py": RIGHT,
    }
    rows += [(14, "Di", "Default group", ""), (15, "Ed", "Green", "")]
    said = run(
        tmp_path, files | {"book.csv": moodle(MOODLE_HEADINGS[language], *rows)}, column="Grade"
    )
    assert uploaded(tmp_path, 4) == ["0", "100", "100", "100", ""]
    first, kept, third, *_ = uploaded(tmp_path, 9)
    assert first.startswith("Score: 0 / 2.\nFix this first: is_complete crashed.")
    assert (kept, third[:13]) == ("Good.", "Score: 2 / 2.")
    assert "RD_11_assignsubmission_file/report.html" in feedback(tmp_path)
    assert "Upload grading worksheet" in said
    assert "Upload grading worksheet" in (tmp_path / "out/index.html").read_text()
    assert "Allow updating" not in said

    # Moodle gives the comments back as HTML, and somebody has added to one.
    book = (tmp_path / "out/upload/book.csv").read_text().replace("2.\n", "2.<br>")
    book = book.replace("Score: 2 / 2.", "Score: 2 / 2. Well done!", 1)
    again = {"book.csv": book, "in/Blue 1_12_assignsubmission_file/solver.py": RIGHT}
    assert "Allow updating records" in run(tmp_path, again, column="Grade")
    first, _, third, *_ = uploaded(tmp_path, 9)
    assert (first[:13], "Well done!" in third) == ("Score: 2 / 2.", True)


def test_a_moodle_number_with_another_name_is_left_alone(tmp_path):
    book = moodle(MOODLE_HEADINGS["German"], (11, "Ann Roe", "", ""))
    files = {"in/Team Red_11_assignsubmission_file/solver.py": RIGHT, "book.csv": book}
    assert "another name" in run(tmp_path, files, column="Grade")
    assert uploaded(tmp_path, 4) == [""]


def test_canvas_gets_comments_under_a_name_that_it_matches(tmp_path):
    files = {"in/ann_501_7_a.pdf": "", "in/ann_501_8_solver.py": WRONG, "book.csv": CANVAS}
    said = run(tmp_path, files | {"in/LATE_anon_12345_9_solver.py": RIGHT}, column="HW")
    assert uploaded(tmp_path, 3) == ["100", "0", ""]
    assert ("12345: marked late" in said, "Re-Upload Submissions" in said) == (True, True)
    reports = feedback(tmp_path)
    assert sorted(reports) == ["ann_501_8_report.py", "anon_12345_9_report.py"]
    assert all(line.startswith("#") for line in reports["ann_501_8_report.py"].splitlines())
    assert "Score: 0 / 2" in reports["ann_501_8_report.py"]

    run(tmp_path, {"in/ann_501_8_solver.py": RIGHT})
    assert [path.name for path in (tmp_path / "out/upload").iterdir()] == ["feedback.zip"]


def test_attempts_in_no_known_order_get_no_score_and_no_report(tmp_path):
    folders = ("1-7 - Ann - 02-10-2026 2114", "1-7 - Ann - 01-11-2026 2114")
    files = {f"in/{folder}/solver.py": text for folder, text in zip(folders, (RIGHT, WRONG))}
    files["in/2-7 - Bob - Oct 2, 2026 914 PM/solver.py"] = RIGHT
    assert "cannot be put in order" in run(tmp_path, files, status=3)
    assert gradebook(tmp_path / "out") == {"1": "", "2": "2"}
    assert list(feedback(tmp_path)) == ["2-7 - Bob - Oct 2, 2026 914 PM/report.html"]


def test_blackboard_feedback_goes_to_this_assignments_learners(tmp_path):
    extra = "Grading Notes,Notes Format,Feedback to Learner,Feedback Format"
    book = f"Username,Quiz |1,{extra},HW [Total Pts: 2] |2,{extra}\nann"
    run(
        tmp_path,
        {"in/HW_ann_attempt_2026-10-02-21-14-07_solver.py": RIGHT, "book.csv": book},
        column="HW",
    )
    assert [uploaded(tmp_path, column)[0][:6] for column in (4, 6, 9)] == ["", "2", "Score:"]


@pytest.mark.parametrize(("sid", "cells"), [("9002", ["100", ""]), ("12345", ["", ""])])
def test_a_gradescope_student_is_matched_by_either_id_unless_they_disagree(tmp_path, sid, cells):
    metadata = f"s1:\n  :submitters:\n  - {{':sid': '{sid}', ':email': ann@example.edu}}"
    files = {"in/s1/solver.py": RIGHT, "in/submission_metadata.yml": metadata, "book.csv": CANVAS}
    run(tmp_path, files, column="HW")
    assert uploaded(tmp_path, 3)[1:] == cells


@pytest.mark.parametrize(
    ("roster", "cells"),
    [
        (None, ["0", "100"]),
        ("username,email\nAnn,mary-ann@example.edu\nmary-ann,ann@example.edu", ["100", "0"]),
        ("GitHub username;First name;Last name\nann;Mary;Ann", ["", "0"]),
        ("group,id\nmary-ann,501\nmary-ann,12345", ["100", "100"]),
    ],
)
def test_repositories_find_their_rows(tmp_path, roster, cells):
    files = {"in/cs-1-csp-hw-ann/solver.py": WRONG, "in/cs-1-csp-hw-mary-ann/solver.py": RIGHT}
    book = CANVAS if roster else CANVAS.replace("@example.edu", "")
    options = ("--roster", "roster.csv") if roster else ()
    run(tmp_path, files | {"book.csv": book, "roster.csv": roster or ""}, *options, column="HW")
    assert uploaded(tmp_path, 3)[1:] == cells
