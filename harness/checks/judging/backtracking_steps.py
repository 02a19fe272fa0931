"""Judging the steps of a backtracking search: consistent, depth first, and never twice."""

from harness.checks.case import Case
from harness.checks.judging.search_tree import agrees_with, hidden_choices, nodes, replay_to
from harness.checks.model import Finding
from harness.checks.observation import Observation
from harness.problems.problem import Picks


def judge_consistent(case: Case, seen: Observation) -> Finding | None:
    tree = nodes(seen)
    cleared: set[Picks] = set()
    for index, node in enumerate(tree):
        if node.base in cleared:
            continue
        for x, y, *_ in case.problem.clashes(node.base):
            return Finding(
                "extended",
                "built on an inconsistent assignment.",
                f"{case.pair(x, node.base[x])} conflicts with {case.pair(y, node.base[y])}, yet "
                f"it went on to assign {case.name(node.variable)}.",
                "Test each value as you try it, and go deeper only if it passes.",
                marked=((x, y),),
                replay=replay_to(case, tree, index),
            )
        cleared.add(node.base)
    return hidden_choices(case, seen)


def judge_depth_first(case: Case, seen: Observation) -> Finding | None:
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
