"""What each kind of constraint means. The worker and the judge share this one definition."""

import operator
from collections.abc import Callable
from typing import Any

Label = Any  # a variable's name or a value: a number, a string, or a tuple of those
Rule = Callable[[Label, Label], bool]
# (x, y, kind, data), with x and y as positions in the problem's variables. The data of
# "queens" is the distance between the rows. That of "table" has, for each value of x, a bit
# mask of the values of y that go with it.
Constraint = tuple[int, int, str, tuple[int, ...]]

COMPARISONS: dict[str, Rule] = {
    "!=": operator.ne,
    "==": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def rule_of(constraint: Constraint, domains: tuple[tuple[Label, ...], ...]) -> Rule:
    """The constraint as a function of two values."""
    x, y, kind, data = constraint
    if kind == "queens":
        distance = data[0]
        return lambda a, b: a != b and abs(a - b) != distance
    if kind == "table":
        rows = dict(zip(domains[x], data))
        columns = {b: 1 << place for place, b in enumerate(domains[y])}
        return lambda a, b: rows.get(a, 0) & columns.get(b, 0) != 0
    return COMPARISONS[kind]
