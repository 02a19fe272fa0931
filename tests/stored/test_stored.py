"""What users stored with a release opens whole today."""

import gzip
import json
import shutil
from pathlib import Path

import pytest

from harness.grading.assignment import load_assignment
from harness.grading.frozen_cases import lines_by_task
from harness.grading.grader import grade_submission
from harness.grading.plan import make_plan
from harness.report.saving import finished
from tests.course.test_class_run import gradebook
from tests.support import as_submission, cspgrade, wrong

RELEASES = [path for path in Path(__file__).parent.iterdir() if (path / "assignment.toml").exists()]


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
    assert cspgrade("grade", "submissions", "--out", "graded", cwd=course).returncode == 0
    after = results(course / "graded")
    assert {s: verdicts(r) for s, r in after.items()} == {s: verdicts(r) for s, r in before.items()}
    assert gradebook(course / "graded") == scores


def test_a_stored_result_is_valid_and_can_be_shown(course):
    for student, result in results(course / "graded").items():
        assert f"Report for {student}" in finished(result).html


@pytest.mark.parametrize("gap", ["task", "groups"])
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
