"""Judging whether a local search stops on time: neither late nor early."""

from collections.abc import Sequence

from cspgrade import Call, Mistake, Trial, Wrong, fails_only_by
from cspgrade.steps import LocalRun

from .landscapes import AMPLE_STEPS, BRIEF_STEPS

STEP_ALLOWANCE = 1.5
LEAST_GROWTH = 4  # of the assignments made, from BRIEF_STEPS to AMPLE_STEPS
# Below this a search may be skipping the steps that change nothing, so its count says little.
STEADY_ASSIGNMENTS = 100


def require_timely_stop(call: Call) -> None:
    run = LocalRun(call)
    if (made := run.assignments) is None:
        _require_few_repairs(run, int(STEP_ALLOWANCE * run.max_steps) + len(call.state.variables))
    elif run.max_steps == AMPLE_STEPS and STEADY_ASSIGNMENTS <= made < AMPLE_STEPS // 2:
        # Only a suspicion, which tally_stops confirms or drops.
        raise Wrong(
            "gave up before max_steps.",
            code="early",
            detail=f"With max_steps={run.max_steps} it stopped after {made} calls of csp.assign.",
            hint="Only a solution or max_steps ends the search. When it is stuck, escape and go "
            "on.",
        )


def _require_few_repairs(run: LocalRun, limit: int) -> None:
    if run.repair_count() > limit:
        raise Wrong(
            "did not stop on time.",
            code="overran",
            detail=f"With max_steps={run.max_steps} it made {run.repair_count()} repairs or more. "
            f"The limit is {limit}.",
            hint="Count repairs across all restarts, and return None when max_steps are used up.",
            replay=run.replay(limit + 1),
        )
    run.require_full_assignment()


def tally_stops(trials: Sequence[Trial]) -> tuple[str, str] | None:
    codes = [trial.code for trial in trials if trial.code]
    if certain := [code for code in codes if code != "early"]:
        return certain[0], ""
    made = {run.max_steps: run.assignments or 0 for run in map(LocalRun, trials)}
    brief = made.get(BRIEF_STEPS, 0)
    if codes and brief >= STEADY_ASSIGNMENTS and made[AMPLE_STEPS] < LEAST_GROWTH * brief:
        return "early", f"With max_steps={BRIEF_STEPS} it made {brief}."
    return None


def stop_mistake(name: str, title: str, hint: str, code: str) -> Mistake:
    def fits(trials: Sequence[Trial]) -> bool:
        fault = tally_stops(trials)
        return fault is not None and fault[0] == code and fails_only_by(code, "early")(trials)

    return Mistake(f"min_conflicts.{name}", "stops", title, hint, fits)
