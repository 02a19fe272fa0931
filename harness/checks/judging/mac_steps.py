"""Judging each real choice of a MAC search: arc consistency, MRV and LCV."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from operator import or_

from harness.checks.case import Case
from harness.checks.judging.pruning import unsupported
from harness.checks.judging.search_tree import (
    Node,
    agrees_with,
    hidden_choices,
    is_unpruned,
    nodes,
    replay_to,
)
from harness.checks.model import Finding, Trial
from harness.checks.observation import Observation
from harness.common.text import counted
from harness.problems.definitions import (
    closure,
    forward_checked,
    inconsistent_arcs,
    narrowed,
    replaced,
    ruled_out,
    solution_within,
)
from harness.problems.problem import Masks, Picks, members

RULES = ("arc_consistency", "mrv", "lcv")
# The code of a choice that is poor only if the search has arc-consistent domains of its own.
IF_CONSISTENT = "poor-if-consistent"
Tries = list[tuple[int, Masks]]  # each value tried at one place, and the domains it came from


def first_fault(rule: str, case: Case, seen: Observation) -> Finding | None:
    """The first choice that breaks one of the RULES."""
    if "mac" not in seen.memo:
        seen.memo["mac"] = _Review(case, seen).faults()
    fault: Finding | None = seen.memo["mac"].get(rule)
    return fault or hidden_choices(case, seen)


def tally_choices(trials: Sequence[Trial]) -> tuple[str, str] | None:
    """A search that is seen not to propagate answers only for the domains that it does have."""
    codes = [trial.finding.code for trial in trials if trial.finding is not None]
    if IF_CONSISTENT in codes and any(
        first_fault("arc_consistency", case, seen) for case, seen, _ in trials
    ):
        return next(((code, "") for code in codes if code != IF_CONSISTENT), None)
    return "", ""


class _Review:
    def __init__(self, case: Case, seen: Observation) -> None:
        self._case, self._problem = case, case.problem
        steps, end = nodes(seen), _end_of_search(case, seen)
        self._tree = [node for node in steps if node.number < end]
        self._first_children = {node.parent: node for node in reversed(self._tree)}
        self._choices = {node.parent for node in steps}
        if steps and agrees_with(_result(steps[-1]), seen.value):
            self._choices.add(len(steps) - 1)
        # A search may keep its domains to itself. Then its choices must suit the true ones.
        self._private = all(is_unpruned(case, node) for node in self._tree)
        self._ideals: dict[Picks, Masks | None] = {case.picks: case.masks}

    def faults(self) -> dict[str, Finding]:
        found: dict[str, Finding] = {}
        places: list[Picks] = []  # where each step was taken, forced steps aside
        forced: list[bool] = []
        views: dict[tuple[Picks, int], Tries] = {}
        for index, node in enumerate(self._tree):
            after_forced = node.parent is not None and forced[node.parent]
            places.append(places[node.parent or 0] if after_forced else node.base)
            state = self._state(node)
            forced.append(state is None)
            if state is None:
                continue
            # The variable and the order of its values may date from an earlier try at this place.
            tries = views.setdefault((places[-1], node.variable), [])
            tries.append((node.value, state))
            if len(tries) > 1 and self._restores_late(index, state, tries[-2][1]):
                tries.append((node.value, tries[-2][1]))
            if (ideal := self._ideal(node)) and self._pruned_ahead(node, state, ideal):
                tries.append((node.value, ideal))
            if index not in self._choices:
                continue
            for rule, judge in zip(RULES, (self._propagation, self._variable, self._value)):
                settled = rule in found and found[rule].code != IF_CONSISTENT
                if settled or (fault := judge(node, tries)) is None:
                    continue
                if rule != "arc_consistency" and self._suits_weaker_domains(judge, node):
                    if rule in found:
                        continue
                    fault = replace(fault, code=IF_CONSISTENT)
                assumed = tries[-1][1] != node.masks and tries[-1][1] == self._ideal(node)
                if not (assumed and self._may_have_refuted(node)):
                    found[rule] = replace(fault, replay=replay_to(self._case, self._tree, index))
        return found

    def _suits_weaker_domains(
        self, judge: Callable[[Node, Tries], Finding | None], node: Node
    ) -> bool:
        """Whether a search that prunes nothing chose well from all values, or all that agree."""
        if not self._private:
            return False
        unpruned = agreeing = narrowed(self._case.masks, node.base)
        for x, a in enumerate(node.base):
            if a >= 0:
                agreeing = forward_checked(self._problem, agreeing, node.base, x)
        return any(judge(node, [(node.value, masks)]) is None for masks in (unpruned, agreeing))

    def _restores_late(self, index: int, state: Masks, earlier: Masks) -> bool:
        """Whether a retry may have got the earlier try's domains back just after its assign."""
        if state == earlier or not _is_within(state, earlier):
            return False
        child = self._first_children.get(index)
        return child is None or _is_within(self._ideal(child) or (), child.masks)

    def _may_have_refuted(self, node: Node) -> bool:
        """Whether a legal first choice fails, here or above, and so may have been pruned unseen."""
        problem, ideal = self._problem, self._ideal(node) or ()
        sizes = {x: mask.bit_count() for x, mask in enumerate(ideal) if mask & mask - 1}
        for x in (x for x, size in sizes.items() if size == min(sizes.values())):
            cost = {1 << a: ruled_out(problem, ideal, node.base, x, a) for a in members(ideal[x])}
            firsts = (only for only in cost if cost[only] == min(cost.values()))
            if not all(solution_within(problem, replaced(ideal, x, only), [x]) for only in firsts):
                return True
        return node.parent is not None and self._may_have_refuted(self._tree[node.parent])

    def _ideal(self, node: Node) -> Masks | None:
        """The arc-consistent domains under the choices before this step."""
        if node.base not in self._ideals:
            parent = None if node.parent is None else self._tree[node.parent]
            if parent is None:
                ideal = closure(self._problem, narrowed(self._case.masks, node.base))
            else:
                x, only, ideal = parent.variable, 1 << parent.value, self._ideal(parent)
                if ideal is not None and ideal[x] != only:
                    ideal = closure(self._problem, replaced(ideal, x, ideal[x] & only), [x])
            self._ideals[node.base] = ideal
        return self._ideals[node.base]

    def _state(self, node: Node) -> Masks | None:
        """The domains that the step chose from, or None if it had only one value to take."""
        x, only, ideal = node.variable, 1 << node.value, self._ideal(node)
        state = replaced(node.masks, x, node.masks[x] | only)
        if ideal is None or not ideal[x] & only:
            return None if state[x] == only else state
        if self._private:
            state = ideal
        elif state[x] == only and ideal[x] != only:
            # Either the other values have failed, or the domain was cut down just before.
            others = replaced(ideal, x, ideal[x] & ~only)
            state = ideal if solution_within(self._problem, others, [x]) else state
        return None if state[x] == only else state

    def _pruned_ahead(self, node: Node, state: Masks, ideal: Masks) -> bool:
        """Whether it had pruned for this very value just before assigning it, and nothing else."""
        if state == ideal or not _is_within(state, ideal):
            return False
        x = node.variable
        after = closure(self._problem, replaced(ideal, x, ideal[x] & 1 << node.value), [x])
        return (
            forward_checked(self._problem, state, _result(node), x) == state
            and after is not None
            and _is_within(after, state)
        )

    def _propagation(self, node: Node, tries: Tries) -> Finding | None:
        case, x, state, ideal = self._case, node.variable, tries[-1][1], self._ideal(node)
        if state == ideal:
            return None
        before = f"Just before the choice {case.pair(x, node.value)}, "
        with_refuted = replaced(state, x, reduce(or_, (masks[x] for _, masks in tries)))
        readings = [with_refuted, *(masks for a, masks in tries if a == node.value)]
        if all(inconsistent_arcs(self._problem, masks) for masks in readings):
            arcs = inconsistent_arcs(self._problem, state)
            y, z = next((arc for arc in arcs if state[arc[1]]), arcs[0])
            return Finding(
                "unpruned" if self._private else "inconsistent",
                "made a choice on domains that were not arc consistent.",
                before + unsupported(case, state, y, z),
                "After each assignment, propagate until nothing changes. After a failure, go back "
                "to the domains as they were just before that assignment.",
                marked=((y, z),),
            )
        for y, (should, has) in enumerate(zip(ideal or (), state)):
            if ideal is None or not should & ~has:
                continue
            lost = solution_within(self._problem, replaced(ideal, y, should & ~has), [y])
            if lost is not None:
                return Finding(
                    "lost",
                    "lost a value that a solution needs.",
                    f"{before}{case.name(y)} lacks the value {case.label(y, lost[y])}, although "
                    f"{case.assignment(lost)} is a solution.",
                    "What was pruned under a failed choice must come back when you undo it.",
                )
        return None

    def _variable(self, node: Node, tries: Tries) -> Finding | None:
        case, x = self._case, node.variable
        for _, state in tries:
            size = state[x].bit_count()
            smaller = [y for y, mask in enumerate(state) if 1 < mask.bit_count() < size]
            if not smaller:
                return None
        y = min(smaller, key=lambda y: state[y].bit_count())
        return Finding(
            "mrv",
            "did not follow MRV.",
            f"It chose {case.name(x)}, with {size} values left, while {case.name(y)} had only "
            f"{case.values(y, state[y])}.",
            "Choose the variable again at each level, from the domains as they are then.",
        )

    def _value(self, node: Node, tries: Tries) -> Finding | None:
        case, x, a = self._case, node.variable, node.value
        for _, state in tries:
            cost = {
                b: ruled_out(self._problem, state, node.base, x, b)
                for b in members(state[x] | 1 << a)
            }
            cheaper = sum(1 << b for b in cost if cost[b] < cost[a])
            better = cheaper and solution_within(self._problem, replaced(state, x, cheaper))
            if not better:
                return None
        assert isinstance(better, tuple)
        return Finding(
            "lcv",
            "did not follow LCV.",
            f"It went on with {case.pair(x, a)}, which rules out {counted(cost[a], 'value')}, "
            f"while {case.pair(x, better[x])} rules out {cost[better[x]]} and leads to a solution.",
            "Order the values again for each choice, the least constraining first.",
        )


def _is_within(inner: Masks, outer: Masks) -> bool:
    return not any(values & ~allowed for values, allowed in zip(inner, outer))


def _result(node: Node) -> Picks:
    return replaced(node.base, node.variable, node.value)


def _end_of_search(case: Case, seen: Observation) -> int:
    """How many steps there are, less a final copying of the solution into the problem.

    That assigns each variable once, and prunes nothing on the way.
    """
    size = case.problem.size
    last = seen.steps[-size:]
    copied = (
        len(seen.steps) > size
        and isinstance(seen.value, tuple)
        and {(step.variable, step.value) for step in last} == set(enumerate(seen.value))
        and all(
            had == has or y in (before.variable, after.variable)
            for before, after in pairwise(last)
            for y, (had, has) in enumerate(zip(before.masks, after.masks))
        )
    )
    return len(seen.steps) - size * copied
