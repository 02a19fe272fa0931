"""order_domain_values: the least constraining value first."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

from cspgrade import Call, Case, Draw, Label, Mistake, Returns, State, Task, Wrong
from cspgrade.cases import assigned_consistently, draw_shape, random_problem
from cspgrade.judging import (
    BY_CONSTRAINTS,
    add_side_effect_check,
    blaming_changes,
    is_forward_checked,
)
from cspgrade.mistakes import explained_by, name_changes, name_misreadings
from cspgrade.wording import counted, name, pair

Cost = Callable[[State, Label, Label], int]  # of a variable's value

task = Task(
    "order_domain_values",
    "csp, variable",
    "Return the values left, least constraining first (LCV). Change nothing.",
    returns=Returns.VALUES,
    helpers=("is_consistent", "count_conflicts", "revise", "forward_check"),
    is_question=True,
)
task.parts += BY_CONSTRAINTS


def _admit(case: Case) -> Case | None:
    problem, (x,) = case.state, case.arguments()
    return case if not problem.is_assigned(x) and is_forward_checked(problem) else None


@task.cases(count=250, admit=_admit)
def states(draw: Draw) -> Case | None:
    shape, rng = draw_shape(draw, sizes=(1, 5), widths=(3, 5)), draw.random
    problem = random_problem(shape, rng)
    problem = assigned_consistently(problem, rng, rng.randint(0, 2), look_ahead=True)
    if not problem.unassigned:
        return None
    x = max(rng.choices(problem.unassigned, k=2), key=lambda x: len(problem.domain(x)))
    return Case.of(problem, x)


@task.cases(count=2)
def wide(draw: Draw) -> Case:
    shape = draw_shape(
        draw,
        sizes=(2, 2),
        widths=(4, 5),
        graphs=("chain",),
        mixes=(("table",),),
        looseness=(20, 45),
    )
    problem = random_problem(shape, draw.random, first_width=draw.random.randint(230, 260))
    return Case.of(problem, problem.variables[1])


@task.check(weight=6, title="Right order")
def order(call: Call) -> None:
    """Return the values left in the domain, each once, the one that rules out the fewest values
    first (LCV). Count what it rules out in the current domains of all unassigned neighbors, without
    propagating further. Ties may come in any order. You may rely on the variable being unassigned,
    and on the domains being forward-checked.
    """
    if not _is_sorted_by(State.ruled_out, call):
        with blaming_changes(call):
            raise _fault(call)


def _has_each_value_once(call: Call) -> bool:
    left = call.state.domain(*call.asked)
    return (
        call.result is not None and len(call.result) == len(left) and set(left) == set(call.result)
    )


def _is_sorted_by(cost: Cost, call: Call) -> bool:
    if not _has_each_value_once(call):
        return False
    problem, (x,) = call.state, call.asked
    costs = [cost(problem, x, a) for a in call.result]
    return costs == sorted(costs)


def _fault(call: Call) -> Wrong:
    problem, (x,) = call.state, call.asked
    cost = partial(problem.ruled_out, x)
    right = f"{sorted(problem.domain(x), key=cost)}, or another order among ties"
    wrong = partial(Wrong, expected_in_words=right)
    has = f"{name(x)} has {problem.domain(x)} left."
    if call.result is None:
        hint = "Return the values themselves, in a list."
        return wrong("did not return a list.", code="sort", detail=has, hint=hint)
    if not _has_each_value_once(call):
        hint = "Return each value of csp.domain exactly once, with no scores attached."
        return wrong("returned the wrong values.", code="values", detail=has, hint=hint)
    a, b = next((a, b) for a, b in pairwise(call.result) if cost(a) > cost(b))
    return wrong(
        "put a more constraining value first.",
        code="order",
        detail=f"{pair(x, a)} rules out {counted(cost(a), 'value')} of its unassigned "
        f"neighbors, and {pair(x, b)} rules out {cost(b)}, yet it comes later.",
        hint="For each value, count the values left in unassigned neighbors that do not go with "
        "it.",
    )


def _losses(problem: State, x: Label, a: Label) -> list[int]:
    """How many values each neighbor would lose, assigned or not."""
    return [len(problem.domain(y) - problem.partners(x, a, y)) for y in problem.neighbors(x)]


def _order_over_all_neighbors(call: Call) -> None:
    """Counting assigned neighbors too is harmless, until the constraint is misread."""
    if not _is_sorted_by(lambda problem, x, a: sum(_losses(problem, x, a)), call):
        raise Wrong("put a more constraining value first.")


name_misreadings(task, order, _order_over_all_neighbors)
task.recognizes(
    Mistake(
        "order_domain_values.no-ordering",
        "order",
        "Leaves the values in their old order",
        "If you do sort, all your scores tie. Does the score depend on the value, and does "
        "it look at the unassigned neighbors?",
        explained_by(
            task,
            lambda call: call.result == list(call.state.domain(*call.asked)),
            lambda call: call.result == sorted(call.state.domain(*call.asked)),
        ),
    ),
)


@task.mistake("Variables are chosen to fail early, but values are chosen to succeed.")
def most_constraining_first(call: Call) -> bool:
    """Puts the most constraining value first."""
    return _is_sorted_by(lambda problem, x, a: -problem.ruled_out(x, a), call)


@task.mistake("A value that was pruned earlier cannot be ruled out again.")
def initial_domains(call: Call) -> bool:
    """Counts neighbor values that are gone already."""
    unpruned = call.state
    for y in unpruned.variables:
        unpruned = unpruned.with_domain(y, unpruned.initial_domain(y))
    return _is_sorted_by(lambda _, x, a: unpruned.ruled_out(x, a), call)


@task.mistake("Taking three values from one neighbor costs three, not one.")
def counts_neighbors(call: Call) -> bool:
    """Counts neighbors in place of values."""
    return _is_sorted_by(lambda problem, x, a: sum(map(bool, _losses(problem, x, a))), call)


@task.mistake("")
def returns_none(call: Call) -> bool:
    """Returns None."""
    return call.shown == "None"


add_side_effect_check(task)
name_changes(task)
task.attempts = (
    *("assumes-not-equal", "swapped-values", "most-constraining-first", "initial-domains"),
    *("counts-neighbors",),
)
