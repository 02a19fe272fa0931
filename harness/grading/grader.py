"""Grading one submission."""

from __future__ import annotations

import re
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from harness import __version__
from harness.checks.catalog import TASKS, TIMED
from harness.checks.failures import explain, status_of
from harness.common.errors import InputError
from harness.common.progress import in_threads
from harness.common.text import listing, printable
from harness.grading.asking import Session, Solver
from harness.grading.assignment import DEFAULT, Assignment, TaskSpec
from harness.grading.plan import Plan
from harness.grading.program_tasks import CANNOT_SEE, program_record
from harness.grading.result import FORMAT, Record, as_points, location, total, unanswered
from harness.grading.submission import SOLVER, Source, Submission
from harness.grading.timed import timed_record
from harness.grading.untimed import UntimedTasks, not_defined
from harness.sandbox.replies import Failure
from harness.sandbox.speed import slowness
from harness.sandbox.worker import protections_in_force

_PYTHON_2 = re.compile(r"Missing parentheses in call to '(print|exec)'|must be parenthesized")
# The longest first, so that several lanes finish together.
_HEAVY = ("mac_search", "min_conflicts", "backtracking_search")


def require_protections(assignment: Assignment) -> None:
    if missing := [name for name in assignment.require if name not in protections_in_force()]:
        raise InputError(
            f"{assignment.path} requires {listing(missing)}, which this machine does not offer. "
            "Grade on a recent Linux, or take it out of `require`."
        )


def grade_submission(
    plan: Plan,
    submission: Submission,
    *,
    lanes: int = 1,
    on_task: Callable[[Record], None] = lambda task: None,
) -> Record:
    """The result. `lanes` tasks may run at a time, and `on_task` hears of each that ends."""
    notices: list[Record] = [{"text": note} for note in submission.notes]
    try:
        require_protections(plan.assignment)
        protections = protections_in_force()
        if plan.assignment.form == DEFAULT:
            tasks = _Grading(plan, submission, lanes, notices).tasks(on_task)
        else:
            notices.append({"text": CANNOT_SEE, "general": True})
            job = partial(_program_task, plan, submission, on_task)
            tasks = in_threads(job, plan.assignment.tasks, lanes)
    except Exception as error:
        protections, tasks = [], [_grader_error(spec, error) for spec in plan.assignment.tasks]
    return result_record(plan, submission.id, tasks, notices) | {"protections": protections}


def result_record(plan: Plan, student: str, tasks: list[Record], notices: list[Record]) -> Record:
    return {
        "format": FORMAT,
        "id": student,
        "cases": plan.cases_id,
        "score": total([task["score"] for task in tasks]),
        "max_score": as_points(sum(spec.cents for spec in plan.assignment.tasks)),
        "title": plan.assignment.title,
        "version": __version__,
        "slowness": slowness(),
        "notices": notices,
        "tasks": tasks,
    }


def failed_to_grade(plan: Plan, student: str, error: BaseException) -> Record:
    """The result for a submission whose grading broke down altogether."""
    tasks = [_grader_error(spec, error) for spec in plan.assignment.tasks]
    return result_record(plan, student, tasks, []) | {"protections": []}


def _grader_error(spec: TaskSpec, error: BaseException) -> Record:
    frames = traceback.extract_tb(error.__traceback__)
    place = f" in {frames[-1].name}, line {frames[-1].lineno}" if frames else ""
    cause = printable(f"{type(error).__name__}{place}: {error}", 1000)
    message = f"The grader failed, through no fault of this submission ({cause}). Run it again."
    return unanswered(spec, "grader_error", message)


def _program_task(
    plan: Plan, submission: Submission, on_task: Callable[[Record], None], spec: TaskSpec
) -> Record:
    source = submission.sources[spec.file]
    try:
        if source.refusal:
            record = unanswered(
                spec, "not_attempted" if source.missing else "crashed", source.refusal
            )
        else:
            record = program_record(plan, spec, source)
    except Exception as error:
        record = _grader_error(spec, error)
    on_task(record)
    return record


class _Grading:
    """Of a solver.py."""

    def __init__(
        self, plan: Plan, submission: Submission, lanes: int, notices: list[Record]
    ) -> None:
        self._plan, self._lanes, self._notices = plan, lanes, notices
        assignment = plan.assignment
        self._solver = Solver(submission.sources[SOLVER], assignment.limits, assignment.packages)
        self._untimed = UntimedTasks(plan, self._solver)
        self._trouble = ""

    def tasks(self, on_task: Callable[[Record], None]) -> list[Record]:
        specs, solver = self._plan.assignment.tasks, self._solver
        if solver.source.refusal:
            status = "not_attempted" if solver.source.missing else "crashed"
            return self._nothing_runs(status, {"text": solver.source.refusal})
        solver.look()
        if solver.trouble is not None:
            self._trouble, hint = top_level_trouble(solver.source.file, solver.trouble)
            notice = {"text": self._trouble, "hint": hint} | location(solver.trouble)
            if not any(name in TASKS for name in solver.functions):
                return self._nothing_runs(status_of(solver.trouble), notice)
            notice["text"] += " What was defined by then is graded."
            self._notices.append(notice)
        early: dict[str, Record | None] = {}
        if self._lanes > 1:
            ordered = sorted(specs, key=lambda spec: (spec.id not in _HEAVY, spec.id in TASKS))
            early = dict(
                zip(
                    (spec.id for spec in ordered),
                    in_threads(self._first_pass, ordered, self._lanes),
                )
            )

        def finish(spec: TaskSpec) -> Record:
            record = early.get(spec.id) or self._guarded(spec)
            on_task(record)
            return record | _definition(solver.source, TIMED.get(spec.id, spec.id))

        records = in_threads(finish, specs, self._lanes)
        self._point_to_causes(records)
        return records

    def _nothing_runs(self, status: str, notice: Record) -> list[Record]:
        self._notices.append(notice | {"fatal": True})
        return [unanswered(spec, status, notice["text"]) for spec in self._plan.assignment.tasks]

    def _first_pass(self, spec: TaskSpec) -> Record | None:
        """Run what depends on no other task. An untimed task's record has to wait for the rest."""
        if spec.id not in TASKS or spec.id not in self._solver.functions:
            return self._guarded(spec)
        with suppress(Exception):  # the second pass meets it again, and reports it
            self._untimed.own_run(spec.id)
        return None

    def _guarded(self, spec: TaskSpec) -> Record:
        try:
            return self._record(spec)
        except Exception as error:
            return _grader_error(spec, error)

    def _record(self, spec: TaskSpec) -> Record:
        solver, function = self._solver, TIMED.get(spec.id, spec.id)
        if function not in solver.functions:
            if solver.trouble is not None and _defines(solver, function):
                message = f"{function} was never defined. {self._trouble}"
                return unanswered(spec, status_of(solver.trouble), message)
            return unanswered(spec, "not_attempted", not_defined(function, solver))
        if spec.id in TASKS:
            return self._untimed.record(spec)
        return timed_record(self._plan, spec, Session(solver))

    def _point_to_causes(self, records: list[Record]) -> None:
        """A timed task runs the student's own helpers, so their faults reach it."""
        by_id = {record["id"]: record for record in records}
        for timed, search in TIMED.items():
            record, own = by_id.get(timed), by_id.get(search)
            if record and own and record["score"] != record["max_score"]:
                causes = own.get("stand_ins", []) + own.get("fix_first", [])
                if causes := causes + [search] * (own["score"] != own["max_score"]):
                    record["fix_first"] = causes


def _definition(source: Source, function: str) -> Record:
    """Where the function is defined, for a mark on the student's line."""
    for file, text in reversed(source.files.items()):
        if found := list(re.finditer(rf"^def {function}\b", text, re.MULTILINE)):
            return {"file": file, "line": text.count("\n", 0, found[-1].start()) + 1}
    return {}


def _defines(solver: Solver, function: str) -> bool:
    return any(map(partial(re.search, rf"\b{function}\b"), solver.source.files.values()))


def top_level_trouble(file: str, failure: Failure) -> tuple[str, str]:
    """What ended the loading of a file, and what to do about it."""
    frame = failure.frames[-1] if failure.frames else None
    place = f"{frame.file} line {frame.line}" if frame else file
    if failure.kind == "syntax":
        hint = "Run the file with Python to see the spot. It is often just before that line."
        if _PYTHON_2.search(failure.message):
            hint = "This looks like Python 2. The course uses Python 3, where print needs ( )."
        return f"{place} has a syntax error: {failure.message}.", hint
    if failure.error in ("ModuleNotFoundError", "ImportError"):
        hint = "Use the standard library, csp, your own files, and what the handout allows."
        return f"{place} imports something that is not available: {failure.message}.", hint
    finding = explain(failure)
    outer = [f.line for f in failure.frames if f.file == file][:1]
    start = f"The code at the top level of {file}" + "".join(f" (line {n})" for n in outer)
    hint = 'Put experiments under `if __name__ == "__main__":`, so that importing skips them.'
    return f"{start} {finding.headline} {finding.detail}", hint
