"""The whole-program form: dfsb.py and minconflicts.py read a graph and write a coloring."""

from collections.abc import Sequence

from harness.checks.call import Call
from harness.checks.case import Case
from harness.checks.judging.output_files import wrong_output
from harness.checks.model import (
    Finding,
    OnTimeout,
    Trial,
)
from harness.checks.observation import Observation
from harness.checks.task import Groups, Kind, Task
from harness.problems.definitions import clashing_neighbors, solution_within
from harness.problems.problem import UNASSIGNED, Picks
from harness.sandbox.inside.calls_format import Returns
from harness.tasks.programs import classes, graphs
from harness.tasks.programs.mistakes import MISTAKES


def _some_coloring(case: Case) -> Picks | None:
    """The first free color does for the large graphs, whose table would be huge: they are roomy."""
    problem, picks = case.problem, [UNASSIGNED] * case.problem.size
    for x, colors in enumerate(problem.domains):
        free = [a for a in range(len(colors)) if not clashing_neighbors(problem, picks, x, a)]
        if not free:
            return solution_within(problem, case.masks)
        picks[x] = free[0]
    return tuple(picks)


def _judge(case: Case, seen: Observation) -> Finding | None:
    if seen.value is not False:
        return wrong_output(case, seen)
    coloring = _some_coloring(case)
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


def _colors(task: Task, cases: Groups) -> None:
    @task.check(weight=5, title="Proper colorings", cases=[cases])
    def coloring(call: Call) -> Finding | None:
        """Write a proper coloring, any one. The graphs are small, but may have more than ten
        vertices, and vertices without an edge.
        """
        return _judge(call.case, call.seen)


def _complete_search(task_id: str, summary: str) -> Task:
    task = Task(task_id, "", summary, returns=Returns.SOLUTION, kind=Kind.PROGRAM)
    _colors(
        task, graphs.small_cases(task) + graphs.isolated_cases(task) + graphs.search_cases(task)
    )

    @task.check(weight=2, cases=[graphs.unsolvable_cases(task, 8, OnTimeout.FAIL)])
    def no_answer(call: Call) -> Finding | None:
        """Say so when no coloring exists."""
        return _judge(call.case, call.seen)

    task.parts += classes.CLASSES
    task.recognizes(*(mistake for mistake in MISTAKES if mistake.check != "plateaus"))
    return task


dfsb = _complete_search("dfsb", "plain depth-first backtracking")
dfsb_plus = _complete_search("dfsb_plus", "backtracking with MRV, LCV and AC-3")
minconflicts = Task(
    "minconflicts",
    "",
    "min-conflicts local search",
    returns=Returns.SOLUTION,
    kind=Kind.PROGRAM,
    is_local_search=True,
)
_colors(minconflicts, graphs.roomy_cases(minconflicts) + graphs.isolated_cases(minconflicts))


@minconflicts.check(
    title="Does not stick",
    cases=[graphs.plateau_cases(minconflicts)],
    tally=_tally_plateaus,
    demands=f"Color more than half of {graphs.PLATEAU_COUNT} small graphs on which always taking "
    "the first of the best colors gets stuck.",
)
def plateaus(call: Call) -> Finding | None:
    return _judge(call.case, call.seen)


@minconflicts.check(cases=[graphs.unsolvable_cases(minconflicts, 1, OnTimeout.GIVE_UP_SOON)])
def no_answer(call: Call) -> Finding | None:
    """When no coloring exists, say so or keep trying. The grader does not wait for you."""
    return _judge(call.case, call.seen)


minconflicts.parts += classes.WITH_TWINS
minconflicts.recognizes(*MISTAKES)

ASSIGNMENT = [dfsb, dfsb_plus, minconflicts]
