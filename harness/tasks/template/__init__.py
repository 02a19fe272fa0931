"""The template form: students fill in the functions of solver.py."""

from . import (
    ac1,
    ac3,
    backtracking_search,
    count_conflicts,
    forward_check,
    is_complete,
    is_consistent,
    mac_search,
    min_conflicts,
    order_domain_values,
    revise,
    select_unassigned_variable,
    timed,
)
from .suspects import SUSPECTS

# In the order in which a student should write them.
FUNCTIONS = {
    module.task.id: module.task
    for module in (
        is_complete,
        is_consistent,
        backtracking_search,
        revise,
        ac1,
        ac3,
        forward_check,
        select_unassigned_variable,
        order_domain_values,
        mac_search,
        count_conflicts,
        min_conflicts,
    )
}
ASSIGNMENT = [*FUNCTIONS.values(), *timed.TASKS]
for _task in FUNCTIONS.values():
    _task.suspects = SUSPECTS
