"""Cases are drawn once for a seed and kept as data, since Hypothesis draws anew each version."""

from __future__ import annotations

import gzip
import hashlib
import json
import zlib
from contextlib import suppress
from pathlib import Path
from typing import Any

from harness.checks.catalog import PROGRAMS, TASKS
from harness.common.errors import InputError
from harness.common.files import write_atomically
from harness.common.paths import INSTANCES, cache_folder, has_solution
from harness.common.seeds import derive_seed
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
    """The assignment's cases as JSON, drawn and stored first if need be."""
    if (path := find(assignment)) is not None:
        try:
            return gzip.decompress(path.read_bytes())
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(
                f"The frozen cases in {path} cannot be read ({error}). Restore the file, or "
                "delete it to draw new cases."
            ) from None
    if not has_solution():
        raise InputError("This checker has only the cases that it came with. Leave out the seed.")
    drawn = draw(assignment)
    for path in (own_file(assignment), cache_folder() / "cases" / file_name(assignment)):
        with suppress(OSError):
            write_atomically(path, gzip.compress(drawn, mtime=0))
            break
    return drawn


def draw(assignment: Assignment) -> bytes:
    """A header line, then a line per task, so that a run parses only the tasks it needs."""
    from harness.checks.drawing import draw_group

    seed, tasks = assignment.seed, TASKS if assignment.form == DEFAULT else PROGRAMS
    lines: list[Any] = [{"format": FORMAT, "tasks": list(tasks)}]
    for task in tasks.values():
        drawn = {g.name: draw_group(g, derive_seed(seed, task.id, g.name)) for g in task.groups}
        lines.append({name: [case.to_data() for case in cases] for name, cases in drawn.items()})
    return "\n".join(json.dumps(line, separators=(",", ":")) for line in lines).encode()


def lines_by_task(frozen: bytes) -> dict[str, bytes]:
    first, *lines = frozen.split(b"\n")
    header = json.loads(first)
    if header["format"] != FORMAT:
        raise InputError(
            f"The frozen cases have format {header['format']}, but this cspgrade reads format "
            f"{FORMAT}. Upgrade cspgrade."
        )
    return dict(zip(header["tasks"], lines))
