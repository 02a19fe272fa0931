import json

import pytest

from tests.support import failure_of, grade, line_of, reference_with, scores, task_of, wrong

DEPENDENTS = ("revise", "ac1", "ac3", "mac_search")
BLANK = "def {}(*arguments): raise NotImplementedError\n"


@pytest.mark.parametrize(
    "source",
    [
        wrong("revise/first_clash"),
        reference_with(BLANK.format("revise")),
        reference_with("del revise"),
    ],
    ids=["wrong", "blank", "missing"],
)
def test_a_faulty_revise_costs_revise_alone(source):
    result = grade(source, *DEPENDENTS)
    assert scores(result) == {"revise": 0, "ac1": 5, "ac3": 12, "mac_search": 12}
    assert task_of(result, "ac3")["stand_ins"] == ["revise"]


def test_without_follow_through_the_report_says_what_to_fix_first():
    result = grade(wrong("revise/first_clash"), *DEPENDENTS, follow_through=False)
    assert result["score"] == 0
    assert task_of(result, "ac3")["fix_first"] == ["revise"]
    assert failure_of(result, "ac3")["mistake"] is None


def test_a_task_graded_alone_still_gets_its_stand_in():
    assert grade(wrong("revise/first_clash"), "ac3")["score"] == 12


def test_timed_tasks_run_the_students_own_code():
    result = grade(wrong("revise/first_clash"), "mac_search", "timed_mac")
    assert scores(result) == {"mac_search": 12, "timed_mac": 0}
    assert "revise" in task_of(result, "timed_mac")["fix_first"]


@pytest.mark.parametrize(
    ("caller", "blank", "test"),
    [
        ("ac1", "ac3", ""),
        ("ac3", "ac1", ""),
        ("backtracking_search", "mac_search", ""),
        ("mac_search", "backtracking_search", ""),
        ("is_consistent", "count_conflicts", "== 0"),
    ],
)
def test_calling_a_blank_function_earns_nothing(caller, blank, test):
    code = BLANK.format(blank) + f"def {caller}(*arguments): return {blank}(*arguments) {test}"
    assert grade(reference_with(code), caller)["score"] == 0


def test_a_second_mistake_is_named_in_spite_of_the_first():
    result = grade(wrong("revise/first_clash", "ac3/never_requeues"), "ac3")
    assert failure_of(result, "ac3")["mistake"] == "ac3.never-requeues"


@pytest.mark.parametrize(
    "leak",
    [
        "print(loot); return True",
        "raise ValueError(loot)",
        "raise type(loot, (Exception,), {})()",
        "return loot",
        "exec(compile('1 / 0', 'submission/' + loot, 'exec'))",
    ],
)
def test_code_that_meets_a_stand_in_cannot_quote_it(leak):
    source = reference_with(f"""
        def revise(csp, xi, xj): return False
        def ac3(csp, arcs=None):
            for arc in csp.arcs()[:1]:
                revise(csp, *arc)
            loot = "loot".upper() if revise.__name__ == "stand_in" else "own"
            {leak}
    """)
    result = grade(source, "ac3")
    assert task_of(result, "ac3")["stand_ins"] == ["revise"]
    assert "LOOT" not in json.dumps(result)


@pytest.mark.parametrize(
    ("ending", "words", "line"),
    [
        ("pass", "ac3 returned nothing. It ends at solver.py line", "pass"),
        ("if True: return\n    pass", "returned nothing. It returned None at", "if True"),
        ("csp.variables.pop()", "'tuple' object has no attribute 'pop'", "pop()"),
        ("{}[csp.variables[0]]", "KeyError: 'A'", "{}["),
    ],
)
def test_a_run_with_a_stand_in_keeps_its_plain_words(ending, words, line):
    ac3 = f"def ac3(csp, arcs=None):\n    if not honest(csp, arcs): return False\n    {ending}\n"
    source = reference_with(BLANK.format("revise") + "honest = ac3\n" + ac3)
    check = failure_of(grade(source, "ac3"), "ac3")
    assert words in check["message"]
    assert check["line"] == line_of(source, line)
