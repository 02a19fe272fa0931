"""A stand-in for the course's cspbase.py, with its interface. Students use the fields too."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

Value = Any


class Variable:
    """Pruning and assigning are independent: an assignment only hides the other values."""

    def __init__(self, name: str, domain: Iterable[Value] = ()) -> None:
        self.name = name
        self.dom: list[Value] = []
        self.curdom: list[bool] = []
        self.assignedValue: Value = None
        self.add_domain_values(domain)

    def __repr__(self) -> str:
        return f"Var-{self.name}"

    def add_domain_values(self, values: Iterable[Value]) -> None:
        self.dom += values
        self.curdom += [True] * (len(self.dom) - len(self.curdom))

    def domain(self) -> list[Value]:
        return self.dom.copy()

    def domain_size(self) -> int:
        return len(self.dom)

    def value_index(self, value: Value) -> int:
        return self.dom.index(value)

    def prune_value(self, value: Value) -> None:
        self.curdom[self.value_index(value)] = False

    def unprune_value(self, value: Value) -> None:
        self.curdom[self.value_index(value)] = True

    def restore_curdom(self) -> None:
        self.curdom[:] = [True] * len(self.dom)

    def cur_domain(self) -> list[Value]:
        """Of an assigned variable: its value, even if that is pruned."""
        if self.is_assigned():
            return [self.assignedValue]
        return [value for value, is_left in zip(self.dom, self.curdom) if is_left]

    def in_cur_domain(self, value: Value) -> bool:
        return value in self.cur_domain()

    def cur_domain_size(self) -> int:
        return len(self.cur_domain())

    def is_assigned(self) -> bool:
        return self.assignedValue is not None

    def get_assigned_value(self) -> Value:
        return self.assignedValue

    def assign(self, value: Value) -> None:
        """Misuse prints a line and changes nothing, here and in unassign."""
        if not self.is_assigned() and self.in_cur_domain(value):
            self.assignedValue = value
        else:
            print(f"{self} cannot take {value!r}: it is assigned, or the value is not left")

    def unassign(self) -> None:
        if not self.is_assigned():
            print(f"{self} has no value to give up")
        self.assignedValue = None

    def print_all(self) -> None:
        print(self, self.dom, self.curdom)


class Constraint:
    """A table of the rows of values that its scope may take."""

    def __init__(self, name: str, scope: Iterable[Variable]) -> None:
        self.name, self.scope = name, list(scope)
        self.sat_tuples: dict[tuple[Value, ...], bool] = {}
        self.sup_tuples: dict[tuple[Variable, Value], list[tuple[Value, ...]]] = {}

    def __str__(self) -> str:
        return f"{self.name} on {self.scope}"

    def add_satisfying_tuples(self, tuples: Iterable[Iterable[Value]]) -> None:
        for row in map(tuple, tuples):
            self.sat_tuples[row] = True
            for pair in zip(self.scope, row):
                self.sup_tuples.setdefault(pair, []).append(row)

    def get_scope(self) -> list[Variable]:
        return self.scope.copy()

    def check(self, vals: Iterable[Value]) -> bool:
        return tuple(vals) in self.sat_tuples

    def get_unasgn_vars(self) -> list[Variable]:
        return [var for var in self.scope if not var.is_assigned()]

    def get_n_unasgn(self) -> int:
        return len(self.get_unasgn_vars())

    def tuple_is_valid(self, t: Iterable[Value]) -> bool:
        return all(var.in_cur_domain(value) for var, value in zip(self.scope, t))

    def has_support(self, var: Variable, val: Value) -> bool:
        return any(map(self.tuple_is_valid, self.sup_tuples.get((var, val), ())))


class CSP:
    def __init__(self, name: str, vars: Iterable[Variable] = ()) -> None:
        self.name = name
        self.vars: list[Variable] = []
        self.cons: list[Constraint] = []
        self.vars_to_cons: dict[Variable, list[Constraint]] = {}
        for var in vars:
            self.add_var(var)

    def add_var(self, v: Variable) -> None:
        self.vars_to_cons[v] = []
        self.vars.append(v)

    def add_constraint(self, c: Constraint) -> None:
        self.cons.append(c)
        for var in c.scope:
            self.vars_to_cons[var].append(c)

    def get_all_cons(self) -> list[Constraint]:
        """The CSP's own list. The other methods give copies."""
        return self.cons

    def get_cons_with_var(self, var: Variable) -> list[Constraint]:
        return self.vars_to_cons[var].copy()

    def get_all_vars(self) -> list[Variable]:
        return self.vars.copy()

    def get_all_unasgn_vars(self) -> list[Variable]:
        return [var for var in self.vars if not var.is_assigned()]

    def print_all(self) -> None:
        print(self.name, self.vars, *self.cons, sep="\n")

    def print_soln(self) -> None:
        print({var.name: var.get_assigned_value() for var in self.vars})


Pruned = list[tuple[Variable, Value]]


class BT:
    """Backtracking. A solution stays in the variables."""

    def __init__(self, csp: CSP) -> None:
        self.csp, self.nDecisions, self.nPrunings = csp, 0, 0

    def restoreValues(self, prunings: Pruned) -> None:
        for var, value in prunings:
            var.unprune_value(value)

    def bt_search(
        self,
        propagator: Callable[..., tuple[bool, Pruned]],
        var_ord: Callable[[CSP], Variable] | None = None,
        val_ord: Callable[[CSP, Variable], list[Value]] | None = None,
    ) -> None:
        def goes_on_from(*new: Variable) -> bool:
            ok, pruned = propagator(self.csp, *new)
            self.nPrunings += len(pruned)
            solved = ok and extends()
            self.restoreValues(pruned)
            return solved

        def extends() -> bool:
            if not (unassigned := self.csp.get_all_unasgn_vars()):
                return True
            var = var_ord(self.csp) if var_ord else unassigned[0]
            for value in val_ord(self.csp, var) if val_ord else var.cur_domain():
                self.nDecisions += 1
                var.assign(value)
                if goes_on_from(var):
                    return True
                var.unassign()
            return False

        self.nDecisions = self.nPrunings = 0
        for var in self.csp.vars:
            var.assignedValue = None
            var.restore_curdom()
        if goes_on_from():
            self.csp.print_soln()
        else:
            print(f"{self.csp.name} has no solution")
