"""Counting how many of a local search's moves are least-conflict, and what the others are."""

from collections.abc import Iterable
from dataclasses import dataclass

from harness.checks.case import Case
from harness.checks.judging.repairs import Move, repairs, replay_of, restarts
from harness.checks.model import Finding
from harness.checks.observation import Observation
from harness.common.text import counted
from harness.problems.definitions import conflict_counts


@dataclass
class MoveCounts:
    """How the moves of some runs divide up. A stray move is one that is not least-conflict."""

    steps: int = 0
    changes: int = 0
    idle: int = 0  # strays of a variable without a conflict
    lazy: int = 0  # strays that leave a conflicted variable as it is
    poor: int = 0  # strays that change a conflicted variable
    timid: int = 0  # poor ones that were at least no worse than staying
    timid_by_chance: float = 0
    lucky: float = 0  # how many random moves would have been least-conflict all the same
    restarts: int = 0
    first_stray: Finding | None = None


def move_counts(case: Case, seen: Observation) -> MoveCounts:
    if "moves" in seen.memo:
        return seen.memo["moves"]  # type: ignore[no-any-return]
    tally = seen.memo["moves"] = MoveCounts(steps=case.max_steps)
    moves = repairs(case, seen)[: case.max_steps]
    tally.restarts = restarts(case, seen)
    for index, (x, before, after, held) in enumerate(moves):
        counts = conflict_counts(case.problem, before, x)
        now, then = counts[before[x]], counts[after[x]]
        tally.changes += before != after
        bar = min((n for a, n in enumerate(counts) if a not in held), default=then)
        tally.lucky += bool(now) * sum(n <= bar for n in counts) / len(counts)
        if now and then <= bar:
            continue
        tally.idle += not now
        tally.lazy += bool(now) and before == after
        if now and before != after:
            poor = [n for a, n in enumerate(counts) if n > bar and a != before[x]]
            tally.poor += 1
            tally.timid += then <= now
            tally.timid_by_chance += sum(n <= now for n in poor) / len(poor)
        tally.first_stray = tally.first_stray or _stray(case, moves[: index + 1], counts)
    return tally


def _stray(case: Case, moves: list[Move], counts: list[int]) -> Finding:
    x, before, after, _ = moves[-1]
    hint = "Pick a variable that is in conflict, and give it a value with the fewest conflicts."
    if not counts[before[x]]:
        headline = "spends its steps on variables that have no conflict."
        detail = f"Here it picked {case.name(x)}, which had no conflict."
        return Finding("idle", headline, detail, hint, replay=replay_of(case, moves))
    detail = (
        f"Here it took {case.pair(x, after[x])}, with {counted(counts[after[x]], 'conflict')}, "
        f"while {case.pair(x, counts.index(min(counts)))} has {min(counts)}."
    )
    headline = "too often skips the value with the fewest conflicts."
    return Finding("poor", headline, detail, hint, replay=replay_of(case, moves))


def summed(runs: Iterable[MoveCounts]) -> MoveCounts:
    total = MoveCounts()
    for counts in runs:
        for name in vars(total).keys() - {"first_stray"}:
            setattr(total, name, getattr(total, name) + getattr(counts, name))
    return total
