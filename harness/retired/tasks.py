"""What the built-in tasks offered on positions and masks."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from harness.checks.call import Call
from harness.checks.case import Case
from harness.checks.judging.mac_steps import IF_CONSISTENT
from harness.checks.judging.search_tree import Node, nodes
from harness.checks.model import Finding, Judge, Trial, fails_only_by
from harness.checks.observation import Observation
from harness.problems.definitions import clashing_neighbors
from harness.tasks.template import min_conflicts


def disagreeing(case: Case) -> list[int]:
    return clashing_neighbors(case.problem, case.picks, case.focus[0], case.value)


def disagreeing_but_zero(case: Case) -> list[int]:
    return [y for y in disagreeing(case) if case.problem.domains[y][case.picks[y]]]


def disagreeing_with_own_value(case: Case) -> list[int]:
    own = case.picks[case.focus[0]]
    return disagreeing(case if own < 0 else replace(case, value=own))


def _all_neighbors(case: Case, x: int) -> int:
    return len(case.problem.supports[x])


def _unassigned_neighbors(case: Case, x: int) -> int:
    return sum(case.picks[y] < 0 for y in case.problem.supports[x])


DEGREES = {
    "all": {"neighbors": _all_neighbors},
    "unassigned": {"unassigned neighbors": _unassigned_neighbors},
    "either": {"neighbors": _all_neighbors, "unassigned neighbors": _unassigned_neighbors},
}


def always(test: Callable[[Node], bool]) -> Callable[[Sequence[Trial]], bool]:
    """Fits if the test holds wherever a variable with several values is first tried."""

    def first_tries(seen: Observation) -> list[Node]:
        firsts = {(node.base, node.variable): node for node in reversed(nodes(seen))}
        return [node for node in firsts.values() if node.masks[node.variable].bit_count() > 1]

    return lambda trials: (
        fails_only_by("mrv", "lcv", IF_CONSISTENT)(trials)
        and all(test(node) for trial in trials for node in first_tries(trial.seen))
    )


def _judge(name: str) -> Judge:
    check = next(check for check in min_conflicts.task.checks if check.name == name)

    def judge(case: Case, seen: Observation) -> Finding | None:
        return Call(min_conflicts.task, None, case, seen).judged_by(check)

    return judge


judge_escape, judge_moves, judge_stop = map(_judge, ("escapes", "moves", "stops"))
