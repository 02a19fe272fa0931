"""The judges' definitions, against brute force."""

from itertools import combinations, product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.checks.building.shapes import ShapeRange
from harness.checks.building.strategies import shapes
from harness.problems import families
from harness.problems.definitions import (
    TooManyStates,
    closure,
    inconsistent_arcs,
    limited_to,
    solution_within,
)
from harness.problems.relabel import relabeled

problems = st.builds(
    lambda shape, seed: shape.problem(Random(seed)),
    shapes(ShapeRange((1, 4), (1, 3))),
    st.integers(),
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


def test_parts_that_nothing_joins_cost_no_more_than_their_sum():
    edges = [(v, v + 1) for v in range(0, 40, 2)] + list(combinations(range(60, 64), 2))
    problem = families.coloring(64, edges, 3).problem
    with limited_to(100):
        assert solution_within(problem, problem.full) is None


def test_a_search_ends_at_its_count():
    problem = families.coloring(8, combinations(range(8), 2), 7).problem
    with pytest.raises(TooManyStates), limited_to(100):
        solution_within(problem, problem.full)
