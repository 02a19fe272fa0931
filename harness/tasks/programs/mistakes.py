"""The mistakes that whole programs make."""

from collections import Counter
from collections.abc import Callable, Sequence

from harness.checks.case import Case
from harness.checks.model import (
    Mistake,
    Trial,
    fails_only_by,
)
from harness.problems.definitions import solution_within
from harness.problems.problem import Picks
from harness.tasks.programs import graphs


def _failed(trials: Sequence[Trial]) -> list[Trial]:
    return [trial for trial in trials if trial.finding is not None]


def _is_rigid(case: Case) -> bool:
    """Whether it has a single coloring, up to the names of the colors."""
    problem, coloring = case.problem, solution_within(case.problem, case.masks)
    if coloring is None or len(problem.domains[0]) != graphs.RIGID_COLORS:
        return False
    ends = problem.constraints[0][:2]
    pinned = [1 << coloring[x] if x in ends else full for x, full in enumerate(problem.full)]
    return not any(
        solution_within(
            problem, [m & ~(1 << coloring[x]) if y == x else m for y, m in enumerate(pinned)]
        )
        for x in range(problem.size)
    )


def _lines_are_misordered(trials: Sequence[Trial]) -> bool:
    """Sorting the vertices as text explains it, or the colors are right in all but their order."""

    def as_text(picks: Picks) -> list[int]:
        return [color for _, color in sorted(zip(sorted(range(len(picks)), key=str), picks))]

    def class_sizes(picks: Picks | None) -> list[int]:
        return sorted(Counter(picks).values())

    if not fails_only_by("clash")(trials):
        return False
    if all(case.problem.is_solution(as_text(seen.value)) for case, seen, _ in trials):
        return True
    rigid = [trial for trial in _failed(trials) if _is_rigid(trial.case)]
    return len(rigid) >= 6 and all(
        class_sizes(seen.value) == class_sizes(solution_within(case.problem, case.masks))
        for case, seen, _ in rigid
    )


def _lacks_package(trials: Sequence[Trial]) -> bool:
    failures = [trial.seen.failure for trial in _failed(trials)]
    return all(
        failure is not None and failure.error == "ModuleNotFoundError" for failure in failures
    )


def _only_when_isolated(trials: Sequence[Trial]) -> bool:
    failed = _failed(trials)
    return len(failed) > 2 and not any(all(trial.case.problem.supports) for trial in failed)


def _writes_nothing(trials: Sequence[Trial]) -> bool:
    return all(
        seen.failure.kind == "exception"
        if seen.failure
        else finding and finding.code == "no-output"
        for _, seen, finding in _failed(trials)
    )


def _mistake(name: str, check: str, title: str, hint: str, fits: Callable[..., bool]) -> Mistake:
    return Mistake(f"program.{name}", check, title, hint, fits)


MISTAKES = (
    _mistake(
        "line-order",
        "coloring",
        "Writes the colors in the wrong line order",
        "Line i is for vertex i. A dict keeps the order of filling, and as text 10 is before 2.",
        _lines_are_misordered,
    ),
    _mistake(
        "false-no-answer",
        "coloring",
        "Says that there is no answer when there is one",
        "That claim needs a complete search. What is not undone after a dead end, or cut short?",
        fails_only_by("missed"),
    ),
    _mistake(
        "missing-package",
        "coloring",
        "Imports a package that is not available",
        "Only the `packages` that the assignment lists can be imported, whatever is installed. "
        "Is the import needed? Is every file of your own handed in?",
        _lacks_package,
    ),
    _mistake(
        "isolated-vertex",
        "coloring",
        "Forgets vertices that have no edge",
        "The first line says how many vertices there are. Some appear in no edge.",
        _only_when_isolated,
    ),
    _mistake(
        "no-output-when-unsolvable",
        "no_answer",
        "Writes no output on an unsolvable graph",
        "What does your search return when it fails, and what does the program do with that?",
        _writes_nothing,
    ),
    _mistake(
        "sticks",
        "plateaus",
        "Sticks where no move helps",
        "Break ties at random, and now and then make a random move or start afresh.",
        fails_only_by("missed"),
    ),
)
