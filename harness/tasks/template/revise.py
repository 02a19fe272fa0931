"""revise: remove the values of one variable that have no support in another."""

from collections.abc import Collection

from cspgrade import Call, Case, Draw, Label, Mistake, Returns, Task, Wrong, fails_only_by
from cspgrade.cases import Shape, assigned_consistently, draw_shape, problem_of, random_problem
from cspgrade.judging import BY_CONSTRAINTS, require_domains
from cspgrade.mistakes import name_misreadings, passes
from cspgrade.wording import name

task = Task(
    "revise",
    "csp, xi, xj",
    "Remove from xi exactly the values with no support in xj. Return whether you removed any.",
    returns=Returns.TRUTH,
)
task.parts += BY_CONSTRAINTS


def _between_neighbors(case: Case) -> Case | None:
    xi, xj = case.arguments()
    return case if xj in case.state.neighbors(xi) else None


def _tight_pair(draw: Draw) -> Shape:
    return draw_shape(
        draw,
        sizes=(2, 2),
        widths=(2, 3),
        graphs=("chain",),
        mixes=(("table",),),
        looseness=(15, 35),
    )


@task.cases(count=150, admit=_between_neighbors)
def arcs(draw: Draw) -> Case | None:
    shape, rng = draw_shape(draw, sizes=(2, 3), widths=(2, 6), looseness=(15, 60)), draw.random
    problem = assigned_consistently(random_problem(shape, rng), rng, rng.choice((0, 0, 0, 1, 2)))
    return Case.of(problem, *rng.choice(problem.arcs())) if problem.arcs() else None


@task.cases(count=2, more=4, admit=_between_neighbors)
def wide(draw: Draw) -> Case:
    """xi is wide, and values without support are spread all over it."""
    rng = draw.random
    problem = random_problem(_tight_pair(draw), rng, first_width=rng.randint(120, 140))
    return Case.of(problem, *problem.variables)


@task.cases(count=1, more=4, admit=_between_neighbors)
def late_support(draw: Draw) -> Case:
    """xj is wide, and the only support of a value comes near its end."""
    shape, rng = _tight_pair(draw), draw.random
    values = shape.values(rng.randint(120, 140))
    xj, xi = shape.names(2, rng)
    domains = [values[:-1], [values[-1], values[-2], values[0]]]
    return Case.of(problem_of(domains, [(0, "==", 1)], [xj, xi]), xi, xj)


@task.check(title="Right removals")
def removal(call: Call) -> None:
    """Remove from `xi` exactly the values that go with no value left in `xj`, even if none remains.
    Change nothing else. Return whether you removed any value.
    """
    _require_revised(call, *call.asked)


def _require_revised(call: Call, xi: Label, xj: Label) -> None:
    problem = call.state
    kept = problem.supported(xi, xj)
    right, lost = problem.with_domain(xi, kept), problem.domain(xi) - kept
    if kept or call.state_after.domain(xi):
        require_domains(
            call,
            right,
            too_few="Does every value of xi get compared with the values left in xj?",
            too_many="One support is enough for a value to stay, and only xi may lose values.",
        )
    if call.result != bool(lost):
        raise Wrong(
            "pruned correctly, but gave the wrong result.",
            code="flag",
            detail=f"{name(xi)} lost {lost or 'nothing'}.",
            hint="The result says whether you removed any value, not only the last one that you "
            "tried.",
            expected=bool(lost),
            domains=right,
        )


name_misreadings(task, removal)


def _keeps(call: Call, values: Collection[Label]) -> bool:
    """Whether xi ends with these values, and every other domain as it was."""
    return call.state_after.has_domains_of(call.state.with_domain(call.asked[0], values))


@task.mistake("This happens when a list shrinks while a loop runs over it. What do you loop over?")
def skips_after_removal(call: Call) -> bool:
    """Skips the value after each one it removes."""
    problem, (xi, xj) = call.state, call.asked
    values, supported = list(problem.domain(xi)), problem.supported(xi, xj)
    for a in values:
        if a not in supported:
            values.remove(a)  # the very mistake
    return _keeps(call, values)


@task.mistake("Several values may have no support. Remember that you removed one, and continue.")
def first_removal_only(call: Call) -> bool:
    """Stops after the first removal."""
    problem, (xi, xj) = call.state, call.asked
    unsupported = list(problem.domain(xi) - problem.supported(xi, xj))
    return _keeps(call, problem.domain(xi) - unsupported[:1])


@task.mistake("A value needs one partner in xj, not all of them. When can you be sure it has none?")
def first_clash(call: Call) -> bool:
    """Drops a value at its first conflict."""
    problem, (xi, xj) = call.state, call.asked
    theirs = problem.domain(xj)
    return _keeps(call, [a for a in problem.domain(xi) if problem.partners(xi, a, xj) == theirs])


@task.mistake("A value that was pruned from xj supports nothing. Which domain do you read?")
def initial_domain(call: Call) -> bool:
    """Accepts support from values that are gone."""
    problem, (xi, xj) = call.state, call.asked
    return _keeps(call, problem.with_domain(xj, problem.initial_domain(xj)).supported(xi, xj))


@task.mistake("An arc has a direction: the first variable loses values, the second is only read.")
def wrong_variable(call: Call) -> bool:
    """Prunes xj in place of xi."""
    xi, xj = call.asked
    return passes(lambda call: _require_revised(call, xj, xi), call)


task.recognizes(
    Mistake(
        "revise.wrong-result",
        "removal",
        "Prunes correctly but returns the wrong result",
        "AC-1 and AC-3 rely on this result. Can a later value overwrite what an earlier set?",
        fails_only_by("flag"),
    ),
)
task.attempts = (
    *("assumes-not-equal", "swapped-values", "skips-after-removal", "first-removal-only"),
    *("first-clash", "initial-domain", "wrong-variable"),
)
