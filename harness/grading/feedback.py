"""From a failed verdict to what the student reads: the smallest example, and the mistake's name."""

from __future__ import annotations

import time
from dataclasses import replace
from typing import Any

from harness.checks.case import Case
from harness.checks.data_case import DataCase
from harness.checks.data_shrinking import smaller_data
from harness.checks.failures import crash_hint
from harness.checks.model import Finding, Mistake, Trial, admitted
from harness.checks.observation import Observation
from harness.checks.shrinking import shrink
from harness.checks.task import Task
from harness.grading.asking import CaseRunner
from harness.grading.example import example
from harness.grading.records import (
    CheckResult,
    Place,
)
from harness.grading.result import check_record, location, status_of
from harness.grading.verdicts import Verdict, observations, trial
from harness.sandbox.inside.calls_format import Returns, Watch
from harness.sandbox.replies import TIME_KINDS

SHRINK_SECONDS = 10
FATAL_SHRINK_SECONDS = 3  # each attempt costs a worker, and often all of its time or memory
HANG_FRACTION = 1 / 50  # of the time limit, for each attempt to shrink a hang
TINY = 3  # variables; up to here even that fraction is plenty for any search that ends
_STATEFUL = (
    " On this problem alone it does not: the fault shows only after earlier calls, so something "
    "is kept between calls, in a global or a default argument."
)


def failed_check(
    task: Task, verdict: Verdict, session: CaseRunner, seconds: float, *, may_name: bool
) -> CheckResult:
    """The record of a check that failed, but for its points."""
    assert verdict.witness is not None
    with session:
        smallest = _smallest(task, verdict, session, seconds)
        case, seen, finding = smallest or verdict.witness
        assert finding is not None
        place, verdict.smallest = location(seen.failure), case
        if hint := crash_hint(seen.failure, session.source.files):
            finding = replace(finding, hint=hint)
        if _lacks_result(task, seen, finding):
            finding, place = _returned_nothing(task, case, finding, session, seconds)
    mistake = recognize(task, verdict) if may_name and smallest else None
    detail = " ".join(filter(None, (finding.detail, verdict.figures)))
    record = check_record(
        f"{task.id}.{verdict.check.name}",
        verdict.check.title,
        "failed" if seen.failure is None else status_of(seen.failure),
        f"{task.id} {finding.headline}",
        detail + ("" if smallest else _STATEFUL),
    )
    record |= {"hint": finding.hint, "example": example(task, case, seen, finding)}
    if mistake is not None:
        record |= {"mistake": mistake.id, "mistake_title": mistake.title, "hint": mistake.hint}
    return {**record, **place}


def _lacks_result(task: Task, seen: Observation, finding: Finding) -> bool:
    """Whether a None is the fault. It does for "no", and for "no solution"."""
    is_wrong = seen.value is None or (finding.expected == "True" and finding.code != "empty-list")
    return (
        seen.shown == "None"
        and seen.after is None
        and task.returns != Returns.SOLUTION
        and is_wrong
    )


def _returned_nothing(
    task: Task, case: Case, finding: Finding, session: CaseRunner, seconds: float
) -> tuple[Finding, Place]:
    """The finding in those words, and the line at which the function ends."""
    counts = session.ask(task, [case], Watch.ENDING, seconds)[0].counts
    file, _ = session.source.definition(task.id) or (session.source.file, 0)
    lines = ["", *session.source.files[file].split("\n")]
    left_at, last = (min(counts.get(key, 0), len(lines) - 1) for key in ("left_at", "last_line"))
    returns = "return" in lines[left_at]
    line = left_at if returns else last
    at = f" at {file} line {line}" if line else ""
    how = (
        f"It returned None{at}." if returns else f"It ends{at} without a return, which gives None."
    )
    hint = finding.hint if returns else "Every path through the function must end in a return."
    finding = replace(
        finding, headline="returned nothing.", detail=f"{how} {finding.detail}", hint=hint
    )
    return finding, {"file": file, "line": line} if line else {}


def recognize(task: Task, verdict: Verdict) -> Mistake | None:
    """The one known mistake that explains all trials. A wrong name is worse than none."""
    fitting = [m for m in task.mistakes if m.check == verdict.check.name and m.fits(verdict.trials)]
    return fitting[0] if len(fitting) == 1 else None


def _smallest(task: Task, verdict: Verdict, session: CaseRunner, seconds: float) -> Trial | None:
    """The shrunk witness, or None if it does not fail in a fresh worker."""
    witness, group = verdict.witness, verdict.group
    assert witness is not None and witness.finding is not None and group is not None
    code, failure = witness.finding.code, witness.seen.failure
    if failure is not None and failure.kind in ("too_slow", "junk"):
        return witness
    hangs = failure is not None and failure.kind in TIME_KINDS
    fatal = failure is not None and failure.fatal
    deadline = time.monotonic() + (FATAL_SHRINK_SECONDS if fatal else SHRINK_SECONDS)
    short_limit = seconds if fatal and not hangs else seconds * (HANG_FRACTION if hangs else 1 / 2)
    best = witness

    def attempt(case: Any, limit: float = short_limit) -> Trial | None:
        (seen,) = observations(task, group, [case], session, limit)
        again = trial(task, verdict.check, group, case, seen)
        return again if again.finding is not None and again.finding.code == code else None

    def still_fails(candidate: Any) -> Any:
        nonlocal best
        try:
            case = admitted(group, candidate) if time.monotonic() < deadline else None
            again = case and admitted(verdict.check, case) and attempt(case)
        except Exception:
            if not isinstance(candidate, DataCase):
                raise
            return None  # the course's code cannot cope with it, so it is no fair case
        if again is None:
            return None
        best = again
        return case

    if not fatal and attempt(witness.case) is None:
        return None
    if isinstance(witness.case, DataCase):
        shrink(witness.case, still_fails, [smaller_data(group, verdict.drawn)])
    else:
        shrink(witness.case, still_fails)
    if hangs and best is not witness and not _is_tiny(best.case):
        best = attempt(best.case, seconds) or witness  # it may have been merely slow
    if failure is not None and fatal:
        own = best.seen.failure
        if own is not None and not own.frames:  # it was stopped too soon to say where it was
            best.seen.failure = replace(own, frames=failure.frames)
        return trial(task, verdict.check, group, best.case, best.seen)
    session.close()  # what the example shows must not depend on the calls that found it
    return attempt(best.case, seconds) or witness


def _is_tiny(case: Any) -> bool:
    return isinstance(case, Case) and case.problem.size <= TINY
