"""The groups of cases that were constants, as today's tasks have them."""

from harness.checks.model import Group
from harness.retired.catalog import PROGRAMS
from harness.tasks.template import FUNCTIONS

PROGRAM_TASKS = tuple(PROGRAMS.values())


def _groups(task_id: str, *names: str) -> tuple[Group, ...]:
    by_name = {group.name: group for group in (FUNCTIONS | PROGRAMS)[task_id].groups}
    return tuple(by_name[name] for name in names)


(IS_COMPLETE,) = _groups("is_complete", "states")
(IS_CONSISTENT,) = _groups("is_consistent", "questions")
(FORWARD_CHECK,) = _groups("forward_check", "states")
(COUNT_CONFLICTS,) = _groups("count_conflicts", "questions")
REVISE = _groups("revise", "arcs", "wide", "late_support")
SELECT = _groups("select_unassigned_variable", "states", "ties", "wide", "hub")
ORDER = _groups("order_domain_values", "states", "wide")
MIXED, CLASHING, DEEP, LADDERS = _groups("ac1", "mixed", "clashing", "deep", "ladders")
MANY_ARCS, ARCS = _groups("ac3", "many_arcs", "arcs")
SMALL_SEARCHES = _groups("backtracking_search", "mixed", "dead_ends", "pigeonhole")
THRASHING, LAST_VALUE, PIGEONHOLE = _groups(
    "backtracking_search", "thrashing", "last_value", "pigeonhole"
)
(ANY,) = _groups("mac_search", "mixed")
CONSISTENT = _groups(
    "mac_search", "open", "dead_ends", "deep_dead_ends", "ring", "wide", "unsolvable", "pigeonhole"
)
SMOOTH, UNSOLVABLE, CROWDED, LOPSIDED, LONG_RUN, TRAPS = _groups(
    "min_conflicts", "smooth", "unsolvable", "crowded", "lopsided", "long_run", "traps"
)
ENDURANCE = _groups("min_conflicts", "endure_300", "endure_3000")
SMALL, RIGID, SPARSE, UNCOLORABLE = _groups("dfsb", "small", "rigid", "sparse", "unsolvable")
ROOMY, ISOLATED, PLATEAUS, HOPELESS = _groups(
    "minconflicts", "roomy", "isolated", "plateaus", "unsolvable"
)
