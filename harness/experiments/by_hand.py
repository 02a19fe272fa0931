"""AC-1 and AC-3 arc by arc, as one would write them out on paper."""

from collections import deque
from collections.abc import Iterator
from itertools import count, islice

from harness.checks.case import Case
from harness.problems.definitions import supported
from harness.problems.problem import Problem

SHOWN_ARCS = 12


class _Sheet:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.masks = problem, list(problem.full)
        self._values = Case.fresh(problem).values

    def name(self, x: int) -> str:
        label = self.problem.variables[x]
        if isinstance(label, tuple):
            return "r{}c{}".format(*label)
        return label if isinstance(label, str) else f"X{label}"

    def arc(self, arc: tuple[int, int]) -> str:
        return f"({self.name(arc[0])}, {self.name(arc[1])})"

    def domains(self) -> str:
        return "  ".join(f"{self.name(x)} {self._values(x, m)}" for x, m in enumerate(self.masks))

    def queue(self, arcs: deque[tuple[int, int]]) -> str:
        more = f" and {len(arcs) - SHOWN_ARCS} more" * (len(arcs) > SHOWN_ARCS)
        return f"queue: {' '.join(map(self.arc, islice(arcs, SHOWN_ARCS))) or 'empty'}{more}"

    def revise(self, x: int, y: int) -> tuple[bool, str]:
        kept = supported(self.problem, self.masks, x, y)
        gone, self.masks[x] = self.masks[x] & ~kept, kept
        change = f"remove {self._values(x, gone)}, so {self.name(x)} is {self._values(x, kept)}"
        return bool(gone), f"revise {self.arc((x, y))}: {change if gone else 'no change'}"


def trace(problem: Problem, algorithm: str) -> Iterator[str]:
    """The lines of a trace of "ac1" or "ac3"."""
    sheet = _Sheet(problem)
    yield f"Start: {sheet.domains()}"
    if all(sheet.masks):
        yield from _sweeps(sheet) if algorithm == "ac1" else _work_list(sheet)
    if all(sheet.masks):
        yield f"Arc consistent: {sheet.domains()}"
    else:
        yield f"Wipe-out: {sheet.name(sheet.masks.index(0))} is empty, so there is no solution."


def _sweeps(sheet: _Sheet) -> Iterator[str]:
    for number in count(1):
        yield f"Sweep {number}"
        before = list(sheet.masks)
        for x, y in sorted(sheet.problem.arcs()):
            yield "  " + sheet.revise(x, y)[1]
            if not sheet.masks[x]:
                return
        if sheet.masks == before:
            return


def _work_list(sheet: _Sheet) -> Iterator[str]:
    queue = deque(sorted(sheet.problem.arcs()))
    waiting = set(queue)
    yield sheet.queue(queue)
    while queue:
        x, y = arc = queue.popleft()
        waiting.remove(arc)
        changed, line = sheet.revise(x, y)
        yield line
        if not sheet.masks[x]:
            return
        if changed:
            neighbors = sorted(sheet.problem.supports[x])
            added = [(z, x) for z in neighbors if z != y and (z, x) not in waiting]
            queue.extend(added)
            waiting.update(added)
            yield f"  add {' '.join(map(sheet.arc, added)) or 'nothing new'}"
        yield f"  {sheet.queue(queue)}"
