"""A task: one function to write, the cases that it is called on, and the checks of each call."""

from __future__ import annotations

import ast
import copy
import inspect
import keyword
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from enum import Enum, auto
from random import Random
from typing import TYPE_CHECKING, Any, Protocol, TypeVar, overload

from harness.checks.board import Board
from harness.checks.call import Call
from harness.checks.model import (
    Admit,
    Check,
    Figures,
    Group,
    Mistake,
    OnTimeout,
    Part,
    Tally,
    Trial,
    any_case,
)
from harness.checks.result_types import require_understood
from harness.checks.worker_code import WorkerCode, require_portable
from harness.common.own_code import parsed
from harness.sandbox.inside.calls_format import Adaptation, Returns, Watch

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

Value = TypeVar("Value")
CheckFunction = TypeVar("CheckFunction", bound=Callable[[Call], Any])
Decorated = TypeVar("Decorated", bound=Callable[..., Any])
Groups = tuple[Group, ...]
_made: ContextVar[list[Task] | None] = ContextVar("made", default=None)


class Draw(Protocol):
    """Hypothesis's `draw`. `random` is a generator of this case's own, from the course's seed."""

    random: Random

    def __call__(self, strategy: SearchStrategy[Value], /) -> Value: ...


class Kind(Enum):
    FUNCTION = auto()  # a function of solver.py, on small cases
    TIMED = auto()  # another task's function, on instance files
    PROGRAM = auto()  # a whole program, on both


class Task:
    """`id` is the student's function, and `parameters` what stands between its parentheses.

    `returns` is the type to demand before any check runs, such as `list[int]` or `dict | None`.
    `helpers` are tasks that this one may call, and that get a stand-in where they are wrong.
    `function` is the student's code as module and qualified name, such as "bank.Account.withdraw",
    or several places where it may be.
    The other options are for tasks on the fast view of one problem; see docs/api.md.
    """

    def __init__(
        self,
        id: str,
        parameters: str,
        summary: str,
        *,
        returns: object = None,
        helpers: Sequence[str] = (),
        function: str | Sequence[str] = (),
        kind: Kind = Kind.FUNCTION,
        times: Task | None = None,
        is_question: bool = False,
        is_local_search: bool = False,
        needs_written_helpers: bool = False,
    ) -> None:
        if not id.isidentifier() or keyword.iskeyword(id):
            raise ValueError(f"a task's id is the name of a function, which {id!r} cannot be")
        self.id, self.parameters, self.summary, self.kind = id, parameters, summary, kind
        self.parameter_names = _names(parameters)
        self.returns = returns if isinstance(returns, Returns) else Returns.DATA
        self.result_type = None if isinstance(returns, Returns) else require_understood(returns)
        if returns is bool:
            self.returns = Returns.TRUTH
        self.helpers = tuple(helpers)
        self.places = (function,) if isinstance(function, str) else tuple(function)
        if bad := [one for one in self.places if not re.fullmatch(r"\w+(\.\w+)+", one)]:
            raise ValueError(f'function must read like "module.name", not {bad[0]!r}')
        self.file, self.name = "", id  # of its function, once an assignment has placed it
        self.hooks: dict[str, Callable[..., Any]] = {}  # the functions that run in the worker
        self.worker_code = WorkerCode((), ())  # those, once an assignment has read their files
        self.adaptation: Adaptation | None = None  # if it runs on a course's own CSP class
        self.reworded: Callable[[str], str] = str  # then, our sentences in the course's words
        self.figures: Callable[..., Figures] | None = None
        self.board: Callable[..., Board] | None = None
        self.smaller: Callable[..., Iterable[tuple[Any, ...]]] | None = None
        self.times = times  # of a timed task, the task whose function it runs
        self.is_question = is_question  # it only answers, so what it assigns is never a choice
        self.is_local_search = is_local_search  # it gets max_steps and rng, and may give up
        self.needs_written_helpers = needs_written_helpers  # it could merely wrap a blank helper
        self.command: tuple[str, ...] = ()  # for a whole program: its file and arguments
        self.groups: list[Group] = []
        self.mistakes: list[Mistake] = []
        self.parts: list[Part] = []
        # The mistakes, by name, whose maker has written most of the function: `known_mistake`.
        self.attempts: tuple[str, ...] = ()
        # By the name of a mistake or a check: patterns for the line where that bug usually is.
        self.suspects: Mapping[str, Sequence[str]] = {}
        # From the finding's code of each failed check: whether another algorithm was run.
        self.is_another_algorithm: Callable[[Mapping[str, str]], bool] = lambda failed: False
        self.functions: list[Callable[..., Any]] = []  # those of its checks, mistakes and parts
        self._checks: list[Check] = []
        if (made := _made.get()) is not None:
            made.append(self)

    def __repr__(self) -> str:
        return f"<Task {self.id}>"

    @property
    def checks(self) -> tuple[Check, ...]:
        """The first is the core. One that names no cases has all."""
        by_name: dict[str, Check] = {}
        for check in self.every_check:
            by_name.setdefault(check.name, check)
        return tuple(by_name.values())

    @property
    def every_check(self) -> list[Check]:
        """With those that share a name, and between which a setting chooses."""
        everything = tuple(self.groups)
        return [c if c.groups else replace(c, groups=everything) for c in self._checks]

    def add_check(self, check: Check) -> None:
        """One that is made already, with its groups."""
        self._checks.append(check)
        self.groups += [group for group in check.groups if group not in self.groups]

    def under(
        self,
        settings: Mapping[str, object],
        command: tuple[str, ...] = (),
        skip: Sequence[str] = (),
    ) -> Task:
        """The task as an assignment with these settings has it."""
        task = copy.copy(self)
        task.command = command
        task._checks = [
            check
            for check in self._checks
            if check.name not in skip
            if not check.only_if
            or settings.get(check.only_if[0], check.only_if[1]) == check.only_if[1]
        ]
        return task

    def core_alone(self) -> Task:
        return self.with_only(self.checks[0])

    def with_only(self, check: Check) -> Task:
        task = copy.copy(self)
        task._checks = [check]
        return task

    @overload
    def cases(self, make: Callable[[Draw], Any], /) -> Groups: ...

    @overload
    def cases(
        self,
        /,
        *,
        count: int = ...,
        name: str = ...,
        more: int = ...,
        admit: Admit = ...,
        watch: Watch = ...,
        on_timeout: OnTimeout = ...,
        must_solve: bool = ...,
    ) -> Callable[[Callable[[Draw], Any]], Groups]: ...

    def cases(
        self,
        make: Callable[[Draw], Any] | None = None,
        /,
        *,
        count: int = 100,
        name: str = "",
        more: int = 0,
        **options: Any,
    ) -> Any:
        """Add a group of cases. The function gets `draw`, and returns the arguments as a tuple.

        `more` adds further cases as a group of their own, since a frozen group never grows.
        """
        if not isinstance(count, int) or count < 1:
            raise ValueError(f"count must be a whole number from 1, not {count!r}")

        if self.adaptation:
            raise ValueError(f"{self.id} has the built-in cases. Put others in a Task of your own")

        def add(function: Callable[[Draw], Any]) -> Groups:
            group = Group(name or function.__name__, count, function, **options)
            if any(group.name == other.name for other in self.groups):
                raise ValueError(f"{self.id} already has cases named {group.name}")
            added = (group, *[replace(group, name=f"more_{group.name}", count=more)] * bool(more))
            self.groups += added
            return added

        return add if make is None else add(make)

    @overload
    def check(self, function: CheckFunction, /) -> CheckFunction: ...

    @overload
    def check(
        self,
        /,
        *,
        weight: int = ...,
        title: str = ...,
        cases: Iterable[Groups] = ...,
        name: str = ...,
        demands: str = ...,
        tally: Tally | None = ...,
        admit: Admit = ...,
        only_if: tuple[str, object] | None = ...,
    ) -> Callable[[CheckFunction], CheckFunction]: ...

    def check(
        self,
        function: Callable[[Call], Any] | None = None,
        /,
        *,
        weight: int = 1,
        title: str = "",
        cases: Iterable[Groups | Group] = (),
        name: str = "",
        demands: str = "",
        tally: Tally | None = None,
        admit: Admit = any_case,
        only_if: tuple[str, object] | None = None,
    ) -> Any:
        """Add a check. The function gets a Call, and raises Wrong or fails an assert.

        Its docstring goes into the handout. The first check is the core: the others score only
        when it passes. `weight` is its share of the points, and `cases` the groups that it judges.
        """
        if not isinstance(weight, int) or weight < 1:
            raise ValueError(f"weight must be a whole number from 1, not {weight!r}")
        groups = tuple(g for one in cases for g in ((one,) if isinstance(one, Group) else one))

        def add(judge: Callable[[Call], Any]) -> Callable[[Call], Any]:
            own = name or judge.__name__
            if any((own, only_if) == (other.name, other.only_if) for other in self._checks):
                raise ValueError(f"{self.id} already has a check named {own}")
            heading = title or own.replace("_", " ").strip().capitalize()
            text = demands or _docstring(judge)
            self._checks.append(
                Check(own, heading, weight, groups, judge, text, tally, admit, only_if)
            )
            self.functions.append(judge)
            return judge

        return add if function is None else add(function)

    def mistake(self, hint: str, *, check: str = "") -> Callable[[CheckFunction], CheckFunction]:
        """Name a way to fail the latest check. The function's docstring is the mistake's title.

        It gets a Call, and says whether that is what this mistake would give. The name is used
        only if that holds on every case, and for no other mistake.
        """
        if not isinstance(hint, str) or not self._checks:
            raise ValueError("a mistake needs a hint as text, and comes after its check")
        failed = check or self._checks[-1].name

        def add(shows: CheckFunction) -> CheckFunction:
            def fits(trials: Sequence[Trial]) -> bool:
                calls = (Call(self, None, case, seen) for case, seen, _ in trials)
                return all(call.agrees_with(shows) for call in calls)

            name = shows.__name__.replace("_", "-")
            title = _docstring(shows).rstrip(".") or name
            self.recognizes(Mistake(f"{self.id}.{name}", failed, title, hint, fits))
            self.functions.append(shows)
            return shows

        return add

    def part(self, name: str, *, weight: int = 1) -> Callable[[Admit], Admit]:
        """Name a class of cases. The function says whether a tuple of arguments is in it.

        A case is in the first class that fits; those in none form a class of their own.
        """

        def add(holds: Admit) -> Admit:
            self.parts.append(Part(name, holds, weight))
            self.functions.append(holds)
            return holds

        return add

    def calls(self, function: Decorated) -> Decorated:
        """Call the student's code this way. It runs in the worker, with the case's arguments.

        What it returns, as plain data, is `call.result`. A keyword-only parameter gets the
        student's function. A failed `assert` is the student's fault.
        """
        return self.hook("calls", function)

    def hook(self, role: str, function: Decorated) -> Decorated:
        self.hooks = self.hooks | {role: require_portable(function)}
        self.functions.append(function)
        return function

    def shows(self, function: Decorated) -> Decorated:
        """Draw an example this way. From its arguments, it gives text or a grid for each label."""
        self.figures = function
        self.functions.append(function)
        return function

    def replays(self, board: Callable[..., Board], reads: Callable[..., Any]) -> None:
        """Let a replay show the domains. `board` gets a case's arguments, and gives a Board.

        `reads` runs in the worker after each line, on the arguments of the student's function and
        then its other local variables. It gives a row for each variable of the problem:
        (name, the course's object, the values left, its value or None).
        """
        self.board = board
        self.functions.append(board)
        self.hook("replay", reads)

    def shrinks(self, function: Decorated) -> Decorated:
        """Make an example smaller this way. From its arguments, it yields smaller legal ones."""
        self.smaller = function
        self.functions.append(function)
        return function

    def recognizes(self, *mistakes: Mistake) -> None:
        """Add mistakes that are recognized from all trials together."""
        self.mistakes += mistakes


@contextmanager
def collected() -> Iterator[list[Task]]:
    """The tasks that are made in this block."""
    made: list[Task] = []
    token = _made.set(made)
    try:
        yield made
    finally:
        _made.reset(token)


def _docstring(function: Callable[..., Any]) -> str:
    return " ".join((inspect.getdoc(function) or "").split())


def _names(parameters: str) -> list[str]:
    try:
        (function,) = parsed(f"def function({parameters}): pass").body
    except (SyntaxError, ValueError):
        raise ValueError(f'parameters must read like "csp, variable", not {parameters!r}') from None
    assert isinstance(function, ast.FunctionDef)
    return [one.arg for one in (*function.args.posonlyargs, *function.args.args)]
