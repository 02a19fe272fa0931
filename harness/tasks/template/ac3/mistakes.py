"""Recognizing the ways in which a work list goes wrong."""

from collections.abc import Sequence
from functools import partial
from itertools import product

from harness.checks.case import Case
from harness.checks.judging.fixpoint import ends_like, sweep
from harness.checks.model import (
    Trial,
    explained_by,
    fails_only_by,
)
from harness.problems.definitions import inconsistent_arcs
from harness.tasks.template.ac3.relay_cases import RELAY, SIZE

_EITHER = (True, False)


def _one_pass(toward_assigned: bool, step: int, case: Case) -> list[int]:
    masks = list(case.masks)
    arcs = [(x, y) for x, y in case.problem.arcs() if case.picks[y] >= 0 or not toward_assigned]
    sweep(case.problem, masks, arcs[::step])
    return masks


def _outward(keep_y: bool, end: int, duplicates: bool, case: Case) -> list[int]:
    """The domains that a work list ends on if it adds the arcs that lead away from a change."""
    masks, waiting = list(case.masks), case.problem.arcs()
    while waiting and all(masks):
        x, y = waiting.pop(end)
        if sweep(case.problem, masks, [(x, y)])[0]:
            away = [(x, z) for z in case.problem.supports[x] if keep_y or z != y]
            waiting += [arc for arc in away if duplicates or arc not in waiting]
    return masks


_ends_like_one_pass = explained_by(*(ends_like(partial(_one_pass, False, s)) for s in (1, -1)))
_ends_like_outward = explained_by(
    *(ends_like(partial(_outward, *habits)) for habits in product(_EITHER, (0, -1), _EITHER))
)
only_forward_checks = explained_by(*(ends_like(partial(_one_pass, True, s)) for s in (1, -1)))


def never_requeues(trials: Sequence[Trial]) -> bool:
    """A stack of outward arcs ends on the same domains, so only the relays tell the two apart."""
    outward = _looks_outward_again(trials)
    if outward is None:
        outward = _ends_like_outward(trials)
    return not outward and _ends_like_one_pass(trials)


def requeues_outward(trials: Sequence[Trial]) -> bool:
    if _looks_outward_again(trials):
        return fails_only_by("left", "unnoticed")(trials)
    return _ends_like_outward(trials) and not _ends_like_one_pass(trials)


def one_direction(trials: Sequence[Trial]) -> bool:
    """Many arcs are left inconsistent, and all run against the order of positions or of names."""
    if not fails_only_by("left", "unnoticed")(trials):
        return False
    left = [
        (case.problem.variables, x, y, seen.masks[y] == case.masks[y])
        for case, seen, finding in trials
        if finding is not None
        for x, y in inconsistent_arcs(case.problem, seen.masks)
    ]
    falls = all(x > y for _, x, y, _ in left) or all(names[x] > names[y] for names, x, y, _ in left)
    return falls and sum(never_changed for *_, never_changed in left) >= 10


def _looks_outward_again(trials: Sequence[Trial]) -> bool | None:
    """Whether it compared relay and leaf anew, yet spared the leaf. None if nothing can show it.

    Arcs that nothing affects, in the other watched cases, give the count for a single look.
    """
    watched = [trial for trial in trials if trial.case.watched and trial.seen.counts.get("live")]
    single = [seen.counts.get("repeats", 0) for c, seen, _ in watched if c.problem.size > SIZE]
    spared = [
        seen.counts.get("repeats", 0)
        for case, seen, finding in watched
        if case.problem.size == SIZE
        and finding is not None
        and finding.code == "left"
        and seen.masks[RELAY] != case.masks[RELAY]
    ]
    return max(spared) > max(single) if single and spared else None
