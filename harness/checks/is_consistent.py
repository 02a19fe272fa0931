"""is_consistent: whether a value agrees with every assigned neighbor."""

from dataclasses import replace
from random import Random

from harness.checks.case import Case
from harness.checks.misreadings import misreadings
from harness.checks.model import Check, Finding, Group, Mistake, Task, answers_like
from harness.checks.observation import Observation
from harness.checks.shapes import Shape, Shapes, assigned_at_random
from harness.checks.side_effects import changes_the_problem, no_side_effects
from harness.problems.definitions import objectors, replaced
from harness.problems.problem import members


def build_question(shape: Shape, rng: Random) -> Case:
    """A partly assigned state, with a variable and a value to ask about."""
    case = assigned_at_random(shape.problem(rng), rng, rng.choice((0.4, 0.7, 1)))
    x = rng.randrange(shape.size)
    candidates = case.masks[x] if case.picks[x] < 0 else case.problem.full[x]
    return replace(case, focus=(x,), value=rng.choice(members(candidates)))


def disagreeing(case: Case) -> list[int]:
    return objectors(case.problem, case.picks, case.focus[0], case.value)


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


GROUPS = (
    Group("questions", 260, Shapes(), build_question),
    Group("late_clash", 12, Shapes((3, 6), graphs=("ring", "dense")), _build_late_clash),
)
TASK = Task(
    "is_consistent",
    "csp, variable, value",
    "truth",
    (
        Check(
            "answer",
            "Right answers",
            4,
            GROUPS,
            _judge,
            "Say whether the value agrees with every assigned neighbor. Nothing else matters. "
            "The variable may be assigned already, to this value or another.",
        ),
        no_side_effects(*GROUPS),
    ),
    (
        *misreadings("is_consistent", "answer", _judge),
        changes_the_problem("is_consistent"),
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
    ),
    helpers=("count_conflicts",),
    is_question=True,
    needs_written_helpers=True,
)
