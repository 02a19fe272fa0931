"""cspgrade debug"""

from __future__ import annotations

import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from harness.cli import options
from harness.common.console import say
from harness.common.errors import InputError
from harness.common.files import decode_python, read_bytes
from harness.common.paths import PACKAGE, TEMPLATE
from harness.grading.examples import OneTask
from harness.intake.reading import submission_at

WARNING = (
    "This is not confined: the code runs like any program of yours, with your files and no time "
    "limit. That is fine for your own code. Do not debug code that you do not trust."
)
COMMANDS = (
    "n runs the next line, s steps into a call, p NAME prints a value, ll shows the function, "
    "c runs on, and q quits."
)


@click.command("debug")
@click.argument("task")
@click.argument("path", type=options.PATH, default=".")
@options.assignment
@options.seed
def command(task: str, path: Path, assignment: str | None, seed: int | None) -> None:
    """Run a task's failing example under pdb. This is not confined: use it on your own code."""
    say(WARNING, color="yellow")
    plan = options.chosen_plan(assignment, seed, calibrated=False, files=options.names_in(path))
    one = OneTask(plan, submission_at(path, plan.assignment), task)
    if (check := one.failed_check()) is None:
        say(f"{one.task.id} passes every test, so there is no failing example to debug.")
        return
    if not (example := check.get("example")):
        raise InputError(f"{check['message']} This has no small example to run.")
    say(check["message"])
    if "caveat" not in example and example["returned"]:
        say(f"The call is {example['call']}.")
    say(f"In pdb, {COMMANDS}")
    with TemporaryDirectory(prefix="cspgrade-debug-") as folder:
        job = _laid_out(one, path, example["code"], Path(folder).resolve())
        _run(job, folder)


def _laid_out(one: OneTask, path: Path, example: str, folder: Path) -> dict[str, object]:
    """The course's files and the example go into the folder. The student's stay where they are.

    Those from an archive or a notebook, or under another name, are copied.
    """
    source = one.solver.written or one.solver.source
    main = f"{one.solver.module}.py"
    own = {name: text for name, text in source.files.items() if ".." not in Path(name).parts}
    own[main] = source.files[source.file]
    home = (path / source.path if path.is_dir() else path).resolve().parent
    files = {"csp.py": (TEMPLATE / "csp.py").read_bytes(), **one.solver.given}
    if not all(_holds(home / name, text) for name, text in own.items()):
        home = folder
        files = {name: text.encode() for name, text in own.items()} | files
    for name, content in (files | {"failing_example.py": example.encode()}).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return {
        "path": [str(folder), str(home)],
        "files": [str(home / name) for name in own],
        "function": "<module>" if one.task.command else one.task.name.rpartition(".")[2],
        "program": str(home / main) if one.task.command else "",
    }


def _holds(file: Path, text: str) -> bool:
    return file.is_file() and decode_python(read_bytes(file)).splitlines() == text.splitlines()


def _run(job: dict[str, object], folder: str) -> None:
    """In a process of its own, where sets have the order that they have in the grader."""
    sys.stdout.flush()
    words = [sys.executable, "-B", str(PACKAGE / "replay" / "under_pdb.py"), json.dumps(job)]
    with subprocess.Popen(words, cwd=folder, env=os.environ | {"PYTHONHASHSEED": "0"}) as process:
        earlier = signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for pdb
        try:
            process.wait()
        finally:
            signal.signal(signal.SIGINT, earlier)
