"""One call of a student's function: build its problem, call it, and write down what it did."""

from __future__ import annotations

import marshal
import operator
import reprlib
from collections.abc import Mapping, Sized
from itertools import islice
from random import Random
from types import ModuleType
from typing import Any

from csp import CSP
from harness.problems.rules import Label, rule_of
from harness.sandbox.inside.calls_format import FOREIGN, UNASSIGNED
from harness.sandbox.inside.watchers import WATCHERS, Choices, Watcher

_brief = reprlib.Repr()
_brief.maxdict = _brief.maxlist = _brief.maxtuple = 12
_brief.maxother = 80


class Call:
    """Values travel back as positions in the initial domains, and sets of them as bit masks."""

    variables: tuple[Label, ...]
    domains: tuple[tuple[Label, ...], ...]

    def __init__(self, function: str, returns: str, watch: str, case: bytes) -> None:
        problem, masks, picks, arguments, takes_rng, seed, watched = marshal.loads(case)
        self.variables, self.domains, constraints = problem
        self.size, self.seed = len(self.variables), seed
        self._function, self._returns = function, returns
        self._arguments = (*arguments, Random(seed)) if takes_rng else arguments
        self._watcher: Watcher = WATCHERS[watch](self, watched)
        self.records_steps = isinstance(self._watcher, Choices)
        self._masks_of: list[dict[Any, int]] = []
        names = self.variables
        self._csp: CSP = self._watcher.problem_class(
            dict(zip(names, self.domains)),
            [(names[c[0]], names[c[1]], rule_of(c, self.domains)) for c in constraints],
        )
        for name, domain, mask, pick in zip(names, self.domains, masks, picks):
            if pick >= 0:
                self._csp.assign(name, domain[pick])
            elif mask.bit_count() < len(domain):
                self._csp.set_domain(name, [a for i, a in enumerate(domain) if mask >> i & 1])
        self._before = dict(self._csp._domains), dict(self._csp._assignment)
        self._answer: dict[str, Any] = {}

    def make(self, solver: ModuleType) -> None:
        function = getattr(solver, self._function)
        with self._watcher.watching(self._csp):
            result = function(self._csp, *self._arguments)
            value = getattr(self, f"_as_{self._returns}")(result)
        shown = repr(result) if type(result) is bool else _brief.repr(result)[:300]
        self._answer = {"value": value, "shown": shown}

    def observe(self, reply: dict[str, Any]) -> None:
        """Add what happened to the reply. What did not change is left out."""
        reply.update(self._answer)
        reply.update(self._watcher.report())
        if self._answer and self._returns != "solution":
            csp, (domains, assignment) = self._csp, self._before
            if csp._domains != domains:
                reply["masks"] = self.masks(csp._domains)
            if csp._assignment != assignment:
                reply["picks"] = self.picks(csp._assignment)
            if csp._undo:
                reply["open"] = len(csp._undo)

    def masks(self, domains: Mapping[Label, tuple[Label, ...]]) -> list[int]:
        self._masks_of = self._masks_of or [{full: (1 << len(full)) - 1} for full in self.domains]
        masks = []
        for name, initial, known in zip(self.variables, self.domains, self._masks_of):
            left = tuple(domains[name])
            if left not in known:
                known[left] = sum([1 << i for i, a in enumerate(initial) if a in left])
            masks.append(known[left])
        return masks

    def picks(self, assignment: Mapping[Label, Label]) -> list[int]:
        return [
            position(assignment[name], domain) if name in assignment else UNASSIGNED
            for name, domain in zip(self.variables, self.domains)
        ]

    # Each of these gives None for a result of the wrong sort.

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
        solution = {name: result[name] for name in islice(result.keys(), self.size + 1)}
        return self.picks(solution) if set(solution) <= set(self.variables) else None


def position(item: Any, choices: tuple[Label, ...]) -> int:
    """Where the item is among the choices. An object that merely claims to be equal is not."""
    if type(item) not in (int, str, tuple, float):
        if hasattr(item, "__index__"):
            item = operator.index(item)
        elif isinstance(item, (str, tuple)):
            item = str(item) if isinstance(item, str) else tuple(item)
        else:
            return FOREIGN
    try:
        return choices.index(item)
    except ValueError:
        return FOREIGN
