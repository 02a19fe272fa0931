"""Everything needed to grade under one assignment, in one object that refers to no file."""

from __future__ import annotations

import hashlib
import json
import os
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from random import Random
from typing import Any

from harness import __version__
from harness.assignment.frozen_cases import class_lines, frozen_cases, line_key, lines_by_task
from harness.assignment.settings import SOLVER, Assignment, InstanceSpec, TaskSpec
from harness.assignment.solution import StandIns, solution_files, stand_ins_of
from harness.checks.case import Case
from harness.checks.data_case import case_from_data
from harness.common.errors import InputError
from harness.common.paths import PACKAGE, TEMPLATE, has_solution
from harness.common.seeds import derive_seed
from harness.problems.formats.files import read_instances
from harness.problems.problem import Problem
from harness.problems.relabel import relabeled
from harness.sandbox.packages import locate_packages

_GRADING_CODE = (
    *("problems", "sandbox", "checks", "tasks", "assignment", "intake", "results", "running"),
    *("replay", "feedback", "credit", "grading", "report"),
)


@dataclass(frozen=True)
class TimedInstance:
    spec: InstanceSpec
    family: str
    problem: Problem  # as in the file

    def case(self, seed: int, *, local_search: bool, order: int = 0) -> Case:
        """The instance under the names that the seed gives it. Screening tries other orders."""
        own = derive_seed(seed, "instance", self.spec.name, order)
        return Case.fresh(
            relabeled(self.problem, Random(own)),
            seed=derive_seed(own, "call"),
            max_steps=self.spec.max_steps if local_search else 0,
        )


@dataclass
class Plan:
    assignment: Assignment
    cases_id: str
    case_lines: dict[str, bytes] = field(repr=False)
    instances: dict[str, list[TimedInstance]]
    solution: str = field(repr=False)  # the source of the stand-ins; empty if there are none
    _parsed: dict[object, object] = field(default_factory=dict, repr=False)
    shows_edits: bool = True  # a student with time left is shown the line, and not the edit
    finds_slips: bool = True
    solution_files: dict[str, str] = field(default_factory=dict, repr=False)  # the same, by file

    @property
    def searches(self) -> dict[object, Any]:
        """The slips that were found for each function, for the next student who wrote the same."""
        return self._parsed.setdefault(("searches",), {})  # type: ignore[return-value]

    def cases(self, task_id: str) -> dict[str, list[Any]]:
        """The task's cases, by group."""
        if task_id not in self._parsed:
            self._parsed[task_id] = _parsed_cases(self._line(task_id))
        return self._parsed[task_id]  # type: ignore[return-value]

    def cases_for_parts(self, task_id: str) -> dict[str, list[Any]]:
        """The same, with the many more that a built-in task has for each class."""
        if (key := ("classes", task_id)) not in self._parsed:
            more = _parsed_cases(
                class_lines(self.assignment.form).get(line_key(self.assignment, task_id), b"{}")
            )
            own = self.cases(task_id).items()
            self._parsed[key] = {name: cases + more.get(name, []) for name, cases in own}
        return self._parsed[key]  # type: ignore[return-value]

    def timed_case(self, instance: TimedInstance, *, local_search: bool) -> Case:
        key = (instance.spec, local_search)
        if key not in self._parsed:
            self._parsed[key] = instance.case(self.assignment.seed, local_search=local_search)
        return self._parsed[key]  # type: ignore[return-value]

    def only(self, task_ids: tuple[str, ...]) -> Plan:
        return replace(self, assignment=self.assignment.only(task_ids))

    def digest(self) -> str:
        """Changes whenever the same submission could get another result."""
        return _digest(self.task_digests())

    def task_digests(self) -> dict[str, str]:
        """Each changes whenever the same submission could get another result for that task."""
        assignment = self.assignment
        settings = _digest(
            (replace(assignment, path=Path(), tasks=()), assignment.seed, grader_version())
        )
        digests = {}
        for spec in assignment.tasks:
            needed = assignment.with_helpers([spec.id])
            own = [f for t in needed if t.id in assignment.course.tasks() for f in t.functions]
            parts = (
                replace(
                    spec, instances=tuple(replace(i, file=Path(i.name)) for i in spec.instances)
                ),
                [instance.problem for instance in self.instances.get(spec.id, ())],
                [hashlib.sha256(self._line(task.id)).digest() for task in needed],
                own and assignment.course.digest(own),
                # A helper's checks decide whether it gets a stand-in.
                [one.skip for one in assignment.all_tasks if one.definition in needed[1:]],
                # Cutting out the stand-ins is slow, and only a course's own solution gets edited.
                self.stand_ins(tuple(task.id for task in needed[1:])).digest
                if assignment.solution and not assignment.is_built_in
                else self.solution,
            )
            digests[spec.id] = _digest((settings, parts))
        return digests

    def stand_ins(self, names: tuple[str, ...]) -> StandIns:
        """For those of these functions that the solution has."""
        files = self.solution_files or {SOLVER: self.solution}
        places = {name: self.assignment.placed(name) for name in names}
        wanted = ((n, own[0].name, tuple(one.file for one in own)) for n, own in places.items())
        return stand_ins_of(tuple(files.items()), tuple(wanted))

    def _line(self, task_id: str) -> bytes:
        return self.case_lines.get(line_key(self.assignment, task_id), b"{}")


def _parsed_cases(line: bytes) -> dict[str, list[Any]]:
    return {name: list(map(case_from_data, data)) for name, data in json.loads(line).items()}


def _digest(parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def make_plan(assignment: Assignment, *, calibrated: bool = True) -> Plan:
    locate_packages(assignment.packages)  # says at once if one is not installed
    frozen = frozen_cases(assignment)
    instances = {task.id: _instances(task) for task in assignment.all_tasks if task.instances}
    if calibrated:
        for task in assignment.tasks:
            _require_calibrated(assignment, task.id, instances.get(task.id, []))
    files, cases_id = solution_files(assignment), hashlib.sha256(frozen).hexdigest()[:8]
    plan = Plan(assignment, cases_id, lines_by_task(frozen), instances, "\n".join(files.values()))
    return replace(plan, shows_edits=has_solution(), solution_files=files)


def _instances(task: TaskSpec) -> list[TimedInstance]:
    loaded = []
    for spec in task.instances:
        first, *others = read_instances(spec.file, colors=spec.colors)
        if others:
            raise InputError(
                f"{spec.file} holds {len(others) + 1} puzzles. Give each its own file."
            )
        if task.command and first.family != "coloring":
            raise InputError(f"{spec.file} is no graph, and {task.id} colors graphs.")
        if not all(first.problem.domains):
            raise InputError(f"{spec.file} has a variable without values, so it cannot be timed.")
        loaded.append(TimedInstance(spec, first.family, first.problem))
    return loaded


def _require_calibrated(assignment: Assignment, task_id: str, listed: list[TimedInstance]) -> None:
    for number, instance in enumerate(listed, start=1):
        key = f"{assignment.path}: tasks.{task_id}.instances[{number}]"
        if instance.spec.solvable is None or instance.spec.budget is None:
            raise InputError(
                f"{key} has no budget yet, or does not say whether it is solvable. "
                f"Run: cspgrade audit --calibrate --assignment {assignment.path}"
            )
        if not instance.spec.solvable and not solvable_peers(instance, listed):
            raise InputError(
                f"{key} is unsolvable, so the task also needs a solvable instance with at least "
                f"{instance.problem.size} variables. Otherwise `return None` would score."
            )


def solvable_peers(instance: TimedInstance, listed: list[TimedInstance]) -> list[TimedInstance]:
    """The solvable instances of this one's size, or else of the next size up that has any."""
    size = instance.problem.size
    larger = [other for other in listed if other.spec.solvable and other.problem.size >= size]
    least = min((other.problem.size for other in larger), default=0)
    return [other for other in larger if other.problem.size == least]


@cache
def grader_version() -> str:
    """The version with a digest of the code, so that even an unreleased change counts."""
    digest = hashlib.sha256((TEMPLATE / "csp.py").read_bytes())
    for folder in _GRADING_CODE:
        for place, folders, files in os.walk(PACKAGE / folder):  # pathlib takes twice as long
            folders[:] = sorted(set(folders) - {"__pycache__"})
            for name in sorted(files):
                with open(os.path.join(place, name), "rb", buffering=0) as file:
                    digest.update(file.read())
    return f"{__version__}+{digest.hexdigest()[:8]}"
