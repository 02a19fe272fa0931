"""The assignment file: what is graded, for how many points, under which limits."""

from __future__ import annotations

import math
import shlex
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from harness.checks.catalog import PROGRAMS, TASKS, TIMED
from harness.checks.model import Task
from harness.checks.programs import TIMED_WEIGHT
from harness.common.errors import InputError, did_you_mean
from harness.common.paths import INSTANCES
from harness.common.toml_files import read_toml

DEFAULT = "template"
FILE_NAME = "assignment.toml"


@dataclass(frozen=True)
class Limits:
    """Times are CPU seconds on the standard machine."""

    seconds_per_call: float = 1.0
    seconds_to_import: float = 3.0
    memory_mb: int = 512


@dataclass(frozen=True)
class InstanceSpec:
    file: Path
    colors: int | None = None
    solvable: bool | None = None  # None until it is calibrated
    budget: float | None = None
    max_steps: int = 20_000

    @property
    def name(self) -> str:
        return self.file.stem + (f"-k{self.colors}" if self.colors else "")


@dataclass(frozen=True)
class TaskSpec:
    id: str
    cents: int  # points are kept in hundredths, so that they add up exactly
    visibility: str = field(default="visible", repr=False)
    instances: tuple[InstanceSpec, ...] = ()
    command: tuple[str, ...] = ()  # for a whole program: its file and arguments

    def task(self) -> Task:
        """What is asked: of a timed task, the search that it times."""
        if self.command:
            return replace(PROGRAMS[self.id], command=self.command)
        return TASKS[TIMED.get(self.id, self.id)]

    def titles(self) -> dict[str, str]:
        """Each check's id and title: first those on small cases, then the timed instances."""
        checks = () if self.id in TIMED else self.task().checks
        names = [(c.name, c.title) for c in checks] + [(i.name, i.name) for i in self.instances]
        return {f"{self.id}.{name}": title for name, title in names}

    def worth(self) -> list[int]:
        """The hundredths of a point for each check, in the same order."""
        weights = [] if self.id in TIMED else [check.weight for check in self.task().checks]
        if not self.instances:
            return shares(self.cents, weights)
        *checks, timed = shares(self.cents, [*weights, TIMED_WEIGHT])
        return checks + shares(timed, [1] * len(self.instances))

    @property
    def file(self) -> str:
        return self.command[0].lower() if self.command else "solver.py"


@dataclass(frozen=True)
class Assignment:
    path: Path
    tasks: tuple[TaskSpec, ...]
    title: str
    seed: int = field(repr=False)
    follow_through: bool = True
    degree_rule: str = "either"
    packages: tuple[str, ...] = ()
    require: tuple[str, ...] = ()
    limits: Limits = Limits()
    # Not in the repr, which decides when to regrade: lateness is applied to stored results.
    late: dict[str, Any] = field(default_factory=dict, repr=False)
    form: str = DEFAULT
    no_answer: str = "No answer"

    @property
    def is_built_in(self) -> bool:
        return self.path.parent == INSTANCES

    @property
    def files(self) -> tuple[str, ...]:
        """The files that students hand in."""
        return tuple(dict.fromkeys(task.file for task in self.tasks))

    @property
    def overrides_path(self) -> Path:
        return self.path.parent / "overrides.toml"

    @property
    def settings_files(self) -> list[Path]:
        """This file, and those beside it that the instructor has written."""
        times = [self.path.parent / self.late["times"]] if "times" in self.late else []
        return [path for path in (self.path, self.overrides_path, *times) if path.is_file()]

    def only(self, task_ids: tuple[str, ...]) -> Assignment:
        """The assignment cut down to these tasks; to all of them if none is named."""
        known = [task.id for task in self.tasks]
        for task_id in task_ids:
            if task_id not in known:
                advice = did_you_mean(task_id, known) or f" The tasks are: {', '.join(known)}."
                raise InputError(f"This assignment has no task {task_id}.{advice}")
        return replace(self, tasks=tuple(t for t in self.tasks if t.id in (task_ids or known)))


def built_in_names() -> list[str]:
    return sorted(path.stem for path in INSTANCES.glob("*.toml"))


def find_assignment(name: str | None) -> Path:
    """The file or built-in assignment of this name. By default ./assignment.toml, if any."""
    if name is None:
        return Path(FILE_NAME) if Path(FILE_NAME).is_file() else INSTANCES / f"{DEFAULT}.toml"
    path = Path(name)
    if path.is_file():
        return path
    if (path / FILE_NAME).is_file():
        return path / FILE_NAME
    if name in built_in_names():
        return INSTANCES / f"{name}.toml"
    raise InputError(
        f"There is no assignment file {name}. The built-in assignments are: "
        f"{', '.join(built_in_names())}."
    )


def load_assignment(path: Path) -> Assignment:
    # The built-in files are validated by the tests, which saves each run a slow import.
    data = read_toml(path, None if path.parent == INSTANCES else "assignment")
    try:
        return _assignment(path, data)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _assignment(path: Path, data: dict[str, Any]) -> Assignment:
    form = data.get("form", DEFAULT)
    defaults = data if path.parent == INSTANCES else read_toml(INSTANCES / f"{form}.toml", None)
    order = [*TASKS, *TIMED] if form == DEFAULT else [*PROGRAMS]
    tasks = []
    for task_id, own in data.get("tasks", defaults["tasks"]).items():
        if task_id not in order:
            other = "programs" if form == DEFAULT else DEFAULT
            raise InputError(
                f'tasks.{task_id} belongs to the form "{other}", but form is "{form}".'
            )
        folder = path.parent if "tasks" in data and "instances" in own else INSTANCES
        tasks.append(_task(task_id, defaults["tasks"][task_id] | own, folder))
    limits = defaults["limits"] | data.get("limits", {})
    for key, number in limits.items():
        _finite(f"limits.{key}", number)
    return Assignment(
        path,
        tuple(sorted(tasks, key=lambda task: order.index(task.id))),
        data.get("title", defaults["title"]),
        int(data.get("seed", defaults["seed"])),
        data.get("follow_through", True),
        data.get("degree_rule", "either"),
        tuple(data.get("packages", ())),
        tuple(data.get("require", ())),
        Limits(**{k: int(n) if k == "memory_mb" else n for k, n in limits.items()}),
        data.get("late", {}),
        form,
        data.get("no_answer", "No answer"),
    )


def _task(task_id: str, data: dict[str, Any], folder: Path) -> TaskSpec:
    key = f"tasks.{task_id}"
    cents = round(_finite(f"{key}.points", data["points"]) * 100)
    if abs(cents - data["points"] * 100) > 1e-6:
        raise InputError(f"{key}.points may have at most two decimals, not {data['points']}.")
    instances = tuple(
        InstanceSpec(**entry | {"file": folder / entry["file"].replace("\\", "/")})
        for entry in data.get("instances", ())
    )
    names = [instance.name for instance in instances]
    for number, instance in enumerate(instances, start=1):
        place = f"{key}.instances[{number}]"
        _finite(f"{place}.budget", instance.budget or 0)
        if not instance.file.is_file():
            raise InputError(f"{place}.file: there is no file {instance.file}.")
        if instance.name in names[: number - 1]:
            raise InputError(f"{place}.file: this task has another instance named {instance.name}.")
    command = _command(f"{key}.command", data["command"]) if "command" in data else ()
    return TaskSpec(task_id, cents, data.get("visibility", "visible"), instances, command)


def _command(key: str, text: str) -> tuple[str, ...]:
    try:
        words = shlex.split(text)
    except ValueError as error:
        raise InputError(f"{key} cannot be split into words: {error}.") from None
    words = words[1:] if words and words[0] in ("python", "python3") else words
    if not (words and words[0].endswith(".py") and "{input}" in text and "{output}" in text):
        raise InputError(
            f"{key} must be a .py file and its arguments, with {{input}} and {{output}}."
        )
    return tuple(words)


def _finite(key: str, number: float) -> float:
    if not math.isfinite(number):
        raise InputError(f"{key} must be an ordinary number, not {number}.")
    return number


def shares(cents: int, weights: list[int]) -> list[int]:
    """The points split by weight. What is left over goes to the first, so the sum is exact."""
    parts = [cents * weight // sum(weights) for weight in weights]
    for place in range(cents - sum(parts)):
        parts[place] += 1
    return parts
