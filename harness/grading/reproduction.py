"""A failing case as Python that the student can run."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from harness.checks.case import Case
from harness.checks.observation import Observation
from harness.checks.task import Task
from harness.problems.problem import Problem, members
from harness.problems.rules import Constraint, Label
from harness.sandbox.inside.calls_format import Returns

MAX_SPELLED_OUT = 24  # values of a domain; a longer run of numbers is written as a range


def allowed_pairs(problem: Problem, constraint: Constraint) -> list[tuple[Label, Label]]:
    left, right = problem.domains[constraint[0]], problem.domains[constraint[1]]
    return [(a, right[b]) for a, row in zip(left, problem.table(constraint)) for b in members(row)]


def call_text(task: Task, case: Case) -> str:
    rng = [f"random.Random({case.seed})"] * task.is_local_search
    return f"{task.id}({', '.join(['csp', *map(repr, case.arguments()), *rng])})"


def _domain(values: Sequence[Label]) -> str:
    run = len(values) > MAX_SPELLED_OUT and isinstance(values[0], int)
    if run and list(values) == list(range(values[0], values[-1] + 1)):
        return f"range({values[0]}, {values[-1] + 1})"
    return repr(list(values))


def _setting_up(name: str, case: Case) -> list[str]:
    problem, names = case.problem, case.problem.variables
    domains = ", ".join(f"{n!r}: {_domain(d)}" for n, d in zip(names, problem.domains))
    lines = [f"{name} = CSP({{{domains}}}, ["]
    for constraint in problem.constraints:
        x, y, kind, _ = constraint
        test = (
            f"(a, b) in {allowed_pairs(problem, constraint)}" if kind == "table" else f"a {kind} b"
        )
        lines.append(f"    ({names[x]!r}, {names[y]!r}, lambda a, b: {test}),")
    lines[-1] += "\n])" if problem.constraints else "])"
    for x, (mask, a) in enumerate(zip(case.masks, case.picks)):
        if a >= 0:
            lines.append(f"{name}.assign({names[x]!r}, {case.label(x, a)})")
        elif mask != problem.full[x]:
            lines.append(f"{name}.set_domain({names[x]!r}, {_domain(problem.values(x, mask))})")
    return lines


def reproduction(task: Task, case: Case, seen: Observation, *, with_steps: bool) -> str:
    searches = task.returns == Returns.SOLUTION
    lines = ["import random"] * searches + ["from csp import CSP", f"from solver import {task.id}"]
    lines += ["", *_setting_up("csp", case)]
    lines += [f"random.seed({case.seed})"] * searches + ["csp.steps = []"] * with_steps
    call = call_text(task, case)
    lines.append(
        f"print(list({call}))"
        if isinstance(seen.value, tuple) and not searches
        else f"print({call})"
    )
    if with_steps:
        lines.append("print([(variable, value) for variable, value, _, _ in csp.steps])")
    elif not searches:
        lines.append("print({v: csp.domain(v) for v in csp.variables})")
    return "\n".join(lines)


def data_reproduction(function: str, arguments: dict[str, Any]) -> str:
    lines = []
    for name, value in arguments.items():
        lines += (
            _setting_up(name, value) if isinstance(value, Case) else [f"{name} = {literal(value)}"]
        )
    imports = ["from csp import CSP"] * any("CSP(" in line for line in lines)
    call = f"print({function}({', '.join(arguments)}))"
    return "\n".join([*imports, f"from solver import {function}", "", *lines, call])


def literal(value: Any) -> str:
    """Like repr, but the same on every run, and always Python."""
    if isinstance(value, Case):
        made, *changes = (
            "\n".join(_setting_up("p", value)).replace("\n ", "").replace("\n]", "]").split("\n")
        )
        return f"(lambda p: ({', '.join(changes)}, p)[-1])({made[4:]})" if changes else made[4:]
    if isinstance(value, dict):
        return "{" + ", ".join(f"{literal(k)}: {literal(v)}" for k, v in value.items()) + "}"
    if isinstance(value, (set, frozenset)) and value:
        items = "{" + ", ".join(sorted(map(literal, value))) + "}"
        return items if isinstance(value, set) else f"frozenset({items})"
    if isinstance(value, (list, tuple)):
        items = ", ".join(map(literal, value))
        return f"[{items}]" if isinstance(value, list) else f"({items}{',' * (len(value) == 1)})"
    is_unwritable = isinstance(value, float) and not math.isfinite(value)
    return f"float('{value}')" if is_unwritable else repr(value)
