"""cspgrade similarity"""

from pathlib import Path

import click

from harness.cli import options
from harness.common.console import say
from harness.common.text import counted
from harness.review.similarity import write_similarity


@click.command("similarity")
@click.argument("path", type=options.PATH)
@options.out(None)
@click.option(
    "--also",
    type=options.PATH,
    multiple=True,
    metavar="PATH",
    help="An earlier class to compare with. Repeatable.",
)
@options.assignment
def command(path: Path, out: Path, also: tuple[Path, ...], assignment: str | None) -> None:
    """List the pairs of submissions that are unusually alike.

    PATH is a class, as for grade. No code is run, and no score changes.
    """
    files = options.names_in_class(assignment, path, out)
    plan = options.chosen_plan(assignment, calibrated=False, files=files)
    ranking = write_similarity(plan, path, out, also)
    compared, found = counted(ranking.students, "submission"), len(ranking.worth_a_look)
    say(f"Compared {compared}: {counted(found, 'pair')} to look at.", bold=True)
    say(f"Likeness is not proof.\nPage:  {out / 'index.html'}\nPairs: {out / 'similarity.csv'}")
