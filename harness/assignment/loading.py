"""Finding an assignment file, and reading it. A fault in it is told by its key."""

from __future__ import annotations

import math
import re
import shlex
from collections.abc import Collection
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from harness.assignment.forms import DEFAULT, form_names, tasks_of
from harness.assignment.manual import KEYS, ManualTask
from harness.assignment.rubric import items_of
from harness.assignment.settings import (
    FILE_NAME,
    SOLVER,
    Assignment,
    Credit,
    InstanceSpec,
    Limits,
    TaskSpec,
    places_of,
)
from harness.checks.course_files import CourseFiles
from harness.checks.task import Kind, Task
from harness.common.errors import InputError, did_you_mean
from harness.common.files import read_bytes
from harness.common.paths import INSTANCES, REFERENCE
from harness.common.seeds import derive_seed
from harness.common.toml_files import read_toml

MAX_GIVEN_FILES, MAX_GIVEN_BYTES = 200, 16 * 2**20  # they share the worker's folder
_KEYS_OF = {"instances": (Kind.TIMED, Kind.PROGRAM), "command": (Kind.PROGRAM,)}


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
        home = places_of(known[task_id].times or known[task_id], hand_in)[0][0]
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
        optional_packages=tuple(data.get("optional_packages", ())),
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
