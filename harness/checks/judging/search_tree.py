"""Reading a search tree out of recorded steps, whichever way the search undoes or copies."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from harness.checks.case import Case
from harness.checks.model import Finding, Mistake, Scene, fails_only_by
from harness.checks.observation import Observation
from harness.problems.definitions import closure, narrowed, replaced
from harness.problems.problem import UNASSIGNED, Masks, Picks, members

MAX_SCENES = 40

HIDDEN = "hidden"  # the code of a search whose choices cannot be seen


class Node(NamedTuple):
    """One call of assign."""

    variable: int
    value: int
    base: Picks  # what was assigned to the other variables
    masks: Masks
    parent: int | None  # the latest step that arrived at `base`
    number: int  # its place among the recorded steps


def nodes(seen: Observation) -> list[Node]:
    if "nodes" not in seen.memo:
        tree: list[Node] = []
        latest: dict[Picks, int] = {}
        for number, (x, a, picks, masks) in enumerate(seen.steps):
            base = picks if picks[x] < 0 else replaced(picks, x, UNASSIGNED)
            result = replaced(base, x, a)
            # Giving a variable the value that it has, or had until just now, chooses nothing.
            if picks[x] != a and not (result in latest and _is_current(tree, latest[result])):
                tree.append(Node(x, a, base, masks, latest.get(base), number))
                latest[result] = len(tree) - 1
        seen.memo["nodes"] = tree
    return list(seen.memo["nodes"])


def _is_current(tree: list[Node], index: int) -> bool:
    """Whether this step is the last one, or the last one builds on it."""
    above: int | None = len(tree) - 1
    while above is not None and above > index:
        above = tree[above].parent
    return above == index


def agrees_with(picks: Picks, solution: Picks | bool | None) -> bool:
    return isinstance(solution, tuple) and all(a < 0 or a == b for a, b in zip(picks, solution))


def is_unpruned(case: Case, node: Node) -> bool:
    """Whether the other variables had lost nothing but by being assigned."""
    untouched = narrowed(case.masks, node.base)
    return replaced(node.masks, node.variable, untouched[node.variable]) == untouched


def hidden_choices(case: Case, seen: Observation) -> Finding | None:
    """No step was recorded, on a problem that cannot be settled without a choice."""
    if seen.steps:
        return None
    left = _after_probing(case)
    if left is None or all(mask.bit_count() == 1 for mask in left):
        return None
    return Finding(
        HIDDEN,
        "did not show its choices.",
        "This problem needs a search, but csp.assign was never called, so the grader cannot see "
        "your algorithm.",
        "Make each choice with csp.assign, on the problem or a copy, at the time you make it.",
    )


def _after_probing(case: Case) -> Masks | None:
    """The domains less each value that propagation refutes, as a search may test first."""
    left = closure(case.problem, case.masks)
    while left is not None:
        probes = ((x, 1 << a) for x, mask in enumerate(left) for a in members(mask))
        for x, only in probes:
            if closure(case.problem, replaced(left, x, only), [x]) is None:
                left = closure(case.problem, replaced(left, x, left[x] ^ only), [x])
                break
        else:
            break
    return left


def keeps_choices_to_itself(task: str, check: str) -> Mistake:
    return Mistake(
        f"{task}.hidden-choices",
        check,
        "Does not use csp.assign",
        "The grader sees your algorithm through csp.assign. Call it for each choice as you make "
        "it.",
        fails_only_by(HIDDEN),
    )


def replay_to(case: Case, tree: Sequence[Node], last: int) -> Callable[[], list[Scene]]:
    """The steps up to and including the one that broke the rule."""

    def scenes() -> list[Scene]:
        shown = []
        for index in range(max(0, last + 1 - MAX_SCENES), last + 1):
            node = tree[index]
            went_back = index > 0 and node.parent != index - 1
            text = f"{'Go back, and assign' if went_back else 'Assign'} "
            text += f"{case.pair(node.variable, node.value)}."
            picks = replaced(node.base, node.variable, node.value)
            shown.append(Scene(text, node.variable, picks, node.masks))
        return shown

    return scenes
