"""is_consistent: whether a value agrees with every assigned neighbor."""

from collections.abc import Callable
from functools import partial
from random import Random

from cspgrade import Call, Case, Draw, Label, Mistake, Returns, State, Task, Values, Wrong
from cspgrade.cases import Shape, assigned_at_random, draw_shape, random_problem
from cspgrade.judging import BY_CONSTRAINTS, add_side_effect_check, blaming_changes
from cspgrade.mistakes import explained_by, name_changes, name_misreadings
from cspgrade.wording import pair

task = Task(
    "is_consistent",
    "csp, variable, value",
    "Return whether variable=value agrees with every assigned neighbor. Change nothing.",
    returns=Returns.TRUTH,
    helpers=("count_conflicts",),
    is_question=True,
    needs_written_helpers=True,
)
task.parts += BY_CONSTRAINTS


def build_question(shape: Shape, rng: Random) -> Case:
    """A partly assigned state, with a variable and a value to ask about."""
    problem = assigned_at_random(random_problem(shape, rng), rng, rng.choice((0.4, 0.7, 1)))
    x = rng.choice(problem.variables)
    candidates = problem.initial_domain(x) if problem.is_assigned(x) else problem.domain(x)
    return Case.of(problem, x, value=rng.choice(list(candidates)))


def _first_assigned_agrees(problem: State, x: Label, a: Label) -> bool:
    assigned = [y for y in problem.neighbors(x) if problem.is_assigned(y)]
    return not assigned or assigned[0] not in problem.conflicts(x, a)


@task.cases(count=260)
def questions(draw: Draw) -> Case:
    return build_question(draw_shape(draw), draw.random)


@task.cases(count=12)
def late_clash(draw: Draw) -> Case | None:
    """Only one neighbor disagrees, and one that agrees comes before it."""
    shape = draw_shape(draw, sizes=(3, 6), graphs=("ring", "dense"))
    for _ in range(20):
        case = build_question(shape, draw.random)
        problem, (x, a) = case.state, case.arguments()
        if len(problem.conflicts(x, a)) == 1 and _first_assigned_agrees(problem, x, a):
            return case
    return None


@task.check(weight=4, title="Right answers")
def answer(call: Call) -> None:
    """Return whether the value agrees with every assigned neighbor. Nothing else matters. The
    variable may be assigned already, to this value or another.
    """
    problem, (x, a) = call.state, call.asked
    against = problem.conflicts(x, a)
    with blaming_changes(call):
        if call.result and against:
            y = against[0]
            raise Wrong(
                "accepted a conflict.",
                code="yes",
                detail=f"{pair(x, a)} does not go with {pair(y, problem.assignment[y])}, "
                "which is assigned.",
                hint="One assigned neighbor that disagrees is enough. Do you look at each of them?",
                expected=False,
                marked=[(x, y)],
            )
        if not call.result and not against:
            raise Wrong(
                "rejected a value that is fine.",
                code="no",
                detail=f"No assigned neighbor disagrees with {pair(x, a)}.",
                hint="Only assigned neighbors count. "
                "Does every path through your function return a value?",
                expected=True,
            )


name_misreadings(task, answer)


def _asks_every_neighbor(is_content: Callable[[Values, Values], object], call: Call) -> bool:
    """`is_content` gets a neighbor's values left, and those that go with the asked value."""
    problem, (x, a) = call.state, call.asked
    return call.result is all(
        is_content(problem.domain(y), problem.partners(x, a, y)) for y in problem.neighbors(x)
    )


task.recognizes(
    Mistake(
        "is_consistent.unassigned-neighbors",
        "answer",
        "Rejects a value because of an unassigned neighbor",
        "Looking ahead is forward checking's job. Which neighbors have made a choice yet?",
        explained_by(
            task,
            partial(_asks_every_neighbor, lambda left, partners: partners),
            partial(_asks_every_neighbor, lambda left, partners: partners == left),
            partial(_asks_every_neighbor, lambda left, partners: partners or len(left) > 1),
        ),
    ),
)


@task.mistake("0 is a value like any other, but Python treats it as false. Ask is_assigned.")
def zero_is_false(call: Call) -> bool:
    """Skips neighbors whose value is 0."""
    problem = call.state
    return call.result is not any(problem.assignment[y] for y in problem.conflicts(*call.asked))


@task.mistake(
    "One conflict is enough to return False. How many neighbors must you see before you can "
    "return True?"
)
def first_neighbor_only(call: Call) -> bool:
    """Stops at the first assigned neighbor."""
    return call.result is _first_assigned_agrees(call.state, *call.asked)


@task.mistake("A conflict between two other variables has nothing to do with this value.")
def whole_assignment(call: Call) -> bool:
    """Checks the whole assignment."""
    x, a = call.asked
    return call.result is (not call.state.assigned({x: a}).clashes())


add_side_effect_check(task)
name_changes(task)
task.attempts = (
    *("assumes-not-equal", "swapped-values", "unassigned-neighbors", "zero-is-false"),
    *("first-neighbor-only", "whole-assignment"),
)
