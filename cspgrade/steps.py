"""How a function went about it, read from the steps that `cases(watch=...)` records."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from harness.checks.call import Call, raise_if
from harness.checks.case import Case
from harness.checks.judging import (
    backtracking_steps,
    fixpoint,
    mac_steps,
    move_counts,
    repairs,
    search_tree,
)
from harness.checks.model import Scene, Trial
from harness.checks.state import State
from harness.problems.rules import Label
from harness.sandbox.replies import TIME_KINDS

HIDDEN = search_tree.HIDDEN
POOR_IF_CONSISTENT = mac_steps.IF_CONSISTENT
ONE_PASS_READS = fixpoint.ONE_PASS_READS
MoveCounts = move_counts.MoveCounts


# Propagation, under Watch.ARC_VISITS


class ArcVisits(NamedTuple):
    watched: list[Label]
    repeats: int  # how often one pair of their values was checked, at most
    reads: int  # how often one of their domains was read
    is_live: bool  # whether it worked on the problem as it went, so that these counts tell


def arc_visits(call: Call | Trial) -> ArcVisits:
    counts, names = call.seen.counts, call.state.variables
    watched = [names[x] for x in call.case.watched]
    repeats, reads, live = (counts.get(key, 0) for key in ("repeats", "reads", "live"))
    return ArcVisits(watched, repeats, reads, bool(live))


def with_bystanders(case: Case) -> Case | None:
    """For `admit`: it needs several sweeps, none of which affects a watched arc."""
    return fixpoint.has_bystanders(case)


def require_own_work(call: Call, other: str, *, code: str, hint: str) -> None:
    """It did not call the function `other`."""
    raise_if(fixpoint.handed_over(call.seen, other, code, hint))


# Backtracking, under Watch.CHOICES


class Choice(NamedTuple):
    variable: Label
    value: Label
    state: State  # just before it, with the other variables' assignment


def choices(call: Call | Trial) -> Iterator[Choice]:
    """Each call of `assign` that chose something, however the search undoes or copies."""
    return (_choice(call.case, node) for node in search_tree.nodes(call.seen))


def tries(call: Call | Trial) -> Iterator[tuple[Choice | None, Choice]]:
    """Each choice, after the previous try of its variable under the same assignment, if any."""
    latest: dict[object, Choice] = {}
    for node in search_tree.nodes(call.seen):
        place, choice = (node.base, node.variable), _choice(call.case, node)
        yield latest.get(place), choice
        latest[place] = choice


def _choice(case: Case, node: search_tree.Node) -> Choice:
    problem, x = case.problem, node.variable
    state = State(problem, node.masks, node.base)
    return Choice(problem.variables[x], problem.domains[x][node.value], state)


def require_consistent_choices(call: Call) -> None:
    """It never built on an inconsistent assignment."""
    raise_if(backtracking_steps.judge_consistent(call.case, call.seen))


def require_depth_first(call: Call) -> None:
    """It finished each branch before the next, and searched no assignment twice."""
    raise_if(backtracking_steps.judge_depth_first(call.case, call.seen))


def require_arc_consistent_choices(call: Call) -> None:
    """At each real choice the domains were arc consistent, and had lost no solution."""
    raise_if(mac_steps.first_fault("arc_consistency", call.case, call.seen))


def require_mrv_choices(call: Call) -> None:
    raise_if(mac_steps.first_fault("mrv", call.case, call.seen))


def require_lcv_choices(call: Call) -> None:
    raise_if(mac_steps.first_fault("lcv", call.case, call.seen))


def tally_choices(trials: Sequence[Trial]) -> tuple[str, str] | None:
    """For those two: a search that does not propagate answers only for the domains it has."""
    return mac_steps.tally_choices(trials)


# Local search, under Watch.MOVES or Watch.WORK


class LocalRun:
    """One call of a local search. A repair changes one variable of a full assignment."""

    def __init__(self, call: Call | Trial) -> None:
        self._case, self._seen = call.case, call.seen
        self.max_steps: int = call.case.max_steps
        self.is_solved = bool(call.seen.value)
        self.recorded_steps = len(call.seen.steps)
        self.assignments = call.seen.counts.get("states")  # calls of assign, under Watch.WORK

    def ran_out_of_time(self) -> bool:
        return self._seen.failure is not None and self._seen.failure.kind in TIME_KINDS

    def repair_count(self) -> int:
        return len(repairs.repairs(self._case, self._seen))

    def moves(self) -> MoveCounts:
        return move_counts.move_counts(self._case, self._seen)

    def tried_to_escape(self) -> bool:
        """Whether it ever started afresh, or went to an assignment with more conflicts."""
        return repairs.tried_to_escape(self._case, self._seen)

    def last_state(self) -> State:
        return State(self._case.problem, self._case.masks, repairs.states(self._seen)[-1][2])

    def replay(self, count: int) -> Callable[[], list[Scene]]:
        """Of the first so many repairs, for `Wrong(replay=...)`."""
        return repairs.replay_of(self._case, repairs.repairs(self._case, self._seen)[:count])

    def require_full_assignment(self) -> None:
        """Unless it solved the problem, it has at some time given every variable a value."""
        raise_if(repairs.not_local(self._case, self._seen))

    def require_best_moves(self) -> None:
        """Each repair was least-conflict. A tally must say how many may be otherwise."""
        raise_if(self.moves().first_stray)


def moves_of(trials: Iterable[Trial]) -> MoveCounts:
    """Summed over the runs that returned."""
    return move_counts.summed(LocalRun(one).moves() for one in trials if one.failure is None)
