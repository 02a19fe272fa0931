"""mac_search: backtracking that maintains arc consistency, with MRV and LCV."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from random import Random

from harness.checks import backtracking_search
from harness.checks.case import Case
from harness.checks.mac_method import IF_CONSISTENT, RULES, first_fault, tally_choices
from harness.checks.model import Check, Finding, Group, Mistake, Task, Trial, fails_only_by
from harness.checks.observation import Observation
from harness.checks.search_tree import Node, is_unpruned, keeps_choices_to_itself, nodes
from harness.checks.shapes import MIXES, Shape, Shapes
from harness.checks.solutions import (
    LAST_VALUES,
    PIGEONHOLE,
    judge_search,
    long_search,
    search_mistakes,
)
from harness.problems.definitions import (
    closure,
    forward_checked,
    narrowed,
    replaced,
    ruled_out,
    solution_within,
)
from harness.problems.problem import UNASSIGNED, Masks, Problem, members


def _judge_solution(case: Case, seen: Observation) -> Finding | None:
    hint = "When a choice fails, does every value that was pruned because of it come back?"
    return judge_search(case, seen, hint)


def _made_consistent(case: Case) -> Case | None:
    masks = closure(case.problem, case.masks)
    if masks is None:
        return None
    return replace(Case.fresh(case.problem.restricted(masks)), seed=case.seed)


def failure_depth(problem: Problem, masks: Masks) -> tuple[bool, int]:
    """Whether MRV and LCV find a solution, and the height of their tallest failed subtree."""
    undecided = [(mask.bit_count(), x) for x, mask in enumerate(masks) if mask & mask - 1]
    if not undecided:
        return True, 0
    (_, x), nobody, tallest = min(undecided), (UNASSIGNED,) * problem.size, 0
    for a in sorted(members(masks[x]), key=partial(ruled_out, problem, masks, nobody, x)):
        below = closure(problem, replaced(masks, x, 1 << a), [x])
        solved, height = (False, 0) if below is None else failure_depth(problem, below)
        if solved:
            return True, max(tallest, height)
        tallest = max(tallest, height + 1)
    return False, tallest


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


def _searches(name: str, count: int, shapes: Shapes, wanted: Callable[[bool, int], bool]) -> Group:
    return Group(name, count, shapes, partial(_build_where, wanted), _made_consistent, "choices")


def _retries(seen: Observation) -> Iterator[tuple[Node, Node]]:
    """Each two tries of one variable at one place."""
    previous: dict[tuple[object, int], Node] = {}
    for node in nodes(seen):
        if (earlier := previous.get((node.base, node.variable))) is not None:
            yield earlier, node
        previous[node.base, node.variable] = node


def _keeps_prunings(trials: Sequence[Trial]) -> bool:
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


def _restores_too_much(trials: Sequence[Trial]) -> bool:
    """Every retry starts from the initial domains of the unassigned variables."""
    return _regains_values(trials) and all(
        second.masks[y] == case.masks[y]
        for case, seen, _ in trials
        for _, second in _retries(seen)
        for y, a in enumerate(second.base)
        if a < 0 and y != second.variable
    )


def _never_prunes(trials: Sequence[Trial]) -> bool:
    untouched = (is_unpruned(case, node) for case, seen, _ in trials for node in nodes(seen))
    return fails_only_by("unpruned")(trials) and all(untouched)


def _only_forward_checks(trials: Sequence[Trial]) -> bool:
    def expected(case: Case, node: Node) -> Masks:
        masks = narrowed(case.masks, node.base)
        for x, a in enumerate(node.base):
            masks = masks if a < 0 else forward_checked(case.problem, masks, node.base, x)
        return masks

    states = [(trial.case, node) for trial in trials for node in nodes(trial.seen)]
    return bool(states) and all(node.masks == expected(case, node) for case, node in states)


def _always(test: Callable[[Node], bool]) -> Callable[[Sequence[Trial]], bool]:
    """Fits if the test holds wherever a variable with several values is first tried."""

    def first_tries(seen: Observation) -> list[Node]:
        firsts = {(node.base, node.variable): node for node in reversed(nodes(seen))}
        return [node for node in firsts.values() if node.masks[node.variable].bit_count() > 1]

    return lambda trials: (
        fails_only_by("mrv", "lcv", IF_CONSISTENT)(trials)
        and all(test(node) for trial in trials for node in first_tries(trial.seen))
    )


_TABLES = Shapes(
    (6, 8), (3, 4), ("sparse", "dense"), (MIXES[0], ("table", "table", "!=")), (60, 75)
)
_WIDE = Shapes((5, 7), (6, 7), ("tree", "ring", "sparse"), MIXES[:2], (45, 70))
ANY = Group("mixed", 40, Shapes((1, 6), (1, 4)), _build_any)
_RING = Group("ring", 1, Shapes(), _build_ring, _made_consistent, "choices")
CONSISTENT = (
    _searches("open", 36, Shapes((4, 7), (3, 5), looseness=(55, 80)), lambda solved, _: solved),
    _searches("dead_ends", 36, _TABLES, lambda solved, height: solved and height >= 1),
    _searches("deep_dead_ends", 18, _TABLES, lambda solved, height: solved and height >= 2),
    _RING,
    _RING.more(4),
    _searches("wide", 10, _WIDE, lambda solved, _: solved),
    _searches("unsolvable", 10, _TABLES, lambda solved, height: not solved and height >= 2),
    replace(PIGEONHOLE, admit=_made_consistent),
)
TASK = Task(
    "mac_search",
    "csp",
    "solution",
    (
        Check(
            "solution",
            "Right answers",
            6,
            (ANY, *CONSISTENT, *LAST_VALUES, long_search(colors=6, decoys=2)),
            _judge_solution,
            "Return a solution, or `None` when there is none. Never give up early. You will want "
            "your own `ac3`, `select_unassigned_variable` and `order_domain_values` here.",
        ),
        Check(
            "arc_consistency",
            "Arc consistency",
            3,
            CONSISTENT,
            partial(first_fault, "arc_consistency"),
            "At each choice among two or more values, the domains are arc consistent, and have "
            "lost no value that belongs to a solution of the choices so far. This is judged on "
            "problems that start arc consistent, so a first full AC-3 is up to you. You may prune "
            "a value that has failed, and then stay with the variable or choose anew.",
        ),
        Check(
            "mrv",
            "MRV",
            2,
            CONSISTENT,
            partial(first_fault, "mrv"),
            "Each such choice takes a variable with the fewest values left. Variables with one "
            "value left do not count: assign them whenever you like, or just read them off. "
            "The degree tie-break is not checked here.",
            tally_choices,
        ),
        Check(
            "lcv",
            "LCV",
            1,
            CONSISTENT,
            partial(first_fault, "lcv"),
            "Each such choice takes a least constraining value, of those that have not failed.",
            tally_choices,
        ),
    ),
    (
        *search_mistakes("mac_search"),
        *(keeps_choices_to_itself("mac_search", rule) for rule in RULES),
        *(
            Mistake(
                "mac_search.keeps-prunings",
                check,
                "Does not restore the domains after a failed choice",
                "unassign gives back one variable's domain. What about those that AC-3 pruned?",
                _keeps_prunings,
            )
            for check in ("solution", "arc_consistency")
        ),
        Mistake(
            "mac_search.restores-too-much",
            "arc_consistency",
            "Restores more than the failed choice removed",
            "What the choices further up pruned stays pruned. Go back one level, not to the start.",
            _restores_too_much,
        ),
        Mistake(
            "mac_search.no-inference",
            "arc_consistency",
            "Never prunes a domain",
            "After each assignment, restore arc consistency. If you do call ac3: do its arcs "
            "point at the assigned variable, so that the neighbors are the ones revised?",
            _never_prunes,
        ),
        Mistake(
            "mac_search.only-forward-checks",
            "arc_consistency",
            "Only forward-checks",
            "A neighbor that shrinks can take support from its own neighbors. Let it spread.",
            _only_forward_checks,
        ),
        Mistake(
            "mac_search.ignores-mrv",
            "mrv",
            "Takes the variables in their given order",
            "You wrote a function that chooses better. Does the search call it?",
            _always(lambda node: all(m.bit_count() == 1 for m in node.masks[: node.variable])),
        ),
        Mistake(
            "mac_search.ignores-lcv",
            "lcv",
            "Tries the values in their given order",
            "You wrote a function that orders them better. Does the search call it?",
            _always(lambda node: node.value == members(node.masks[node.variable])[0]),
        ),
    ),
    helpers=backtracking_search.TASK.helpers,
)
