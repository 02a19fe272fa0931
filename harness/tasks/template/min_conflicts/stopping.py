"""Judging whether a local search stops on time: neither late nor early."""

from collections.abc import Sequence

from harness.checks.case import Case
from harness.checks.model import Finding, Mistake, Trial, fails_only_by
from harness.checks.observation import Observation
from harness.tasks.template.min_conflicts.landscapes import AMPLE_STEPS, BRIEF_STEPS
from harness.tasks.template.min_conflicts.repairs import not_local, repairs, replay_of

STEP_ALLOWANCE = 1.5
LEAST_GROWTH = 4  # of the assignments made, from BRIEF_STEPS to AMPLE_STEPS
# Below this a search may be skipping the steps that change nothing, so its count says little.
STEADY_ASSIGNMENTS = 100


def judge_stop(case: Case, seen: Observation) -> Finding | None:
    if "states" in seen.counts:
        return _ended_soon(case, seen)
    moves = repairs(case, seen)
    limit = int(STEP_ALLOWANCE * case.max_steps) + case.problem.size
    if len(moves) <= limit:
        return not_local(case, seen)
    return Finding(
        "overran",
        "did not stop on time.",
        f"With max_steps={case.max_steps} it made {len(moves)} repairs or more. "
        f"The limit is {limit}.",
        "Count repairs across all restarts, and return None when max_steps are used up.",
        replay=replay_of(case, moves[: limit + 1]),
    )


def _ended_soon(case: Case, seen: Observation) -> Finding | None:
    """Only a suspicion, which tally_stops confirms or drops."""
    made = seen.counts["states"]
    if case.max_steps != AMPLE_STEPS or not STEADY_ASSIGNMENTS <= made < AMPLE_STEPS // 2:
        return None
    return Finding(
        "early",
        "gave up before max_steps.",
        f"With max_steps={case.max_steps} it stopped after {made} calls of csp.assign.",
        "Only a solution or max_steps ends the search. When it stalls, escape and go on.",
    )


def tally_stops(trials: Sequence[Trial]) -> tuple[str, str] | None:
    codes = [trial.finding.code for trial in trials if trial.finding is not None]
    if certain := [code for code in codes if code != "early"]:
        return certain[0], ""
    made = {case.max_steps: seen.counts.get("states", 0) for case, seen, _ in trials}
    brief = made.get(BRIEF_STEPS, 0)
    if codes and brief >= STEADY_ASSIGNMENTS and made[AMPLE_STEPS] < LEAST_GROWTH * brief:
        return "early", f"With max_steps={BRIEF_STEPS} it made {brief}."
    return None


def stop_mistake(name: str, title: str, hint: str, code: str) -> Mistake:
    def fits(trials: Sequence[Trial]) -> bool:
        fault = tally_stops(trials)
        return fault is not None and fault[0] == code and fails_only_by(code, "early")(trials)

    return Mistake(f"min_conflicts.{name}", "stops", title, hint, fits)
