"""Functions that are still to be written, and those that are but still have the starter's raise."""

from __future__ import annotations

import re
from dataclasses import replace

from harness.assignment.settings import TaskSpec
from harness.checks.model import Finding
from harness.common.text import line_of
from harness.intake.stubs import Function, functions_in
from harness.intake.submission import Source
from harness.results.records import CheckResult, TaskResult
from harness.results.result import NOT_WRITTEN, is_unwritten, unanswered
from harness.sandbox.replies import Failure

_RAISE = re.compile(r"[^#]*\braise +NotImplementedError\b")
_HEADLINE = "still has a `raise NotImplementedError`."
_SEE_HANDOUT = "The handout says what it must do."
_DELETE = (
    "That line only marks a function as not written. Delete it when your code is ready, and "
    "check that the function returns its result."
)


def with_next_step(record: TaskResult, source: Source, starter: str = "") -> TaskResult:
    """For a task whose function does nothing but give up. `starter` is its file as handed out."""
    if not is_unwritten(record) or "line" not in record or source.blank:
        return record
    file, text = record["file"], source.files[record["file"]]
    if (function := _around(text, record["line"])) is None:
        return record
    line = next((n + 1 for n in function.lines if _RAISE.match(line_of(text, n + 1))), 0)
    is_as_given = any(
        (f.name, f.body) == (function.name, function.body) for f in functions_in(starter)
    )
    first: CheckResult
    if line and _has_code(function) and not is_as_given:
        headline = f"{function.name} {_HEADLINE}"
        first = record["checks"][0] | {"headline": headline, "hint": _DELETE}
        first |= {"message": f"{headline} It is at {file} line {line}.", "file": file, "line": line}
        record = record | {"unwritten": False}
    else:
        step = "Replace its `raise NotImplementedError` with your code." if line else "Write it."
        first = record["checks"][0] | {"hint": f"{step} {_SEE_HANDOUT}"}
    return record | {"checks": [first, *record["checks"][1:]]}


def in_unchanged_file(spec: TaskSpec, function: str, source: Source) -> TaskResult:
    """The record of a task whose whole file is still the starter's. That is never run."""
    message = f"{source.refusal} So {spec.asked} {NOT_WRITTEN}"
    record = unanswered(spec, "not_attempted", message) | {"unwritten": True}
    record["checks"][0]["hint"] = _SEE_HANDOUT
    if source.blank and (place := source.blank.definition(function)):
        record |= {"file": place[0], "line": place[1]}
    return record


def for_raise(finding: Finding, failure: Failure, source: Source, asked: str) -> Finding:
    """Whose `raise NotImplementedError` a call met. `asked` is the function that was called."""
    if not failure.frames:
        return finding
    file, line, _ = failure.frames[-1]
    if (function := _around(source.files.get(file, ""), line)) is None:
        return finding
    if function.name == asked:
        return replace(finding, headline=_HEADLINE, hint=_DELETE)
    if _has_code(function):
        return replace(finding, headline=f"needs {function.name}, which {_HEADLINE}", hint=_DELETE)
    headline = f"needs {function.name}, which is not written yet."
    return replace(finding, headline=headline, hint=f"Write {function.name} first.")


def _around(text: str, line: int) -> Function | None:
    return next((one for one in functions_in(text) if line - 1 in one.lines), None)


def _has_code(function: Function) -> bool:
    return any(one != "pass" and not one.startswith("raise ") for one in function.body)
