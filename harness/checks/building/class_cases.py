"""Drawing many cases for each class of a task's problems.

A seed leaves some classes only a dozen cases, too few to show that a function is right on them.
These cases are the same under every seed, so that the kit and the course agree on part credit.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from harness.checks.building.drawing import draw_group
from harness.checks.building.shapes import Shape
from harness.checks.model import Group, Part, part_of
from harness.checks.task import Draw, Task
from harness.common.errors import InputError
from harness.common.seeds import derive_seed

MOST = 80  # of one group, in one class
DRAWN = 4  # times as many as are wanted


class _NotEqualDraw:
    """Makes every shape a coloring. Those propagate and backtrack only with few colors."""

    def __init__(self, draw: Draw, is_search: bool) -> None:
        self._draw, self.random, self._is_search = draw, draw.random, is_search

    def __call__(self, strategy: Any, /) -> Any:
        shape: Shape = self._draw(strategy)
        size = shape.size + self.random.randint(0, 3) * (self._is_search and shape.size > 5)
        ragged = shape.ragged or self.random.random() < 0.5
        return replace(shape, mix=("!=",), width=min(shape.width, 3), size=size, ragged=ragged)


def class_cases(task: Task, seed: int) -> dict[str, list[Any]]:
    """By group. A statistic over a local search's moves counts on its groups' sizes."""
    return {
        group.name: _of_group(task, group, derive_seed(seed, "classes", task.id, group.name))
        for group in task.groups
        if group.count >= 10 and not (task.is_local_search and group.watch)
    }


def _of_group(task: Task, group: Group, seed: int) -> list[Any]:
    wanted = min(MOST, 2 * group.count)
    usual = replace(group, count=DRAWN * wanted)
    is_search = task.returns == "solution" and not task.is_local_search
    colorings = replace(usual, make=lambda draw: group.make(_NotEqualDraw(draw, is_search)))
    found: dict[Part, list[Any]] = {}
    for way in (usual, colorings):
        try:
            drawn = draw_group(way, seed)
        except InputError:  # no coloring has what this group asks for
            continue
        for case in drawn:
            part = part_of(task.parts, case)
            for one in (case, *([part.twin(case)] if part.twin else [])):
                found.setdefault(part_of(task.parts, one), []).append(one)
    return [case for own in found.values() for case in _spread(own, wanted)]


def _spread(cases: list[Any], count: int) -> list[Any]:
    """So many, from the smallest to the largest."""
    ordered = sorted(cases, key=lambda case: case.bulk)
    places = {place * len(ordered) // count for place in range(count)}
    return [ordered[place] for place in sorted(places)]
