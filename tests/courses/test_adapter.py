"""The built-in tasks on a course's own class, with the example under examples/adapter/."""

import re
import subprocess
import sys
from dataclasses import replace

import pytest

from cspgrade import Adapter
from harness.assignment.loading import load_assignment
from harness.assignment.plan import make_plan
from harness.checks.adapting.words import reworded
from harness.checks.course_files import CourseFiles
from harness.checks.slicing import places, sliced
from harness.common.paths import PACKAGE
from harness.grading.grader import grade_submission
from harness.intake.reading import submission_at
from tests.support import failure_of, line_of, scores, task_of, write

EXAMPLE = {
    path.name: path.read_text() for path in (PACKAGE.parent / "examples/adapter").glob("*.*")
}
ENGINE, TASKS = EXAMPLE["my_engine.py"], EXAMPLE["my_tasks.py"]
OUR_CLASS = re.compile(r"csp\.\w|allows\(|\bunassign\b|is_assigned|rollback|\bac1\b")
TESTING_AT_THE_END = """
    prompt_search = search

    def search(self, chosen):
        network, left = self.network, [x for x in self.network.values if x not in chosen]
        if len(network.values) > 6:
            return self.prompt_search(chosen)
        pairs = [(x, chosen[x], y, chosen[y]) for x in chosen for y in network.links[x] if not left]
        for a in network.values[left[0]] if left else ():
            network.choose(left[0], a, chosen)
            if self.search(chosen):
                return chosen
            del chosen[left[0]]
        return not left and all(network.fits(*pair) for pair in pairs) and chosen
"""
EVERY_TASK = """
for name in ("is_complete", "is_consistent", "ac1", "forward_check", "mac_search"):
    adapter.task(name)
"""


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """With its cases drawn."""
    folder = write(tmp_path_factory.mktemp("course"), EXAMPLE)
    make_plan(load_assignment(folder / "assignment.toml"))
    return folder


def graded(course, folder, engine=ENGINE, tasks=TASKS, only=None):
    write(course, {"my_tasks.py": tasks})
    assignment = load_assignment(course / "assignment.toml")
    plan = make_plan(assignment.only([only]) if only else assignment)
    plan = replace(plan, finds_slips=False)
    write(folder, {"engine.py": engine, "network.py": EXAMPLE["network.py"]})
    return grade_submission(plan, submission_at(folder, plan.assignment))


def tasks_in(folder, text):
    return CourseFiles.read([write(folder, {"my_tasks.py": text}) / "my_tasks.py"]).tasks()


def test_a_wrong_method_costs_one_task_and_its_example_runs_on_the_courses_class(course, tmp_path):
    result = graded(
        course, tmp_path, ENGINE.replace("key=ruled_out", "key=lambda a: -ruled_out(a)")
    )
    assert result["score"] == 17 and scores(result)["order_domain_values"] == 0
    check = failure_of(result, "order_domain_values")
    assert check["mistake"] == "order_domain_values.most-constraining-first"
    code = check["example"]["code"]
    run = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert "Network(" in code and run.stdout.startswith(check["example"]["returned"])


def test_the_choices_of_a_search_show_through_the_courses_assign(course, tmp_path):
    late = ENGINE + TESTING_AT_THE_END
    result = graded(course, tmp_path, late, only="backtracking_search")
    checks = task_of(result, "backtracking_search")["checks"]
    assert [check["status"] for check in checks] == ["passed", "failed", "passed"]
    assert checks[1]["mistake"] == "backtracking_search.tests-too-late"


@pytest.mark.parametrize(
    ("right", "wrong", "blamed"),
    [
        ("network.link(x, y, rule)", "network.link(x, rule)", "network.link(x, rule)"),
        ("engine.network.values, engine.given", "engine.network.values", "@adapter.reads"),
        ("engine.network.values, engine.given", "engine.values, {}", "engine.values, {}"),
    ],
)
def test_a_fault_in_the_adapter_is_a_grader_error(course, tmp_path, right, wrong, blamed):
    tasks = TASKS.replace(right, wrong)
    check = failure_of(graded(course, tmp_path, tasks=tasks, only="revise"), "revise")
    line = line_of(tasks, blamed) + blamed.startswith("@")
    assert check["status"] == "grader_error" and f"my_tasks.py line {line}" in check["message"]


def test_a_state_that_the_student_spoiled_is_the_students_fault(course, tmp_path):
    spoiling = ENGINE.replace("values[x] -= lost", "values[x] = values[x].difference_update(lost)")
    check = failure_of(graded(course, tmp_path, spoiling, only="revise"), "revise")
    assert check["status"] == "crashed" and "cannot be read" in check["message"]


def test_a_check_that_cannot_be_observed_is_dropped(tmp_path):
    tasks = tasks_in(tmp_path, TASKS.replace('assign="network.Network.choose", ', "") + EVERY_TASK)
    names = {name: [check.name for check in task.checks] for name, task in tasks.items()}
    assert names["backtracking_search"] == names["mac_search"] == ["solution"]
    assert (names["ac3"], names["ac1"]) == (["fixpoint", "arcs"], ["fixpoint"])


def test_no_demand_or_hint_speaks_of_our_class(tmp_path):
    for task in tasks_in(tmp_path, TASKS + EVERY_TASK).values():
        texts = [task.summary, *(check.demands for check in task.checks)]
        texts += [mistake.title for mistake in task.mistakes]
        assert all(texts), task
        assert not any(map(OUR_CLASS.search, [*texts, *(one.hint for one in task.mistakes)]))


def test_a_sentence_is_put_in_the_courses_words_or_dropped():
    text = "Read `csp.domain` first. Then ask csp.neighbors. Is it csp.assignment or csp.assign?"
    words = {"csp.domain": "csp.left", "csp.assignment": "chosen", "csp.assign": "pick()"}
    assert reworded(text, words) == "Read `csp.left` first. Is it chosen or pick()?"


def test_a_task_that_only_the_adapter_knows_survives_the_kits_cut(tmp_path):
    text = TASKS + 'unused = adapter.task("is_complete")\n'
    kept = places(tasks_in(tmp_path, text)["is_complete"].functions)
    (cut,) = sliced({str(tmp_path / "my_tasks.py"): text}, kept).values()
    assert 'adapter.task("is_complete")' in cut


@pytest.mark.parametrize(
    ("misuse", "words"),
    [
        (lambda: Adapter(constraints=["<"]), 'must list "!="'),
        (lambda: Adapter(assign="assign"), "module.Class.method"),
        (lambda: Adapter().task("ac3"), "@adapter.builds must come before"),
    ],
)
def test_a_misused_adapter_says_how(misuse, words):
    with pytest.raises(ValueError, match=words):
        misuse()
