"""The assignment file: what is graded, for how many points, under which limits."""

from __future__ import annotations

import math
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from harness.assignment.forms import DEFAULT as DEFAULT
from harness.assignment.forms import form_names, tasks_of
from harness.assignment.manual import KEYS, ManualTask
from harness.checks.course_files import CourseFiles
from harness.checks.task import Kind, Task
from harness.common.errors import InputError, did_you_mean
from harness.common.paths import INSTANCES
from harness.common.seeds import derive_seed
from harness.common.toml_files import read_toml

FILE_NAME = "assignment.toml"
OVERRIDES = "overrides.toml"
TIMED_WEIGHT = 3  # of a task's points, beside the weights of its checks
_KEYS_OF = {"instances": (Kind.TIMED, Kind.PROGRAM), "command": (Kind.PROGRAM,)}


@dataclass(frozen=True)
class Limits:
    """Times are CPU seconds on the standard machine."""

    seconds_per_call: float = 1.0
    seconds_to_import: float = 3.0
    memory_mb: int = 512


@dataclass(frozen=True)
class Credit:
    """The [credit] table. A key that is left out gives, or takes, nothing."""

    slip: float = 0.0
    parts: bool = False
    wrong_method: float | None = None


USUAL_CREDIT = Credit(slip=0.75, parts=True, wrong_method=0.25)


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

    course: CourseFiles = field(default=CourseFiles(), repr=False)  # if it is defined there
    form: str = field(default=DEFAULT, repr=False)  # or else in this built-in assignment

    @property
    def definition(self) -> Task:
        forms = map(tasks_of, (self.form, "programs"))
        return self.course.tasks().get(self.id) or next(t[self.id] for t in forms if self.id in t)

    @property
    def kind(self) -> Kind:
        return self.definition.kind

    @property
    def is_own(self) -> bool:
        return self.id in self.course.tasks()

    def task(self) -> Task:
        """What is asked: of a timed task, the search that it times."""
        return (self.definition.times or self.definition).under({}, self.command)

    def titles(self) -> dict[str, str]:
        """Each check's id and title: first those on small cases, then the timed instances."""
        names = [(check.name, check.title) for check in self.definition.checks]
        names += [(instance.name, instance.name) for instance in self.instances]
        return {f"{self.id}.{name}": title for name, title in names}

    def worth(self) -> list[int]:
        """The hundredths of a point for each check, in the same order."""
        weights = [check.weight for check in self.definition.checks]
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
    course: CourseFiles = field(default=CourseFiles(), repr=False)
    solution: Path | None = field(default=None, repr=False)  # of the course's own tasks
    unchecked: tuple[str, ...] = ()  # in the kit: the tasks that only the course checks
    credit: Credit | None = None
    manual: tuple[ManualTask, ...] = field(default=(), repr=False)
    overrides: Path | None = field(default=None, repr=False)  # if not beside the file
    left_out: tuple[TaskSpec, ...] = field(default=(), repr=False)  # by --task

    @property
    def all_tasks(self) -> tuple[TaskSpec, ...]:
        return self.tasks + self.left_out

    @property
    def known(self) -> dict[str, Task]:
        """Every task that could be listed. One that is not may still be a helper."""
        return tasks_of(self.form) | self.course.tasks()

    def task(self, task_id: str) -> Task:
        return self.known[task_id].under({"degree_rule": self.degree_rule})

    def with_helpers(self, task_ids: Iterable[str]) -> list[Task]:
        """These tasks, the ones that they time, and all helpers of those."""
        known, ids = self.known, list(task_ids)
        for task in map(known.__getitem__, ids):
            ids += [one for one in (*task.helpers, (task.times or task).id) if one not in ids]
        return [known[task_id] for task_id in ids]

    @property
    def functions(self) -> tuple[str, ...]:
        """Those by which a solver is told from other files."""
        return tuple(task.id for task in self.known.values() if task.kind is Kind.FUNCTION)

    @property
    def worth(self) -> dict[str, int]:
        """The hundredths of a point for each task, those that a person marks included."""
        return {t.id: t.cents for t in self.tasks} | {t.id: t.cents for t in self.manual}

    @property
    def is_built_in(self) -> bool:
        return self.path.parent == INSTANCES

    @property
    def files(self) -> tuple[str, ...]:
        """The files that students hand in."""
        return tuple(dict.fromkeys(task.file for task in self.tasks))

    @property
    def overrides_path(self) -> Path:
        return self.overrides or self.path.parent / OVERRIDES

    @property
    def settings_files(self) -> list[Path]:
        """This file, and those beside it that the instructor has written."""
        times = [self.path.parent / self.late["times"]] if "times" in self.late else []
        return [path for path in (self.path, self.overrides_path, *times) if path.is_file()]

    def with_commands(self, commands: Mapping[str, tuple[str, ...]]) -> Assignment:
        """The assignment in which these tasks are run by other commands."""
        tasks = (replace(task, command=commands.get(task.id, task.command)) for task in self.tasks)
        return replace(self, tasks=tuple(tasks))

    def only(self, task_ids: tuple[str, ...]) -> Assignment:
        """The assignment cut down to these tasks; to all of them if none is named."""
        known = list(self.worth)
        for task_id in task_ids:
            if task_id not in known:
                advice = did_you_mean(task_id, known) or f" The tasks are: {', '.join(known)}."
                raise InputError(f"This assignment has no task {task_id}.{advice}")
        tasks = tuple(task for task in self.tasks if task.id in (task_ids or known))
        manual = tuple(task for task in self.manual if task.id in (task_ids or known))
        if manual and not tasks:
            raise InputError(f"{manual[0].id} is marked by hand. Name a task that is checked too.")
        left_out = tuple(task for task in self.all_tasks if task not in tasks)
        return replace(self, tasks=tasks, manual=manual, left_out=left_out)


def built_in_names() -> list[str]:
    return sorted(path.stem for path in INSTANCES.glob("*.toml"))


def public_seed(assignment: Assignment) -> int:
    """That of the kit's cases: no secret, and not the one that grades."""
    usual: int = read_toml(INSTANCES / f"{DEFAULT}.toml", None)["seed"]
    return usual if usual != assignment.seed else derive_seed(usual, "kit")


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
    course = CourseFiles.read([_file("checks", path, name) for name in data.get("checks", ())])
    known, listed = tasks_of(form) | course.tasks(), data.get("tasks", defaults["tasks"])
    order, tasks = [*tasks_of(form), *listed], []
    manual = []
    for task_id, own in listed.items():
        if own.get("manual"):
            manual.append(ManualTask.of(task_id, _cents(task_id, own), own))
            continue
        _require_usable(task_id, own, known, form)
        usual = {} if task_id in course.tasks() else defaults["tasks"][task_id]
        folder = path.parent if "tasks" in data and "instances" in own else INSTANCES
        tasks.append(replace(_task(task_id, usual | own, folder, course), form=form))
    if not tasks:
        raise InputError("every task is manual. At least one must be checked.")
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
        course,
        _file("solution", path, data["solution"]) if "solution" in data else None,
        tuple(data.get("unchecked", ())),
        _credit(data["credit"]) if "credit" in data else None,
        tuple(manual),
    )


def _credit(table: dict[str, Any]) -> Credit:
    return Credit(**{key: _finite(f"credit.{key}", value) for key, value in table.items()})  # type: ignore[arg-type]


def _file(key: str, assignment: Path, name: str) -> Path:
    path = assignment.parent / name.replace("\\", "/")
    if not path.is_file():
        raise InputError(f"{key}: there is no file {path}.")
    return path


def _require_usable(task_id: str, data: dict[str, Any], known: dict[str, Task], form: str) -> None:
    key = f"tasks.{task_id}"
    for name in (name for name in KEYS if name in data):
        raise InputError(f"{key}.{name} needs manual = true.")
    if task_id not in known:
        for other in (name for name in form_names() if task_id in tasks_of(name)):
            raise InputError(f'{key} belongs to the form "{other}", but form is "{form}".')
        advice = did_you_mean(task_id, known) or " Is its file listed in `checks`?"
        raise InputError(f"{key} is not a known task.{advice}")
    task = known[task_id]
    for name in (name for name, kinds in _KEYS_OF.items() if task.kind not in kinds):
        if name in data:
            raise InputError(f"{key}.{name} is not a key of this kind of task.")
    _require_complete(task, known, ())


def _require_complete(task: Task, known: dict[str, Task], callers: tuple[str, ...]) -> None:
    if task.kind is not Kind.TIMED and not (task.groups and task.checks):
        lacks = "check" if task.groups else "cases"
        raise InputError(f"the task {task.id} needs a function under @{task.id}.{lacks}.")
    for helper in task.helpers:
        if helper not in known or helper in (*callers, task.id):
            fault = "leads back to it" if helper in known else "is not a known task"
            raise InputError(f"the helper {helper} of the task {task.id} {fault}.")
        if known[helper] not in tasks_of(DEFAULT).values():
            _require_complete(known[helper], known, (*callers, task.id))


def _cents(task_id: str, data: dict[str, Any]) -> int:
    key = f"tasks.{task_id}"
    if "points" not in data:
        raise InputError(f"{key}.points is missing.")
    cents = round(_finite(f"{key}.points", data["points"]) * 100)
    if abs(cents - data["points"] * 100) > 1e-6:
        raise InputError(f"{key}.points may have at most two decimals, not {data['points']}.")
    return cents


def _task(task_id: str, data: dict[str, Any], folder: Path, course: CourseFiles) -> TaskSpec:
    key, cents = f"tasks.{task_id}", _cents(task_id, data)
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
    command = parse_command(f"{key}.command", data["command"]) if "command" in data else ()
    return TaskSpec(task_id, cents, data.get("visibility", "visible"), instances, command, course)


def parse_command(key: str, text: str) -> tuple[str, ...]:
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
