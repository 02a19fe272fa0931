"""The judges' definitions, against brute force."""

from itertools import product
from random import Random

from hypothesis import given
from hypothesis import strategies as st

from harness.checks.drawing import shapes
from harness.checks.shapes import Shapes
from harness.problems.definitions import closure, inconsistent_arcs, solution_within
from harness.problems.relabel import relabeled

problems = st.builds(
    lambda shape, seed: shape.problem(Random(seed)), shapes(Shapes((1, 4), (1, 3))), st.integers()
)


def solutions(problem):
    everything = product(*(range(len(domain)) for domain in problem.domains))
    return [picks for picks in everything if problem.is_solution(picks)]


@given(problems)
def test_closure_is_the_largest_consistent_state(problem):
    states = product(*(range(1, full + 1) for full in problem.full))
    consistent = [masks for masks in states if not inconsistent_arcs(problem, masks)]
    assert closure(problem, problem.full) == max(consistent, key=sum, default=None)


@given(problems)
def test_a_solution_is_found_if_there_is_one(problem):
    assert solution_within(problem, problem.full) in (solutions(problem) or [None])


@given(problems, st.integers())
def test_relabeling_keeps_the_number_of_solutions(problem, seed):
    assert len(solutions(relabeled(problem, Random(seed)))) == len(solutions(problem))
