"""The whole-program form: dfsb.py and minconflicts.py read a graph and write a coloring."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from harness.checks import graph_cases as graphs
from harness.checks.case import Case
from harness.checks.model import Check, Finding, Group, Mistake, Task, Trial, fails_only_by
from harness.checks.observation import Observation
from harness.common.text import printable
from harness.problems.definitions import solution_within
from harness.problems.problem import Picks

TIMED_WEIGHT = 3  # of a task's points, beside the weights of its checks


def wrong_output(case: Case, seen: Observation) -> Finding | None:
    """What is wrong with the output file. A claim that there is no coloring is not judged here."""
    size, colors, picks = case.problem.size, len(case.problem.domains[0]), seen.value
    shape = f"It needs {size} lines, each with a color from 0 to {colors - 1}."
    if picks is None and not seen.shown:
        return _no_output(seen.printed.strip())
    if picks is None:
        hint = "Write the colors alone, or the exact words for no answer. Print anything else."
        return Finding("format", "wrote its output in the wrong format.", shape, hint)
    if picks is False:
        return None
    if min(picks) < 0:
        hint = "Count the colors from 0, and give every vertex one, even if it has no edge."
        return Finding("foreign", "used a color that does not exist.", shape, hint)
    for u, v, *_ in case.problem.clashes(picks):
        return Finding(
            "clash",
            "gave two neighbors the same color.",
            f"Vertices {u} and {v} share an edge, and both have color {picks[u]}.",
            "Is each edge stored in both directions? Is line i the color of vertex i?",
            marked=((u, v),),
        )
    return None


def _no_output(printed: str) -> Finding:
    detail = "The file is missing or empty."
    hint = "Every path through the program must write the output file, also when it finds nothing."
    if printed:
        detail += f" It printed: {printable(' '.join(printed.split()), 120)}"
    if re.search(r"usage|argument|\.py ", printed, re.IGNORECASE):
        hint = "Does it expect other arguments? The example has the assignment's `command`."
    return Finding("no-output", "wrote no output.", detail, hint)


def _judge(case: Case, seen: Observation) -> Finding | None:
    if seen.value is not False:
        return wrong_output(case, seen)
    coloring = solution_within(case.problem, case.masks)
    if coloring is None:
        return None
    return Finding(
        "missed",
        "found no coloring." if "timed_out" in seen.counts else "wrote that there is no answer.",
        f"There is one: {', '.join(map(str, coloring))}, in the order of the vertices.",
        "After a dead end, is everything undone? Does a limit of your own end the search?",
    )


def _tally_plateaus(trials: Sequence[Trial]) -> tuple[str, str] | None:
    codes = [trial.finding.code for trial in trials if trial.finding is not None]
    if wrong := [code for code in codes if code != "missed"]:
        return wrong[0], ""
    if 2 * len(codes) > len(trials):
        return "missed", f"That happened on {len(codes)} of {len(trials)} graphs."
    return None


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


_MISTAKES = (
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


def _task(task_id: str, solvable: tuple[Group, ...], *more: Check) -> Task:
    demands = (
        "Write a proper coloring, any one. The graphs are small, but may have more than ten "
        "vertices, and vertices without an edge."
    )
    checks = (Check("coloring", "Proper colorings", 5, solvable, _judge, demands), *more)
    mistakes = tuple(m for m in _MISTAKES if m.check in {check.name for check in checks})
    return Task(task_id, "", "solution", checks, mistakes)


_COMPLETE = (graphs.SMALL, graphs.ISOLATED, graphs.RIGID, graphs.SPARSE)
_NO_ANSWER = Check(
    "no_answer", "No answer", 2, (graphs.UNSOLVABLE,), _judge, "Say so when no coloring exists."
)
TASKS = (
    _task("dfsb", _COMPLETE, _NO_ANSWER),
    _task("dfsb_plus", _COMPLETE, _NO_ANSWER),
    _task(
        "minconflicts",
        (graphs.ROOMY, graphs.ISOLATED),
        Check(
            "plateaus",
            "Does not stick",
            1,
            (graphs.PLATEAUS,),
            _judge,
            f"Color more than half of {graphs.PLATEAUS.count} small graphs on which always taking "
            "the first of the best colors gets stuck.",
            _tally_plateaus,
        ),
        Check(
            "no_answer",
            "No answer",
            1,
            (graphs.HOPELESS,),
            _judge,
            "When no coloring exists, say so or keep trying. The grader does not wait for you.",
        ),
    ),
)
