import ast
import re
from itertools import product
from pathlib import Path
from random import Random

import pytest

from cspgrade import Call, Case, Wrong
from cspgrade.cases import Shape, assigned_at_random, problem_of, random_problem
from harness.checks.building.drawing import draw_group
from harness.checks.data_case import as_students_know
from harness.checks.observation import Observation
from harness.publish.kit import shipped_source
from tests.support import built_in

ROOT = Path(__file__).parents[2]
CHAIN = problem_of([(3, 1, 2)] * 3, [(0, "<", 1), (1, "<", 2)], "ABC")


def test_values_are_sets_in_the_order_of_the_domain():
    values = CHAIN.domain("A")
    assert (list(values), f"{values - {1, 9}}") == ([3, 1, 2], "{3, 2}")
    assert values == {1, 2, 3} and values & {1, 9} == {1} and values | {9} == {1, 2, 3, 9}
    assert CHAIN.supported("A", "B") < values and 3 not in CHAIN.supported("A", "B")


@pytest.mark.parametrize("seed", range(20))
def test_a_state_agrees_with_the_class_that_students_know(seed):
    rng, style = Random(seed), ("around zero", "words", "pairs")[seed % 3]
    shape = Shape(4, 3, "dense", ("table", "<", "!="), 65, "numbers", style, ragged=True)
    problem = assigned_at_random(random_problem(shape, rng), rng, 0.4)
    csp = as_students_know(problem.problem.to_data(), problem.masks, problem.picks)
    assert (problem.arcs(), problem.assignment) == (list(csp.arcs()), dict(csp.assignment))
    for x, y in problem.arcs():
        partners = {a: {b for b in csp.domain(y) if csp.allows(x, a, y, b)} for a in csp.domain(x)}
        assert problem.supported(x, y) == {a for a in partners if partners[a]}
        for a in partners:
            assert problem.partners(x, a, y) == partners[a]
            assert (y in problem.conflicts(x, a)) == (csp.is_assigned(y) and not partners[a])
    rows = product(*map(csp.domain, csp.variables))
    full = [dict(zip(csp.variables, row)) for row in rows]
    proper = [s for s in full if all(csp.allows(x, s[x], y, s[y]) for x, y in csp.arcs())]
    assert problem.solution() in (proper or [None])


@pytest.mark.parametrize(
    ("misuse", "cause"),
    [
        (lambda: CHAIN.domain("D"), "'D' is no variable"),
        (lambda: CHAIN.assigned({"A": 0}), "0 is no value of 'A'"),
        (lambda: CHAIN.supported("A", "C"), "'A' and 'C' share no constraint"),
        (lambda: CHAIN.forward_checked("A"), "'A' is not assigned"),
        (lambda: problem_of(["ab", "ab"], [(0, "=", 1)]), "no comparison '='"),
        (lambda: problem_of(["ab", "ab"], [(0, [{0}, {2}], 1)]), "2 rows of numbers below 2"),
        (lambda: problem_of(["ab", "ab"], names="AA"), "2 different names"),
    ],
)
def test_a_misuse_names_its_cause(misuse, cause):
    with pytest.raises(ValueError, match=cause):
        misuse()


def test_wrong_speaks_in_names_and_its_finding_in_positions():
    right = CHAIN.with_domain("A", {1})
    wrong = Wrong("erred.", expected_in_words="A or B", domains=right, marked=[("C", "B")])
    found = wrong.finding(Case.of(CHAIN))
    assert (found.expected, found.legal, found.marked) == ("A or B", (2, 7, 7), ((2, 1),))


def test_the_example_in_the_docs_tells_right_from_wrong():
    page, example = (ROOT / "docs/api.md").read_text(encoding="utf-8"), {}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], example)
    task = example["task"]
    findings = [
        Call(task, None, case, Observation(value=True)).judged_by(task.checks[0])
        for case in draw_group(task.groups[0], 1)
    ]
    assert None in findings
    assert any(finding and finding.detail.endswith("keeps {}.") for finding in findings)


@pytest.mark.parametrize("form", ["template", "programs"])
def test_the_tasks_never_reach_for_the_masks(form):
    behind = {"masks", "picks", "problem", "seen", "focus", "bit_count"}
    found = [
        f"{path.name}:{node.lineno}"
        for path in (ROOT / "harness/tasks" / form).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if getattr(node, "attr", None) in behind
        or isinstance(getattr(node, "op", None), (ast.LShift, ast.RShift, ast.Invert))
    ]
    assert found == []


def test_the_kit_has_the_api_but_no_search_that_builds_cases():
    shipped = shipped_source(built_in().assignment)
    modules = {f"cspgrade/{path.name}" for path in (ROOT / "cspgrade").glob("*.py")}
    assert modules - shipped.keys() == {"cspgrade/strategies.py"}
    defined = set(re.findall(r"def (\w+)", "".join(shipped.values())))
    assert not defined & {"failure_depth", "success_share_within", "_dive_fails", "random_problem"}
