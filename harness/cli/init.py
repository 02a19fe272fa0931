"""cspgrade init"""

from pathlib import Path

import click

from harness.assignment.settings import DEFAULT, built_in_names
from harness.cli import options
from harness.common.console import say
from harness.common.paths import INSTANCES
from harness.publish.new_course import new_course


@click.command("init")
@click.argument("folder", metavar="DIR", type=options.FOLDER)
@click.option(
    "--assignment",
    type=click.Choice(built_in_names()),
    default=DEFAULT,
    show_default=True,
    help="The built-in assignment to start from.",
)
@click.option(
    "--seed", type=click.IntRange(0, 2**63 - 1), metavar="N", help="[default: a new secret]"
)
def command(folder: Path, assignment: str, seed: int | None) -> None:
    """Start a course: a commented assignment.toml, with its own seed and frozen cases."""
    path = new_course(folder, INSTANCES / f"{assignment}.toml", seed)
    say(f"Wrote {path}. Edit it as you like, and keep the whole folder from students.")
