"""The first step that no right solver could take, or what is left to do. It affects no score."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from harness.checks.model import Finding, Scene
from harness.common.text import listing
from harness.problems.definitions import narrowed
from harness.problems.problem import Masks, Picks, members
from harness.replay.stage import Link, Stage
from harness.replay.timeline import Node, Timeline

MAX_LEFT = 6  # things to do that are listed
MAX_JUDGED = 150  # choices of a search, since each takes a propagation


class Fault(NamedTuple):
    step: int
    text: str
    values: Sequence[tuple[int, int]] = ()  # to point at
    left: Sequence[str] = ()  # what is still to do


def first_fault(run: Timeline, finding: Finding | None, *, gave_up: bool = False) -> Fault | None:
    """Without a finding, only removals are judged, and only where it is certain what must stay.

    `gave_up` says that a search ended without a solution.
    """
    stage, end = run.stage, len(run.steps) - 1
    said = f"It {finding.headline} {finding.detail}".strip() if finding else ""
    found: list[Fault | None] = []
    if finding and finding.replay:
        step = _step_of(run, finding.replay())
        found.append(None if step is None else Fault(step, said))
    if finding and finding.code == "side-effect":
        found.append(_lasting_change(run))
    if stage.is_small and stage.due is not None:
        found.append(_wrong_removal(run, stage.due))
    search = _Search(run) if finding and stage.is_small and stage.mode == "search" else None
    found.append(next(search.faults(), None) if search else None)
    if faults := [fault for fault in found if fault]:
        return min(faults, key=lambda fault: fault.step)
    if stage.is_small and stage.due is not None and (left := _left_to_remove(run, stage.due)):
        text = "No step removed too much, but it stopped too early."
        return Fault(end, text, list(left), list(left.values())[:MAX_LEFT])
    untried = search.untried() if search and gave_up else []
    return Fault(end, said, left=untried) if finding else None


def _step_of(run: Timeline, scenes: Sequence[Scene]) -> int | None:
    """Where the last of a judge's scenes is, if the recorded run went the same way."""
    waiting, has_begun = list(scenes[::-1]), run.stage.mode != "local"
    for index, step, _, picks in run.states() if waiting else ():
        scene = waiting[-1]
        is_its_turn = step.kind == "assign" and any(x == scene.variable for x, *_ in step.changes)
        if has_begun and is_its_turn and tuple(picks) == scene.picks:
            waiting.pop()
            if not waiting:
                return index
        has_begun = has_begun or min(picks) >= 0  # a local search's first values are no moves
    return None


def _state_at(run: Timeline, wanted: int) -> tuple[Masks, Picks]:
    return next((tuple(m), tuple(p)) for index, _, m, p in run.states() if index == wanted)


def _last_turn(run: Timeline, x: int, a: int, until: int) -> int:
    """The last step up to this one at which x lost or got the value."""
    had, found = None, 0
    for index, step in enumerate(run.steps[: until + 1]):
        for y, mask, _ in step.changes:
            if y == x and (has := mask >> a & 1) != had:
                had, found = has, index
    return found


def _lasting_change(run: Timeline) -> Fault | None:
    """For a function that must leave the problem, or at least its assignment, as it was."""
    start, end = (list(zip(*_state_at(run, at))) for at in (0, len(run.steps) - 1))
    changed = [x for x in range(len(start)) if start[x][1] != end[x][1]]
    changed = changed or [x for x in range(len(start)) if start[x] != end[x]]
    since: dict[int, int] = {}
    for index, step in enumerate(run.steps):
        for x, mask, pick in step.changes:
            if (mask, pick) == start[x]:
                since.pop(x, None)
            elif x in changed:
                since.setdefault(x, index)
    if not since:
        return None
    x = min(since, key=since.__getitem__)
    return Fault(since[x], f"This changes {run.stage.names[x]}, and the change is never undone.")


def _wrong_removal(run: Timeline, due: Masks) -> Fault | None:
    """A value that comes back before the end was only tried."""
    end, stage = len(run.steps) - 1, run.stage
    start, (last, picks) = _state_at(run, 0)[0], _state_at(run, end)
    turns = [
        (_last_turn(run, x, a, end), x, a)
        for x, (had, has) in enumerate(zip(start, last))
        for a in members(had & due[x] & ~has | has & ~had)[:4]
        if picks[x] < 0 or not has
    ]
    if not turns:
        return None
    step, x, a = min(turns)
    if last[x] >> a & 1:
        text = f"{stage.names[x]} got {stage.value(x, a)} back, which was gone before this call."
        return Fault(step, text, [(x, a)])
    return _lost(run, step, x, a)


def _lost(run: Timeline, step: int, x: int, a: int) -> Fault:
    stage, looked = run.stage, set(run.steps[step].looked)
    masks = narrowed(*_state_at(run, step - 1))
    links = [link for link in stage.links_of[x] if link.is_drawn]
    links = [link for link in links if set(link.scope) == looked] or links
    rows = [(link, stage.support(link, masks, x, a)) for link in links]
    text = f"{stage.names[x]} lost {stage.value(x, a)}, "
    if not rows:
        return Fault(step, text + "but no constraint rules it out.", [(x, a)])
    if not all(row for _, row in rows):
        return Fault(step, text + "which this call must leave in place.", [(x, a)])
    pairs = (pair for link, row in rows for pair in zip(link.scope, row or ()))
    others = list(dict.fromkeys(pair for pair in pairs if pair[0] != x))[:4]
    if not others:
        return Fault(step, text + "but it breaks no constraint.", [(x, a)])
    named = listing(stage.pair(*pair) for pair in others)
    return Fault(step, f"{text}but {named} still support{'s' * (not others[1:])} it.", [(x, a)])


def _left_to_remove(run: Timeline, due: Masks) -> dict[tuple[int, int], str]:
    stage, masks = run.stage, narrowed(*_state_at(run, len(run.steps) - 1))
    left: dict[tuple[int, int], str] = {}
    for x, mask in enumerate(masks) if all(masks) else ():
        for a in members(mask & ~due[x]):
            links = (one for one in stage.links_of[x] if not stage.support(one, masks, x, a))
            if link := next(links, None):
                left[x, a] = (
                    f"Remove {stage.value(x, a)} from {stage.names[x]}: {_why(stage, link, x)}."
                )
    return left


def _why(stage: Stage, link: Link, x: int) -> str:
    others = listing(stage.names[y] for y in link.scope if y != x)
    return f"it has no support in {others}" if others else f"it breaks the rule {link.text}"


class _Search:
    """A search may remove what propagation would, from its choices and from those that failed."""

    def __init__(self, run: Timeline) -> None:
        self._run, self._stage, self._nodes = run, run.stage, run.nodes[:MAX_JUDGED]
        self._start = narrowed(*_state_at(run, 0))
        # After each choice, and when the work on it is done: some restore only after they assign.
        turns = [n for n, step in enumerate(run.steps) if step.kind in ("assign", "undo", "end")]
        self._settled = {now: then - 1 for now, then in zip(turns, turns[1:])}  # noqa: RUF007
        wanted = {at for node in self._nodes for at in (node.made, self._settled[node.made])}
        self._states = {n: (tuple(m), tuple(p)) for n, _, m, p in run.states() if n in wanted}

    def faults(self) -> Iterator[Fault]:
        for index, node in enumerate(self._nodes):
            path = self._run.path(index)
            checks = (self._lost_value, self._stale_choice, self._built_on_a_clash)
            yield from filter(None, (check(node, path) for check in checks))

    def untried(self) -> list[str]:
        stage, found = self._stage, []
        firsts = {node.parent: node for node in reversed(self._nodes)}
        for parent, node in sorted(firsts.items()) if len(self._run.nodes) <= MAX_JUDGED else ():
            x, path = node.variable, self._run.path(parent)
            tried = {one.value for one in self._nodes if (one.parent, one.variable) == (parent, x)}
            after = f", after {listing(stage.pair(n.variable, n.value) for n in path)}" * bool(path)
            for a in set(members(self._start[x])) - tried:
                if all(self._possible([*path, Node(parent, x, a, 0)])):
                    found.append(f"Try {stage.pair(x, a)}{after}.")
        if found and len(standing := self._run.path(self._run.steps[-1].node)) > 1:
            pairs = listing(stage.pair(node.variable, node.value) for node in standing[:8])
            found.insert(0, f"Undo the choices that failed. These still stand: {pairs}.")
        return found[:MAX_LEFT]

    def _possible(self, path: list[Node], now: int = 0) -> Masks:
        masks, above = list(self._start), {node.parent for node in path} | {self._index(path)}
        for node in self._nodes:
            if node.parent in above and 0 <= node.undone <= now:
                masks[node.variable] &= ~(1 << node.value)
        for node in path:
            masks[node.variable] = 1 << node.value
        return self._stage.closure(masks)

    def _index(self, path: list[Node]) -> int:
        return next((n for n, node in enumerate(self._nodes) if node is path[-1]), -1)

    def _lost_value(self, node: Node, path: list[Node]) -> Fault | None:
        run, stage, settled = self._run, self._stage, self._settled[node.made]
        masks, picks = self._states[settled]
        if all(had & ~has == 0 or a >= 0 for had, has, a in zip(self._start, masks, picks)):
            return None
        lost = [
            (_last_turn(run, x, a, settled), x, a)
            for x, should in enumerate(self._possible(path, settled))
            for a in members(should & ~masks[x])[:4]
            if picks[x] < 0
        ]
        if not lost:
            return None
        step, x, a = min(lost)
        under = run.steps[step].node
        if under < 0 or not 0 <= (undone := run.nodes[under].undone) <= settled:
            # A search may try a value by cutting the domain down to it.
            is_trial = any(y == x and m.bit_count() <= 1 for y, m, _ in run.steps[step].changes)
            return None if is_trial and not run.steps[step].looked else _lost(run, step, x, a)
        choice = stage.pair(run.nodes[under].variable, run.nodes[under].value)
        text = f"{stage.names[x]} should have got {stage.value(x, a)} back here. "
        return Fault(
            undone, f"{text}It was lost after {choice}, and that choice is undone.", [(x, a)]
        )

    def _stale_choice(self, node: Node, path: list[Node]) -> Fault | None:
        picks, chosen = self._states[self._settled[node.made]][1], {one.variable for one in path}
        for old in self._nodes:
            is_left = 0 <= old.undone <= node.made and old.variable not in chosen
            if is_left and picks[old.variable] == old.value and old.made < node.made:
                if any(one.made == node.made and one is not node for one in self._nodes):
                    return None  # it has turned to another copy
                pair = self._stage.pair(old.variable, old.value)
                text = f"{pair} should have been undone by now. It belongs to a branch that failed."
                return Fault(node.made, text, [(old.variable, old.value)])
        return None

    def _built_on_a_clash(self, node: Node, path: list[Node]) -> Fault | None:
        picks = list(self._states[node.made][1])
        picks[node.variable] = -1
        for link in self._stage.broken(picks, path[-2].variable) if path[1:] else ():
            pairs = [(x, picks[x]) for x in link.scope]
            named = listing(self._stage.pair(*pair) for pair in pairs)
            return Fault(node.made, f"It goes deeper, although {named} break a constraint.", pairs)
        return None
