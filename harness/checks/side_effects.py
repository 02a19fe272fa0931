"""The check that a function which only answers a question changes nothing."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from harness.checks.case import Case
from harness.checks.model import Check, Finding, Group, Judge, Mistake, Task, Trial, fails_only_by
from harness.checks.observation import Observation

HINT = "Can you answer by only reading? If you try something out, undo it on every path out."


def changed_assignment(case: Case, seen: Observation) -> Finding | None:
    if seen.picks == case.picks:
        return None
    detail = (
        f"Before the call {case.assignment(case.picks)} was assigned. "
        f"After it, {case.assignment(seen.picks)} was."
    )
    hint = "This function must leave the assignment as it is. Look at each assign and unassign."
    return Finding("side-effect", "changed the assignment.", detail, hint, legal=case.masks)


def side_effect(case: Case, seen: Observation) -> Finding | None:
    if seen.picks != case.picks:
        return changed_assignment(case, seen)
    for x, (before, after) in enumerate(zip(case.masks, seen.masks)):
        if before != after:
            detail = (
                f"{case.name(x)} had {case.values(x, before)} before the call, "
                f"and {case.values(x, after)} after it."
            )
            return Finding("side-effect", "changed a domain.", detail, HINT, legal=case.masks)
    if seen.open_transactions:
        detail = "It began one without a rollback, so its caller's rollback would undo too little."
        return Finding("side-effect", "left a transaction open.", detail, HINT)
    return None


def no_side_effects(*groups: Group) -> Check:
    demands = "Leave the problem as you found it."
    return Check("no_side_effects", "No side effects", 1, groups, side_effect, demands)


def changes_the_problem(task: str, check: str = "no_side_effects") -> Mistake:
    return Mistake(
        f"{task}.changes-problem", check, "Changes the problem", HINT, fails_only_by("side-effect")
    )


def blaming_changes(task: Task) -> Task:
    """The question task, telling of a change to the problem where a wrong answer comes with one."""
    core, *others = task.checks
    rivals = [mistake for mistake in task.mistakes if mistake.check == core.name]
    changes = changes_the_problem(task.id, core.name)

    def fits(trials: Sequence[Trial]) -> bool:
        # A mistake that explains the answers by itself says more.
        return changes.fits(trials) and not any(rival.fits(trials) for rival in rivals)

    return replace(
        task,
        checks=(replace(core, judge=partial(_with_change, core.judge)), *others),
        mistakes=(*task.mistakes, replace(changes, fits=fits)),
    )


def _with_change(judge: Judge, case: Case, seen: Observation) -> Finding | None:
    wrong = judge(case, seen)
    if wrong is None or wrong.code == "side-effect":
        return wrong
    if (seen.masks, seen.picks) == (case.masks, case.picks):
        return wrong  # an open transaction alone cannot have spoiled the answer
    change = side_effect(case, seen)
    assert change is not None
    return replace(
        change,
        headline=f"changed the problem while it worked, and {wrong.headline}",
        detail=f"{change.detail} In the problem as it was given: {wrong.detail}",
        expected=wrong.expected,
    )
