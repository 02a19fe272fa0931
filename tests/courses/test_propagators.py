"""The propagators assignment. Its audit covers the three usual tasks; these cover the rest."""

import runpy
import sys
from itertools import product

import pytest

from harness.assignment.loading import load_assignment
from harness.assignment.plan import make_plan
from harness.audit.samples import COURSES, right_samples, wrong_samples
from harness.grading.grader import grade_submission
from harness.intake.reading import submission_at
from harness.tasks.propagators.objects import build
from harness.tasks.propagators.states import State, arc_consistent, is_dead_end, rows
from tests.support import failure_of, scores, write

FOLDER = COURSES / "propagators"
CSPBASE = (FOLDER / "given" / "cspbase.py").read_text()
SOLUTION = (FOLDER / "solution" / "propagators.py").read_text()
SETTINGS = """
form = "propagators"
seed = 2026
hand_in = ["propagators.py", "heuristics.py"]
given = ["cspbase.py"]
"""


def plan_for(folder, *tasks):
    settings = SETTINGS + "".join(f"[tasks.{task}]\npoints = 8\n" for task in tasks)
    write(folder, {"assignment.toml": settings, "cspbase.py": CSPBASE})
    return make_plan(load_assignment(folder / "assignment.toml"))


def graded(folder, files, *tasks):
    plan = plan_for(folder / "course", *tasks)
    return grade_submission(plan, submission_at(write(folder / "ada", files), plan.assignment))


@pytest.fixture(scope="module")
def first_calls(tmp_path_factory):
    groups = plan_for(tmp_path_factory.mktemp("course"), "prop_GAC").cases("prop_GAC")
    return [
        case.arguments() for name in ("first_calls", "first_wipe_outs") for case in groups[name]
    ]


@pytest.fixture
def cspbase(monkeypatch):
    monkeypatch.syspath_prepend(FOLDER / "given")
    yield __import__("cspbase")
    del sys.modules["cspbase"]


def solutions(state):
    tries = ({x: [a] for x, a in zip(state.left, row)} for row in product(*state.left.values()))
    return (one for one in tries if all(rows(rule, one) for rule in state.rules))


def test_the_definition_and_the_courses_objects_agree_with_brute_force(first_calls, cspbase):
    solution = runpy.run_path(str(FOLDER / "solution" / "propagators.py"))
    for arguments in first_calls:
        state = State.of(arguments)
        csp, variables = build(*arguments[:4])
        assert [list(c.sat_tuples) for c in csp.cons] == [rows(r, state.left) for r in state.rules]
        found, domains = list(solutions(state)), arc_consistent(state)
        assert all(one[x][0] in domains[x] for one in found for x in one)
        assert not (found and is_dead_end(domains))
        for propagator in (solution["prop_FC"], solution["prop_GAC"]):
            cspbase.BT(csp).bt_search(propagator, solution["ord_mrv"])
            answer = {x: [var.get_assigned_value()] for x, var in variables.items()}
            assert answer in (found or [{x: [None] for x in variables}])


def test_a_file_of_cases_is_never_run_as_code():
    with pytest.raises(ValueError, match="not a known constraint"):
        arc_consistent(State.of(({"A": [1]}, ["exit(A)"], [], {}, None)))


def test_ord_mrv_is_found_in_heuristics_though_propagators_has_its_stub(tmp_path):
    files = {"propagators.py": "def ord_mrv(csp):\n    pass\n", "heuristics.py": SOLUTION}
    assert scores(graded(tmp_path, files, "ord_mrv")) == {"ord_mrv": 8}


def test_the_further_orderings_accept_other_counts(tmp_path):
    for sample in right_samples("propagators"):
        if sample.name in ("reference", "right/other_counts"):
            assert graded(tmp_path, sample.files, "ord_dh", "val_lcv")["score"] == 16


@pytest.mark.parametrize("task", ["ord_dh", "val_lcv"])
def test_the_further_orderings_name_their_mistakes(tmp_path, task):
    samples = [sample for sample in wrong_samples("propagators") if task in sample.loses]
    assert samples
    for sample in samples:
        result = graded(tmp_path, sample.files, task)
        named = {check["mistake"] for check in result["tasks"][0]["checks"]} - {None}
        assert result["score"] < 8 and named == sample.mistakes


@pytest.mark.parametrize(
    ("returned", "words"),
    [
        ("True", "did not return a pair"),
        ("[], True", "did not put True or False first"),
        ("csp, csp, csp", "(<some CSP>, <some CSP>, <some CSP>)"),
    ],
)
def test_an_odd_result_is_the_students_fault(tmp_path, returned, words):
    files = {"propagators.py": f"def prop_FC(csp, newVar=None):\n    return {returned}\n"}
    check = failure_of(graded(tmp_path, files, "prop_FC"), "prop_FC")
    assert check["status"] == "failed" and words in check["message"]
