"""Cases for local search, chosen by what their conflict landscape looks like."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations
from random import Random

from cspgrade import Case, State
from cspgrade.cases import Shape, is_smooth, local_search_succeeds, problem_of, random_problem

AMPLE_STEPS = 3000
BRIEF_STEPS = 300
SMOOTH_STEPS = 2500
TRAP_COUNT = 24
TRAP_SIZES, CROWDED_SIZES, LOPSIDED_SIZES = (4, 6), (9, 9), (18, 22)
LONG_RUN_SIZES = (12, 12)


def build_smooth(shape: Shape, rng: Random) -> Case | None:
    """It has no local minimum, and a random start is rarely a solution already."""
    for _ in range(30):
        problem = random_problem(shape, rng)
        if is_smooth(problem) and (
            shape.size < 3 or local_search_succeeds(problem, rng, (0, 0.19), steps=0)
        ):
            return Case.of(problem, max_steps=SMOOTH_STEPS)
    return None


def admit_smooth(case: Case) -> Case | None:
    return case if case.max_steps >= SMOOTH_STEPS and is_smooth(case.state) else None


def build_unsolvable(shape: Shape, rng: Random) -> Case | None:
    cases = (Case.of(random_problem(shape, rng), max_steps=rng.randint(5, 40)) for _ in range(30))
    return next(filter(admit_unsolvable, cases), None)


def build_crowded(shape: Shape, rng: Random) -> Case:
    """Many values and many conflicts, so that a best move stands out from a random one."""
    return Case.of(random_problem(replace(shape, ragged=False), rng), max_steps=40)


def _clique(shape: Shape, rng: Random, colors: int, linked: Iterable[int]) -> State:
    different = [(x, "!=", y) for x, y in combinations(linked, 2)]
    return problem_of([shape.values(colors)] * shape.size, different, shape.names(shape.size, rng))


def build_clique(max_steps: int, shape: Shape, rng: Random) -> Case:
    """Too few colors, so that only max_steps can end the search."""
    return Case.of(_clique(shape, rng, shape.width, range(shape.size)), max_steps=max_steps)


def build_lopsided(shape: Shape, rng: Random) -> Case:
    """A clique with too few colors, among many variables that can never be in conflict."""
    return Case.of(_clique(shape, rng, 3, rng.sample(range(shape.size), 4)), max_steps=40)


def build_trap(shape: Shape, rng: Random) -> Case | None:
    """The textbook version sticks about half the time, from either start, and any escape works."""
    for _ in range(12):
        problem = random_problem(shape, rng)
        if (
            problem.is_solvable()
            and local_search_succeeds(problem, rng, (0.4, 0.65))
            and local_search_succeeds(problem, rng, (0.35, 0.75), greedy=True)
            and local_search_succeeds(problem, rng, (0.95, 1), steps=150, noise=0.2)
        ):
            return Case.of(problem, max_steps=AMPLE_STEPS)
    return None


def admit_solvable(case: Case) -> Case | None:
    return case if case.state.is_solvable() else None


def admit_unsolvable(case: Case) -> Case | None:
    return None if case.state.is_solvable() else case


def admit_restless(case: Case) -> Case | None:
    """Unsolvable, and every variable has another value to move to."""
    problem = case.state
    can_move = all(len(problem.initial_domain(x)) > 1 for x in problem.variables)
    return admit_unsolvable(case) if can_move else None
