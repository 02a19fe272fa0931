"""backtracking_search: plain depth-first search over consistent assignments."""

from cspgrade import Call, Case, Draw, Mistake, OnTimeout, Returns, Task, Watch, fails_only_by
from cspgrade.cases import (
    add_patience_cases,
    add_pigeonhole_case,
    draw_shape,
    first_fit_fails,
    problem_of,
    random_problem,
)
from cspgrade.judging import BY_CONSTRAINTS, require_solution
from cspgrade.mistakes import name_hidden_choices, name_search_mistakes
from cspgrade.steps import require_consistent_choices, require_depth_first

task = Task(
    "backtracking_search",
    "csp",
    "Return a solution, or None if there is none, by plain depth-first backtracking.",
    returns=Returns.SOLUTION,
    helpers=(
        *("is_complete", "is_consistent", "count_conflicts", "revise", "ac1", "ac3"),
        *("forward_check", "select_unassigned_variable", "order_domain_values"),
    ),
)
task.parts += BY_CONSTRAINTS
task.is_another_algorithm = lambda failed: "consistent" in failed or "depth_first" in failed


@task.cases(count=50, watch=Watch.CHOICES)
def mixed(draw: Draw) -> Case:
    return Case.of(random_problem(draw_shape(draw, sizes=(1, 5), widths=(1, 3)), draw.random))


@task.cases(count=60, watch=Watch.CHOICES)
def dead_ends(draw: Draw) -> Case | None:
    shape, rng = draw_shape(draw, sizes=(3, 6), widths=(2, 3)), draw.random
    solvable = rng.random() < 0.7
    for _ in range(40):
        problem = random_problem(shape, rng)
        needs_search = first_fit_fails(problem) and problem.arc_consistent() is not None
        if needs_search and problem.is_solvable() == solvable:
            return Case.of(problem)
    return None


small = mixed + dead_ends + add_pigeonhole_case(task)
add_patience_cases(task, decoys=1)


@task.cases(count=1, on_timeout=OnTimeout.SKIP)
def thrashing(draw: Draw) -> Case:
    """The first value fails only at the last variable, over 10,000 assignments later."""
    domains = [range(width) for width in (2, *[3] * 6, *[2] * 3, 1)]
    return Case.of(problem_of(domains, [(0, "!=", len(domains) - 1)]))


@task.check(weight=6, title="Right answers")
def solution(call: Call) -> None:
    """Return a solution, or `None` when there is none. Never give up early. Any order of variables
    and values is fine, with or without recursion. Pruning is not needed, and costs no points.
    """
    require_solution(
        call, "After a dead end, is the choice fully undone, and is the next value tried?"
    )


@task.check(weight=2, title="Consistent choices", cases=[small])
def consistent(call: Call) -> None:
    """Never extend an inconsistent assignment. Assigning first and testing after is fine."""
    require_consistent_choices(call)


@task.check(weight=2, cases=[small])
def depth_first(call: Call) -> None:
    """Finish a branch before you build on the next, and never build on the same assignment again
    after reaching it in another variable order.
    """
    require_depth_first(call)


name_search_mistakes(task)
name_hidden_choices(task, "consistent", "depth_first")
task.recognizes(
    Mistake(
        "backtracking_search.tests-too-late",
        "consistent",
        "Goes deeper after a conflict",
        "A conflict never goes away further down. Finding it at once is what backtracking saves.",
        fails_only_by("extended"),
    ),
    Mistake(
        "backtracking_search.every-variable-order",
        "depth_first",
        "Tries every order of the variables",
        "The order does not matter: A then B is the same as B then A. Branch on values only.",
        fails_only_by("repeated"),
    ),
)
task.attempts = ("step-limit", "isolated-variable", "no-unassign")
