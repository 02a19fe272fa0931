"""A result for GitHub Actions: the job summary, and annotations on the student's lines."""

import re
from itertools import islice

from harness.common.text import for_console
from harness.report.plain_text import check_text, notice_text, score_of, task_points, task_state
from harness.results.records import (
    CheckResult,
    Place,
    Result,
    TaskResult,
)
from harness.results.result import lost_checks, place_of

MAX_ANNOTATIONS = 10  # GitHub drops the rest
MAX_ANNOTATION = 1200  # characters; it keeps 4,096, and escaping can triple them
MAX_SECTION = 6000  # keeps the summary far below the 1 MiB past which it is dropped whole


def summary(result: Result) -> str:
    lines = [f"## Score: {score_of(result)}", "", "| Task | Points | Result |", "|---|--:|---|"]
    lines += [f"| `{t['id']}` | {task_points(t)} | {task_state(t)} |" for t in result["tasks"]]
    sections = [("Warning", notice_text(notice)) for notice in result["notices"]]
    if not any(notice.get("fatal") for notice in result["notices"]):
        sections += [(f"`{c['id']}`", check_text(task, c)) for task, c in _attempted(result)]
    for heading, text in sections[:30]:
        text = text[:MAX_SECTION]
        fence = "`" * max(3, 1 + max(map(len, re.findall("`+", text)), default=0))
        lines += ["", f"### {heading}", "", fence + "text", text, fence]
    return "\n".join(lines) + "\n"


def annotations(result: Result, folder: str) -> list[str]:
    """`folder` is where the student's files are, from the root of the repository."""
    found: list[tuple[str, str, Place, str]] = [
        ("error" if notice.get("fatal") else "warning", "cspgrade", notice, notice_text(notice))
        for notice in result["notices"]
    ]
    if not any(notice.get("fatal") for notice in result["notices"]):
        for task, check in _attempted(result):
            text = f"{check['message']} {check.get('hint', '')}".strip()
            found.append(("error", check["id"], place_of(task, check), text))
    commands = []
    for level, title, place, text in islice(found, MAX_ANNOTATIONS):
        where = {"file": folder + place["file"], "line": place["line"]} if "line" in place else {}
        properties = ",".join(
            f"{k}={_property(str(v))}" for k, v in (where | {"title": title}).items()
        )
        commands.append(f"::{level} {properties}::{_data(text[:MAX_ANNOTATION])}")
    return commands


def _attempted(result: Result) -> list[tuple[TaskResult, CheckResult]]:
    lost = ((task, c) for task, c in lost_checks(result) if c["status"] != "not_attempted")
    return [(task, check) for task, check in lost if not check.get("in_notice")]


def _data(text: str) -> str:
    return for_console(text).replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")


def _property(text: str) -> str:
    return _data(text).replace(":", "%3A").replace(",", "%2C")
