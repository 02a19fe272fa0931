"""ac3: arc consistency from a work list."""

from cspgrade import Call, Case, Draw, Mistake, Returns, Task, Watch, Wrong, fails_only_by
from cspgrade.cases import (
    add_propagation_cases,
    draw_shape,
    ladder_after_many_arcs,
    pruned_at_random,
    random_problem,
)
from cspgrade.judging import BY_CONSTRAINTS, require_fixpoint
from cspgrade.mistakes import name_missed_wipe_out, passes
from cspgrade.steps import ONE_PASS_READS, arc_visits, require_own_work, with_bystanders
from cspgrade.wording import listing, name

from .mistakes import never_requeues, one_direction, only_forward_checks, requeues_outward
from .relay_cases import build_cascade, build_relay

MAX_REPEATS = 8  # one pass needs 2; the rest is room for duplicates, and a sweeper needs 14

task = Task(
    "ac3",
    "csp, arcs=None",
    "Reach arc consistency from a work list. Return False if a domain empties, else True.",
    returns=Returns.TRUTH,
    helpers=("revise",),
)
task.parts += BY_CONSTRAINTS
task.is_another_algorithm = lambda failed: "work_list" in failed
ordinary, ladders = add_propagation_cases(task)


@task.cases(count=1, more=4)
def many_arcs(draw: Draw) -> Case:
    return ladder_after_many_arcs(draw)


@task.cases(count=24, watch=Watch.ARC_VISITS)
def relays(draw: Draw) -> Case:
    return build_relay(draw_shape(draw), draw.random)


@task.cases(count=6)
def cascades(draw: Draw) -> Case:
    return build_cascade(draw_shape(draw), draw.random)


def _lists_every_inconsistent_arc(case: Case) -> Case | None:
    problem, (listed,) = case.state, case.arguments()
    complete = not listed or set(problem.inconsistent_arcs()) <= set(listed)
    return case if complete and not problem.clashes() else None


@task.cases(count=150, name="arcs", admit=_lists_every_inconsistent_arc)
def with_arcs(draw: Draw) -> Case | None:
    shape, rng = draw_shape(draw, sizes=(2, 6), widths=(3, 5), looseness=(45, 75)), draw.random
    problem = pruned_at_random(random_problem(shape, rng), rng)
    style = rng.choice(("after a choice",) * 3 + ("needed", "none"))
    if style == "none":
        return Case.of(problem, arcs=[])
    if style == "needed":
        listed = problem.inconsistent_arcs()
        listed += rng.sample(problem.arcs(), min(len(problem.arcs()), rng.randint(0, 2)))
        return Case.of(problem, arcs=rng.sample(listed, len(listed)))
    if (consistent := problem.arc_consistent()) is None:
        return None
    x = max(rng.sample(problem.variables, 2), key=lambda x: len(consistent.domain(x)))
    chosen = consistent.assigned({x: rng.choice(list(consistent.domain(x)))})
    return Case.of(chosen, arcs=[(y, x) for y in problem.neighbors(x)])


@task.check(weight=8, title="Right domains", cases=[ordinary, ladders, many_arcs, relays, cascades])
def fixpoint(call: Call) -> None:
    """Called without `arcs`, give the same result and the same domains as `ac1`."""
    require_fixpoint(call)


@task.check(weight=2, title="The arcs argument", cases=[with_arcs])
def arcs(call: Call) -> None:
    """Start from these arcs: `None` means all, and `[]` means none, so that nothing changes and the
    result is true. `(xi, xj)` means: revise `xi` against `xj`. The grader passes a list, which you
    may change. Unless it is empty, the grader has put every arc that is not yet consistent into
    it.
    """
    (listed,) = call.asked
    if listed:
        require_fixpoint(call)
    elif not call.result or call.state_after != call.state:
        raise Wrong(
            "mishandled an empty list of arcs.",
            code="empty-list",
            detail="With arcs=[] there is nothing to revise: nothing changes, and the result is "
            "true.",
            hint="None and [] mean different things here.",
            expected=True,
            domains=call.state,
        )


@task.mistake("Both None and [] are false in Python. How can you test for None alone?")
def empty_means_all(call: Call) -> bool:
    """Treats [] as all arcs."""
    return passes(require_fixpoint, call)


@task.check(
    weight=2,
    cases=[ladders],
    admit=with_bystanders,
    demands=(
        "Look again only at arcs that a change can affect. A queue, a stack or a set is fine, "
        "and so are duplicates and re-adding both directions. The bound: between two variables "
        f"that never lose a value, no pair of values is checked more than {MAX_REPEATS} times."
    ),
)
def work_list(call: Call) -> None:
    visits = arc_visits(call)
    if visits.repeats > MAX_REPEATS:
        raise Wrong(
            "looked again at arcs that nothing had affected.",
            code="repeats",
            detail=f"{listing(map(name, visits.watched))} never lose a value, yet one pair of "
            f"their values was checked {visits.repeats} times. The limit is {MAX_REPEATS}.",
            hint="When xi loses a value, only arcs that point at xi can have lost a support.",
            marked=[arc for arc in call.state.arcs() if set(arc) <= set(visits.watched)],
        )
    if visits.reads < ONE_PASS_READS.start or not visits.is_live:
        hint = "AC-3 keeps a list of the arcs to look at."
        require_own_work(call, "ac1", code="repeats", hint=hint)


name_missed_wipe_out(task)
task.recognizes(
    Mistake(
        "ac3.never-requeues",
        "fixpoint",
        "Never looks at an arc again",
        "A removed value may have been another value's only support. When a domain shrinks, "
        "which arcs need another look?",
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
        "ac3.sweeps",
        "work_list",
        "Goes over unaffected arcs again",
        "That is AC-1. After xi loses a value, only arcs that point at xi need another look.",
        fails_only_by("repeats"),
    ),
)
task.attempts = ("misses-wipe-out", "never-requeues", "requeues-wrong-direction", "one-direction")
