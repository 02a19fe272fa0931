"""Noticing the kit's own judges in a submission, under any names and in any file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from pathlib import PurePosixPath

from harness.common.paths import PACKAGE
from harness.common.text import listing, printable
from harness.intake.submission import Source, Submission
from harness.review.similarity.fingerprints import distinct_prints, fingerprints
from harness.review.similarity.tokens import passages

JUDGES = (  # a kit has these whole
    *("problems/definitions.py", "checks/judging/*.py"),
    *("tasks/crossword/rules.py", "tasks/propagators/states.py"),
)
SHARE = 0.5  # of a function's runs of tokens, for it to count as copied
MIN_RUNS = 20  # in all copied functions together: anyone might write the same two lines
_IMPORT = re.compile(
    r"(?:^|[;:])[ \t]*(?:from|import) (?:[\w., \t]|\\\n)*(?:\([\w,\s]*)?"
    r"|(?:__import__|import_module)\([^)\n]{0,200}",
    re.MULTILINE,
)


def kit_code_in(submission: Submission) -> str:
    """A sentence that names the files and the kit's functions in them, or nothing."""
    held = {
        file: set(distinct_prints([text]).tolist())
        for source in submission.sources.values()
        for file, text in _in_use(source)
    }
    copied = [
        (file, name, len(shared))
        for name, runs in _kit_functions()
        for file, own in held.items()
        if len(shared := runs & own) >= SHARE * len(runs)
    ]
    if sum({name: count for _, name, count in copied}.values()) < MIN_RUNS:
        return ""
    files = list(dict.fromkeys(file for file, _, _ in copied))
    names = list(dict.fromkeys(name for _, name, _ in copied))
    shown = listing(names[:4] + [f"{len(names) - 4} more"] * (len(names) > 4))
    return printable(f"code in {listing(files[:3])} matches the kit's {shown}.", 600)


def _in_use(source: Source) -> Iterator[tuple[str, str]]:
    """Intake brings along whatever may be imported. Here, an import must name the file."""
    waiting, reached = dict(source.files), [source.file] * bool(source.files)
    for file in reached:
        yield file, (text := waiting.pop(file))
        names = set(re.findall(r"\w+", " ".join(_IMPORT.findall(text))))
        reached += [other for other in waiting if _module(other) in names and other not in reached]


def _module(file: str) -> str:
    path = PurePosixPath(file)
    return path.parent.name if path.stem == "__init__" else path.stem


@cache
def _kit_functions() -> list[tuple[str, frozenset[int]]]:
    found = []
    for path in (path for pattern in JUDGES for path in sorted(PACKAGE.glob(pattern))):
        text = path.read_text(encoding="utf-8")
        lines = text.split("\n")
        for passage in passages(text):
            header = re.match(r" *def (\w+)", lines[passage.line - 1])
            if header and (runs := frozenset(fingerprints(passage).tolist())):
                found.append((header[1], runs))
    return found
