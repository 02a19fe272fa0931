"""Cases are drawn once for a seed and kept as data, since Hypothesis draws anew each version."""

from __future__ import annotations

import gzip
import hashlib
import json
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

from harness.assignment.forms import tasks_of
from harness.assignment.settings import DEFAULT, Assignment
from harness.checks.model import Group
from harness.checks.task import Task
from harness.common.console import remark
from harness.common.errors import InputError
from harness.common.files import write_atomically
from harness.common.paths import INSTANCES, cache_folder, has_solution
from harness.common.progress import progress
from harness.common.seeds import derive_seed
from harness.common.text import listing

FORMAT = 1
CLASS_CASES = INSTANCES / "cases" / "classes.json.gz"


def file_name(assignment: Assignment) -> str:
    digest = hashlib.sha256(f"cases {assignment.seed}".encode()).hexdigest()[:12]
    return f"{assignment.form}-{digest}.json.gz"


def own_file(assignment: Assignment) -> Path:
    """Where the assignment's cases belong."""
    folder = cache_folder() if assignment.is_built_in else assignment.path.parent
    return folder / "cases" / file_name(assignment)


def find(assignment: Assignment) -> Path | None:
    name = file_name(assignment)
    places = (assignment.path.parent, INSTANCES, cache_folder())
    return next((p / "cases" / name for p in places if (p / "cases" / name).is_file()), None)


def frozen_cases(assignment: Assignment) -> bytes:
    """The assignment's cases: a header line of JSON, then a line per task.

    What is stored is never drawn again. What grading cannot do without is drawn and added.
    """
    path = find(assignment)
    frozen = b"" if path is None else _unzipped(path)
    lines = lines_by_task(frozen) if frozen else {}
    sources: dict[str, str] = json.loads(frozen.partition(b"\n")[0] or "{}").get("sources", {})
    built_in, own = _tasks(assignment)
    gaps = [(task.id, group) for task in built_in for group in _lacking(task, lines)]
    edits = _edited(assignment, own, lines, sources)
    if not gaps and not edits:
        return frozen
    if not has_solution():
        raise InputError("This checker has only the cases that it came with. Leave out the seed.")
    frozen = with_groups(lines, gaps + edits, assignment.seed, sources)
    stored = _store(assignment, frozen)
    if path is not None and gaps:
        remark(
            f"{path} lacked cases for {listing(dict.fromkeys(key for key, _ in gaps))}, so those "
            "were drawn from the seed. All other cases are as they were."
            + f" They are in {stored}."
            * bool(stored)
        )
    return frozen


@cache
def class_lines(form: str) -> dict[str, bytes]:
    """The further cases, the same under every seed, that a class must pass to earn its share."""
    return lines_by_task(_unzipped(CLASS_CASES)) if form == DEFAULT else {}


def line_key(assignment: Assignment, task_id: str) -> str:
    """A course may define a task under a built-in one's id, and their cases must stay apart."""
    is_shared = task_id in assignment.course.tasks() and task_id in tasks_of(assignment.form)
    return f"own {task_id}" if is_shared else task_id


def _tasks(assignment: Assignment) -> tuple[list[Task], list[Task]]:
    """The built-in tasks, and the course's own. Beside those, only what is needed is drawn."""
    needed = assignment.with_helpers(spec.id for spec in assignment.all_tasks)
    own = [task for task in needed if task.id in assignment.course.tasks()]
    built_in = [task for task in tasks_of(assignment.form).values() if task.groups]
    return [task for task in built_in if task in needed or not own], own


def _lacking(task: Task, lines: dict[str, bytes]) -> list[Group]:
    """The groups of each check that has no case at all. One that has some keeps to those."""
    held = _held(task, lines.get(task.id, b""))
    # A statistical check takes its figures from its first group.
    bare = [
        check
        for check in task.checks
        if not any(
            group.name in held and not group.slow_is_fine
            for group in (check.groups[:1] if check.tally else check.groups)
        )
    ]
    return [g for g in task.groups if g.name not in held and any(g in c.groups for c in bare)]


def _held(task: Task, line: bytes) -> set[str]:
    # Looked for as text first, so that a run parses only the tasks that it needs.
    held = {group.name for group in task.groups if f'"{group.name}":[['.encode() in line}
    if len(held) < len(task.groups) and line:
        return {name for name, cases in json.loads(line).items() if cases}
    return held


def _edited(
    assignment: Assignment, own: list[Task], lines: dict[str, bytes], sources: dict[str, str]
) -> list[tuple[str, Group]]:
    """The groups that are new, or whose code has changed. `sources` is brought up to date."""
    edited = []
    for task in own:
        key = line_key(assignment, task.id)
        held = _held(task, lines.get(key, b""))
        for group in task.groups:
            name = f"{key}.{group.name}"
            if group.name in held and name not in sources:
                continue  # a kit's or a bundle's, which lack the code
            digest = group.recipe or assignment.course.digest([group.make])
            if digest != sources.get(name) or group.name not in held:
                edited.append((key, group))
                sources[name] = digest
    return edited


def with_groups(
    lines: dict[str, bytes], groups: list[tuple[str, Group]], seed: int, sources: dict[str, str]
) -> bytes:
    """The frozen cases, with these groups drawn and put on the lines of these keys."""
    from harness.checks.building.drawing import draw_group

    tasks = {key: json.loads(lines.get(key, b"{}")) for key, _ in groups}
    short = []
    with progress(len(groups), "Drawing cases, once") as bar:
        for key, group in groups:
            cases = draw_group(group, derive_seed(seed, key, group.name))
            tasks[key][group.name] = [case.to_data() for case in cases]
            if len(cases) < group.count and f"{key}.{group.name}" in sources and not group.recipe:
                short.append(
                    f"{key}.{group.name} has {len(cases)} cases, and not {group.count}: its "
                    "function gave no more that differ."
                )
            bar.update()
    for line in short:
        remark(line)
    return joined(lines | {key: _line(drawn) for key, drawn in tasks.items()}, sources)


def joined(lines: dict[str, bytes], sources: dict[str, str] | None = None) -> bytes:
    """`sources` has a digest of the code that drew each of a course's own groups."""
    header = {"format": FORMAT, "tasks": list(lines)} | ({"sources": sources} if sources else {})
    return b"\n".join([_line(header), *lines.values()])


def _line(data: object) -> bytes:
    return json.dumps(data, separators=(",", ":")).encode()


def _unzipped(path: Path) -> bytes:
    try:
        frozen = gzip.decompress(path.read_bytes())
        lines_by_task(frozen)
    except (OSError, EOFError, zlib.error, ValueError, KeyError, TypeError) as error:
        raise InputError(
            f"The frozen cases in {path} cannot be read ({error}). Restore the file, or "
            "delete it to draw new cases."
        ) from None
    return frozen


def _store(assignment: Assignment, frozen: bytes) -> Path | None:
    for path in (own_file(assignment), cache_folder() / "cases" / file_name(assignment)):
        with suppress(OSError):
            write_atomically(path, gzip.compress(frozen, mtime=0))
            return path
    return None


def lines_by_task(frozen: bytes) -> dict[str, bytes]:
    first, *lines = frozen.split(b"\n")
    header = json.loads(first)
    if header["format"] != FORMAT:
        raise InputError(
            f"The frozen cases have format {header['format']}, but this cspgrade reads format "
            f"{FORMAT}. Upgrade cspgrade."
        )
    return dict(zip(header["tasks"], lines))
