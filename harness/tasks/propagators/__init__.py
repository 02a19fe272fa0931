"""Toronto's CSC384: propagators and orderings for the search in cspbase.py."""

from . import prop_fc, prop_gac
from .orderings import ord_dh, ord_mrv, val_lcv

ASSIGNMENT = [prop_fc.task, prop_gac.task, ord_mrv, ord_dh, val_lcv]
