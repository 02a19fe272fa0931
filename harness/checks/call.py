"""One call of a student's function as a check sees it, and who is at fault if the check raises."""

from __future__ import annotations

import copy
import sys
import traceback
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property
from random import Random
from types import FrameType
from typing import Any, Protocol

from harness.checks.case import Case
from harness.checks.data_case import DataCase, as_students_know
from harness.checks.model import Check, Figures, Finding, Group, Scene, state_after
from harness.checks.observation import Observation
from harness.checks.result_types import conformed, described
from harness.checks.state import Arc, State
from harness.common.errors import GraderError, at_own_line
from harness.common.text import printable
from harness.sandbox.inside.calls_format import Returns
from harness.sandbox.inside.plain_data import decoded, not_plain

_OF_EACH_TYPE: tuple[Any, ...] = ([], {}, set(), (), "", 0, 0.0, (0, 0))
_OF_ITEMS = ("unhashable type", "cannot unpack non-iterable")


class Wrong(AssertionError):
    """The student's fault. The message follows the function's name: "missed a dead end."

    `detail` says how the example shows it, and `shows` adds figures, as `@task.shows` does.
    `code` names the kind of fault, for `fails_only_by`; by default it is the line that raised.
    `expected_in_words` is for an answer that is no single value. For a case that is a `Case`, the
    example can show the right `domains`, the `marked` constraints and a `replay` of the steps.
    """

    def __init__(
        self,
        message: str,
        *,
        hint: str = "",
        expected: object = ...,
        detail: str = "",
        code: str = "",
        shows: Figures | None = None,
        expected_in_words: str = "",
        domains: State | None = None,
        marked: Iterable[Arc] = (),
        replay: Callable[[], list[Scene]] | None = None,
    ) -> None:
        super().__init__(message)
        self.hint, self.expected = hint, expected_in_words if expected is ... else repr(expected)
        self.detail, self.code, self.shows = detail, code, shows
        self.domains, self.marked, self.replay = domains, tuple(marked), replay

    def finding(self, case: Any) -> Finding:
        return Finding(
            self.code,
            printable(str(self), 600),
            printable(self.detail, 600),
            printable(self.hint, 600),
            printable(self.expected, 300),
            legal=self.domains.masks if self.domains else None,
            marked=case.state.places(self.marked) if isinstance(case, Case) else (),
            replay=self.replay,
            figures=self.shows,
        )


class Found(Wrong):
    """A fault that a judge on masks has described already."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(
            finding.headline, hint=finding.hint, detail=finding.detail, code=finding.code
        )
        self._finding = finding

    def finding(self, case: Any) -> Finding:
        return self._finding


def raise_if(finding: Finding | None) -> None:
    if finding is not None:
        raise Found(finding)


class Signature(Protocol):
    """What a call needs to know of its task."""

    returns: Returns
    result_type: object
    is_local_search: bool


class Call:
    """`case` and `seen` are the fast view, in which values are positions and domains bit masks."""

    def __init__(self, task: Signature, group: Group | None, case: Any, seen: Observation) -> None:
        self._task, self.group, self.case, self.seen = task, group, case, seen

    @cached_property
    def args(self) -> tuple[Any, ...]:
        """The arguments before the call."""
        case = self.case
        return case.arguments() if isinstance(case, DataCase) else self._in(case.masks, case.picks)

    @cached_property
    def after(self) -> tuple[Any, ...]:
        """The same arguments after it."""
        if isinstance(self.case, DataCase):
            return tuple(decoded(self.seen.after, as_students_know))
        return self._in(self.seen.masks or self.case.masks, self.seen.picks or self.case.picks)

    @property
    def state(self) -> State:
        """Of a `Case`: the problem before the call."""
        state: State = self.case.state
        return state

    @property
    def state_after(self) -> State:
        return state_after(self.case, self.seen)

    @property
    def asked(self) -> tuple[Any, ...]:
        """Of a `Case`: the arguments that follow the problem."""
        arguments: tuple[Any, ...] = self.case.arguments()
        return arguments

    @property
    def shown(self) -> str:
        """The result as Python prints it."""
        return self.seen.shown

    @cached_property
    def result(self) -> Any:
        value, task = self.seen.value, self._task
        if isinstance(self.case, Case):
            return _labeled(self.case, task.returns, value)
        value = decoded(value, as_students_know)
        return value if task.result_type is None else conformed(value, task.result_type)

    def _in(self, masks: tuple[int, ...], picks: tuple[int, ...]) -> tuple[Any, ...]:
        csp = as_students_know(self.case.problem.to_data(), masks, picks)
        return (csp, *self.case.arguments(), *[Random(self.case.seed)] * self._task.is_local_search)

    def judged_by(self, check: Check) -> Finding | None:
        if isinstance(self.case, DataCase) and (finding := self._wrong_type()):
            return finding
        try:
            outcome = check.function(self)
        except AssertionError as error:
            return _finding(check, self.case, error)
        except (Exception, SystemExit) as error:
            if self._result_caused(error, check):
                return self._of_wrong_type(f"The test could not use it: {error}.")
            advice = " If a result of the wrong type can cause that, give the Task `returns=`."
            raise GraderError(at_own_line(error, check.function) + advice) from error
        if outcome is not None and not isinstance(outcome, Finding):
            raise GraderError(
                f"the check {check.name} returned a value. It must raise Wrong, or use assert."
            )
        return outcome

    def agrees_with(self, mistake: Callable[[Call], Any]) -> bool:
        try:
            return self.seen.failure is None and bool(mistake(self))
        except Exception:  # an odd result fits no model, and a name is never worth a score
            return False

    def _wrong_type(self) -> Finding | None:
        if kind := not_plain(self.seen.value):
            return self._of_wrong_type(f"It holds a {kind}, which is not plain data.")
        try:
            _ = self.result
        except TypeError:
            return self._of_wrong_type(f"It must be {described(self._task.result_type)}.")
        return None

    def _of_wrong_type(self, detail: str) -> Finding:
        hint = "Return what the handout asks for, on every path through the function."
        return Finding(
            "sort", "returned something of the wrong type.", printable(detail, 300), hint
        )

    def _result_caused(self, error: BaseException, check: Check) -> bool:
        """Whether the line fails on any result of this type, and works on one of another."""
        if not isinstance(error, (TypeError, AttributeError)) or "result" not in vars(self):
            return False
        code = getattr(check.function, "__code__", None)
        lines = [n for frame, n in traceback.walk_tb(error.__traceback__) if frame.f_code is code]
        if not lines:
            return False
        own = type(self.result)
        passing = {type(one) for one in _OF_EACH_TYPE if self._gets_past(lines[0], check, one)}
        if own in passing:
            return any(words in str(error) for words in _OF_ITEMS)
        return bool(passing) and self._task.result_type is None

    def _gets_past(self, line: int, check: Check, result: Any) -> bool:
        """Whether the check, given this result, reaches the line and raises nothing there."""
        call, reached = Call(self._task, self.group, self.case, self.seen), set[int]()
        vars(call)["result"] = copy.copy(result)

        def note(frame: FrameType, _event: str, _argument: object) -> Any:
            if frame.f_code is not check.function.__code__:
                return None
            reached.add(frame.f_lineno)
            return note

        before = sys.gettrace()
        sys.settrace(note)
        try:
            check.function(call)
        except (TypeError, AttributeError) as error:
            return line in reached and traceback.extract_tb(error.__traceback__)[1].lineno != line
        except Exception:
            pass
        finally:
            sys.settrace(before)
        return line in reached


def _finding(check: Check, case: Any, error: AssertionError) -> Finding:
    """Its code is the place that raised, so that shrinking keeps to one fault."""
    if isinstance(error, Wrong):
        found = error.finding(case)
    else:
        headline = f'did not pass the test "{check.title}".'
        found = Finding("", headline, printable(str(error), 600), check.demands)
    if found.code and found.hint:
        return found
    *_, (_, line) = traceback.walk_tb(error.__traceback__)
    hint = found.hint or printable(check.demands, 600)
    return replace(found, code=found.code or f"line {line}", hint=hint)


def _labeled(case: Case, returns: Returns, value: Any) -> Any:
    """A result of the fast view in the student's own terms. None stands for one of another sort."""
    problem = case.problem
    if value is None or returns in (Returns.TRUTH, Returns.COUNT):
        return value
    if returns == Returns.VARIABLE:
        return problem.variables[value]
    if returns == Returns.VALUES:
        return [problem.domains[case.focus[0]][a] if a >= 0 else None for a in value]
    pairs = zip(problem.variables, problem.domains, value or ())
    return {name: domain[a] for name, domain, a in pairs if a >= 0} or None
