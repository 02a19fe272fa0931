"""What many tests need: a plan, a graded source, and the command line."""

import io
import os
import subprocess
import sys
import textwrap
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import replace
from functools import cache
from pathlib import Path

import psutil
import pytest

from harness.assignment.loading import find_assignment, load_assignment
from harness.assignment.plan import make_plan
from harness.audit.samples import SAMPLES, Sample, compose
from harness.cli import main
from harness.course.pool import Pool
from harness.grading.grader import grade_submission
from harness.results.result import to_json

ROOT = Path(__file__).parent.parent
REFERENCE = compose()
COMMAND = [sys.executable, "-m", "harness"]
UNCOMPILED = {"PIP_NO_COMPILE": "0"}  # as pip reads it: do not compile what a test never imports


@cache
def built_in(name="template"):
    return make_plan(load_assignment(find_assignment(name)))


def plan_for(*tasks, **settings):
    plan = built_in().only(tasks)
    return replace(plan, assignment=replace(plan.assignment, **settings))


def reference_with(code):
    return REFERENCE + "\n" + textwrap.dedent(code)


def wrong(*names):
    return compose(*(SAMPLES / "wrong" / f"{name}.py" for name in names))


def as_submission(source):
    return Sample("test", {"solver.py": source}).submission()


def grade(source, *tasks, slips=False, **settings):
    plan = replace(plan_for(*tasks, **settings), finds_slips=slips or "credit" in settings)
    result = grade_submission(plan, as_submission(source))
    to_json(result)  # validates it
    return result


def scores(result):
    return {task["id"]: task["score"] for task in result["tasks"]}


def task_of(result, task_id):
    return next(task for task in result["tasks"] if task["id"] == task_id)


def failure_of(result, task_id):
    return next(c for c in task_of(result, task_id)["checks"] if c["status"] != "passed")


def line_of(source, text):
    return max(n for n, line in enumerate(source.split("\n"), start=1) if text in line)


class _Threads(ThreadPoolExecutor):
    def shutdown(self, kill_workers):
        super().shutdown()


def cspgrade(*arguments, cwd=None):
    """The command line in this process, with threads for a pool. That saves a second or two."""
    out, errors = io.StringIO(), io.StringIO()
    with pytest.MonkeyPatch.context() as patch, redirect_stdout(out), redirect_stderr(errors):
        patch.chdir(cwd or ".")
        patch.setattr(sys, "argv", ["cspgrade", *map(str, arguments)])
        patch.setattr(Pool, "_start", lambda pool: (_Threads(pool.jobs), pool.jobs))
        status = main._run()
    return subprocess.CompletedProcess(arguments, status, out.getvalue(), errors.getvalue())


def cspgrade_apart(*arguments, cwd=None, **variables):
    """The command line in a process of its own, as users run it."""
    return subprocess.run(
        [*COMMAND, *map(str, arguments)],
        cwd=cwd,
        env=os.environ | {"PYTHONPATH": str(ROOT)} | variables,
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )


def write(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (met := condition()) and time.monotonic() < deadline:
        time.sleep(0.02)
    return met


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
