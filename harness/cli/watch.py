"""cspgrade check --watch"""

from __future__ import annotations

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from harness.checks.task import Kind
from harness.cli.summary import summarize
from harness.common.console import complain, say
from harness.common.errors import GraderError, InputError
from harness.common.libraries import require
from harness.grading.definitions import changed_functions
from harness.grading.grader import grade_submission
from harness.grading.plan import Plan
from harness.grading.records import TaskResult
from harness.grading.result import first_lost
from harness.grading.submission import SOLVER, Submission, read_path
from harness.report.plain_text import task_state
from harness.report.saving import save_for_following

QUIET_MS = 10  # after a change, so that the steps of one save count as one
SETTLE_SECONDS = 0.2  # for a file that is missing or empty, as in the middle of a slow save
FIRST = 3  # of the functions that changed, how many are checked ahead of the rest


class Watch:
    def __init__(self, plan: Plan, path: Path, out: Path, jobs: int) -> None:
        self._plan, self._path, self._out, self._jobs = plan, path, out, jobs
        self._rounds = ThreadPoolExecutor(1)  # a long round must not hold up the next verdict
        self._latest: Submission | None = None

    def run(self, first: Submission) -> int:
        with suppress(KeyboardInterrupt):
            for _ in self._saves(first):
                try:
                    self._check(self._read())
                except (InputError, OSError) as error:
                    complain(f"{error} Still watching.")
        self._latest = None
        self._rounds.shutdown(wait=False, cancel_futures=True)
        return 0

    def _saves(self, first: Submission) -> Iterator[None]:
        """Once at the start, too. Folders are watched, since many editors save by renaming."""
        require("watchfiles", "--watch")
        from watchfiles import watch

        path = self._path.resolve()
        top = path if path.is_dir() else path.parent
        files = (top / Path(s.path).parent / f for s in first.sources.values() for f in s.files)
        folders = {top, *(file.parent for file in files if file.parent.is_dir())}
        changes = watch(
            *folders,
            watch_filter=lambda _, name: name.endswith((".py", ".ipynb", path.name)),
            step=QUIET_MS,
            rust_timeout=100,
            yield_on_timeout=True,
            recursive=False,
        )
        yield from (None for number, change in enumerate(changes) if change or not number)

    def _read(self) -> Submission:
        assignment = self._plan.assignment
        with suppress(InputError):
            submission = read_path(self._path, assignment.files, functions=assignment.functions)
            if all(source.files.get(source.file) for source in submission.sources.values()):
                return submission
        time.sleep(SETTLE_SECONDS)
        return read_path(self._path, assignment.files, functions=assignment.functions)

    def _check(self, submission: Submission) -> None:
        before = self._latest
        if submission != before:
            self._latest = submission
            passed = self._verdicts(before, submission) if before else {}
            self._rounds.submit(self._whole_round, submission, passed)

    def _verdicts(self, before: Submission, now: Submission) -> dict[str, TaskResult]:
        """Tell how the functions that changed fare. Return those that need no second look."""
        say(f"\n--- Saved at {time.strftime('%H:%M:%S')} ---", bold=True)
        assignment, passed = self._plan.assignment, {}
        functions = [spec.id for spec in assignment.tasks if spec.kind is Kind.FUNCTION]
        if not functions:
            return {}
        plain = replace(assignment, credit=None, follow_through=False)
        plan = replace(self._plan, assignment=plain, finds_slips=False)
        for name in changed_functions(before.sources[SOLVER], now.sources[SOLVER], functions)[
            :FIRST
        ]:
            (task,) = grade_submission(plan.only((name,)), now)["tasks"]
            if lost := first_lost(task):
                say(f"{name}: {task_state(task)}. {lost['message']}\n", color="red")
            else:
                say(f"{name}: ok\n", color="green")
                passed[name] = task
        return passed

    def _whole_round(self, submission: Submission, passed: dict[str, TaskResult]) -> None:
        """Nothing is said of code that has been saved over in the meantime."""
        if submission is not self._latest:
            return
        result = grade_submission(self._plan, submission, jobs=self._jobs, kept=passed)
        if submission is self._latest:
            try:
                save_for_following(result, self._out)
            except (GraderError, OSError) as error:
                complain(f"The report could not be written: {error}")
            summarize(result)
            say(f"Report: {self._out / 'report.html'}\nWatching for saves. Ctrl-C stops.")
