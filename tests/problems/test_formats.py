from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.common.errors import InputError
from harness.problems import families, generators
from harness.problems.definitions import solution_within
from harness.problems.formats.files import (
    instance_text,
    parse_instances,
    read_instances,
    solution_text,
)
from harness.problems.formats.graphs import write_dimacs

seeds = st.integers().map(Random)
graphs = st.builds(
    lambda n, share, k, rng: generators.coloring(
        n, int(share * n * (n - 1) / 2), k, rng, planted=False
    ),
    *(st.integers(1, 14), st.floats(0, 1), st.integers(1, 12), seeds),
)
boards = st.builds(generators.queens, st.integers(1, 12), st.floats(0, 1), seeds)
puzzles = st.builds(generators.futoshiki, st.integers(2, 5), st.integers(1, 5), seeds)
grids = st.builds(
    families.sudoku,
    st.lists(st.integers(0, 9), min_size=81, max_size=81),
    st.sampled_from(["", "Grid 07"]),
)
tables = st.builds(
    generators.binary_csp,
    st.integers(3, 6),
    st.integers(1, 4),
    st.integers(0, 3),
    st.floats(0, 1),
    seeds,
)
FAMILIES = {
    "coloring": graphs,
    "queens": boards,
    "futoshiki": puzzles,
    "sudoku": grids,
    "csp": tables,
}


def meaning(instance):
    problem = instance.problem
    return instance.family, problem.variables, problem.domains, problem.supports


@pytest.mark.parametrize("family", FAMILIES)
@given(data=st.data())
def test_what_is_written_is_read_back_however_it_is_saved(family, data, tmp_path_factory):
    instance = data.draw(FAMILIES[family])
    text = instance_text(instance)
    text = data.draw(st.sampled_from([text, text.rstrip("\n"), f"\n\n{text}\n \n"]))
    text = text.replace("\n", data.draw(st.sampled_from(["\n", "\r\n", " \n", "\r"])))
    path = tmp_path_factory.getbasetemp() / "instance"
    path.write_bytes(text.encode(data.draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))))
    assert list(map(meaning, read_instances(path))) == [meaning(instance)]


@given(graphs)
def test_dimacs_is_read_back(graph):
    colors = len(graph.problem.domains[0])
    assert parse_instances("c a graph\n" + write_dimacs(graph), colors=colors) == [graph]


@given(puzzles)
def test_a_futoshiki_solution_is_written_as_a_full_puzzle(puzzle):
    problem = puzzle.problem
    values = [d[a] for d, a in zip(problem.domains, solution_within(problem, problem.full))]
    (full,) = parse_instances(solution_text(puzzle, values))
    assert (full.givens, sorted(full.signs)) == (values, sorted(puzzle.signs))


@given(st.text(' \n0123<>^v.cpe{}[]"#,', max_size=40))
def test_any_text_is_read_or_refused_with_a_message(text):
    try:
        assert parse_instances(text, colors=2)
    except InputError as error:
        assert str(error)


def test_dimacs_as_it_is_found():
    text = "c x\np col 3 8\nn 1 5\ne 1 2\ne 2 1\ne 3 3\ne 2 3\n"
    (graph,) = parse_instances(text, colors=2)
    assert graph.problem.pair_count() == 2
    assert graph.warnings == ("line 6: dropped the edge from vertex 3 to itself.",)


def test_sudoku_with_rules_between_the_boxes():
    row, rule = "1 . . | . 2 . | . . 3\n", "------+-------+------\n"
    (grid,) = parse_instances(rule.join([row * 3] * 3))
    assert grid.givens == [1, 0, 0, 0, 2, 0, 0, 0, 3] * 9


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ("hello", "line 1: this starts no known format"),
        ("1000000000 1 3\n0 1", "line 1: 1,000,000,000 vertices are more than the limit of 20,000"),
        ("p edge 1000000000 1", "limit of 20,000"),
        ("1000000000", "limit of 500"),
        ("3 2 2\n0 1\n1 3", "line 3: the vertices run from 0 to 2"),
        ("3 2 2\n0 1\n1 x", "line 3: expected the two vertices"),
        ("3 2 2\n0 1", "2 edges are announced, but only 1 follow"),
        ("p edge 2 1\ne 1 2", "--colors"),
        ("0<0\n ^\n0 0", "line 2: .* right under a digit"),
        ("0<0\n\n0 3", "line 3: the digits run from 1 to 2"),
        ("0<0 0\n\n0 0 0", "after 2 of its 3 rows"),
        ("1 1 1 1\n1 1 1\n1 1 1 1\n1 1 1 1", "line 2: .* 3 cells"),
        ("." * 81 + "\n" + "." * 80, "line 2: expected 9 or 81 cells"),
        ('{"variables": {"A": [1]},\n "constraints": [}', "line 2: this is not JSON"),
        ('{"variables": {"A": [1]}, "constraint": []}', "Did you mean constraints"),
        ('{"variables": {"A": [1]}, "constraints": [{"x": "A", "y": "B"}]}', "'B' is not a var"),
    ],
)
def test_a_wrong_file_gets_its_line_and_cause(text, words):
    with pytest.raises(InputError, match=words):
        parse_instances(text)


@pytest.mark.parametrize(
    ("start", "piece", "count", "words"),
    [
        ("3 2 3\n", "0 1\n", 1_000_001, "limit of 1,000,000 edges"),
        ("8", "\n", 2_000_001, "lines are more than"),
        ("", "0 ", 600_000, "characters on a line"),
        ("", "." * 81 + "\n", 10_001, "limit of 10,000"),
        ("[", "1,", 5_000_001, "items of JSON"),
    ],
    ids=range(5),
)
def test_an_oversized_file_is_refused_by_its_limit(start, piece, count, words):
    with pytest.raises(InputError, match=words):
        parse_instances(start + piece * count)
