"""Graph coloring: the course format (`N M K`, vertices from 0) and DIMACS (from 1)."""

from dataclasses import replace

from harness.common.errors import InputError
from harness.problems import families
from harness.problems.families import Edge, Instance
from harness.problems.formats.lines import Line
from harness.problems.limits import within_limit
from harness.problems.rules import Label

NO_ANSWER = "No answer"


def read_coloring(lines: list[Line], colors: int | None) -> list[Instance]:
    header = lines[0]
    vertices, claimed, own = header.integers(header.words(), 3, "vertices, edges and colors")
    edges = [(line, line.words()) for line in lines[1:]]
    return [_graph(header, vertices, claimed, colors or own, edges, first=0)]


def read_dimacs(lines: list[Line], colors: int | None) -> list[Instance]:
    header, edges = None, []
    for line in lines:
        kind, *rest = line.words()
        if kind.lower() == "p" and header is None:
            header = line
        elif kind.lower() == "e" and header is not None:
            edges.append((line, rest[:2] if len(rest) == 3 else rest))  # a third is a weight
        elif kind[0].lower() != "c" and kind.lower() not in ("n", "d", "v", "x"):
            raise line.error("expected one line `p edge N M`, and after it lines `e U V`.")
    if header is None:
        raise InputError("there is no line `p edge N M`.")
    vertices, claimed = header.integers(header.words()[2:], 2, "`p edge`, vertices and edges")
    within_limit("vertices", vertices, header.place)
    if colors is None:
        raise InputError("a DIMACS file does not say how many colors to use. Give --colors K.")
    return [_graph(header, vertices, claimed, colors, edges, first=1)]


def _graph(
    header: Line,
    vertices: int,
    claimed: int,
    colors: int,
    lines: list[tuple[Line, list[str]]],
    first: int,
) -> Instance:
    within_limit("vertices", vertices, header.place)
    within_limit("edges", max(claimed, len(lines)), header.place)
    within_limit("colors", colors, header.place)
    within_limit("values in all", vertices * colors, header.place)
    if not vertices or not colors:
        raise header.error("there must be at least one vertex and one color.")
    edges: list[Edge] = []
    warnings = []
    for line, words in lines:
        u, v = line.integers(words, 2, "the two vertices of an edge")
        if not first <= min(u, v) <= max(u, v) < vertices + first:
            raise line.error(f"the vertices run from {first} to {vertices + first - 1}.")
        if u == v:
            warnings.append(f"{line.place}dropped the edge from vertex {u} to itself.")
        else:
            edges.append((u - first, v - first))
    # Some DIMACS files count each edge twice but list it once.
    if len(lines) < claimed and not (first and claimed == 2 * len(lines)):
        raise header.error(f"{claimed} edges are announced, but only {len(lines)} follow.")
    graph = families.coloring(vertices, edges, colors)
    if len(graph.problem.constraints) > claimed:
        warnings.append(f"{header.place}{claimed} edges are announced, but {len(lines)} follow.")
    return replace(graph, warnings=tuple(warnings[:10]))


def write_coloring(instance: Instance) -> str:
    """With tabs, an exact count and one final newline: the form that every program reads."""
    problem = instance.problem
    edges = "".join(f"{u}\t{v}\n" for u, v, *_ in problem.constraints)
    return f"{problem.size}\t{len(problem.constraints)}\t{len(problem.domains[0])}\n{edges}"


def write_dimacs(instance: Instance) -> str:
    problem = instance.problem
    edges = "".join(f"e {u + 1} {v + 1}\n" for u, v, *_ in problem.constraints)
    return f"p edge {problem.size} {len(problem.constraints)}\n{edges}"


def write_solution(instance: Instance, values: list[Label]) -> str:
    return "".join(f"{color}\n" for color in values)
