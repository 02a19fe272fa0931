"""Making a failing case as small and plain as it can be. This never affects a score."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, permutations
from string import ascii_uppercase
from typing import Any, TypeVar

from harness.checks.case import Case
from harness.problems.definitions import replaced
from harness.problems.problem import UNASSIGNED, members, squeezed
from harness.problems.rules import COMPARISONS

FEWEST_STEPS = 10
Shrunk = TypeVar("Shrunk")
Edit = Callable[[Case], Iterator[Case]]


def shrink(
    case: Shrunk,
    still_fails: Callable[[Shrunk], Shrunk | None],
    edits: Sequence[Callable[[Any], Iterator[Any]]] = (),
) -> Shrunk:
    """A case from which no variable, constraint or value can be dropped.

    `still_fails` gives back the case, perhaps mended, if it shows the same fault.
    """
    tried = {case}
    ways: Sequence[Callable[[Any], Iterator[Any]]] = edits or _EDITS
    while True:
        start = case
        for edit in ways:
            # After a success the same position holds the next candidate, so one pass is linear.
            position, candidates = 0, iter(edit(case))
            while (candidate := next(candidates, None)) is not None:
                if candidate not in tried:
                    tried.add(candidate)
                    if (smaller := still_fails(candidate)) is not None and smaller != case:
                        case, candidates = smaller, islice(edit(smaller), position, None)
                        continue
                position += 1
        if case == start:
            return case


def keeping(case: Case, kept: tuple[int, ...]) -> Case | None:
    """The case with only these values. A variable with none is dropped."""
    survivors = [x for x, mask in enumerate(kept) if mask]
    needed = [(x, case.picks[x]) for x in survivors if case.picks[x] >= 0]
    needed += [(case.focus[0], case.value)] if case.value != UNASSIGNED else []
    if not survivors or not all(kept[x] for x in case.focus):
        return None
    if not all(kept[x] >> a & 1 for x, a in needed):
        return None
    if not all(case.masks[x] & kept[x] for x in survivors):
        return None
    new = {x: place for place, x in enumerate(survivors)}

    def moved(x: int, a: int) -> int:
        return a if a < 0 else members(kept[x]).index(a)

    arcs = case.arcs and tuple((new[x], new[y]) for x, y in case.arcs if x in new and y in new)
    return replace(
        case,
        problem=case.problem.restricted(kept),
        masks=tuple(squeezed(case.masks[x], kept[x]) for x in survivors),
        picks=tuple(moved(x, case.picks[x]) for x in survivors),
        focus=tuple(new[x] for x in case.focus),
        value=case.value if case.value == UNASSIGNED else moved(case.focus[0], case.value),
        arcs=arcs,
        watched=tuple(new[x] for x in case.watched if x in new),
    )


def _fewer_steps(case: Case) -> Iterator[Case]:
    if case.max_steps > FEWEST_STEPS:
        yield replace(case, max_steps=max(FEWEST_STEPS, case.max_steps // 100))


def fewer_variables(case: Case) -> Iterator[Case]:
    for x in range(case.problem.size):
        if smaller := keeping(case, replaced(case.problem.full, x, 0)):
            yield smaller


def fewer_constraints(case: Case) -> Iterator[Case]:
    constraints = case.problem.constraints
    for place in range(len(constraints)):
        rest = constraints[:place] + constraints[place + 1 :]
        pairs = {frozenset(constraint[:2]) for constraint in rest}
        arcs = case.arcs and tuple(arc for arc in case.arcs if frozenset(arc) in pairs)
        yield replace(case, problem=replace(case.problem, constraints=rest), arcs=arcs)


def _half_the_values(case: Case) -> Iterator[Case]:
    full = case.problem.full
    for x, mask in enumerate(full):
        if (width := mask.bit_length()) > 8:
            for kept in (mask >> width // 2, mask >> width // 2 << width // 2, mask >> width // 8):
                if smaller := keeping(case, replaced(full, x, kept)):
                    yield smaller


def _one_value_less_everywhere(case: Case) -> Iterator[Case]:
    domains = case.problem.domains
    for value in sorted({a for domain in domains for a in domain})[:20]:
        kept = tuple(sum(1 << i for i, a in enumerate(domain) if a != value) for domain in domains)
        if smaller := keeping(case, kept):
            yield smaller


def fewer_values(case: Case) -> Iterator[Case]:
    full = case.problem.full
    for x, mask in enumerate(full):
        for a in members(mask) if mask > 1 else ():
            if smaller := keeping(case, replaced(full, x, mask & ~(1 << a))):
                yield smaller


def plainer_state(case: Case) -> Iterator[Case]:
    for place in range(len(case.arcs or ())):
        assert case.arcs is not None
        yield replace(case, arcs=case.arcs[:place] + case.arcs[place + 1 :])
    for x, a in enumerate(case.picks):
        if a >= 0:
            yield replace(case, picks=replaced(case.picks, x, UNASSIGNED))


def _plainer_labels(case: Case) -> Iterator[Case]:
    problem = case.problem
    if problem.size <= len(ascii_uppercase):
        letters = tuple(ascii_uppercase[: problem.size])
        yield replace(case, problem=replace(problem, variables=letters))
    values = sorted({a for domain in problem.domains for a in domain})
    if all(kind != "queens" for _, _, kind, _ in problem.constraints):
        number = {a: rank for rank, a in enumerate(values, start=1)}
        domains = tuple(tuple(number[a] for a in domain) for domain in problem.domains)
        yield replace(case, problem=replace(problem, domains=domains))


def relettered(case: Case) -> Iterator[Case]:
    """The case under other words, which sort as before but lie otherwise in a set."""
    problem = case.problem
    for ending in ascii_uppercase[:12]:

        def other(label: Any, ending: str = ending) -> Any:
            return f"{label} {ending}" if isinstance(label, str) else label

        domains = tuple(tuple(map(other, domain)) for domain in problem.domains)
        variables = tuple(map(other, problem.variables))
        yield replace(case, problem=replace(problem, variables=variables, domains=domains))


def numbered(case: Case) -> Iterator[Case]:
    """The case with numbers for the names of its variables, in several orders."""
    for names in islice(permutations(range(1, case.problem.size + 1)), 24):
        yield replace(case, problem=replace(case.problem, variables=names))


def _plainer_rules(case: Case) -> Iterator[Case]:
    constraints = case.problem.constraints
    for place, (x, y, kind, _) in enumerate(constraints):
        for plain in COMPARISONS if kind == "table" else ():
            changed = (*constraints[:place], (x, y, plain, ()), *constraints[place + 1 :])
            yield replace(case, problem=replace(case.problem, constraints=changed))


_EDITS: tuple[Edit, ...] = (
    _fewer_steps,
    fewer_variables,
    _half_the_values,
    fewer_constraints,
    _one_value_less_everywhere,
    fewer_values,
    plainer_state,
    _plainer_labels,
    _plainer_rules,
)
