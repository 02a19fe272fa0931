"""Grading one submission."""

from __future__ import annotations

import re
import traceback
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from harness import __version__
from harness.checks.catalog import TASKS, TIMED
from harness.checks.failures import status_of
from harness.common.errors import InputError
from harness.common.progress import in_threads
from harness.common.text import listing, printable
from harness.grading.asking import Session, Solver
from harness.grading.assignment import DEFAULT, Assignment, TaskSpec
from harness.grading.loading import top_level_trouble, trouble_notice, with_outcome
from harness.grading.notebooks import FIRST_CELL, with_cells
from harness.grading.plan import Plan
from harness.grading.program_tasks import CANNOT_SEE, program_record
from harness.grading.result import FORMAT, Record, as_points, location, total, unanswered
from harness.grading.submission import SOLVER, Source, Submission
from harness.grading.timed import timed_record
from harness.grading.untimed import UntimedTasks, not_defined
from harness.sandbox.replies import Failure
from harness.sandbox.speed import slowness
from harness.sandbox.worker import protections_in_force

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
            job = partial(_program_task, plan, submission, notices, on_task)
            tasks = in_threads(job, plan.assignment.tasks, lanes)
    except Exception as error:
        protections, tasks = [], [_grader_error(spec, error) for spec in plan.assignment.tasks]
    notices = list({notice["text"]: notice for notice in notices}.values())
    result = result_record(plan, submission.id, tasks, notices) | {"protections": protections}
    for source in submission.sources.values():
        if (code := source.files.get(source.file, "")).startswith(FIRST_CELL):
            result = with_cells(result, source.file, code)
    return result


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


def _unreadable(spec: TaskSpec, source: Source) -> Record:
    message = f"The grader could not read the submission, so there is no score. {source.refusal}"
    return unanswered(spec, "grader_error", message)


def _program_task(
    plan: Plan,
    submission: Submission,
    notices: list[Record],
    on_task: Callable[[Record], None],
    spec: TaskSpec,
) -> Record:
    source = submission.sources[spec.file]
    try:
        if source.unreadable:
            record = _unreadable(spec, source)
        elif source.refusal:
            record = unanswered(
                spec, "not_attempted" if source.missing else "crashed", source.refusal
            )
        else:
            record = program_record(plan, spec, source, notices)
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

    def tasks(self, on_task: Callable[[Record], None]) -> list[Record]:
        specs, solver = self._plan.assignment.tasks, self._solver
        if solver.source.unreadable:
            return [_unreadable(spec, solver.source) for spec in specs]
        if solver.source.refusal:
            status = "not_attempted" if solver.source.missing else "crashed"
            return self._nothing_runs(status, {"text": solver.source.refusal})
        solver.look()
        notices = [trouble_notice(solver.source.file, one) for one in solver.troubles]
        if solver.trouble is not None and not any(name in TASKS for name in solver.functions):
            return self._nothing_runs(status_of(solver.trouble), notices[0])
        self._notices += with_outcome(notices)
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
            if solver.troubles and _defines(solver, function):
                trouble = _nearest_trouble(solver, function)
                text, _ = top_level_trouble(solver.source.file, trouble)
                return unanswered(spec, status_of(trouble), f"{function} was never defined. {text}")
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
    return dict(zip(("file", "line"), source.definition(function) or ()))


def _defines(solver: Solver, function: str) -> bool:
    return any(map(partial(re.search, rf"\b{function}\b"), solver.source.files.values()))


def _nearest_trouble(solver: Solver, function: str) -> Failure:
    """The one that most likely kept the function from being defined."""
    line = _definition(solver.source, function).get("line", 0)
    return min(solver.troubles, key=lambda one: abs(location(one).get("line", 0) - line))
