"""A course's own tasks, on the example course."""

import json
import pickle
import shutil
import subprocess
import sys
import zipfile

import pytest

from harness.assignment.loading import load_assignment
from harness.assignment.plan import make_plan
from harness.audit.own_tasks import review_own_tasks
from harness.common.errors import InputError
from harness.common.paths import TEMPLATE
from harness.grading.grader import grade_submission
from harness.publish.kit import write_kit
from tests.support import (
    ROOT,
    as_submission,
    cspgrade,
    cspgrade_apart,
    failure_of,
    line_of,
    scores,
    write,
)

EXAMPLE = ROOT / "examples" / "own-tasks"
SOLUTION = (EXAMPLE / "my_solution.py").read_text()
OWN = {"node_consistency": 4, "is_solution": 4, "exam_schedule": 6, "shortest_path": 4}
TINY = """\
from hypothesis import strategies as st
from cspgrade import Task

largest = Task("largest", "numbers", "Return the largest number.")

@largest.cases(count=20)
def some(draw):
    return (draw(st.lists(st.integers(-9, 9), min_size=1)),)

@largest.check
def is_right(call):
    assert call.result == max(call.args[0])
"""


def plan_of(folder):
    return make_plan(load_assignment(folder / "assignment.toml"))


def tiny_course(folder, tasks=TINY):
    settings = 'format = 1\nchecks = ["tasks.py"]\n[tasks.largest]\npoints = 3\n'
    return plan_of(write(folder, {"assignment.toml": settings, "tasks.py": tasks}))


def graded(plan, source):
    return grade_submission(plan, as_submission(source))


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = shutil.copytree(EXAMPLE, tmp_path_factory.mktemp("own") / "course")
    plan_of(folder)
    return folder


def test_the_solution_passes_and_no_constant_does(course):
    assert review_own_tasks(plan_of(course)) == ([], [])


def test_a_plan_travels_to_another_process(course):
    plan = pickle.loads(pickle.dumps(plan_of(course).only(tuple(OWN))))
    assert scores(graded(plan, SOLUTION)) == OWN


@pytest.mark.parametrize(
    ("task", "right", "wrong"),
    [
        ("node_consistency", "in values:", "in sorted(values)[:1]:"),
        ("is_solution", "return all(csp.allows", "return any(csp.allows"),
        ("exam_schedule", "combinations(own, 2)", "zip(sorted(own), sorted(own)[1:])"),
        ("shortest_path", "cost + length", "cost + 1"),
    ],
)
def test_a_wrong_function_gets_an_example_that_runs(course, tmp_path, task, right, wrong):
    source = SOLUTION.replace(right, wrong)
    result = graded(plan_of(course).only((task,)), source)
    assert result["score"] == 0
    code = failure_of(result, task)["example"]["code"]
    assert len(code[code.index("from solver") :]) < 400
    write(tmp_path, {"solver.py": source, "csp.py": (TEMPLATE / "csp.py").read_text()})
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=True, capture_output=True)


def test_a_mistake_is_named(course):
    source = """
def is_solution(csp):
    v = csp.assignment
    return all(csp.allows(x, v[x], y, v[y]) for x, y in csp.arcs() if x in v and y in v)
"""
    failure = failure_of(graded(plan_of(course).only(("is_solution",)), source), "is_solution")
    assert failure["mistake"] == "is_solution.accepts-partial-assignments"


def test_a_result_of_the_wrong_type_is_the_students_fault(course):
    result = graded(plan_of(course).only(("shortest_path",)), "def shortest_path(*_): return 3")
    assert "wrong type" in failure_of(result, "shortest_path")["message"]


def test_the_kit_checks_all_but_the_hidden_task(course, tmp_path):
    write_kit(plan_of(course), tmp_path)
    stubs = (tmp_path / "solver.py").read_text()
    assert all(f"def {name}(" in stubs for name in OWN) and "def ac3" not in stubs
    assert "Any path of the least cost is right." in (tmp_path / "HANDOUT.md").read_text()
    with zipfile.ZipFile(next(tmp_path.glob("checker/*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        text = b"".join(map(wheel.read, wheel.namelist()))
    for secret in (b"has_exactly_the_right", b"heappush(frontier", b"randint(1, 9)", b"20260901"):
        assert secret not in text
    write(tmp_path, {"solver.py": SOLUTION})
    ran = cspgrade_apart("check", cwd=tmp_path, PYTHONPATH=str(tmp_path / "site"))
    assert "Score: 12 / 14" in ran.stdout and "exam_schedule" in ran.stdout


def test_editing_one_task_leaves_the_others_alone(course, tmp_path):
    edited = shutil.copytree(course, tmp_path / "course")
    before = plan_of(edited)
    tasks = (edited / "my_tasks.py").read_text()
    tasks = tasks.replace("count=60", "count=61").replace("has changed.", "is another.")
    after = plan_of(write(edited, {"my_tasks.py": tasks}))
    digests = before.task_digests().items()
    assert [t for t, line in before.case_lines.items() if after.case_lines[t] != line] == [
        "exam_schedule"
    ]
    assert [t for t, digest in digests if after.task_digests()[t] != digest] == [
        "is_solution",
        "exam_schedule",
    ]


def test_a_course_of_plain_data_alone_grades_a_class(tmp_path):
    tiny_course(tmp_path)
    override = 'format = 1\n[[override]]\nid = "b"\ntask = "largest"\nscore = 1\nreason = "Close."'
    files = {"in/a.py": "largest = max", "in/b.py": "def largest(n): return n[0]"}
    write(tmp_path, files | {"overrides.toml": override})
    assert cspgrade("grade", "in", "--out", "out", cwd=tmp_path).returncode == 0
    results = sorted(tmp_path.glob("out/students/*/result.json"))
    assert [json.loads(path.read_text())["score"] for path in results] == [3, 1]


def test_the_audit_warns_of_a_constant_that_passes(tmp_path):
    plan = tiny_course(tmp_path, TINY.replace("== max(call.args[0])", "!= 99"))
    assert any("passes largest" in warning for warning in review_own_tasks(plan)[1])


def test_a_mistake_in_a_check_is_not_the_students(tmp_path):
    tasks = TINY.replace("call.args[0]", "call.args[1]")
    result = graded(tiny_course(tmp_path, tasks), "def largest(numbers): return max(numbers)")
    failure = failure_of(result, "largest")
    assert (result["score"], failure["status"]) == (None, "grader_error")
    assert f"line {line_of(tasks, 'assert')}" in failure["message"]


@pytest.mark.parametrize("wrong", ["st.integrs", "st.integers)"])
def test_a_mistake_in_the_file_names_its_line(tmp_path, wrong):
    with pytest.raises(InputError, match=r"tasks\.py,? line 8"):
        tiny_course(tmp_path, TINY.replace("st.integers", wrong))


def test_a_question_about_the_file_gets_no_full_stop(tmp_path):
    with pytest.raises(InputError, match=r"forgot a comma\?(?!\.)"):
        tiny_course(tmp_path, TINY + "\n[a b]\n")
