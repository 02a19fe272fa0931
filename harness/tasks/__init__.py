"""The built-in assignments: one module or package per task, written as a course would write it."""

from harness.tasks import (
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
    programs,
    revise,
    select_unassigned_variable,
    timed,
)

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
PROGRAMS = {task.id: task for task in (programs.dfsb, programs.dfsb_plus, programs.minconflicts)}
BY_FORM = {"template": FUNCTIONS | {task.id: task for task in timed.TASKS}, "programs": PROGRAMS}
