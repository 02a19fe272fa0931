"""The files that students start from: the course's own, or else stubs made from its tasks."""

from __future__ import annotations

import ast
import re
import textwrap

from harness.assignment.forms import tasks_of
from harness.assignment.plan import Plan
from harness.assignment.settings import DEFAULT, SOLVER, Assignment
from harness.assignment.solution import own_solution
from harness.checks.task import Kind, Task
from harness.common.paths import TEMPLATE
from harness.intake.starter import blank_files
from harness.intake.stubs import functions_in

_CONSTRUCTOR = "Keep what the other methods need."


def has_built_in(assignment: Assignment) -> bool:
    """Whether it has tasks of the template."""
    return assignment.form == DEFAULT and not all(spec.is_own for spec in assignment.tasks)


def uses_csp(plan: Plan) -> bool:
    """Whether a solver gets one of our problems, or must make one."""
    assignment = plan.assignment
    if "csp.py" in assignment.given_names:
        return False
    own = [s.definition for s in assignment.tasks if s.is_own and not s.definition.hooks]
    cases = (case for task in own for group in plan.cases(task.id).values() for case in group)
    return (
        has_built_in(assignment)
        or any("CSP" in f"{task.result_type}" for task in own)
        or (assignment.hand_in == (SOLVER,) and any("CSP" in task.summary for task in own))
        or any('["csp",' in case.text for case in cases)
    )


def starting_files(plan: Plan) -> dict[str, str]:
    """By name. A file of the course's starter stays as it is."""
    assignment, blanks = plan.assignment, blank_files(plan.assignment)
    specs = [spec for spec in assignment.tasks if spec.kind is not Kind.PROGRAM]
    needed = [assignment.task(t.id) for t in assignment.with_helpers(s.id for s in specs)]
    listed = {spec.id for spec in specs}
    known = {
        (file, one.name): one.parameters
        for file, text in own_solution(assignment).items()
        for one in functions_in(text)
    }
    files = {}
    for name in assignment.hand_in:
        tasks = [task for task in needed if task.file == name and task.kind is Kind.FUNCTION]
        if assignment.starter and name in blanks:
            files[name] = blanks[name]
        elif tasks:
            files[name] = blanks.get(name) or _frame(plan, tasks)
            for task in (task for task in tasks if task.id in listed):
                files[name] = _with_stub(files[name], task, known)
    return files


def _frame(plan: Plan, tasks: list[Task]) -> str:
    """The template's head, with those of its functions that are among the tasks."""
    text, own = (TEMPLATE / SOLVER).read_text(encoding="utf-8"), plan.assignment.course.tasks()
    ours = {task.id for task in tasks if task.id not in own}
    if plan.assignment.form != DEFAULT or not ours:
        head = text[: text.index('"""\n') + 4] + "\nfrom csp import CSP\n" * uses_csp(plan)
        return head if tasks[0].file == SOLVER else head.replace("Your solver. ", "")
    for name in tasks_of(DEFAULT).keys() - ours:
        text = re.sub(rf"(?ms)\n\n^def {name}\(.*?NotImplementedError\n", "", text)
    return text


def _with_stub(text: str, task: Task, known: dict[tuple[str, str], str]) -> str:
    """The solution knows a function's parameters best: a task's may be those of its `calls`."""
    held = {one.name: one for one in functions_in(text)}
    if task.name in held:
        return text
    owner, _, name = task.name.rpartition(".")
    listed = re.sub(r"^self\b,? *", "", task.parameters) if owner else task.parameters
    usual = ", ".join(filter(None, ["self" * bool(owner), listed]))
    parameters = _bare(known.get((task.file, task.name), usual)) if task.places else usual
    stub = _stub(name, parameters, task.summary, 4 * bool(owner))
    if not owner:
        return f"{text}\n\n{stub}"
    if not (methods := [one for one in held.values() if one.name.startswith(f"{owner}.")]):
        start = known.get((task.file, f"{owner}.__init__"))
        made = _stub("__init__", _bare(start), _CONSTRUCTOR, 4) + "\n" if start else ""
        return f"{text}\n\nclass {owner}:\n{made}{stub}"
    lines, end = text.split("\n"), methods[-1].lines.stop
    before, after = "\n".join(lines[:end]).rstrip(), "\n".join(lines[end:])
    return f"{before}\n\n{stub}" + f"\n\n{after}" * bool(after)


def _stub(name: str, parameters: str, summary: str, indent: int) -> str:
    summary = summary.replace("\\", "\\\\").replace('"', "'").strip()
    if len(summary) > 88 - indent:
        summary = textwrap.fill(summary, 92 - indent, subsequent_indent="    ") + "\n    "
    text = f'def {name}({parameters}):\n    """{summary}"""\n    raise NotImplementedError\n'
    return textwrap.indent(text, " " * indent)


def signature(task: Task, files: dict[str, str]) -> str:
    """As the starting files have it."""
    held = {one.name: one.parameters for one in functions_in(files.get(task.file, ""))}
    is_placed = task.places and task.name in held
    return f"{task.name}({_bare(held[task.name]) if is_placed else task.parameters})"


def _bare(parameters: str) -> str:
    """Without annotations, whose names another file need not have."""
    try:
        arguments = ast.parse(f"def f({parameters}): pass").body[0].args  # type: ignore[attr-defined]
    except SyntaxError:
        return parameters
    for node in ast.walk(arguments):
        if isinstance(node, ast.arg):
            node.annotation = None
    return ast.unparse(arguments)
