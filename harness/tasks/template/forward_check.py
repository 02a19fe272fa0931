"""forward_check: prune the unassigned neighbors of a variable that was just assigned."""

from dataclasses import replace
from random import Random

from harness.checks.building.shapes import Shape, ShapeRange, assigned_consistently, shaped
from harness.checks.call import Call
from harness.checks.case import Case
from harness.checks.judging.misreadings import misreadings
from harness.checks.judging.parts import BY_CONSTRAINTS
from harness.checks.judging.pruning import wrong_domains, wrong_verdict
from harness.checks.judging.states import is_forward_checked
from harness.checks.model import Finding, Mistake, explained_by, fails_only_by
from harness.checks.observation import Observation
from harness.checks.task import Draw, Task
from harness.problems.definitions import closure, forward_checked, narrowed, replaced
from harness.problems.problem import members
from harness.sandbox.inside.calls_format import Returns


def _build(shape: Shape, rng: Random) -> Case:
    count = min(rng.choice((0, 0, 1, 2)), shape.size - 1)
    case = assigned_consistently(shape.problem(rng), rng, count, look_ahead=True)
    x = rng.choice([x for x, a in enumerate(case.picks) if a < 0])
    picks = replaced(case.picks, x, rng.choice(members(case.masks[x])))
    return Case(case.problem, narrowed(case.masks, picks), picks, focus=(x,))


def _just_assigned(case: Case) -> Case | None:
    (x,) = case.focus
    return case if case.picks[x] >= 0 and is_forward_checked(case, but_for=x) else None


def _judge(case: Case, seen: Observation) -> Finding | None:
    (x,) = case.focus
    legal = forward_checked(case.problem, case.masks, case.picks, x)
    if 0 in legal:
        y = legal.index(0)
        wipe_out = f"No value left in {case.name(y)} goes with {case.pair(x, case.picks[x])}."
        finding = wrong_verdict(seen, None, wipe_out)
        return finding and replace(finding, legal=legal, marked=((x, y),))
    return wrong_verdict(seen, legal, "") or wrong_domains(
        case,
        seen,
        legal,
        too_few="Compare every value of every unassigned neighbor with the assigned value.",
        too_many="Only values that disagree with the assigned one may go. Nothing spreads further.",
    )


def _propagates(case: Case, seen: Observation) -> bool:
    """It removes all that it should, and beyond that only what arc consistency would."""
    legal = forward_checked(case.problem, case.masks, case.picks, case.focus[0])
    spread = closure(case.problem, case.masks)
    if not seen.value:
        return spread is None
    floors = spread or (0,) * len(legal)
    return all(
        has and has | most == most and has & least == least
        for has, most, least in zip(seen.masks, legal, floors)
    )


task = Task(
    "forward_check",
    "csp, variable",
    "Prune the unassigned neighbors of a variable just assigned, and no further.",
    returns=Returns.TRUTH,
    helpers=("is_consistent", "count_conflicts", "revise"),
)


@task.cases(count=220, admit=_just_assigned)
def states(draw: Draw) -> Case | None:
    return shaped(draw, _build, ShapeRange(widths=(2, 5), looseness=(50, 85)))


@task.check(title="Right pruning")
def pruning(call: Call) -> Finding | None:
    """The variable has just been assigned. Remove from its unassigned neighbors the values that
    disagree with it, and go no further. Say whether all domains still have a value.
    """
    return _judge(call.case, call.seen)


task.parts += BY_CONSTRAINTS
task.recognizes(
    *misreadings("forward_check", "pruning", _judge),
    Mistake(
        "forward_check.misses-wipe-out",
        "pruning",
        "Never reports an emptied domain",
        "The search needs to hear of an empty domain. Look for one after you have pruned.",
        fails_only_by("unreported"),
    ),
    Mistake(
        "forward_check.propagates",
        "pruning",
        "Goes on to full arc consistency",
        "That is MAC. Forward checking looks one step away, and lets no removal spread.",
        explained_by(_propagates),
    ),
)
