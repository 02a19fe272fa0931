"""count_conflicts: how many assigned neighbors disagree with a value."""

from harness.checks.building.shapes import ShapeRange, shaped
from harness.checks.call import Call
from harness.checks.case import Case
from harness.checks.judging.misreadings import misreadings
from harness.checks.judging.parts import BY_CONSTRAINTS
from harness.checks.judging.side_effects import blame_changes, side_effect, with_change
from harness.checks.model import Finding, Mistake, answers_like
from harness.checks.observation import Observation
from harness.checks.task import Draw, Task
from harness.common.text import listing
from harness.sandbox.inside.calls_format import Returns
from harness.tasks.template.is_consistent import (
    build_question,
    disagreeing,
    disagreeing_but_zero,
    disagreeing_with_own_value,
)


def _judge(case: Case, seen: Observation) -> Finding | None:
    against, x = disagreeing(case), case.focus[0]
    if seen.value == len(against):
        return side_effect(case, seen)
    others = listing(case.pair(y, case.picks[y]) for y in against) or "no assigned neighbor"
    return Finding(
        "count",
        "did not return a whole number." if seen.value is None else "miscounted.",
        f"{case.pair(x, case.value)} clashes with {others}, so the count is {len(against)}.",
        "Count each assigned neighbor once if it disagrees with the value that you were given.",
        str(len(against)),
        marked=tuple((x, y) for y in against),
    )


task = Task(
    "count_conflicts",
    "csp, variable, value",
    "Count the assigned neighbors that disagree with variable=value. Change nothing.",
    returns=Returns.COUNT,
    is_question=True,
)


@task.cases(count=200)
def questions(draw: Draw) -> Case | None:
    return shaped(draw, build_question, ShapeRange(sizes=(1, 7)))


@task.check(title="Right answers")
def answer(call: Call) -> Finding | None:
    """Count the assigned neighbors that disagree with the value, each once. The variable may be
    assigned already. Change nothing.
    """
    return with_change(_judge, call)


task.parts += BY_CONSTRAINTS
task.recognizes(
    *misreadings("count_conflicts", "answer", _judge),
    Mistake(
        "count_conflicts.stops-at-one",
        "answer",
        "Never counts past one",
        "Min-conflicts must tell one clash from three. Does your loop end, or reset, early?",
        answers_like(lambda case: min(1, len(disagreeing(case)))),
    ),
    Mistake(
        "count_conflicts.zero-is-false",
        "answer",
        "Skips neighbors whose value is 0",
        "0 is a value like any other, but Python treats it as false. Ask is_assigned.",
        answers_like(lambda case: len(disagreeing_but_zero(case))),
    ),
    Mistake(
        "count_conflicts.own-value",
        "answer",
        "Scores the variable's present value",
        'The question is "what if it had this value?", whatever it has now.',
        answers_like(lambda case: len(disagreeing_with_own_value(case))),
    ),
)
blame_changes(task)
