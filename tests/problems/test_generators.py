from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.common.errors import InputError
from harness.problems import generators
from harness.problems.definitions import replaced, solution_within

seeds = st.integers().map(Random)


@given(st.integers(0, 48), seeds)
def test_a_planted_coloring_has_its_edges_and_a_solution(edges, rng):
    problem = generators.coloring(12, edges, 3, rng, planted=True).problem
    assert problem.pair_count() == edges
    assert solution_within(problem, problem.full) is not None


@given(st.integers(2, 5), st.integers(1, 5), seeds)
def test_a_futoshiki_has_exactly_one_solution(side, difficulty, rng):
    problem = generators.futoshiki(side, difficulty, rng).problem
    for x, a in enumerate(solution_within(problem, problem.full)):
        assert not solution_within(problem, replaced(problem.full, x, problem.full[x] ^ 1 << a))


@given(st.integers(2, 5), seeds)
def test_an_unsolvable_futoshiki_has_none(side, rng):
    problem = generators.futoshiki(side, 4, rng, solvable=False).problem
    assert solution_within(problem, problem.full) is None


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        (lambda rng: generators.coloring(12, 49, 3, rng, planted=True), "at most 48 edges"),
        (lambda rng: generators.coloring(4, 7, 3, rng, planted=False), "only 6 pairs"),
        (lambda rng: generators.futoshiki(10, 1, rng), "limit of 9"),
        (lambda rng: generators.binary_csp(3, 2, 4, 0.5, rng), "only 3 pairs"),
    ],
)
def test_an_impossible_request_is_explained(request_, words):
    with pytest.raises(InputError, match=words):
        request_(Random(0))
