"""cspgrade check --watch"""

from __future__ import annotations

import os
import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from harness.assignment.plan import Plan
from harness.checks.task import Kind
from harness.cli.summary import say_reused, summarize
from harness.common.console import complain, say
from harness.common.errors import GraderError, InputError
from harness.common.libraries import require
from harness.grading.grader import grade_submission
from harness.grading.memory import grade_again
from harness.intake.archives import MARKS_ENVIRONMENT, is_clutter
from harness.intake.definitions import changed_functions
from harness.intake.reading import submission_at
from harness.intake.submission import Source, Submission
from harness.report.plain_text import task_state
from harness.report.saving import save_for_following
from harness.results.records import TaskResult
from harness.results.result import first_lost

QUIET_MS = 10  # after a change, so that the steps of one save count as one
SETTLE_SECONDS = 0.2  # for a file that is missing or empty, as in the middle of a slow save
MAX_FOLDERS = 1000  # the nearest ones; a system watches only so many
FIRST = 3  # of the functions that changed, how many are checked ahead of the rest


class Watch:
    def __init__(self, plan: Plan, path: Path, out: Path, jobs: int, fresh: bool = False) -> None:
        self._fresh = fresh
        self._plan, self._path, self._out, self._jobs = plan, path, out, jobs
        self._rounds = ThreadPoolExecutor(1)  # a long round must not hold up the next verdict
        self._latest: Submission | None = None

    def run(self, first: Submission) -> int:
        """`first` has shown that the path can be read. Each round reads it anew."""
        with suppress(KeyboardInterrupt):
            for _ in _saves(self._path.resolve()):
                try:
                    self._check(self._read())
                except (InputError, OSError) as error:
                    complain(f"{error} Still watching.")
        self._latest = None
        self._rounds.shutdown(wait=False, cancel_futures=True)
        return 0

    def _read(self) -> Submission:
        assignment = self._plan.assignment
        with suppress(InputError):
            submission = submission_at(self._path, assignment)
            was = (self._latest or submission).sources
            if all(was[f].missing or not now.missing for f, now in submission.sources.items()):
                return submission
        time.sleep(SETTLE_SECONDS)
        return submission_at(self._path, assignment)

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
        changed = []
        for file in now.sources:  # two files may each have a function of one name
            placed = (task for one in functions for task in assignment.placed(one))
            ids = {task.name.rpartition(".")[2]: task.id for task in placed if task.file == file}
            old, new = (_alone(one, file) for one in (before, now))
            changed += [ids[name] for name in changed_functions(old, new, ids)]
        for name in list(dict.fromkeys(changed))[:FIRST]:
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
        result, reused = grade_again(
            self._plan, submission, self._path, self._jobs, fresh=self._fresh, passed=passed
        )
        if submission is self._latest:
            try:
                save_for_following(result, self._out)
            except (GraderError, OSError) as error:
                complain(f"The report could not be written: {error}")
            summarize(result)
            say_reused(reused)
            say(f"Report: {self._out / 'report.html'}\nWatching for saves. Ctrl-C stops.")


def _alone(submission: Submission, file: str) -> Source:
    """The file with its helpers, less the others that are handed in."""
    source, others = submission.sources[file], submission.sources.keys() - {file}
    return replace(source, files={f: text for f, text in source.files.items() if f not in others})


def _saves(path: Path) -> Iterator[None]:
    """Once at the start, too, and whenever a folder has come or gone."""
    require("watchfiles", "--watch")
    while True:
        with suppress(FileNotFoundError):  # a folder went before it could be watched
            if folders := _folders(path):
                yield from _saves_in(folders, path)
                continue
        time.sleep(SETTLE_SECONDS)


def _saves_in(folders: set[str], path: Path) -> Iterator[None]:
    """Until these are no longer the folders to watch."""
    from watchfiles import Change, watch

    def moves_folder(change: Change, name: str) -> bool:
        is_folder = name in folders or (os.path.isdir(name) and not is_clutter(Path(name).name))
        return is_folder and change != Change.modified

    def matters(change: Change, name: str) -> bool:
        return name.endswith((".py", ".ipynb", path.name)) or moves_folder(change, name)

    batches = watch(
        *folders,
        watch_filter=matters,
        step=QUIET_MS,
        rust_timeout=100,
        yield_on_timeout=True,
        recursive=False,  # that would take in a virtual environment's thousands of folders
    )
    for number, changes in enumerate(batches):
        if any(moves_folder(*one) for one in changes) or (not number and folders != _folders(path)):
            return
        if changes or not number:
            yield


def _folders(path: Path) -> set[str]:
    """Wherever a helper could come to lie: an import may be written before its file is.

    Folders are watched, and not files, since many editors save by renaming.
    """
    whole = path.is_dir()
    top = str(path if whole else path.parent)
    found, waiting = set[str](), deque([top])
    while waiting and len(found) < MAX_FOLDERS:
        folder = waiting.popleft()
        with suppress(OSError), os.scandir(folder) as listing:
            entries = {entry.name: entry for entry in listing}
            found.add(folder)
            if folder == top or (whole and MARKS_ENVIRONMENT.isdisjoint(entries)):
                waiting += sorted(
                    entry.path
                    for name, entry in entries.items()
                    if not is_clutter(name) and entry.is_dir(follow_symlinks=not whole)
                )
    return found
