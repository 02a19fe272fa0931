"""Measured, verified runs of any solver.py, in the same workers that grading uses."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from harness.assignment.loading import find_assignment, load_assignment
from harness.assignment.settings import Limits
from harness.checks.case import Case
from harness.checks.failures import explain
from harness.checks.judging.solutions import wrong_solution
from harness.checks.observation import Observation
from harness.common.errors import InputError
from harness.common.paths import REFERENCE, has_solution
from harness.grading.work import not_defined
from harness.intake.sources import read_path
from harness.intake.submission import SOLVER
from harness.problems.definitions import TooManyStates, limited_to, solution_within
from harness.problems.problem import Problem
from harness.problems.rules import Label
from harness.running.asking import Session, Solver
from harness.running.loading import top_level_trouble
from harness.sandbox.inside.calls_format import Watch
from harness.sandbox.replies import TIME_KINDS
from harness.tasks.template import FUNCTIONS

ALGORITHMS = {
    "backtracking": "backtracking_search",
    "mac": "mac_search",
    "min-conflicts": "min_conflicts",
}
MEMORY_MB = 4096
MAX_STEPS = 1_000_000
COUNTS = ("states", "checks", "prunings")
# A claim of "no solution" gets a second opinion, where that is cheap.
SECOND_OPINION_VARIABLES, SECOND_OPINION_STATES = 200, 20_000


@dataclass
class Measured:
    status: str  # solved, unsatisfiable or gave_up
    numbers: dict[str, float]  # seconds, and whichever of the COUNTS are known
    solution: list[Label] | None = None
    reason: str = ""  # why it gave up
    is_faulty: bool = False  # it crashed or was wrong, as opposed to running into a limit
    masks: tuple[int, ...] = field(default=())  # the domains that arc consistency left


def open_solver(path: Path | None, functions: Sequence[str] = ()) -> Solver:
    """The solver at this path. By default the reference, or in the kit the student's own."""
    path = path or (REFERENCE / SOLVER if has_solution() else Path(SOLVER))
    source = read_path(path).sources[SOLVER]
    if source.refusal:
        raise InputError(source.refusal)
    packages = load_assignment(find_assignment(None)).packages
    solver = Solver(source, Limits(memory_mb=MEMORY_MB), packages).look()
    for function in functions:
        if function not in solver.functions:
            trouble = solver.trouble and " ".join(top_level_trouble(source.file, solver.trouble))
            raise InputError(trouble or not_defined(function, solver, FUNCTIONS))
    return solver


def search(
    session: Session,
    algorithm: str,
    problem: Problem,
    *,
    seconds: float,
    seed: int,
    max_steps: int = MAX_STEPS,
) -> Measured:
    if not all(problem.domains):
        return Measured("unsatisfiable", dict.fromkeys((*COUNTS, "seconds"), 0))
    task, is_local = FUNCTIONS[ALGORITHMS[algorithm]], algorithm == "min-conflicts"
    case = Case.fresh(problem, seed=seed, max_steps=max_steps * is_local)
    (seen,) = session.ask(task, [case], Watch.WORK, seconds)
    if seen.failure is not None:
        return _unfinished(task.id, seen, seconds)
    numbers = _numbers(seen, seconds)
    if finding := wrong_solution(case, seen):
        reason = f"{task.id} {finding.headline} {finding.detail}"
        return Measured("gave_up", numbers, reason=reason, is_faulty=True)
    if seen.value:
        return Measured("solved", numbers, [d[a] for d, a in zip(problem.domains, seen.value)])
    if is_local:
        return Measured("gave_up", numbers, reason=f"It found no solution in {max_steps:,} steps.")
    if _has_easy_solution(problem):
        reason = f"{task.id} said that there is no solution, but there is one."
        return Measured("gave_up", numbers, reason=reason, is_faulty=True)
    return Measured("unsatisfiable", numbers)


def propagate(
    session: Session, function: str, problems: Sequence[Problem], seconds: float
) -> list[Measured]:
    """Arc consistency on each problem. "solved" stands for a fixpoint without a wipe-out."""
    measured: list[Measured] = []
    while len(measured) < len(problems):
        cases = [Case.fresh(problem) for problem in problems[len(measured) :]]
        for seen in session.ask(FUNCTIONS[function], cases, Watch.WORK, seconds):
            if seen.failure is not None:
                measured.append(_unfinished(function, seen, seconds))
            else:
                status = "solved" if seen.value and all(seen.masks) else "unsatisfiable"
                measured.append(Measured(status, _numbers(seen, seconds), masks=seen.masks))
        if seen.failure is not None and seen.failure.fatal:  # more tries would each take as long
            skipped = Measured("gave_up", {}, reason=measured[-1].reason, is_faulty=True)
            measured += [skipped] * (len(problems) - len(measured))
    return measured


def _numbers(seen: Observation, limit: float) -> dict[str, float]:
    numbers: dict[str, float] = {name: seen.counts[name] for name in COUNTS if name in seen.counts}
    return numbers | {"seconds": seen.counts.get("nanoseconds", limit * 1e9) / 1e9}


def _unfinished(function: str, seen: Observation, limit: float) -> Measured:
    assert seen.failure is not None
    numbers = _numbers(seen, limit)
    if seen.failure.kind in TIME_KINDS:
        return Measured("gave_up", numbers, reason=f"It hit the time limit of {limit:g} s.")
    finding = explain(seen.failure)
    reason = f"{function} {finding.headline} {finding.detail}"
    return Measured("gave_up", numbers, reason=reason, is_faulty=True)


def _has_easy_solution(problem: Problem) -> bool:
    if problem.size <= SECOND_OPINION_VARIABLES and max(map(len, problem.domains)) <= 16:
        with suppress(TooManyStates), limited_to(SECOND_OPINION_STATES):
            return solution_within(problem, problem.full) is not None
    return False
