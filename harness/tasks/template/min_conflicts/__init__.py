"""min_conflicts: local search that repairs a full assignment."""

from collections.abc import Sequence

from cspgrade import (
    Call,
    Case,
    Draw,
    Groups,
    Mistake,
    OnTimeout,
    Returns,
    Task,
    Trial,
    Watch,
    fails_only_by,
)
from cspgrade.cases import draw_shape
from cspgrade.judging import BY_CONSTRAINTS, require_solution
from cspgrade.mistakes import name_hidden_choices
from cspgrade.steps import HIDDEN, LocalRun

from . import bookkeeping, landscapes
from .escapes import require_escape, tally_escapes
from .landscapes import (
    AMPLE_STEPS,
    BRIEF_STEPS,
    CROWDED_SIZES,
    LONG_RUN_SIZES,
    LOPSIDED_SIZES,
    TRAP_COUNT,
    TRAP_SIZES,
)
from .move_quality import LEGAL_NOISE, MARGIN, habit_mistake, require_good_moves, tally_moves
from .stopping import (
    LEAST_GROWTH,
    STEADY_ASSIGNMENTS,
    STEP_ALLOWANCE,
    require_timely_stop,
    stop_mistake,
    tally_stops,
)

task = Task(
    "min_conflicts",
    "csp, max_steps, rng",
    "Return a solution, or None after max_steps repairs of a full assignment.",
    returns=Returns.SOLUTION,
    helpers=("is_complete", "is_consistent", "count_conflicts"),
    is_local_search=True,
)
task.parts += BY_CONSTRAINTS
_TABLES = (("table",),)


@task.cases(count=30, admit=landscapes.admit_smooth, must_solve=True)
def smooth(draw: Draw) -> Case | None:
    return landscapes.build_smooth(draw_shape(draw, sizes=(1, 5), widths=(2, 3)), draw.random)


@task.cases(count=14, admit=landscapes.admit_unsolvable, watch=Watch.MOVES)
def unsolvable(draw: Draw) -> Case | None:
    return landscapes.build_unsolvable(draw_shape(draw, sizes=(2, 6), widths=(2, 3)), draw.random)


@task.cases(count=6, admit=landscapes.admit_unsolvable, watch=Watch.MOVES)
def lopsided(draw: Draw) -> Case:
    return landscapes.build_lopsided(draw_shape(draw, sizes=LOPSIDED_SIZES), draw.random)


@task.cases(count=18, watch=Watch.MOVES)
def crowded(draw: Draw) -> Case:
    shape = draw_shape(
        draw,
        sizes=CROWDED_SIZES,
        widths=(12, 12),
        graphs=("complete",),
        mixes=_TABLES,
        looseness=(30, 40),
    )
    return landscapes.build_crowded(shape, draw.random)


@task.cases(count=TRAP_COUNT, admit=landscapes.admit_solvable, watch=Watch.MOVES)
def traps(draw: Draw) -> Case | None:
    graphs = ("ring", "sparse", "dense")
    shape = draw_shape(
        draw, sizes=TRAP_SIZES, widths=(3, 3), graphs=graphs, mixes=_TABLES, looseness=(45, 70)
    )
    return landscapes.build_trap(shape, draw.random)


@task.cases(count=8, admit=bookkeeping.admit_couples, must_solve=True)
def couples(draw: Draw) -> Case:
    return bookkeeping.build_couples(draw_shape(draw, sizes=(10, 10), widths=(3, 3)), draw.random)


@task.cases(count=10)
def leftovers(draw: Draw) -> Case:
    return bookkeeping.build_leftover(draw_shape(draw, widths=(8, 10)), draw.random)


@task.cases(count=7)
def strangers(draw: Draw) -> Case:
    return bookkeeping.build_strangers(draw_shape(draw), draw.random)


@task.cases(count=1, admit=landscapes.admit_unsolvable, watch=Watch.MOVES)
def long_run(draw: Draw) -> Case:
    """Enough steps that overrunning them shows beyond any allowance for restarts."""
    shape = draw_shape(draw, sizes=LONG_RUN_SIZES, widths=(3, 3))
    return landscapes.build_clique(250, shape, draw.random)


def _endurance(steps: int) -> Groups:
    @task.cases(
        count=1,
        name=f"endure_{steps}",
        admit=landscapes.admit_restless,
        watch=Watch.WORK,
        on_timeout=OnTimeout.SKIP,
    )
    def endure(draw: Draw) -> Case:
        shape = draw_shape(draw, sizes=(3, 3), widths=(2, 2))
        return landscapes.build_clique(steps, shape, draw.random)

    return endure


endurance = _endurance(BRIEF_STEPS) + _endurance(AMPLE_STEPS)


@task.check(
    weight=4,
    title="Right answers",
    cases=[smooth, unsolvable, lopsided, crowded, traps, couples, leftovers, strangers],
)
def solution(call: Call) -> None:
    """Start from a full assignment, random or greedy, and repair it with values from
    `initial_domain`. A repair, or step, gives one variable a value, perhaps the one it had. Return
    a solution, or `None` after `max_steps` repairs. Use `rng` or the `random` module. The textbook
    version passes this first test.
    """
    hint = (
        "No local minimum is in the way here. Do you take values from initial_domain, "
        "and notice when no conflict is left?"
    )
    require_solution(call, hint, may_give_up=True)


@task.check(
    weight=2,
    title="Good moves",
    cases=[crowded, lopsided, long_run],
    tally=tally_moves,
    demands=(
        "Give a conflicted variable a value with the fewest conflicts. You may make a uniformly "
        f"random move with probability up to {LEGAL_NOISE}, restart (assign all variables again), "
        "and forbid values that the variable has had before (tabu). If you keep to that, you "
        "pass. For those who want the exact bounds: a step is a miss when it does not take a "
        f"best value. If wholly random steps would miss n times, yours may miss {LEGAL_NOISE} n + "
        f"{MARGIN} sqrt(n) times. Misses must be random, not cautious: of m misses, those that "
        f"add no conflict may exceed what chance would give by {MARGIN} sqrt(m) + 1. Both margins "
        "are four standard deviations or more. And between two restarts, make three repairs or "
        "more on average."
    ),
)
def moves(call: Call) -> None:
    require_good_moves(call)


@task.check(
    title="Stops on time",
    cases=[unsolvable, lopsided, long_run, endurance],
    tally=tally_stops,
    demands=(
        "Give up after `max_steps` repairs in all, and no sooner. The assignments of a restart "
        f"need not count. The bounds: at most {STEP_ALLOWANCE} times `max_steps` repairs, plus "
        f"the number of variables; and if you call `assign` {STEADY_ASSIGNMENTS} times or more "
        f"in {BRIEF_STEPS} steps on an unsolvable problem, at least {LEAST_GROWTH} times as "
        f"often in {AMPLE_STEPS}."
    ),
)
def stops(call: Call) -> None:
    require_timely_stop(call)


@task.check(
    weight=2,
    title="Escapes local minima",
    cases=[traps, lopsided],
    tally=tally_escapes,
    demands=(
        "**The textbook version fails this test.** It gets stuck where no single move helps. Any "
        "one of these is enough: a random move with probability 0.02 to 0.3; a restart after "
        "some hundred steps without a new lowest number of conflicts; or forbidding, for 5 to 10 "
        "steps, the value that a variable has just left, and forcing the variable to change. The "
        f"bounds: of {TRAP_COUNT} problems with such traps (4 to 6 variables, {AMPLE_STEPS} steps "
        "each), solve at least half; and at most one run may end unsolved without a restart or a "
        "move that adds conflicts."
    ),
)
def escapes(call: Call) -> None:
    require_escape(call)


def _runs_on(trials: Sequence[Trial]) -> bool:
    failed = [LocalRun(trial) for trial in trials if trial.code]
    return all(run.ran_out_of_time() and run.recorded_steps > 100 * run.max_steps for run in failed)


_NO_LOCAL_SEARCH = (HIDDEN, "not-local", "no-repairs", "restarts")
task.is_another_algorithm = lambda failed: failed.get("moves") in _NO_LOCAL_SEARCH
name_hidden_choices(task, "moves", "stops", "escapes")
task.recognizes(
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
        "Changing a variable that conflicts with nothing cannot help. Pick among the conflicted.",
        "idle",
    ),
    habit_mistake(
        "too-random",
        "Moves to poor values too often",
        f"At least {1 - LEGAL_NOISE:.0%} of the moves should take a least-conflict value.",
        "poor",
    ),
    habit_mistake(
        "always-restarts",
        "Restarts at almost every step",
        "The random start belongs before the loop. Restart only when many steps gain nothing.",
        "restarts",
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
        "Does a limit of your own end the search? When it is stuck, it must escape and go on, "
        "not return None.",
        "early",
    ),
    Mistake(
        "min_conflicts.stuck",
        "escapes",
        "Gets stuck in local minima",
        "When every single change makes things worse, you must sometimes accept a worse one.",
        fails_only_by("stuck"),
    ),
)
