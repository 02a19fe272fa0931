"""The handout and the kit's README, made from the tasks so that they cannot drift apart."""

from harness.assignment.plan import Plan
from harness.checks.task import Kind
from harness.intake.submission import SOLVER
from harness.report.rendering import render
from harness.report.stubs import has_built_in, signature, starting_files, uses_csp


def handout(plan: Plan) -> str:
    assignment, functions, timed, programs = plan.assignment, [], [], []
    files = starting_files(plan)
    for spec in assignment.tasks:
        task = assignment.task(spec.id)
        worth = [cents / 100 for cents in spec.worth()]
        checks, instances = list(zip(task.checks, worth)), plan.instances.get(spec.id, [])
        if spec.kind is Kind.FUNCTION:
            functions.append((task, signature(task, files), spec.cents / 100, checks))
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
                files=[f"`{name}`" for name in files],
                given=[f"`{name}`" for name in dict.fromkeys(map(_top, assignment.given_names))],
                helper=next((name for task, *_ in functions for name in task.helpers), ""),
                uses_csp=uses_csp(plan),
                has_built_in=has_built_in(assignment),
            )
        )
    if assignment.manual:
        parts.append(render("manual_handout.md", tasks=assignment.manual))
    return "\n".join(parts)


def _top(name: str) -> str:
    return "".join(name.partition("/")[:2])


def template(plan: Plan) -> str:
    """The first file that students start from."""
    return next(iter(starting_files(plan).values()), "")


def kit_readme(plan: Plan) -> str:
    assignment = plan.assignment
    first = max(assignment.tasks, key=lambda spec: spec.cents)
    has_solver = has_built_in(assignment) and assignment.hand_in[0] == SOLVER
    facts = {"has_solver": has_solver, "is_programs": bool(first.command)}
    return render("kit_readme.md", task=first.id, trusted=assignment.trusted, **facts)
