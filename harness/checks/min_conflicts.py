"""min_conflicts: local search that repairs a full assignment."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import sqrt

from harness.checks.case import Case
from harness.checks.landscapes import (
    AMPLE_STEPS,
    CROWDED,
    LONG_RUN,
    LOPSIDED,
    SMOOTH,
    SMOOTH_STEPS,
    TRAP_COUNT,
    TRAPS,
    UNSOLVABLE,
)
from harness.checks.model import Check, Finding, Mistake, Task, Trial, fails_only_by
from harness.checks.observation import Observation
from harness.checks.repairs import Move, conflict_total, repairs, replay_of, states
from harness.checks.search_tree import keeps_choices_to_itself
from harness.checks.solutions import judge_search
from harness.common.text import counted
from harness.problems.definitions import conflict_counts
from harness.sandbox.inside.calls_format import MAX_STEPS
from harness.sandbox.replies import TIME_KINDS

LEGAL_NOISE = 0.3
MARGIN = 2  # times the square root of a count: four standard deviations or more
STEP_ALLOWANCE = 1.5


def _judge_solution(case: Case, seen: Observation) -> Finding | None:
    hint = (
        "No local minimum is in the way here. Do you take values from initial_domain, "
        "and notice when no conflict is left?"
    )
    if seen.value is False and case.max_steps != SMOOTH_STEPS:
        return None  # on the other problems, giving up is no wrong answer
    return judge_search(case, seen, hint)


def _not_local(case: Case, seen: Observation) -> Finding | None:
    """On a problem that it did not solve, a local search has held a full assignment."""
    if seen.value or any(min(picks) >= 0 for *_, picks in states(seen)):
        return None
    return Finding(
        "not-local" if seen.steps else "hidden",
        "never held a full assignment.",
        "At no time had every variable been given a value with csp.assign, so there are no "
        "repairs to judge.",
        "Assign every variable first, and then make each move with csp.assign.",
    )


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
    first_stray: Finding | None = None


def _moves(case: Case, seen: Observation) -> _Moves:
    if "moves" in seen.memo:
        return seen.memo["moves"]  # type: ignore[no-any-return]
    tally = seen.memo["moves"] = _Moves(steps=case.max_steps)
    moves = repairs(case, seen)[: case.max_steps]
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


def _judge_moves(case: Case, seen: Observation) -> Finding | None:
    tally = _moves(case, seen)
    if not tally.changes and not tally.first_stray and not seen.value:
        detail = "No call of csp.assign changed one variable of a full assignment."
        hint = "Change one variable at a time, with csp.assign, and restart only now and then."
        return _not_local(case, seen) or Finding("no-repairs", "made no repairs.", detail, hint)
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
    crowded, lopsided = (
        _summed(trials, range(group.shapes.sizes[0], group.shapes.sizes[1] + 1))
        for group in (CROWDED, LOPSIDED)
    )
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


def _tally_moves(trials: Sequence[Trial]) -> tuple[str, str] | None:
    fault = _move_fault(trials)
    return fault and fault[1:]


def _judge_stop(case: Case, seen: Observation) -> Finding | None:
    moves = repairs(case, seen)
    limit = int(STEP_ALLOWANCE * case.max_steps) + case.problem.size
    if len(moves) <= limit:
        return _not_local(case, seen)
    return Finding(
        "overran",
        "did not stop on time.",
        f"With max_steps={case.max_steps} it made {len(moves)} repairs or more. "
        f"The limit is {limit}.",
        "Count repairs across all restarts, and return None when max_steps are used up.",
        replay=replay_of(case, moves[: limit + 1]),
    )


def _tried_to_escape(case: Case, seen: Observation) -> bool:
    """Whether it ever started afresh, or went to an assignment with more conflicts."""
    path = [picks for *_, picks in states(seen)]
    return len(seen.steps) >= MAX_STEPS or any(
        min(after) < 0 or conflict_total(case, after) > conflict_total(case, before)
        for before, after in set(pairwise(path))
        if min(before) >= 0
    )


def _judge_escape(case: Case, seen: Observation) -> Finding | None:
    if seen.value or (hidden := _not_local(case, seen)):
        return None if seen.value else hidden
    if case.problem.size > TRAPS.shapes.sizes[1]:
        return None
    hint = "Now and then make a random move, or start afresh, or keep a tabu list."
    replay = replay_of(case, repairs(case, seen)[:12])
    if _tried_to_escape(case, seen):
        detail = f"This problem has a solution, but {case.max_steps} steps did not find it."
        return Finding(
            "unsolved", "rarely gets out of a local minimum.", detail, hint, replay=replay
        )
    last = states(seen)[-1][2]
    return Finding(
        "stuck",
        "got stuck in a local minimum.",
        f"This problem has a solution, but it ended at {case.assignment(last)}, "
        "and never tried a move that makes things worse.",
        hint,
        marked=tuple(constraint[:2] for constraint in case.problem.clashes(last)),
        replay=replay,
    )


def _tally_escapes(trials: Sequence[Trial]) -> tuple[str, str] | None:
    codes = [trial.finding.code for trial in trials if trial.finding is not None]
    for code in ("hidden", "not-local"):
        if code in codes:
            return code, ""
    if codes.count("stuck") > 1:
        return "stuck", f"{codes.count('stuck')} of {TRAP_COUNT} runs ended like this."
    if len(codes) > TRAP_COUNT // 2:
        return "unsolved", f"It solved {TRAP_COUNT - len(codes)} of {TRAP_COUNT}, not even half."
    return None


def _runs_on(trials: Sequence[Trial]) -> bool:
    failed = [trial for trial in trials if trial.finding is not None]
    return all(
        seen.failure is not None
        and seen.failure.kind in TIME_KINDS
        and len(seen.steps) > 100 * case.max_steps
        for case, seen, _ in failed
    )


def _habit(name: str, title: str, hint: str, habit: str) -> Mistake:
    def fits(trials: Sequence[Trial]) -> bool:
        fault = _move_fault(trials)
        return fault is not None and fault[0] == habit

    return Mistake(f"min_conflicts.{name}", "moves", title, hint, fits)


TASK = Task(
    "min_conflicts",
    "csp, max_steps, rng",
    "solution",
    (
        Check(
            "solution",
            "Right answers",
            4,
            (SMOOTH, UNSOLVABLE, LOPSIDED, CROWDED, TRAPS),
            _judge_solution,
            "Start from a full assignment, random or greedy, and repair it with values from "
            "`initial_domain`. A repair, or step, gives one variable a value, perhaps the one it "
            "had. Return a solution, or `None` after `max_steps` repairs. Use `rng` or the "
            "`random` module. The textbook version passes this first check.",
        ),
        Check(
            "moves",
            "Good moves",
            2,
            (CROWDED, LOPSIDED),
            _judge_moves,
            "Give a conflicted variable a value with the fewest conflicts. You may make a "
            f"uniformly random move with probability up to {LEGAL_NOISE}, restart (assign all "
            "variables anew), and bar values that the variable has had before (tabu). The bounds: "
            "if n of your steps would miss the best values when taken at random, at most "
            f"{LEGAL_NOISE} n + {MARGIN} sqrt(n) may miss them; and of m misses, at most {MARGIN} "
            "sqrt(m) + 1 more than chance would give may go to a value that is merely no worse. "
            "Both margins are four standard deviations or more.",
            _tally_moves,
        ),
        Check(
            "stops",
            "Stops on time",
            1,
            (UNSOLVABLE, LOPSIDED, LONG_RUN),
            _judge_stop,
            "Make at most `max_steps` repairs in all. The assignments of a restart do not count. "
            f"The bound: {STEP_ALLOWANCE} times `max_steps`, plus the number of variables.",
        ),
        Check(
            "escapes",
            "Escapes local minima",
            2,
            (TRAPS, LOPSIDED),
            _judge_escape,
            "**The textbook version fails this check.** It gets stuck where no single move helps. "
            "Any one of these is enough: a random move with probability 0.02 to 0.3; a restart "
            "after some hundred steps without progress; or barring, for 5 to 10 steps, the value "
            "that a variable has just left, and forcing the variable to change. The bounds: of "
            f"{TRAP_COUNT} problems with such traps (4 to 6 variables, {AMPLE_STEPS} steps each), "
            "solve at least half; and at most one run may end unsolved without a restart or a "
            "move that adds conflicts.",
            _tally_escapes,
        ),
    ),
    (
        *(keeps_choices_to_itself("min_conflicts", name) for name in ("moves", "stops", "escapes")),
        Mistake(
            "min_conflicts.never-stops",
            "solution",
            "Never gives up on an unsolvable problem",
            "Local search cannot tell that there is no solution. Only max_steps can end it.",
            _runs_on,
        ),
        Mistake(
            "min_conflicts.returns-conflicts",
            "solution",
            "Returns an assignment that still has conflicts",
            "When the steps are used up and conflicts remain, the answer is None.",
            fails_only_by("clash"),
        ),
        _habit(
            "any-no-worse",
            "Takes any value that is no worse",
            "Score all the values first, and then choose among the best only.",
            "timid",
        ),
        _habit(
            "any-variable",
            "Picks variables that have no conflict",
            "Changing a variable that clashes with nothing cannot help. Pick among the conflicted.",
            "idle",
        ),
        _habit(
            "too-random",
            "Moves to poor values too often",
            f"At least {1 - LEGAL_NOISE:.0%} of the moves should take a least-conflict value.",
            "poor",
        ),
        Mistake(
            "min_conflicts.overruns",
            "stops",
            "Makes more than max_steps repairs",
            "max_steps is for the whole call. Does a restart, or a constant, reset your count?",
            fails_only_by("overran"),
        ),
        Mistake(
            "min_conflicts.stuck",
            "escapes",
            "Sticks in local minima",
            "When every single change makes things worse, you must accept worse for a moment.",
            fails_only_by("stuck"),
        ),
    ),
    helpers=("is_complete", "is_consistent", "count_conflicts"),
)
