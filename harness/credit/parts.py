"""Which classes of a task's cases a function gets right. The share of cases passed never counts."""

from __future__ import annotations

from typing import Any, NamedTuple

from harness.checks.case import Case
from harness.checks.model import THE_REST, Part, part_of
from harness.checks.task import Task
from harness.running.asking import CaseRunner
from harness.running.verdicts import Run, run_task

Cases = dict[str, list[Any]]
FEWEST_CASES = 5  # a class with fewer shows too little, and earns nothing


class Parts(NamedTuple):
    right: list[str]
    share: float
    run: Run  # of all checks, on the cases of those classes

    def holds(self, case: Any) -> bool:
        return part_of(self.run.task.parts, case).name in self.right


def classes(task: Task, cases: Cases) -> dict[Part, Cases]:
    found: dict[Part, Cases] = {}
    for group, own in cases.items():
        for case in own:
            part = part_of(task.parts, case)
            found.setdefault(part, {}).setdefault(group, []).append(case)
            if part.twin and (other := part_of(task.parts, twin := part.twin(case))) != part:
                found.setdefault(other, {}).setdefault(group, []).append(twin)
    return {part: found[part] for part in (*task.parts, THE_REST) if part in found}


def parts_right(run: Run, cases: Cases, session: CaseRunner, seconds: float) -> Parts | None:
    """For a run whose core failed. Each class runs alone, so that a hang ends only its own."""
    task, core = run.task, run.verdicts[0]
    if not task.parts or core.witness is None:
        return None
    by_part = classes(task, cases)
    faults = [trial for trial in core.trials if trial.finding and not core.check.tally]
    faulty = {part_of(task.parts, trial.case) for trial in (core.witness, *faults)}
    right = [
        part
        for part, own in by_part.items()
        if part not in faulty and _is_right(task, own, session, seconds)
    ]
    if not right:
        return None
    joined = {group: [c for p in right for c in by_part[p].get(group, ())] for group in cases}
    further = run_task(task, joined, session, seconds, on_some_cases=True)
    share = sum(part.weight for part in right) / sum(part.weight for part in by_part)
    return Parts([part.name for part in right], share, further)


def _is_right(task: Task, cases: Cases, session: CaseRunner, seconds: float) -> bool:
    run = run_task(task.core_alone(), cases, session, seconds, on_some_cases=True, hasty=True)
    if run.failed or not run.verdicts or len(trials := run.verdicts[0].trials) < FEWEST_CASES:
        return False
    # Whatever a seed has put into a class, a function that always does the same earns nothing.
    return len({repr((trial.seen.value, _changed(trial))) for trial in trials}) > 1


def _changed(trial: Any) -> bool:
    case, seen = trial.case, trial.seen
    if isinstance(case, Case):
        return seen.masks not in (None, case.masks) and not seen.steps
    return bool(seen.after != case.tree)
