"""What the kit and the Gradescope bundle share: a copy of the grader, and of an assignment."""

from __future__ import annotations

import gzip
import io
import re
import shlex
import zipfile
from collections.abc import Iterable
from dataclasses import asdict
from importlib import metadata
from pathlib import Path
from typing import Any

import tomlkit

from harness.assignment.forms import form_names, tasks_of
from harness.assignment.frozen_cases import (
    CLASS_CASES,
    file_name,
    frozen_cases,
    joined,
    line_key,
    lines_by_task,
)
from harness.assignment.settings import DEFAULT, SOLVER, Assignment
from harness.checks.slicing import places, sliced
from harness.checks.task import Task
from harness.common.errors import InputError
from harness.common.paths import INSTANCES, PACKAGE, TEMPLATE
from harness.intake.starter import blank_files

Files = dict[str, bytes]
BUNDLED = "harness/_bundled"
_INSTANCES = f"{BUNDLED}/instances/"
AFTER_THE_RUN = (
    *("review/", "cli/review.py", "cli/similarity.py"),
    *("report/templates/review/", "report/templates/similarity.html.j2"),
)
FOR_THE_TEMPLATE = (
    "experiments/",
    "retired/",
    "cli/solve.py",
    "cli/generate.py",
    "cli/experiment.py",
)
LIBRARIES_AFTER_THE_RUN = ("flask", "numpy", "pillow", "pypdfium2", "waitress")


def grader_files(*, leave_out: tuple[str, ...] = ()) -> Files:
    """The harness and the template, without the reference, the samples or any assignment."""
    files = {}
    for path in sorted(PACKAGE.rglob("*")):
        name = path.relative_to(PACKAGE).as_posix()
        if (
            path.is_file()
            and path.suffix != ".pyc"
            and not name.startswith(("_bundled", *leave_out))
        ):
            files[f"harness/{name}"] = path.read_bytes()
    api = PACKAGE.parent / "cspgrade"
    for path in (*sorted(api.glob("*.py")), api / "py.typed"):
        if path.name != "strategies.py":  # it needs Hypothesis, and a copy never draws cases
            files[f"cspgrade/{path.name}"] = path.read_bytes()
    for name in ("csp.py", "solver.py"):
        files[f"{BUNDLED}/student_template/{name}"] = (TEMPLATE / name).read_bytes()
    for path in (*INSTANCES.glob("*.txt"), CLASS_CASES):
        files[f"{BUNDLED}/instances/{path.relative_to(INSTANCES).as_posix()}"] = path.read_bytes()
    return files


def forms_needed(assignment: Assignment) -> set[str]:
    """Its own, and the template if it borrows that one's tasks or its commands."""
    is_adapted = any(getattr(task, "adaptation", None) for task in assignment.known.values())
    return {assignment.form} | ({DEFAULT} if is_adapted or _is_ours(assignment) else set())


def _is_ours(assignment: Assignment) -> bool:
    return assignment.extends_the_template or assignment.form == "programs"


def grader_for(assignment: Assignment, leave_out: tuple[str, ...]) -> Files:
    """The grader, with nothing of the built-in assignments that this one has no use for."""
    others = set(form_names()) - forms_needed(assignment)
    leave_out += tuple(f"tasks/{form.replace('-', '_')}/" for form in others)
    if _is_ours(assignment):
        return grader_files(leave_out=leave_out)
    files = grader_files(leave_out=(*leave_out, *FOR_THE_TEMPLATE))
    files = {name: data for name, data in files.items() if not name.startswith(_INSTANCES)}
    return files | {f"{_INSTANCES}cases/{CLASS_CASES.name}": gzip.compress(joined({}), mtime=0)}


def assignment_files(assignment: Assignment, extra: dict[str, Any]) -> Files:
    """The assignment as the copy's built-in default, with its instances and cases.

    It is written from the settings alone, so no comment, extension or override comes along.
    """
    needed = assignment.with_helpers(spec.id for spec in assignment.tasks)
    keys = {line_key(assignment, task.id) for task in needed}
    if assignment.extends_the_template or not any(spec.is_own for spec in assignment.tasks):
        keys |= tasks_of(assignment.form).keys()
    lines = {k: v for k, v in lines_by_task(frozen_cases(assignment)).items() if k in keys}
    files = {f"cases/{file_name(assignment)}": gzip.compress(joined(lines), mtime=0)}
    if course := _course_files(assignment, needed):
        named = [name for name in course if Path(name).name in _names(assignment.course.named)]
        files, extra = files | course, extra | {"checks": named}
    tasks: dict[str, Any] = {}
    for task in assignment.tasks:
        tasks[task.id] = {"points": task.cents / 100, "visibility": task.visibility}
        if task.skip:
            tasks[task.id]["skip"] = list(task.skip)
        if task.command:
            tasks[task.id]["command"] = shlex.join(task.command)
        for number, instance in enumerate(task.instances):
            name = f"{task.id}/{number}/{instance.file.name}"
            files[name] = instance.file.read_bytes()
            settings = {key: value for key, value in asdict(instance).items() if value is not None}
            tasks[task.id].setdefault("instances", []).append(settings | {"file": name})
    tasks |= {task.id: task.to_data() for task in assignment.manual}
    kept = ("title", "form", "no_answer", "seed", "follow_through", "degree_rule", "packages")
    data = {"format": 1} | {key: getattr(assignment, key) for key in kept} | extra
    if assignment.optional_packages:
        data["optional_packages"] = assignment.optional_packages
    if assignment.hand_in != (SOLVER,):
        data["hand_in"] = list(assignment.hand_in)
    if assignment.given_names:
        data |= {"given": list(assignment.given_names), "given_in": "given"}
        files |= {f"given/{name}": content for name, content in assignment.given}
    if blanks := blank_files(assignment):
        data["starter"] = "starter"
        files |= {f"starter/{name}": text.encode() for name, text in blanks.items()}
    if assignment.credit:
        data["credit"] = {k: v for k, v in asdict(assignment.credit).items() if v is not None}
    data |= {"limits": asdict(assignment.limits), "tasks": tasks}
    files["template.toml"] = tomlkit.dumps(data).encode()
    return {_INSTANCES + name: content for name, content in files.items()}


def _course_files(assignment: Assignment, needed: list[Task]) -> Files:
    """The course's own files with these tasks alone, and without the code that draws cases."""
    everything = assignment.course.tasks().values()
    own = [task for task in needed if task in everything]
    if not own:
        return {}
    kept = places(f for task in own for f in (*task.functions, *(g.make for g in task.groups)))
    unwanted = places(f for task in everything for f in task.functions) - kept
    unwanted |= places(group.make for task in everything for group in task.groups)
    texts = sliced(dict(assignment.course.sources), kept, unwanted)
    if len(_names(texts)) < len(texts):
        raise InputError("Two of the course's Python files have the same name. Rename one.")
    return {
        f"course/{Path(path).name}": text.encode() for path, text in texts.items() if text.strip()
    }


def _names(paths: Iterable[str]) -> set[str]:
    return {Path(path).name for path in paths}


def requirements(*, leave_out: tuple[str, ...]) -> list[str]:
    """cspgrade's own requirements, less these."""
    lines = [line for line in metadata.requires("cspgrade") or () if "extra ==" not in line]
    return [line for line in lines if re.split(r"[^\w-]", line)[0].lower() not in leave_out]


def zipped(files: Files) -> bytes:
    """The same files give the same bytes. Those that start with #! are executable."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files.items():
            member = zipfile.ZipInfo(name)
            member.create_system = 3  # Unix, so that the mode counts even if written on Windows
            member.external_attr = (0o100755 if content.startswith(b"#!") else 0o100644) << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def text_of(path: Path) -> bytes:
    """With LF line ends, whatever the checkout did to them."""
    return path.read_bytes().replace(b"\r\n", b"\n")
