"""The same problem under other names, so that a stored answer is of no use."""

from random import Random

from harness.problems.problem import Problem, members
from harness.problems.rules import Constraint


def relabeled(problem: Problem, rng: Random) -> Problem:
    """The problem with its variables, values and constraints renamed and reordered by lot."""
    order = rng.sample(range(problem.size), problem.size)
    position = {old: new for new, old in enumerate(order)}
    values = sorted({a for domain in problem.domains for a in domain})
    name = dict(zip(values, rng.sample(range(len(values)), len(values))))
    domains = [sorted(name[a] for a in domain) for domain in problem.domains]
    places = [
        [new.index(name[a]) for a in old] for old, new in zip(problem.domains, domains)
    ]  # where each old value went

    def moved(constraint: Constraint) -> Constraint:
        x, y, kind, _ = constraint
        if kind in ("!=", "=="):
            return (*rng.sample((position[x], position[y]), 2), kind, ())  # type: ignore[return-value]
        rows = [0] * len(domains[x])
        for a, row in enumerate(problem.table(constraint)):
            rows[places[x][a]] = sum(1 << places[y][b] for b in members(row))
        return position[x], position[y], "table", tuple(rows)

    constraints = [moved(constraint) for constraint in problem.constraints]
    rng.shuffle(constraints)
    return Problem(
        tuple(range(problem.size)), tuple(tuple(domains[old]) for old in order), tuple(constraints)
    )
