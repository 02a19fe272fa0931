"""Judging a function that must reach arc consistency."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from harness.checks.case import Case
from harness.checks.judging.pruning import unsupported, wrong_domains, wrong_verdict
from harness.checks.model import Finding, Mistake, fails_only_by
from harness.checks.observation import Observation
from harness.problems.definitions import closure, inconsistent_arcs, supported
from harness.problems.problem import Problem

SPREAD_HINT = "When a domain shrinks, which arcs need another look?"
# How often one pass reads the domain of a watched variable. Fewer reads mean private copies.
ONE_PASS_READS = range(4, 24)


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


def handed_over(seen: Observation, other: str, code: str, hint: str) -> Finding | None:
    """For a function whose steps cannot be seen: it ran the other algorithm's function."""
    if f"called {other}" not in seen.counts:
        return None
    detail = f"It called {other}, and showed no steps of its own."
    return Finding(code, f"left its work to {other}.", detail, hint)


def misses_wipe_out(task: str) -> Mistake:
    return Mistake(
        f"{task}.misses-wipe-out",
        "fixpoint",
        "Never reports an empty domain",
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


def outlasts(sweeps: int, case: Case) -> bool:
    """Whether something is left to remove after this many sweeps, in either natural order."""
    for arcs in (case.problem.arcs(), case.problem.arcs()[::-1]):
        left = list(case.masks)
        sweep(case.problem, left, arcs * sweeps)
        if not inconsistent_arcs(case.problem, left):
            return False
    return True


def ends_like(model: Callable[[Case], Sequence[int]]) -> Callable[[Case, Observation], bool]:
    """Agrees if the function ends with the model's domains, or reports the model's wipe-out."""

    def agrees(case: Case, seen: Observation) -> bool:
        masks = tuple(model(case))
        return not seen.value if 0 in masks else seen.value and seen.masks == masks

    return agrees


def has_bystanders(case: Case) -> Case | None:
    """The case, if it needs several sweeps and has an arc that none of them affects."""
    legal = closure(case.problem, case.masks)
    if legal is None or any(legal[x] != case.masks[x] for x in case.watched):
        return None
    linked = any(x in case.watched and y in case.watched for x, y in case.problem.arcs())
    return case if linked and outlasts(2, case) else None
