"""ac1: arc consistency by sweeping all arcs."""

from collections.abc import Sequence
from functools import partial

from cspgrade import Call, Mistake, Returns, State, Task, Trial, Wrong, fails_only_by
from cspgrade.cases import add_propagation_cases
from cspgrade.judging import BY_CONSTRAINTS, require_fixpoint
from cspgrade.mistakes import ends_like, name_missed_wipe_out
from cspgrade.steps import ONE_PASS_READS, arc_visits, require_own_work, with_bystanders
from cspgrade.wording import listing, name

ONE_PASS_REPEATS = 2  # it asks about a pair of values once in each direction

task = Task(
    "ac1",
    "csp",
    "Sweep all arcs until nothing changes. Return False if a domain empties, else True.",
    returns=Returns.TRUTH,
    helpers=("revise",),
)
task.parts += BY_CONSTRAINTS
task.is_another_algorithm = lambda failed: "sweeps" in failed
_, ladders = add_propagation_cases(task, mixed_count=65)


@task.check(weight=4, title="Right domains")
def fixpoint(call: Call) -> None:
    """Return false if a domain empties. Otherwise return true, with exactly the values removed that
    arc consistency removes. Assigned variables are revised like any other.
    """
    require_fixpoint(call)


def _on_most(trials: Sequence[Trial]) -> tuple[str, str] | None:
    """Starting over at each change is legal, and reaches arcs that come last only once."""
    return ("no-sweep", "") if 2 * sum(bool(t.code) for t in trials) > len(trials) else None


@task.check(cases=[ladders], admit=with_bystanders, tally=_on_most)
def sweeps(call: Call) -> None:
    """A sweep is one pass over all arcs. After a sweep that changed something, go over all arcs
    again, affected or not. Calling `ac3` fails this test.
    """
    visits = arc_visits(call)
    if visits.repeats > ONE_PASS_REPEATS:
        return
    if visits.reads in ONE_PASS_READS and visits.is_live:
        raise Wrong(
            "did not sweep again.",
            code="no-sweep",
            detail="This problem needs several sweeps, but the arcs between "
            f"{listing(map(name, visits.watched))} were looked at only once.",
            hint="AC-1 is the simple one: after any change, it goes over all arcs again.",
        )
    require_own_work(call, "ac3", code="no-sweep", hint="AC-1 is the simple one: let it sweep.")


def _after_sweeps(count: int, problem: State) -> State:
    """A count of 0 stands for one sweep per variable."""
    return problem.revised(problem.arcs() * (count or len(problem.variables)))


def _while_last_arc_changes(problem: State) -> State:
    arcs = problem.arcs()
    while True:
        before_last = problem.revised(arcs[:-1])
        problem = before_last.revised(arcs[-1:])
        if problem == before_last:
            return problem


name_missed_wipe_out(task)
task.recognizes(
    Mistake(
        "ac1.single-sweep",
        "fixpoint",
        "Sweeps only once",
        "A late removal can take away the support of a value that you looked at earlier.",
        ends_like(partial(_after_sweeps, 1)),
    ),
    Mistake(
        "ac1.fixed-sweeps",
        "fixpoint",
        "Sweeps a fixed number of times",
        "No number is enough for every problem. What tells you that you are finished?",
        ends_like(*(partial(_after_sweeps, n) for n in (0, 2, 3, 4, 5, 10))),
    ),
    Mistake(
        "ac1.last-arc-decides",
        "fixpoint",
        "Only the last arc decides whether to sweep again",
        "After any change, you need another sweep. Can a later arc overwrite your flag?",
        ends_like(_while_last_arc_changes),
    ),
    Mistake(
        "ac1.is-ac3",
        "sweeps",
        "Uses a work list",
        "That is AC-3. You write both so that you can compare them: let this one sweep.",
        fails_only_by("no-sweep"),
    ),
)
task.attempts = ("misses-wipe-out", "fixed-sweeps", "last-arc-decides")
