"""Recognizing mistakes. Each `name_` function adds some that many tasks share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from harness.checks.call import Call, Wrong
from harness.checks.case import Case
from harness.checks.judging import fixpoint, misreadings, search_tree, side_effects, solutions
from harness.checks.model import Finding, Mistake, Trial
from harness.checks.observation import Observation
from harness.checks.state import State
from harness.checks.task import Task

Fits = Callable[[Sequence[Trial]], bool]


def passes(check: Callable[[Call], object], call: Call) -> bool:
    try:
        check(call)
    except Wrong:
        return False
    return True


def explained_by(task: Task, *models: Callable[[Call], object]) -> Fits:
    """Fits if one of the models agrees with every call: for a mistake that has several forms."""

    def fits(trials: Sequence[Trial]) -> bool:
        calls = [Call(task, None, case, seen) for case, seen, _ in trials]
        return any(all(call.agrees_with(model) for call in calls) for model in models)

    return fits


def ends_like(*models: Callable[[State], State]) -> Fits:
    """Fits if every call ends with the domains of one of the models, or reports its wipe-out."""

    def agrees(model: Callable[[State], State], trial: Trial) -> bool:
        ending = fixpoint.ends_like(lambda case: model(case.state).masks)
        return trial.failure is None and ending(trial.case, trial.seen)

    return lambda trials: any(all(agrees(model, one) for one in trials) for model in models)


def name_misreadings(task: Task, *checks: Callable[[Call], object]) -> None:
    """It would pass one of these if all constraints were "not equal", or read backward."""

    def judge(check: Callable[[Call], object], case: Case, seen: Observation) -> Finding | None:
        try:
            check(Call(task, None, case, seen))
        except Wrong as wrong:
            return wrong.finding(case)
        return None

    judges = (partial(judge, check) for check in checks)
    _of_the_core(task, *misreadings.misreadings(task.id, "", *judges))


def name_changes(task: Task) -> None:
    """It changes the problem. Add this last: it is named only if no earlier mistake fits."""
    side_effects.blame_changes(task)


def name_missed_wipe_out(task: Task) -> None:
    """It empties a domain, and does not say so."""
    _of_the_core(task, fixpoint.misses_wipe_out(task.id))


def name_search_mistakes(task: Task) -> None:
    """A step limit, no undo, an emptied result, and a crash on a variable without neighbors."""
    _of_the_core(task, *solutions.search_mistakes(task.id))


def name_hidden_choices(task: Task, *checks: str) -> None:
    """It never calls `assign`, so these checks have no steps to judge."""
    task.recognizes(*(search_tree.keeps_choices_to_itself(task.id, check) for check in checks))


def _of_the_core(task: Task, *mistakes: Mistake) -> None:
    task.recognizes(*(replace(mistake, check=task.checks[0].name) for mistake in mistakes))
