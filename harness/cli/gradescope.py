"""cspgrade gradescope"""

from pathlib import Path

import click

from harness.cli import options
from harness.common.console import say
from harness.common.files import write_atomically
from harness.publish.gradescope.bundle import bundle


@click.command("gradescope")
@click.option(
    "--out", type=click.Path(dir_okay=False, path_type=Path), required=True, metavar="FILE.zip"
)
@options.assignment
@options.seed
@options.tasks
def command(out: Path, assignment: str | None, seed: int | None, tasks: tuple[str, ...]) -> None:
    """Write a Gradescope autograder."""
    plan = options.chosen_plan(assignment, seed, tasks)
    chosen = plan.assignment
    write_atomically(out, bundle(chosen), mode=0o600)
    total = sum(task.cents for task in chosen.tasks) / 100
    say(f"Wrote {out}. Upload it as the autograder of an assignment worth {total:g} points.")
    say("It holds the solution and the secret seed, so keep it from students.")
    options.warn_of_trust(plan)
