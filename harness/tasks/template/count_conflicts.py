"""count_conflicts: how many assigned neighbors disagree with a value."""

from cspgrade import Call, Case, Draw, Returns, Task, Wrong
from cspgrade.cases import draw_shape
from cspgrade.judging import BY_CONSTRAINTS, blaming_changes, require_unchanged
from cspgrade.mistakes import name_changes, name_misreadings
from cspgrade.wording import listing, pair

from .is_consistent import build_question

task = Task(
    "count_conflicts",
    "csp, variable, value",
    "Count the assigned neighbors that disagree with variable=value. Change nothing.",
    returns=Returns.COUNT,
    is_question=True,
)
task.parts += BY_CONSTRAINTS


@task.cases(count=200)
def questions(draw: Draw) -> Case:
    return build_question(draw_shape(draw, sizes=(1, 7)), draw.random)


@task.check(title="Right answers")
def answer(call: Call) -> None:
    """Count the assigned neighbors that disagree with the value, each once. The variable may be
    assigned already. Change nothing.
    """
    problem, (x, a) = call.state, call.asked
    against = problem.conflicts(x, a)
    if call.result != len(against):
        others = listing(pair(y, problem.assignment[y]) for y in against) or "no assigned neighbor"
        with blaming_changes(call):
            raise Wrong(
                "did not return a whole number." if call.result is None else "miscounted.",
                code="count",
                detail=f"{pair(x, a)} conflicts with {others}, so the count is {len(against)}.",
                hint="Count each assigned neighbor once if it disagrees with the value that you "
                "were given.",
                expected=len(against),
                marked=[(x, y) for y in against],
            )
    require_unchanged(call)


name_misreadings(task, answer)


@task.mistake(
    "Min-conflicts must know whether there is one conflict or three. Does your loop end, or "
    "reset, early?"
)
def stops_at_one(call: Call) -> bool:
    """Never counts more than one."""
    return bool(call.result == min(1, len(call.state.conflicts(*call.asked))))


@task.mistake("0 is a value like any other, but Python treats it as false. Ask is_assigned.")
def zero_is_false(call: Call) -> bool:
    """Skips neighbors whose value is 0."""
    problem = call.state
    noticed = [y for y in problem.conflicts(*call.asked) if problem.assignment[y]]
    return bool(call.result == len(noticed))


@task.mistake('The question is "what if it had this value?", whatever it has now.')
def own_value(call: Call) -> bool:
    """Scores the variable's present value."""
    problem, (x, a) = call.state, call.asked
    return bool(call.result == len(problem.conflicts(x, problem.assignment.get(x, a))))


name_changes(task)
task.attempts = (
    *("assumes-not-equal", "swapped-values", "stops-at-one", "zero-is-false"),
    *("own-value",),
)
