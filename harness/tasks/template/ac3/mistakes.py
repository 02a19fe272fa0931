"""Recognizing the ways in which a work list goes wrong."""

from collections.abc import Sequence
from functools import partial
from itertools import product

from cspgrade import State, Trial, fails_only_by
from cspgrade.mistakes import ends_like
from cspgrade.steps import arc_visits

from .relay_cases import RELAY, SIZE

_EITHER = (True, False)


def _one_pass(toward_assigned: bool, step: int, problem: State) -> State:
    arcs = [(x, y) for x, y in problem.arcs() if problem.is_assigned(y) or not toward_assigned]
    return problem.revised(arcs[::step])


def _outward(keep_y: bool, end: int, duplicates: bool, problem: State) -> State:
    """The domains that a work list ends on if it adds the arcs that lead away from a change."""
    waiting = problem.arcs()
    while waiting:
        x, y = waiting.pop(end)
        if (kept := problem.supported(x, y)) != problem.domain(x):
            problem = problem.with_domain(x, kept)
            if not kept:
                break
            away = [(x, z) for z in problem.neighbors(x) if keep_y or z != y]
            waiting += [arc for arc in away if duplicates or arc not in waiting]
    return problem


_ends_like_one_pass = ends_like(*(partial(_one_pass, False, step) for step in (1, -1)))
_ends_like_outward = ends_like(
    *(partial(_outward, *habits) for habits in product(_EITHER, (0, -1), _EITHER))
)
only_forward_checks = ends_like(*(partial(_one_pass, True, step) for step in (1, -1)))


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
    left = [(t, x, y) for t in trials if t.code for x, y in t.state_after.inconsistent_arcs()]
    by_position = all(t.state.place(x) > t.state.place(y) for t, x, y in left)
    never_changed = sum(t.state_after.domain(y) == t.state.domain(y) for t, _, y in left)
    return (by_position or all(x > y for _, x, y in left)) and never_changed >= 10


def _pruned_the_relay(trial: Trial) -> bool:
    relay = trial.state.variables[RELAY]
    return trial.state_after.domain(relay) != trial.state.domain(relay)


def _looks_outward_again(trials: Sequence[Trial]) -> bool | None:
    """Whether it compared relay and leaf again, yet spared the leaf. None if nothing can show it.

    Arcs that nothing affects, in the other watched cases, give the count for a single look.
    """
    single, spared = [], []
    for trial in trials:
        visits, size = arc_visits(trial), len(trial.state.variables)
        if visits.watched and visits.is_live:
            if size > SIZE:
                single.append(visits.repeats)
            elif size == SIZE and trial.code == "left" and _pruned_the_relay(trial):
                spared.append(visits.repeats)
    return max(spared) > max(single) if single and spared else None
