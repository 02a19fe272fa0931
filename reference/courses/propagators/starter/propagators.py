"""Propagators for cspbase's bt_search, and an ordering of variables.

A propagator returns (ok, pruned). `ok` is False at a dead end. `pruned` has each (variable, value)
that this call removed, once, also at a dead end. `newVar` has just been assigned, or is None.
"""


def prop_FC(csp, newVar=None):
    """Forward check the constraints that have one unassigned variable."""


def prop_GAC(csp, newVar=None):
    """Prune until every value has a support in every constraint."""


def ord_mrv(csp):
    """Return an unassigned variable with the fewest values left."""
