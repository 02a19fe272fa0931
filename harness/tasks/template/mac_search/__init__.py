"""mac_search: backtracking that maintains arc consistency, with MRV and LCV."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

from cspgrade import Call, Case, Draw, Mistake, Returns, Task, Watch
from cspgrade.cases import (
    Constraint,
    Shape,
    add_patience_cases,
    add_pigeonhole_case,
    draw_shape,
    mac_outcome,
    problem_of,
    random_problem,
)
from cspgrade.judging import BY_CONSTRAINTS, require_solution
from cspgrade.mistakes import name_hidden_choices, name_search_mistakes
from cspgrade.steps import (
    require_arc_consistent_choices,
    require_lcv_choices,
    require_mrv_choices,
    tally_choices,
)

from .. import backtracking_search
from .mistakes import (
    ignores_lcv,
    ignores_mrv,
    keeps_prunings,
    never_prunes,
    only_forward_checks,
    restores_too_much,
)

RULES = ("arc_consistency", "mrv", "lcv")

task = Task(
    "mac_search",
    "csp",
    "Return a solution, or None if there is none, by backtracking with MRV and LCV.",
    returns=Returns.SOLUTION,
    helpers=backtracking_search.task.helpers,
)
task.parts += BY_CONSTRAINTS
task.is_another_algorithm = lambda failed: all(rule in failed for rule in RULES)


def _made_consistent(case: Case) -> Case | None:
    problem = case.state.arc_consistent()
    return None if problem is None else Case.of(problem.afresh(), seed=case.seed)


def _going(shape: Shape, rng: Random, wanted: Callable[[bool, int], bool]) -> Case | None:
    """A problem on which the search goes as wanted. Tables drift toward where that is likely."""
    for _ in range(25):
        problem = random_problem(shape, rng)
        start = problem.arc_consistent()
        solved, height = (False, 0) if start is None else mac_outcome(start)
        if start is not None and wanted(solved, height):
            return Case.of(problem)
        shape = replace(shape, looseness=shape.looseness + (-2 if solved else 2))
    return None


def _tables(draw: Draw) -> Shape:
    return draw_shape(
        draw,
        sizes=(6, 8),
        widths=(3, 4),
        graphs=("sparse", "dense"),
        mixes=(("table",), ("table", "table", "!=")),
        looseness=(60, 75),
    )


@task.cases(count=40)
def mixed(draw: Draw) -> Case:
    return Case.of(random_problem(draw_shape(draw, sizes=(1, 6), widths=(1, 4)), draw.random))


@task.cases(count=36, name="open", admit=_made_consistent, watch=Watch.CHOICES)
def loose(draw: Draw) -> Case | None:
    shape = draw_shape(draw, sizes=(4, 7), widths=(3, 5), looseness=(55, 80))
    return _going(shape, draw.random, lambda solved, _: solved)


@task.cases(count=36, admit=_made_consistent, watch=Watch.CHOICES)
def dead_ends(draw: Draw) -> Case | None:
    return _going(_tables(draw), draw.random, lambda solved, height: solved and height >= 1)


@task.cases(count=18, admit=_made_consistent, watch=Watch.CHOICES)
def deep_dead_ends(draw: Draw) -> Case | None:
    return _going(_tables(draw), draw.random, lambda solved, height: solved and height >= 2)


@task.cases(count=1, more=4, admit=_made_consistent, watch=Watch.CHOICES)
def ring(draw: Draw) -> Case:
    """The gate's two best values fail half a ring away, and prune the solutions as they go.

    Its third best lies between two worse ones, so LCV matters after a failure too.
    """
    shape, size, low, high, pair = draw_shape(draw), 8, {0, 1, 2}, {3, 4, 5}, {6, 7}
    constraints: list[Constraint] = [
        (0, [{8}, low, high, pair, {9}], 1),
        (0, [{8}, high, low, pair, {9}], size - 1),
        *((x, "==", x + 1) for x in range(1, size - 1)),
    ]
    domains = [shape.values(5), *[shape.values(10)] * (size - 1)]
    return Case.of(problem_of(domains, constraints, shape.names(size, draw.random)))


@task.cases(count=10, admit=_made_consistent, watch=Watch.CHOICES)
def wide(draw: Draw) -> Case | None:
    shape = draw_shape(
        draw,
        sizes=(5, 7),
        widths=(6, 7),
        graphs=("tree", "ring", "sparse"),
        mixes=(("table",), ("table", "!=", "<", ">=", "==")),
        looseness=(45, 70),
    )
    return _going(shape, draw.random, lambda solved, _: solved)


@task.cases(count=10, admit=_made_consistent, watch=Watch.CHOICES)
def unsolvable(draw: Draw) -> Case | None:
    return _going(_tables(draw), draw.random, lambda solved, height: not solved and height >= 2)


consistent = loose + dead_ends + deep_dead_ends + ring + wide + unsolvable
consistent += add_pigeonhole_case(task, _made_consistent)
add_patience_cases(task, decoys=2)


@task.check(weight=6, title="Right answers")
def solution(call: Call) -> None:
    """Return a solution, or `None` when there is none. Never give up early. You will want your own
    `ac3`, `select_unassigned_variable` and `order_domain_values` here.
    """
    hint = "When a choice fails, does every value that was pruned because of it come back?"
    require_solution(call, hint)


@task.check(weight=3, cases=[consistent])
def arc_consistency(call: Call) -> None:
    """At each choice among two or more values, the domains are arc consistent, and have lost no
    value that belongs to a solution of the choices so far. This is tested on problems that start
    arc consistent, so a first full AC-3 is up to you. You may prune a value that has failed, and
    then stay with the variable or choose again.
    """
    require_arc_consistent_choices(call)


@task.check(weight=2, title="MRV", cases=[consistent], tally=tally_choices)
def mrv(call: Call) -> None:
    """Each such choice takes a variable with the fewest values left. Variables with one value left
    do not count: assign them whenever you like, or just read them. The degree tie-break is not
    checked here.
    """
    require_mrv_choices(call)


@task.check(title="LCV", cases=[consistent], tally=tally_choices)
def lcv(call: Call) -> None:
    """Each such choice takes a least constraining value, of those that have not failed."""
    require_lcv_choices(call)


name_search_mistakes(task)
name_hidden_choices(task, *RULES)
task.recognizes(
    *(
        Mistake(
            "mac_search.keeps-prunings",
            check,
            "Does not restore the domains after a failed choice",
            "unassign gives back one variable's domain. What about those that AC-3 pruned?",
            keeps_prunings,
        )
        for check in ("solution", "arc_consistency")
    ),
    Mistake(
        "mac_search.restores-too-much",
        "arc_consistency",
        "Restores more than the failed choice removed",
        "What the choices further up pruned stays pruned. Go back one level, not to the start.",
        restores_too_much,
    ),
    Mistake(
        "mac_search.no-inference",
        "arc_consistency",
        "Never prunes a domain",
        "After each assignment, restore arc consistency. If you do call ac3: do its arcs "
        "point at the assigned variable, so that the neighbors are the ones revised?",
        never_prunes,
    ),
    Mistake(
        "mac_search.only-forward-checks",
        "arc_consistency",
        "Only forward-checks",
        "A neighbor that shrinks can take support from its own neighbors. Let it spread.",
        only_forward_checks,
    ),
    Mistake(
        "mac_search.ignores-mrv",
        "mrv",
        "Takes the variables in their given order",
        "You wrote a function that chooses better. Does the search call it?",
        ignores_mrv,
    ),
    Mistake(
        "mac_search.ignores-lcv",
        "lcv",
        "Tries the values in their given order",
        "You wrote a function that orders them better. Does the search call it?",
        ignores_lcv,
    ),
)
task.attempts = ("step-limit", "isolated-variable", "no-unassign", "keeps-prunings")
