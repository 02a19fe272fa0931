"""Grading a task of the whole-program form: its checks, and then its timed instances."""

from __future__ import annotations

from harness.assignment.plan import Plan
from harness.assignment.settings import TaskSpec
from harness.credit.program_parts import classes_right, past_hangs, past_the_core, with_parts
from harness.feedback.remedies import for_missing_file, with_remedy
from harness.grading.untimed import BLOCKED, check_records
from harness.intake.submission import Source
from harness.results.records import (
    Notice,
    TaskResult,
)
from harness.results.result import check_record, task_record, unanswered
from harness.running.loading import (
    import_allowance,
    trouble_notice,
    with_outcome,
    without_syntax_errors,
)
from harness.running.program_runs import ProgramSession
from harness.running.timed import timed_checks
from harness.running.verdicts import Run, run_task
from harness.sandbox.replies import Failure
from harness.sandbox.speed import slowness

CANNOT_SEE = (
    "This form of the assignment sees only a program's answers and its time. It cannot see "
    "which algorithm or heuristics the program used."
)


def program_record(plan: Plan, spec: TaskSpec, source: Source, notices: list[Notice]) -> TaskResult:
    if source.refusal:
        record = unanswered(spec, "not_attempted" if source.missing else "crashed", source.refusal)
        record["checks"][0] = for_missing_file(record["checks"][0], source)
        return record
    seconds = plan.assignment.limits.seconds_per_call * slowness()
    seconds += import_allowance(plan.assignment.packages, source)
    source, run = _first_run(plan, spec, source, seconds, notices)
    record = _scored(plan, spec, source, run, seconds) | {"file": source.file, "line": 1}
    if not record["score"]:
        record["checks"][0] = with_remedy(record["checks"][0], run, source)
    return record | {"output": run.output} if run.output else record


def _first_run(
    plan: Plan, spec: TaskSpec, source: Source, seconds: float, notices: list[Notice]
) -> tuple[Source, Run]:
    """The run on the small graphs, and the source that it ran: less its broken functions."""
    task, session = spec.task(), ProgramSession(source, plan.assignment)
    run = run_task(task, plan.cases(spec.id), session, seconds)
    troubles, written = session.troubles, source
    if broken := _syntax_error(run):
        recovered, errors = without_syntax_errors(source)
        # Without a statement of its top level, a program would be another program.
        if errors and all(error.frames[-1].function for error in errors):
            source, session = recovered, ProgramSession(recovered, plan.assignment)
            run = run_task(task, plan.cases(spec.id), session, seconds)
            troubles = errors + session.troubles
        else:
            notices.append(trouble_notice(source.file, errors[0] if errors else broken, written))
    notices += with_outcome([trouble_notice(source.file, one, written) for one in troubles])
    return source, run


def _scored(plan: Plan, spec: TaskSpec, source: Source, run: Run, seconds: float) -> TaskResult:
    """The core gates the rest. With credit for parts, one right class of graphs opens the gate."""
    session, credit = ProgramSession(source, plan.assignment), plan.assignment.credit
    cases, parts = plan.cases(spec.id), None
    if credit and credit.parts:
        run = past_hangs(run, cases, session, seconds)
        parts = classes_right(run, cases, session, seconds)
    if parts:
        run = past_the_core(run, cases, session, seconds)
    checks = check_records(run, session, seconds, may_name=True, outside=parts)
    if parts or run.verdicts[0].witness is None:
        checks += timed_checks(plan, spec, session, go_on=credit is not None)
    else:
        for instance in spec.instances:
            check = check_record(f"{spec.id}.{instance.name}", instance.name, "failed", BLOCKED)
            checks.append(check | {"blocked": True})
    record = task_record(spec.id, checks, spec.worth())
    return with_parts(record, run, parts) if parts else record


def _syntax_error(run: Run) -> Failure | None:
    witness = run.verdicts[0].witness
    failure = witness and witness.seen.failure
    return failure if failure and failure.kind == "syntax" else None
