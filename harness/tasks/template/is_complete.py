"""is_complete: whether every variable is assigned."""

from cspgrade import Call, Case, Draw, Returns, Task, Wrong
from cspgrade.cases import assigned_at_random, draw_shape, random_problem
from cspgrade.judging import EDGE_CASES, ORDINARY, blaming_changes, require_unchanged
from cspgrade.mistakes import name_changes
from cspgrade.wording import name, pairs

task = Task(
    "is_complete",
    "csp",
    "Return whether every variable is assigned. Change nothing.",
    returns=Returns.TRUTH,
    is_question=True,
)
task.parts += (ORDINARY, EDGE_CASES)


@task.cases(count=150)
def states(draw: Draw) -> Case:
    rng = draw.random
    problem = random_problem(draw_shape(draw, widths=(1, 4)), rng)
    return Case.of(assigned_at_random(problem, rng, rng.choice((0, 0.6, 0.85, 1, 1))))


@task.check(title="Right answers")
def answer(call: Call) -> None:
    """Return whether every variable is assigned, consistently or not. Change nothing."""
    unassigned = call.state.unassigned
    hint = "Compare what is assigned with csp.variables. Nothing else matters."
    with blaming_changes(call):
        if call.result and unassigned:
            detail = f"{name(unassigned[0])} is not assigned."
            raise Wrong(
                "returned True too soon.", code="yes", detail=detail, hint=hint, expected=False
            )
        if not call.result and not unassigned:
            raise Wrong(
                "returned False for a complete assignment.",
                code="no",
                detail=f"Every variable is assigned: {pairs(call.state.assignment)}.",
                hint=hint,
                expected=True,
            )
    require_unchanged(call)


@task.mistake("csp.assignment holds only the assigned variables. Where can you find all of them?")
def always_yes(call: Call) -> bool:
    """Never notices an unassigned variable."""
    return bool(call.result)


@task.mistake("A domain can shrink to one value without anyone having assigned it.")
def one_value_left(call: Call) -> bool:
    """Treats a variable with one value left as assigned."""
    problem = call.state
    return call.result is all(len(problem.domain(x)) == 1 for x in problem.variables)


@task.mistake("0 is a value like any other, but Python treats it as false. Ask about the variable.")
def zero_is_false(call: Call) -> bool:
    """Treats the value 0 as unassigned."""
    problem = call.state
    return call.result is all(problem.assignment.get(x) for x in problem.variables)


@task.mistake("Complete and consistent are two questions. This function asks only the first.")
def demands_consistency(call: Call) -> bool:
    """Also asks for consistency."""
    return call.result is (not call.state.unassigned and not call.state.clashes())


name_changes(task)
task.attempts = ("one-value-left", "zero-is-false", "demands-consistency")
