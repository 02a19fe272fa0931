import pytest

from harness.audit.samples import Sample
from harness.checks.building.drawing import draw_group
from harness.common.seeds import derive_seed
from harness.feedback.explanation import recognize
from harness.running.asking import Session, Solver
from harness.running.verdicts import run_task
from harness.tasks.template import FUNCTIONS
from tests.support import as_submission, built_in, failure_of, grade, reference_with, task_of, wrong


def core_verdict(sample, cases):
    source = Sample("test", {"solver.py": wrong(sample)}).submission().sources["solver.py"]
    session = Session(Solver(source, built_in().assignment.limits))
    return run_task(FUNCTIONS[sample.partition("/")[0]], cases, session, 10).verdicts[0]


def test_a_search_without_inference_loses_only_arc_consistency():
    result = grade(wrong("mac_search/heuristics_without_inference"), "mac_search")
    checks = task_of(result, "mac_search")["checks"]
    assert [c["id"] for c in checks if c["status"] != "passed"] == ["mac_search.arc_consistency"]


def test_a_wrong_answer_that_comes_with_a_change_says_so():
    result = grade(wrong("order_domain_values/narrows_while_scoring"), "order_domain_values")
    assert "changed the problem" in failure_of(result, "order_domain_values")["message"]


@pytest.mark.parametrize(
    ("sample", "name"),
    [
        ("ac3/stack_in_wrong_direction", None),
        ("ac3/requeues_wrong_direction", "ac3.requeues-wrong-direction"),
        ("ac3/never_requeues", "ac3.never-requeues"),
    ],
)
def test_cases_frozen_without_relays_give_no_false_name(sample, name):
    cases = {group: own for group, own in built_in().cases("ac3").items() if group != "relays"}
    mistake = recognize(FUNCTIONS["ac3"], core_verdict(sample, cases))
    assert (mistake and mistake.id) == name


@pytest.mark.parametrize("seed", [1, 4, 2026])
def test_a_tie_without_neighbors_is_asked_on_any_seed(seed):
    group = next(g for g in FUNCTIONS["select_unassigned_variable"].groups if g.name == "loners")
    cases = {group.name: draw_group(group, seed)}
    verdict = core_verdict("select_unassigned_variable/best_degree_starts_at_zero", cases)
    assert sum(trial.finding is not None for trial in verdict.trials) >= 5


def test_starting_a_sweep_over_is_legal_although_one_case_may_not_show_it():
    source = reference_with("""
        def ac1(csp):
            while any(revise(csp, xi, xj) for xi, xj in csp.arcs()):
                pass
            return all(csp.domain(v) for v in csp.variables)
    """)
    task = FUNCTIONS["ac1"]
    (ladders,) = (group for group in task.groups if group.name == "ladders")
    cases = built_in().cases("ac1") | {
        "ladders": draw_group(ladders, derive_seed(3, "ac1", "ladders"))
    }
    solver = Solver(as_submission(source).sources["solver.py"], built_in().assignment.limits)
    assert not run_task(task, cases, Session(solver), 5).failed
