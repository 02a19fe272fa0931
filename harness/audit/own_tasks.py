"""Auditing a course's own tasks: its solution must pass them, and no constant may."""

from __future__ import annotations

from dataclasses import replace

from harness.assignment.plan import Plan
from harness.assignment.settings import Assignment
from harness.assignment.solution import own_solution, solution_files
from harness.audit.samples import CONSTANTS, Sample, compose, constants, with_given_files
from harness.common.text import listing, points
from harness.grading.grader import grade_submission
from harness.intake.submission import Source, Submission
from harness.results.result import lost_checks

_BORROWING = "\nglobals().update(vars(__import__('solver')) | globals())\n"


def review_own_tasks(plan: Plan) -> tuple[list[str], list[str]]:
    """The faults, and the warnings."""
    assignment = plan.assignment
    own = tuple(spec.id for spec in assignment.tasks if spec.is_own)
    if not own:
        return [], []
    assignment = with_given_files(assignment).only(own)
    plan, faults, warnings = replace(plan, assignment=assignment, finds_slips=False), [], []
    if assignment.solution is None:
        warnings.append(
            f"No `solution` is set, so nothing shows that {listing(own)} can be passed."
        )
    else:
        result = grade_submission(plan, _solution(assignment))
        said = [notice["text"] for notice in result["notices"] if not notice.get("general")]
        said += [f"marked down on {c['id']}: {c['message']}" for _, c in lost_checks(result)]
        faults += [f"{assignment.solution.name}: {text}" for text in said]
    frame = {} if faults or assignment.extends_the_template else own_solution(assignment)
    unscored: dict[str, str] = {}
    for value in CONSTANTS:
        sample = Sample("audit", constants(assignment, own, frame, value))
        result = grade_submission(plan, sample.submission())
        what = "its first argument" if "arguments" in value else value
        for task in result["tasks"]:
            start = f"A constant function, which returns {what},"
            if task["score"]:
                earned = f"{points(task['score'])} of {points(task['max_score'])}"
                warnings.append(f"{start} passes {task['id']}, with {earned} points.")
            elif task["score"] is None:
                lack = f"{start} gets no score for {task['id']}, and so would such a student."
                unscored.setdefault(task["id"], f"{lack} {task['checks'][0]['message']}")
    return faults, [*warnings, *unscored.values()]


def _solution(assignment: Assignment) -> Submission:
    """Under its own file's name, so that a fault in it is told by that file and line."""
    assert assignment.solution is not None
    files, main, name = own_solution(assignment), assignment.hand_in[0], assignment.solution.name
    if assignment.solution.is_dir() or name == main:
        files = solution_files(assignment) if assignment.extends_the_template else files
        return Sample("audit", files).submission()
    files[name] = files.pop(main)
    if assignment.extends_the_template:  # it may use the reference's functions
        files[name] += _BORROWING
        files[main] = f"{compose()}\nfrom {assignment.solution.stem} import *\n"
    return Submission("audit", {main: Source(main if main in files else name, name, files)})
