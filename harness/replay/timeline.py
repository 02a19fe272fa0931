"""From what was recorded to steps with a meaning, and to the tree of a search."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from harness.checks.recording import Change, Moment, Recording
from harness.problems.problem import UNASSIGNED
from harness.replay.stage import Stage
from harness.sandbox.inside.calls_format import Event


@dataclass
class Step:
    kind: str  # start, line, look, revise, remove, restore, assign, undo, rest or end
    file: int
    line: int
    changes: tuple[Change, ...] = ()
    looked: tuple[int, ...] = ()  # the arc or constraint at hand
    waiting: tuple[int, ...] = ()  # how many arcs wait, and then the first few
    node: int = -1  # where the search is after it


@dataclass
class Node:
    parent: int
    variable: int
    value: int
    made: int  # at this step
    undone: int = -1


@dataclass
class Timeline:
    """The first step sets every variable, and the last changes none."""

    stage: Stage
    steps: list[Step] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)

    def states(self) -> Iterator[tuple[int, Step, list[int], list[int]]]:
        """Each step with the domains and the assignment after it, in lists that are reused."""
        size = len(self.stage.variables)
        masks, picks = [0] * size, [UNASSIGNED] * size
        for index, step in enumerate(self.steps):
            for x, mask, pick in step.changes:
                masks[x], picks[x] = mask, pick
            yield index, step, masks, picks

    def path(self, node: int) -> list[Node]:
        found = []
        while node >= 0:
            found.append(self.nodes[node])
            node = self.nodes[node].parent
        return found[::-1]


def timeline_of(stage: Stage, recording: Recording) -> Timeline:
    builder = _Builder(stage)
    for moment in recording.moments:
        builder.add(moment)
    steps = builder.timeline.steps
    steps.append(Step("end", steps[-1].file, steps[-1].line, node=steps[-1].node))
    return builder.timeline


class _Builder:
    def __init__(self, stage: Stage) -> None:
        self._masks = [(1 << len(domain)) - 1 for domain in stage.domains]
        self._picks = [UNASSIGNED] * len(self._masks)
        self._path: list[int] = []
        self._looked: tuple[int, ...] = ()
        start = tuple((x, mask, UNASSIGNED) for x, mask in enumerate(self._masks))
        self.timeline = Timeline(stage, [Step("start", 0, 0, start)])

    def add(self, moment: Moment) -> None:
        steps, counts = self.timeline.steps, self.timeline.counts
        step = Step("line", moment.file, moment.line, moment.changes)
        if moment.kind is Event.REVISION:
            step.kind, step.waiting = "revise", (moment.waiting, *moment.first_waiting)
            counts["revisions"] += 1
        elif moment.kind is Event.LOOK:
            step.kind = "look"
        elif moment.kind is Event.REST:
            step.kind = "rest"
        elif moment.changes and moment.kind is not Event.START:
            step.kind = self._meaning(moment.changes)
        for x, mask, pick in moment.changes:
            self._masks[x], self._picks[x] = mask, pick
        if moment.kind is Event.START:
            state = tuple(zip(range(len(self._masks)), self._masks, self._picks))
            if len(steps) == 1:
                steps[0] = Step("start", moment.file, moment.line, state)
                return
            step.kind = "rest"
        if step.kind in ("assign", "undo", "rest", "restore"):
            self._looked = ()
        step.looked = self._looked = moment.looked or self._looked
        step.node = self._path[-1] if self._path else -1
        steps.append(step)

    def _meaning(self, changes: tuple[Change, ...]) -> str:
        masks, picks, counts = self._masks, self._picks, self.timeline.counts
        chosen = [
            (x, a) for x, mask, a in changes if a >= 0 and (a != picks[x] or mask == masks[x])
        ]
        undone = {x for x, _, a in changes if 0 <= picks[x] != a}
        if self.timeline.stage.mode == "search":
            self._move(undone, [(x, a) for x, a in chosen if a != picks[x]])
        if chosen:
            counts["assignments"] += len(chosen)
            return "assign"
        if undone:
            return "undo"
        if any(mask & ~masks[x] for x, mask, _ in changes):
            return "restore"
        counts["removals"] += sum((masks[x] & ~mask).bit_count() for x, mask, _ in changes)
        return "remove"

    def _move(self, undone: set[int], chosen: list[tuple[int, int]]) -> None:
        nodes, path, now = self.timeline.nodes, self._path, len(self.timeline.steps)
        depths = (n for n, node in enumerate(path) if nodes[node].variable in undone)
        if undone and (depth := next(depths, None)) is not None:
            self.timeline.counts["dead ends"] += path[-1] == len(nodes) - 1
            for node in path[depth:]:
                nodes[node].undone = now
            del path[depth:]
        for x, a in chosen:
            nodes.append(Node(path[-1] if path else -1, x, a, now))
            path.append(len(nodes) - 1)
