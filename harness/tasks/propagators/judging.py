"""Judging one call of a propagator."""

from __future__ import annotations

from collections.abc import Sequence

from cspgrade import Wrong

from .outcomes import Outcome, Pair, missing, name_of, require_same_assignment, shown
from .states import Domains, Meaning, State, described, is_dead_end, rows, supported, written

SHAPE = "Return (True or False, a list of (Variable, value) pairs), on every path."


def says_ok(outcome: Outcome) -> bool:
    returned = outcome.returned
    if not isinstance(returned, (list, tuple)) or len(returned) != 2:
        detail = f"It returned {shown(returned)}."
        raise Wrong("did not return a pair.", detail=detail, hint=SHAPE, code="no pair")
    if isinstance(returned[0], (list, tuple, str)):
        detail = f"It returned {shown(returned)}."
        raise Wrong("did not put True or False first.", detail=detail, hint=SHAPE, code="no truth")
    return bool(returned[0])


def listed(outcome: Outcome) -> list[Pair]:
    says_ok(outcome)
    pruned = outcome.returned[1]
    if not isinstance(pruned, (list, tuple)):
        detail = f"It returned {shown(outcome.returned)}, and bt_search loops over the second part."
        raise Wrong("returned no list of pruned values.", detail=detail, hint=SHAPE, code="no list")
    for item in pruned:
        if not isinstance(item, (list, tuple)) or len(item) != 2 or not name_of(item[0]):
            raise Wrong(
                "listed something that bt_search cannot restore.",
                detail=f"The list holds {shown(item)}.",
                hint="Each item is one pair: a Variable object of this CSP, then one value. "
                "Start a new list in each call, and join lists with extend, not append.",
                code="no item",
            )
    return [(name_of(var) or "", value) for var, value in pruned]


def require_pruning(state: State, outcome: Outcome, right: Domains, hint: str) -> None:
    """For a state that is no dead end. `hint` is for a value that should have gone."""
    ok, due = says_ok(outcome), {"Right domains": described(right, state.assigned)}
    require_same_assignment(state, outcome)
    for x, a in missing(right, outcome.current):
        raise Wrong(
            "pruned a value that must stay.",
            detail=f"It pruned {a} from {x}, which must keep {right[x]}.",
            hint="Prune a value only if a constraint that you must check now rules it out. "
            "check() takes one value for each variable, in the order of get_scope().",
            code="too many",
            shows=due,
        )
    if not ok:
        raise Wrong(
            "reported a dead end where there is none.",
            detail="Every variable still has a value after the right pruning.",
            hint="Return False only when a variable has no value left.",
            code="false alarm",
        )
    if stayed := missing(outcome.current, right):
        detail = _why_one_must_go(state, outcome, stayed)
        raise Wrong(
            "left a value that must go.", detail=detail, hint=hint, code="too few", shows=due
        )


def _why_one_must_go(state: State, outcome: Outcome, stayed: list[Pair]) -> str:
    """Forward checking's constraints come first, since they are a reason for both propagators."""
    for rule in sorted(state.rules, key=lambda rule: len(state.unassigned(rule[1]))):
        for x, a in missing(outcome.current, supported(rule, outcome.current)):
            if (x, a) in stayed:
                others = [f"{y} in {outcome.current[y]}" for y in rule[1] if y != x]
                beside = f" with {' and '.join(others)}" if others else ""
                return f'{x} still has {a}, which cannot satisfy "{written(rule)}"{beside}.'
    return "{} still has {}.".format(*stayed[0])


def missed_dead_end(state: State, outcome: Outcome, right: Domains) -> Wrong:
    hint = "After pruning a variable, return False if its cur_domain_size() is 0."
    for x in state.unassigned():
        if not outcome.left[x]:
            detail = f"It pruned every value of {x}, and still returned {shown(outcome.returned)}."
            return Wrong("missed a dead end.", detail=detail, hint=hint, code="unreported")
    rule = next(rule for rule in state.rules if not any(right[x] for x in rule[1]))
    broken = next((one for one in state.rules if not rows(one, outcome.current)), None)
    detail = (
        f'The values that it left cannot satisfy "{written(broken)}".'
        if broken
        else f'Further pruning leaves no way to satisfy "{written(rule)}".'
    )
    hint = f"Go on until nothing more must be pruned. {hint}"
    return Wrong("missed a dead end.", detail=detail, hint=hint, code="unseen")


def judge_dead_end(state: State, outcome: Outcome, meaning: Meaning) -> None:
    if says_ok(outcome):
        raise missed_dead_end(state, outcome, meaning(state))
    require_same_assignment(state, outcome)


def judge_start(state: State, outcome: Outcome, meanings: Sequence[Meaning], hint: str) -> None:
    """Any of the meanings will do.

    A function that prunes nothing is held to the last, which asks least.
    """
    faults = []
    for right in (meaning(state) for meaning in meanings):
        if not is_dead_end(right):
            try:
                return require_pruning(state, outcome, right, hint)
            except Wrong as fault:
                faults.append(fault)
        elif says_ok(outcome):
            faults.append(missed_dead_end(state, outcome, right))
        else:
            return require_same_assignment(state, outcome)
    raise faults[0] if outcome.current != state.current else faults[-1]


def judge_list(state: State, outcome: Outcome) -> None:
    pairs, removed = listed(outcome), missing(state.left, outcome.left)
    for x, a in missing(outcome.left, state.left):
        raise Wrong(
            "brought back a value that was pruned before.",
            detail=f"{x} has {a} again, which an earlier call had pruned.",
            hint="Restoring is the search's job. Undo only what this call has pruned itself.",
            code="restored",
        )
    for x, a in removed:
        if (x, a) not in pairs:
            ok = says_ok(outcome) and not is_dead_end(outcome.current)
            raise Wrong(
                "pruned a value and did not list it.",
                detail=f"It pruned {a} from {x}, and returned {shown(outcome.returned)}.",
                hint="bt_search restores only what is in the list, so this value never comes "
                "back. List every removal, also at a dead end.",
                code="unlisted" if ok else "unlisted at a dead end",
            )
    for x, a in pairs:
        if a in state.gone.get(x, ()):
            raise Wrong(
                "listed a value that was pruned before.",
                detail=f"An earlier call had pruned {a} from {x}, and ({x}, {a}) is in the list.",
                hint="bt_search would restore it too soon. Loop over cur_domain(), not domain().",
                code="old",
            )
    for x, a in pairs:
        if (x, a) not in removed:
            raise Wrong(
                "listed a value that it did not prune.",
                detail=f"({x}, {shown(a)}) is in the list, and was not pruned.",
                hint="Add a pair exactly where you call prune_value.",
                code="not pruned",
            )
        # cur_domain() goes on offering an assigned value, so nothing shows that it is pruned.
        if pairs.count((x, a)) > 1 and x not in state.assigned:
            raise Wrong(
                "listed a value more than once.",
                detail=f"({x}, {a}) is in the list {pairs.count((x, a))} times.",
                hint="Add a pair once, where you call prune_value, and only for a value that is "
                "still in cur_domain().",
                code="twice",
            )


def judge_reach(state: State, outcome: Outcome) -> None:
    removed = missing(state.current, outcome.current)
    if removed or not says_ok(outcome):
        did = "pruned {1} from {0}".format(*removed[0]) if removed else "returned False"
        raise Wrong(
            "went beyond the constraints on newVar.",
            detail=f"No constraint on {state.var} rules anything out, yet it {did}.",
            hint="With a newVar, start from csp.get_cons_with_var(newVar). The other constraints "
            "were dealt with by earlier calls.",
            code="elsewhere",
        )
