"""Keeping the files that a person is to mark, under names that no student has chosen."""

from __future__ import annotations

import hashlib
from fnmatch import fnmatchcase
from pathlib import Path

from harness.assignment.manual import ManualTask
from harness.common.files import write_atomically
from harness.common.text import printable
from harness.intake.archives import Contents, Entry, Refusal
from harness.intake.submission import Submission
from harness.results.records import Paper, Terms
from harness.results.result import as_points

FOLDER = "papers"
MAX_BYTES = 40 * 2**20
MAX_FILES = 10


def work_of(
    submission: Submission, entries: list[Entry], manual: tuple[ManualTask, ...], folder: Path
) -> Terms:
    """The papers, and digests by which a mark can tell that the work has changed since."""
    contents = Contents.of(entries if manual else [])
    papers = [_paper(task, contents, folder) for task in manual]
    code = [sorted(source.files.values()) for source in submission.sources.values()]
    seen = {p["task"]: _digest(ascii([kept for _, kept in p["files"]]).encode()) for p in papers}
    return {"papers": papers, "seen": {"": _digest(ascii(code).encode()), **seen}}


def _paper(task: ManualTask, contents: Contents, folder: Path) -> Paper:
    patterns = [f"{start}{one.lower()}" for one in task.files for start in ("", "*/")]
    fitting = [
        entry
        for entry in contents.entries
        if any(fnmatchcase(str(entry.path).lower(), pattern) for pattern in patterns)
    ]
    files = [_kept(entry, folder) for entry in fitting[:MAX_FILES]]
    if left_out := len(fitting[MAX_FILES:]):
        files.append([f"{left_out} more files are past the limit of {MAX_FILES}.", ""])
    if not files:
        files = [[printable(str(obstacle), 300), ""] for obstacle in contents.obstacles[:3]]
    return {"task": task.id, "max_score": as_points(task.cents), "files": files}


def _kept(entry: Entry, folder: Path) -> list[str]:
    try:
        data = entry.read(MAX_BYTES)
    except Refusal as refusal:
        return [printable(str(refusal), 300), ""]
    if not (path := folder / FOLDER / _digest(data)).is_file():
        write_atomically(path, data)
    return [printable(str(entry.path), 200), path.name]


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]
