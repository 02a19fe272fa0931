"""The handout, made from the checks themselves so that the two cannot drift apart."""

from harness.checks.catalog import TASKS, task_under
from harness.grading.assignment import DEFAULT
from harness.grading.plan import Plan
from harness.report.rendering import render

_METHODS = {
    "dfsb": "plain depth-first backtracking",
    "dfsb_plus": "backtracking with MRV, LCV and AC-3",
    "minconflicts": "min-conflicts local search",
}


def handout(plan: Plan) -> str:
    assignment, functions, timed = plan.assignment, [], []
    if assignment.form != DEFAULT:
        return _for_programs(plan)
    for spec in assignment.tasks:
        if spec.id in TASKS:
            task = task_under(spec.id, assignment.degree_rule)
            checks = [(check, cents / 100) for check, cents in zip(task.checks, spec.worth())]
            functions.append((task, spec.cents / 100, checks))
        else:
            timed.append((spec.id, spec.task().id, spec.cents / 100, plan.instances[spec.id]))
    total = sum(spec.cents for spec in assignment.tasks) / 100
    return render(
        "handout.md", assignment=assignment, total=total, functions=functions, timed=timed
    )


def _for_programs(plan: Plan) -> str:
    tasks = []
    for spec in plan.assignment.tasks:
        checks, worth = spec.task().checks, spec.worth()
        tasks.append((spec, zip(checks, worth), zip(plan.instances[spec.id], worth[len(checks) :])))
    return render("programs_handout.md", assignment=plan.assignment, tasks=tasks, methods=_METHODS)


def kit_readme(plan: Plan) -> str:
    ids = [task.id for task in plan.assignment.tasks]
    task = "ac3" if "ac3" in ids else ids[0]
    return render("kit_readme.md", task=task, has_solver=plan.assignment.form == DEFAULT)
