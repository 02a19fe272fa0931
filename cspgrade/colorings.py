"""For whole programs, which read a graph from a file and write its coloring to another."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from harness.checks.call import Call, raise_if
from harness.checks.case import Case
from harness.checks.judging.output_files import wrong_output
from harness.checks.model import Trial
from harness.checks.state import State
from harness.problems.families import Instance
from harness.problems.formats.graphs import write_coloring
from harness.problems.problem import Problem

Edge = tuple[int, int]


def graph(size: int, edges: Iterable[Edge], colors: int) -> State:
    """Vertices and colors are numbered from 0."""
    constraints = tuple((u, v, "!=", ()) for u, v in edges)
    return State.fresh(Problem(tuple(range(size)), (tuple(range(colors)),) * size, constraints))


def color_count(problem: State) -> int:
    return len(problem.initial_domain(problem.variables[0]))


def as_graph(case: Case) -> Case | None:
    """A file can hold only numbered vertices, one number of colors, and plain edges."""
    problem, colors = case.problem, color_count(case.state)
    if colors < 2 or not problem.constraints or len(set(problem.domains)) > 1:
        return None
    numbered = replace(graph(problem.size, (), colors).problem, constraints=problem.constraints)
    return Case.fresh(numbered, seed=case.seed)


def edges_as_listed(problem: State) -> list[Edge]:
    """As the program meets them in its input file."""
    ends = [int(end) for end in write_coloring(Instance("coloring", problem.problem)).split()[3:]]
    return list(zip(ends[::2], ends[1::2]))


def written_colors(call: Call | Trial) -> tuple[int, ...]:
    """One for each line of the output. Empty if it is no coloring."""
    return tuple(call.seen.value or ())


def gave_up(call: Call | Trial) -> bool:
    """It wrote that there is no answer, or its time ran out where that counts as the same."""
    return call.seen.value is False


def timed_out(call: Call | Trial) -> bool:
    return "timed_out" in call.seen.counts


def require_proper_output(call: Call) -> None:
    """It wrote a proper coloring, or gave up."""
    raise_if(wrong_output(call.case, call.seen))
