"""Functions that have gone from harness.checks."""

from __future__ import annotations

from random import Random

from harness.checks.building.searches import _build_long
from harness.checks.building.shapes import Shape, ShapeRange
from harness.checks.call import Call
from harness.checks.case import Case
from harness.checks.judging.fixpoint import sweep
from harness.checks.model import Check, Finding, Group, OnTimeout
from harness.checks.observation import Observation
from harness.checks.task import Task
from harness.problems.problem import Masks, Problem
from harness.tasks.template import FUNCTIONS

_SELECT = "select_unassigned_variable"


class _TieBreak(Check):
    def judge(self, case: Case, seen: Observation) -> Finding | None:
        return Call(FUNCTIONS[_SELECT], None, case, seen).judged_by(self)


class _Long(Group):
    shapes = ShapeRange()

    def build(self, shape: Shape, rng: Random) -> Case:
        case: Case = self.make(None)
        return case


def task_under(task_id: str, degree_rule: str) -> Task:
    """The task as a course that pins the degree rule judges it."""
    if degree_rule not in ("either", "all", "unassigned"):
        raise KeyError(degree_rule)
    task: Task = FUNCTIONS[task_id]
    return task.under({"degree_rule": degree_rule})


def tie_break(rule: str) -> Check:
    check = next(one for one in task_under(_SELECT, rule).checks if one.name == "tie_break")
    return _TieBreak(**vars(check))


def long_search(colors: int, decoys: int) -> Group:
    """A case whose first choice, by order and by MRV and LCV alike, takes long to refute."""
    return _Long("long", 1, lambda draw: _build_long(colors, decoys), on_timeout=OnTimeout.SKIP)


def sweeps_needed(problem: Problem, masks: Masks) -> int:
    """The sweeps that remove something, in the luckier of the two natural orders."""
    counts = []
    for arcs in (problem.arcs(), problem.arcs()[::-1]):
        left, count = list(masks), 0
        while any(sweep(problem, left, arcs)):
            count += 1
        counts.append(count)
    return min(counts)
