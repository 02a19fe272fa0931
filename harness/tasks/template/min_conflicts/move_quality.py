"""Judging whether a local search mostly makes least-conflict moves."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt

from harness.checks.case import Case
from harness.checks.model import Finding, Mistake, Trial
from harness.checks.observation import Observation
from harness.common.text import counted
from harness.problems.definitions import conflict_counts
from harness.tasks.template.min_conflicts.landscapes import (
    CROWDED_SIZES,
    LONG_RUN_SIZES,
    LOPSIDED_SIZES,
)
from harness.tasks.template.min_conflicts.repairs import (
    Move,
    not_local,
    repairs,
    replay_of,
    restarts,
)

LEGAL_NOISE = 0.3
LEGAL_RESTARTS = 1 / 3  # of the steps
MARGIN = 2  # times the square root of a count: four standard deviations or more


@dataclass
class _Moves:
    """How the moves of some runs divide up. A stray move is one that is not least-conflict."""

    steps: int = 0
    changes: int = 0
    idle: int = 0  # strays of a variable without a conflict
    lazy: int = 0  # strays that leave a conflicted variable as it is
    poor: int = 0  # strays that change a conflicted variable
    timid: int = 0  # poor ones that were at least no worse than staying
    timid_by_chance: float = 0
    lucky: float = 0  # how many random moves would have been least-conflict all the same
    restarts: int = 0
    first_stray: Finding | None = None


def _moves(case: Case, seen: Observation) -> _Moves:
    if "moves" in seen.memo:
        return seen.memo["moves"]  # type: ignore[no-any-return]
    tally = seen.memo["moves"] = _Moves(steps=case.max_steps)
    moves = repairs(case, seen)[: case.max_steps]
    tally.restarts = restarts(case, seen)
    for index, (x, before, after, held) in enumerate(moves):
        counts = conflict_counts(case.problem, before, x)
        now, then = counts[before[x]], counts[after[x]]
        tally.changes += before != after
        bar = min((n for a, n in enumerate(counts) if a not in held), default=then)
        tally.lucky += bool(now) * sum(n <= bar for n in counts) / len(counts)
        if now and then <= bar:
            continue
        tally.idle += not now
        tally.lazy += bool(now) and before == after
        if now and before != after:
            poor = [n for a, n in enumerate(counts) if n > bar and a != before[x]]
            tally.poor += 1
            tally.timid += then <= now
            tally.timid_by_chance += sum(n <= now for n in poor) / len(poor)
        tally.first_stray = tally.first_stray or _stray(case, moves[: index + 1], counts)
    return tally


def _stray(case: Case, moves: list[Move], counts: list[int]) -> Finding:
    x, before, after, _ = moves[-1]
    hint = "Pick a variable that is in conflict, and give it a value with the fewest conflicts."
    if not counts[before[x]]:
        headline = "spends its steps on variables that have no conflict."
        detail = f"Here it picked {case.name(x)}, which clashed with nothing."
        return Finding("idle", headline, detail, hint, replay=replay_of(case, moves))
    detail = (
        f"Here it took {case.pair(x, after[x])}, with {counted(counts[after[x]], 'conflict')}, "
        f"while {case.pair(x, counts.index(min(counts)))} has {min(counts)}."
    )
    headline = "too often passes over the least-conflict value."
    return Finding("poor", headline, detail, hint, replay=replay_of(case, moves))


def judge_moves(case: Case, seen: Observation) -> Finding | None:
    tally = _moves(case, seen)
    if tally.restarts > max(2, LEGAL_RESTARTS * case.max_steps):
        detail = f"In {case.max_steps} steps it started afresh {tally.restarts} times."
        hint = "Keep the assignment from one step to the next. Restart only now and then."
        return Finding("restarts", "threw its repairs away.", detail, hint)
    if not tally.changes and not tally.first_stray and not seen.value:
        detail = "No call of csp.assign changed one variable of a full assignment."
        hint = "Change one variable at a time, with csp.assign, and restart only now and then."
        return not_local(case, seen) or Finding("no-repairs", "made no repairs.", detail, hint)
    return tally.first_stray


def _summed(trials: Sequence[Trial], size_test: range) -> _Moves:
    total = _Moves()
    for case, seen, _ in trials:
        if case.problem.size in size_test and seen.failure is None:
            for name in vars(total).keys() - {"first_stray"}:
                setattr(total, name, getattr(total, name) + getattr(_moves(case, seen), name))
    return total


def _move_fault(trials: Sequence[Trial]) -> tuple[str, str, str] | None:
    """The habit that the moves show, the finding that exemplifies it, and the figures."""
    crowded, lopsided, long_run = (
        _summed(trials, range(least, most + 1))
        for least, most in (CROWDED_SIZES, LOPSIDED_SIZES, LONG_RUN_SIZES)
    )
    # A restart after a share of max_steps comes often only in short runs, and is legal.
    rate = crowded.restarts / max(1, crowded.steps)
    if rate > LEGAL_RESTARTS and long_run.restarts >= 0.75 * rate * long_run.steps:
        return "restarts", "restarts", ""
    if crowded.changes < 3:
        return "none", "", ""
    if crowded.timid > crowded.timid_by_chance + MARGIN * sqrt(crowded.poor) + 1:
        figures = (
            f"Of {crowded.poor} moves that were not the best, {crowded.timid} were merely no "
            f"worse than staying. Random moves would give about {crowded.timid_by_chance:.0f}."
        )
        return "timid" * (crowded.timid > 0.8 * crowded.poor), "poor", figures
    # Among many variables without conflict, a random move is rarely lucky.
    for moves, lucky in ((crowded, crowded.lucky), (lopsided, 0)):
        strays, if_all_random = moves.idle + moves.lazy + moves.poor, moves.steps - lucky
        limit = LEGAL_NOISE * if_all_random + MARGIN * sqrt(if_all_random)
        if strays > limit:
            figures = f"{strays} of {moves.steps} steps were like this. The limit is {int(limit)}."
            code = "idle" if moves.idle > moves.poor else "poor"
            return "lazy" if moves.lazy > strays / 2 else code, code, figures
    return None


def tally_moves(trials: Sequence[Trial]) -> tuple[str, str] | None:
    fault = _move_fault(trials)
    return fault and fault[1:]


def habit_mistake(name: str, title: str, hint: str, habit: str) -> Mistake:
    def fits(trials: Sequence[Trial]) -> bool:
        fault = _move_fault(trials)
        return fault is not None and fault[0] == habit

    return Mistake(f"min_conflicts.{name}", "moves", title, hint, fits)
