"""ac3: arc consistency from a work list."""

from dataclasses import replace
from random import Random

from harness.checks.building.propagation import build_many_arcs, propagation_cases
from harness.checks.building.shapes import (
    Shape,
    ShapeRange,
    pruned,
    shaped,
)
from harness.checks.call import Call
from harness.checks.case import Case
from harness.checks.judging.fixpoint import (
    ONE_PASS_READS,
    SPREAD_HINT,
    handed_over,
    has_bystanders,
    judge_fixpoint,
    misses_wipe_out,
)
from harness.checks.judging.parts import BY_CONSTRAINTS
from harness.checks.judging.states import assigned_agree
from harness.checks.model import (
    Finding,
    Mistake,
    explained_by,
    fails_only_by,
)
from harness.checks.observation import Observation
from harness.checks.task import Draw, Task
from harness.common.text import listing
from harness.problems.definitions import closure, inconsistent_arcs, narrowed, replaced
from harness.problems.problem import members
from harness.sandbox.inside.calls_format import Returns, Watch
from harness.tasks.template.ac3.mistakes import (
    never_requeues,
    one_direction,
    only_forward_checks,
    requeues_outward,
)
from harness.tasks.template.ac3.relay_cases import build_cascade, build_relay

MAX_REPEATS = 8  # one pass needs 2; the rest is room for duplicates, and a sweeper needs 14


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
        if seen.counts.get("reads", 0) >= ONE_PASS_READS.start and seen.counts.get("live"):
            return None
        return handed_over(seen, "ac1", "repeats", "AC-3 keeps a list of the arcs to look at.")
    return Finding(
        "repeats",
        "looked again at arcs that nothing had affected.",
        f"{listing(map(case.name, case.watched))} never lose a value, yet one pair of their "
        f"values was checked {repeats} times. The limit is {MAX_REPEATS}.",
        "When xi loses a value, only arcs that point at xi can have lost a support.",
        marked=tuple(a for a in case.problem.arcs() if set(a) <= set(case.watched)),
    )


task = Task(
    "ac3",
    "csp, arcs=None",
    "Reach arc consistency from a work list. Return False if a domain empties, else True.",
    returns=Returns.TRUTH,
    helpers=("revise",),
)


ordinary, ladders = propagation_cases(task)


@task.cases(count=1, more=4)
def many_arcs(draw: Draw) -> Case | None:
    return shaped(draw, build_many_arcs, ShapeRange(sizes=(3, 3)))


@task.cases(count=24, watch=Watch.ARC_VISITS)
def relays(draw: Draw) -> Case | None:
    return shaped(draw, build_relay, ShapeRange())


@task.cases(count=6)
def cascades(draw: Draw) -> Case | None:
    return shaped(draw, build_cascade, ShapeRange())


@task.cases(count=150, name="arcs", admit=_lists_every_inconsistent_arc)
def with_arcs(draw: Draw) -> Case | None:
    return shaped(draw, _build_with_arcs, ShapeRange((2, 6), (3, 5), looseness=(45, 75)))


@task.check(
    weight=8, title="Right fixpoint", cases=[ordinary, ladders, many_arcs, relays, cascades]
)
def fixpoint(call: Call) -> Finding | None:
    """Called without `arcs`, give the same result and the same domains as `ac1`."""
    return judge_fixpoint(call.case, call.seen)


@task.check(weight=2, title="The arcs argument", cases=[with_arcs])
def arcs(call: Call) -> Finding | None:
    """Start from these arcs: `None` means all, and `[]` means none, so that nothing changes and the
    result is true. `(xi, xj)` means: revise `xi` against `xj`. The grader passes a list, which you
    may consume. Unless it is empty, the grader has put every arc that is not yet consistent into
    it.
    """
    return _judge_arcs(call.case, call.seen)


@task.check(
    weight=2,
    cases=[ladders],
    admit=has_bystanders,
    demands=(
        "Look again only at arcs that a change can affect. A queue, a stack or a set is fine, "
        "and so are duplicates and re-adding both directions. The bound: between two variables "
        f"that never lose a value, no pair of values is checked more than {MAX_REPEATS} times."
    ),
)
def work_list(call: Call) -> Finding | None:
    return _judge_work_list(call.case, call.seen)


task.parts += BY_CONSTRAINTS
task.is_another_algorithm = lambda failed: "work_list" in failed
task.recognizes(
    misses_wipe_out("ac3"),
    Mistake(
        "ac3.never-requeues",
        "fixpoint",
        "Never looks at an arc again",
        "A value that goes may have been another value's only support. " + SPREAD_HINT,
        never_requeues,
    ),
    Mistake(
        "ac3.requeues-wrong-direction",
        "fixpoint",
        "Re-queues arcs in the wrong direction",
        "After xi shrinks, who may have lost a support: xi itself, or its neighbors?",
        requeues_outward,
    ),
    Mistake(
        "ac3.one-direction",
        "fixpoint",
        "Starts with each constraint in one direction only",
        "(A, B) prunes A, and (B, A) prunes B. They are two arcs.",
        one_direction,
    ),
    Mistake(
        "ac3.only-forward-checks",
        "fixpoint",
        "Only prunes against assigned variables",
        "An unassigned neighbor can fail to support a value too, with all that it has left.",
        only_forward_checks,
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
)
