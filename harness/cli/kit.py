"""cspgrade kit"""

import textwrap
from pathlib import Path

import click

from harness.cli import options
from harness.common.console import say
from harness.common.text import listing
from harness.publish.kit import WHAT_REMAINS, WHAT_REMAINS_OF_OTHERS, write_kit


@click.command("kit")
@options.out(None)
@options.assignment
@options.seed
@options.tasks
def command(out: Path, assignment: str | None, seed: int | None, tasks: tuple[str, ...]) -> None:
    """Write what students get: a template repository with its own checker."""
    plan = options.chosen_plan(assignment, seed, tasks)
    write_kit(plan, out)
    remains = WHAT_REMAINS if plan.assignment.extends_the_template else WHAT_REMAINS_OF_OTHERS
    say(f"Wrote the kit to {out}, ready to publish.\n{textwrap.fill(remains, 96)}")
    options.warn_of_trust(plan)
    if own := [s.id for s in plan.assignment.tasks if s.is_own and s.visibility == "visible"]:
        say(f"Students can also read the checks of {listing(own)}, and all code that those use.")
