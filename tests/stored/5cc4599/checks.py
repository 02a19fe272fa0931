from hypothesis import strategies as st

from cspgrade import Task

largest = Task("largest", "numbers", "Return the largest of the numbers.", returns=int)


@largest.cases(count=20)
def short_lists(draw):
    return (draw(st.lists(st.integers(-9, 9), min_size=1, max_size=5)),)


@largest.check
def right_answer(call):
    """Return the largest."""
    assert call.result == max(call.args[0])
