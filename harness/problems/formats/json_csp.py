"""Any binary problem, as JSON. Its schema is csp.schema.json."""

import json
from typing import Any

from harness.common.errors import InputError, did_you_mean
from harness.common.schemas import first_violation
from harness.problems.families import Instance
from harness.problems.limits import within_limit
from harness.problems.problem import Problem, members
from harness.problems.rules import Constraint, Label


def read(text: str) -> list[Instance]:
    within_limit("items of JSON", text.count(",") + text.count("["))
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: this is not JSON: {error.msg}.") from None
    except (ValueError, RecursionError):
        raise InputError("it is nested too deeply, or holds too long a number.") from None
    if isinstance(data, dict):  # before the schema, which is slow
        for key, what in (("variables", "vertices"), ("constraints", "edges")):
            within_limit(what, len(data[key]) if isinstance(data.get(key), (dict, list)) else 0)
    if violation := first_violation("csp", data):
        raise InputError(violation)
    domains = {
        name: tuple(dict.fromkeys(a if isinstance(a, str) else int(a) for a in values))
        for name, values in data["variables"].items()
    }
    if len({type(a) for domain in domains.values() for a in domain}) > 1:
        raise InputError("variables: the values must be all whole numbers, or all text.")
    within_limit("values in all", sum(map(len, domains.values())))
    position = {name: x for x, name in enumerate(domains)}
    constraints = [
        _constraint(f"constraints[{number}]", entry, domains, position)
        for number, entry in enumerate(data["constraints"], start=1)
    ]
    return [Instance("csp", Problem(tuple(domains), tuple(domains.values()), tuple(constraints)))]


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for key, value in pairs:
        if key in table:
            raise InputError(f"the key {key!r} stands twice in one object.")
        table[key] = value
    return table


def _constraint(
    key: str, entry: dict[str, Any], domains: dict[str, tuple[Label, ...]], position: dict[str, int]
) -> Constraint:
    x, y = entry["x"], entry["y"]
    for name in (x, y):
        if name not in domains:
            raise InputError(f"{key}: {name!r} is not a variable.{did_you_mean(name, domains)}")
    if x == y:
        raise InputError(f"{key}: x and y must be different variables.")
    ways = entry.keys() & {"rule", "allowed", "forbidden"}
    if len(ways) != 1:
        raise InputError(f"{key}: give exactly one of rule, allowed and forbidden.")
    if "rule" in entry:
        return position[x], position[y], entry["rule"], ()
    rows = [0] * len(domains[x])
    for a, b in entry[ways.pop()]:
        if a not in domains[x] or b not in domains[y]:
            raise InputError(f"{key}: {[a, b]} is not a value of {x} and a value of {y}.")
        rows[domains[x].index(a)] |= 1 << domains[y].index(b)
    if "forbidden" in entry:
        rows = [row ^ (1 << len(domains[y])) - 1 for row in rows]
    return position[x], position[y], "table", tuple(rows)


def write(instance: Instance) -> str:
    problem = instance.problem
    names, domains = problem.variables, problem.domains
    entries = []
    for x, y, kind, rows in problem.constraints:
        pairs = [[a, domains[y][b]] for a, row in zip(domains[x], rows) for b in members(row)]
        how = {"allowed": pairs} if kind == "table" else {"rule": kind}
        entries.append("    " + json.dumps({"x": names[x], "y": names[y], **how}))
    variables = [f"    {json.dumps(n)}: {json.dumps(d)}" for n, d in zip(names, domains)]
    parts = (
        '{\n  "format": 1,\n  "variables": {',
        ",\n".join(variables),
        '  },\n  "constraints": [',
    )
    return "\n".join((*parts, ",\n".join(entries), "  ]\n}\n"))


def write_solution(instance: Instance, values: list[Label]) -> str:
    return json.dumps(dict(zip(instance.problem.variables, values))) + "\n"
