"""The cspgrade command, and what each kind of failure exits with."""

from __future__ import annotations

import errno
import gc
import importlib
import io
import os
import sys
import traceback

import click

from harness import __version__
from harness.common.console import complain
from harness.common.errors import GraderError, InputError
from harness.common.paths import PACKAGE, has_solution

FOR_EVERYONE = ("check", "replay", "debug", "solve", "generate", "experiment")
FOR_INSTRUCTORS = ("init", "kit", "gradescope", "grade", "review", "similarity", "demo", "audit")


class _Commands(click.Group):
    """Imports a command only when it is wanted, so that each starts quickly."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        names = [*FOR_EVERYONE, *(FOR_INSTRUCTORS if has_solution() else ())]
        # The kit of another assignment lacks the template's commands.
        return [name for name in names if (PACKAGE / "cli" / f"{name}.py").is_file()]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = importlib.import_module(f"harness.cli.{cmd_name}").command
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="cspgrade")
def cspgrade() -> None:
    """Check and grade the constraint-satisfaction assignment.

    \b
    Exit status: 0 done (for check: full marks), 1 points lost or audit failed,
    2 wrong usage or unreadable input, 3 the grader's own fault.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # for consoles that are not UTF-8
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or NumPy starts idle threads that spin
    gc.set_threshold(50_000)  # the cases are many small objects, and none of them is garbage
    status = _run()
    gc.freeze()  # nor need they be searched for cycles on the way out
    sys.exit(status)


def _run() -> int:
    try:
        return int(cspgrade.main(prog_name="cspgrade", standalone_mode=False) or 0)
    except click.ClickException as error:
        error.show()
        return 2
    except click.Abort:
        complain("Interrupted. What was finished is kept: run the same command to go on.")
        return 130
    except InputError as error:
        complain(f"Error: {error}")
        return 2
    except GraderError as error:
        complain(f"The grader failed: {error}")
        return 3
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            complain("Error: the disk is full. Make room, and run the same command to go on.")
            return 3
        complain(f"Error: {error.strerror or error}: {error.filename2 or error.filename}")
        return 2 if error.filename else 3
    except Exception:
        complain(f"{traceback.format_exc()}The grader failed. This is a bug in cspgrade.")
        return 3
