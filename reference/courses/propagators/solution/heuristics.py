"""The degree heuristic, and the least constraining value."""

from __future__ import annotations

from cspbase import CSP, Variable


def ord_dh(csp: CSP) -> Variable:
    """The variable with the most say over those that are still open."""

    def degree(var: Variable) -> int:
        return sum(constraint.get_n_unasgn() > 1 for constraint in csp.get_cons_with_var(var))

    return max(csp.get_all_unasgn_vars(), key=degree)


def val_lcv(csp: CSP, var: Variable) -> list[object]:
    """First the value that leaves the neighbors the most room."""

    def ruled_out(value: object) -> int:
        var.assign(value)
        lost = {
            (neighbor, other)
            for constraint in csp.get_cons_with_var(var)
            for neighbor in constraint.get_unasgn_vars()
            for other in neighbor.cur_domain()
            if not constraint.has_support(neighbor, other)
        }
        var.unassign()
        return len(lost)

    return sorted(var.cur_domain(), key=ruled_out)
