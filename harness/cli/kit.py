"""cspgrade kit"""

from pathlib import Path

import click

from harness.cli import options
from harness.common.console import say
from harness.course.kit import write_kit


@click.command("kit")
@options.out(None)
@options.assignment
@options.seed
@options.tasks
def command(out: Path, assignment: str | None, seed: int | None, tasks: tuple[str, ...]) -> None:
    """Write what students get: a template repository with its own checker."""
    write_kit(options.chosen_plan(assignment, seed, tasks), out)
    say(f"Wrote the kit to {out}. It holds no solution and no secret, and is ready to publish.")
