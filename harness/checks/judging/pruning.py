"""What the pruning functions have in common: comparing domains, and saying how they differ."""

from harness.checks.case import Case
from harness.checks.judging.side_effects import changed_assignment
from harness.checks.model import Finding
from harness.checks.observation import Observation
from harness.problems.definitions import inconsistent_arcs, supported
from harness.problems.problem import Masks, members


def unsupported(case: Case, masks: Masks, x: int, y: int) -> str:
    """A sentence on the first value of x that has no support in y."""
    a = members(masks[x] & ~supported(case.problem, masks, x, y))[0]
    return (
        f"{case.name(x)} still has the value {case.label(x, a)}, but {case.name(y)} has only "
        f"{case.values(y, masks[y])}, so {case.pair(x, a)} has no support."
    )


def wrong_domains(
    case: Case, seen: Observation, legal: Masks, *, too_few: str, too_many: str
) -> Finding | None:
    """How the domains differ from the legal ones. The hints are for too few or many removals."""
    if seen.picks != case.picks:
        return changed_assignment(case, seen)
    if seen.masks == legal:
        return None
    for x, (before, after, right) in enumerate(zip(case.masks, seen.masks, legal)):
        if after & ~before:
            detail = f"{case.name(x)} had {case.values(x, before)}, and now has "
            detail += f"{case.values(x, after)}."
            hint = "Start from csp.domain, the values left, and only ever remove."
            return Finding("added", "brought a value back.", detail, hint, legal=legal)
        if right & ~after:
            gone = case.label(x, members(right & ~after)[0])
            detail = f"It took {gone} from {case.name(x)}, which must keep {case.values(x, right)}."
            return Finding("removed", "removed too much.", detail, too_many, legal=legal)
    arcs = [
        (x, y)
        for x, y in inconsistent_arcs(case.problem, seen.masks)
        if seen.masks[x] & ~supported(case.problem, seen.masks, x, y) & ~legal[x]
    ]
    x, y = next((arc for arc in arcs if arc[1] in case.focus), arcs[0])
    detail = unsupported(case, seen.masks, x, y)
    return Finding("left", "stopped too early.", detail, too_few, legal=legal, marked=((x, y),))


def wrong_verdict(seen: Observation, legal: Masks | None, wipe_out: str) -> Finding | None:
    """A true result after a wipe-out, or a false one without. `wipe_out` describes it."""
    if legal is None and seen.value:
        code = "unreported" if 0 in seen.masks else "unnoticed"
        hint = "An empty domain means that there is no solution. When do you look for one?"
        if code == "unnoticed":
            hint = (
                "A domain should have ended up empty. Which value has no support, but is still "
                "there?"
            )
        return Finding(code, "missed an empty domain.", wipe_out, hint, "False")
    if legal is not None and not seen.value and seen.masks == legal:
        detail = "The domains are right and none is empty, so the result must be true."
        hint = 'The result means "no domain is empty", not "something changed". Is it returned?'
        return Finding(
            "false", "reported an empty domain, but none is empty.", detail, hint, "True", legal
        )
    return None
