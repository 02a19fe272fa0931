"""Auditing that a report agrees with itself, and with the files that it quotes."""

from __future__ import annotations

from collections.abc import Iterator

from harness.common.text import as_code, line_of, points
from harness.feedback.explanation import BLOCKED
from harness.report.plain_text import first_failure_text
from harness.results.records import Code, Result, TaskResult
from harness.results.result import total


def contradictions(result: Result, files: dict[str, str]) -> Iterator[str]:
    for task in result["tasks"]:
        yield from (f"{task['id']} {one}" for one in (*_in_scores(task), *_in_quotes(task, files)))
    for notice in (notice for notice in result["notices"] if "quote" in notice):
        line = as_code(line_of(files[notice["file"]], notice["line"])).strip()
        if notice["quote"].split("\n")[0].strip() != line:
            yield f"a notice misquotes line {notice['line']}"
        if first_failure_text(result).count("has a syntax error") > 1:
            yield "the syntax error is told twice"


def _in_scores(task: TaskResult) -> Iterator[str]:
    checks, basis = task["checks"], task.get("credit_for")
    if task["score"] != total([check["score"] for check in checks]):
        yield "does not score the sum of its checks"
    if ("credit" in task) != bool(basis):
        yield "has partial credit and no sentence on it, or the reverse"
    for check in checks:
        score, is_passed = check["score"] or 0, check["status"] == "passed"
        if score and check["message"] == BLOCKED:
            yield f'gives {points(score)} for "{check["title"]}", and says that it cannot score'
        if is_passed and score < check["max_score"] and basis != "wrong_method":
            yield f'passes "{check["title"]}", and loses points there without a word'
        if not is_passed and score and not basis:
            yield f'fails "{check["title"]}", and scores there without a word'
        if not is_passed and not check["message"]:
            yield f'fails "{check["title"]}", and does not say why'
        is_charged = basis == "parts" and not score and "budget" not in check
        if is_charged and check["message"] == BLOCKED:
            yield f'earns parts, but does not show why "{check["title"]}" earns none'
    example = checks[0].get("example")
    if example and example.get("part") in task.get("parts", ()):
        yield f"is credited for {example['part']}, which its own example belongs to"


def _in_quotes(task: TaskResult, files: dict[str, str]) -> Iterator[str]:
    shown: list[Code] = [task["code"]] if "code" in task else []
    for code in shown + task.get("helpers", []):
        for number, line in enumerate(code["text"].split("\n"), start=code["line"]):
            if line.rstrip() != as_code(line_of(files[code["file"]], number)).rstrip():
                yield f"misquotes {code['file']} line {number}"
    if slip := task.get("slip"):
        own = {line.strip() for line in files[slip["file"]].split("\n")}
        old = (line[1:] for line in slip.get("edit", "").split("\n") if line[:1] in ("-", " "))
        yield from (
            f"edits a line that is not there: {one}" for one in old if one.strip() not in own
        )
    for place in (task, task.get("suspect", task), *task.get("slips", ()), *task["checks"]):
        if "line" in place and not line_of(files[place["file"]], place["line"]).strip():
            yield f"points at {place['file']} line {place['line']}, which is blank"
