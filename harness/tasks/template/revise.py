"""revise: remove the values of one variable that have no support in another."""

from collections.abc import Callable
from dataclasses import replace
from random import Random

from harness.checks.building.shapes import Shape, ShapeRange, assigned_consistently, shaped
from harness.checks.call import Call
from harness.checks.case import Case
from harness.checks.judging.misreadings import misreadings
from harness.checks.judging.parts import BY_CONSTRAINTS
from harness.checks.judging.pruning import wrong_domains
from harness.checks.model import (
    Finding,
    Mistake,
    explained_by,
    fails_only_by,
)
from harness.checks.observation import Observation
from harness.checks.task import Draw, Task
from harness.problems.definitions import replaced, supported
from harness.problems.problem import Problem, members
from harness.sandbox.inside.calls_format import Returns


def _build(shape: Shape, rng: Random) -> Case | None:
    case = assigned_consistently(shape.problem(rng), rng, rng.choice((0, 0, 0, 1, 2)))
    arcs = case.problem.arcs()
    return replace(case, focus=rng.choice(arcs)) if arcs else None


def _build_wide(shape: Shape, rng: Random) -> Case:
    """xi is wide, and values without support are spread all over it."""
    return Case.fresh(shape.problem(rng, first_width=rng.randint(120, 140)), focus=(0, 1))


def _build_late_support(shape: Shape, rng: Random) -> Case:
    """xj is wide, and the only support of a value comes near its end."""
    values = tuple(shape.values(rng.randint(120, 140)))
    domains = (values[:-1], (values[-1], values[-2], values[0]))
    return Case.fresh(Problem(shape.names(2, rng), domains, ((0, 1, "==", ()),)), focus=(1, 0))


def _between_neighbors(case: Case) -> Case | None:
    return case if case.focus[1] in case.problem.supports[case.focus[0]] else None


def _kept(case: Case) -> int:
    return supported(case.problem, case.masks, *case.focus)


def _judge(case: Case, seen: Observation) -> Finding | None:
    x, kept = case.focus[0], _kept(case)
    legal = replaced(case.masks, x, kept)
    if kept or seen.masks[x]:
        finding = wrong_domains(
            case,
            seen,
            legal,
            too_few="Does every value of xi get compared with the values left in xj?",
            too_many="One support is enough for a value to stay, and only xi may lose values.",
        )
        if finding is not None:
            return finding
    went = case.masks[x] & ~kept
    if seen.value == bool(went):
        return None
    return Finding(
        "flag",
        "pruned correctly, but gave the wrong result.",
        f"{case.name(x)} lost {case.values(x, went) if went else 'nothing'}.",
        "The result says whether any value went, be it the first or the last that you tried.",
        str(bool(went)),
        legal,
    )


def _keeps(model: Callable[[Case], int]) -> Callable[[Case, Observation], bool]:
    return lambda case, seen: seen.masks == replaced(case.masks, case.focus[0], model(case))


def _skipping_after_removal(case: Case) -> int:
    left, kept, skip = case.masks[case.focus[0]], _kept(case), False
    for a in members(left):
        skip = not skip and not kept >> a & 1
        left &= ~(skip << a)
    return left


def _first_removal_only(case: Case) -> int:
    left = case.masks[case.focus[0]]
    doomed = left & ~_kept(case)
    return left & ~(doomed & -doomed)


def _agreeing_with_all(case: Case, theirs: int) -> int:
    x, y = case.focus
    rows = case.problem.supports[x][y]
    return sum(1 << a for a in members(case.masks[x]) if rows[a] & theirs == theirs)


def _against_initial(case: Case) -> int:
    x, y = case.focus
    return supported(case.problem, replaced(case.masks, y, case.problem.full[y]), x, y)


_PAIRS = ShapeRange((2, 2), (2, 3), ("chain",), (("table",),), (15, 35))
task = Task(
    "revise",
    "csp, xi, xj",
    "Remove from xi exactly the values with no support in xj. Say whether any went.",
    returns=Returns.TRUTH,
)


@task.cases(count=150, admit=_between_neighbors)
def arcs(draw: Draw) -> Case | None:
    return shaped(draw, _build, ShapeRange((2, 3), (2, 6), looseness=(15, 60)))


@task.cases(count=2, more=4, admit=_between_neighbors)
def wide(draw: Draw) -> Case | None:
    return shaped(draw, _build_wide, _PAIRS)


@task.cases(count=1, more=4, admit=_between_neighbors)
def late_support(draw: Draw) -> Case | None:
    return shaped(draw, _build_late_support, _PAIRS)


@task.check(title="Right removals")
def removal(call: Call) -> Finding | None:
    """Remove from `xi` exactly the values that go with no value left in `xj`, even if none remains.
    Change nothing else. Say whether any value went.
    """
    return _judge(call.case, call.seen)


task.parts += BY_CONSTRAINTS
task.recognizes(
    *misreadings("revise", "removal", _judge),
    Mistake(
        "revise.skips-after-removal",
        "removal",
        "Skips the value after each one it removes",
        "This happens when a list shrinks while a loop runs over it. What do you loop over?",
        explained_by(_keeps(_skipping_after_removal)),
    ),
    Mistake(
        "revise.first-removal-only",
        "removal",
        "Stops after the first removal",
        "Several values may lack support. Remember that one went, and carry on.",
        explained_by(_keeps(_first_removal_only)),
    ),
    Mistake(
        "revise.first-clash",
        "removal",
        "Drops a value at its first clash",
        "A value needs one partner in xj, not all of them. When can you be sure it has none?",
        explained_by(_keeps(lambda case: _agreeing_with_all(case, case.masks[case.focus[1]]))),
    ),
    Mistake(
        "revise.initial-domain",
        "removal",
        "Accepts support from values that are gone",
        "A value that was pruned from xj supports nothing. Which domain do you read?",
        explained_by(_keeps(_against_initial)),
    ),
    Mistake(
        "revise.wrong-variable",
        "removal",
        "Prunes xj in place of xi",
        "An arc has a direction: the first variable loses values, the second is only read.",
        explained_by(lambda c, seen: _judge(replace(c, focus=c.focus[::-1]), seen) is None),
    ),
    Mistake(
        "revise.wrong-result",
        "removal",
        "Prunes correctly but misreports it",
        "AC-1 and AC-3 rely on this result. Can a later value overwrite what an earlier set?",
        fails_only_by("flag"),
    ),
)
