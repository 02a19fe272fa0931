"""Cases for local search, chosen by what their conflict landscape looks like."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, lru_cache
from itertools import product
from random import Random

from harness.checks.building.shapes import Shape
from harness.checks.case import Case
from harness.checks.judging.states import is_solvable
from harness.problems.definitions import conflict_counts, replaced
from harness.problems.problem import UNASSIGNED, Picks, Problem

AMPLE_STEPS = 3000
BRIEF_STEPS = 300
SMOOTH_STEPS = 2500
TRAP_COUNT = 24
TRAP_SIZES, CROWDED_SIZES, LOPSIDED_SIZES = (4, 6), (9, 9), (18, 22)
LONG_RUN_SIZES = (12, 12)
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


def _is_smooth(problem: Problem) -> bool:
    """Whether every assignment that is no solution can be improved by one move."""
    options = _options(problem)
    return all(
        not options(picks) or any(picks[x] not in best for x, best in options(picks))
        for picks in product(*(range(len(domain)) for domain in problem.domains))
    )


def build_smooth(shape: Shape, rng: Random) -> Case | None:
    for _ in range(30):
        problem = shape.problem(rng)
        if _is_smooth(problem) and (problem.size < 3 or _succeeds(problem, rng, 0, 0.19, steps=0)):
            return Case.fresh(problem, max_steps=SMOOTH_STEPS)
    return None


def admit_smooth(case: Case) -> Case | None:
    return case if case.max_steps >= SMOOTH_STEPS and _is_smooth(case.problem) else None


def build_unsolvable(shape: Shape, rng: Random) -> Case | None:
    cases = (Case.fresh(shape.problem(rng), max_steps=rng.randint(5, 40)) for _ in range(30))
    return next((case for case in cases if not is_solvable(case)), None)


def build_crowded(shape: Shape, rng: Random) -> Case:
    """Many values and many conflicts, so that a best move stands out from a random one."""
    return Case.fresh(replace(shape, ragged=False).problem(rng), max_steps=40)


def build_clique(max_steps: int, shape: Shape, rng: Random) -> Case:
    """Too few colors, so that only max_steps can end the search."""
    problem = shape.clique(shape.size, shape.width, range(shape.size), rng)
    return Case.fresh(problem, max_steps=max_steps)


def build_lopsided(shape: Shape, rng: Random) -> Case:
    """A clique with too few colors, among many variables that can never be in conflict."""
    linked = rng.sample(range(shape.size), 4)
    return Case.fresh(shape.clique(shape.size, 3, linked, rng), max_steps=40)


def _succeeds(
    problem: Problem,
    rng: Random,
    least: float,
    most: float,
    *,
    steps: int = 40,
    greedy: bool = False,
    noise: float = 0,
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


def build_trap(shape: Shape, rng: Random) -> Case | None:
    """The textbook version sticks about half the time, from either start, and any escape works."""
    for _ in range(12):
        case = Case.fresh(shape.problem(rng), max_steps=AMPLE_STEPS)
        if (
            is_solvable(case)
            and _succeeds(case.problem, rng, 0.4, 0.65)
            and _succeeds(case.problem, rng, 0.35, 0.75, greedy=True)
            and _succeeds(case.problem, rng, 0.95, 1, steps=150, noise=0.2)
        ):
            return case
    return None


def admit_solvable(case: Case) -> Case | None:
    return case if is_solvable(case) else None


def admit_unsolvable(case: Case) -> Case | None:
    return None if is_solvable(case) else case


def admit_restless(case: Case) -> Case | None:
    """Unsolvable, and every variable has another value to move to."""
    return admit_unsolvable(case) if min(map(len, case.problem.domains)) > 1 else None
