"""Students read bug, fix, test and partial credit, and not the grader's own terms."""

import ast
import re

import pytest

from harness.report.handout import handout, kit_readme
from harness.report.pages import student_page
from harness.report.plain_text import report_text, task_lines, task_state
from tests.support import ROOT, built_in

JARGON = re.compile(
    r"\b(slips?|mend(s|ed)?|(its|that) share(?! a)|class(es)? of|classes|stand-ins?|core"
    r"|faults?|budgets?|wipe-outs?|(this|first|the) check)\b",
    re.IGNORECASE,
)
# Those whose sentences only students read.
MODULES = (
    *("checks/failures.py", "checks/judging/*.py", "credit/*.py", "feedback/explanation.py"),
    *("grading/*.py", "report/plain_text.py", "running/timed.py", "tasks/**/*.py"),
)


def sentences(path):
    tree = ast.parse(path.read_text())
    docstrings = {id(n.value) for n in ast.walk(tree) if isinstance(n, ast.Expr)}
    texts = (n for n in ast.walk(tree) if isinstance(n, ast.Constant) and id(n) not in docstrings)
    return [n.value for n in texts if isinstance(n.value, str) and " " in n.value]


def test_no_message_has_the_graders_own_terms():
    paths = [path for pattern in MODULES for path in (ROOT / "harness").glob(pattern)]
    assert [text for path in paths for text in sentences(path) if JARGON.search(text)] == []


@pytest.mark.parametrize("name", ["template", "programs", "crossword"])
def test_nor_has_a_handout(name):
    plan, guide = built_in(name), (ROOT / "docs" / "students.md").read_text()
    assert JARGON.findall(handout(plan) + kit_readme(plan) + guide) == []


def result_with(**more):
    check = {"id": "f.a", "title": "A", "status": "passed", "message": "", "mistake": None}
    points = {"score": 0.66, "max_score": 2}
    task = {"id": "f", "checks": [check | points | {"cases": 3}], **points, **more}
    about = {"id": "s", "title": "T", "version": "1", "cases": "x", "slowness": 1}
    return {"tasks": [task], "notices": [], "protections": [], **points, **about}


def test_a_score_comes_with_words():
    result = result_with(credit="Why.", credit_for="wrong_method", stand_ins=["g"])
    for text in (report_text(result), student_page(result)):
        assert "0.66 of 2 points" in text and "partial credit" in text
    assert task_lines(result)[0].endswith("(tested with a correct g)")


def test_a_state_does_not_depend_on_a_sentence():
    priced = {"credit": "Any words.", "credit_for": "wrong_method"}
    tasks = [result_with(**priced, **more)["tasks"][0] for more in ({}, {"hides_method": True})]
    assert list(map(task_state, tasks)) == ["another algorithm", "algorithm not shown"]
