"""prop_FC: forward checking over constraints of any arity."""

from __future__ import annotations

from functools import partial

from cspgrade import Call, Task

from .cases import calls_in_a_search
from .judging import says_ok
from .outcomes import missing, read
from .propagation import define, is_binary, prunes_like
from .states import (
    Domains,
    State,
    arc_consistent,
    due_for_forward_checking,
    forward_checked,
    is_dead_end,
    node_consistent,
    rows,
)

task = Task(
    "prop_FC",
    "csp, newVar=None",
    "Forward check the constraints that have one unassigned variable. Return `(ok, pruned)`.",
    function="propagators.prop_FC",
)


def prunes_one_variable_twice(state: State) -> bool:
    pruned = [
        {x for x, _ in missing(state.current, state.after_one_look([rule]))}
        for rule in due_for_forward_checking(state)
    ]
    return sum(map(len, pruned)) > len(set().union(*pruned))


define(
    task,
    (forward_checked, node_consistent),
    {"shared_neighbors": (20, calls_in_a_search(forward_checked), prunes_one_variable_twice)},
    prunes="In each constraint on `newVar` that has exactly one unassigned variable, prune the "
    "values of that variable that break it. Go no further.",
    starts="With `None`, forward check the unary constraints, or all that have one unassigned "
    "variable.",
    hint="In each constraint with one unassigned variable, try every value that is left.",
)
task.part("constraints of one or two variables only")(is_binary)


@task.mistake(check="pruning", hint="Is a return or a break inside the loop over constraints?")
def stops_after_one_constraint(call: Call) -> bool:
    """Checks only the first constraint that needs it."""
    return prunes_like(call, lambda s: s.after_one_look(due_for_forward_checking(s)[:1]))


@task.mistake(
    check="pruning",
    hint="Forward checking takes only the constraints on newVar whose get_n_unasgn() is 1, and "
    "lets no removal spread.",
)
def looks_too_far(call: Call) -> bool:
    """Prunes by constraints that must not be checked yet."""
    state, outcome = read(call)
    floor = arc_consistent(state._replace(var=None))
    if not says_ok(outcome):
        return is_dead_end(floor)
    is_enough = not missing(outcome.current, forward_checked(state))
    return is_enough and (is_dead_end(floor) or not missing(floor, outcome.current))


@task.mistake(check="pruning", hint="check() takes the values in the order of get_scope().")
def ignores_scope_order(call: Call) -> bool:
    """Puts the value to try at one end of the row."""
    return any(prunes_like(call, partial(_with_the_value_at, end)) for end in (0, -1))


def _with_the_value_at(end: int, state: State) -> Domains:
    domains = state.current
    for rule in due_for_forward_checking(state):
        (x,) = state.unassigned(rule[1])
        known = tuple(state.assigned[y] for y in rule[1] if y != x)
        table = set(rows(rule, state.initial))
        domains[x] = [a for a in domains[x] if ((*known, a) if end else (a, *known)) in table]
    return domains


task.attempts = ("binary-only", "only-lists", "stops-after-one-constraint", "ignores-scope-order")
