"""The whole-program form: dfsb.py and minconflicts.py read a graph and write a coloring."""

from collections.abc import Sequence

from cspgrade import Call, Groups, Kind, Label, OnTimeout, Returns, State, Task, Trial, Wrong
from cspgrade.colorings import gave_up, require_proper_output, timed_out

from . import classes, graphs
from .mistakes import MISTAKES


def _some_coloring(problem: State) -> dict[Label, Label] | None:
    """The first free color does for the large graphs, whose table would be huge: they are roomy."""
    colored = problem
    for x in problem.variables:
        free = [color for color in problem.domain(x) if not colored.conflicts(x, color)]
        if not free:
            return problem.solution()
        colored = colored.assigned({x: free[0]})
    return colored.assignment


def _require_coloring(call: Call) -> None:
    require_proper_output(call)
    if gave_up(call) and (colors := _some_coloring(call.state)) is not None:
        listed = ", ".join(map(str, colors.values()))
        raise Wrong(
            "found no coloring." if timed_out(call) else "wrote that there is no answer.",
            code="missed",
            detail=f"There is one: {listed}, in the order of the vertices.",
            hint="After a dead end, is everything undone? Does a limit of your own end the search?",
        )


def _tally_plateaus(trials: Sequence[Trial]) -> tuple[str, str] | None:
    codes = [trial.code for trial in trials if trial.code]
    if wrong := [code for code in codes if code != "missed"]:
        return wrong[0], ""
    if 2 * len(codes) > len(trials):
        return "missed", f"That happened on {len(codes)} of {len(trials)} graphs."
    return None


def _colors(task: Task, cases: Groups) -> None:
    @task.check(weight=5, title="Proper colorings", cases=[cases])
    def coloring(call: Call) -> None:
        """Write a proper coloring, any one. The graphs are small, but may have more than ten
        vertices, and vertices without an edge.
        """
        _require_coloring(call)


def _complete_search(task_id: str, summary: str) -> Task:
    task = Task(task_id, "", summary, returns=Returns.SOLUTION, kind=Kind.PROGRAM)
    _colors(
        task, graphs.small_cases(task) + graphs.isolated_cases(task) + graphs.search_cases(task)
    )

    @task.check(weight=2, cases=[graphs.unsolvable_cases(task, 8, OnTimeout.FAIL)])
    def no_answer(call: Call) -> None:
        """Say so when no coloring exists."""
        _require_coloring(call)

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
    title="Does not get stuck",
    cases=[graphs.plateau_cases(minconflicts)],
    tally=_tally_plateaus,
    demands=f"Color more than half of {graphs.PLATEAU_COUNT} small graphs on which always taking "
    "the first of the best colors gets stuck.",
)
def plateaus(call: Call) -> None:
    _require_coloring(call)


@minconflicts.check(cases=[graphs.unsolvable_cases(minconflicts, 1, OnTimeout.GIVE_UP_SOON)])
def no_answer(call: Call) -> None:
    """When no coloring exists, say so or keep trying. The grader does not wait for you."""
    _require_coloring(call)


minconflicts.parts += classes.WITH_TWINS
minconflicts.recognizes(*MISTAKES)

ASSIGNMENT = [dfsb, dfsb_plus, minconflicts]
