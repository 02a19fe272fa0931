"""min_conflicts: local search that repairs a full assignment."""

from collections.abc import Sequence
from itertools import pairwise

from harness.checks.case import Case
from harness.checks.landscapes import (
    AMPLE_STEPS,
    BRIEF_STEPS,
    CROWDED,
    ENDURANCE,
    LONG_RUN,
    LOPSIDED,
    SMOOTH,
    SMOOTH_STEPS,
    TRAP_COUNT,
    TRAPS,
    UNSOLVABLE,
)
from harness.checks.local_search_cases import COUPLES, LEFTOVERS, STRANGERS
from harness.checks.model import Check, Finding, Mistake, Task, Trial, fails_only_by
from harness.checks.move_quality import LEGAL_NOISE, MARGIN, habit_mistake, judge_moves, tally_moves
from harness.checks.observation import Observation
from harness.checks.repairs import conflict_total, not_local, repairs, replay_of, states
from harness.checks.search_tree import keeps_choices_to_itself
from harness.checks.solutions import judge_search
from harness.checks.stopping import (
    LEAST_GROWTH,
    STEADY_ASSIGNMENTS,
    STEP_ALLOWANCE,
    judge_stop,
    stop_mistake,
    tally_stops,
)
from harness.sandbox.inside.calls_format import MAX_STEPS
from harness.sandbox.replies import TIME_KINDS


def _judge_solution(case: Case, seen: Observation) -> Finding | None:
    hint = (
        "No local minimum is in the way here. Do you take values from initial_domain, "
        "and notice when no conflict is left?"
    )
    if seen.value is False and case.max_steps != SMOOTH_STEPS:
        return None  # on the other problems, giving up is no wrong answer
    return judge_search(case, seen, hint)


def _tried_to_escape(case: Case, seen: Observation) -> bool:
    """Whether it ever started afresh, or went to an assignment with more conflicts."""
    path = [picks for *_, picks in states(seen)]
    return len(seen.steps) >= MAX_STEPS or any(
        min(after) < 0 or conflict_total(case, after) > conflict_total(case, before)
        for before, after in set(pairwise(path))
        if min(before) >= 0
    )


def _judge_escape(case: Case, seen: Observation) -> Finding | None:
    if seen.value or (hidden := not_local(case, seen)):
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


TASK = Task(
    "min_conflicts",
    "csp, max_steps, rng",
    "solution",
    (
        Check(
            "solution",
            "Right answers",
            4,
            (SMOOTH, UNSOLVABLE, LOPSIDED, CROWDED, TRAPS, COUPLES, LEFTOVERS, STRANGERS),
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
            judge_moves,
            "Give a conflicted variable a value with the fewest conflicts. You may make a "
            f"uniformly random move with probability up to {LEGAL_NOISE}, restart (assign all "
            "variables anew), and bar values that the variable has had before (tabu). The bounds: "
            "if n of your steps would miss the best values when taken at random, at most "
            f"{LEGAL_NOISE} n + {MARGIN} sqrt(n) may miss them; and of m misses, at most {MARGIN} "
            "sqrt(m) + 1 more than chance would give may go to a value that is merely no worse. "
            "Both margins are four standard deviations or more.",
            tally_moves,
        ),
        Check(
            "stops",
            "Stops on time",
            1,
            (UNSOLVABLE, LOPSIDED, LONG_RUN, *ENDURANCE),
            judge_stop,
            "Give up after `max_steps` repairs in all, and no sooner. The assignments of a restart "
            f"need not count. The bounds: at most {STEP_ALLOWANCE} times `max_steps` repairs, plus "
            f"the number of variables; and if you call `assign` {STEADY_ASSIGNMENTS} times or more "
            f"in {BRIEF_STEPS} steps on an unsolvable problem, at least {LEAST_GROWTH} times as "
            f"often in {AMPLE_STEPS}.",
            tally_stops,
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
        habit_mistake(
            "any-no-worse",
            "Takes any value that is no worse",
            "Score all the values first, and then choose among the best only.",
            "timid",
        ),
        habit_mistake(
            "any-variable",
            "Picks variables that have no conflict",
            "Changing a variable that clashes with nothing cannot help. Pick among the conflicted.",
            "idle",
        ),
        habit_mistake(
            "too-random",
            "Moves to poor values too often",
            f"At least {1 - LEGAL_NOISE:.0%} of the moves should take a least-conflict value.",
            "poor",
        ),
        stop_mistake(
            "overruns",
            "Makes more than max_steps repairs",
            "max_steps is for the whole call. Does a restart, or a constant, reset your count?",
            "overran",
        ),
        stop_mistake(
            "gives-up-early",
            "Gives up before max_steps",
            "Does a limit of your own end the search? A stall calls for an escape, not for None.",
            "early",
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
