"""One call of a student's function: build its problem, call it, and write down what it did."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Sized
from functools import partial, reduce
from itertools import islice
from random import Random
from types import ModuleType
from typing import Any

from csp import CSP
from harness.sandbox.inside import plain_data
from harness.sandbox.inside.calls_format import FOREIGN, Returns
from harness.sandbox.inside.positions import Positions, position
from harness.sandbox.inside.readers import OwnReader, Reader, TaskReader
from harness.sandbox.inside.watchers import WATCHERS, Choices, Watcher

Hooks = dict[str, Callable[..., Any]]  # the course's functions for a task, by their role
_brief = reprlib.Repr()
_brief.maxdict = _brief.maxlist = _brief.maxtuple = 12
_brief.maxother = 80


def shown(result: Any) -> str:
    return repr(result) if type(result) is bool else _brief.repr(result)[:300]


def called(solver: ModuleType, name: str, hooks: Hooks) -> Callable[..., Any]:
    """The student's function, or the course's `calls`, which may ask for it by keyword."""
    if (bridge := hooks.get("calls")) is None:
        return reduce(getattr, name.split("."), solver)  # type: ignore[return-value]
    code = bridge.__code__
    wanted = code.co_varnames[code.co_argcount :][: code.co_kwonlyargcount]
    return partial(bridge, **{keyword: called(solver, name, {}) for keyword in wanted[:1]})


class DataCall:
    """With any arguments. They travel back whole, and so does the result."""

    records_steps = False

    def __init__(self, function: str, returns: str, tree: Any, seed: int, size: int) -> None:
        self.hooks: Hooks = {}
        self.size, self.seed = size, seed
        self._function, self._returns, self._before = function, returns, tree
        self._arguments = plain_data.decoded(tree, partial(plain_data.built, CSP))
        self._answer: dict[str, Any] = {}

    def make(self, solver: ModuleType) -> None:
        result = called(solver, self._function, self.hooks)(*self._arguments)
        value = bool(result) if self._returns == Returns.TRUTH else plain_data.encoded(result)
        self._answer = {"value": value, "shown": shown(result)}

    def reader(self, positions: Positions) -> Reader:
        if "replay" in self.hooks:
            return TaskReader(self.hooks["replay"], positions)
        csp = next((one for one in self._arguments if isinstance(one, CSP)), None)
        return OwnReader(csp, positions) if csp else Reader()

    def observe(self, reply: dict[str, Any]) -> None:
        reply.update(self._answer)
        if self._answer and (after := plain_data.encoded(self._arguments)) != self._before:
            reply["after"] = after


class Answers(Positions):
    """Reading a result as positions. Each `_as_` method gives None for one of the wrong sort."""

    _arguments: tuple[Any, ...]

    def _as_truth(self, result: Any) -> bool:
        return bool(result)

    def _as_count(self, result: Any) -> int | None:
        whole = hasattr(result, "__index__") or (type(result) is float and result.is_integer())
        return int(result) if whole and abs(result) < 10**9 else None

    def _as_variable(self, result: Any) -> int | None:
        place = position(result, self.variables)
        return None if place == FOREIGN else place

    def _as_values(self, result: Any) -> list[int] | None:
        try:
            values = iter(result)
        except TypeError:
            return None
        domain = self.domains[self.variables.index(self._arguments[0])]
        return [position(a, domain) for a in islice(values, 2 * len(domain) + 2)]

    def _as_solution(self, result: Any) -> list[int] | bool | None:
        # Every problem has a variable, so an empty collection solves none.
        if result is None or result is False or (isinstance(result, Sized) and not len(result)):
            return False
        if not hasattr(result, "keys"):
            return None
        return self._solution(result)

    def _solution(self, result: Any) -> list[int] | None:
        solution = {name: result[name] for name in islice(result.keys(), self.size + 1)}
        return self.picks(solution) if set(solution) <= set(self.variables) else None


class ProblemCall(Answers):
    """On one problem, of which only positions travel back. That is many times faster."""

    def __init__(
        self, function: str, returns: str, watch: str, takes_rng: bool, case: tuple[Any, ...]
    ) -> None:
        problem, masks, picks, arguments, self.seed, watched = case
        self.hooks: Hooks = {}
        super().__init__(*problem[:2])
        self._function, self._returns = function, returns
        self._arguments = (*arguments, Random(self.seed)) if takes_rng else arguments
        # Not given `self`: a cycle would keep each call's problem until the next collection.
        self._watcher: Watcher = WATCHERS[watch](Positions(*problem[:2]), watched)
        self.records_steps = isinstance(self._watcher, Choices)
        self._csp: CSP = plain_data.built(self._watcher.problem_class, problem, masks, picks)
        self._before = dict(self._csp._domains), dict(self._csp._assignment)
        self._answer: dict[str, Any] = {}

    def make(self, solver: ModuleType) -> None:
        function = called(solver, self._function, self.hooks)
        with self._watcher.watching(self._csp):
            result = function(self._csp, *self._arguments)
            value = getattr(self, f"_as_{self._returns}")(result)
        self._answer = {"value": value, "shown": shown(result)}

    def reader(self, positions: Positions) -> Reader:
        return OwnReader(self._csp, positions)

    def observe(self, reply: dict[str, Any]) -> None:
        """Add what happened to the reply. What did not change is left out."""
        reply.update(self._answer)
        reply.update(self._watcher.report())
        if self._answer and self._returns != Returns.SOLUTION:
            csp, (domains, assignment) = self._csp, self._before
            if csp._domains != domains:
                reply["masks"] = self.masks(csp._domains)
            if csp._assignment != assignment:
                reply["picks"] = self.picks(csp._assignment)
            if csp._undo:
                reply["open"] = len(csp._undo)
