"""The cases, checks and mistakes that prop_FC and prop_GAC have in common."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from random import Random
from typing import Any

from cspgrade import Call, Mistake, Task, fails_only_by

from . import judging
from .cases import Source, Test, add_cases, calls_in_a_search, roots, unpropagated
from .examples import on_the_courses_objects
from .judging import listed, says_ok
from .outcomes import judged, missing, read
from .states import Domains, Meaning, State, is_dead_end, is_settled

AS_EVER = "Report a dead end and list what you prune, as with a `newVar`."

_SUSPECTS = {
    "never-requeues": (r"get_cons_with_var\((?!newVar)", r"prune_value\("),
    "each-constraint-once": (r"get_cons_with_var\((?!newVar)",),
    "lists-values-again": (r"\.domain\(", r"prune_value\("),
    "ignores-scope-order": (r"\.check\(",),
    "looks-too-far": (r"get_n_unasgn|get_unasgn_vars",),
    "drops-list-at-dead-end": (r"return\W+False",),
    "dead_ends": (r"cur_domain_size|len\(.*cur_domain", r"prune_value\("),
    "without_newvar": (r"\bif\b.*newVar",),
    "only_newvar": (r"get_all_cons\(",),
}


def is_after_a_choice(state: State, meaning: Meaning) -> bool:
    """Whether a search with a right propagator has just assigned newVar."""
    return state.var in state.assigned and is_settled(state.before_assigning(), meaning)


def has_work_elsewhere(state: State, meaning: Meaning) -> bool:
    """Whether newVar's constraints have nothing to prune, and one far from them has."""
    near = {x for _, scope in state.rules_on(state.var) for x in scope}
    around = state._replace(rules=[rule for rule in state.rules if near & set(rule[1])])
    return (
        state.var in state.assigned
        and is_settled(around, meaning)
        and not is_settled(state, meaning)
    )


def define(
    task: Task,
    meanings: Sequence[Meaning],
    deep_cases: Mapping[str, tuple[int, Source, Test]],
    *,
    prunes: str,
    starts: str,
    hint: str,
) -> None:
    """The first meaning is the rule, and the others are also right without a newVar.

    `prunes` and `starts` are for the handout, and `hint` for a value that should have gone.
    """
    meaning = meanings[0]
    on_the_courses_objects(task, meaning)
    in_a_search = calls_in_a_search(meaning)

    def goes_on(state: State) -> bool:
        return is_after_a_choice(state, meaning) and not is_dead_end(meaning(state))

    def ends(state: State) -> bool:
        return is_after_a_choice(state, meaning) and is_dead_end(meaning(state))

    def is_first(state: State) -> bool:
        return state.var is None

    def is_elsewhere(state: State) -> bool:
        return has_work_elsewhere(state, meaning)

    def prunes_several(state: State) -> bool:
        return len({x for x, _ in missing(state.current, meaning(state))}) > 1

    def needs_a_wide_constraint(state: State) -> bool:
        return meaning(state) != meaning(without_wide_constraints(state))

    def takes_steps(state: State) -> bool:
        """No constraint empties a domain alone."""
        return not any(is_dead_end(state.after_one_look([rule])) for rule in state.rules)

    def ends_at_once(state: State) -> bool:
        return is_dead_end(meaning(state))

    def early_calls(rng: Random) -> Iterator[State]:
        return (state._replace(var=None) for state in unpropagated(rng))

    going_on = [
        add_cases(task, "choices", 40, in_a_search, goes_on),
        add_cases(task, "several_neighbors", 50, in_a_search, goes_on, prunes_several),
        add_cases(task, "wide_constraints", 50, in_a_search, goes_on, needs_a_wide_constraint),
        *(
            add_cases(task, name, count, source, goes_on, is_telling)
            for name, (count, source, is_telling) in deep_cases.items()
        ),
    ]
    ending = [
        add_cases(task, "wipe_outs", 40, in_a_search, ends),
        add_cases(task, "wipe_outs_in_steps", 40, in_a_search, ends, takes_steps),
    ]
    starting = [
        add_cases(task, "first_calls", 20, roots, is_first),
        add_cases(task, "first_prunings", 30, roots, is_first, prunes_several),
        add_cases(task, "first_wipe_outs", 20, roots, is_first, ends_at_once),
        add_cases(task, "late_first_calls", 30, early_calls, is_first),
    ]
    elsewhere = add_cases(task, "work_elsewhere", 20, unpropagated, is_elsewhere)

    @task.check(weight=5, title="Right pruning", cases=going_on, demands=prunes)
    def pruning(call: Call) -> None:
        with judged(call) as (state, outcome):
            judging.require_pruning(state, outcome, meaning(state), hint)

    @task.check(weight=3, cases=ending)
    def dead_ends(call: Call) -> None:
        """Return False when a variable has no value left, at once or at the end. Leave the
        assignment as you found it.
        """
        with judged(call) as (state, outcome):
            judging.judge_dead_end(state, outcome, meaning)

    @task.check(weight=3, title="The list of pruned values", cases=[*going_on, *ending])
    def pruned_list(call: Call) -> None:
        """List each `(variable, value)` that this call has pruned, once, and no other. This holds
        at a dead end too, since the search restores from the list.
        """
        with judged(call) as (state, outcome):
            judging.judge_list(state, outcome)

    @task.check(weight=2, title="Without a newVar", cases=starting, demands=f"{starts} {AS_EVER}")
    def without_newvar(call: Call) -> None:
        with judged(call) as (state, outcome):
            from_all = f"With None, start from all constraints. {hint}"
            judging.judge_start(state, outcome, meanings, from_all)
            judging.judge_list(state, outcome)

    @task.check(title="Starts from newVar", cases=[elsewhere])
    def only_newvar(call: Call) -> None:
        """With a `newVar`, start from the constraints on it, and not from all."""
        with judged(call) as (state, outcome):
            judging.judge_reach(state, outcome)

    name_common_mistakes(task, meaning)
    task.suspects = _SUSPECTS


def prunes_like(call: Call, model: Callable[[State], Domains]) -> bool:
    state, outcome = read(call)
    domains = model(state)
    if is_dead_end(domains):
        return not says_ok(outcome) or is_dead_end(outcome.current)
    return outcome.current == domains


def without_wide_constraints(state: State) -> State:
    return state._replace(rules=[rule for rule in state.rules if len(rule[1]) <= 2])


def is_binary(arguments: tuple[Any, ...]) -> bool:
    return all(len(scope) <= 2 for _, scope in State.of(arguments).rules)


def name_common_mistakes(task: Task, meaning: Meaning) -> None:
    @task.mistake(check="pruning", hint="A constraint can have any number of variables.")
    def binary_only(call: Call) -> bool:
        """Skips constraints of three or more variables."""
        return prunes_like(call, lambda state: meaning(without_wide_constraints(state)))

    @task.mistake(check="pruning", hint="The list only records. var.prune_value(value) removes.")
    def only_lists(call: Call) -> bool:
        """Lists values without pruning them."""
        state, outcome = read(call)
        is_due = meaning(state) != state.current
        return outcome.left == state.left and bool(listed(outcome)) == is_due

    @task.mistake(check="without_newvar", hint="With None there is work to do, unlike in prop_BT.")
    def idle_without_newvar(call: Call) -> bool:
        """Does nothing when newVar is None."""
        state, outcome = read(call)
        return says_ok(outcome) and outcome.left == state.left

    for name, check, title, *codes in (
        ("misses-wipe-out", "dead_ends", "Does not report an empty domain", "unreported"),
        ("leaves-a-value-assigned", "dead_ends", "Leaves a value that it tried", "assigned"),
        (
            "drops-list-at-dead-end",
            "pruned_list",
            "Leaves removals out of the list at a dead end",
            "unlisted at a dead end",
        ),
        ("lists-values-again", "pruned_list", "Lists values that are gone already", "old", "twice"),
        ("ignores-newvar", "only_newvar", "Looks at constraints far from newVar", "elsewhere"),
    ):
        task.recognizes(Mistake(f"{task.id}.{name}", check, title, "", fails_only_by(*codes)))
