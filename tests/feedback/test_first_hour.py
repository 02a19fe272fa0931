"""What a student reads in the first hour: a blank file, guessed calls, a leftover raise."""

import textwrap

import pytest

from harness.checks.failures import crash_hint
from harness.feedback.guesses import guess_hint, silent_hint
from harness.grading.grader import grade_submission
from harness.intake.reading import submission_at
from harness.report.pages import student_page
from harness.report.plain_text import (
    first_failure_text,
    first_heading,
    progress_text,
    task_lines,
    task_state,
)
from harness.sandbox.replies import Failure, Frame
from tests.support import ROOT, built_in, failure_of, grade, line_of, write

TEMPLATE = (ROOT / "student_template" / "solver.py").read_text()
OUR_CSP = (ROOT / "student_template" / "csp.py").read_text()
THEIR_CSP = """
class Network:
    def __init__(self):
        self.nodes = []

    def current_values(self, node, order: dict[str, int] = None):
        return []

class CSP(Network):
    def get_peers(self, node):
        return []
"""
IS_COMPLETE = "\ndef is_complete(csp):\n    return len(csp.assignment) == len(csp.variables)\n"


def hint_for(line, given=None):
    """The line is run for real, so that the hints keep up with Python's messages."""
    names = {}
    exec(given or OUR_CSP, names)
    csp = names["CSP"]() if given else names["CSP"]({"A": [1, 2], "B": [1]}, [("A", "B", max)])
    with pytest.raises(Exception) as raised:
        exec(line, {"csp": csp, "v": "A", "arcs": None, "assignment": {"B": 1}})
    failure = Failure("exception", raised.typename, str(raised.value), (Frame("s.py", 1, "f"),))
    files = {"s.py": f"{line}\ndef is_complete(csp):\n    pass\n"}
    hint = guess_hint(failure, files, [given or ""], uses_our_csp=not given)
    return hint or crash_hint(failure, files)


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("csp.domains[v]", "csp.domain(v)"),
        ("csp.curr_domains[v]", "csp.domain(v)"),
        ("csp.domain[v]", "`domain(v)`"),
        ("csp.domain[v] = [1]", "csp.set_domain(v, values)"),
        ("csp.domain(v).remove(1)", "csp.prune(v, a)"),
        ("csp.remove_value(v, 1)", "csp.prune(v, a)"),
        ("csp.domain(v).append(1)", "csp.rollback()"),
        ("csp.domain(v).sort()", "sorted("),
        ("csp.assignment[v] = 1", "csp.assign(v, a)"),
        ("del csp.assignment[v]", "csp.unassign(v)"),
        ("csp.assignment.pop(v)", "csp.unassign(v)"),
        ("csp.assignment = {}", "csp.assign(v, a)"),
        ("csp.assignment[v]", "csp.is_assigned("),
        ("csp.assignment()", "without the round brackets"),
        ("csp.variables()", "without the round brackets"),
        ("list(csp.arcs)", "`arcs()`"),
        ("csp.neighbours(v)", "csp.neighbors(v)"),
        ("csp.neighbors(v) - {'B'}", "if v != x"),
        ("csp.constraints(v, 1, 'B', 1)", "csp.allows(x, a, y, b)"),
        ("csp.allows(1, 2)", "`allows(x, a, y, b)`"),
        ("csp.allows(v, 'B', 1, 1)", "The order is"),
        ("csp.prune(1, v)", "variable comes first"),
        ("csp.unassigned_variables()", "not csp.is_assigned(v)"),
        ("csp.commit()", "csp.rollback()"),
        ("csp.copy()", "copy.deepcopy(csp)"),
        ("csp.is_complete()", "function in your file"),
        ("csp.asign(v, 1)", "`assign(v, a)`"),
        ("len(csp)", "csp.variables"),
        ("v.domain", "only a name"),
        ("neighbors(v)", "`csp.neighbors(v)`"),
        ("is_compelte(csp)", "your function is_complete"),
        ("deque()", "from collections import deque"),
        ("true", "True"),
        ("CSP = type(csp); CSP.domain(v)", "in small letters"),
        ("csp.allows(v, csp.domain(v), 'B', 1)", "single values"),
        ("for x, a in assignment: pass", ".items()"),
        ("import random; random.Random()(v)", ".choice("),
        ("list(arcs)", "arcs is None"),
        ("csp.arcs().popleft()", "deque"),
        ("csp.arcs().append(v, v)", "append((x, y))"),
    ],
)
def test_a_guess_gets_the_right_call_named(line, named):
    assert named in hint_for(line)


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("csp.peers(v)", "`get_peers(node)`"),
        ("csp.cur_values(v)", "`current_values(node, order)`"),
        ("csp.get_peers[v]", "`get_peers(node)`"),
        ("csp.domains[v]", "It has: nodes, current_values, get_peers."),
        ("(1, 2).remove(1)", "list("),
        ("assignment[v]", "not assigned"),
    ],
)
def test_another_course_hears_of_its_own_methods_alone(line, named):
    hint = hint_for(line, THEIR_CSP)
    assert named in hint and "csp." not in hint


def revise_with(body):
    return f"{TEMPLATE}\ndef revise(csp, xi, xj):\n{textwrap.indent(body, '    ')}\n"


@pytest.mark.parametrize(
    ("body", "named"),
    [
        ("return csp.domains[xi]", "csp.domain(v)"),
        ("return csp.domain(xi) == []", "`not csp.domain(xi)`"),
    ],
)
def test_the_hint_reaches_the_report(body, named):
    assert named in failure_of(grade(revise_with(body), "revise"), "revise")["hint"]


def test_printing_is_not_returning():
    result = grade(TEMPLATE + IS_COMPLETE.replace("return ", "print(")[:-1] + ")", "is_complete")
    assert "use return" in failure_of(result, "is_complete")["hint"]


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("    csp.rollback", "    csp.rollback()  # not csp.rollback"),
        ("if csp.is_assigned and x:", "if any(map(csp.is_assigned, xs)) and csp.is_assigned(x):"),
        ("if csp.domain(x) == 0:", "if len(csp.domain(x)) == 0 or csp.domain(x) == ():"),
        ("csp.domains = saved", "saved = csp.domain(x)"),
        ("return 'False'", "return False"),
    ],
)
def test_a_guess_that_does_not_crash_is_told_from_right_code(wrong, right):
    assert silent_hint([wrong]) and not silent_hint([right])


@pytest.mark.parametrize("call", ["breakpoint()", "import pdb; pdb.set_trace()"])
def test_a_debugger_is_sent_to_the_debug_command(call):
    source = revise_with(f"{call}\nreturn False")
    check = failure_of(grade(source, "revise"), "revise")
    assert "`cspgrade debug revise`" in check["hint"]
    assert check["line"] == line_of(source, call)


@pytest.mark.parametrize(
    "body",
    [
        "for a in csp.domain(xi):\n    print(a)\nraise NotImplementedError",
        "raise NotImplementedError\nreturn False",
        "if len(csp.domain(xi)) == 1:\n    raise NotImplementedError\n"
        "gone = [a for a in csp.domain(xi) if not any(csp.allows(xi, a, xj, b) for b in "
        "csp.domain(xj))]\n[csp.prune(xi, a) for a in gone]\nreturn bool(gone)",
    ],
    ids=["below", "above", "on one path"],
)
def test_a_raise_that_was_left_in_gets_its_line(body):
    source = revise_with(body)
    result = grade(source, "is_complete", "revise")
    text = first_failure_text(result)
    assert f"solver.py:{line_of(source, 'raise NotImplementedError')}: raise" in text
    assert "revise still has" in text and "not written yet" not in text


def test_a_blank_file_is_told_where_to_start_and_then_how_far_it_is():

    blank = grade(TEMPLATE, "is_complete", "revise")
    assert first_heading(blank) == "Start here"
    assert f"solver.py:{line_of(TEMPLATE, 'def is_complete')}" in first_failure_text(blank)
    assert [line.split()[1:] for line in task_lines(blank)] == [
        [worth, "points", "to", "do"] for worth in "28"
    ]
    assert "Start here" in student_page(blank) and "Fix this first" not in student_page(blank)
    begun = grade(TEMPLATE + IS_COMPLETE, "is_complete", "revise")
    assert first_heading(begun) == "Write this next"
    assert progress_text(begun) == "1 of 2 tasks done, 1 to do."


def test_the_helper_that_written_code_waits_for_comes_next():
    source = TEMPLATE + "\ndef ac1(csp):\n    return [revise(csp, *arc) for arc in csp.arcs()]\n"
    result = grade(source, "is_complete", "revise", "ac1", follow_through=False)
    assert first_failure_text(result).startswith("revise is not written yet.")
    assert [task_state(task) for task in result["tasks"][:2]] == ["to do", "to do"]


def test_another_courses_starter_is_told_where_to_start_too(tmp_path):
    plan, folder = built_in("binary-csp"), ROOT / "reference" / "courses" / "binary-csp"
    files = {
        path.name: path.read_text()
        for path in (*folder.glob("starter/*.py"), *folder.glob("given/*.py"))
    }
    result = grade_submission(plan, submission_at(write(tmp_path, files), plan.assignment))
    line = line_of(files["p1_is_complete.py"], "def is_complete")
    assert first_heading(result) == "Start here"
    assert f"p1_is_complete.py:{line}." in first_failure_text(result)
    assert "Fix this first" not in student_page(result)
