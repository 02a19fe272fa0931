"""A result on the terminal."""

from harness.common.console import say
from harness.report.plain_text import (
    first_failure_text,
    notice_text,
    score_of,
    task_lines,
    task_state,
)
from harness.results.records import Result
from harness.results.result import leading_notice


def summarize(result: Result) -> None:
    for task, line in zip(result["tasks"], task_lines(result)):
        state = task_state(task)
        say(line, color="green" if state == "ok" else None if state == "not attempted" else "red")
    for notice in result["notices"]:
        if notice is not leading_notice(result):
            say(f"\nNote: {notice_text(notice)}", color="yellow")
    if failure := first_failure_text(result):
        say("\nFix this first", bold=True)
        say(failure)
    say(f"\nScore: {score_of(result)}", bold=True)
