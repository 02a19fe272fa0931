"""A stand-in for the course's classes, with the same interface. It has no puzzles."""

import operator


class Variable:
    """It counts as assigned whenever exactly one value is left."""

    def __init__(self, name, domain):
        self.name, self.domain = name, domain

    def __repr__(self):
        return f"Variable('{self.name}',{self.domain!r})"

    def assign(self, value):
        self.domain = [value]

    def is_assigned(self):
        return len(self.domain) == 1

    @property
    def value(self):
        assert self.is_assigned(), f"{self.name} has {len(self.domain)} values, not one"
        return self.domain[0]


class Variables:
    """A sequence of variables whose domains can be saved and restored, to any depth."""

    def __init__(self, variable_list):
        self._variable_list, self._stack = variable_list, []

    def __len__(self):
        return len(self._variable_list)

    def __iter__(self):
        return iter(self._variable_list)

    def __getitem__(self, place):
        return self._variable_list[place]

    def begin_transaction(self):
        self._stack.append([(one, list(one.domain)) for one in self])

    def rollback(self):
        for one, saved in self._stack.pop():
            one.domain = saved


class Constraint:
    """relation(value of var1, value of var2) must hold."""

    inverse = {operator.ne: operator.ne, operator.lt: operator.gt, operator.gt: operator.lt}  # noqa: RUF012

    def __init__(self, var1, var2, relation):
        self.var1, self.var2, self.relation = var1, var2, relation

    def _parts(self):
        return self.var1, self.var2, self.relation

    def __eq__(self, other):
        return self._parts() == other._parts()

    def __hash__(self):
        return hash(self._parts())

    def _flip(self):
        return Constraint(self.var2, self.var1, self.inverse[self.relation])

    def is_satisfied(self, val1, val2):
        """False for a value that is not in its variable's domain now."""
        if val1 not in self.var1.domain or val2 not in self.var2.domain:
            return False
        return self.relation(val1, val2)


class Constraints:
    """Index it by a number, by a variable, or by a pair of variables.

    A lookup turns each constraint so that the first variable asked for is its var1.
    """

    def __init__(self, constraint_list):
        self._constraint_list, self._index = constraint_list, None

    def __len__(self):
        return len(self._constraint_list)

    def __iter__(self):
        return iter(self._constraint_list)

    def __contains__(self, key):
        return key in self._by_key(key)

    def __getitem__(self, key):
        if type(key) is int:
            return self._constraint_list[key]
        return Constraints(self._by_key(key).get(key, []))

    def arcs(self):
        """Both directions of each pair. As with the course's class, this is a view and no list."""
        return self._by_key(()).keys()

    def _by_key(self, key):
        if self._index is None:
            self._index = by_variable, by_pair = {}, {}
            for constraint in self:
                for turned in (constraint, constraint._flip()):
                    by_variable.setdefault(turned.var1, []).append(turned)
                    by_pair.setdefault((turned.var1, turned.var2), []).append(turned)
        return self._index[type(key) is tuple]


class BinaryCSP:
    def __init__(self, variables, constraints):
        self.variables, self.constraints = Variables(variables), Constraints(constraints)

    @property
    def assignment(self):
        """A new dict on each use, so writing to it changes nothing."""
        return {one: one.value for one in self.variables if one.is_assigned()}
