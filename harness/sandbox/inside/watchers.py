"""Ways of watching how a function works, as opposed to what it returns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TYPE_CHECKING, Any

from csp import CSP, Domain, Step, Value, Variable
from harness.sandbox.inside.calls_format import MAX_STEPS

if TYPE_CHECKING:
    from harness.sandbox.inside.calls import Call

_trials = [0]  # how many question functions are running


class Watcher:
    """Watches nothing."""

    problem_class: type[CSP] = CSP

    def __init__(self, call: Call, watched: tuple[int, ...]) -> None:
        self._call = call

    def watching(self, csp: CSP) -> AbstractContextManager[None]:
        return nullcontext()

    def report(self) -> dict[str, Any]:
        return {}


class _StepList(list[Step]):
    def append(self, step: Step) -> None:
        if not _trials[0] and len(self) < MAX_STEPS:
            list.append(self, step)


def unrecorded(question: Callable[..., Any]) -> Callable[..., Any]:
    """A function that only answers a question can make no choice, whatever it assigns."""

    def asked(*arguments: Any, **options: Any) -> Any:
        _trials[0] += 1
        try:
            return question(*arguments, **options)
        finally:
            _trials[0] -= 1

    if hasattr(question, "__dict__"):
        asked.__dict__ = question.__dict__
    return asked


class Choices(Watcher):
    """Each call of assign, as [variable, value, *assignment before, *domains before]."""

    with_domains = True

    @contextmanager
    def watching(self, csp: CSP) -> Iterator[None]:
        csp.steps = self._steps = _StepList()
        yield

    def report(self) -> dict[str, Any]:
        call = self._call
        place = {name: x for x, name in enumerate(call.variables)}
        places = [{a: i for i, a in enumerate(domain)} for domain in call.domains]
        nothing = [-1] * call.size
        rows = []
        for name, value, assignment, domains in getattr(self, "_steps", ()):
            picks = nothing.copy()
            for other, theirs in assignment.items():
                picks[place[other]] = places[place[other]][theirs]
            row = [place[name], places[place[name]][value], *picks]
            rows.append(row + call.masks(domains) if self.with_domains else row)
        return {"steps": rows}


class Moves(Choices):
    """The same without the domains, which local search does not use."""

    with_domains = False


class Looks(Watcher):
    """How often some variables are looked at: the most repeated question, the fewest reads."""

    def __init__(self, call: Call, watched: tuple[int, ...]) -> None:
        asked: Counter[frozenset[tuple[Variable, Value]]] = Counter()
        reads = {call.variables[x]: 0 for x in watched}
        self._asked, self._reads = asked, reads

        class WatchedCSP(CSP):
            def allows(self, x: Variable, a: Value, y: Variable, b: Value) -> bool:
                allowed = CSP.allows(self, x, a, y, b)
                if x in reads and y in reads:
                    asked[frozenset(((x, a), (y, b)))] += 1
                return allowed

            def domain(self, v: Variable) -> Domain:
                values = CSP.domain(self, v)
                if v in reads:
                    reads[v] += 1
                return values

        self.problem_class = WatchedCSP

    def report(self) -> dict[str, Any]:
        repeats, reads = max(self._asked.values(), default=0), min(self._reads.values(), default=0)
        return {"counts": {"repeats": repeats, "reads": reads}}


WATCHERS: dict[str, type[Watcher]] = {
    "": Watcher,
    "choices": Choices,
    "moves": Moves,
    "looks": Looks,
}
