"""The tasks that time a search on the instance files that the assignment lists."""

from cspgrade import Kind, Task

from . import backtracking_search, mac_search, min_conflicts

TASKS = [
    Task(task_id, "", f"Time {search.id}.", kind=Kind.TIMED, times=search)
    for task_id, search in (
        ("timed_backtracking", backtracking_search.task),
        ("timed_mac", mac_search.task),
        ("timed_min_conflicts", min_conflicts.task),
    )
]
SEARCHES = {task.id: task.times.id for task in TASKS if task.times}
