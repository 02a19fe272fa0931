import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.assignment.settings import Limits, shares
from harness.checks.shrinking import fewer_constraints, fewer_values, fewer_variables
from harness.common.paths import TEMPLATE
from harness.common.text import points
from harness.feedback import smallest as shrinking
from harness.grading import mending
from harness.intake.submission import Source
from harness.running.asking import Session, Solver
from harness.running.verdicts import run_task, trial
from harness.tasks.template import FUNCTIONS
from tests.support import (
    REFERENCE,
    built_in,
    failure_of,
    grade,
    reference_with,
    scores,
    task_of,
    write,
    wrong,
)


def test_the_reference_earns_100(either_worker):
    result = grade(REFERENCE)
    assert (result["score"], result["max_score"]) == (100, 100)


def test_the_template_earns_nothing_and_is_not_attempted():
    result = grade((TEMPLATE / "solver.py").read_text())
    assert result["score"] == 0
    assert {c["status"] for t in result["tasks"] for c in t["checks"]} == {"not_attempted"}


@pytest.mark.parametrize("constant", ["None", "True", "'A'"])
def test_constant_functions_earn_nothing(constant):
    source = "".join(f"def {name}(*arguments): return {constant}\n" for name in FUNCTIONS)
    assert grade(source)["score"] == 0


@given(st.integers(0, 10**6), st.lists(st.integers(1, 9), min_size=1, max_size=9))
def test_shares_add_up_exactly(cents, weights):
    assert sum(shares(cents, weights)) == cents


def test_a_lost_hundredth_is_not_shown_as_full_marks():
    assert [points(score) for score in (99.99, 100, 0, 7.5)] == ["99.99", "100", "0", "7.5"]


def test_a_fault_of_the_grader_leaves_the_score_open(monkeypatch):
    monkeypatch.setattr(mending, "timed_record", lambda *_: 1 / 0)
    result = grade(REFERENCE, "revise", "timed_mac")
    assert (result["score"], scores(result)) == (None, {"revise": 8, "timed_mac": None})
    assert failure_of(result, "timed_mac")["status"] == "grader_error"


@pytest.mark.parametrize(("rule", "score"), [("either", 7), ("unassigned", 7), ("all", 5)])
def test_the_degree_rule_can_be_pinned(rule, score):
    assert grade(REFERENCE, "select_unassigned_variable", degree_rule=rule)["score"] == score


def test_chance_and_sets_give_the_same_result_on_every_run():
    source = reference_with("""
        import random, time
        def is_complete(csp):
            random.seed(time.time())
            noise = random.random() + random.Random().random() + random.SystemRandom().random()
            return noise > 1.5 + hash(next(iter({"a", "b", "c"}))) % 3 / 10
    """)
    first, second = (grade(source, "is_complete")["tasks"] for _ in range(2))
    assert first == second


@pytest.mark.parametrize(
    "name", ["ac3/never_requeues", "order_domain_values/initial_domains", "mac_search/ignores_lcv"]
)
def test_nothing_can_be_dropped_from_a_shrunk_example(name):
    task = FUNCTIONS[name.split("/")[0]]
    solver = Solver(Source("solver.py", "solver.py", {"solver.py": wrong(name)}), Limits())
    with Session(solver) as session:
        verdict = run_task(task, built_in().cases(task.id), session, 5).failed[0]
        smallest, _, finding = shrinking.Shrinker(task, verdict, session, 5).smallest()
        edits = (fewer_variables, fewer_constraints, fewer_values)
        for candidate in (candidate for edit in edits for candidate in edit(smallest)):
            if case := verdict.group.admit(candidate):
                seen = session.ask(task, [case], verdict.group.watch, 5)[0]
                again = trial(task, verdict.check, verdict.group, case, seen).finding
                assert again is None or again.code != finding.code
    assert smallest.problem.size <= 3


@pytest.mark.parametrize(
    "name",
    [
        "revise/first_clash",
        "ac3/empty_means_all",
        "order_domain_values/no_ordering",
        "mac_search/forward_checks_only",
        "min_conflicts/returns_conflicts",
    ],
)
def test_the_example_reproduces_with_the_two_files_alone(name, tmp_path):
    task_id = name.split("/")[0]
    example = failure_of(grade(wrong(name), task_id), task_id)["example"]
    write(tmp_path, {"solver.py": wrong(name), "csp.py": (TEMPLATE / "csp.py").read_text()})
    code = example["code"] + "\n"
    ran = subprocess.check_output([sys.executable, "-S", "-c", code], cwd=tmp_path, text=True)
    assert eval(ran.split("\n")[0]) == eval(example["returned"])


def test_a_fault_of_method_is_replayed_up_to_the_faulty_step():
    check = failure_of(grade(wrong("mac_search/ignores_mrv"), "mac_search"), "mac_search")
    last = check["example"]["replay"][-1]
    assert check["id"] == "mac_search.mrv"
    assert f"It chose {check['example']['variables'][last['variable']]}," in check["message"]


def test_state_kept_between_calls_is_pointed_out():
    result = grade(wrong("revise/remembers_answers"), "revise")
    assert "keeps something between calls" in task_of(result, "revise")["checks"][0]["message"]


@pytest.mark.parametrize("empty", ["[]", "{}", "()", "set()"])
def test_an_empty_collection_means_no_solution(empty):
    code = f"honest = backtracking_search\ndef mac_search(csp): return honest(csp) or {empty}"
    assert (
        task_of(grade(reference_with(code), "mac_search"), "mac_search")["checks"][0]["score"] == 6
    )
