"""Slips, parts and other algorithms: what is found, what it earns, and what is shown."""

from dataclasses import replace

import pytest

from harness.assignment.settings import USUAL_CREDIT, Credit
from harness.audit.prices import Prices
from harness.audit.samples import idle_samples
from harness.grading.grader import grade_submission
from harness.publish.gradescope.run import _results
from harness.report.github import annotations
from harness.report.pages import student_page
from harness.report.plain_text import first_failure_text, task_state
from tests.support import (
    as_submission,
    failure_of,
    grade,
    line_of,
    plan_for,
    reference_with,
    scores,
    task_of,
    wrong,
)

COUNT = """
def count_conflicts(csp, variable, value):
    count = 0  # é, so that bytes and characters differ
    for other in csp.neighbors(variable):
        if csp.is_assigned(other) and disagree(csp, variable, value, other):
            count += 1
    return count

def disagree(csp, x, a, y):
    return "é" and not csp.allows(x, a, y, csp.assignment[y])
"""
FLAG_IN_THE_LOOP = reference_with("""
    def revise(csp, xi, xj):
        for a in csp.domain(xi):
            shrunk = False
            if not any(csp.allows(xi, a, xj, b) for b in csp.domain(xj)):
                csp.prune(xi, a)
                shrunk = True
        return shrunk
""")


@pytest.mark.parametrize(
    ("right", "slip"),
    [
        ("    return count", "        return count"),
        ("    return count", "    count"),
        ("count = 0", "count = 1"),
        ("count += 1", "count -= 1"),
        ("(other) and", "(other) or"),
        ("is_assigned(other)", "is_assigned(variable)"),
        ("and disagree", "and not disagree"),
        ("(x, a, y, csp.assignment[y])", "(y, a, x, csp.assignment[y])"),
        ("count += 1", "count += 1\n            break"),
    ],
)
def test_a_slip_is_found_on_its_line_with_or_without_credit(right, slip):
    source = reference_with(COUNT.replace(right, slip))
    task = task_of(grade(source, "count_conflicts", slips=True), "count_conflicts")
    assert (task["score"], task["slip"]["line"]) == (0, line_of(source, slip.split("\n")[-1]))


def test_an_empty_loop_on_one_line_does_not_end_the_search():
    source = reference_with("""
        def is_complete(csp):
            while True: pass
            return len(csp.assignment) == len(csp.variables)
    """)
    slip = task_of(grade(source, "is_complete", slips=True), "is_complete")["slip"]
    assert slip["line"] == line_of(source, "while True: pass")


def test_two_slips_are_no_slip_under_a_rubric_without_max_slips():
    source = reference_with(COUNT.replace("= 0", "= 1").replace("and not", "and"))
    assert "slip" not in grade(source, "count_conflicts", credit=Credit(slip=0.75))["tasks"][0]


def test_a_slip_keeps_most_points_and_timed_ones_too():
    result = grade(FLAG_IN_THE_LOOP, "revise", "timed_mac", credit=USUAL_CREDIT)
    assert scores(result) == {"revise": 6, "timed_mac": 6}
    line = line_of(FLAG_IN_THE_LOOP, "shrunk = False")
    assert f"solver.py:{line}: shrunk = False" in first_failure_text(result)
    assert f"file=solver.py,line={line}," in annotations(result, "")[0]
    page = student_page(result)
    assert f'<mark class="line" data-line="{line}">' in page and "so you get 6 of 8" in page
    assert '<ins class="line">+    shrunk = False' in page


def test_a_student_with_time_left_sees_the_line_and_not_the_edit():
    plan = replace(plan_for("revise"), shows_edits=False)
    result = grade_submission(plan, as_submission(FLAG_IN_THE_LOOP))
    assert set(result["tasks"][0]["slip"]) == {"file", "line"}
    assert "<ins" not in student_page(result)


def test_without_stand_ins_a_helpers_slip_is_its_callers_too():
    result = grade(FLAG_IN_THE_LOOP, "ac1", follow_through=False, credit=USUAL_CREDIT)
    assert result["score"] == 3.75


@pytest.mark.parametrize(
    ("sample", "score"),
    [("is_consistent/assumes_not_equal", 1.66), ("revise/assumes_not_equal", 2.66)],
)
def test_a_class_without_a_fault_earns_its_share(sample, score):
    (task,) = grade(wrong(sample), sample.split("/")[0], credit=Credit(parts=True))["tasks"]
    assert task["score"] == score == pytest.approx(sum(c["score"] for c in task["checks"]))
    assert "not-equal constraints only" in task["credit"]


def test_a_hang_ends_only_its_own_class():
    source = reference_with(COUNT.replace("count = 0", "while value == 0: pass\n    count = 0"))
    assert grade(source, "count_conflicts", credit=Credit(parts=True))["score"] == 2


@pytest.mark.parametrize(
    ("sample", "due"),
    [
        ("ac1/calls_ac3", {"ac1": 1.25}),
        ("ac3/calls_ac1", {"ac3": 3}),
        ("mac_search/plain_backtracking", {"mac_search": 3, "timed_mac": 0}),
        ("min_conflicts/backtracks", {"min_conflicts": 2.25, "timed_min_conflicts": 0}),
        ("min_conflicts/always_restarts", {"min_conflicts": 2.25}),
        ("backtracking_search/own_dict", {"backtracking_search": 2.5, "timed_backtracking": 0}),
        ("mac_search/forward_checks_only", {"mac_search": 9}),
    ],
)
def test_another_algorithm_earns_little(sample, due):
    assert scores(grade(wrong(sample), *due, credit=USUAL_CREDIT)) == due


def test_time_that_earns_nothing_is_not_shown_as_a_pass():
    tasks = ("min_conflicts", "timed_min_conflicts")
    result = grade(wrong("min_conflicts/backtracks"), *tasks, credit=USUAL_CREDIT)
    assert task_state(result["tasks"][1]) == "another algorithm"
    tests = _results(plan_for(*tasks).assignment, result | {"adjustments": []})["tests"]
    assert {test["status"] for test in tests if test["score"] == 0} == {"failed"}


@pytest.mark.parametrize("sample", idle_samples()[:5], ids=lambda sample: sample.name)
def test_doing_nothing_earns_nothing(sample):
    assert grade(sample.files["solver.py"], credit=USUAL_CREDIT)["score"] == 0


def test_the_audit_sees_a_part_that_earns_more_than_a_slip():
    prices, credit = Prices(), Credit(slip=0.25, parts=True)
    for name in ("assumes_not_equal", "first_clash"):
        prices.note(name, grade(wrong(f"revise/{name}"), "revise", credit=credit))
    assert ["Raise credit.slip" in fault for fault in prices.faults()] == [True]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("return len([].sort())", "without a return"),
        ("d = {1: 1}\n    for k in d: d[k + 1] = 1", "Loop over a copy"),
        ("return is_complete(csp)", "base case"),
        ("return [csp.assignment[v] for v in csp.variables]", "is not assigned"),
    ],
)
def test_a_common_crash_has_its_own_hint_and_its_line_is_marked(body, words):
    result = grade(f"def is_complete(csp):\n    {body}  # </pre><script>", "is_complete")
    assert words in failure_of(result, "is_complete")["hint"]
    assert result["tasks"][0]["code"]["marked"] == 2 + body.count("\n")
    assert "# &lt;/pre&gt;&lt;script&gt;" in student_page(result)
