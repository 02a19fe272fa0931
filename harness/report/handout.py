"""The handout, made from the checks themselves so that the two cannot drift apart."""

from harness.checks.catalog import TASKS, TIMED, task_under
from harness.grading.assignment import shares
from harness.grading.plan import Plan
from harness.report.rendering import render


def handout(plan: Plan) -> str:
    assignment, functions, timed = plan.assignment, [], []
    for spec in assignment.tasks:
        if spec.id in TASKS:
            task = task_under(spec.id, assignment.degree_rule)
            worth = shares(spec.cents, [check.weight for check in task.checks])
            checks = [(check, cents / 100) for check, cents in zip(task.checks, worth)]
            functions.append((task, spec.cents / 100, checks))
        else:
            timed.append((spec.id, TIMED[spec.id], spec.cents / 100, plan.instances[spec.id]))
    total = sum(spec.cents for spec in assignment.tasks) / 100
    return render(
        "handout.md", assignment=assignment, total=total, functions=functions, timed=timed
    )
