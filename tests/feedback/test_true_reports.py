"""Every point is deserved, and every sentence of a report is true."""

import pytest

from harness.assignment.settings import Credit, Limits
from harness.audit.consistency import contradictions
from harness.audit.snippets import unshown_faults
from harness.feedback.explanation import BLOCKED
from harness.report.pages import student_page
from harness.report.plain_text import first_failure_text, report_text
from harness.results.result import first_to_fix
from tests.support import (
    REFERENCE,
    ROOT,
    failure_of,
    grade,
    line_of,
    scores,
    task_of,
    wrong,
)

GIVEN = {"csp.py": (ROOT / "student_template" / "csp.py").read_text(encoding="utf-8")}
ON_COPIES = """
def shrink(csp, is_sweep):
    left = {v: csp.domain(v) for v in csp.variables}
    waiting = csp.arcs()
    while waiting:
        x, y = waiting.pop()
        kept = [a for a in left[x] if any(csp.allows(x, a, y, b) for b in left[y])]
        if len(kept) < len(left[x]):
            left[x] = kept
            waiting = csp.arcs() if is_sweep else waiting + [(z, x) for z in csp.neighbors(x)]
    for v in left:
        csp.set_domain(v, left[v])
    return all(left.values())
"""
TWO_FAULTS = """
def select_unassigned_variable(csp):
    small = [v for v in csp.variables if not csp.is_assigned(v) and len(csp.domain(v)) < 99]
    return min(small, key=lambda v: len(csp.domain(v)), default=None)
"""


def untrue(result, source):
    files = GIVEN | {"solver.py": source}
    right = GIVEN | {"solver.py": REFERENCE}
    return [*contradictions(result, files), *unshown_faults(result, files, right)]


def test_an_ac1_that_calls_ac3_loses_also_when_no_step_shows():
    source = ON_COPIES + "def ac3(csp, arcs=None): return shrink(csp, False)\n"
    assert grade(source + "def ac1(csp): return ac3(csp)", "ac1")["score"] == 4
    assert grade(source + "def ac1(csp): return shrink(csp, True)", "ac1")["score"] == 5


@pytest.mark.parametrize(("every", "score"), [("1", 7), ("2", 7), ("max_steps // 100 or 1", 9)])
def test_restarts_must_leave_room_for_repairs(every, score):
    source = REFERENCE.replace("for _ in range(max_steps)", "for step in range(max_steps)").replace(
        "stalled > PATIENCE * len(csp.variables)", f"conflicted and step % ({every}) == 0"
    )
    assert grade(source, "min_conflicts")["score"] == score


def test_a_class_is_credited_only_if_it_passes_the_cases_of_every_seed():
    """The fault needs a neighbor that is named like a value, which few colorings have."""
    source = REFERENCE.replace("if xk != xj:", "if xk not in csp.domain(xj):")
    assert grade(source, "ac3", credit=Credit(parts=True))["score"] == 0


def test_a_second_fault_that_costs_a_point_is_shown():
    result = grade(TWO_FAULTS, "select_unassigned_variable", credit=Credit(parts=True))
    core, tie_break, side_effects = result["tasks"][0]["checks"]
    assert [check["score"] for check in (core, tie_break, side_effects)] == [2, 0, 0.5]
    assert tie_break["mistake"] == "select_unassigned_variable.no-tie-break"
    assert BLOCKED not in student_page(result) and "It is right on" not in student_page(result)
    assert untrue(result, TWO_FAULTS) == []


def test_a_syntax_error_is_quoted_once_with_a_caret():
    source = REFERENCE.replace("    while waiting:", "    while waiting")
    result = grade(source, "ac3", "timed_mac", slips=True)
    for text in (student_page(result), report_text(result), first_failure_text(result)):
        assert text.count("has a syntax error") == 1 and "*arguments" not in text
    assert result["notices"][0]["quote"] == "    while waiting\n                 ^"
    assert "Nothing to fix" not in student_page(result) and untrue(result, source) == []


def test_an_edit_that_only_switches_code_off_is_no_advice():
    source = REFERENCE.replace(
        "            solution = backtracking_search(csp)",
        "            lone = [v for v in csp.variables if len(csp.domain(v)) == 1]\n"
        "            if lone:\n"
        "                csp.assign(lone[-1], csp.domain(lone[-1])[0])\n"
        "            solution = backtracking_search(csp)",
    )
    slip = grade(source, "backtracking_search", slips=True)["tasks"][0]["slip"]
    assert slip["line"] == line_of(source, "csp.assign(lone")


def test_an_edit_that_costs_another_task_is_no_advice():
    source = """
def clashes(csp, x, a):
    theirs = csp.assignment
    return sum(not csp.allows(x, a, y, theirs[y]) for y in csp.neighbors(x) if y in theirs) + 1
def count_conflicts(csp, variable, value):
    return clashes(csp, variable, value)
def is_consistent(csp, variable, value):
    return clashes(csp, variable, value) == 1
"""
    assert "slip" not in grade(source, "count_conflicts", slips=True)["tasks"][0]
    alone = source[: source.index("def is_consistent")]
    assert "slip" in grade(alone, "count_conflicts", slips=True)["tasks"][0]


@pytest.mark.parametrize("body", ["pass", "...", '"""To do."""'])
def test_an_empty_body_is_not_attempted(body):
    source = f"def order_domain_values(csp, variable):\n    {body}\ndef mac_search(csp): {body}"
    result = grade(source, "order_domain_values", "timed_mac")
    assert {task["checks"][0]["status"] for task in result["tasks"]} == {"not_attempted"}


@pytest.mark.parametrize(("line", "is_sort"), [("return order.sort()", True), ("order", False)])
def test_the_hint_on_sort_needs_a_sort(line, is_sort):
    source = f"def order_domain_values(csp, v):\n    order = list(csp.domain(v))\n    {line}"
    hint = failure_of(grade(source, "order_domain_values"), "order_domain_values")["hint"]
    assert ("sort()" in hint) == is_sort


def test_an_endless_loop_is_blamed_on_the_loop():
    source = REFERENCE.replace("batch, waiting = waiting, {}", "batch = list(waiting)")
    check = failure_of(grade(source, "ac3", limits=Limits(seconds_per_call=0.2)), "ac3")
    assert check["line"] == line_of(source, "while waiting:")


def test_the_helper_of_a_wrapper_is_shown():
    result = grade(wrong("mac_search/ignores_lcv"), "mac_search")
    assert result["tasks"][0]["helpers"][0]["text"].startswith("def extend_consistent")
    assert "extend_consistent" in first_failure_text(result)


def test_the_costliest_fault_comes_first():
    source = wrong("is_complete/zero_is_false", "ac3/never_requeues")
    assert first_to_fix(grade(source, "is_complete", "ac3"))[0]["id"] == "ac3"


def test_a_snippet_found_with_a_stand_in_fails_without_it_too():
    source = wrong("revise/returns_after_first_removal", "ac3/never_requeues")
    result = grade(source, "ac3")
    assert task_of(result, "ac3")["stand_ins"] == ["revise"]
    assert "caveat" not in failure_of(result, "ac3")["example"] and untrue(result, source) == []


def test_the_audit_sees_a_report_that_is_untrue():
    source = wrong("revise/assumes_not_equal")
    result = grade(source, "revise", credit=Credit(parts=True))
    assert scores(result) == {"revise": 2.66} and untrue(result, source) == []
    (task,) = result["tasks"]
    task["code"]["line"] += 1
    task["checks"][0]["message"] = BLOCKED
    task["checks"][0]["example"] |= {"part": task["parts"][0], "returned": "'other'"}
    found = " ".join(untrue(result, source))
    for words in ("misquotes", "cannot score", "its own example", "does not show the result"):
        assert words in found
