"""What a marker has added to a result: final scores of tasks, and comments on lines."""

from __future__ import annotations

import textwrap

from harness.results.records import Result


def as_marked(result: Result) -> Result:
    """For showing only: each task has its final score in place of the checks'."""
    if not (marked := result.get("marked")):
        return result
    tasks = [task | {"score": marked.get(task["id"], task["score"])} for task in result["tasks"]]
    return result | {"tasks": tasks}


def filled(text: str, width: int) -> str:
    """Wrapped, with the marker's own line breaks."""
    return "\n".join(textwrap.fill(line, width) for line in text.split("\n"))


def line_comments(result: Result, *, quoted: bool = True) -> list[str]:
    return [
        f"{one['file']}:{one['line']}: "
        + (f"{one['quote'].strip()}\n" if quoted and one.get("quote") else "")
        + textwrap.indent(one["reason"], "    " * quoted)
        for one in result.get("terms", {}).get("comments", ())
    ]
