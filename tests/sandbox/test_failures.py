import signal

import pytest

from harness.sandbox.inside.failures import STUDENT_PREFIX, SoftTimeout, describe

LOOP = """

def spin(values):
    for value in values:
        if value:
            value += 1
"""


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs timers")
def test_an_interruption_at_the_end_of_a_loop_names_a_line_of_that_loop():
    def interrupt(number, frame):
        raise SoftTimeout

    namespace = {}
    exec(compile(LOOP, f"{STUDENT_PREFIX}solver.py", "exec"), namespace)
    before = signal.signal(signal.SIGVTALRM, interrupt)
    try:
        with pytest.raises(SoftTimeout) as caught:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
            namespace["spin"](range(10**12))
    finally:
        signal.signal(signal.SIGVTALRM, before)
    ((_, line, function),) = describe(caught.value)["frames"]
    assert (function, line in (4, 5, 6)) == ("spin", True)
