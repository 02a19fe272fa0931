"""A moment in a search, as plain data, and what the propagators mean by definition."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import cache
from itertools import product
from typing import Any, NamedTuple

Domains = dict[str, list[int]]
Rule = tuple[str, str]  # one of FORMS, and the name of a variable for each of its blanks

NAMES = "ABCDEFGHIJ"
# A case has each constraint as Python, and the worker makes the course's table from that.
FORMS = {
    1: ("_ % 2 == 1", "_ != 2", "_ < 4", "_ > 0"),
    2: (
        *("_ != _", "_ < _", "_ <= _", "_ == _"),
        *("_ + 1 == _", "_ + _ == 4", "abs(_ - _) == 1", "abs(_ - _) > 1"),
    ),
    3: ("_ + _ == _", "_ + _ < _", "_ < _ < _", "len({_, _, _}) == 3"),
    4: ("_ + _ + _ == _", "len({_, _, _, _}) == 4"),
    5: ("_ + _ == _ + _ + _",),
}


def written(rule: Rule) -> str:
    text, scope = rule
    for x in scope:
        text = text.replace("_", x, 1)
    return text


@cache
def _parsed(text: str) -> Rule:
    return re.sub("[A-Z]", "_", text), re.sub("[^A-Z]", "", text)


@cache
def rule_test(form: str) -> Any:
    names = NAMES[: form.count("_")]
    if form not in FORMS[len(names)]:  # a file of cases is data, and is never run here
        raise ValueError(f"{form} is not a known constraint")
    return eval(f"lambda {', '.join(names)}: {written((form, names))}")


def rows(rule: Rule, domains: Domains) -> list[tuple[int, ...]]:
    """The ways to satisfy the constraint with these values."""
    holds = rule_test(rule[0])
    return [row for row in product(*(domains[x] for x in rule[1])) if holds(*row)]


def described(left: Domains, assigned: dict[str, int]) -> str:
    return "; ".join(
        f"{x} is assigned {assigned[x]}" if x in assigned else f"{x} has {left[x]}" for x in left
    )


def supported(rule: Rule, domains: Domains) -> Domains:
    """The domains without the values that are in no row of the constraint."""
    table = rows(rule, domains)
    used = {x: {row[place] for row in table} for place, x in enumerate(rule[1])}
    return domains | {x: [a for a in domains[x] if a in used[x]] for x in used}


def is_dead_end(domains: Domains) -> bool:
    return not all(domains.values())


class State(NamedTuple):
    left: Domains  # what is not pruned, also of an assigned variable
    rules: list[Rule]
    gone: Domains  # what earlier calls have pruned
    assigned: dict[str, int]
    var: str | None = None  # the function's second argument

    @classmethod
    def of(cls, arguments: tuple[Any, ...]) -> State:
        domains, constraints, pruned, assigned, var = arguments
        left, gone = (
            {x: [a for a in domains[x] if ((x, a) in pruned) == is_gone] for x in domains}
            for is_gone in (False, True)
        )
        return cls(left, list(map(_parsed, constraints)), gone, assigned, var)

    def arguments(self) -> tuple[Any, ...]:
        """As a case has them."""
        pruned = [(x, a) for x, values in self.gone.items() for a in values]
        return self.initial, list(map(written, self.rules)), pruned, self.assigned, self.var

    @property
    def current(self) -> Domains:
        """As cur_domain() gives them."""
        return self.left | {x: [a] for x, a in self.assigned.items()}

    @property
    def initial(self) -> Domains:
        return {x: sorted(values + self.gone.get(x, [])) for x, values in self.left.items()}

    def unassigned(self, among: Iterable[str] | None = None) -> list[str]:
        return [x for x in (self.left if among is None else among) if x not in self.assigned]

    def rules_on(self, x: str | None) -> list[Rule]:
        """All of them for None."""
        return [rule for rule in self.rules if x is None or x in rule[1]]

    def assigning(self, x: str, a: int) -> State:
        return self._replace(assigned=self.assigned | {x: a}, var=x)

    def before_assigning(self) -> State:
        earlier = {x: a for x, a in self.assigned.items() if x != self.var}
        return self._replace(assigned=earlier, var=None)

    def after_one_look(self, rules: Iterable[Rule], domains: Domains | None = None) -> Domains:
        """Look at each constraint in turn, up to the first that cannot be satisfied."""
        domains = domains or self.current
        for rule in rules:
            if is_dead_end(domains := supported(rule, domains)):
                break
        return domains

    def is_well_formed(self) -> bool:
        """Cutting a case down can break any of this."""
        initial = self.initial
        return (
            not is_dead_end(self.left)
            and all(a in self.left[x] for x, a in self.assigned.items())
            # No search gets past a constraint that its assignments break.
            and all(
                rows(rule, initial if self.unassigned(rule[1]) else self.current)
                for rule in self.rules
            )
        )


Meaning = Callable[[State], Domains]


def due_for_forward_checking(state: State) -> list[Rule]:
    return [rule for rule in state.rules_on(state.var) if len(state.unassigned(rule[1])) == 1]


def forward_checked(state: State) -> Domains:
    return state.after_one_look(due_for_forward_checking(state))


def node_consistent(state: State) -> Domains:
    return state.after_one_look(rule for rule in state.rules if len(rule[1]) == 1)


def arc_consistent(state: State) -> Domains:
    domains, due = state.current, state.rules_on(state.var)
    while due and not is_dead_end(domains):
        before, domains = domains, state.after_one_look(due, domains)
        due = [rule for rule in state.rules if any(domains[x] != before[x] for x in rule[1])]
    return domains


def is_settled(state: State, meaning: Meaning) -> bool:
    """Whether there is nothing to prune anywhere."""
    return meaning(state._replace(var=None)) == state.current
