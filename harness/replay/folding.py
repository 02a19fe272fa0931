"""Making a long run short: the finest steps go first, and those near the fault last."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from harness.checks.recording import Change
from harness.replay.timeline import Step, Timeline

NEAR = 40  # steps before the fault that are never folded
_FOLDS: tuple[tuple[tuple[str, ...], str], ...] = (
    ((), ""),
    (("line",), "Lines that change nothing are left out."),
    (("line", "look", "revise"), "Lines and arcs that change nothing are left out."),
    (
        ("line", "look", "revise", "remove", "restore"),
        "All that happens between two choices is one step.",
    ),
)


class Folded(NamedTuple):
    steps: list[Step]
    places: list[int]  # for each step of the whole run, the one that shows its outcome
    note: str


def folded(run: Timeline, room: int, fault: int | None) -> Folded:
    """`room` is in characters of the page, roughly."""
    end = len(run.steps) - 1
    near = range(0) if fault is None else range(max(0, fault - NEAR), fault + 1)
    kept = {0, end, *near}
    for hidden, note in _FOLDS if run.stage.mode != "plain" else _FOLDS[:3]:
        shown = kept | {n for n, step in enumerate(run.steps) if step.kind not in hidden}
        steps, places = _only(run.steps, shown)
        if sum(map(_size, steps)) <= room:
            return Folded(steps, places, note and f"This run is long. {note}")
    room -= sum(_size(steps[places[n]]) for n in kept) + _size(steps[0])
    last = 0
    while last < len(steps) - 1 and (room := room - _size(steps[last])) > 0:
        last += 1
    steps, places = _only(run.steps, kept | {n for n in shown if places[n] < last})
    return Folded(steps, places, f"This run is long. {note} One step stands for a long stretch.")


def _size(step: Step) -> int:
    changes = sum(16 + mask.bit_length() // 4 for _, mask, _ in step.changes)
    return 24 + changes + 3 * len(step.looked + step.waiting) + 40 * (step.kind == "assign")


def _only(steps: list[Step], shown: Collection[int]) -> tuple[list[Step], list[int]]:
    """What the others change becomes a step of its own."""
    kept: list[Step] = []
    places: list[int] = []
    pending: dict[int, Change] = {}
    kind, last = "", steps[0]
    for index, step in enumerate(steps):
        if index in shown:
            if pending:
                changes = tuple(pending.values())
                kept.append(replace(last, kind=kind, changes=changes, looked=()))
            pending, kind = {}, ""
            places.append(len(kept))
            kept.append(step)
            continue
        places.append(len(kept))
        if step.changes:
            pending |= {change[0]: change for change in step.changes}
            is_choice = step.kind in ("assign", "undo", "rest") or kind == "rest"
            kind, last = "rest" if is_choice else step.kind, step
    return kept, places
