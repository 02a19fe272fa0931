"""is_consistent: whether a value agrees with every assigned neighbor."""

from dataclasses import replace
from random import Random

from harness.checks.building.shapes import Shape, ShapeRange, assigned_at_random, shaped
from harness.checks.call import Call
from harness.checks.case import Case
from harness.checks.judging.misreadings import misreadings
from harness.checks.judging.parts import BY_CONSTRAINTS
from harness.checks.judging.side_effects import blame_changes, no_side_effects, with_change
from harness.checks.model import (
    Finding,
    Mistake,
    answers_like,
)
from harness.checks.observation import Observation
from harness.checks.task import Draw, Task
from harness.problems.definitions import clashing_neighbors, replaced
from harness.problems.problem import members
from harness.sandbox.inside.calls_format import Returns


def build_question(shape: Shape, rng: Random) -> Case:
    """A partly assigned state, with a variable and a value to ask about."""
    case = assigned_at_random(shape.problem(rng), rng, rng.choice((0.4, 0.7, 1)))
    x = rng.randrange(shape.size)
    candidates = case.masks[x] if case.picks[x] < 0 else case.problem.full[x]
    return replace(case, focus=(x,), value=rng.choice(members(candidates)))


def disagreeing(case: Case) -> list[int]:
    return clashing_neighbors(case.problem, case.picks, case.focus[0], case.value)


def disagreeing_but_zero(case: Case) -> list[int]:
    return [y for y in disagreeing(case) if case.problem.domains[y][case.picks[y]]]


def disagreeing_with_own_value(case: Case) -> list[int]:
    own = case.picks[case.focus[0]]
    return disagreeing(case if own < 0 else replace(case, value=own))


def _judge(case: Case, seen: Observation) -> Finding | None:
    against, x = disagreeing(case), case.focus[0]
    if seen.value == (not against):
        return None
    asked = case.pair(x, case.value)
    if against:
        y = against[0]
        detail = f"{asked} does not go with {case.pair(y, case.picks[y])}, which is assigned."
        hint = "One assigned neighbor that disagrees is enough. Do you look at each of them?"
        return Finding("yes", "accepted a clash.", detail, hint, "False", marked=((x, y),))
    detail = f"No assigned neighbor disagrees with {asked}."
    hint = "Only assigned neighbors count. Does every path through your function return a value?"
    return Finding("no", "rejected a value that is fine.", detail, hint, "True")


def _allowed(case: Case) -> list[tuple[int, int]]:
    """For each neighbor, its values left and those of them that go with the asked value."""
    supports = case.problem.supports[case.focus[0]]
    return [(case.masks[y], case.masks[y] & rows[case.value]) for y, rows in supports.items()]


def _first_assigned_agrees(case: Case) -> bool:
    assigned = [y for y in case.problem.supports[case.focus[0]] if case.picks[y] >= 0]
    return not assigned or assigned[0] not in disagreeing(case)


def _whole_assignment_agrees(case: Case) -> bool:
    return not any(case.problem.clashes(replaced(case.picks, case.focus[0], case.value)))


def _build_late_clash(shape: Shape, rng: Random) -> Case | None:
    """Only one neighbor disagrees, and one that agrees comes before it."""
    for _ in range(20):
        case = build_question(shape, rng)
        if len(disagreeing(case)) == 1 and _first_assigned_agrees(case):
            return case
    return None


task = Task(
    "is_consistent",
    "csp, variable, value",
    "Say whether variable=value agrees with every assigned neighbor. Change nothing.",
    returns=Returns.TRUTH,
    helpers=("count_conflicts",),
    is_question=True,
    needs_written_helpers=True,
)


@task.cases(count=260)
def questions(draw: Draw) -> Case | None:
    return shaped(draw, build_question, ShapeRange())


@task.cases(count=12)
def late_clash(draw: Draw) -> Case | None:
    return shaped(draw, _build_late_clash, ShapeRange((3, 6), graphs=("ring", "dense")))


@task.check(weight=4, title="Right answers")
def answer(call: Call) -> Finding | None:
    """Say whether the value agrees with every assigned neighbor. Nothing else matters. The variable
    may be assigned already, to this value or another.
    """
    return with_change(_judge, call)


no_side_effects(task)
task.parts += BY_CONSTRAINTS
task.recognizes(
    *misreadings("is_consistent", "answer", _judge),
    Mistake(
        "is_consistent.unassigned-neighbors",
        "answer",
        "Rejects a value because of an unassigned neighbor",
        "Looking ahead is forward checking's job. Which neighbors have made a choice yet?",
        answers_like(
            lambda case: all(allowed for _, allowed in _allowed(case)),
            lambda case: all(allowed == left for left, allowed in _allowed(case)),
            lambda case: all(allowed or left & left - 1 for left, allowed in _allowed(case)),
        ),
    ),
    Mistake(
        "is_consistent.zero-is-false",
        "answer",
        "Skips neighbors whose value is 0",
        "0 is a value like any other, but Python treats it as false. Ask is_assigned.",
        answers_like(lambda case: not disagreeing_but_zero(case)),
    ),
    Mistake(
        "is_consistent.first-neighbor-only",
        "answer",
        "Stops at the first assigned neighbor",
        "One clash settles a no. How many neighbors must you see before you can say yes?",
        answers_like(_first_assigned_agrees),
    ),
    Mistake(
        "is_consistent.whole-assignment",
        "answer",
        "Checks the whole assignment",
        "A clash between two other variables is not this value's fault.",
        answers_like(_whole_assignment_agrees),
    ),
)
blame_changes(task)
