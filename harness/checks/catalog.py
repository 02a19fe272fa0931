"""All tasks that judge one function, in the order in which a student should write them."""

from dataclasses import replace

from harness.checks import (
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
)
from harness.checks.model import Task
from harness.checks.side_effects import blaming_changes

TASKS: dict[str, Task] = {
    module.TASK.id: blaming_changes(module.TASK) if module.TASK.is_question else module.TASK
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
# Each timed task, and the task whose function it times.
TIMED: dict[str, str] = {
    "timed_backtracking": "backtracking_search",
    "timed_mac": "mac_search",
    "timed_min_conflicts": "min_conflicts",
}
PROGRAMS: dict[str, Task] = {task.id: task for task in programs.TASKS}


def task_under(task_id: str, degree_rule: str) -> Task:
    """The task as a course that pins the degree rule judges it."""
    task = TASKS[task_id]
    pinned = select_unassigned_variable.tie_break(degree_rule)
    return replace(task, checks=tuple(pinned if c.name == pinned.name else c for c in task.checks))
