"""What only a person can settle gets no score, and never a zero."""

import json
from datetime import datetime

import pytest

from harness.intake.archives import file_entry
from harness.intake.handins import Download, Handin
from harness.intake.sources import read_entries
from harness.lms.attempts import by_student
from harness.publish.gradescope import run as gradescope
from harness.report.pages import student_page
from harness.report.plain_text import report_text
from harness.results.result import grader_failed, to_json
from tests.course.test_class_run import gradebook
from tests.intake.test_submission import graded, notebook, tarred
from tests.support import REFERENCE, cspgrade, plan_for, write, zipped

OTHER = "def revise(csp, xi, xj):\n    return False\n"
ZIP = zipped({"solver.py": REFERENCE})
TAR = tarred({"notes": "", "solver.py": REFERENCE}, "")
PENDING = {
    "cut zip": ({"a.zip": ZIP[:-40]}, "a.zip is not a zip file"),
    "empty zip": ({"a.zip": b""}, "a.zip is not a zip file"),
    "changed zip": ({"a.zip": ZIP[:90] + bytes(9) + ZIP[99:]}, "solver.py cannot be read"),
    "inner zip": ({"a.zip": zipped({"b.zip": ZIP[:99]})}, "a.zip/b.zip is not"),
    "cut tgz": ({"a.tgz": tarred({"solver.py": REFERENCE})[:200]}, "a.tgz cannot be read"),
    "tar cut in a file": ({"a.tar": TAR[:2000]}, "a.tar is not a tar archive"),
    "tar cut in a header": ({"a.tar": TAR[:600]}, "The last part of a.tar"),
    "cut notebook": ({"hw.ipynb": notebook(REFERENCE)[:99], "a.txt": ""}, "damaged Jupyter"),
    "headless notebook": ({"solver.ipynb": notebook(REFERENCE)[5:]}, "damaged Jupyter"),
    "two folders": ({"a/solver.py": REFERENCE, "b/solver.py": OTHER}, "a/solver.py and b/solver"),
    "two names": ({"hw.py": REFERENCE, "final.py": OTHER}, "final.py and hw.py"),
    "two cells": (
        {"solver.ipynb": notebook(REFERENCE, "%%writefile solver.py\n" + OTHER)},
        "differ in is_complete",
    ),
}


@pytest.mark.parametrize(("files", "cause"), PENDING.values(), ids=list(PENDING))
def test_every_view_gives_the_cause_and_blames_no_grader(tmp_path, files, cause):
    result = graded(tmp_path, files)
    to_json(result)
    assert (result["score"], grader_failed(result)) == (None, False)
    results = gradescope._results(plan_for("revise").assignment, result)
    assert "score" not in results
    for view in (report_text(result), student_page(result), results["output"]):
        text = " ".join(view.split())
        assert cause in text
        assert "tell your instructor" in text
        assert "grader error" not in text
        assert "grader failed" not in text


def test_a_class_lists_them_until_an_override_settles_them(tmp_path):
    files = {"a_11_1_hw.zip": ZIP[:99], "b_12_2_solver.py": REFERENCE, "b_12_3_solver-1.py": OTHER}
    export = "Student,ID,HW (7)\nPoints Possible,,8\nA,11,3\nB,12,\n"
    write(tmp_path, {"in.zip": zipped(files), "export.csv": export})
    write(tmp_path, {"assignment.toml": "[tasks.revise]"})
    command = ("grade", "in.zip", "--out", "out", "--gradebook", "export.csv", "--column", "HW")
    first = cspgrade(*command, cwd=tmp_path)
    assert (first.returncode, gradebook(tmp_path / "out")) == (0, {"11": "", "12": ""})
    assert (tmp_path / "out/upload/export.csv").read_text() == export
    assert "Download it again" in first.stdout
    assert "Ask the student which one counts" in first.stdout

    entry = "[[override]]\nid = '{}'\n{}\nreason = 'Seen.'\n"
    entries = entry.format(11, "score = 5") + entry.format(12, "task = 'revise'\nscore = 8")
    second = cspgrade(*command, cwd=write(tmp_path, {"overrides.toml": entries}))
    assert gradebook(tmp_path / "out") == {"11": "5", "12": "8"}
    assert "Pending" not in second.stdout


def test_check_takes_it_for_something_to_fix(tmp_path):
    ran = cspgrade("check", "a.zip", "--task", "revise", cwd=write(tmp_path, {"a.zip": b"PK"}))
    assert (ran.returncode, "Make the file again" in ran.stdout) == (1, True)


@pytest.mark.parametrize(("damaged_on", "is_pending"), [(1, False), (3, True)])
def test_an_earlier_attempt_does_not_stand_in_for_a_damaged_one(tmp_path, damaged_on, is_pending):
    write(tmp_path, {"solver.py": OTHER, "hw.zip": ZIP[:99]})
    uploads = [
        Handin("a", entries=[file_entry(tmp_path / name, name)], time=datetime(2026, 10, day))
        for name, day in (("solver.py", 2), ("hw.zip", damaged_on))
    ]
    (handin,) = by_student(Download("Blackboard", uploads), ("solver.py",)).handins
    source = read_entries("a", handin.entries, ("solver.py",)).sources["solver.py"]
    assert source.is_pending == is_pending


@pytest.mark.parametrize(("common", "own", "percent"), [(9, 4, 0), (2, 1, 20), (9, 9, 20)])
def test_gradescopes_own_date_for_a_student_can_only_help(tmp_path, common, own, percent):
    def due(day):
        return {"assignment": {"due_date": f"2026-10-0{day}T23:59:00Z"}}

    metadata = due(common) | {"created_at": "2026-10-04T10:00:00Z", "users": [due(own)]}
    late = {"deadline": "2026-10-02 23:59:00", "timezone": "UTC", "percent_per_day": 10}
    path = write(tmp_path, {"m.json": json.dumps(metadata)}) / "m.json"
    assert gradescope._terms(plan_for(late=late).assignment, path)["late"][0] == percent
