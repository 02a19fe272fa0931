"""Whether a whole program runs the algorithm that its task asks for."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from harness.checks.case import Case
from harness.checks.task import Task
from harness.credit.method_graphs import METHODS, Effort, Graph, Suspicion
from harness.problems.families import coloring
from harness.running.programs import ProgramSession, is_proper

Runner = tuple[Task, ProgramSession]


class _Uncounted(Exception):
    """A run hit a limit of time or memory, so that its lines are not known."""


def suspicion(own: Runner, plain: Callable[[], Runner | None]) -> Suspicion | None:
    """`plain` is the same student's plain backtracking, if there is one."""
    if (judge := METHODS.get(own[0].id)) is None:
        return None

    def yardstick(graph: Graph, most: int) -> Effort:
        other = plain()
        return _effort(other, graph, most) if other else Effort(0, False, False, False)

    try:
        return judge(partial(_effort, own), yardstick)
    except _Uncounted:
        return Suspicion(False, "Its work could not be counted within the limits.")


def _effort(runner: Runner, graph: Graph, most: int) -> Effort:
    task, session = runner
    case = Case.fresh(coloring(graph.size, graph.edges, graph.colors).problem)
    seen = session.counted(task, case, most)
    if (lines := seen.counts.get("steps")) is None:
        raise _Uncounted
    colored = is_proper(case, seen.value)
    return Effort(lines, colored, lines > most and not colored, "crashed" in seen.counts)
