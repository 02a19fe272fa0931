"""Four tasks of a made-up course. docs/own-tasks.md walks through them."""

from itertools import combinations, pairwise, product

from hypothesis import strategies as st

from cspgrade import CSP, Call, Draw, Task, Wrong
from cspgrade.strategies import problems

node_consistency = Task(
    "node_consistency",
    "csp, banned",
    "Remove the values that `banned` lists for each variable. Return False if a domain empties.",
    returns=bool,
)


@node_consistency.cases(count=100)
def with_banned_values(draw: Draw) -> tuple:
    csp = draw(problems())
    chosen = draw(st.lists(st.sampled_from(csp.variables), unique=True))
    return csp, {v: draw(st.sets(st.sampled_from(csp.domain(v)))) for v in chosen}


@node_consistency.check
def removes_exactly_the_banned_values(call: Call) -> None:
    """Remove each banned value and no other. Say whether every variable has a value left."""
    (before, banned), (after, _) = call.args, call.after
    left = {v: set(before.domain(v)) - banned.get(v, set()) for v in before.variables}
    if call.result != all(left.values()):
        raise Wrong("gave the wrong answer.", expected=not call.result)
    if call.result and left != {v: set(after.domain(v)) for v in left}:
        raise Wrong("left the wrong values.", hint="Is each banned value pruned, and no other?")


is_solution = Task(
    "is_solution",
    "csp",
    "Say whether every variable is assigned and every constraint holds.",
    returns=bool,
)


@is_solution.cases
def fully_assigned(draw: Draw) -> tuple:
    return (draw(problems(variables=(1, 4), assigned="all")),)


@is_solution.cases
def partly_assigned(draw: Draw) -> tuple:
    return (draw(problems(assigned=True, consistent=True)),)


def breaks_nothing(csp: CSP, values: dict) -> bool:
    return all(csp.allows(x, a, y, b) for (x, a), (y, b) in combinations(values.items(), 2))


@is_solution.check(weight=3)
def right_answers(call: Call) -> None:
    """Return true exactly when the assignment is complete and breaks no constraint."""
    (csp,) = call.args
    right = len(csp.assignment) == len(csp.variables) and breaks_nothing(csp, csp.assignment)
    if call.result != right:
        raise Wrong("gave the wrong answer.", expected=right)


@is_solution.mistake(hint="An assignment with a variable left over is no solution yet.")
def accepts_partial_assignments(call: Call) -> bool:
    """Does not ask whether every variable is assigned."""
    (csp,) = call.args
    return call.result == breaks_nothing(csp, csp.assignment)


@is_solution.check
def changes_nothing(call: Call) -> None:
    """Leave the assignment as you found it."""
    assert call.after[0].assignment == call.args[0].assignment, "The assignment has changed."


exam_schedule = Task(
    "exam_schedule",
    "exams, slots, students",
    "Return a `CSP` with a variable per exam and the values `range(slots)`, in which nobody has "
    "two exams in one slot. `students` has each student's set of exams.",
    returns=CSP,
)


@exam_schedule.cases(count=60)
def small_schools(draw: Draw) -> tuple:
    exams = ["art", "bio", "chem", "drama"][: draw(st.integers(1, 4))]
    students = st.lists(st.sets(st.sampled_from(exams), max_size=3), max_size=3)
    return exams, draw(st.integers(1, 3)), draw(students)


@exam_schedule.check
def has_exactly_the_right_solutions(call: Call) -> None:
    """Its solutions are exactly the schedules without a clash. Any constraints will do."""
    (exams, slots, students), csp = call.args, call.result
    if set(csp.variables) != set(exams):
        raise Wrong("does not have one variable per exam.")
    if any(set(csp.domain(exam)) - set(range(slots)) for exam in exams):
        raise Wrong("offers a slot that does not exist.")
    for chosen in product(range(slots), repeat=len(exams)):
        schedule = dict(zip(exams, chosen))
        right = all(len({schedule[exam] for exam in own}) == len(own) for own in students)
        offered = all(slot in csp.domain(exam) for exam, slot in schedule.items())
        if right != (offered and breaks_nothing(csp, schedule)):
            raise Wrong(f"{'forbids' if right else 'allows'} the schedule {schedule}.")


shortest_path = Task(
    "shortest_path",
    "roads, start, goal",
    "Return a cheapest list of towns from `start` to `goal`, or None if there is no way. "
    "`roads[a][b]` is the cost of the one-way road from `a` to `b`.",
    returns=list[str] | None,
)


@shortest_path.cases(count=200)
def small_maps(draw: Draw) -> tuple:
    towns, rng = "ABCDEF"[: draw(st.integers(2, 6))], draw.random
    roads = {
        a: {b: rng.randint(1, 9) for b in towns if b != a and rng.random() < 0.5} for a in towns
    }
    return roads, rng.choice(towns), rng.choice(towns)


def costs(roads: dict, path: list, goal: str) -> list[int]:
    """Of every way to go on without a loop: too slow for a solution, and fine for a judge."""
    if path[-1] == goal:
        return [sum(roads[a][b] for a, b in pairwise(path))]
    return [c for b in roads[path[-1]] if b not in path for c in costs(roads, [*path, b], goal)]


@shortest_path.check
def finds_a_cheapest_path(call: Call) -> None:
    """Any path of the least cost is right. It includes both ends."""
    (roads, start, goal), path = call.args, call.result
    least = min(costs(roads, [start], goal), default=None)
    if path is None:
        assert least is None, "There is a way, and it found none."
        return
    assert (path[:1], path[-1:]) == ([start], [goal]), "The path does not join start and goal."
    assert all(b in roads.get(a, ()) for a, b in pairwise(path)), "One of its roads is made up."
    if (cost := sum(roads[a][b] for a, b in pairwise(path))) > least:
        raise Wrong(f"took a path of cost {cost}, and there is one of cost {least}.")
