"""Functions that have gone from harness.grading."""

from __future__ import annotations

import io
import marshal

from harness.assignment.frozen_cases import with_groups
from harness.assignment.settings import Assignment
from harness.assignment.solution import stand_ins_from
from harness.intake.archives import Entry, Refusal, zip_entries
from harness.retired.catalog import BY_FORM

MAX_ZIP_BYTES = 50 * 2**20
MAX_EXPANDED_BYTES = 100 * 2**20
MAX_ZIP_DEPTH = 2
_MAX_ENTRIES = 5000


def draw(assignment: Assignment) -> bytes:
    """The cases of all tasks of the assignment's form, drawn anew and stored nowhere."""
    groups = [(key, g) for key, task in BY_FORM[assignment.form].items() for g in task.groups]
    return with_groups({}, groups, assignment.seed, {})


def compiled_stand_ins(solution: str, names: tuple[str, ...]) -> bytes:
    modules, _ = marshal.loads(stand_ins_from(solution, names).code)
    code: bytes = modules["solver"]
    return code


def unpacked(entries: list[Entry], depth: int = 0) -> list[Entry]:
    """One submission's entries, with its zips opened. Refuses whatever breaks a limit."""
    opened = []
    for entry in entries:
        if entry.in_zip and (entry.path.is_absolute() or ".." in entry.path.parts):
            raise Refusal(f"The zip holds {entry.path}, a path that leads outside of it.")
        if entry.in_zip and entry.is_link:
            raise Refusal(f"The zip holds {entry.path}, a symbolic link. Hand in plain files.")
        if entry.path.suffix.lower() != ".zip":
            opened.append(entry)
        elif depth < MAX_ZIP_DEPTH:
            inner = zip_entries(io.BytesIO(entry.read(MAX_ZIP_BYTES)), str(entry.path))
            opened += [one.moved(entry.path / one.path) for one in unpacked(inner, depth + 1)]
        if len(opened) > _MAX_ENTRIES:
            raise Refusal(f"The submission holds more than the limit of {_MAX_ENTRIES:,} files.")
    if sum(entry.size for entry in opened if entry.in_zip) > MAX_EXPANDED_BYTES:
        raise Refusal(f"The zip unpacks to more than the limit of {MAX_EXPANDED_BYTES >> 20} MB.")
    return opened
