"""The handout and the template, made from the tasks themselves so that they cannot drift apart."""

import re
import textwrap

from harness.assignment.plan import Plan
from harness.assignment.settings import Assignment
from harness.checks.task import Kind
from harness.common.paths import TEMPLATE
from harness.intake.submission import SOLVER
from harness.report.rendering import render
from harness.tasks.template import FUNCTIONS


def handout(plan: Plan) -> str:
    assignment, functions, timed, programs = plan.assignment, [], [], []
    for spec in assignment.tasks:
        task = assignment.task(spec.id)
        worth = [cents / 100 for cents in spec.worth()]
        checks, instances = list(zip(task.checks, worth)), plan.instances.get(spec.id, [])
        if spec.kind is Kind.FUNCTION:
            functions.append((task, spec.cents / 100, checks))
        elif spec.kind is Kind.TIMED:
            timed.append((spec.id, spec.task(), spec.cents / 100, instances))
        else:
            programs.append((spec, checks, zip(instances, worth[len(checks) :])))
    parts = [render("programs_handout.md", assignment=assignment, tasks=programs)] * bool(programs)
    if functions or timed:
        parts.append(
            render(
                "handout.md",
                assignment=assignment,
                total=sum(assignment.worth.values()) / 100,
                functions=functions,
                timed=timed,
                uses_csp=uses_csp(plan),
                has_built_in=has_built_in(assignment),
            )
        )
    if assignment.manual:
        parts.append(render("manual_handout.md", tasks=assignment.manual))
    return "\n".join(parts)


def has_built_in(assignment: Assignment) -> bool:
    return any(spec.file == SOLVER and not spec.is_own for spec in assignment.tasks)


def uses_csp(plan: Plan) -> bool:
    """Whether a solver gets a problem, or must make one."""
    own = [spec.definition for spec in plan.assignment.tasks if spec.is_own]
    cases = (case for task in own for group in plan.cases(task.id).values() for case in group)
    return (
        has_built_in(plan.assignment)
        or any("CSP" in f"{task.result_type} {task.summary}" for task in own)
        or any('["csp",' in case.text for case in cases)
    )


def template(plan: Plan) -> str:
    """The solver.py that students start from."""
    text = (TEMPLATE / SOLVER).read_text(encoding="utf-8")
    if not has_built_in(plan.assignment):
        text = text[: text.index('"""\n') + 4] + "\nfrom csp import CSP\n" * uses_csp(plan)
    own = [spec.definition for spec in plan.assignment.tasks if spec.is_own]
    needed = plan.assignment.with_helpers(spec.id for spec in plan.assignment.tasks)
    for name in set(FUNCTIONS) - {task.id for task in needed if task not in own}:
        text = re.sub(rf"(?ms)\n\n^def {name}\(.*?NotImplementedError\n", "", text)
    for task in own:
        summary = task.summary.replace("\\", "\\\\").replace('"', "'").strip()
        if len(summary) > 88:
            summary = textwrap.fill(summary, 92, subsequent_indent="    ") + "\n    "
        text += f'\n\ndef {task.id}({task.parameters}):\n    """{summary}"""\n'
        text += "    raise NotImplementedError\n"
    return text


def kit_readme(plan: Plan) -> str:
    first = max(plan.assignment.tasks, key=lambda spec: spec.cents)
    return render("kit_readme.md", task=first.id, has_solver=has_built_in(plan.assignment))
