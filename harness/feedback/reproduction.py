"""A failing case as Python that the student can run."""

from __future__ import annotations

import ast
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from harness.checks.case import Case
from harness.checks.observation import Observation
from harness.checks.task import Task
from harness.problems.problem import Problem, members
from harness.problems.rules import Constraint, Label
from harness.sandbox.inside.calls_format import Returns, Watch

MAX_SPELLED_OUT = 24  # values of a domain; a longer run of numbers is written as a range
_SETS = re.compile(r"set\(|(?<![\w\"'])\{[^{}:\"']+\}|\.(keys|items)\(\) *[-&|^]")
STEADY_SETS = """\
import os, subprocess, sys

if os.environ.get("PYTHONHASHSEED") != "0":  # start again, with sets in the grader's order
    os.environ["PYTHONHASHSEED"] = "0"
    sys.exit(subprocess.call([sys.executable, *sys.orig_argv[1:]]))
"""
_COUNTING = """\
asked, allows = [], csp.allows
csp.allows = lambda x, a, y, b: asked.append({(x, a), (y, b)}) or allows(x, a, y, b)"""


class Habits(NamedTuple):
    """What the code does, and how it was watched, as far as running it again depends on that."""

    uses_sets: bool = False
    uses_random: bool = False
    watch: Watch = Watch.NOTHING

    @classmethod
    def of(cls, files: Iterable[str], watch: Watch, run: Iterable[str] | None = None) -> Habits:
        """`run` is the part of the files that the call can reach, if that is known."""
        code = "\n".join(files)
        is_random = re.search(r"import.*\brandom\b|from random import (?!Random$)", code, re.M)
        return cls(bool(_SETS.search("\n".join(run or [code]))), bool(is_random), watch)


def allowed_pairs(problem: Problem, constraint: Constraint) -> list[tuple[Label, Label]]:
    left, right = problem.domains[constraint[0]], problem.domains[constraint[1]]
    return [(a, right[b]) for a, row in zip(left, problem.table(constraint)) for b in members(row)]


def call_text(task: Task, case: Case) -> str:
    rng = [f"random.Random({case.seed})"] * task.is_local_search
    return f"{task.name}({', '.join(['csp', *map(repr, case.arguments()), *rng])})"


def importing(task: Task) -> str:
    module = (task.file or "solver.py").removesuffix(".py")
    return f"from {module} import {task.name.partition('.')[0]}"


def listed(values: Sequence[Label]) -> str:
    run = len(values) > MAX_SPELLED_OUT and isinstance(values[0], int)
    if run and list(values) == list(range(values[0], values[-1] + 1)):
        return f"range({values[0]}, {values[-1] + 1})"
    return repr(list(values))


def _setting_up(name: str, case: Case) -> list[str]:
    problem, names = case.problem, case.problem.variables
    domains = ", ".join(f"{n!r}: {listed(d)}" for n, d in zip(names, problem.domains))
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
            lines.append(f"{name}.set_domain({names[x]!r}, {listed(problem.values(x, mask))})")
    return lines


def reproduction(
    task: Task, case: Case, seen: Observation, *, with_steps: bool, habits: Habits | None = None
) -> str:
    habits, searches = habits or Habits(), task.returns == Returns.SOLUTION
    labels = (*case.problem.variables, *(a for domain in case.problem.domains for a in domain))
    wavers = habits.uses_sets and not seen.in_any_order
    lines = [STEADY_SETS] * (wavers and any(isinstance(label, str) for label in labels))
    is_seeded = task.is_local_search or habits.uses_random
    lines += ["import random"] * is_seeded + [
        "from csp import CSP",
        importing(task),
    ]
    lines += ["", *_setting_up("csp", case), *[f"random.seed({case.seed})"] * habits.uses_random]
    call = call_text(task, case)
    call = f"list({call})" if isinstance(seen.value, tuple) and not searches else call
    before, after = _evidence(case, seen, habits.watch, with_steps)
    if not searches:
        after.insert(0, "print({v: csp.domain(v) for v in csp.variables})")
    return "\n".join([*lines, *before, f"print({call})", *after])


def _evidence(
    case: Case, seen: Observation, watch: Watch, with_steps: bool
) -> tuple[list[str], list[str]]:
    """The lines before and after the call that show a fault which its result does not."""
    if seen.failure is not None:
        return [], []
    if with_steps:
        shown = '"assign", v, a' + ', "from", domains' * (watch is not Watch.MOVES)
        return ["csp.steps = []"], [f"for v, a, _, domains in csp.steps:\n    print({shown})"]
    count = 'print("Calls of assign:", len(csp.steps))'
    if watch is Watch.WORK or (watch in (Watch.CHOICES, Watch.MOVES) and not seen.steps):
        return ["csp.steps = []"], [count]
    if watch is Watch.MOVES:
        most = "max((len(before) for _, _, before, _ in csp.steps), default=0)"
        return ["csp.steps = []"], [count, f'print("Most assigned before a step:", {most})']
    if watch is Watch.ARC_VISITS and case.watched:
        names = [case.problem.variables[x] for x in case.watched]
        return [_COUNTING], [
            f"among = [pair for pair in asked if all(v in {names} for v, _ in pair)]",
            'print("Most checks of one pair:", max(map(among.count, among), default=0))',
        ]
    if seen.picks and seen.picks != case.picks:
        after = 'print("Assignment before:", before, "and after:", dict(csp.assignment))'
        return ["before = dict(csp.assignment)"], [after]
    return [], ['print("Open transactions:", len(csp._undo))'] * bool(seen.open_transactions)


def data_reproduction(
    function: str,
    arguments: dict[str, Any],
    habits: Habits | None = None,
    seed: int = 0,
    task: Task | None = None,
) -> str:
    habits, lines = habits or Habits(), []
    for name, value in arguments.items():
        lines += (
            _setting_up(name, value) if isinstance(value, Case) else [f"{name} = {literal(value)}"]
        )
    given = "\n".join(lines)
    head, call = _through_the_course(task) if task and "calls" in task.hooks else ([], [])
    has_sets = habits.uses_sets or call or _SETS.search(given.replace("'", ""))
    imports = [STEADY_SETS] * bool(has_sets and "'" in given)
    imports += ["import random"] * habits.uses_random + ["from csp import CSP"] * ("CSP(" in given)
    lines += [f"random.seed({seed})"] * habits.uses_random
    if call:
        return re.sub(r"\n{3,}", "\n\n", "\n".join([*imports, *head, "", *lines, *call])).strip()
    lines.append(f"print({function}({', '.join(arguments)}))")
    for name, value in arguments.items():  # a check may judge what the call did to these
        if isinstance(value, Case):
            domains = f"{{v: {name}.domain(v) for v in {name}.variables}}"
            lines.append(f"print({domains}, dict({name}.assignment))")
        elif isinstance(value, (list, dict, set)):
            lines.append(f'print("{name} after the call:", {name})')
    imports.append(importing(task) if task else f"from solver import {function}")
    return "\n".join([*imports, "", *lines])


def _through_the_course(task: Task) -> tuple[list[str], list[str]]:
    """What the task's `calls` needs, and its own lines, which build the course's objects."""
    head, own = task.worker_code.script(task.hooks["calls"])
    for keyword in (one.arg for one in own.args.kwonlyargs[:1]):
        head = [importing(task), *head, *[f"{keyword} = {task.name}"] * (keyword != task.name)]
    *body, last = own.body
    returns = [node for node in ast.walk(own) if isinstance(node, ast.Return)]
    if returns == [last] and returns[0].value:
        return head, [*map(ast.unparse, body), f"print({ast.unparse(returns[0].value)})"]
    given = [*parameters_of(task), *(f"{one.arg}={one.arg}" for one in own.args.kwonlyargs[:1])]
    return [*head, f"\n{ast.unparse(own)}\n"], [f"print({own.name}({', '.join(given)}))"]


def parameters_of(task: Task) -> list[str]:
    """The names of a case's arguments."""
    if (bridge := task.hooks.get("calls")) is None:
        return task.parameter_names
    return list(bridge.__code__.co_varnames[: bridge.__code__.co_argcount])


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
