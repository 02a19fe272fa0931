"""Recognizing the ways in which a MAC search goes wrong."""

from collections.abc import Iterator, Sequence

from cspgrade import Label, State, Trial, fails_only_by
from cspgrade.steps import POOR_IF_CONSISTENT, Choice, choices, tries

_only_chooses_poorly = fails_only_by("mrv", "lcv", POOR_IF_CONSISTENT)


def _others(choice: Choice) -> list[Label]:
    return [y for y in choice.state.variables if y != choice.variable]


def _retries(trials: Sequence[Trial]) -> Iterator[tuple[Choice, Choice]]:
    """Each two tries of one variable at one place."""
    return ((first, second) for trial in trials for first, second in tries(trial) if first)


def _regains_values(trials: Sequence[Trial]) -> bool:
    return any(
        second.state.lacking_in(first.state).keys() - {first.variable}
        for first, second in _retries(trials)
    )


def keeps_prunings(trials: Sequence[Trial]) -> bool:
    """Some retry started without values that the first try had, and lost a solution by that."""
    if _regains_values(trials):
        return False
    for (x, a, before), second in _retries(trials):
        for y, lost in before.lacking_in(second.state).items():
            untried = before.with_domain(x, before.domain(x) - {a})
            if y != x and untried.with_domain(y, lost).is_solvable():
                return True
    return False


def restores_too_much(trials: Sequence[Trial]) -> bool:
    """Every retry starts from the initial domains of the unassigned variables."""
    return _regains_values(trials) and all(
        second.state.domain(y) == second.state.initial_domain(y)
        for _, second in _retries(trials)
        for y in second.state.unassigned
        if y != second.variable
    )


def never_prunes(trials: Sequence[Trial]) -> bool:
    def is_unpruned(start: State, choice: Choice) -> bool:
        untouched = start.assigned(choice.state.assignment)
        return all(choice.state.domain(y) == untouched.domain(y) for y in _others(choice))

    return fails_only_by("unpruned")(trials) and all(
        is_unpruned(trial.state, choice) for trial in trials for choice in choices(trial)
    )


def only_forward_checks(trials: Sequence[Trial]) -> bool:
    def is_as_expected(start: State, choice: Choice) -> bool:
        expected = start.assigned(choice.state.assignment)
        for x in choice.state.assignment:
            expected = expected.forward_checked(x)
        return choice.state.has_domains_of(expected)

    return any(any(choices(trial)) for trial in trials) and all(
        is_as_expected(trial.state, choice) for trial in trials for choice in choices(trial)
    )


def _first_tries(trials: Sequence[Trial]) -> Iterator[Choice]:
    """Wherever a variable with several values is first tried."""
    firsts = (choice for trial in trials for earlier, choice in tries(trial) if not earlier)
    return (one for one in firsts if len(one.state.domain(one.variable)) > 1)


def ignores_mrv(trials: Sequence[Trial]) -> bool:
    return _only_chooses_poorly(trials) and all(
        len(problem.domain(y)) == 1
        for x, _, problem in _first_tries(trials)
        for y in problem.variables[: problem.place(x)]
    )


def ignores_lcv(trials: Sequence[Trial]) -> bool:
    return _only_chooses_poorly(trials) and all(
        a == next(iter(problem.domain(x))) for x, a, problem in _first_tries(trials)
    )
