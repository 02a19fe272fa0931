"""Making a failing case smaller when only the course's own code knows what a fair case is.

A smaller example that the cases function could never draw would mislead. So arguments shrink only
under the group's `admit`, or where they are one problem and its variables or values. That problem
keeps every property that all the drawn ones have.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from harness.checks.case import Case
from harness.checks.data_case import DataCase
from harness.checks.judging.states import assigned_agree, is_forward_checked, is_solvable
from harness.checks.model import Group, any_case
from harness.checks.shrinking import fewer_constraints, fewer_values, fewer_variables, plainer_state
from harness.problems.definitions import TooManyStates, inconsistent_arcs, limited_to

Arguments = tuple[Any, ...]


def smaller_data(
    group: Group, drawn: Sequence[DataCase]
) -> Callable[[DataCase], Iterator[DataCase]]:
    """The edit that shrinks a case of this group."""
    is_guarded = group.admit is not any_case
    facts = [] if is_guarded else [_facts(case.with_states()) for case in drawn]
    usual = set.intersection(*facts) if facts else set()

    def edit(case: DataCase) -> Iterator[DataCase]:
        arguments = case.with_states()
        for place, argument in enumerate(arguments if is_guarded or "problem" in usual else ()):
            for smaller in _smaller(argument) if is_guarded or isinstance(argument, Case) else ():
                candidate = (*arguments[:place], smaller, *arguments[place + 1 :])
                if is_guarded or usual <= _facts(candidate):
                    with suppress(TypeError):  # a problem inside of other data stays as it is
                        yield DataCase.of(candidate, case.seed)

    return edit


def as_the_course_says(
    smaller: Callable[..., Iterable[Arguments]],
) -> Callable[[DataCase], Iterator[DataCase]]:
    def edit(case: DataCase) -> Iterator[DataCase]:
        with suppress(Exception):  # a smaller example is never worth a score
            yield from (DataCase.of(one, case.seed) for one in smaller(*case.arguments()))

    return edit


def _smaller(item: Any) -> Iterator[Any]:
    if isinstance(item, Case):
        for edit in (fewer_variables, fewer_constraints, fewer_values, plainer_state):
            yield from edit(item)
    elif isinstance(item, dict):
        yield from ({k: v for k, v in item.items() if k != key} for key in item)
        yield from (item | {key: less} for key in item for less in _smaller(item[key]))
    elif isinstance(item, (list, tuple, set, frozenset, str)):
        make, items = "".join if isinstance(item, str) else type(item), list(item)
        yield from (make(items[:n] + items[n + 1 :]) for n in range(len(items)))
        for n, part in enumerate(() if isinstance(item, str) else items):
            yield from (make([*items[:n], less, *items[n + 1 :]]) for less in _smaller(part))
    elif type(item) is int and item:
        yield from (0, int(item / 2), item - (1 if item > 0 else -1))


def _facts(arguments: Arguments) -> set[object]:
    """What holds of these arguments, and a task might rely on."""
    states = [one for one in arguments if isinstance(one, Case)]
    if len(states) != 1:
        return set()
    case, problem = states[0], states[0].problem
    others = [one for one in arguments if one is not case]
    named = [problem.variables.index(one) if one in problem.variables else -1 for one in others]
    kinds = {kind for _, _, kind, _ in problem.constraints}
    facts: dict[object, object] = {
        "problem": all(
            x >= 0 or any(one in domain for domain in problem.domains)
            for x, one in zip(named, others)
        ),
        "agrees": assigned_agree(case),
        "forward-checked": is_forward_checked(case),
        "arc consistent": not inconsistent_arcs(problem, case.masks),
        "unpruned": all(
            m == full or a >= 0 for m, full, a in zip(case.masks, problem.full, case.picks)
        ),
        "some assigned": max(case.picks) >= 0,
        "some unassigned": min(case.picks) < 0,
        "all assigned": min(case.picks) >= 0,
        "no loners": all(problem.supports),
        "one domain": len(set(problem.domains)) == 1,
        "only not-equal": kinds <= {"!="},
        "solvable": _is_surely_solvable(case),
    }
    for place, (x, one) in enumerate(zip(named, others)):
        y = named[place - 1] if place else -1
        facts |= {
            (place, "variable"): x >= 0,
            (place, "assigned"): x >= 0 and case.picks[x] >= 0,
            (place, "unassigned"): x >= 0 and case.picks[x] < 0,
            (place, "neighbor"): min(x, y) >= 0 and x in problem.supports[y],
            (place, "value"): y >= 0 and one in problem.domains[y],
            (place, "value left"): y >= 0 and one in problem.values(y, case.masks[y]),
        }
    return {fact for fact, holds in facts.items() if holds}


def _is_surely_solvable(case: Case) -> bool:
    with suppress(TooManyStates), limited_to(1000):
        return is_solvable(case)
    return False
