"""A problem's conflict landscape: whether it has local minima, and how often a search sticks."""

from collections.abc import Callable
from functools import cache, lru_cache
from itertools import product
from random import Random

from harness.problems.definitions import conflict_counts, replaced
from harness.problems.problem import UNASSIGNED, Picks, Problem

SIMULATED_RUNS = 40
TELLING_RUNS = 6
Options = Callable[[Picks], list[tuple[int, list[int]]]]


@lru_cache(maxsize=1)
def _options(problem: Problem) -> Options:
    """For an assignment, each conflicted variable with its least-conflict values."""

    @cache
    def options(picks: Picks) -> list[tuple[int, list[int]]]:
        counts = [conflict_counts(problem, picks, x) for x in range(problem.size)]
        return [(x, _least(row)) for x, row in enumerate(counts) if row[picks[x]]]

    return options


def _least(counts: list[int]) -> list[int]:
    fewest = min(counts)
    return [a for a, count in enumerate(counts) if count == fewest]


def has_no_local_minimum(problem: Problem) -> bool:
    """Whether every assignment that is no solution can be improved by one move."""
    options = _options(problem)
    return all(
        not options(picks) or any(picks[x] not in best for x, best in options(picks))
        for picks in product(*(range(len(domain)) for domain in problem.domains))
    )


def success_share_within(
    problem: Problem,
    rng: Random,
    least: float,
    most: float,
    *,
    steps: int,
    greedy: bool,
    noise: float,
) -> bool:
    """Whether the share of simulated min-conflicts runs that end in a solution is in this range."""
    options, solved = _options(problem), 0
    for runs in range(1, SIMULATED_RUNS + 1):
        picks = _start(problem, rng, greedy)
        for _ in range(steps):
            moves = options(picks)
            if not moves or (not noise and all(best == [picks[x]] for x, best in moves)):
                break  # solved, or stuck for good
            x, best = rng.choice(moves)
            anything = range(len(problem.domains[x]))
            picks = replaced(picks, x, rng.choice(anything if rng.random() < noise else best))
        solved += not options(picks)
        if solved > most * SIMULATED_RUNS or runs - solved > (1 - least) * SIMULATED_RUNS:
            return False
        if runs == TELLING_RUNS and most < 1 and least > 0 and solved in (0, runs):
            return False  # most problems are hopeless or trivial, and show it early
    return True


def _start(problem: Problem, rng: Random, greedy: bool) -> Picks:
    picks = [UNASSIGNED] * problem.size
    for x, domain in enumerate(problem.domains):
        values = _least(conflict_counts(problem, picks, x)) if greedy else range(len(domain))
        picks[x] = rng.choice(values)
    return tuple(picks)
