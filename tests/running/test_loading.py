"""An error in loading a file costs only the functions that it touches."""

import sys

import pytest

from harness.assignment.settings import Limits
from harness.report.plain_text import first_failure_text
from tests.support import REFERENCE, failure_of, grade, line_of, reference_with, scores

TASKS = ("is_complete", "revise", "ac1", "count_conflicts")
FULL = {"is_complete": 2, "revise": 8, "ac1": 5, "count_conflicts": 3}
IN_REVISE = {
    "colon": ("for b in candidates:", "for b in candidates"),
    "bracket": ("candidates = csp.domain(xj)", "candidates = csp.domain(xj"),
    "quote": ("candidates = csp.domain(xj)", "print('xj)"),
    "docstring": ('Say whether any went."""', "Say whether any went."),
    "indent": ("    revised = False", "      revised = False"),
    "return at the margin": ("    return revised", "return revised"),
    "header": ("xj: Variable) -> bool:", "xj: Variable -> bool:"),
    "def askew": ("def revise(", " def revise("),
    "python 2": ("revised = False", "print 'here'"),
    "try alone": ("    return revised", "    try:\n        return revised"),
    "curly quote": ("revised = False", "revised = \u201cno\u201d"),
}
ELSEWHERE = {
    "helper": "def show(csp)\n    print(csp)",
    "no body": "def show(csp):\n    # to do",
    "statement": "print 'hello'",
    "open bracket": "NAMES = [1, 2,",
    "main block": "if __name__ == '__main__'\n    print(1)\nelse:\n    pass",
    "method": "class Tool:\n    def show(self)\n        pass\n    def ok(self): 1\nTool().ok()",
    "conflict mark": "<<<<<<< HEAD",
    "import": "import os, numpy, math as m\nm.pi",
    "annotation": "import numpy as np\ndef show(x: np.ndarray): pass",
    "star import": "from pylab import *",
    "crash": "DATA = open('data.txt').read()",
    "exit": "exit()",
    "hang": "while True: pass",
    "two hangs": "while True: pass\nwhile 1: pass",
}


def before_revise(code):
    return REFERENCE.replace("def revise(", f"{code}\n\ndef revise(")


@pytest.mark.parametrize("name", IN_REVISE)
def test_a_syntax_error_costs_its_function_and_leads_the_report(name):
    result = grade(REFERENCE.replace(*IN_REVISE[name], 1), *TASKS)
    assert scores(result) == FULL | {"revise": 0}
    (notice,) = result["notices"]
    assert line_of(REFERENCE, "def revise") <= notice["line"] < line_of(REFERENCE, "def ac1")
    assert first_failure_text(result).startswith(f"solver.py line {notice['line']} has a syntax")


@pytest.mark.parametrize("name", ELSEWHERE)
def test_an_error_outside_of_the_tasks_costs_nothing(name):
    result = grade(before_revise(ELSEWHERE[name]), *TASKS, limits=Limits(seconds_to_import=0.3))
    assert scores(result) == FULL
    assert result["notices"][0]["trouble"]


def test_a_missing_import_costs_the_function_that_uses_it(either_worker):
    source = before_revise("from tqdm import tqdm").replace("in candidates", "in tqdm(candidates)")
    result = grade(source, *TASKS)
    assert scores(result) == FULL | {"revise": 0}
    assert "No module named 'tqdm'" in failure_of(result, "revise")["message"]


def test_a_broken_definition_is_not_replaced_by_an_earlier_one(either_worker):
    assert grade(reference_with("def revise(csp, xi, xj)\n    pass"), "revise")["score"] == 0


@pytest.mark.skipif(sys.version_info >= (3, 12), reason="this syntax is right here")
@pytest.mark.parametrize(
    ("line", "is_newer"),
    [
        ("""print(f"{stats["nodes"]:>5} nodes")""", True),
        ("""print(f"{'\\n'.join(stats)}")""", True),
        ("type Arcs = list[int]", True),
        ("def first[T](items: list[T]) -> T: pass", True),
        ("""print(f"{stats["nodes"} nodes")""", False),
        ("""print(f"{stats + } nodes")""", False),
    ],
)
def test_syntax_of_a_newer_python_is_called_that(line, is_newer):
    (notice,) = grade(reference_with(f"def show(stats):\n    {line}"), "is_complete")["notices"]
    assert ("needs Python 3.12" in notice["text"]) == is_newer
