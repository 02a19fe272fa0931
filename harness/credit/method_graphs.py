"""Telling a program's algorithm from outside, by the lines that it runs on pairs of graphs.

The two of a pair are of one size, and only an algorithm makes one far harder than the other.
So slow code is never taken for another method.
"""

from collections.abc import Callable
from itertools import pairwise
from random import Random
from typing import NamedTuple

MOST_LINES = 4_000_000  # in any one run
FEW_LINES = 200_000
BLOWUP = 20  # times the work on the easy graph
CHAINS, CHAIN_SIZE = 3, 70
PADDED_SIZE = 100
QUICK_PROOF = 10_000  # lines, on six vertices
ALIKE = 1.5  # the factor within which two programs do the same work


class Graph(NamedTuple):
    size: int
    colors: int
    edges: list[tuple[int, int]]


class Effort(NamedTuple):
    lines: int
    colored: bool  # it gave a proper coloring
    stopped: bool  # it was still searching
    crashed: bool


class Suspicion(NamedTuple):
    is_sure: bool
    evidence: str


_MISLEADING = Graph(4, 2, [(0, 2), (2, 3), (1, 3)])
Measure = Callable[[Graph, int], Effort]  # a run of at most so many lines


def without_heuristics(run: Measure, plain: Measure) -> Suspicion | None:
    """MRV alone colors a chain of triangles without one dead end, and so does AC-3 alone."""
    first = _chain(0, 3)
    if not run(first, FEW_LINES).stopped:
        return None
    easy = run(_chain(0, 5), MOST_LINES)
    if not easy.colored:
        return None
    most = min(max(BLOWUP * easy.lines, FEW_LINES), MOST_LINES)
    is_plain = _alike(easy, plain(_chain(0, 5), MOST_LINES)) and most >= BLOWUP * easy.lines
    # Heuristics that are written but have no effect do work of their own. A person judges those.
    if not all(run(_chain(seed, 3), most).stopped for seed in range(CHAINS if is_plain else 1)):
        return None
    evidence = (
        f"With 5 colors it colored a rigid graph of {CHAIN_SIZE} vertices in {easy.lines:,} "
        f"lines run. With 3 it had not after {most:,}, though MRV or AC-3 meets no dead end there."
    )
    if is_plain:
        return Suspicion(True, f"{evidence} It does the same work as the plain search.")
    return Suspicion(False, f"{evidence} Its heuristics may be missing, or have no effect.")


def without_repairs(run: Measure, plain: Measure) -> Suspicion | None:
    """Local search cannot know that there is no coloring, so giving up takes it longer than
    succeeding. A complete search stops at the first part of a graph that has none.
    """
    easy, hard = (_padded(PADDED_SIZE, is_colorable=one) for one in (True, False))
    if not (loose := run(easy, MOST_LINES // 4)).colored:
        return None
    hopeless = run(hard, 2 * loose.lines)
    if hopeless.stopped:
        return _thrashes(run, plain)
    evidence = (
        f"It gave up on a graph without a coloring after {hopeless.lines:,} lines run, and needs "
        f"{loose.lines:,} to color an easy one of that size."
    )
    # Repairs from a random start would have to walk every clash around this ring.
    ring = Graph(PADDED_SIZE, 2, _ring(range(PADDED_SIZE)))
    is_quick = hopeless.lines <= loose.lines or (
        _alike(hopeless, plain(hard, 4 * loose.lines)) and _alike(loose, plain(easy, MOST_LINES))
    )
    is_sure = is_quick and run(ring, 3 * loose.lines).colored
    # A crash may be that of a first repair. Then it cannot color a path that misleads its start.
    if is_sure and (not hopeless.crashed or run(_MISLEADING, FEW_LINES).colored):
        return Suspicion(True, f"{evidence} So it does not try to repair an assignment.")
    return Suspicion(False, f"{evidence} It may not be a local search.")


def _thrashes(run: Measure, plain: Measure) -> Suspicion | None:
    """In a random order, backtracking proves a tiny graph hopeless, and never a padded one."""
    wheel = Graph(6, 3, _wheel(range(6)))
    if (proof := run(wheel, QUICK_PROOF)).stopped:
        return None
    most = 300 * proof.lines
    if not run(Graph(40, 3, wheel.edges + _pairs(range(6, 40))), most).stopped:
        return None
    evidence = (
        f"It gave up on 6 vertices without a coloring after {proof.lines:,} lines run, and had not "
        f"after {most:,} with 34 harmless ones beside them. Backtracking does that."
    )
    own, other = (one(_chain(0, 5), MOST_LINES) for one in (run, plain))
    return Suspicion(_alike(own, other), evidence)


def _alike(one: Effort, other: Effort) -> bool:
    end_alike = one.colored == other.colored and not (one.stopped or other.stopped)
    return end_alike and 1 / ALIKE <= one.lines / (other.lines or 1) <= ALIKE


def _chain(seed: int, colors: int) -> Graph:
    """Triangles glued along edges. A fixed order guesses at far-apart vertices, and thrashes.

    The first triangle has the first numbers, so that propagation needs no help from an order.
    """
    rng = Random(seed)
    edges, ends = [(0, 1)], [0, 1]
    for vertex in [2, *rng.sample(range(3, CHAIN_SIZE), CHAIN_SIZE - 3)]:
        edges += [(end, vertex) for end in ends]
        ends = [rng.choice(ends) if rng.random() < 0.5 else ends[1], vertex]
    return Graph(CHAIN_SIZE, colors, edges[:3] + rng.sample(edges[3:], len(edges) - 3))


def _padded(size: int, *, is_colorable: bool) -> Graph:
    """Loose edges, and a wheel or a ring at either end, where any usual order starts."""
    first, middle, last = range(6), range(6, size - 6), range(size - 1, size - 7, -1)
    if not is_colorable:
        return Graph(size, 3, _wheel(first) + _pairs(middle) + _wheel(last))
    as_many = [(middle[n], middle[n + 1]) for n in range(1, 32, 4)]
    return Graph(size, 3, _ring(first) + _pairs(middle) + as_many + _ring(last))


def _ring(vertices: range) -> list[tuple[int, int]]:
    return [*pairwise(vertices), (vertices[0], vertices[-1])]


def _wheel(vertices: range) -> list[tuple[int, int]]:
    """It needs four colors, and has no clique that a quick test could find."""
    return [(vertices[0], rim) for rim in vertices[1:]] + _ring(vertices[1:])


def _pairs(vertices: range) -> list[tuple[int, int]]:
    return list(zip(vertices[::2], vertices[1::2]))


PLAIN = "dfsb"  # the task whose program is the yardstick
METHODS = {"dfsb_plus": without_heuristics, "minconflicts": without_repairs}
