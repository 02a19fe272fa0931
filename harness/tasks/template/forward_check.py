"""forward_check: prune the unassigned neighbors of a variable that was just assigned."""

from cspgrade import Call, Case, Draw, Mistake, Returns, Task, fails_only_by
from cspgrade.cases import assigned_consistently, draw_shape, random_problem
from cspgrade.judging import BY_CONSTRAINTS, is_forward_checked, require_pruned_to, require_wipe_out
from cspgrade.mistakes import name_misreadings
from cspgrade.wording import name, pair

task = Task(
    "forward_check",
    "csp, variable",
    "Prune the unassigned neighbors of a variable just assigned, and no further.",
    returns=Returns.TRUTH,
    helpers=("is_consistent", "count_conflicts", "revise"),
)
task.parts += BY_CONSTRAINTS


def _just_assigned(case: Case) -> Case | None:
    problem, (x,) = case.state, case.arguments()
    return case if problem.is_assigned(x) and is_forward_checked(problem, but_for=x) else None


@task.cases(count=220, admit=_just_assigned)
def states(draw: Draw) -> Case:
    shape, rng = draw_shape(draw, widths=(2, 5), looseness=(50, 85)), draw.random
    count = min(rng.choice((0, 0, 1, 2)), shape.size - 1)
    problem = assigned_consistently(random_problem(shape, rng), rng, count, look_ahead=True)
    x = rng.choice(problem.unassigned)
    return Case.of(problem.assigned({x: rng.choice(list(problem.domain(x)))}), x)


@task.check(title="Right pruning")
def pruning(call: Call) -> None:
    """The variable has just been assigned. Remove from its unassigned neighbors the values that
    disagree with it, and go no further. Return whether all domains still have a value.
    """
    problem, (x,) = call.state, call.asked
    right = problem.forward_checked(x)
    if not right.emptied:
        require_pruned_to(
            call,
            right,
            too_few="Compare every value of every unassigned neighbor with the assigned value.",
            too_many="Remove only values that disagree with the assigned one. Go no further.",
        )
    elif call.result:
        y = right.emptied[0]
        why = f"No value left in {name(y)} goes with {pair(x, problem.assignment[x])}."
        require_wipe_out(call, right, why, marked=[(x, y)])


name_misreadings(task, pruning)
task.recognizes(
    Mistake(
        "forward_check.misses-wipe-out",
        "pruning",
        "Never reports an empty domain",
        "The search must be told about an empty domain. Look for one after you have pruned.",
        fails_only_by("unreported"),
    ),
)


@task.mistake("That is MAC. Forward checking looks one step away, and lets no removal spread.")
def propagates(call: Call) -> bool:
    """Goes on to full arc consistency."""
    # It removes all that it should, and beyond that only what arc consistency would.
    problem, after = call.state, call.state_after
    most, least = problem.forward_checked(*call.asked), problem.arc_consistent()
    if not call.result:
        return least is None
    return not after.emptied and all(
        after.domain(y) <= most.domain(y) and (least is None or least.domain(y) <= after.domain(y))
        for y in problem.variables
    )


task.attempts = ("assumes-not-equal", "swapped-values", "misses-wipe-out")
