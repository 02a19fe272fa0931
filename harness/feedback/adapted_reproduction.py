"""A failing case of an adapted task, as Python that builds the course's own objects."""

from __future__ import annotations

import ast
import re

from harness.checks.case import Case
from harness.checks.observation import Observation
from harness.checks.task import Task
from harness.feedback.reproduction import STEADY_SETS, Habits, allowed_pairs, importing, listed
from harness.problems.problem import Problem
from harness.problems.rules import COMPARISONS, Constraint
from harness.sandbox.inside.calls_format import Returns

_SHOWING_CHOICES = """\
import {module}

def show_choice(*arguments, assign={assign}):
    print("assign", *[one for one in arguments if one is not problem], "from", {read}(problem))
    return assign(*arguments)

{assign} = show_choice"""


def adapted_call_text(task: Task, case: Case) -> str:
    if "calls" in task.hooks and not case.arguments():
        _, own = task.worker_code.script(task.hooks["calls"])
        last = own.body[-1]
        if isinstance(last, ast.Return) and isinstance(last.value, ast.Call):
            return ast.unparse(last.value)
    shown = map(repr, case.arguments())
    if "variable" in task.hooks:
        shown = map(str, _arguments(case, "{}"))
    return f"{task.name}({', '.join(['csp', *shown])})"


def adapted_reproduction(
    task: Task, case: Case, seen: Observation, *, with_steps: bool, habits: Habits | None
) -> str:
    assert task.adaptation is not None
    habits, names = habits or Habits(), {role: f.__name__ for role, f in task.hooks.items()}
    variable = f"{names['variable']}(problem, {{!r}})" if "variable" in names else "{!r}"
    arguments = _arguments(case, variable)
    is_needed = {
        "variable": bool(case.focus or case.arcs),
        "reads": with_steps or task.returns != Returns.SOLUTION,
    }
    hooks = {role: hook for role, hook in task.hooks.items() if is_needed.get(role, True)}
    scripts = {role: task.worker_code.script(hook) for role, hook in hooks.items()}
    keywords = scripts["calls"][1].args.kwonlyargs[:1] if "calls" in scripts else []
    arguments += [f"{keyword.arg}={task.name}" for keyword in keywords]
    head = [STEADY_SETS] * habits.uses_sets + ["import random"] * habits.uses_random
    head += ["import operator"] * any(c[2] in COMPARISONS for c in case.problem.constraints)
    if task.adaptation.folders:
        head.append(f"import sys\n\nsys.path += {list(task.adaptation.folders)}")
    head += [importing(task)] * bool(keywords or "calls" not in scripts)
    head += [line for needed, _ in scripts.values() for line in needed]
    lines = [*dict.fromkeys(head), *(f"\n{ast.unparse(own)}\n" for _, own in scripts.values())]
    lines += _building(names["builds"], case)
    lines += [f"random.seed({case.seed})"] * habits.uses_random
    if with_steps and seen.failure is None:
        assign = task.adaptation.assign
        module = assign.partition(".")[0]
        showing = _SHOWING_CHOICES.format(module=module, assign=assign, read=names["reads"])
        lines.append(showing)
    call = f"{names.get('calls', task.name)}({', '.join(['problem', *arguments])})"
    is_listed = task.returns == Returns.VALUES and seen.value is not None
    lines.append(f"print(list({call}))" if is_listed else f"print({call})")
    if task.returns != Returns.SOLUTION:
        read = "domains" if task.adaptation.one_value_is_assigned else "domains, assignment"
        lines.append(f"{read} = {names['reads']}(problem)")
        lines.append("print({name: sorted(values) for name, values in domains.items()})")
    if seen.picks and seen.picks != case.picks:
        lines.append(f'print("Assignment before:", {_assignment(case)}, "and after:", assignment)')
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()


def _arguments(case: Case, variable: str) -> list[str]:
    names = [variable.format(name) for name in case.problem.variables]
    if case.arcs is not None:
        return ["[" + ", ".join(f"({names[x]}, {names[y]})" for x, y in case.arcs) + "]"]
    return [*(names[x] for x in case.focus), *map(repr, case.arguments()[len(case.focus) :])]


def _building(builds: str, case: Case) -> list[str]:
    problem, names = case.problem, case.problem.variables
    left = (f"{names[x]!r}: {listed(problem.values(x, m))}" for x, m in enumerate(case.masks))
    rules = (
        f"    ({names[c[0]]!r}, {names[c[1]]!r}, {_rule(problem, c)}),\n"
        for c in problem.constraints
    )
    constraints = f"[\n{''.join(rules)}]" if problem.constraints else "[]"
    return [f"problem = {builds}({{{', '.join(left)}}}, {constraints}, {_assignment(case)})"]


def _assignment(case: Case) -> str:
    rows = zip(case.problem.variables, case.problem.domains, case.picks)
    return repr({name: domain[a] for name, domain, a in rows if a >= 0})


def _rule(problem: Problem, constraint: Constraint) -> str:
    if constraint[2] in COMPARISONS:
        return f"operator.{COMPARISONS[constraint[2]].__name__}"
    return f"lambda a, b: (a, b) in {allowed_pairs(problem, constraint)}"
