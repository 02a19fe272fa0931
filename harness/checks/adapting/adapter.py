"""The adapter: how to build and read a course's class, and the template's tasks on it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import Any

from harness.checks.adapting.extra_cases import chains, empty_domains
from harness.checks.adapting.fitting import Fit
from harness.checks.adapting.words import reworded
from harness.checks.call import Call, Wrong
from harness.checks.case import Case
from harness.checks.model import Group, Mistake, fails_only_by
from harness.checks.task import Decorated, Task, collected
from harness.checks.worker_code import require_portable
from harness.common.errors import did_you_mean
from harness.problems.rules import COMPARISONS
from harness.sandbox.inside.calls_format import Adaptation, Watch

# Built by hand from tables or from "==", so that no steering brings them within a few comparisons.
_NEED_ANY_RULE = (
    *("late_support", "more_late_support", "ladders", "more_ladders"),
    *("many_arcs", "more_many_arcs", "relays", "cascades", "ring", "more_ring"),
    *("last_value", "more_last_values", "long"),
)


class Adapter:
    """`constraints` lists the comparisons that the class can hold; by default it takes any rule.

    `one_value_is_assigned` is for a class that keeps no assignment beside its domains.
    `assign` names its method for a choice, such as "csp.CSP.assign". Without it, a search is
    judged by its result alone. `words` replaces phrases of hints and demands by the course's.
    `folders` are where students keep their files and the course's, for running an example.
    """

    def __init__(
        self,
        *,
        constraints: Sequence[str] = (),
        one_value_is_assigned: bool = False,
        assign: str = "",
        words: Mapping[str, str] | None = None,
        folders: Sequence[str] = (),
    ) -> None:
        if constraints and not {"!="} <= set(constraints) <= set(COMPARISONS):
            raise ValueError(f'constraints must list "!=", and only these: {" ".join(COMPARISONS)}')
        if assign and "." not in assign:
            raise ValueError(f'assign must read like "module.Class.method", not {assign!r}')
        self._kinds = tuple(constraints)
        self._settings = Adaptation(one_value_is_assigned, assign, tuple(folders))
        self._words = {"csp.assign": assign.partition(".")[2]} if assign else {}
        self._words |= words or {}
        self._hooks: dict[str, Callable[..., Any]] = {}
        self._made: dict[str, tuple[Task, Sequence[str]]] = {}  # with the helpers that it may have

    def builds(self, function: Decorated) -> Decorated:
        """From `domains`, `constraints` as (x, y, rule) and `assignment`, the course's object."""
        return self._hook("builds", function)

    def reads(self, function: Decorated) -> Decorated:
        """From that object, its domains and its assignment, each as a dict by variable name.

        Where one value is assigned, the domains alone.
        """
        return self._hook("reads", function)

    def variable(self, function: Decorated) -> Decorated:
        """From that object and a name, the variable as students' functions take and return it."""
        return self._hook("variable", function)

    def _hook(self, role: str, function: Decorated) -> Decorated:
        if self._made:
            raise ValueError(f"@adapter.{role} must come before the first adapter.task")
        self._hooks[role] = require_portable(function)
        return function

    def task(
        self,
        id: str,
        *,
        function: str | Sequence[str] = (),
        parameters: str = "",
        helpers: Sequence[str] | None = None,
        without: Collection[str] = (),
        weights: Mapping[str, int] | None = None,
    ) -> Task:
        """The built-in task, on the course's class. `function` and `helpers` are as for a Task.

        `without` names checks, groups of cases and mistakes that the course has no use for.
        `weights` gives checks, by name, other shares of the points.
        """
        if lacking := [role for role in ("builds", "reads") if role not in self._hooks]:
            raise ValueError(f"@adapter.{lacking[0]} must come before the first adapter.task")
        original, say = _built_in(id), partial(reworded, words=self._words)
        _require_known(original, without, weights or {})
        task = Task(
            id,
            parameters or original.parameters,
            say(original.summary),
            returns=original.returns,
            function=function,
            is_question=original.is_question,
            needs_written_helpers=original.needs_written_helpers,
        )
        task.adaptation = self._settings._replace(variable_arguments=2 if id == "revise" else 1)
        task.reworded = say
        task.parts, task.is_another_algorithm = [*original.parts], original.is_another_algorithm
        task.attempts, task.suspects = original.attempts, original.suspects
        for role, hook in self._hooks.items():
            task.hook(role, hook)
        fit = Fit(
            self._kinds,
            self._settings.one_value_is_assigned,
            "variable" in self._hooks,
            task.returns,
        )
        self._add_checks(task, original, fit, without, weights or {})
        task.recognizes(*self._mistakes(task, original, without))
        self._made[id] = task, original.helpers if helpers is None else helpers
        for one, wanted in self._made.values():
            one.helpers = tuple(helper for helper in wanted if helper in self._made)
        return task

    def _add_checks(
        self,
        task: Task,
        original: Task,
        fit: Fit,
        without: Collection[str],
        weights: Mapping[str, int],
    ) -> None:
        barred = (*without, *(_NEED_ANY_RULE if self._kinds else ()))
        groups = {g.name: self._group(fit, g) for g in original.groups if g.name not in barred}
        core = original.checks[0]
        asks_more = fit.one_value_is_assigned and task.id == "is_complete"
        extra = []
        if self._kinds and core.name == "fixpoint":
            extra = [fit.group(Group("chains", 24, partial(chains, self._kinds)))]
        for check in original.every_check:
            own = [group for group in check.groups if group.name in groups]
            is_seen = any(groups[group.name].watch == group.watch for group in own)
            if check.name == core.name or (is_seen and check.name not in without):
                kept = (*(groups[group.name] for group in own), *extra * (check.name == core.name))
                demands = task.reworded(check.demands)
                weight = weights.get(check.name, check.weight * (4 if asks_more else 1))
                task.add_check(replace(check, groups=kept, demands=demands, weight=weight))
        if asks_more and "empty_domain" not in without:
            _add_empty_domain_check(task, fit)

    def _group(self, fit: Fit, group: Group) -> Group:
        is_seen = group.watch == Watch.CHOICES and self._settings.assign
        return replace(fit.group(group), watch=group.watch if is_seen else Watch.NOTHING)

    def _mistakes(self, task: Task, original: Task, without: Collection[str]) -> Iterator[Mistake]:
        checks = {check.name for check in task.checks}
        lacks_long = all(group.name != "long" for group in task.groups)
        for mistake in original.mistakes:
            name = mistake.id.partition(".")[2]
            if mistake.check in checks and name not in (*without, *["step-limit"] * lacks_long):
                title, hint = task.reworded(mistake.title), task.reworded(mistake.hint)
                yield replace(mistake, title=title, hint=hint)


def _built_in(task_id: str) -> Task:
    # By name, since the template is itself written with the API that exports this class.
    with collected():
        functions: dict[str, Task] = import_module("harness.tasks.template").FUNCTIONS
    usable = [name for name, task in functions.items() if not task.is_local_search]
    if task_id not in usable:
        raise ValueError(f"an adapter has no task {task_id!r}. It has {', '.join(usable)}.")
    return functions[task_id]


def _require_known(task: Task, names: Collection[str], weights: Mapping[str, int]) -> None:
    known = [one.name for one in (*task.groups, *task.checks[1:])] + ["empty_domain"]  # type: ignore[attr-defined]
    known += [mistake.id.partition(".")[2] for mistake in task.mistakes]
    for name in set(names) - set(known):
        raise ValueError(f"{task.id} has no {name!r} to go without.{did_you_mean(name, known)}")
    checks = [check.name for check in task.checks]
    for name, weight in weights.items():
        if name not in checks:
            raise ValueError(f"{task.id} has no check {name!r}.{did_you_mean(name, checks)}")
        if type(weight) is not int or weight < 1:
            raise ValueError(f"the weight of {name} must be a whole number, from 1 up")


def _add_empty_domain_check(task: Task, fit: Fit) -> None:
    group = fit.group(Group("empty_domains", 6, empty_domains, _has_empty_domain))

    @task.check(title="Empty domains", cases=[(group,)])
    def empty_domain(call: Call) -> None:
        """A variable with no value left is not assigned."""
        if call.result:
            detail = f"{call.case.name(call.case.masks.index(0))} has no value left."
            raise Wrong("returned True too soon.", detail=detail, expected=False, code="empty")

    task.groups.append(group)
    task.recognizes(
        Mistake(
            "is_complete.empty-domain",
            "empty_domain",
            "Takes an empty domain for an assignment",
            "Propagation can take a variable's last value. Assigned means exactly one is left.",
            fails_only_by("empty"),
        )
    )


def _has_empty_domain(case: Case) -> Case | None:
    return case if 0 in case.masks else None
