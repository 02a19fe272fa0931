"""mac_search: backtracking that maintains arc consistency, with MRV and LCV."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from random import Random

from harness.checks.building.searches import failure_depth, patience_cases, pigeonhole_case
from harness.checks.building.shapes import (
    MIXES,
    Shape,
    ShapeRange,
    shaped,
)
from harness.checks.call import Call
from harness.checks.case import Case
from harness.checks.judging.parts import BY_CONSTRAINTS
from harness.checks.judging.search_tree import keeps_choices_to_itself
from harness.checks.judging.solutions import judge_search, search_mistakes
from harness.checks.model import (
    Finding,
    Mistake,
)
from harness.checks.task import Draw, Task
from harness.problems.definitions import (
    closure,
)
from harness.problems.problem import Problem, members
from harness.sandbox.inside.calls_format import Returns, Watch
from harness.tasks.template import backtracking_search
from harness.tasks.template.mac_search.method import RULES, first_fault, tally_choices
from harness.tasks.template.mac_search.mistakes import (
    always,
    keeps_prunings,
    never_prunes,
    only_forward_checks,
    restores_too_much,
)


def _made_consistent(case: Case) -> Case | None:
    masks = closure(case.problem, case.masks)
    if masks is None:
        return None
    return replace(Case.fresh(case.problem.restricted(masks)), seed=case.seed)


def _build_any(shape: Shape, rng: Random) -> Case:
    return Case.fresh(shape.problem(rng))


def _build_where(wanted: Callable[[bool, int], bool], shape: Shape, rng: Random) -> Case | None:
    """A problem on which the search goes as wanted. Tables drift toward where that is likely."""
    for _ in range(25):
        problem = shape.problem(rng)
        masks = closure(problem, problem.full)
        solved, height = (False, 0) if masks is None else failure_depth(problem, masks)
        if masks is not None and wanted(solved, height):
            return Case.fresh(problem)
        shape = replace(shape, looseness=shape.looseness + (-2 if solved else 2))
    return None


def _build_ring(shape: Shape, rng: Random) -> Case:
    """The gate's two best values fail half a ring away, and prune the solutions as they go.

    Its third best lies between two worse ones, so LCV matters after a failure too.
    """
    size, low, high, pair = 8, 0b111, 0b111 << 3, 0b11 << 6
    constraints = (
        (0, 1, "table", (1 << 8, low, high, pair, 1 << 9)),
        (0, size - 1, "table", (1 << 8, high, low, pair, 1 << 9)),
        *((x, x + 1, "==", ()) for x in range(1, size - 1)),
    )
    domains = tuple(tuple(shape.values(width)) for width in (5, *[10] * (size - 1)))
    return Case.fresh(Problem(shape.names(size, rng), domains, constraints))


def _going(draw: Draw, allowed: ShapeRange, wanted: Callable[[bool, int], bool]) -> Case | None:
    return shaped(draw, partial(_build_where, wanted), allowed)


_TABLES = ShapeRange(
    (6, 8), (3, 4), ("sparse", "dense"), (MIXES[0], ("table", "table", "!=")), (60, 75)
)
_WIDE = ShapeRange((5, 7), (6, 7), ("tree", "ring", "sparse"), MIXES[:2], (45, 70))
task = Task(
    "mac_search",
    "csp",
    "Return a solution, or None if there is none, by backtracking with MRV and LCV.",
    returns=Returns.SOLUTION,
    helpers=backtracking_search.task.helpers,
)


@task.cases(count=40)
def mixed(draw: Draw) -> Case | None:
    return shaped(draw, _build_any, ShapeRange((1, 6), (1, 4)))


@task.cases(count=36, name="open", admit=_made_consistent, watch=Watch.CHOICES)
def loose(draw: Draw) -> Case | None:
    return _going(draw, ShapeRange((4, 7), (3, 5), looseness=(55, 80)), lambda solved, _: solved)


@task.cases(count=36, admit=_made_consistent, watch=Watch.CHOICES)
def dead_ends(draw: Draw) -> Case | None:
    return _going(draw, _TABLES, lambda solved, height: solved and height >= 1)


@task.cases(count=18, admit=_made_consistent, watch=Watch.CHOICES)
def deep_dead_ends(draw: Draw) -> Case | None:
    return _going(draw, _TABLES, lambda solved, height: solved and height >= 2)


@task.cases(count=1, more=4, admit=_made_consistent, watch=Watch.CHOICES)
def ring(draw: Draw) -> Case | None:
    return shaped(draw, _build_ring, ShapeRange())


@task.cases(count=10, admit=_made_consistent, watch=Watch.CHOICES)
def wide(draw: Draw) -> Case | None:
    return _going(draw, _WIDE, lambda solved, _: solved)


@task.cases(count=10, admit=_made_consistent, watch=Watch.CHOICES)
def unsolvable(draw: Draw) -> Case | None:
    return _going(draw, _TABLES, lambda solved, height: not solved and height >= 2)


consistent = loose + dead_ends + deep_dead_ends + ring + wide + unsolvable
consistent += pigeonhole_case(task, _made_consistent)
patience_cases(task, decoys=2)


@task.check(weight=6, title="Right answers")
def solution(call: Call) -> Finding | None:
    """Return a solution, or `None` when there is none. Never give up early. You will want your own
    `ac3`, `select_unassigned_variable` and `order_domain_values` here.
    """
    hint = "When a choice fails, does every value that was pruned because of it come back?"
    return judge_search(call.case, call.seen, hint)


@task.check(weight=3, cases=[consistent])
def arc_consistency(call: Call) -> Finding | None:
    """At each choice among two or more values, the domains are arc consistent, and have lost no
    value that belongs to a solution of the choices so far. This is judged on problems that start
    arc consistent, so a first full AC-3 is up to you. You may prune a value that has failed, and
    then stay with the variable or choose anew.
    """
    return first_fault("arc_consistency", call.case, call.seen)


@task.check(weight=2, title="MRV", cases=[consistent], tally=tally_choices)
def mrv(call: Call) -> Finding | None:
    """Each such choice takes a variable with the fewest values left. Variables with one value left
    do not count: assign them whenever you like, or just read them off. The degree tie-break is not
    checked here.
    """
    return first_fault("mrv", call.case, call.seen)


@task.check(title="LCV", cases=[consistent], tally=tally_choices)
def lcv(call: Call) -> Finding | None:
    """Each such choice takes a least constraining value, of those that have not failed."""
    return first_fault("lcv", call.case, call.seen)


task.parts += BY_CONSTRAINTS
task.is_another_algorithm = lambda failed: all(rule in failed for rule in RULES)
task.recognizes(
    *search_mistakes("mac_search"),
    *(keeps_choices_to_itself("mac_search", rule) for rule in RULES),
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
        always(lambda node: all(m.bit_count() == 1 for m in node.masks[: node.variable])),
    ),
    Mistake(
        "mac_search.ignores-lcv",
        "lcv",
        "Tries the values in their given order",
        "You wrote a function that orders them better. Does the search call it?",
        always(lambda node: node.value == members(node.masks[node.variable])[0]),
    ),
)
