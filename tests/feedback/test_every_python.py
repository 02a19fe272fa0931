"""Each Python words its errors in its own way. A report says the same on all of them."""

import pytest

from tests.support import failure_of, grade, reference_with, task_of


@pytest.mark.parametrize(
    "code",
    [
        "x, y = 1, 2, 3",
        "1 in None",
        "{}[[]]",
        "set().add([])",
        "[].index(csp.variables[0])",
        "1 % 0",
    ],
)
def test_a_usual_error_is_quoted_after_a_stand_in(code):
    blank = "def revise(csp, xi, xj): raise NotImplementedError\n"
    ac3 = "def ac3(csp, arcs=None):\n    revise(csp, *csp.variables[:1] * 2)\n    " + code
    result = grade(reference_with(blank + ac3), "ac3")
    with pytest.raises((TypeError, ValueError, ZeroDivisionError)) as raised:
        exec(code.replace("csp.variables[0]", "'A'"))
    assert task_of(result, "ac3")["stand_ins"] == ["revise"]
    assert str(raised.value) in failure_of(result, "ac3")["message"]


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("key = lambda (a, b): b", "a parameter cannot be a tuple"),
        ("key = lambda(a,b): b", "a parameter cannot be a tuple"),
        ("key = lambda x, (a, b): b", "a parameter cannot be a tuple"),
        ("def key((a, b)): return b", "a parameter cannot be a tuple"),
        ("def key(x, (a, b)): return b", "a parameter cannot be a tuple"),
        ("try: {}[0]\n    except KeyError, e: pass", "`except Error as name`"),
        ("def key(x, y(a)): return a", "Look at that spot"),
    ],
)
def test_python_2_is_told_from_other_errors(code, words):
    result = grade(f"def is_complete(csp):\n    {code}\n", "is_complete")
    (said,) = result["notices"] or [failure_of(result, "is_complete")]
    assert words in said["hint"]
