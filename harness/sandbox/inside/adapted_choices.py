"""Watching a search's choices on a course's own class."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import reduce, wraps
from importlib import import_module
from types import FrameType
from typing import Any

from harness.sandbox.inside.adapted_objects import CourseProblem, State
from harness.sandbox.inside.calls_format import MAX_STEPS, UNASSIGNED
from harness.sandbox.inside.watchers import is_trial

_UNREADABLE = (TypeError, AttributeError, LookupError)  # from a state that the search has spoiled


class AdaptedChoices:
    """Rows as `watchers.Choices` gives them: [variable, value, *assignment, *domains]."""

    def __init__(self, problem: CourseProblem, assign: str, search: str) -> None:
        self._problem, self._search = problem, search.rpartition(".")[2]
        module, *path, self._name = assign.split(".")
        self._owner = reduce(getattr, path, import_module(module))
        self._assign = getattr(self._owner, self._name)
        self.rows: list[list[int]] = []
        self._standing: dict[int, tuple[int, int]] = {}  # each choice, and the domain before it
        self._uses_assign = False
        self._chosen_in = problem.own  # or a copy of it
        self._latest: State | None = None

    @contextmanager
    def watching(self) -> Iterator[None]:
        self._problem.follow_copies()
        setattr(self._owner, self._name, self._noting(self._assign))
        if self._problem.one_value_is_assigned:
            sys.setprofile(self._note_narrowing)
        try:
            yield
        finally:
            sys.setprofile(None)
            setattr(self._owner, self._name, self._assign)

    def _noting(self, assign: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(assign)
        def noted(*arguments: Any, **options: Any) -> Any:
            if not is_trial() and len(self.rows) < MAX_STEPS:
                if not self._uses_assign:
                    sys.setprofile(None)
                    self._uses_assign, self.rows, self._standing = True, [], {}
                with suppress(*_UNREADABLE):
                    self._note_assign([*arguments, *options.values()])
            return assign(*arguments, **options)

        return noted

    def _note_assign(self, arguments: list[Any]) -> None:
        """The first variable among the arguments is assigned the one that follows it."""
        problem = self._problem
        for variable, value in zip(arguments, arguments[1:]):  # noqa: RUF007
            x, owner = problem.place_and_owner(variable)
            if x >= 0:
                owner = next((one for one in arguments if type(one) is type(owner)), owner)
                if owner is not self._chosen_in and problem.is_solved(self._chosen_in):
                    return  # it only copies the solution back
                self._chosen_in = owner
                given = next((one for one in arguments if isinstance(one, Mapping)), None)
                self._add(x, problem.value_place(x, value), problem.state(owner, given))
                return

    def _note_narrowing(self, frame: FrameType, event: str, _result: object) -> None:
        """Where one value left means assigned, the search may just as well set the domain."""
        if event not in ("call", "return") or is_trial():
            return
        is_search = frame.f_code.co_name == self._search
        is_its_call = frame.f_back is not None and frame.f_back.f_code.co_name == self._search
        if not (is_search or is_its_call):
            return
        try:
            before, now = self._latest, self._problem.state()
        except _UNREADABLE:
            return
        self._latest = now
        if event == "call" and is_its_call and before and len(self.rows) < MAX_STEPS:
            # Whatever else has changed since then was given back, by a search that undoes by hand.
            lost = [x for x, (had, has) in enumerate(zip(before.masks, now.masks)) if had & ~has]
            if len(lost) == 1 and (only := now.masks[x := lost[0]]).bit_count() == 1:
                had = self._standing[x][1] if x in self._standing else before.masks[x]
                masks = [*now.masks[:x], had, *now.masks[x + 1 :]]
                self._add(x, only.bit_length() - 1, State(masks, now.picks))

    def _add(self, x: int, a: int, state: State) -> None:
        if a < 0:
            return
        masks, picks = state
        if self._problem.one_value_is_assigned:
            picks = self._chosen(x, masks)
        # A class may leave the domain of an assigned variable as it is, or forget what it was.
        masks = [mask & 1 << b if b >= 0 else mask for mask, b in zip(masks, picks)]
        had = self._standing[x][1] if picks[x] >= 0 and x in self._standing else state.masks[x]
        masks[x] = had
        self._standing[x] = (a, had)
        self.rows.append([x, a, *(max(b, UNASSIGNED) for b in picks), *masks])

    def _chosen(self, x: int, masks: list[int]) -> list[int]:
        """The choices that still stand. A value that propagation left alone is no choice."""
        standing = self._standing
        undone = [y for y, (a, _) in standing.items() if masks[y] != 1 << a]
        if undone and (x in undone or x not in standing):
            order = list(standing)
            undone = order[order.index(undone[0]) :]
        for y in undone:
            del standing[y]
        return [standing[y][0] if y in standing else UNASSIGNED for y in range(len(masks))]
