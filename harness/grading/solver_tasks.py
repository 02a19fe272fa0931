"""Grading the tasks of a solver.py: its functions, and the timed runs of its searches."""

from __future__ import annotations

import re
from contextlib import suppress

from harness.assignment.plan import Plan
from harness.assignment.settings import TaskSpec
from harness.checks.task import Kind
from harness.credit import prices as credit
from harness.feedback.listing import with_code
from harness.grading.untimed import UntimedTasks, not_defined
from harness.intake.submission import Source
from harness.results.records import Notice, Status, TaskResult
from harness.results.result import NOT_WRITTEN, as_cents, location, status_of, unanswered
from harness.running.asking import Session, Solver
from harness.running.edits import Edit, slip_record
from harness.running.loading import top_level_trouble, trouble_notice, with_outcome
from harness.running.outlines import Span
from harness.running.timed import timed_record


class SolverTasks:
    def __init__(self, plan: Plan, source: Source) -> None:
        self._plan, assignment = plan, plan.assignment
        questions = tuple(task.id for task in assignment.known.values() if task.is_question)
        self._solver = Solver(source, assignment.limits, assignment.packages, questions)
        self._untimed = UntimedTasks(plan, self._solver, self._costs_time)
        self._times: dict[tuple[str, tuple[Edit, ...]], TaskResult] = {}
        self._hopeless: tuple[Status, str] | None = None

    def look(self) -> list[Notice]:
        """Load the solver. Return what there is to say about that."""
        solver, source = self._solver, self._solver.source
        if source.unreadable:
            return []
        if source.refusal:
            self._hopeless = "not_attempted" if source.missing else "crashed", source.refusal
            return [{"text": source.refusal, "fatal": True}]
        solver.look()
        notices = [trouble_notice(source.file, one, source) for one in solver.troubles]
        if solver.trouble and set(solver.functions).isdisjoint(self._plan.assignment.functions):
            self._hopeless = status_of(solver.trouble), notices[0]["text"]
            return [notices[0] | {"fatal": True}]
        return with_outcome(notices)

    def run_ahead(self, spec: TaskSpec) -> bool:
        """Do the part of a function's grading that waits for no other. False if it has none."""
        if spec.kind is not Kind.FUNCTION or spec.id not in self._solver.functions:
            return False
        with suppress(Exception):  # `record` meets it again, and reports it
            self._untimed.own_run(spec.id)
        return True

    def record(self, spec: TaskSpec) -> TaskResult:
        if self._hopeless is not None:
            return unanswered(spec, *self._hopeless)
        function = spec.task().id
        if function not in self._solver.functions:
            record = self._missing(spec)
        elif spec.kind is Kind.FUNCTION:
            record = self._untimed.record(spec)
        else:
            record = self._timed(spec)
        if place := self._solver.source.definition(function):
            record |= {"file": place[0], "line": place[1]}
        if spec.kind is not Kind.FUNCTION or record["score"] == record["max_score"]:
            return record
        own, whole = self._untimed.reach(function)
        is_placed = "slip" in record or any("line" in check for check in record["checks"])
        # A function with a syntax error runs as a stub of ours, which is not theirs to see.
        used = [span for span in (whole if is_placed else own) if not self._is_broken(span)]
        return with_code(record, self._solver.written or self._solver.source, used)

    def _is_broken(self, span: Span) -> bool:
        errors = (one.frames[-1] for one in self._solver.troubles if one.column)
        return any(span.holds(file, line) for file, line, _ in errors)

    def _timed_run(self, spec: TaskSpec, *edits: Edit) -> TaskResult:
        if (spec.id, edits) not in self._times:
            solver = self._solver.with_edits(edits) if edits else self._solver
            self._times[spec.id, edits] = timed_record(self._plan, spec, Session(solver))
        return self._times[spec.id, edits].copy()

    def _costs_time(self, spec: TaskSpec, edit: Edit) -> bool:
        if any(instance.budget is None for instance in spec.instances):
            return False
        after = self._timed_run(spec, edit)["score"] or 0
        return as_cents(after) < spec.cents and after < (self._timed_run(spec)["score"] or 0)

    def _timed(self, spec: TaskSpec) -> TaskResult:
        plan, function = self._plan, spec.task().id
        if function in self._solver.empty:
            return unanswered(spec, "not_attempted", f"{function} {NOT_WRITTEN}")
        record = self._timed_run(spec)
        if (terms := plan.assignment.credit) is None:
            return record
        is_capped = terms.wrong_method is not None and record["score"]
        if is_capped and self._untimed.runs_another_algorithm(function):
            return credit.without_timed_points(
                record, function, self._untimed.hides_its_method(function)
            )
        if record["score"] == record["max_score"] or not terms.slip:
            return record
        needed = plan.assignment.with_helpers([function])
        slips = (self._untimed.slip(task.id) for task in needed)
        if not (edits := list(dict.fromkeys(filter(None, slips)))):
            return record
        mended = self._timed_run(spec, *edits)
        if len(edits) == 1 and mended["score"] == mended["max_score"]:
            record["slip"] = slip_record(edits[0], self._solver.source, plan.shows_edits)
        return credit.for_slip(record, terms.slip ** len(edits), mended)

    def _missing(self, spec: TaskSpec) -> TaskResult:
        solver, source, function = self._solver, self._solver.source, spec.task().id
        if not solver.troubles or not re.search(
            rf"\b{function}\b", "\n".join(source.files.values())
        ):
            known = self._plan.assignment.known
            return unanswered(spec, "not_attempted", not_defined(function, solver, known))
        _, line = source.definition(function) or ("", 0)
        nearest = min(solver.troubles, key=lambda one: abs(location(one).get("line", 0) - line))
        text, _ = top_level_trouble(source.file, nearest)
        record = unanswered(spec, status_of(nearest), f"{function} was never defined. {text}")
        record["checks"][0]["in_notice"] = True
        return record
