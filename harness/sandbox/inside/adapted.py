"""One call of a built-in task, on a course's own class."""

from __future__ import annotations

import traceback
from contextlib import nullcontext
from itertools import islice
from types import ModuleType
from typing import Any

from harness.sandbox.inside.adapted_choices import AdaptedChoices
from harness.sandbox.inside.adapted_objects import CourseProblem, State
from harness.sandbox.inside.calls import Answers, Hooks, called, shown
from harness.sandbox.inside.calls_format import Adaptation, Returns, Watch
from harness.sandbox.inside.course import COURSE_PREFIX
from harness.sandbox.inside.positions import Positions
from harness.sandbox.inside.readers import AdaptedReader, Reader
from harness.sandbox.inside.watchers import Ending


class AdaptedCall(Answers):
    """It reports in positions, as a call on our own class does."""

    def __init__(
        self, function: str, returns: str, watch: str, how: Adaptation, case: tuple[Any, ...]
    ) -> None:
        self._problem, masks, picks, self._arguments, self.seed, _ = case
        super().__init__(*self._problem[:2])
        self.hooks: Hooks = {}
        self._function, self._returns, self._how = function, returns, how
        self._given = State(list(masks), list(picks))
        self.records_steps = watch == Watch.CHOICES
        self._ending = Ending(self, ()) if watch == Watch.ENDING else None
        self._choices: AdaptedChoices | None = None
        self._answer: dict[str, Any] = {}

    def make(self, solver: ModuleType) -> None:
        how = self._how
        self._course = CourseProblem(
            self.hooks, how.one_value_is_assigned, self._problem, self._given
        )
        if not self._reads_back():
            code = self.hooks["reads"].__code__
            place = f"{code.co_filename.removeprefix(COURSE_PREFIX)} line {code.co_firstlineno}"
            wanted = "domains" if how.one_value_is_assigned else "(domains, assignment)"
            return self._fail("course", f"{place}: it must return the {wanted} that were built")
        if self.records_steps:
            try:
                self._choices = AdaptedChoices(self._course, how.assign, self._function)
            except (ImportError, AttributeError) as error:
                return self._fail("course", f"the adapter's assign={how.assign!r}: {error}")
        function = called(solver, self._function, self.hooks)
        with self._watching():
            result = function(self._course.own, *self._own_arguments())
            value = getattr(self, f"_as_{self._returns}")(result)
        self._answer = {"value": value, "shown": shown(result)}
        return None

    def reader(self, positions: Positions) -> Reader:
        search = self._function.rpartition(".")[2] * (self._returns == Returns.SOLUTION)
        return AdaptedReader(self._course, self._how.assign, search)

    def observe(self, reply: dict[str, Any]) -> None:
        if "value" in self._answer and self._returns != Returns.SOLUTION:
            try:
                self._answer |= self._course.state()._asdict()
            except Exception as error:  # it could be read before the call
                self._fail("unusable", f"It left a problem that cannot be read: {error}")
        reply.update(self._answer)
        if self._choices:
            reply["steps"] = self._choices.rows
        if self._ending:
            reply.update(self._ending.report())

    def _fail(self, kind: str, message: str) -> None:
        failure = {"kind": kind, "error": "", "message": message[:500], "frames": []}
        self._answer = {"failure": failure}

    def _reads_back(self) -> bool:
        try:
            return self._course.state() == self._given
        except (TypeError, ValueError, LookupError, AttributeError) as error:
            files = (frame.filename for frame in traceback.extract_tb(error.__traceback__))
            if any(file.startswith(COURSE_PREFIX) for file in files):
                raise
            return False

    def _watching(self) -> Any:
        if self._ending:
            return self._ending.watching(self._course.own)
        return self._choices.watching() if self._choices else nullcontext()

    def _own_arguments(self) -> list[Any]:
        """Arcs, two variables, or one variable and perhaps a value."""
        own, arguments = dict(zip(self.variables, self._course.variables)), self._arguments
        if arguments and isinstance(arguments[0], list):
            return [[(own[x], own[y]) for x, y in arguments[0]]]
        count = self._how.variable_arguments
        return [*(own[name] for name in arguments[:count]), *arguments[count:]]

    def _as_variable(self, result: Any) -> int | None:
        return place if (place := self._course.place(result)) >= 0 else None

    def _solution(self, result: Any) -> list[int] | None:
        keys = islice(result.keys(), self.size + 1)
        return self._course.picks({variable: result[variable] for variable in keys})
