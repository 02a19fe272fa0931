"""What users stored with a release opens whole today."""

import gzip
import json
import shutil
from pathlib import Path

import pytest

from harness.assignment.frozen_cases import lines_by_task
from harness.assignment.loading import load_assignment
from harness.assignment.plan import make_plan
from harness.common.toml_files import tomllib
from harness.grading.grader import grade_submission
from harness.report.saving import finished
from harness.review.marking.desk import Desk
from tests.course.test_class_run import gradebook
from tests.support import as_submission, cspgrade, wrong

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/assignment.toml"))
REVIEWED = [path for path in RELEASES if (path / "graded/run/class.json").exists()]


@pytest.fixture(params=RELEASES, ids=lambda path: path.name)
def course(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / "course")


def results(out):
    return {p.parent.name: json.loads(p.read_text()) for p in out.glob("students/*/result.json")}


def verdicts(result):
    checks = [(c["id"], c["score"], c.get("cases")) for t in result["tasks"] for c in t["checks"]]
    return result["score"], result["cases"], result["adjustments"], checks


def test_a_regrade_asks_the_same_questions_and_gives_the_same_scores(course):
    before, scores = results(course / "graded"), gradebook(course / "graded")
    frozen = {path: path.read_bytes() for path in course.glob("cases/*")}
    assert cspgrade("grade", "submissions", "--out", "graded", cwd=course).returncode == 0
    after = results(course / "graded")
    assert {s: verdicts(r) for s, r in after.items()} == {s: verdicts(r) for s, r in before.items()}
    assert gradebook(course / "graded") == scores
    assert {path: path.read_bytes() for path in course.glob("cases/*")} == frozen


def test_a_stored_result_is_valid_and_can_be_shown(course):
    for student, result in results(course / "graded").items():
        assert f"Report for {result.get('name') or student}" in finished(result).html


@pytest.mark.parametrize("gap", ["task", "groups"])
@pytest.mark.parametrize("course", [HERE / "0f358f5"], indirect=True, ids=["0f358f5"])
def test_what_a_frozen_file_lacks_is_drawn_and_the_rest_is_kept(course, capsys, gap):
    (path,) = course.glob("cases/*")
    lines = lines_by_task(gzip.decompress(path.read_bytes()))
    ac3 = json.loads(lines.pop("ac3"))
    del ac3["arcs"]
    held = lines | ({"ac3": json.dumps(ac3).encode()} if gap == "groups" else {})
    header = json.dumps({"format": 1, "tasks": list(held)}).encode()
    path.write_bytes(gzip.compress(b"\n".join([header, *held.values()])))

    plan = make_plan(load_assignment(course / "assignment.toml").only(("ac3",)))
    assert "lacked cases for ac3" in capsys.readouterr().err
    assert grade_submission(plan, as_submission(wrong("ac3/empty_means_all")))["score"] == 10
    stored = lines_by_task(gzip.decompress(path.read_bytes()))
    assert lines.items() <= stored.items()
    assert gap == "task" or ac3.items() <= json.loads(stored["ac3"]).items()


def test_credit_and_a_manual_task_are_read():
    assignment = load_assignment(HERE / "5cc4599/assignment.toml")
    credit, (manual,) = assignment.credit, assignment.manual
    assert (credit.slip, credit.parts, credit.wrong_method) == (0.75, True, 0.25)
    assert (manual.id, manual.cents, manual.files) == ("lab_report", 1000, ("*.md",))
    assert manual.rubric == ("5 points: the measurements", "5 points: what they show")


@pytest.mark.parametrize("course", REVIEWED, indirect=True, ids=lambda path: path.name)
def test_review_opens_a_class_with_its_marks_without_grading_again(course):
    out, overrides = course / "graded", (course / "overrides.toml").read_text()
    before, scores = results(out), gradebook(out)
    desk = Desk(out)
    assert not desk.trouble
    shown = [desk.marks().of(one, g.task) for g in desk.groups.values() for one in g.members]
    assert all(mark in shown for mark in tomllib.loads(overrides)["override"])
    assert {s: verdicts(r) for s, r in results(out).items()} == {
        s: verdicts(r) for s, r in before.items()
    }
    assert gradebook(out) == scores and (course / "overrides.toml").read_text() == overrides
    assert '"Ibex, Demo",1,19.05' in (out / "upload/export.csv").read_text()
