"""backtracking_search: plain depth-first search over consistent assignments."""

from random import Random

from harness.checks.building.searches import greedy_fails, patience_cases, pigeonhole_case
from harness.checks.building.shapes import Shape, ShapeRange, shaped
from harness.checks.call import Call
from harness.checks.case import Case
from harness.checks.judging.parts import BY_CONSTRAINTS
from harness.checks.judging.search_tree import (
    agrees_with,
    hidden_choices,
    keeps_choices_to_itself,
    nodes,
    replay_to,
)
from harness.checks.judging.solutions import judge_search, search_mistakes
from harness.checks.model import Finding, Mistake, OnTimeout, fails_only_by
from harness.checks.observation import Observation
from harness.checks.task import Draw, Task
from harness.problems.definitions import closure, solution_within
from harness.problems.problem import Picks, Problem
from harness.sandbox.inside.calls_format import Returns, Watch


def _judge_consistent(case: Case, seen: Observation) -> Finding | None:
    tree = nodes(seen)
    cleared: set[Picks] = set()
    for index, node in enumerate(tree):
        if node.base in cleared:
            continue
        for x, y, *_ in case.problem.clashes(node.base):
            return Finding(
                "extended",
                "built on an inconsistent assignment.",
                f"{case.pair(x, node.base[x])} clashes with {case.pair(y, node.base[y])}, "
                f"yet it went on to assign {case.name(node.variable)}.",
                "Test each value as you try it, and go deeper only if it passes.",
                marked=((x, y),),
                replay=replay_to(case, tree, index),
            )
        cleared.add(node.base)
    return hidden_choices(case, seen)


def _judge_repeats(case: Case, seen: Observation) -> Finding | None:
    tree = nodes(seen)
    orders: list[tuple[int, ...]] = []
    first_order: dict[Picks, tuple[int, ...]] = {}
    for index, node in enumerate(tree):
        order = () if node.parent is None else orders[node.parent]
        orders.append((*order, node.variable))
        earlier = first_order.setdefault(node.base, order)
        # A solution may be written back in any order.
        if sorted(earlier) == sorted(order) and earlier != order:  # noqa: SIM102
            if not agrees_with(node.base, seen.value):
                return Finding(
                    "repeated",
                    "searched the same assignment twice.",
                    f"It reached {case.assignment(node.base)} in the order "
                    f"{', '.join(map(case.name, earlier))}, and again in the order "
                    f"{', '.join(map(case.name, order))}.",
                    "Pick one variable per level. If none of its values works, no other will help.",
                    replay=replay_to(case, tree, index),
                )
    return _breadth_first(case, seen) or hidden_choices(case, seen)


def _breadth_first(case: Case, seen: Observation) -> Finding | None:
    """A return to a branch after the search has built on a rival of it."""
    tree, path = nodes(seen), set[Picks]()
    left: set[Picks] = set()
    explored: set[Picks] = set()  # built on two levels deep, which no mere trial is
    for index, node in enumerate(tree):
        if node.parent is None or node.base in path:
            continue
        above = tree[node.parent].base
        again = node.base in left and node.base in explored
        explored.add(above)
        if (again or above in left) and not agrees_with(node.base, seen.value):
            branch = case.assignment(node.base if again else above)
            return Finding(
                "not-depth-first",
                "did not search depth first.",
                f"It left {branch} for another branch, and later came back to it.",
                "Finish everything below a choice before you try its next value: use a stack.",
                replay=replay_to(case, tree, index),
            )
        rivals = {old for old in path if any(0 <= a != b >= 0 for a, b in zip(old, node.base))}
        left |= rivals
        left.discard(node.base)
        path = path - rivals | {node.base}
    return None


def _build(shape: Shape, rng: Random) -> Case:
    return Case.fresh(shape.problem(rng))


def _build_with_dead_ends(shape: Shape, rng: Random) -> Case | None:
    solvable = rng.random() < 0.7
    for _ in range(40):
        problem = shape.problem(rng)
        if greedy_fails(problem) and closure(problem, problem.full) is not None:  # noqa: SIM102
            if (solution_within(problem, problem.full) is not None) == solvable:
                return Case.fresh(problem)
    return None


def _build_thrashing(shape: Shape, rng: Random) -> Case:
    """The first value fails only at the last variable, over 10,000 assignments later."""
    widths = (2, *[3] * 6, *[2] * 3, 1)
    domains = tuple(tuple(range(width)) for width in widths)
    return Case.fresh(
        Problem(tuple(range(len(widths))), domains, ((0, len(widths) - 1, "!=", ()),))
    )


task = Task(
    "backtracking_search",
    "csp",
    "Return a solution, or None if there is none, by plain depth-first backtracking.",
    returns=Returns.SOLUTION,
    helpers=(
        *("is_complete", "is_consistent", "count_conflicts", "revise", "ac1", "ac3"),
        *("forward_check", "select_unassigned_variable", "order_domain_values"),
    ),
)


@task.cases(count=50, watch=Watch.CHOICES)
def mixed(draw: Draw) -> Case | None:
    return shaped(draw, _build, ShapeRange((1, 5), (1, 3)))


@task.cases(count=60, watch=Watch.CHOICES)
def dead_ends(draw: Draw) -> Case | None:
    return shaped(draw, _build_with_dead_ends, ShapeRange((3, 6), (2, 3)))


small = mixed + dead_ends + pigeonhole_case(task)
patience_cases(task, decoys=1)


@task.cases(count=1, on_timeout=OnTimeout.SKIP)
def thrashing(draw: Draw) -> Case | None:
    return shaped(draw, _build_thrashing, ShapeRange())


@task.check(weight=6, title="Right answers")
def solution(call: Call) -> Finding | None:
    """Return a solution, or `None` when there is none. Never give up early. Any order of variables
    and values is fine, with or without recursion. Pruning is not needed, and not penalized.
    """
    hint = "After a dead end, is the choice fully undone, and is the next value tried?"
    return judge_search(call.case, call.seen, hint)


@task.check(weight=2, title="Consistent choices", cases=[small])
def consistent(call: Call) -> Finding | None:
    """Never extend an inconsistent assignment. Assigning first and testing after is fine."""
    return _judge_consistent(call.case, call.seen)


@task.check(weight=2, cases=[small])
def depth_first(call: Call) -> Finding | None:
    """Finish a branch before you build on the next, and never build on the same assignment again
    after reaching it in another variable order.
    """
    return _judge_repeats(call.case, call.seen)


task.parts += BY_CONSTRAINTS
task.is_another_algorithm = lambda failed: "consistent" in failed or "depth_first" in failed
task.recognizes(
    *search_mistakes("backtracking_search"),
    keeps_choices_to_itself("backtracking_search", "consistent"),
    keeps_choices_to_itself("backtracking_search", "depth_first"),
    Mistake(
        "backtracking_search.tests-too-late",
        "consistent",
        "Goes deeper after a clash",
        "A clash never goes away further down. Finding it at once is what backtracking saves.",
        fails_only_by("extended"),
    ),
    Mistake(
        "backtracking_search.every-variable-order",
        "depth_first",
        "Tries every order of the variables",
        "Assignments commute: A then B is the same as B then A. Branch on values only.",
        fails_only_by("repeated"),
    ),
)
