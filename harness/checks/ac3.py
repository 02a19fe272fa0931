"""ac3: arc consistency from a work list."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from random import Random

from harness.checks.case import Case
from harness.checks.fixpoint import (
    CLASHING,
    DEEP,
    LADDERS,
    MANY_ARCS,
    MIXED,
    SPREAD_HINT,
    ends_like,
    has_bystanders,
    judge_fixpoint,
    misses_wipe_out,
    sweep,
)
from harness.checks.model import (
    Check,
    Finding,
    Group,
    Mistake,
    Task,
    Trial,
    explained_by,
    fails_only_by,
)
from harness.checks.observation import Observation
from harness.checks.relays import CASCADES, RELAYS, looks_outward_again
from harness.checks.shapes import Shape, Shapes, assigned_agree, pruned
from harness.common.text import listing
from harness.problems.definitions import closure, inconsistent_arcs, narrowed, replaced
from harness.problems.problem import members

MAX_REPEATS = 8  # one pass needs 2; the rest is room for duplicates, and a sweeper needs 14
Arc = tuple[int, int]


def _build_with_arcs(shape: Shape, rng: Random) -> Case | None:
    case = pruned(shape.problem(rng), rng)
    problem, style = case.problem, rng.choice(("after a choice",) * 3 + ("needed", "none"))
    if style == "none":
        return replace(case, arcs=())
    if style == "needed":
        arcs = inconsistent_arcs(problem, case.masks)
        arcs += rng.sample(problem.arcs(), min(len(problem.arcs()), rng.randint(0, 2)))
        return replace(case, arcs=tuple(rng.sample(arcs, len(arcs))))
    if (masks := closure(problem, case.masks)) is None:
        return None
    x = max(rng.sample(range(shape.size), 2), key=lambda x: masks[x].bit_count())
    picks = replaced(case.picks, x, rng.choice(members(masks[x])))
    toward_x = tuple((y, x) for y in problem.supports[x])
    return Case(problem, narrowed(masks, picks), picks, arcs=toward_x)


def _lists_every_inconsistent_arc(case: Case) -> Case | None:
    complete = not case.arcs or set(inconsistent_arcs(case.problem, case.masks)) <= set(case.arcs)
    return case if complete and assigned_agree(case) else None


def _judge_arcs(case: Case, seen: Observation) -> Finding | None:
    if case.arcs:
        return judge_fixpoint(case, seen)
    if seen.value and (seen.masks, seen.picks) == (case.masks, case.picks):
        return None
    return Finding(
        "empty-list",
        "mishandled an empty list of arcs.",
        "With arcs=[] there is nothing to revise: nothing changes, and the result is true.",
        "None and [] mean different things here.",
        "True",
        case.masks,
    )


def _judge_work_list(case: Case, seen: Observation) -> Finding | None:
    repeats = seen.counts.get("repeats", 0)
    if repeats <= MAX_REPEATS:
        return None
    return Finding(
        "repeats",
        "looked again at arcs that nothing had affected.",
        f"{listing(map(case.name, case.watched))} never lose a value, yet one pair of their "
        f"values was checked {repeats} times. The limit is {MAX_REPEATS}.",
        "When xi loses a value, only arcs that point at xi can have lost a support.",
        marked=tuple(a for a in case.problem.arcs() if set(a) <= set(case.watched)),
    )


def _work(
    start: Callable[[Case], list[Arc]],
    again: Callable[[Case, int, int], list[Arc]],
    end: int,
    duplicates: bool,
    case: Case,
) -> list[int]:
    """The domains that a work list with these habits ends on."""
    masks, waiting = list(case.masks), start(case)
    while waiting and all(masks):
        arc = waiting.pop(end)
        if sweep(case.problem, masks, [arc])[0]:
            waiting += [new for new in again(case, *arc) if duplicates or new not in waiting]
    return masks


def _variants(
    starts: list[Callable[[Case], list[Arc]]], agains: list[Callable[[Case, int, int], list[Arc]]]
) -> Iterator[Callable[[Case, Observation], bool]]:
    for habits in product(starts, agains, (0, -1), (True, False)):
        yield ends_like(partial(_work, *habits))


def _all_arcs(case: Case) -> list[Arc]:
    return case.problem.arcs()


def _rising_arcs(case: Case) -> list[Arc]:
    return [(x, y) for x, y in case.problem.arcs() if x < y]


def _rising_names(case: Case) -> list[Arc]:
    names = case.problem.variables
    return [(x, y) for x, y in case.problem.arcs() if names[x] < names[y]]


def _toward_assigned(case: Case) -> list[Arc]:
    return [(x, y) for x, y in case.problem.arcs() if case.picks[y] >= 0]


def _nothing(case: Case, x: int, y: int) -> list[Arc]:
    return []


def _inward(keep_y: bool, case: Case, x: int, y: int) -> list[Arc]:
    return [(z, x) for z in case.problem.supports[x] if keep_y or z != y]


def _outward(keep_y: bool, case: Case, x: int, y: int) -> list[Arc]:
    return [(x, z) for z, _ in _inward(keep_y, case, x, y)]


_ends_like_one_pass = explained_by(*_variants([_all_arcs], [_nothing]))
_ends_like_outward = explained_by(
    *_variants([_all_arcs], [partial(_outward, keep_y) for keep_y in (True, False)])
)


def _never_requeues(trials: Sequence[Trial]) -> bool:
    """A stack of outward arcs ends on the same domains, so only the relays tell the two apart."""
    outward = looks_outward_again(trials)
    if outward is None:
        outward = _ends_like_outward(trials)
    return not outward and _ends_like_one_pass(trials)


def _requeues_outward(trials: Sequence[Trial]) -> bool:
    if looks_outward_again(trials):
        return fails_only_by("left", "unnoticed")(trials)
    return _ends_like_outward(trials) and not _ends_like_one_pass(trials)


ARCS = Group(
    "arcs",
    150,
    Shapes((2, 6), (3, 5), looseness=(45, 75)),
    _build_with_arcs,
    _lists_every_inconsistent_arc,
)
TASK = Task(
    "ac3",
    "csp, arcs=None",
    "truth",
    (
        Check(
            "fixpoint",
            "Right fixpoint",
            8,
            (MIXED, CLASHING, DEEP, *LADDERS, *MANY_ARCS, RELAYS, CASCADES),
            judge_fixpoint,
            "Called without `arcs`, give the same result and the same domains as `ac1`.",
        ),
        Check(
            "arcs",
            "The arcs argument",
            2,
            (ARCS,),
            _judge_arcs,
            "Start from these arcs: `None` means all, and `[]` means none, so that nothing changes "
            "and the result is true. `(xi, xj)` means: revise `xi` against `xj`. The grader passes "
            "a list, which you may consume. Unless it is empty, the grader has put every arc that "
            "is not yet consistent into it.",
        ),
        Check(
            "work_list",
            "Work list",
            2,
            LADDERS,
            _judge_work_list,
            "Look again only at arcs that a change can affect. A queue, a stack or a set is fine, "
            "and so are duplicates and re-adding both directions. The bound: between two variables "
            f"that never lose a value, no pair of values is checked more than {MAX_REPEATS} times.",
            admit=has_bystanders,
        ),
    ),
    (
        misses_wipe_out("ac3"),
        Mistake(
            "ac3.never-requeues",
            "fixpoint",
            "Never looks at an arc again",
            "A value that goes may have been another value's only support. " + SPREAD_HINT,
            _never_requeues,
        ),
        Mistake(
            "ac3.requeues-wrong-direction",
            "fixpoint",
            "Re-queues arcs in the wrong direction",
            "After xi shrinks, who may have lost a support: xi itself, or its neighbors?",
            _requeues_outward,
        ),
        Mistake(
            "ac3.one-direction",
            "fixpoint",
            "Starts with each constraint in one direction only",
            "(A, B) prunes A, and (B, A) prunes B. They are two arcs.",
            explained_by(
                *_variants(
                    [_rising_arcs, _rising_names], [partial(_inward, k) for k in (True, False)]
                )
            ),
        ),
        Mistake(
            "ac3.only-forward-checks",
            "fixpoint",
            "Only prunes against assigned variables",
            "An unassigned neighbor can fail to support a value too, with all that it has left.",
            explained_by(*_variants([_toward_assigned], [_nothing])),
        ),
        Mistake(
            "ac3.empty-means-all",
            "arcs",
            "Takes [] for all arcs",
            "Both None and [] are false in Python. How can you test for None alone?",
            explained_by(lambda case, seen: judge_fixpoint(case, seen) is None),
        ),
        Mistake(
            "ac3.sweeps",
            "work_list",
            "Goes over unaffected arcs again",
            "That is AC-1. After xi loses a value, only arcs that point at xi need another look.",
            fails_only_by("repeats"),
        ),
    ),
    helpers=("revise",),
)
