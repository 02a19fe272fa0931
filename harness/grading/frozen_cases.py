"""Cases are drawn once for a seed and kept as data, since Hypothesis draws anew each version."""

from __future__ import annotations

import gzip
import hashlib
import json
import zlib
from contextlib import suppress
from pathlib import Path

from harness.checks.catalog import PROGRAMS, TASKS
from harness.checks.model import Group, Task
from harness.common.console import remark
from harness.common.errors import InputError
from harness.common.files import write_atomically
from harness.common.paths import INSTANCES, cache_folder, has_solution
from harness.common.progress import progress
from harness.common.seeds import derive_seed
from harness.common.text import listing
from harness.grading.assignment import DEFAULT, Assignment

FORMAT = 1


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
    lacking = [(task, group) for task in _tasks(assignment) for group in _lacking(task, lines)]
    if not lacking:
        return frozen
    if not has_solution():
        raise InputError("This checker has only the cases that it came with. Leave out the seed.")
    frozen = with_groups(lines, lacking, assignment.seed)
    stored = _store(assignment, frozen)
    if path is not None:
        names = listing(dict.fromkeys(task.id for task, _ in lacking))
        where = f" They are in {stored}." if stored else ""
        remark(
            f"{path} lacked cases for {names}, so those were drawn from the seed. "
            f"All other cases are as they were.{where}"
        )
    return frozen


def _tasks(assignment: Assignment) -> list[Task]:
    """Also those that are not graded, since follow-through marks need a helper's verdict."""
    return list((TASKS if assignment.form == DEFAULT else PROGRAMS).values())


def _lacking(task: Task, lines: dict[str, bytes]) -> list[Group]:
    """The groups of each check that has no case at all. One that has some keeps to those."""
    line = lines.get(task.id, b"")
    # Looked for as text, so that a run parses only the tasks that it needs.
    held = {group.name for group in task.groups if f'"{group.name}":[['.encode() in line}
    if len(held) < len(task.groups) and line:
        held = {name for name, cases in json.loads(line).items() if cases}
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


def with_groups(lines: dict[str, bytes], groups: list[tuple[Task, Group]], seed: int) -> bytes:
    """The frozen cases, with these groups drawn and added."""
    from harness.checks.drawing import draw_group

    tasks = {task.id: json.loads(lines.get(task.id, b"{}")) for task, _ in groups}
    with progress(len(groups), "Drawing cases, once") as bar:
        for task, group in groups:
            cases = draw_group(group, derive_seed(seed, task.id, group.name))
            tasks[task.id][group.name] = [case.to_data() for case in cases]
            bar.update()
    lines = lines | {task_id: _line(drawn) for task_id, drawn in tasks.items()}
    return b"\n".join([_line({"format": FORMAT, "tasks": list(lines)}), *lines.values()])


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
