"""Reading the domains and the assignment while a call runs, from whichever class holds them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from types import FrameType
from typing import Any

from csp import CSP
from harness.sandbox.inside.adapted_objects import CourseProblem, State
from harness.sandbox.inside.calls_format import UNASSIGNED
from harness.sandbox.inside.positions import Positions, position

MAX_COPIES = 4000  # of a problem, that are told apart


def arguments_of(frame: FrameType) -> list[Any]:
    code, values = frame.f_code, frame.f_locals
    return [values.get(name) for name in code.co_varnames[: code.co_argcount]]


def _locals_of(frame: FrameType) -> list[Any]:
    """The arguments come first."""
    code = frame.f_code
    parameters = code.co_varnames[: code.co_argcount]
    others = (one for name, one in frame.f_locals.items() if name not in parameters)
    return [*arguments_of(frame), *others]


class Reader:
    """Reads nothing, for a task without a problem."""

    assign = "assign"  # the name of the method for a choice
    has_objects = False  # its variables are objects, and so cannot be taken for values

    def state(self, frame: FrameType) -> State | None:
        """None may stand for the same as last time."""
        return None

    def place(self, item: Any) -> int:
        """Which variable this is. Negative if it is none."""
        return -1

    def entered(self, frame: FrameType) -> None:
        """The task's function was called."""

    def left(self, frame: FrameType, result: object) -> None:
        """It returned."""

    def chose(self, x: int) -> None:
        """The method for a choice was called."""


class _WithCopies(Reader):
    """Of a problem and its copies, the one that was made or changed last is shown."""

    def __init__(self, problem: Any) -> None:
        self._shown = problem
        self._known: dict[int, tuple[Any, Any]] = {}

    def state(self, frame: FrameType) -> State | None:
        shown, known, latest = self._shown, self._known, None
        kind = type(shown)
        copies = [one for one in frame.f_locals.values() if type(one) is kind and one is not shown]
        for one in (shown, *copies):
            now = self._snapshot(one)
            if id(one) not in known or known[id(one)][1] != now:
                known[id(one)], self._shown, latest = (one, now), one, now
        if len(known) > MAX_COPIES:
            del known[next(iter(known))]
        return latest and self._in_positions(latest)

    def _snapshot(self, problem: Any) -> Any:
        raise NotImplementedError

    def _in_positions(self, snapshot: Any) -> State:
        raise NotImplementedError


class OwnReader(_WithCopies):
    """For the class in csp.py."""

    def __init__(self, csp: CSP, positions: Positions) -> None:
        super().__init__(csp)
        self._positions = positions
        self._places = {name: x for x, name in enumerate(positions.variables)}

    def place(self, item: Any) -> int:
        return self._places.get(item, -1) if type(item) in (int, str, tuple) else -1

    def _snapshot(self, problem: CSP) -> Any:
        return problem._domains.copy(), problem._assignment.copy()

    def _in_positions(self, snapshot: Any) -> State:
        return State(self._positions.masks(snapshot[0]), self._positions.picks(snapshot[1]))


class AdaptedReader(_WithCopies):
    """For a course's class, through its adapter. `search` names the function, if it is one."""

    def __init__(self, course: CourseProblem, assign: str, search: str) -> None:
        super().__init__(course.own)
        course.follow_copies()
        self._course, self._search, self.assign = course, search, assign.rpartition(".")[2]
        self.has_objects = type(course.variables[0]) not in (int, str, tuple)
        self._masks = course.given.masks
        self._choices: dict[int, int] = {}  # those that stand, where the class keeps none
        self._chosen = self._emptied = -1

    def place(self, item: Any) -> int:
        is_alike = type(item) is type(self._course.variables[0])
        return self._course.place_and_owner(item)[0] if is_alike else -1

    def chose(self, x: int) -> None:
        self._chosen = x

    def state(self, frame: FrameType) -> State | None:
        now = super().state(frame)
        if not (self._course.one_value_is_assigned and self._search):
            return now
        before, x = self._masks, self._chosen
        masks = self._masks = now.masks if now else before
        self._chosen = -1
        lost = [y for y, (had, has) in enumerate(zip(before, masks)) if had & ~has]
        if x < 0 and masks != before and frame.f_code.co_name == self._search:
            # The search may just as well set the domain, or empty it and then add the value.
            x = lost[0] if len(lost) == 1 else -1 if lost else self._emptied
        if masks != before:
            self._emptied = x if x >= 0 and not masks[x] else -1
        standing = list(self._choices.items())
        undone = (n for n, (y, a) in enumerate(standing) if y == x or masks[y] & ~(1 << a))
        self._choices = dict(standing[: next(undone, None)])
        if x >= 0 and masks[x].bit_count() == 1:
            self._choices[x] = masks[x].bit_length() - 1
        return State(masks, [self._choices.get(y, UNASSIGNED) for y in range(len(masks))])

    def _snapshot(self, problem: Any) -> State:
        return self._course.state(problem)

    def _in_positions(self, snapshot: State) -> State:
        return snapshot


class TaskReader(Reader):
    """Through a task's `reads`, on the local variables of the innermost call of its function."""

    has_objects = True

    def __init__(self, reads: Callable[..., Iterable[Sequence[Any]]], positions: Positions) -> None:
        self._reads, self._positions = reads, positions
        self._frames: list[FrameType] = []
        self._found: list[Any] | None = None  # the locals of a call that returned an answer
        self._variables: list[Any] = []

    def entered(self, frame: FrameType) -> None:
        self._frames.append(frame)
        self._found = None

    def left(self, frame: FrameType, result: object) -> None:
        self._frames.pop()
        # A solution that is handed up through the callers is not undone by that.
        is_answer = isinstance(result, dict) and bool(result)
        self._found = (self._found or _locals_of(frame)) if is_answer else None

    def place(self, item: Any) -> int:
        alike = (type(one) is type(item) and one == item for one in self._variables)
        return next((x for x, is_it in enumerate(alike) if is_it), -1)

    def state(self, frame: FrameType) -> State | None:
        if not self._frames:
            return None
        read = self._reads(*(self._found or _locals_of(self._frames[-1])))
        rows = {name: rest for name, *rest in read}
        self._variables, left, values = map(list, zip(*map(rows.get, self._positions.variables)))
        domains = self._positions.domains
        return State(
            self._positions.masks(dict(zip(self._positions.variables, left))),
            [UNASSIGNED if a is None else position(a, d) for a, d in zip(values, domains)],
        )
