"""A program that fails on some classes of graphs: the others earn their share, and gate nothing."""

from __future__ import annotations

from dataclasses import replace

from harness.checks.case import Case
from harness.checks.model import Part
from harness.checks.task import Task
from harness.credit.parts import Cases, Parts, parts_right
from harness.credit.prices import for_parts, kinds_text
from harness.results.records import TaskResult
from harness.results.result import total
from harness.running.asking import CaseRunner
from harness.running.verdicts import Run, Verdict, run_task

MORE_HANGS = 3  # after the first; each costs the whole time limit
UNEARNED = (
    'You get no points here, because your program also says "no answer" for a graph of this kind '
    "that has a coloring."
)


def past_hangs(run: Run, cases: Cases, session: CaseRunner, seconds: float) -> Run:
    """The run with the core's graphs that came after a time-out."""
    core, *others = run.verdicts
    trials = list(core.trials)
    for _ in range(MORE_HANGS):
        tried = {id(trial.case) for trial in trials}
        left = {group: [c for c in own if id(c) not in tried] for group, own in cases.items()}
        more = run_task(run.task.core_alone(), left, session, seconds, on_some_cases=True)
        if not more.verdicts:
            break
        trials += more.verdicts[0].trials
    return replace(run, verdicts=[replace(core, trials=trials), *others])


def classes_right(run: Run, cases: Cases, session: CaseRunner, seconds: float) -> Parts | None:
    """Of the core's graphs. Every other check keeps all of its own."""
    own = {
        group.name: cases[group.name] for group in run.task.checks[0].groups if group.name in cases
    }
    return parts_right(run, own, session, seconds)


def past_the_core(run: Run, cases: Cases, session: CaseRunner, seconds: float) -> Run:
    """The run with a verdict on each of the checks that its failed core had blocked."""
    verdicts = [
        run_task(run.task.with_only(check), cases, session, seconds).verdicts[0]
        for check in run.task.checks[1:]
    ]
    return replace(run, verdicts=run.verdicts + verdicts)


def with_parts(record: TaskResult, run: Run, parts: Parts) -> TaskResult:
    """The core gets its share. The other checks stand as they were judged."""
    core, *others = record["checks"]
    shared = for_parts(record | {"checks": [core], "score": core["score"]}, parts)
    for place, verdict in enumerate(run.verdicts[1:]):
        if verdict.witness is None and _is_unearned(run.task, run.verdicts[0], verdict):
            others[place] = others[place] | {
                "status": "failed",
                "message": UNEARNED,
                "blocked": True,
                "score": 0,
            }
    checks = shared["checks"] + others
    record = record | {"checks": checks, "score": total([check["score"] for check in checks])}
    if "credit" in shared:
        record |= {"parts": parts.right, "credit_for": "parts"}
        record["credit"] = (
            f"In our tests it works on {kinds_text(parts)}. So you get partial credit: "
            f'{parts.share * 100:.0f} % of the points for "{core["title"]}". The other tests '
            "count as usual."
        )
    return record


def _is_unearned(task: Task, core: Verdict, verdict: Verdict) -> bool:
    """Giving up is right on every unsolvable graph, so it must not pay a program that just does."""
    if any(trial.seen.value is not False for trial in verdict.trials):
        return False
    missed = [t.case for t in core.trials if t.finding and t.finding.code == "missed"]
    own = {_class_of(task, trial.case) for trial in verdict.trials}
    return any(_class_of(task, case) in own for case in missed)


def _class_of(task: Task, case: Case) -> Part:
    return next(part for part in task.parts if part.holds(case))
