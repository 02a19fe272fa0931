"""Keeping the files that a person is to mark, under names that no student has chosen."""

from __future__ import annotations

import hashlib
import json
from contextlib import suppress
from fnmatch import fnmatchcase
from pathlib import Path

from harness.assignment.manual import ManualTask
from harness.common.files import decode, write_atomically
from harness.common.text import printable
from harness.intake.archives import Contents, Entry, Refusal
from harness.intake.submission import Submission
from harness.results.records import Paper, Terms
from harness.results.result import as_points

FOLDER = "papers"
MAX_BYTES = 40 * 2**20
MAX_FILES = 10
TEXTS, TEXTS_FORMAT = "submission.json", 1
MAX_OTHERS, MAX_OTHER_BYTES = 30, 100_000  # of the files that were handed in, and not run


def work_of(
    submission: Submission, entries: list[Entry], manual: tuple[ManualTask, ...], folder: Path
) -> Terms:
    """The papers, and digests by which a mark can tell that the work has changed since."""
    contents = Contents.of(entries)
    _keep_text(submission, contents, folder)
    papers = [_paper(task, contents, folder) for task in manual]
    code = [sorted(source.files.values()) for source in submission.sources.values()]
    seen = {p["task"]: _digest(ascii([kept for _, kept in p["files"]]).encode()) for p in papers}
    return {"papers": papers, "seen": {"": _digest(ascii(code).encode()), **seen}}


def _keep_text(submission: Submission, contents: Contents, folder: Path) -> None:
    """The code as it was run, then any other text, and the names of what is left."""
    sources = submission.sources.values()
    files: dict[str, str | None] = {n: t for one in sources for n, t in one.files.items()}
    taken, texts = {source.path for source in sources if source.files}, set(files.values())
    for number, entry in enumerate(contents.entries[: 10 * MAX_OTHERS]):
        if (name := str(entry.path)) in files or name in taken:
            continue
        files[name] = None
        with suppress(Refusal):
            if number < MAX_OTHERS and entry.path.suffix.lower() != ".pdf":
                text = decode(entry.read(MAX_OTHER_BYTES))
                files[name] = None if "\0" in text else text
                if text in texts:
                    del files[name]
    shown = {printable(name, 200): text for name, text in files.items()}
    data = json.dumps({"format": TEXTS_FORMAT, "files": shown}).encode()
    if not (path := folder / TEXTS).is_file() or path.read_bytes() != data:
        write_atomically(path, data)


def texts_in(folder: Path) -> dict[str, str | None] | None:
    """By name, each file's text if it was kept. None if the run kept no files."""
    with suppress(OSError, ValueError):
        if (data := json.loads((folder / TEXTS).read_bytes()))["format"] == TEXTS_FORMAT:
            return dict(data["files"])
    return None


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
