"""What ac1 and ac3 share: the fixpoint as their definition, and cases with long propagation."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations
from random import Random

from harness.checks.case import Case
from harness.checks.model import Finding, Group, Mistake, fails_only_by
from harness.checks.observation import Observation
from harness.checks.pruning import unsupported, wrong_domains, wrong_verdict
from harness.checks.shapes import (
    Shape,
    Shapes,
    assigned_agree,
    assigned_at_random,
    assigned_consistently,
)
from harness.problems.definitions import closure, inconsistent_arcs, supported
from harness.problems.problem import Masks, Problem
from harness.problems.rules import Constraint

LADDER_HEIGHT = 14
BYSTANDERS = 4
SPREAD_HINT = "When a domain shrinks, which arcs need another look?"


def judge_fixpoint(case: Case, seen: Observation) -> Finding | None:
    legal = closure(case.problem, case.masks)
    if legal is not None:
        return wrong_verdict(seen, legal, "") or wrong_domains(
            case,
            seen,
            legal,
            too_few=SPREAD_HINT,
            too_many="A value stays as long as each neighbor has one value that goes with it.",
        )
    if not seen.value:
        return None
    if 0 in seen.masks:
        return wrong_verdict(seen, None, f"{case.name(seen.masks.index(0))} has no values left.")
    arcs = inconsistent_arcs(case.problem, seen.masks)
    clue = unsupported(case, seen.masks, *arcs[0]) + " " if arcs else ""
    finding = wrong_verdict(seen, None, clue + "Following such removals empties a domain.")
    return finding and replace(finding, marked=tuple(arcs[:1]))


def misses_wipe_out(task: str) -> Mistake:
    return Mistake(
        f"{task}.misses-wipe-out",
        "fixpoint",
        "Never reports an emptied domain",
        "An empty domain proves that there is no solution. Which domain can a revision empty?",
        fails_only_by("unreported"),
    )


def sweep(problem: Problem, masks: list[int], arcs: Sequence[tuple[int, int]]) -> list[bool]:
    """Revise each arc once, in place. Say for each whether it removed anything."""
    removed = []
    for x, y in arcs:
        kept = supported(problem, masks, x, y)
        removed.append(kept != masks[x])
        masks[x] = kept
    return removed


def sweeps_needed(problem: Problem, masks: Masks) -> int:
    """The sweeps that remove something, in the luckier of the two natural orders."""
    counts = []
    for arcs in (problem.arcs(), problem.arcs()[::-1]):
        left, count = list(masks), 0
        while any(sweep(problem, left, arcs)):
            count += 1
        counts.append(count)
    return min(counts)


def ends_like(model: Callable[[Case], Sequence[int]]) -> Callable[[Case, Observation], bool]:
    """Agrees if the function ends with the model's domains, or reports the model's wipe-out."""

    def agrees(case: Case, seen: Observation) -> bool:
        masks = tuple(model(case))
        return not seen.value if 0 in masks else seen.value and seen.masks == masks

    return agrees


def _build(shape: Shape, rng: Random) -> Case:
    return assigned_consistently(shape.problem(rng), rng, rng.choice((0, 0, 1, 2)))


def _build_clashing(shape: Shape, rng: Random) -> Case | None:
    """Everything is assigned, so only revising an assigned variable can reveal the clash."""
    case = assigned_at_random(shape.problem(rng), rng, 1)
    return None if assigned_agree(case) else case


def _build_deep(shape: Shape, rng: Random) -> Case | None:
    survives = rng.random() < 0.8
    for _ in range(30):
        case = _build(shape, rng)
        wanted = (closure(case.problem, case.masks) is not None) == survives
        if wanted and sweeps_needed(case.problem, case.masks) >= 2:
            return case
    return None


def _build_ladder(shape: Shape, rng: Random) -> Case:
    """A ring that sheds one value per lap in any order, and a clique that it never affects."""
    size = shape.size + BYSTANDERS
    order = rng.sample(range(size), size)
    ring, bystanders = order[: shape.size], order[shape.size :]
    values = sorted(shape.values(LADDER_HEIGHT))
    top, everything = 1 << LADDER_HEIGHT - 1, (1 << LADDER_HEIGHT) - 1
    higher_or_top = tuple(everything >> a + 1 << a + 1 | top for a in range(LADDER_HEIGHT))
    constraints: list[Constraint] = [(ring[-1], ring[0], "table", higher_or_top)]
    constraints += [(x, y, "<=", ()) for x, y in zip(ring, ring[1:])]  # noqa: RUF007
    constraints += [(x, y, "!=", ()) for x, y in combinations(bystanders, 2)]
    constraints.append((bystanders[0], rng.choice(ring), "!=", ()))
    rng.shuffle(constraints)
    domains = tuple(tuple(values if x in ring else values[:BYSTANDERS]) for x in range(size))
    problem = Problem(shape.names(size, rng), domains, tuple(constraints))
    return Case.fresh(problem, watched=tuple(bystanders))


def _build_many_arcs(shape: Shape, rng: Random) -> Case:
    """Over 1,000 arcs that need nothing, and a ladder that must still be climbed after them."""
    ladder = _build_ladder(replace(shape, name_style="numbers", ragged=False), rng).problem
    crowd = range(ladder.size, ladder.size + 33)
    slack = tuple((x, y, "<=", ()) for x, y in combinations(crowd, 2))
    domains = ladder.domains + (ladder.domains[0][:1],) * len(crowd)
    return Case.fresh(Problem((*ladder.variables, *crowd), domains, ladder.constraints + slack))


def has_bystanders(case: Case) -> Case | None:
    """The case, if it needs several sweeps and has an arc that none of them affects."""
    legal = closure(case.problem, case.masks)
    if legal is None or any(legal[x] != case.masks[x] for x in case.watched):
        return None
    linked = any(x in case.watched and y in case.watched for x, y in case.problem.arcs())
    return case if linked and sweeps_needed(case.problem, case.masks) >= 3 else None


MIXED = Group("mixed", 130, Shapes(looseness=(50, 85)), _build)
CLASHING = Group("clashing", 5, Shapes(sizes=(2, 4)), _build_clashing)
DEEP = Group("deep", 40, Shapes((3, 6), (3, 5), looseness=(40, 60)), _build_deep)
_LADDERS = Group("ladders", 3, Shapes(sizes=(3, 4)), _build_ladder, watch="looks")
LADDERS = (_LADDERS, _LADDERS.more(2))
_MANY_ARCS = Group("many_arcs", 1, Shapes(sizes=(3, 3)), _build_many_arcs)
MANY_ARCS = (_MANY_ARCS, _MANY_ARCS.more(4))
