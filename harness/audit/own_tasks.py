"""Auditing a course's own tasks: its solution must pass them, and no constant may."""

from __future__ import annotations

from dataclasses import replace

from harness.assignment.plan import Plan
from harness.audit.samples import CONSTANTS, Sample, compose, constant
from harness.common.text import listing, points
from harness.grading.grader import grade_submission
from harness.intake.submission import SOLVER
from harness.results.records import Result
from harness.results.result import lost_checks


def review_own_tasks(plan: Plan) -> tuple[list[str], list[str]]:
    """The faults, and the warnings."""
    assignment = plan.assignment
    own = tuple(spec.id for spec in assignment.tasks if spec.is_own)
    if not own:
        return [], []
    plan, faults, warnings = replace(plan.only(own), finds_slips=False), [], []

    def graded(source: str) -> Result:
        return grade_submission(plan, Sample("audit", {SOLVER: source}).submission())

    if assignment.solution is None:
        warnings.append(
            f"No `solution` is set, so nothing shows that {listing(own)} can be passed."
        )
    else:
        result = graded(compose(assignment.solution))
        faults += [f"{assignment.solution.name}: {notice['text']}" for notice in result["notices"]]
        faults += [
            f"{assignment.solution.name}: marked down on {check['id']}: {check['message']}"
            for _, check in lost_checks(result)
        ]
    for value in CONSTANTS:
        result = graded(constant(own, value))
        what = "its first argument" if "arguments" in value else value
        for task in result["tasks"]:
            start = f"A constant function, which returns {what},"
            if task["score"]:
                earned = f"{points(task['score'])} of {points(task['max_score'])}"
                warnings.append(f"{start} passes {task['id']}, with {earned} points.")
            elif task["score"] is None:
                warnings.append(
                    f"{start} gets no score for {task['id']}. {task['checks'][0]['message']}"
                )
    return faults, warnings
