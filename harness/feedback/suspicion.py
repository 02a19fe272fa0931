"""A guess at the line of a bug that no edit mends. The report calls it a guess."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from harness.checks.task import Task
from harness.intake.submission import Source
from harness.results.playbacks import unpacked
from harness.results.records import CheckResult, Place
from harness.running.outlines import Span

LONGEST_LINE = 400  # a course's pattern may be slow on a longer one
_CHANGES = ("assign", "remove")  # the steps of a replay that a line is itself to blame for


def suspected(task: Task, check: CheckResult, source: Source, own: Sequence[Span]) -> Place | None:
    """Where its mistake usually sits, or the first illegal step, or where its check's bugs do."""
    mistake, name = ((one or "").partition(".")[2] for one in (check["mistake"], check["id"]))
    guesses = (
        _first_match(task.suspects.get(mistake, ()), source, own),
        _illegal_step(check, own),
        _first_match(task.suspects.get(name, ()), source, own),
    )
    return next(filter(None, guesses), None)


def _first_match(patterns: Sequence[str], source: Source, spans: Sequence[Span]) -> Place | None:
    for pattern in [patterns] if isinstance(patterns, str) else patterns:
        for span in spans:
            for number, code in _statements(source, span):
                if re.search(pattern, code):
                    return {"file": span.file, "line": number}
    return None


def _statements(source: Source, span: Span) -> Iterator[tuple[int, str]]:
    """By the text alone, less headings, docstrings, comments and prints."""
    lines, is_quoted = source.files[span.file].split("\n"), False
    for number, line in enumerate(lines[span.first - 1 : span.last], start=span.first):
        quotes, code = len(re.findall("\"{3}|'{3}", line)), line.partition("#")[0].strip()
        is_quoted ^= quotes % 2 == 1
        if not (quotes or is_quoted or code.startswith(("def ", "print"))):
            yield number, code[:LONGEST_LINE]


def _illegal_step(check: CheckResult, spans: Sequence[Span]) -> Place | None:
    example = check.get("example")
    playback = unpacked(example.get("playback", "")) if example else None
    if not playback or playback["note"] or not (fault := playback["data"]["fault"]):
        return None
    kind, file, line, *_ = playback["data"]["steps"][fault["step"]]
    name = "".join(playback["files"][file : file + 1])
    is_theirs = kind in _CHANGES and any(span.holds(name, line) for span in spans)
    return {"file": name, "line": line} if is_theirs else None
