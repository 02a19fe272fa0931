"""Recognizing the ways in which a MAC search goes wrong."""

from collections.abc import Callable, Iterator, Sequence

from harness.checks.case import Case
from harness.checks.judging.search_tree import Node, is_unpruned, nodes
from harness.checks.model import (
    Trial,
    fails_only_by,
)
from harness.checks.observation import Observation
from harness.problems.definitions import (
    forward_checked,
    narrowed,
    replaced,
    solution_within,
)
from harness.problems.problem import Masks
from harness.tasks.template.mac_search.method import IF_CONSISTENT


def _retries(seen: Observation) -> Iterator[tuple[Node, Node]]:
    """Each two tries of one variable at one place."""
    previous: dict[tuple[object, int], Node] = {}
    for node in nodes(seen):
        if (earlier := previous.get((node.base, node.variable))) is not None:
            yield earlier, node
        previous[node.base, node.variable] = node


def keeps_prunings(trials: Sequence[Trial]) -> bool:
    """Some retry started without values that the first try had, and lost a solution by that."""
    for case, seen, _ in [] if _regains_values(trials) else trials:
        for first, second in _retries(seen):
            x, rest = first.variable, first.masks[first.variable] & ~(1 << first.value)
            for y, (had, has) in enumerate(zip(first.masks, second.masks)):
                without = replaced(replaced(first.masks, x, rest), y, had & ~has)
                if y != x and had & ~has and solution_within(case.problem, without):
                    return True
    return False


def _regains_values(trials: Sequence[Trial]) -> bool:
    retries = [pair for trial in trials for pair in _retries(trial.seen)]
    return any(
        second.masks[y] & ~first.masks[y]
        for first, second in retries
        for y in range(len(first.masks))
        if y != first.variable
    )


def restores_too_much(trials: Sequence[Trial]) -> bool:
    """Every retry starts from the initial domains of the unassigned variables."""
    return _regains_values(trials) and all(
        second.masks[y] == case.masks[y]
        for case, seen, _ in trials
        for _, second in _retries(seen)
        for y, a in enumerate(second.base)
        if a < 0 and y != second.variable
    )


def never_prunes(trials: Sequence[Trial]) -> bool:
    untouched = (is_unpruned(case, node) for case, seen, _ in trials for node in nodes(seen))
    return fails_only_by("unpruned")(trials) and all(untouched)


def only_forward_checks(trials: Sequence[Trial]) -> bool:
    def expected(case: Case, node: Node) -> Masks:
        masks = narrowed(case.masks, node.base)
        for x, a in enumerate(node.base):
            masks = masks if a < 0 else forward_checked(case.problem, masks, node.base, x)
        return masks

    states = [(trial.case, node) for trial in trials for node in nodes(trial.seen)]
    return bool(states) and all(node.masks == expected(case, node) for case, node in states)


def always(test: Callable[[Node], bool]) -> Callable[[Sequence[Trial]], bool]:
    """Fits if the test holds wherever a variable with several values is first tried."""

    def first_tries(seen: Observation) -> list[Node]:
        firsts = {(node.base, node.variable): node for node in reversed(nodes(seen))}
        return [node for node in firsts.values() if node.masks[node.variable].bit_count() > 1]

    return lambda trials: (
        fails_only_by("mrv", "lcv", IF_CONSISTENT)(trials)
        and all(test(node) for trial in trials for node in first_tries(trial.seen))
    )
