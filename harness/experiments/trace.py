"""A solver's own AC-1 or AC-3, arc by arc, as one would write it out on paper."""

from collections.abc import Iterator
from dataclasses import replace

from harness.checks.case import Case
from harness.checks.failures import explain
from harness.checks.observation import Observation, Revision
from harness.experiments.running import open_solver
from harness.problems.definitions import inconsistent_arcs
from harness.problems.problem import Problem
from harness.running.asking import Session, Solver
from harness.sandbox.inside.calls_format import MAX_STEPS, Watch
from harness.tasks.template import FUNCTIONS

SECONDS = 30


class _Sheet:
    def __init__(self, case: Case) -> None:
        self.case, self.masks = case, list(case.masks)

    def name(self, x: int) -> str:
        label = self.case.problem.variables[x]
        if isinstance(label, tuple):
            return "r{}c{}".format(*label)
        return label if isinstance(label, str) else f"X{label}"

    def arc(self, arc: tuple[int, int]) -> str:
        return f"({self.name(arc[0])}, {self.name(arc[1])})"

    def domains(self) -> str:
        return "  ".join(
            f"{self.name(x)} {self.case.values(x, m)}" for x, m in enumerate(self.masks)
        )

    def queue(self, step: Revision) -> str:
        """As it was before this step was taken from it."""
        unseen = step.waiting - len(step.first_waiting)
        arcs = " ".join(map(self.arc, [(step.x, step.y), *step.first_waiting]))
        return f"queue: {arcs}" + f" and {unseen} more" * (unseen > 0)

    def revise(self, step: Revision) -> str:
        x, values = step.x, self.case.values
        gone, self.masks[x] = self.masks[x] & ~step.left, step.left
        change = f"remove {values(x, gone)}, so {self.name(x)} is {values(x, step.left)}"
        start = f"revise {self.arc((x, step.y))}" if x != step.y else f"in {self.name(x)}"
        return f"{start}: {change if gone else 'no change'}"


def trace(problem: Problem, algorithm: str, solver: Solver | None = None) -> Iterator[str]:
    """The lines of a trace of "ac1" or "ac3"."""
    in_order = sorted(problem.constraints, key=lambda constraint: sorted(constraint[:2]))
    sheet = _Sheet(case := Case.fresh(replace(problem, constraints=tuple(in_order))))
    yield f"Start: {sheet.domains()}"
    if not all(case.masks):
        yield _wipe_out(sheet)
        return
    with Session(solver or open_solver(None, [algorithm])) as session:
        (seen,) = session.ask(FUNCTIONS[algorithm], [case], Watch.REVISIONS, SECONDS)
    sweep, revised = 0, set[tuple[int, int]]()
    for step in seen.revisions:
        arc = step.x, step.y
        if algorithm == "ac1" and step.x != step.y and (not sweep or arc in revised):
            sweep, revised = sweep + 1, set()
            yield f"Sweep {sweep}"
        if algorithm == "ac3" and step.x != step.y:
            yield sheet.queue(step)
        revised.add(arc)
        yield "  " + sheet.revise(step)
    if len(seen.revisions) == MAX_STEPS:
        yield f"Only the first {MAX_STEPS:,} steps are shown."
    yield _ending(sheet, algorithm, seen)


def _wipe_out(sheet: _Sheet) -> str:
    return f"The domain of {sheet.name(sheet.masks.index(0))} is empty, so there is no solution."


def _ending(sheet: _Sheet, algorithm: str, seen: Observation) -> str:
    if seen.failure is not None:
        finding = explain(seen.failure)
        return f"{algorithm} {finding.headline} {finding.detail}"
    sheet.masks = list(seen.masks)
    if not all(seen.masks):
        return _wipe_out(sheet)
    if arcs := inconsistent_arcs(sheet.case.problem, seen.masks):
        return f"It stopped while {sheet.arc(arcs[0])} was not consistent: {sheet.domains()}"
    return f"Arc consistent: {sheet.domains()}"
