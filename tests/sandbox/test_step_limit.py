"""A count of steps stops an endless loop, wherever in it the count runs out."""

import pytest

from harness.sandbox.inside.failures import STUDENT_PREFIX
from harness.sandbox.inside.tracing import OutOfSteps, StepLimit


@pytest.mark.parametrize(
    "loop", ["for _ in range(5000): any(n for n in (1, 2))", "sum(n for n in range(5000))"]
)
def test_no_step_is_one_at_which_the_limit_gets_lost(loop):
    code = compile(loop, f"{STUDENT_PREFIX}solver.py", "exec")
    for most in range(100, 120):
        with pytest.raises(OutOfSteps):
            StepLimit(most).make(exec, code, {})
