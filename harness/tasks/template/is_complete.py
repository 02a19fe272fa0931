"""is_complete: whether every variable is assigned."""

from random import Random

from harness.checks.building.shapes import Shape, ShapeRange, assigned_at_random, shaped
from harness.checks.call import Call
from harness.checks.case import Case
from harness.checks.judging.parts import EDGE_CASES, ORDINARY
from harness.checks.judging.side_effects import blame_changes, side_effect, with_change
from harness.checks.judging.states import assigned_agree
from harness.checks.model import Finding, Mistake, answers_like
from harness.checks.observation import Observation
from harness.checks.task import Draw, Task
from harness.sandbox.inside.calls_format import Returns


def _build(shape: Shape, rng: Random) -> Case:
    return assigned_at_random(shape.problem(rng), rng, rng.choice((0, 0.6, 0.85, 1, 1)))


def _complete(case: Case) -> bool:
    return min(case.picks) >= 0


def _judge(case: Case, seen: Observation) -> Finding | None:
    if seen.value == _complete(case):
        return side_effect(case, seen)
    hint = "Compare what is assigned with csp.variables. Nothing else matters."
    if seen.value:
        detail = f"{case.name(case.picks.index(-1))} is not assigned."
        return Finding("yes", "said yes too soon.", detail, hint, "False")
    detail = f"Every variable is assigned: {case.assignment(case.picks)}."
    return Finding("no", "said no to a complete assignment.", detail, hint, "True")


def _all_truthy(case: Case) -> bool:
    return _complete(case) and all(d[a] for d, a in zip(case.problem.domains, case.picks))


task = Task(
    "is_complete",
    "csp",
    "Say whether every variable is assigned. Change nothing.",
    returns=Returns.TRUTH,
    is_question=True,
)


@task.cases(count=150)
def states(draw: Draw) -> Case | None:
    return shaped(draw, _build, ShapeRange(widths=(1, 4)))


@task.check(title="Right answers")
def answer(call: Call) -> Finding | None:
    """Say whether every variable is assigned, consistently or not. Change nothing."""
    return with_change(_judge, call)


task.parts += (ORDINARY, EDGE_CASES)
task.recognizes(
    Mistake(
        "is_complete.always-yes",
        "answer",
        "Never notices an unassigned variable",
        "csp.assignment holds only the assigned variables. Where can you find all of them?",
        answers_like(lambda case: True),
    ),
    Mistake(
        "is_complete.one-value-left",
        "answer",
        "Takes one value left for an assignment",
        "A domain can shrink to one value without anyone having assigned it.",
        answers_like(lambda case: all(mask.bit_count() == 1 for mask in case.masks)),
    ),
    Mistake(
        "is_complete.zero-is-false",
        "answer",
        "Takes the value 0 for unassigned",
        "0 is a value like any other, but Python treats it as false. Ask about the variable.",
        answers_like(_all_truthy),
    ),
    Mistake(
        "is_complete.demands-consistency",
        "answer",
        "Also demands consistency",
        "Complete and consistent are two questions. This function asks only the first.",
        answers_like(lambda case: _complete(case) and assigned_agree(case)),
    ),
)
blame_changes(task)
