"""Running a task's cases and judging them. Nothing here explains a failure; it only finds it."""

from __future__ import annotations

from dataclasses import dataclass, field

from harness.checks.case import Case
from harness.checks.failures import explain
from harness.checks.model import Check, Group, Task, Trial
from harness.checks.observation import Observation
from harness.common.errors import GraderError
from harness.grading.asking import Asker
from harness.sandbox.replies import TIME_KINDS


@dataclass
class Verdict:
    check: Check
    trials: list[Trial]
    witness: Trial | None = None  # the first trial that shows the fault
    group: Group | None = None  # the witness's
    figures: str = ""


@dataclass
class Run:
    """The verdicts of one task. Only the core has one, if the core failed."""

    task: Task
    verdicts: list[Verdict] = field(default_factory=list)
    stand_ins_called: set[str] = field(default_factory=set)
    output: str = ""

    @property
    def failed(self) -> list[Verdict]:
        return [verdict for verdict in self.verdicts if verdict.witness is not None]

    @property
    def weight(self) -> int:
        return sum(verdict.check.weight for verdict in self.verdicts if verdict.witness is None)


def trial(check: Check, case: Case, seen: Observation) -> Trial:
    finding = check.judge(case, seen) if seen.failure is None else explain(seen.failure)
    return Trial(case, seen, finding)


def run_task(task: Task, cases: dict[str, list[Case]], session: Asker, seconds: float) -> Run:
    run = Run(task)
    observed: dict[str, list[Observation]] = {}
    with session:
        for check in task.checks:
            run.verdicts.append(_run_check(task, check, cases, session, seconds, observed))
            if run.verdicts[0].witness is not None:
                break
    run.stand_ins_called = {name for g in observed.values() for s in g for name in s.stand_ins}
    run.output = session.output
    return run


def _run_check(
    task: Task,
    check: Check,
    cases: dict[str, list[Case]],
    session: Asker,
    seconds: float,
    observed: dict[str, list[Observation]],
) -> Verdict:
    if not any(cases.get(group.name) for group in check.groups):
        raise GraderError(f"{task.id}.{check.name} has no cases")
    verdict = Verdict(check, [])
    faults: list[tuple[Group, Trial]] = []
    for group in check.groups:
        own = cases.get(group.name)
        if not own or (group.slow_is_fine and faults):
            continue
        if group.name not in observed:
            observed[group.name] = session.ask(task, own, group.watch, seconds)
        last = observed[group.name][-1].failure
        if group.slow_is_fine and last is not None and last.kind in (*TIME_KINDS, "memory"):
            continue
        trials = [trial(check, case, seen) for case, seen in zip(own, observed[group.name])]
        verdict.trials += trials
        faults += [(group, one) for one in trials if one.finding is not None]
        if last is not None and last.fatal:
            break
    if check.tally is not None:
        crashes = [fault for fault in faults if fault[1].seen.failure is not None]
        code, verdict.figures = (not crashes and check.tally(verdict.trials)) or (None, "")
        faults = crashes or [f for f in faults if f[1].finding and code in ("", f[1].finding.code)]
    if faults:
        verdict.group, verdict.witness = faults[0]
    return verdict
