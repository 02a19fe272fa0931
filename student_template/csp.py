"""A binary constraint-satisfaction problem. Do not edit: the grader uses its own copy.

>>> csp = CSP({"A": [1, 2], "B": [1, 2]}, [("A", "B", lambda a, b: a < b)])
>>> csp.allows("A", 1, "B", 2), csp.allows("B", 1, "A", 2)
(True, False)
>>> csp.begin_transaction()
>>> csp.assign("A", 1)
>>> csp.prune("B", 1)
>>> csp.domain("A"), csp.domain("B")
((1,), (2,))
>>> csp.rollback()
>>> csp.domain("B"), dict(csp.assignment)
((1, 2), {})
"""

from __future__ import annotations

import copy
import copyreg
import operator
from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import Any

Variable = Any  # a number, a string or a tuple
Value = Any  # likewise
Domain = tuple[Value, ...]
Arc = tuple[Variable, Variable]
Rule = Callable[[Value, Value], bool]
Assignment = Mapping[Variable, Value]
# One call of assign: its variable and value, and the assignment and domains just before it.
Step = tuple[Variable, Value, dict[Variable, Value], dict[Variable, Domain]]


class CSPError(ValueError):
    """A CSP was used in a way that makes no sense."""


class CSP:
    """Variables with domains, constraints on pairs of them, and a partial assignment.

    Each constraint is (x, y, rule), where rule(value_of_x, value_of_y) says whether the
    two values go together. To watch a search, set `csp.steps = []` before it starts.
    """

    def __init__(
        self,
        domains: Mapping[Variable, Iterable[Value]],
        constraints: Iterable[tuple[Variable, Variable, Rule]],
    ) -> None:
        self.variables: tuple[Variable, ...] = tuple(domains)
        self.steps: list[Step] | None = None
        self._initial = {v: tuple(dict.fromkeys(values)) for v, values in domains.items()}
        self._rules: dict[Variable, dict[Variable, Rule]] = {v: {} for v in domains}
        for x, y, rule in constraints:
            self._add_constraint(x, y, rule)
        self._neighbors = {v: tuple(rules) for v, rules in self._rules.items()}
        self._domains: dict[Variable, Domain] = dict(self._initial)
        self._assignment: dict[Variable, Value] = {}
        self._view = MappingProxyType(self._assignment)
        self._before_assign: dict[Variable, Domain] = {}
        # For each open transaction, how it found the variables that it has changed.
        self._undo: list[dict[Variable, tuple[Domain, Domain | None, Value]]] = []

    # Questions

    def domain(self, v: Variable) -> Domain:
        """The values left, in their initial order. Safe to loop over while pruning."""
        try:
            return self._domains[v]
        except (KeyError, TypeError):
            raise self._unknown(v) from None

    def initial_domain(self, v: Variable) -> Domain:
        """The values that v had when the problem was made."""
        try:
            return self._initial[v]
        except (KeyError, TypeError):
            raise self._unknown(v) from None

    def neighbors(self, v: Variable) -> tuple[Variable, ...]:
        """The variables that share a constraint with v."""
        try:
            return self._neighbors[v]
        except (KeyError, TypeError):
            raise self._unknown(v) from None

    def arcs(self) -> list[Arc]:
        """A new list of every (x, y) that shares a constraint, in both directions."""
        return [(x, y) for x, neighbors in self._neighbors.items() for y in neighbors]

    def allows(self, x: Variable, a: Value, y: Variable, b: Value) -> bool:
        """Whether x=a and y=b go together. Always true if x and y are not neighbors."""
        try:
            rule = self._rules[x][y]
        except (KeyError, TypeError):
            self.domain(x)  # raises if it is no variable at all
            self.domain(y)
            return True
        return rule(a, b)

    @property
    def assignment(self) -> Assignment:
        """A read-only view that follows every change. Keep a result with dict(...)."""
        return self._view

    def is_assigned(self, v: Variable) -> bool:
        """Whether v has been given a value with assign."""
        try:
            self._domains[v]
        except (KeyError, TypeError):
            raise self._unknown(v) from None
        return v in self._assignment

    # Changes

    def assign(self, v: Variable, a: Value) -> None:
        """Give v the value a, and narrow its domain to (a,). Checks no constraint."""
        if a not in self.initial_domain(v):
            raise self._foreign(v, a)
        self._remember(v)
        before = self._before_assign.setdefault(v, self._domains[v])
        if self.steps is not None:
            self.steps.append((v, a, dict(self._assignment), {**self._domains, v: before}))
        self._assignment[v] = a
        self._domains[v] = (a,)

    def unassign(self, v: Variable) -> None:
        """Forget v's value, and give v back the domain it had before. Others stay pruned."""
        if self.is_assigned(v):
            self._remember(v)
            del self._assignment[v]
            self._domains[v] = self._before_assign.pop(v)

    def prune(self, v: Variable, a: Value) -> None:
        """Remove a from v's domain, if it is still there."""
        values = self.domain(v)
        if a in values:
            self._remember(v)
            place = values.index(a)
            self._domains[v] = values[:place] + values[place + 1 :]

    def set_domain(self, v: Variable, values: Iterable[Value]) -> None:
        """Replace the values left for v by any subset of its initial ones."""
        initial, wanted = self.initial_domain(v), list(values)
        for a in wanted:
            if a not in initial:
                raise self._foreign(v, a)
        self._remember(v)
        self._domains[v] = tuple([a for a in initial if a in wanted])

    def begin_transaction(self) -> None:
        """Mark the present state, so that rollback can return to it. Marks nest."""
        self._undo.append({})

    def rollback(self) -> None:
        """Undo every change since the matching begin_transaction."""
        if not self._undo:
            raise CSPError(
                "rollback() has nothing to undo: each one needs its own begin_transaction() first"
            )
        for v, (domain, before_assign, value) in self._undo.pop().items():
            self._domains[v] = domain
            if before_assign is None:
                self._assignment.pop(v, None)
                self._before_assign.pop(v, None)
            else:
                self._assignment[v] = value
                self._before_assign[v] = before_assign

    # The machinery

    def __deepcopy__(self, memo: dict[int, Any]) -> CSP:
        twin = memo[id(self)] = object.__new__(type(self))
        for name, part in vars(self).items():
            if name in _SHARED_BY_COPIES:
                setattr(twin, name, part)
            elif name in ("_domains", "_assignment", "_before_assign"):
                setattr(twin, name, dict(part))
            elif name not in ("_undo", "_view"):
                setattr(twin, name, copy.deepcopy(part, memo))
        twin._undo = [dict(changes) for changes in self._undo]
        twin._view = MappingProxyType(twin._assignment)
        return twin

    def __copy__(self) -> CSP:
        return self.__deepcopy__({})

    def __repr__(self) -> str:
        return f"<CSP domains={self._domains} assignment={self._assignment}>"

    def _add_constraint(self, x: Variable, y: Variable, rule: Rule) -> None:
        for v in (x, y):
            if v not in self._rules:
                raise self._unknown(v)
        if x == y:
            raise CSPError(f"a constraint needs two different variables, but got {x!r} twice")
        if y in self._rules[x]:
            rule = _both(self._rules[x][y], rule)
        self._rules[x][y] = rule
        self._rules[y][x] = rule if rule is operator.ne else lambda b, a: rule(a, b)

    def _remember(self, v: Variable) -> None:
        if self._undo and v not in self._undo[-1]:
            found = (self._domains[v], self._before_assign.get(v), self._assignment.get(v))
            self._undo[-1][v] = found

    def _unknown(self, v: object) -> CSPError:
        return CSPError(f"{v!r} is not a variable here; the variables are {_some(self.variables)}")

    def _foreign(self, v: Variable, a: object) -> CSPError:
        return CSPError(f"{a!r} is not a value of {v!r}; its values are {_some(self._initial[v])}")


_SHARED_BY_COPIES = frozenset({"variables", "steps", "_initial", "_rules", "_neighbors"})


def _both(first: Rule, second: Rule) -> Rule:
    return lambda a, b: first(a, b) and second(a, b)


def _some(items: tuple[object, ...]) -> str:
    return ", ".join(map(repr, items[:8])) + (", ..." if len(items) > 8 else "")


# Lets copy.deepcopy(csp.assignment) give a plain dict, where Python would refuse.
copyreg.pickle(MappingProxyType, lambda view: (dict, (dict(view),)))  # type: ignore[arg-type,return-value]
