"""Grading a task of the whole-program form: its checks, and then its timed instances."""

from __future__ import annotations

from harness.grading.assignment import TaskSpec
from harness.grading.loading import (
    import_allowance,
    trouble_notice,
    with_outcome,
    without_syntax_errors,
)
from harness.grading.plan import Plan
from harness.grading.program_runs import ProgramSession
from harness.grading.records import (
    Notice,
    TaskResult,
)
from harness.grading.result import check_record, task_record, unanswered
from harness.grading.submission import Source
from harness.grading.timed import timed_checks
from harness.grading.untimed import BLOCKED, check_records
from harness.grading.verdicts import Run, run_task
from harness.sandbox.replies import Failure
from harness.sandbox.speed import slowness

CANNOT_SEE = (
    "This form of the assignment sees only a program's answers and its time. It cannot see "
    "which algorithm or heuristics the program used."
)


def program_record(plan: Plan, spec: TaskSpec, source: Source, notices: list[Notice]) -> TaskResult:
    if source.refusal:
        return unanswered(spec, "not_attempted" if source.missing else "crashed", source.refusal)
    task, session = spec.task(), ProgramSession(source, plan.assignment)
    seconds = plan.assignment.limits.seconds_per_call * slowness()
    seconds += import_allowance(plan.assignment.packages, source)
    run = run_task(task, plan.cases(spec.id), session, seconds)
    troubles = session.troubles
    if broken := _syntax_error(run):
        recovered, errors = without_syntax_errors(source)
        # Without a statement of its top level, a program would be another program.
        if errors and all(error.frames[-1].function for error in errors):
            source, session = recovered, ProgramSession(recovered, plan.assignment)
            run = run_task(task, plan.cases(spec.id), session, seconds)
            troubles = errors + session.troubles
        else:
            notices.append(trouble_notice(source.file, errors[0] if errors else broken))
    notices += with_outcome([trouble_notice(source.file, trouble) for trouble in troubles])
    checks = check_records(run, ProgramSession(source, plan.assignment), seconds, may_name=True)
    if run.verdicts[0].witness is None:
        checks += timed_checks(plan, spec, session)
    else:
        for instance in spec.instances:
            check = check_record(f"{spec.id}.{instance.name}", instance.name, "failed", BLOCKED)
            checks.append(check | {"blocked": True})
    record = task_record(spec.id, checks, spec.worth()) | {"file": source.file, "line": 1}
    return record | {"output": run.output} if run.output else record


def _syntax_error(run: Run) -> Failure | None:
    witness = run.verdicts[0].witness
    failure = witness and witness.seen.failure
    return failure if failure and failure.kind == "syntax" else None
