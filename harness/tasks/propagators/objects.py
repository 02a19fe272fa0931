"""Between a case and the course's own objects. This runs in the worker, and is "Run it yourself".

It keeps to the oldest methods of cspbase.py, since editions add their own.
"""

from __future__ import annotations

from itertools import product
from typing import Any


def build(domains: Any, constraints: Any, pruned: Any, assigned: Any) -> Any:
    import cspbase  # type: ignore[import-not-found]

    variables = {name: cspbase.Variable(name, list(domains[name])) for name in domains}
    csp = cspbase.CSP("example", list(variables.values()))
    for text in constraints:
        scope = [name for name in text if name in domains]
        holds = eval(f"lambda {', '.join(scope)}: {text}")
        rows = product(*[domains[name] for name in scope])
        constraint = cspbase.Constraint(text, [variables[name] for name in scope])
        constraint.add_satisfying_tuples([row for row in rows if holds(*row)])
        csp.add_constraint(constraint)
    for name, value in pruned:
        variables[name].prune_value(value)
    for name, value in assigned.items():
        variables[name].assign(value)
    return csp, variables


def plain(item: Any, variables: Any, depth: int = 0) -> Any:
    if item is None or isinstance(item, (int, float, str)):
        return item
    if hasattr(item, "__len__") and hasattr(item, "__iter__") and depth < 4:
        parts = [plain(part, variables, depth + 1) for part in item]
        return tuple(parts) if isinstance(item, tuple) else parts
    names = [f"<Variable {name}>" for name in variables if variables[name] is item]
    return names[0] if names else f"<some {type(item).__name__}>"


def outcome(returned: Any, variables: Any) -> Any:
    returned = plain(returned, variables)
    assigned = {name: v.get_assigned_value() for name, v in variables.items() if v.is_assigned()}
    for name in assigned:
        variables[name].unassign()  # or it would hide what is pruned
    left = {name: v.cur_domain() for name, v in variables.items()}
    return {"returned": returned, "left": left, "assigned": assigned}


def with_variable(
    domains: Any, constraints: Any, pruned: Any, assigned: Any, var: Any, *, function: Any
) -> Any:
    csp, variables = build(domains, constraints, pruned, assigned)
    returned = function(csp, variables[var]) if var else function(csp)
    return outcome(returned, variables)


def read_variables(csp: Any, *_: Any) -> Any:
    return [(v.name, v, v.cur_domain(), v.get_assigned_value()) for v in csp.vars]
