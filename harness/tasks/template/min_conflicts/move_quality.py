"""Judging whether a local search mostly makes least-conflict moves."""

from collections.abc import Sequence
from math import sqrt

from cspgrade import Call, Mistake, Trial, Wrong
from cspgrade.steps import LocalRun, moves_of

from .landscapes import CROWDED_SIZES, LONG_RUN_SIZES, LOPSIDED_SIZES

LEGAL_NOISE = 0.3
LEGAL_RESTARTS = 1 / 3  # of the steps
MARGIN = 2  # times the square root of a count: four standard deviations or more


def require_good_moves(call: Call) -> None:
    run = LocalRun(call)
    moves = run.moves()
    if moves.restarts > max(2, LEGAL_RESTARTS * run.max_steps):
        raise Wrong(
            "threw its repairs away.",
            code="restarts",
            detail=f"In {run.max_steps} steps it restarted {moves.restarts} times.",
            hint="Keep the assignment from one step to the next. Restart only now and then.",
        )
    run.require_best_moves()
    if not moves.changes and not run.is_solved:
        run.require_full_assignment()
        raise Wrong(
            "made no repairs.",
            code="no-repairs",
            detail="No call of csp.assign changed one variable of a full assignment.",
            hint="Change one variable at a time, with csp.assign, and restart only now and then.",
        )


def _move_fault(trials: Sequence[Trial]) -> tuple[str, str, str] | None:
    """The habit that the moves show, the finding that exemplifies it, and the figures."""
    crowded, lopsided, long_run = (
        moves_of(trial for trial in trials if least <= len(trial.state.variables) <= most)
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
            f"Of {crowded.poor} moves that were not the best, {crowded.timid} were only no worse "
            f"than staying. Random moves would give about {crowded.timid_by_chance:.0f}."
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
