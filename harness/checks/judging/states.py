"""What may be true of a problem's state."""

from harness.checks.case import Case
from harness.problems.definitions import forward_checked, solution_within


def assigned_agree(case: Case) -> bool:
    return next(case.problem.clashes(case.picks), None) is None


def is_forward_checked(case: Case, *, but_for: int | None = None) -> bool:
    assigned = [x for x, a in enumerate(case.picks) if a >= 0 and x != but_for]
    return assigned_agree(case) and all(
        forward_checked(case.problem, case.masks, case.picks, x) == case.masks for x in assigned
    )


def is_solvable(case: Case) -> bool:
    return solution_within(case.problem, case.masks) is not None
