"""From a failed verdict to what the student reads: the smallest example, and the mistake's name."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from typing import Any

from harness.checks.case import Case
from harness.checks.data_case import DataCase
from harness.checks.failures import crash_hint, explain
from harness.checks.model import Finding, Mistake, part_of
from harness.checks.observation import Observation
from harness.checks.task import Task
from harness.common.files import decode_python
from harness.feedback.example import example, played
from harness.feedback.guesses import guess_hint, silent_hint
from harness.feedback.reproduction import Habits
from harness.feedback.smallest import Shrinker
from harness.feedback.unwritten import for_raise
from harness.results.records import (
    CheckResult,
    Place,
)
from harness.results.result import check_record, location, status_of, stopped_by_syntax
from harness.running.asking import CaseRunner
from harness.running.verdicts import Run, Verdict
from harness.sandbox.inside.calls_format import Returns, Watch
from harness.sandbox.replies import Failure

BLOCKED = "This test gives points only when the first test of the task passes."
LOOP_STEPS = 6000
_DEBUGGER_CALL = re.compile(r"[^#]*\b(breakpoint|set_trace)\(")
_STATEFUL = (
    "This example alone does not show the bug: it shows only after earlier calls. So your code "
    "keeps something between calls, in a global variable or a default argument."
)
_AIDED = "Bugs in your helper functions hide this bug. Fix those before you run the example."


def check_records(
    run: Run,
    session: CaseRunner,
    seconds: float,
    *,
    may_name: bool,
    outside: Callable[[Any], bool] | None = None,
    unaided: CaseRunner | None = None,
    code: Sequence[str] | None = None,
) -> list[CheckResult]:
    """A record for each of the task's checks. The session is for shrinking the failures.

    The core's example stays `outside` the classes that earn their share. With stand-ins in the
    session, it should also fail in the `unaided` one, as the student will run it.
    """
    verdicts = {verdict.check.name: verdict for verdict in run.verdicts}
    records: list[CheckResult] = []
    for check in run.task.checks:
        name, verdict = f"{run.task.id}.{check.name}", verdicts.get(check.name)
        if verdict is None:
            record = check_record(name, check.title, "failed", BLOCKED) | {"blocked": True}
        elif verdict.witness is None:
            record = check_record(name, check.title, "passed", "")
        else:
            barred = None if records else outside
            record = failed_check(
                run.task,
                verdict,
                session,
                seconds,
                may_name=may_name,
                barred=barred,
                own=unaided,
                code=code,
            )
        records.append(record | {"cases": len(verdict.trials)} if verdict else record)
    return records


def failed_check(
    task: Task,
    verdict: Verdict,
    session: CaseRunner,
    seconds: float,
    *,
    may_name: bool,
    barred: Callable[[Any], bool] | None = None,
    own: CaseRunner | None = None,
    code: Iterable[str] | None = None,
) -> CheckResult:
    """The record of a check that failed, but for its points.

    No case that is `barred` becomes the example. `own` is the code without the session's stand-ins.
    `code` is the text of the functions that the task runs; by default, all of it.
    """
    assert verdict.witness is not None and verdict.group is not None
    name, files = f"{task.id}.{verdict.check.name}", session.source.files
    if (failure := verdict.witness.seen.failure) and failure.kind == "syntax":
        unrun = check_record(name, verdict.check.title, "crashed", "")
        return stopped_by_syntax(unrun, task.id, failure)
    code = None if code is None else list(code)
    habits = Habits.of(files.values(), verdict.group.watch, code)
    with session, own or nullcontext():
        shrinker = Shrinker(task, verdict, session, seconds, barred, own, habits.uses_sets)
        smallest = shrinker.smallest()
        case, seen, finding = smallest or verdict.witness
        assert finding is not None
        place, verdict.smallest = location(seen.failure), case
        if seen.failure:
            finding, place = _stopped(task, case, seen.failure, finding, session)
        if _lacks_result(task, seen, finding):
            finding, place = _returned_nothing(task, case, finding, session, seconds)
        elif failure and (failure.kind == "timeout" or (failure.kind == "memory" and not place)):
            finding, place = _went_round(task, case, failure, session)
        caveat = _STATEFUL if not smallest else "" if shrinker.shows_unaided(smallest) else _AIDED
    if own and isinstance(case, DataCase) and caveat and not seen.failure:
        # A course's check may quote what was returned, and that may quote a stand-in.
        headline = f'did not pass the test "{verdict.check.title}".'
        seen, finding = Observation(), Finding(finding.code, headline, "", verdict.check.demands)
    if task.adaptation and not seen.failure:  # of a crash, we speak in the course's words already
        finding = replace(
            finding, detail=task.reworded(finding.detail), hint=task.reworded(finding.hint)
        )
    mistake = recognize(task, verdict) if may_name and smallest else None
    status = "failed" if seen.failure is None else status_of(seen.failure)
    detail = " ".join(filter(None, (finding.detail, verdict.figures, caveat)))
    record = check_record(
        name, verdict.check.title, status, f"{task.id} {finding.headline}", detail
    )
    if shown := example(task, case, seen, finding, habits):
        shown |= {"part": part_of(task.parts, case).name} if task.parts else {}
        shown |= {"caveat": caveat} if caveat else {}
        judge = (lambda: shrinker.unaided_finding(case)) if caveat else (lambda: finding)
        if steps := played(task, case, own or session, seen, judge, is_alike=not caveat):
            shown["playback"] = steps
    record |= {"hint": finding.hint, "example": shown}
    if mistake is not None:
        hint = mistake.hint or finding.hint
        record |= {"mistake": mistake.id, "mistake_title": mistake.title, "hint": hint}
    if _uses_our_csp(task, case, session) and (guess := silent_hint(code or ())):
        record["hint"] = f"{guess} {record['hint']}".strip()
    return {**record, **place}


def _stopped(
    task: Task, case: Any, failure: Failure, finding: Finding, session: CaseRunner
) -> tuple[Finding, Place]:
    """What the student's code adds to a failure."""
    files = session.source.files
    if failure.kind == "blank":
        return for_raise(finding, failure, session.source, task.name), location(failure)
    if failure.kind == "debugger":
        failure = _at_breakpoint(failure, files)
        return explain(failure, task.id), location(failure)
    given = [decode_python(data) for name, data in session.given.items() if name.endswith(".py")]
    is_ours = _uses_our_csp(task, case, session)
    hint = guess_hint(failure, files, given, uses_our_csp=is_ours) or crash_hint(failure, files)
    return replace(finding, hint=hint or finding.hint), location(failure)


def _uses_our_csp(task: Task, case: Any, session: CaseRunner) -> bool:
    if task.adaptation or task.command or "csp.py" in session.given:
        return False
    return isinstance(case, Case) or '["csp",' in case.text


def _at_breakpoint(failure: Failure, files: dict[str, str]) -> Failure:
    """Before Python 3.13, pdb stops at the line after the one that called it."""
    for frame in failure.frames[-1:]:
        lines = files.get(frame.file, "").split("\n")[: frame.line]
        calls = [n for n, line in enumerate(lines, start=1) if _DEBUGGER_CALL.match(line)]
        if calls:
            return replace(failure, frames=(frame._replace(line=calls[-1]),))
    return failure


def _went_round(
    task: Task, case: Any, failure: Failure, session: CaseRunner
) -> tuple[Finding, Place]:
    """The clock stops a call anywhere, often in a helper that is right. This finds the loop.

    So it does where memory ran out, and left no room for a traceback.
    """
    loop = next((seen.loop for seen in session.trace(task, [case], LOOP_STEPS)), None)
    if loop and f"def {loop.function}(" in session.source.files.get(loop.file, ""):
        failure = replace(failure, frames=(loop,))
    return explain(failure), location(failure)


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
    file, first = session.source.definition(task.name) or (session.source.file, 0)
    lines = ["", *session.source.files[file].split("\n")]
    left_at, last = (min(counts.get(key, 0), len(lines) - 1) for key in ("left_at", "last_line"))
    returns = "return" in lines[left_at]
    line = left_at if returns else last
    at = f" at {file} line {line}" if line else ""
    how = (
        f"It returned None{at}." if returns else f"It ends{at} without a return, which gives None."
    )
    hint = finding.hint if returns else "Every path through the function must end in a return."
    if not returns and lines[line].lstrip().startswith("print("):
        hint = "print() only shows a value. To give it to the caller, use return."
    if re.search(r"(return|=) *[^=#]*\.sort\(", "\n".join(lines[max(first, 1) : last + 1])):
        hint = "list.sort() sorts in place and returns None. What does your function return?"
    finding = replace(
        finding, headline="returned nothing.", detail=f"{how} {finding.detail}", hint=hint
    )
    return finding, {"file": file, "line": line} if line else {}


def recognize(task: Task, verdict: Verdict) -> Mistake | None:
    """The one known mistake that explains all trials. A wrong name is worse than none."""
    fitting = [m for m in task.mistakes if m.check == verdict.check.name and m.fits(verdict.trials)]
    return fitting[0] if len(fitting) == 1 else None
