"""The assignment file: what is graded, for how many points, under which limits."""

from __future__ import annotations

import math
import re
import shlex
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any

from harness.assignment.forms import DEFAULT as DEFAULT
from harness.assignment.forms import form_names, tasks_of
from harness.assignment.manual import KEYS, ManualTask
from harness.assignment.rubric import Item, items_of
from harness.checks.course_files import CourseFiles, imported_beside
from harness.checks.model import Check
from harness.checks.task import Kind, Task
from harness.checks.worker_code import WorkerCode
from harness.common.errors import InputError, did_you_mean
from harness.common.files import read_bytes
from harness.common.paths import INSTANCES, REFERENCE
from harness.common.seeds import derive_seed
from harness.common.toml_files import read_toml

SOLVER = "solver.py"
FILE_NAME = "assignment.toml"
OVERRIDES = "overrides.toml"
TIMED_WEIGHT = 3  # of a task's points, beside the weights of its checks
MAX_GIVEN_FILES, MAX_GIVEN_BYTES = 200, 16 * 2**20  # they share the worker's folder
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
    max_slips: int | None = None  # with it come the further kinds of edit, and syntax errors
    known_mistake: float = 0.0
    programs: bool = False


USUAL_CREDIT = Credit(
    slip=0.75, parts=True, wrong_method=0.25, max_slips=3, known_mistake=0.5, programs=True
)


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
    skip: tuple[str, ...] = ()  # checks that the course does not ask for
    home: str = SOLVER  # the file that its function is in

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

    @property
    def asked(self) -> str:
        """The task whose function runs: of a timed task, the search that it times."""
        return (self.definition.times or self.definition).id

    def task(self) -> Task:
        return (self.definition.times or self.definition).under({}, self.command, self.skip)

    def _checks(self) -> list[Check]:
        return [check for check in self.definition.checks if check.name not in self.skip]

    def titles(self) -> dict[str, str]:
        """Each check's id and title: first those on small cases, then the timed instances."""
        names = [(check.name, check.title) for check in self._checks()]
        names += [(instance.name, instance.name) for instance in self.instances]
        return {f"{self.id}.{name}": title for name, title in names}

    def worth(self) -> list[int]:
        """The hundredths of a point for each check, in the same order."""
        weights = [check.weight for check in self._checks()]
        if not self.instances:
            return shares(self.cents, weights)
        *checks, timed = shares(self.cents, [*weights, TIMED_WEIGHT])
        return checks + shares(timed, [1] * len(self.instances))

    @property
    def file(self) -> str:
        return self.command[0].lower() if self.command else self.home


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
    hand_in: tuple[str, ...] = (SOLVER,)
    given: tuple[tuple[str, bytes], ...] = ()  # the course's files, put beside every submission
    trusted: tuple[str, ...] = ()  # those of which it has no copy, so that each student's is used
    starter: Path | None = field(default=None, repr=False)  # a folder with the blank files
    rubrics: dict[str, tuple[Item, ...]] = field(default_factory=dict, repr=False)  # by task
    _placed: dict[str, list[Task]] = field(
        init=False, default_factory=dict, repr=False, compare=False
    )

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_placed": {}}  # a task cannot travel, and is found again

    @property
    def given_names(self) -> tuple[str, ...]:
        return (*(name for name, _ in self.given), *self.trusted)

    @property
    def extends_the_template(self) -> bool:
        """Whether its own tasks stand beside the template's, and may use their functions."""
        is_usual = self.hand_in == (SOLVER,) and not self.given
        return self.form == DEFAULT and (is_usual or not all(s.is_own for s in self.all_tasks))

    @property
    def all_tasks(self) -> tuple[TaskSpec, ...]:
        return self.tasks + self.left_out

    @property
    def known(self) -> dict[str, Task]:
        """Every task that could be listed. One that is not may still be a helper."""
        is_apart = self.form == DEFAULT and not self.extends_the_template
        return ({} if is_apart else tasks_of(self.form)) | self.course.tasks()

    def task(self, task_id: str) -> Task:
        return self.placed(task_id)[0]

    def placed(self, task_id: str) -> list[Task]:
        """The task under these settings, once for each place where its function may be."""
        if task_id not in self._placed:
            spec = next((spec for spec in self.all_tasks if spec.id == task_id), None)
            task, settings = self.known[task_id], {"degree_rule": self.degree_rule}
            places = [(spec.file, "")] if spec and spec.command else _places(task, self.hand_in)
            code = self.worker_code if task.hooks else task.worker_code
            placed = [
                task.under(settings, *(spec.command, spec.skip) if spec else ()) for _ in places
            ]
            for one, (file, name) in zip(placed, places):
                one.file, one.name, one.worker_code = file, name or task_id, code
            self._placed[task_id] = placed
        return self._placed[task_id]

    @property
    def worker_code(self) -> WorkerCode:
        hooks = tuple(dict.fromkeys(f for task in self.known.values() for f in task.hooks.values()))
        theirs = {Path(name).name for name in (*self.hand_in, *self.given_names)}
        own = {path: text for path, text in self.course.sources if Path(path).name not in theirs}
        built_in = {hook.__code__.co_filename for hook in hooks} - dict(self.course.sources).keys()
        return WorkerCode(hooks, (*_built_in_sources(tuple(sorted(built_in))), *own.items()))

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
        programs = [task.file for task in self.tasks if task.command]
        return tuple(dict.fromkeys([*self.hand_in * (len(programs) < len(self.tasks)), *programs]))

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


def _places(task: Task, hand_in: tuple[str, ...]) -> list[tuple[str, str]]:
    """Each file and qualified name."""
    parted = (place.partition(".") for place in task.places)
    found = [(f"{module}.py", name) for module, _, name in parted if f"{module}.py" in hand_in]
    if task.places and not found:
        raise InputError(
            f"the function of the task {task.id} is {task.places[0]}, but "
            f"{task.places[0].partition('.')[0]}.py is not listed in hand_in."
        )
    return found or [(hand_in[0], task.id)]


@cache
def _built_in_sources(paths: tuple[str, ...]) -> tuple[tuple[str, str], ...]:
    return tuple(imported_beside(list(map(Path, paths))).items())


def built_in_names() -> list[str]:
    return sorted(path.stem for path in INSTANCES.glob("*.toml"))


def recognized(files: Collection[str]) -> str:
    if files and SOLVER not in files:
        for name in built_in_names():
            data = read_toml(INSTANCES / f"{name}.toml", None)
            commands = (task.get("command", "").split()[:1] for task in data["tasks"].values())
            if any(one in files for one in chain(data.get("hand_in", ()), *commands)):
                return name
    return DEFAULT


def public_seed(assignment: Assignment) -> int:
    """That of the kit's cases: no secret, and not the one that grades."""
    usual: int = read_toml(INSTANCES / f"{DEFAULT}.toml", None)["seed"]
    return usual if usual != assignment.seed else derive_seed(usual, "kit")


def find_assignment(name: str | None, files: Collection[str] = ()) -> Path:
    """The file or built-in assignment of this name.

    By default ./assignment.toml, or else the built-in one that asks for these `files`.
    """
    if name is None:
        own = Path(FILE_NAME)
        return own if own.is_file() else INSTANCES / f"{recognized(files)}.toml"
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
    hand_in = _hand_in(data.get("hand_in", defaults.get("hand_in", [SOLVER])))
    given, trusted = _given(path, data, defaults, hand_in)
    skipped = [name.removesuffix(".py") for name in hand_in] + ["csp"] * (
        "csp.py" not in dict(given)
    )
    checks = [_file("checks", path, name) for name in data.get("checks", ())]
    course = CourseFiles.read(checks, skipped, [name.removesuffix(".py") for name, _ in given])
    known, listed = tasks_of(form) | course.tasks(), data.get("tasks", defaults["tasks"])
    order, tasks = [*tasks_of(form), *listed], []
    manual = []
    for task_id, own in listed.items():
        if own.get("manual"):
            manual.append(ManualTask.of(task_id, _cents(task_id, own), own))
            continue
        _require_usable(task_id, own, known, form)
        usual = {} if task_id in course.tasks() else defaults["tasks"].get(task_id, {})
        folder = path.parent if "tasks" in data and "instances" in own else INSTANCES
        home = _places(known[task_id].times or known[task_id], hand_in)[0][0]
        spec = _task(task_id, usual | own, folder, course)
        tasks.append(replace(spec, form=form, home=home, skip=_skip(known[task_id], usual | own)))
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
        _solution(path, data, form),
        tuple(data.get("unchecked", ())),
        _credit(data["credit"]) if "credit" in data else None,
        tuple(manual),
        hand_in=hand_in,
        given=given,
        trusted=trusted,
        rubrics={name: items_of(name, own.get("rubric", [])) for name, own in listed.items()},
        starter=_beside("starter", path, data["starter"]) if "starter" in data else None,
    )


def _hand_in(names: list[str]) -> tuple[str, ...]:
    for name in (name for name in names if not re.fullmatch(r"[a-z_][a-z0-9_]*\.py", name, re.I)):
        raise InputError(
            f'hand_in must list Python files by name alone, like "bank.py", not {name}.'
        )
    return tuple(dict.fromkeys(names))


def _given(
    path: Path, data: dict[str, Any], defaults: dict[str, Any], hand_in: tuple[str, ...]
) -> tuple[tuple[tuple[str, bytes], ...], tuple[str, ...]]:
    """The course's files, and the names of those that must be taken from each submission."""
    if "given" not in data or (data is defaults and "given_in" not in data):
        return (), tuple(defaults.get("given", ()))
    folder, files = path.parent / data.get("given_in", ""), {}
    for name in (name.replace("\\", "/").rstrip("/") for name in data["given"]):
        if name in hand_in or name.startswith("/") or ".." in name.split("/"):
            raise InputError(f"given: {name} must lie beside this file, and not be handed in.")
        if data is defaults and not (folder / name).exists():
            continue  # a kit or a bundle that trusts the student's copy
        top = _beside("given", folder / FILE_NAME, name)
        inner = [one for one in sorted(top.rglob("*")) if "__pycache__" not in one.parts]
        for file in filter(Path.is_file, [top, *inner]):
            files[file.relative_to(folder).as_posix()] = read_bytes(file)
    if len(files) > MAX_GIVEN_FILES or sum(map(len, files.values())) > MAX_GIVEN_BYTES:
        raise InputError(
            f"given: the limit is {MAX_GIVEN_FILES} files and {MAX_GIVEN_BYTES >> 20} MB."
        )
    return tuple(files.items()), tuple(n for n in defaults.get("given", ()) if n not in files)


def _solution(path: Path, data: dict[str, Any], form: str) -> Path | None:
    if "solution" in data:
        return _beside("solution", path, data["solution"])
    ours = REFERENCE / "courses" / form / "solution"
    return ours if ours.is_dir() else None


def _skip(task: Task, data: dict[str, Any]) -> tuple[str, ...]:
    names = [check.name for check in task.checks]
    for name in (name for name in data.get("skip", ()) if name not in names[1:]):
        key, others = f"tasks.{task.id}.skip", ", ".join(names[1:]) or "none"
        if name in names:
            raise InputError(f"{key}: {name} is the core check. To drop it, drop the task.")
        advice = did_you_mean(name, names[1:]) or f" Those that can be skipped: {others}."
        raise InputError(f"{key}: the task has no check {name}.{advice}")
    return tuple(data.get("skip", ()))


def _beside(key: str, assignment: Path, name: str) -> Path:
    """A file or a folder."""
    path = assignment.parent / name.replace("\\", "/")
    if not name.strip():
        raise InputError(f"{key}: a name is empty.")
    if not path.exists():
        raise InputError(f"{key}: there is no file or folder {path}.")
    return path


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
    _require_complete(task, known, (), tasks_of(form).values())


def _require_complete(
    task: Task, known: dict[str, Task], callers: tuple[str, ...], ours: Collection[Task]
) -> None:
    if task.kind is not Kind.TIMED and not (task.groups and task.checks):
        lacks = "check" if task.groups else "cases"
        raise InputError(f"the task {task.id} needs a function under @{task.id}.{lacks}.")
    for helper in task.helpers:
        if helper not in known or helper in (*callers, task.id):
            fault = "leads back to it" if helper in known else "is not a known task"
            raise InputError(f"the helper {helper} of the task {task.id} {fault}.")
        if known[helper] not in ours:
            _require_complete(known[helper], known, (*callers, task.id), ours)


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
