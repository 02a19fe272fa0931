"""Cases that any complete search must get through."""

from functools import partial
from itertools import combinations

from harness.checks.building.shapes import ShapeRange, shaped
from harness.checks.case import Case
from harness.checks.model import Admit, OnTimeout, any_case
from harness.checks.task import Draw, Groups, Task
from harness.problems.definitions import clashing_neighbors, closure, replaced, ruled_out
from harness.problems.problem import UNASSIGNED, Masks, Problem, members
from harness.problems.rules import Constraint
from harness.sandbox.inside.calls_format import Watch

LAST_VALUE_WIDTH = 12


def _build_long(colors: int, decoys: int) -> Case:
    """Only the gate's last value gives a clique the extra color that it needs."""
    clique = range(1, colors + 2)
    bait_width = 2 * len(clique)  # makes the gate's last value the most constraining
    few, enough = (1 << colors) - 1, (1 << colors + 1) - 1
    constraints: list[Constraint] = [(0, x, "table", (few,) * decoys + (enough,)) for x in clique]
    constraints += [(x, y, "!=", ()) for x, y in combinations(clique, 2)]
    constraints.append((0, len(clique) + 1, "table", ((1 << bait_width) - 1,) * decoys + (1,)))
    widths = [decoys + 1, *[colors + 1] * len(clique), bait_width]
    domains = tuple(tuple(range(width)) for width in widths)
    return Case.fresh(Problem(tuple(range(len(widths))), domains, tuple(constraints)))


def _last_value(width: int) -> Case:
    """Only the gate's last value works, and it is also the most constraining one."""
    dead = range(width - 1)
    blocks = tuple(0b11 << 2 * block for block in dead)
    other_block = tuple(sum(blocks) ^ blocks[a // 2] for a in range(2 * len(dead)))
    constraints = (
        (0, 1, "table", (*blocks, 0b1)),
        (0, 2, "table", (*blocks, 0b100)),
        (1, 2, "table", other_block),
    )
    domains = tuple(tuple(range(n)) for n in (width, 2 * len(dead), 2 * len(dead)))
    return Case.fresh(Problem((0, 1, 2), domains, constraints))


def greedy_fails(problem: Problem) -> bool:
    picks = [UNASSIGNED] * problem.size
    for x, domain in enumerate(problem.domains):
        fitting = [a for a in range(len(domain)) if not clashing_neighbors(problem, picks, x, a)]
        if not fitting:
            return True
        picks[x] = fitting[0]
    return False


def failure_depth(problem: Problem, masks: Masks) -> tuple[bool, int]:
    """Whether MRV and LCV find a solution, and the height of their tallest failed subtree."""
    undecided = [(mask.bit_count(), x) for x, mask in enumerate(masks) if mask & mask - 1]
    if not undecided:
        return True, 0
    (_, x), nobody, tallest = min(undecided), (UNASSIGNED,) * problem.size, 0
    for a in sorted(members(masks[x]), key=partial(ruled_out, problem, masks, nobody, x)):
        below = closure(problem, replaced(masks, x, 1 << a), [x])
        solved, height = (False, 0) if below is None else failure_depth(problem, below)
        if solved:
            return True, max(tallest, height)
        tallest = max(tallest, height + 1)
    return False, tallest


def pigeonhole_case(task: Task, admit: Admit = any_case) -> Groups:
    @task.cases(count=1, admit=admit, watch=Watch.CHOICES)
    def pigeonhole(draw: Draw) -> Case | None:
        """No lookahead refutes five different values out of four. It takes real choices."""
        return shaped(draw, lambda s, rng: Case.fresh(s.clique(5, 4, range(5), rng)), ShapeRange())

    return pigeonhole


def patience_cases(task: Task, decoys: int) -> None:
    """Add cases whose first choices, by order and by MRV and LCV alike, all fail."""

    @task.cases(count=1)
    def last_value(draw: Draw) -> Case:
        return _last_value(LAST_VALUE_WIDTH)

    @task.cases(count=4)
    def more_last_values(draw: Draw) -> Case:
        return _last_value(draw.random.randint(6, 9))

    @task.cases(count=1, on_timeout=OnTimeout.SKIP)
    def long(draw: Draw) -> Case:
        return _build_long(6, decoys)
