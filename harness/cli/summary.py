"""A result on the terminal."""

from harness.common.console import say
from harness.common.text import listing
from harness.report.plain_text import (
    TO_DO,
    first_failure_text,
    first_heading,
    notice_text,
    progress_text,
    score_of,
    task_lines,
    task_state,
)
from harness.results.records import Result
from harness.results.result import leading_notice


def summarize(result: Result) -> None:
    for task, line in zip(result["tasks"], task_lines(result)):
        state = task_state(task)
        say(
            line,
            color="green"
            if state == "ok"
            else None
            if state in (TO_DO, "not attempted")
            else "red",
        )
    for notice in result["notices"]:
        if notice is not leading_notice(result):
            say(f"\nNote: {notice_text(notice)}", color="yellow")
    if failure := first_failure_text(result, is_brief=True):
        say(f"\n{first_heading(result)}", bold=True)
        say(failure)
    say("")
    if progress := progress_text(result):
        say(f"Progress: {progress}")
    say(f"Score: {score_of(result)}", bold=True)


def say_reused(tasks: list[str]) -> None:
    if tasks:
        which = listing(tasks) if len(tasks) <= 3 else f"{len(tasks)} tasks"
        say(f"Not run again, since unchanged and passed before: {which}. --fresh runs everything.")
