"""Judging whether a local search gets out of local minima."""

from collections.abc import Sequence

from cspgrade import Call, Trial, Wrong
from cspgrade.steps import HIDDEN, LocalRun
from cspgrade.wording import pairs

from .landscapes import TRAP_COUNT, TRAP_SIZES


def require_escape(call: Call) -> None:
    run = LocalRun(call)
    run.require_full_assignment()
    if run.is_solved or len(call.state.variables) > TRAP_SIZES[1]:
        return
    hint = "Now and then make a random move, or restart, or keep a tabu list."
    if run.tried_to_escape():
        raise Wrong(
            "rarely gets out of a local minimum.",
            code="unsolved",
            detail=f"This problem has a solution, but {run.max_steps} steps did not find it.",
            hint=hint,
            replay=run.replay(12),
        )
    last = run.last_state()
    raise Wrong(
        "got stuck in a local minimum.",
        code="stuck",
        detail=f"This problem has a solution, but it ended at {pairs(last.assignment)}, "
        "and never tried a move that makes things worse.",
        hint=hint,
        marked=last.clashes(),
        replay=run.replay(12),
    )


def tally_escapes(trials: Sequence[Trial]) -> tuple[str, str] | None:
    codes = [trial.code for trial in trials if trial.code]
    for code in (HIDDEN, "not-local"):
        if code in codes:
            return code, ""
    if codes.count("stuck") > 1:
        return "stuck", f"{codes.count('stuck')} of {TRAP_COUNT} runs ended like this."
    if len(codes) > TRAP_COUNT // 2:
        return "unsolved", f"It solved {TRAP_COUNT - len(codes)} of {TRAP_COUNT}, not even half."
    return None
