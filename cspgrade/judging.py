"""What checks commonly demand of a call. Each `require_` function raises Wrong, or returns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from harness.checks.call import Call, Wrong, raise_if
from harness.checks.case import Case
from harness.checks.judging import fixpoint, parts, pruning, side_effects, solutions, states
from harness.checks.state import Arc, State
from harness.checks.task import Task
from harness.problems.rules import Label

# Classes of cases that can earn their share of the points alone, for `task.parts`.
BY_CONSTRAINTS = parts.BY_CONSTRAINTS
ORDINARY, EDGE_CASES = parts.ORDINARY, parts.EDGE_CASES


def require_unchanged(call: Call) -> None:
    """The assignment and the domains are as before, and no transaction is left open."""
    raise_if(side_effects.side_effect(call.case, call.seen))


def add_side_effect_check(task: Task) -> None:
    """Make that a check of its own, `no_side_effects`."""
    side_effects.no_side_effects(task)


@contextmanager
def blaming_changes(call: Call) -> Iterator[None]:
    """A wrong answer in this block is led by the change to the problem that came with it."""
    try:
        yield
    except Wrong as wrong:
        answer = wrong.finding(call.case)
        if (led := side_effects.with_change(lambda case, seen: answer, call)) is not answer:
            raise_if(led)
        raise


def require_domains(call: Call, right: State, *, too_few: str, too_many: str) -> None:
    """It left these domains, and the assignment alone. The hints are for its removals.

    The message names a value without support, so `right` may lack only such values.
    """
    case, seen = call.case, call.seen
    raise_if(pruning.wrong_domains(case, seen, right.masks, too_few=too_few, too_many=too_many))


def require_pruned_to(call: Call, right: State, *, too_few: str, too_many: str) -> None:
    """The same, and its result says that no domain is empty."""
    raise_if(pruning.wrong_verdict(call.seen, right.masks, ""))
    require_domains(call, right, too_few=too_few, too_many=too_many)


def require_wipe_out(call: Call, right: State, why: str, marked: Iterable[Arc] = ()) -> None:
    """Its result is false, since a domain of `right` is empty."""
    if missed := pruning.wrong_verdict(call.seen, None, why):
        raise_if(replace(missed, legal=right.masks, marked=right.places(marked)))


def require_fixpoint(call: Call) -> None:
    """It reached arc consistency and returned true, or returned false if that empties a domain."""
    raise_if(fixpoint.judge_fixpoint(call.case, call.seen))


def require_solution(call: Call, hint: str, *, may_give_up: bool = False) -> None:
    """It returned a solution, or None if there is none. The hint is for a solution missed.

    If it `may_give_up`, None is a fault only in a group of cases that has `must_solve`.
    """
    if may_give_up and call.seen.value is False and not (call.group and call.group.must_solve):
        return
    raise_if(solutions.judge_search(call.case, call.seen, hint, may_give_up=may_give_up))


def is_forward_checked(problem: State, *, but_for: Label = None) -> bool:
    """Whether the assigned variables agree, and have pruned their neighbors."""
    spared = None if but_for is None else problem.place(but_for)
    return states.is_forward_checked(Case.of(problem), but_for=spared)
