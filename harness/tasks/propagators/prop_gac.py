"""prop_GAC: generalized arc consistency."""

from __future__ import annotations

from functools import partial
from typing import Any

from cspgrade import Call, Task

from .cases import calls_in_a_search, chains, rings
from .propagation import define, is_binary, prunes_like
from .states import Domains, State, arc_consistent, forward_checked, is_dead_end, supported

task = Task(
    "prop_GAC",
    "csp, newVar=None",
    "Prune until every value has a support in every constraint. Return `(ok, pruned)`.",
    function="propagators.prop_GAC",
)
ENDS = (0, -1)  # a queue, and a stack


def one_pass(end: int, state: State) -> Domains:
    return state.after_one_look(state.rules_on(state.var)[:: end or 1])


def each_once(end: int, state: State) -> Domains:
    domains, due = state.current, state.rules_on(state.var)
    seen = set(due)
    while due and not is_dead_end(domains):
        rule = due.pop(end)
        before, domains = domains, supported(rule, domains)
        for x in rule[1]:
            if domains[x] != before[x]:
                due += [other for other in state.rules_on(x) if other not in seen]
                seen.update(due)
    return domains


def spreads(state: State) -> bool:
    return any(one_pass(end, state) != arc_consistent(state) for end in ENDS)


def comes_back(state: State) -> bool:
    return all(each_once(end, state) != arc_consistent(state) for end in ENDS)


def spreads_through_a_wide_constraint(state: State) -> bool:
    near = state.rules_on(state.var)
    rules = [rule for rule in state.rules if rule in near or len(rule[1]) <= 2]
    return arc_consistent(state._replace(rules=rules)) != arc_consistent(state)


in_a_search = calls_in_a_search(arc_consistent, fewest=3)
define(
    task,
    (arc_consistent,),
    {
        "ripples": (40, in_a_search, spreads),
        "wide_ripples": (30, in_a_search, spreads_through_a_wide_constraint),
        "second_looks": (8, in_a_search, comes_back),
        "rings": (25, rings, comes_back),
        "chains": (10, chains, spreads),
    },
    prunes="Start from the constraints on `newVar`. Prune each value that has no support in a "
    "constraint, and go on until every value that is left has one in all its constraints.",
    starts="With `None`, do the same from all constraints.",
    hint="When a variable loses a value, every other constraint on it needs another look.",
)


@task.part("no removal that leads to another")
def stays_near(arguments: tuple[Any, ...]) -> bool:
    return not spreads(State.of(arguments))


task.part("removals that spread over constraints of two variables")(is_binary)


@task.mistake(
    check="pruning",
    hint="A removal can take the support from other values. Which constraints need another look?",
)
def never_requeues(call: Call) -> bool:
    """Puts no constraint back on the queue."""
    return any(prunes_like(call, partial(one_pass, end)) for end in ENDS)


@task.mistake(
    check="pruning",
    hint="Leave a constraint out only if it is waiting now. One that has had its turn can need "
    "another.",
)
def each_constraint_once(call: Call) -> bool:
    """Never looks at a constraint twice."""
    return any(prunes_like(call, partial(each_once, end)) for end in ENDS)


@task.mistake(
    check="pruning",
    hint="GAC takes a constraint however many of its variables are unassigned, and passes each "
    "removal on.",
)
def only_forward_checks(call: Call) -> bool:
    """Is forward checking."""
    return prunes_like(call, forward_checked)


task.attempts = ("binary-only", "never-requeues", "each-constraint-once")
