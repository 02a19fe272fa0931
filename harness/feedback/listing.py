"""The student's own code, to be shown beside what went wrong in it."""

from __future__ import annotations

from collections.abc import Sequence

from harness.common.text import as_code
from harness.intake.definitions import TOP_LEVEL
from harness.intake.submission import Source
from harness.results.records import Code, Place, TaskResult
from harness.results.result import first_lost, place_of
from harness.running.outlines import Span

MAX_LINES = 60
MAX_HELPERS = 4


def with_code(record: TaskResult, source: Source, used: Sequence[Span] = ()) -> TaskResult:
    """With the function that holds the slip or the crash.

    If no line is known, with the task's function and the helpers among those `used`.
    """
    lost = first_lost(record)
    if lost is None or (lost["status"] == "not_attempted" and "line" not in lost):
        return record
    place = place_of(record, lost)
    if place.get("file") not in source.files:
        return record
    own = next((span for span in used if span.holds(place["file"], place["line"])), None)
    code = _listed(source, own or _around(source, place), place["line"])
    if place is not record:
        code["marked"] = place["line"] - code["line"] + 1
        listed = [code]
        for slip in record.get("slips", [])[1:]:
            _mark(slip, listed, source, used)
        return record | {"code": code} | ({"helpers": listed[1:]} if listed[1:] else {})
    helpers = [_listed(source, span, span.first) for span in used if span != own][:MAX_HELPERS]
    return record | {"code": code, "helpers": helpers} if helpers else record | {"code": code}


def with_suspect(
    record: TaskResult, place: Place | None, source: Source, used: Sequence[Span]
) -> TaskResult:
    """For a record that has its code. All of that stays, since the guess may be wrong."""
    if place is None or "code" not in record:
        return record
    listed = [record["code"], *record.get("helpers", ())]
    _mark(place, listed, source, used)
    record = record | {"helpers": listed[1:]} if listed[1:] else record
    return record | {"suspect": place}


def _mark(place: Place, listed: list[Code], source: Source, used: Sequence[Span]) -> None:
    """In the function that is shown already, or else in one more."""
    file, line = place["file"], place["line"]
    for code in listed:
        if code["file"] == file and 0 <= line - code["line"] <= code["text"].count("\n"):
            code.setdefault("also_marked", []).append(line - code["line"] + 1)
            return
    span = next((one for one in used if one.holds(file, line)), None) or _around(source, place)
    code = _listed(source, span, line)
    listed.append(code | {"marked": line - code["line"] + 1})


def _listed(source: Source, span: Span, line: int) -> Code:
    first = max(span.first, line - MAX_LINES * 2 // 3)
    lines = source.files[span.file].split("\n")[first - 1 : span.last][:MAX_LINES]
    text = "\n".join(map(as_code, lines))
    return {"file": span.file, "line": first, "text": text.rstrip()}


def _around(source: Source, place: Place) -> Span:
    """By the text alone, for code that cannot be parsed."""
    lines = source.files[place["file"]].split("\n")
    at = min(max(place["line"], 1), len(lines)) - 1

    def starts(line: str) -> bool:
        return bool(TOP_LEVEL.match(line)) or line.lstrip().startswith("def ")

    first = next((n for n in range(at, -1, -1) if starts(lines[n])), 0)
    end = next((n for n in range(at + 1, len(lines)) if starts(lines[n])), len(lines))
    while end > at + 1 and lines[end - 1].rstrip()[:1] in ("", "#"):
        end -= 1  # a comment in the margin belongs to what follows
    return Span(place["file"], "", first + 1, end)
