"""Reading the moves of a local search out of recorded steps, without its trials and restarts."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import groupby, pairwise
from operator import ne
from statistics import median_low
from typing import NamedTuple

from harness.checks.case import Case
from harness.checks.judging.search_tree import MAX_SCENES
from harness.checks.model import Finding, Scene
from harness.checks.observation import Observation
from harness.common.text import counted
from harness.problems.definitions import conflict_counts, replaced
from harness.problems.problem import UNASSIGNED, Picks
from harness.sandbox.inside.calls_format import MAX_STEPS

RESTART_CHANGES = 3  # a pass over all variables that changes this many is a restart


class Move(NamedTuple):
    variable: int
    before: Picks
    after: Picks
    held: frozenset[int]  # the values that the variable has had, which a tabu list may bar


def states(seen: Observation) -> list[tuple[int, tuple[int, ...], Picks]]:
    """(variable, the values it is given in a row, the assignment before), and the last state.

    The state is taken when the search turns to another variable, so values that it only
    tried never show, however it took them back.
    """
    if "states" not in seen.memo:
        found: list[tuple[int, tuple[int, ...], Picks]] = []
        last: Picks = ()
        for x, run in groupby(seen.steps, key=lambda step: step.variable):
            steps = list(run)
            before = steps[0].picks
            if before.count(UNASSIGNED) > 1 and last and min(last) >= 0:
                found.append((x, (), last))  # it was cleared since, perhaps to be loaded anew
            if before[x] < 0 and last:  # it was unassigned only to be assigned again
                before = replaced(before, x, last[x])
            found.append((x, tuple([step.value for step in steps]), before))
            last = replaced(steps[-1].picks, x, steps[-1].value)
        seen.memo["states"] = [*found, (0, (), last)] if last else []
    return list(seen.memo["states"])


def repairs(case: Case, seen: Observation) -> list[Move]:
    """The steps from one full assignment to the next that concern a single variable."""
    if "repairs" not in seen.memo:
        seen.memo["repairs"] = _repairs(case, states(seen))
    return list(seen.memo["repairs"])


def _repairs(case: Case, found: list[tuple[int, tuple[int, ...], Picks]]) -> list[Move]:
    size = case.problem.size
    turns = [(x, given, before, after) for (x, given, before), (*_, after) in pairwise(found)]
    variables = [turn[0] for turn in turns]
    changes = [before != after for _, _, before, after in turns]
    in_pass: set[int] = set()
    in_restart: set[int] = set()
    for start in range(len(turns) - size + 1):
        if len(set(variables[start : start + size])) == size:
            in_pass.update(range(start, start + size))
            complete = min(turns[start][2]) >= 0
            if complete and sum(changes[start : start + size]) >= RESTART_CHANGES:
                in_restart.update(range(start, start + size))
    moves = []
    held: list[frozenset[int]] = [frozenset()] * size
    full: Picks = ()  # the last full assignment
    for index, (x, given, before, after) in enumerate(turns):
        held[x] = held[x].union([before[x]])
        held[x] = held[x].union(_passed_through(case, x, given, before, held[x]))
        reloaded = min(before) < 0
        before, full = full if reloaded else before, after if min(after) >= 0 else full
        if index in in_restart or not before or min(after) < 0:
            continue
        changed = [y for y in range(size) if before[y] != after[y]] if before != after else []
        if len(changed) == 1:
            (y,) = changed
            held[y] |= {before[y]}
            moves.append(Move(y, before, after, held[y]))
        elif not changed and len(given) == 1 and index not in in_pass and not reloaded:
            moves.append(Move(x, before, after, held[x]))
    return moves


def restarts(case: Case, seen: Observation) -> int:
    """How often it gave every variable a value in one pass, and so came to another assignment."""
    found, size = states(seen), case.problem.size
    count = start = 0
    full: Picks = ()  # the last full assignment
    while start + size < len(found):
        before, after = found[start][2], found[start + size][2]
        full = before if min(before) >= 0 else full
        is_pass = min(after) >= 0 and len({x for x, *_ in found[start : start + size]}) == size
        is_restart = is_pass and sum(map(ne, full, after)) >= RESTART_CHANGES
        count, start = count + is_restart, start + (size if is_restart else 1)
    return count


def _passed_through(
    case: Case, x: int, given: tuple[int, ...], before: Picks, held: frozenset[int]
) -> Sequence[int]:
    """The values that x may have had for a moment: repairs of it in a row show as one."""
    if len(given) < len(case.problem.domains[x]):
        return given[:-1]
    # Trying all values is no repair, but each further round of trials comes after one.
    if (rounds := median_low(Counter(given).values())) == 1:
        return ()
    counts = conflict_counts(case.problem, before, x)
    return sorted(set(given) - held - {given[-1]}, key=counts.__getitem__)[: rounds - 1]


def not_local(case: Case, seen: Observation) -> Finding | None:
    """On a problem that it did not solve, a local search has held a full assignment."""
    if seen.value or any(min(picks) >= 0 for *_, picks in states(seen)):
        return None
    return Finding(
        "not-local" if seen.steps else "hidden",
        "never held a full assignment.",
        "At no time had every variable been given a value with csp.assign, so the grader saw no "
        "repairs.",
        "Assign every variable first, and then make each move with csp.assign.",
    )


def conflict_total(case: Case, picks: Picks) -> int:
    return len({frozenset(constraint[:2]) for constraint in case.problem.clashes(picks)})


def tried_to_escape(case: Case, seen: Observation) -> bool:
    """Whether it ever started again, or went to an assignment with more conflicts."""
    path = [picks for *_, picks in states(seen)]
    return len(seen.steps) >= MAX_STEPS or any(
        min(after) < 0 or conflict_total(case, after) > conflict_total(case, before)
        for before, after in set(pairwise(path))
        if min(before) >= 0
    )


def replay_of(case: Case, moves: Sequence[Move]) -> Callable[[], list[Scene]]:
    def scenes() -> list[Scene]:
        shown = []
        for x, before, after, _ in moves[-MAX_SCENES:]:
            verb = "Keep" if before == after else "Move to"
            left = counted(conflict_total(case, after), "conflict")
            text = f"{verb} {case.pair(x, after[x])}, which leaves {left}."
            shown.append(Scene(text, x, after, case.masks))
        return shown

    return scenes
