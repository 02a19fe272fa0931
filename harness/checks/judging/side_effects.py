"""The check that a function which only answers a question changes nothing."""

from collections.abc import Sequence
from dataclasses import replace

from harness.checks.call import Call
from harness.checks.case import Case
from harness.checks.model import Finding, Judge, Mistake, Trial, fails_only_by
from harness.checks.observation import Observation
from harness.checks.task import Task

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


def no_side_effects(task: Task) -> None:
    """Add the check to a task."""

    @task.check(name="no_side_effects")
    def leaves_the_problem(call: Call) -> Finding | None:
        """Leave the problem as you found it."""
        return side_effect(call.case, call.seen)

    task.recognizes(changes_the_problem(task.id))


def changes_the_problem(task: str, check: str = "no_side_effects") -> Mistake:
    return Mistake(
        f"{task}.changes-problem", check, "Changes the problem", HINT, fails_only_by("side-effect")
    )


def blame_changes(task: Task) -> None:
    """Name a change to the problem that spoils the core check, if nothing else explains it."""
    changes = changes_the_problem(task.id, task.checks[0].name)
    rivals = [mistake for mistake in task.mistakes if mistake.check == changes.check]

    def fits(trials: Sequence[Trial]) -> bool:
        return changes.fits(trials) and not any(rival.fits(trials) for rival in rivals)

    task.recognizes(replace(changes, fits=fits))


def with_change(judge: Judge, call: Call) -> Finding | None:
    """A wrong answer to a question, led by the change to the problem that came with it."""
    case, seen = call.case, call.seen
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
