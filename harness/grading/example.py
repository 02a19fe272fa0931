"""A failing case as plain data that a report can show, and as Python that reproduces it."""

from __future__ import annotations

from collections.abc import Sequence

from harness.checks.case import Case
from harness.checks.model import Finding, Task
from harness.checks.observation import Observation
from harness.grading.program_runs import INPUT, OUTPUT, arguments, input_text
from harness.grading.result import Record
from harness.problems.problem import Problem, members
from harness.problems.rules import Constraint, Label

MAX_VARIABLES = 30
MAX_SPELLED_OUT = 24  # values of a domain; a longer run of numbers is written as a range


def example(task: Task, case: Case, seen: Observation, finding: Finding) -> Record | None:
    problem = case.problem
    if problem.size > MAX_VARIABLES:
        return None
    marked = {frozenset(pair) for pair in finding.marked}
    pruning = seen.failure is None and (finding.legal is not None or seen.masks != case.masks)
    record: Record = {
        "call": _call(task, case),
        "variables": [str(name) for name in problem.variables],
        "focus": list(case.focus),
        "assigned": _values(case, case.picks),
        "before": _domains(case, case.masks),
        "yours": _domains(case, seen.masks) if pruning and seen.masks else None,
        "legal": _domains(case, finding.legal) if finding.legal else None,
        "solution": _values(case, seen.value) if _is_assignment(task, seen) else None,
        "constraints": [
            {"x": c[0], "y": c[1], "text": _sentence(case, c), "marked": frozenset(c[:2]) in marked}
            for c in problem.constraints
        ],
        "returned": _returned(task, case, seen),
        "expected": finding.expected,
        "code": reproduction(task, case, seen, with_steps=finding.replay is not None),
    }
    if task.command:
        record |= _as_program(task, case, record)
    if finding.replay is not None:
        record["replay"] = [
            {
                "text": scene.text,
                "variable": scene.variable,
                "assigned": _values(case, scene.picks),
                "domains": _domains(case, scene.masks),
            }
            for scene in finding.replay()
        ]
    return record


def _as_program(task: Task, case: Case, record: Record) -> Record:
    words = arguments(task.command)
    seeded = f"import random, runpy; random.seed({case.seed}); "
    start = f"{seeded}runpy.run_path({words[0]!r}, run_name='__main__')"
    code = (
        "import subprocess, sys\n\n"
        f"open({INPUT!r}, 'w').write({input_text(case)!r})\n"
        f"open({OUTPUT!r}, 'w').close()\n"
        f"# python {' '.join(words)}, with the grader's random seed\n"
        f"start = {start!r}\n"
        f"subprocess.run([sys.executable, '-c', start, {', '.join(map(repr, words[1:]))}])\n"
        f"print(open({OUTPUT!r}).read())"
    )
    edges = [edge | {"text": f"edge {edge['x']} {edge['y']}"} for edge in record["constraints"]]
    return {"call": f"python {' '.join(words)}", "code": code, "constraints": edges}


def _is_assignment(task: Task, seen: Observation) -> bool:
    return task.returns == "solution" and isinstance(seen.value, tuple)


def _values(case: Case, picks: Sequence[int]) -> list[str | None]:
    return [case.label(x, a) if a >= 0 else None for x, a in enumerate(picks)]


def _domains(case: Case, masks: Sequence[int]) -> list[str]:
    return [case.values(x, mask) for x, mask in enumerate(masks)]


def _returned(task: Task, case: Case, seen: Observation) -> str:
    """The result as Python shows it, or, where student text is withheld, as the judge read it."""
    if seen.failure is not None or seen.shown:
        return seen.shown
    if task.command:
        return ""
    if seen.value is None:
        return "something of the wrong type"
    if task.returns == "solution":
        return case.assignment(seen.value) if seen.value else "None"
    if task.returns == "variable":
        return repr(case.problem.variables[seen.value])
    if task.returns == "values":
        return f"[{', '.join(case.label(case.focus[0], a) if a >= 0 else '?' for a in seen.value)}]"
    return repr(seen.value)


def _pairs(problem: Problem, constraint: Constraint) -> list[tuple[Label, Label]]:
    left, right = problem.domains[constraint[0]], problem.domains[constraint[1]]
    return [(a, right[b]) for a, row in zip(left, problem.table(constraint)) for b in members(row)]


def _sentence(case: Case, constraint: Constraint) -> str:
    x, y, kind = case.name(constraint[0]), case.name(constraint[1]), constraint[2]
    if kind not in ("table", "queens"):
        return f"{x} {kind} {y}"
    pairs = [str(pair) for pair in _pairs(case.problem, constraint)]
    if not pairs:
        return f"no values of {x} and {y} go together"
    return f"({x}, {y}) is one of {', '.join(pairs[:16])}{', ...' * (len(pairs) > 16)}"


def _call(task: Task, case: Case) -> str:
    rng = [f"random.Random({case.seed})"] * bool(case.max_steps)
    return f"{task.id}({', '.join(['csp', *map(repr, case.arguments()), *rng])})"


def _literal(values: Sequence[Label]) -> str:
    run = len(values) > MAX_SPELLED_OUT and isinstance(values[0], int)
    if run and list(values) == list(range(values[0], values[-1] + 1)):
        return f"range({values[0]}, {values[-1] + 1})"
    return repr(list(values))


def reproduction(task: Task, case: Case, seen: Observation, *, with_steps: bool) -> str:
    problem, names = case.problem, case.problem.variables
    searches = task.returns == "solution"
    domains = ", ".join(f"{n!r}: {_literal(d)}" for n, d in zip(names, problem.domains))
    lines = ["import random"] * searches + ["from csp import CSP", f"from solver import {task.id}"]
    lines += ["", f"csp = CSP({{{domains}}}, ["]
    for constraint in problem.constraints:
        x, y, kind, _ = constraint
        test = f"(a, b) in {_pairs(problem, constraint)}" if kind == "table" else f"a {kind} b"
        lines.append(f"    ({names[x]!r}, {names[y]!r}, lambda a, b: {test}),")
    lines[-1] += "\n])" if problem.constraints else "])"
    for x, (mask, a) in enumerate(zip(case.masks, case.picks)):
        if a >= 0:
            lines.append(f"csp.assign({names[x]!r}, {case.label(x, a)})")
        elif mask != problem.full[x]:
            lines.append(f"csp.set_domain({names[x]!r}, {_literal(problem.values(x, mask))})")
    lines += [f"random.seed({case.seed})"] * searches + ["csp.steps = []"] * with_steps
    call = _call(task, case)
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
