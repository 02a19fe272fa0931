"""Judging whether a local search gets out of local minima."""

from collections.abc import Sequence
from itertools import pairwise

from harness.checks.case import Case
from harness.checks.model import (
    Finding,
    Trial,
)
from harness.checks.observation import Observation
from harness.sandbox.inside.calls_format import MAX_STEPS
from harness.tasks.template.min_conflicts.landscapes import TRAP_COUNT, TRAP_SIZES
from harness.tasks.template.min_conflicts.repairs import (
    conflict_total,
    not_local,
    repairs,
    replay_of,
    states,
)


def _tried_to_escape(case: Case, seen: Observation) -> bool:
    """Whether it ever started afresh, or went to an assignment with more conflicts."""
    path = [picks for *_, picks in states(seen)]
    return len(seen.steps) >= MAX_STEPS or any(
        min(after) < 0 or conflict_total(case, after) > conflict_total(case, before)
        for before, after in set(pairwise(path))
        if min(before) >= 0
    )


def judge_escape(case: Case, seen: Observation) -> Finding | None:
    if seen.value or (hidden := not_local(case, seen)):
        return None if seen.value else hidden
    if case.problem.size > TRAP_SIZES[1]:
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


def tally_escapes(trials: Sequence[Trial]) -> tuple[str, str] | None:
    codes = [trial.finding.code for trial in trials if trial.finding is not None]
    for code in ("hidden", "not-local"):
        if code in codes:
            return code, ""
    if codes.count("stuck") > 1:
        return "stuck", f"{codes.count('stuck')} of {TRAP_COUNT} runs ended like this."
    if len(codes) > TRAP_COUNT // 2:
        return "unsolved", f"It solved {TRAP_COUNT - len(codes)} of {TRAP_COUNT}, not even half."
    return None
