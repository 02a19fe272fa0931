"""The crossword project of CS50's Introduction to AI with Python: eight methods of one class.

A case starts with the lines of a structure file, and then has either a word list or the domains.
A slot, which the course calls a Variable, is the tuple of that class's arguments.
"""

from .ac3 import ac3
from .assignment_complete import assignment_complete
from .backtrack import backtrack
from .consistent import consistent
from .enforce_node_consistency import enforce_node_consistency
from .order_domain_values import order_domain_values
from .revise import revise
from .select_unassigned_variable import select_unassigned_variable

ASSIGNMENT = [
    enforce_node_consistency,
    revise,
    ac3,
    assignment_complete,
    consistent,
    order_domain_values,
    select_unassigned_variable,
    backtrack,
]
