"""A problem from a file, as a case of any task that takes one."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from harness.checks.case import Case
from harness.checks.data_case import AnyCase
from harness.checks.judging.solutions import wrong_solution
from harness.checks.model import Finding
from harness.checks.task import Task
from harness.common.errors import InputError
from harness.problems.definitions import (
    TooManyStates,
    closure,
    limited_to,
    narrowed,
    replaced,
    solution_within,
)
from harness.problems.problem import Problem
from harness.replay.playing import MAX_DRAWN, Recorded
from harness.sandbox.inside.calls_format import Returns

REPAIRS = 2000  # that a local search may make
SECOND_OPINION_STATES = 5000
_TO_A_FIXPOINT = ("ac1", "ac3")


def usual_case(task: Task, cases: Sequence[AnyCase]) -> Case:
    if not isinstance(cases[0], Case):
        raise InputError(
            f"{task.id} runs on its course's own kind of problem, so it takes no --instance."
        )
    return cases[0]


def case_on(problem: Problem, task: Task, usual: Case, seed: int) -> Case:
    """With arguments like those of the `usual` case: the first arc, variable or value."""
    if not problem.size or not all(problem.domains):
        raise InputError("That problem has a variable without values, so there is nothing to run.")
    case = Case.fresh(problem, seed=seed, max_steps=REPAIRS * task.is_local_search)
    if len(usual.focus) == 2:
        if not problem.constraints:
            raise InputError(f"That problem has no constraint, and {task.id} needs an arc.")
        arcs = [arc for x, y, *_ in problem.constraints for arc in ((x, y), (y, x))]
        sizes = list(map(len, problem.domains))
        return replace(case, focus=min(arcs, key=lambda arc: sizes[arc[1]] - sizes[arc[0]]))
    if usual.focus and usual.value < 0 <= usual.picks[usual.focus[0]]:
        picks = replaced(case.picks, 0, 0)
        case = replace(case, masks=narrowed(case.masks, picks), picks=picks)
    return replace(case, focus=(0,) * len(usual.focus), value=min(usual.value, 0))


def judged(call: Recorded, case: Case) -> Finding | None:
    """What is certain on any problem: a wrong answer, and the domains that AC must leave."""
    stage = call.run.stage
    if call.task.id in _TO_A_FIXPOINT and stage.is_small and case.arcs is None:
        stage.due = closure(case.problem, case.masks) or (0,) * case.problem.size
        if not (call.seen.value or any(stage.due)):  # it may report a wipe-out that it foresees
            stage.due = None
    is_answer = call.seen.failure is None and call.task.returns == Returns.SOLUTION
    if is_answer and call.seen.value is False and stage.mode == "search" and stage.is_small:
        with suppress(TooManyStates), limited_to(SECOND_OPINION_STATES):
            if case.problem.size <= MAX_DRAWN and solution_within(case.problem, case.masks):
                return Finding("missed", "said that there is no solution.", "There is one.", "")
    return wrong_solution(case, call.seen) if is_answer else None
