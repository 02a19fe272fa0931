"""Judging what a search returned, and its common mistakes."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from harness.checks.case import Case
from harness.checks.model import Finding, Mistake, Trial
from harness.checks.observation import Observation
from harness.problems.definitions import solution_within
from harness.problems.problem import UNASSIGNED

LONG_SEARCH_VARIABLES = 9  # no other case of a complete search has this many


def wrong_solution(case: Case, seen: Observation) -> Finding | None:
    """What is wrong with a returned solution. "No solution" is not judged here."""
    picks = seen.value
    if picks is False:
        return None
    if picks is None:
        detail = (
            "It is not a dict and not None, or one of its keys is not a variable of this problem."
        )
        hint = "Return something like dict(csp.assignment), through every level of recursion."
        return Finding("sort", "did not return a solution.", detail, hint)
    if min(picks) < 0:
        x = picks.index(min(picks))
        if picks[x] == UNASSIGNED:
            detail = f"It gives {case.name(x)} no value."
            hint = "Return only when every variable has a value, and copy the assignment first."
            return Finding("partial", "returned an incomplete solution.", detail, hint)
        detail = f"What it gives {case.name(x)} is not in {case.values(x, case.problem.full[x])}."
        hint = "Map each variable to one value of its domain, not to a list of them."
        return Finding("foreign", "returned a value that does not exist.", detail, hint)
    for x, y, *_ in case.problem.clashes(picks):
        return Finding(
            "clash",
            "returned an assignment that breaks a constraint.",
            f"{case.pair(x, picks[x])} does not go with {case.pair(y, picks[y])}.",
            "Is every value checked before you return, the last one too?",
            marked=((x, y),),
        )
    return None


def judge_search(
    case: Case, seen: Observation, hint: str, *, may_give_up: bool = False
) -> Finding | None:
    """A solution if there is one, else "no solution". The hint is for a solution missed."""
    if seen.value is not False:
        return wrong_solution(case, seen)
    solution = solution_within(case.problem, case.masks)
    if solution is None:
        return None
    detail = f"There is one: {case.assignment(solution)}."
    headline = "found no solution." if may_give_up else "said that there is no solution."
    return Finding("missed", headline, detail, hint, "a solution")


def _is_long(case: Case) -> bool:
    return case.problem.size >= LONG_SEARCH_VARIABLES


def _only_long_missed(trials: Sequence[Trial]) -> bool:
    return all(
        t.finding is None or (t.finding.code == "missed" and _is_long(t.case)) for t in trials
    )


def _crashes_when_isolated(trials: Sequence[Trial]) -> bool:
    def isolated(case: Case) -> bool:
        return not all(case.problem.supports)

    failed = [t for t in trials if t.finding is not None]
    return len(failed) > 2 and all(t.seen.failure is not None and isolated(t.case) for t in failed)


def _never_takes_back(trials: Sequence[Trial]) -> bool:
    def grows(seen: Observation) -> bool:
        counts = [sum(a >= 0 for a in step.picks) for step in seen.steps]
        return counts == sorted(counts)

    def returns_to_earlier_variable(seen: Observation) -> bool:
        pairs = pairwise(seen.steps)
        return any(b.picks[b.variable] >= 0 and a.variable != b.variable for a, b in pairs)

    seens = [t.seen for t in trials]
    return all(map(grows, seens)) and any(map(returns_to_earlier_variable, seens))


def _always_empty(trials: Sequence[Trial]) -> bool:
    shown = {trial.seen.shown for trial in trials if trial.finding is not None}
    return shown <= {"{}", "mappingproxy({})"} and not any(trial.seen.value for trial in trials)


def search_mistakes(task: str) -> tuple[Mistake, ...]:
    def mistake(name: str, title: str, hint: str, fits: Callable[..., bool]) -> Mistake:
        return Mistake(f"{task}.{name}", "solution", title, hint, fits)

    return (
        mistake(
            "step-limit",
            'Reports a long search as "no solution"',
            "None claims that no solution exists. A search that gives up has not shown that.",
            _only_long_missed,
        ),
        mistake(
            "isolated-variable",
            "Crashes on a variable without neighbors",
            "Such a variable is in no arc and no constraint, but it still needs a value.",
            _crashes_when_isolated,
        ),
        mistake(
            "no-unassign",
            "Leaves a failed assignment in place",
            "When all values of a variable fail, what must be true before you return? If you "
            "roll back: does a helper begin a transaction, and leave it open?",
            _never_takes_back,
        ),
        mistake(
            "empty-result",
            "Returns an empty assignment",
            "csp.assignment is a live view: it keeps changing, so what you undo later is lost "
            "from it too.",
            _always_empty,
        ),
    )
