"""ac1: arc consistency by sweeping all arcs."""

from collections.abc import Sequence
from functools import partial

from harness.checks.building.propagation import propagation_cases
from harness.checks.call import Call
from harness.checks.case import Case
from harness.checks.judging.fixpoint import (
    ONE_PASS_READS,
    ends_like,
    handed_over,
    has_bystanders,
    judge_fixpoint,
    misses_wipe_out,
    sweep,
)
from harness.checks.judging.parts import BY_CONSTRAINTS
from harness.checks.model import Finding, Mistake, Trial, explained_by, fails_only_by
from harness.checks.observation import Observation
from harness.checks.task import Task
from harness.common.text import listing
from harness.sandbox.inside.calls_format import Returns

ONE_PASS_REPEATS = 2  # it asks about a pair of values once in each direction


def _judge_sweeps(case: Case, seen: Observation) -> Finding | None:
    if seen.counts.get("repeats", 0) > ONE_PASS_REPEATS:
        return None
    if seen.counts.get("reads", 0) not in ONE_PASS_READS or not seen.counts.get("live"):
        return handed_over(seen, "ac3", "no-sweep", "AC-1 is the simple one: let it sweep.")
    return Finding(
        "no-sweep",
        "did not sweep again.",
        "This problem needs several sweeps, but the arcs between "
        f"{listing(map(case.name, case.watched))} were looked at only once.",
        "AC-1 is the simple one: after any change, it goes over all arcs again.",
    )


def _on_most(trials: Sequence[Trial]) -> tuple[str, str] | None:
    """Starting over at each change is legal, and reaches arcs that come last only once."""
    return ("no-sweep", "") if 2 * sum(bool(t.finding) for t in trials) > len(trials) else None


def _after_sweeps(count: int, case: Case) -> list[int]:
    masks = list(case.masks)
    for _ in range(count or case.problem.size):
        sweep(case.problem, masks, case.problem.arcs())
    return masks


def _while_last_arc_changes(case: Case) -> list[int]:
    masks = list(case.masks)
    while any(sweep(case.problem, masks, case.problem.arcs())[-1:]):
        pass
    return masks


task = Task(
    "ac1",
    "csp",
    "Sweep all arcs until nothing changes. Return False if a domain empties, else True.",
    returns=Returns.TRUTH,
    helpers=("revise",),
)


_, ladders = propagation_cases(task, mixed_count=65)


@task.check(weight=4, title="Right fixpoint")
def fixpoint(call: Call) -> Finding | None:
    """Return false if a domain empties. Otherwise return true, with exactly the values removed that
    arc consistency removes. Assigned variables are revised like any other.
    """
    return judge_fixpoint(call.case, call.seen)


@task.check(cases=[ladders], admit=has_bystanders, tally=_on_most)
def sweeps(call: Call) -> Finding | None:
    """After a sweep that changed something, go over all arcs again, affected or not. Calling `ac3`
    fails this check.
    """
    return _judge_sweeps(call.case, call.seen)


task.parts += BY_CONSTRAINTS
task.is_another_algorithm = lambda failed: "sweeps" in failed
task.recognizes(
    misses_wipe_out("ac1"),
    Mistake(
        "ac1.single-sweep",
        "fixpoint",
        "Sweeps only once",
        "A late removal can take away the support of a value that you looked at earlier.",
        explained_by(ends_like(partial(_after_sweeps, 1))),
    ),
    Mistake(
        "ac1.fixed-sweeps",
        "fixpoint",
        "Sweeps a fixed number of times",
        "No number is enough for every problem. What tells you that you are finished?",
        explained_by(*(ends_like(partial(_after_sweeps, n)) for n in (0, 2, 3, 4, 5, 10))),
    ),
    Mistake(
        "ac1.last-arc-decides",
        "fixpoint",
        "Only the last arc decides whether to sweep again",
        "A change anywhere calls for another sweep. Can a later arc overwrite your flag?",
        explained_by(ends_like(_while_last_arc_changes)),
    ),
    Mistake(
        "ac1.is-ac3",
        "sweeps",
        "Uses a work list",
        "That is AC-3. You write both so that you can compare them: let this one sweep.",
        fails_only_by("no-sweep"),
    ),
)
