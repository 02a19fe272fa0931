"""Zeros that say nothing about a program's search, and that an instructor can mend in a minute."""

from __future__ import annotations

import re
import shlex
from typing import NamedTuple

from harness.checks.failures import where
from harness.checks.judging.output_files import ASKS_FOR_ARGUMENTS
from harness.checks.python_2 import gone, python_2_hint
from harness.intake.submission import Source
from harness.results.records import CheckResult
from harness.running.verdicts import Run
from harness.sandbox.replies import Failure

_EDIT = "in the submission, and grade again."
_OVERRIDE = "give this student another `command` in overrides.toml"


class _Advice(NamedTuple):
    hint: str  # for the student; empty if the usual one is right
    remedy: str  # for the instructor


def with_remedy(check: CheckResult, run: Run, source: Source) -> CheckResult:
    """The record of the core check of a task that scored nothing."""
    if (advice := _advice(run, source)) is None:
        return check
    return check | {"hint": advice.hint or check.get("hint", ""), "remedy": advice.remedy}


def for_missing_file(check: CheckResult, source: Source) -> CheckResult:
    """The record of a task that had nothing to run."""
    if source.strays:
        return check | {"remedy": f"If another file is that program, {_OVERRIDE}."}
    if source.missing or source.unreadable:
        return check
    return check | {"remedy": f"Put the one plain Python file that counts {_EDIT}"}


def _advice(run: Run, source: Source) -> _Advice | None:
    core = run.verdicts[0]
    if core.witness is None:
        return None
    seen, failure = core.witness.seen, core.witness.seen.failure
    if failure is None:
        wants_others = not seen.shown and ASKS_FOR_ARGUMENTS.search(seen.printed)
        return _about_arguments(run) if wants_others else None
    if failure.kind == "syntax":
        hint = python_2_hint(failure)
        what = "Rewrite Python 2's syntax" if hint else "Mend the syntax"
        return _Advice(hint, f"{what}{where(failure)} {_EDIT}")
    if names := gone(failure):
        old, new = names
        hint = f"{old} is gone from today's Python. Use {new}."
        return _Advice(hint, f"{old} is gone: put {new}{where(failure)} {_EDIT}")
    if failure.error == "ModuleNotFoundError":
        return _Advice("", "To allow that package, install it and list it in `packages`.")
    if failure.kind == "input" or _reads_arguments(failure, source):
        return _about_arguments(run)
    if failure.kind == "exception" and all(trial.seen.failure == failure for trial in core.trials):
        return _Advice("", f"It crashes alike on every graph. If it is a slip, mend it {_EDIT}")
    return None


def _about_arguments(run: Run) -> _Advice:
    command = shlex.join(run.task.command).replace("'{", "{").replace("}'", "}")
    return _Advice(
        f"It expects other arguments than it gets. It is run as: python {command}",
        f'It expects other arguments than "{command}": {_OVERRIDE}.',
    )


def _reads_arguments(failure: Failure, source: Source) -> bool:
    if failure.error not in ("IndexError", "ValueError") or not failure.frames:
        return False
    file, line, _ = failure.frames[-1]
    text = source.files.get(file, "")
    copies = re.findall(r"\b(\w+) *= *(?:sys\.)?argv(?:\[\d?:\])? *$", text, re.MULTILINE)
    words = re.findall(r"\w+", "".join(text.split("\n")[line - 1 : line]))
    return not {"argv", *copies}.isdisjoint(words)
