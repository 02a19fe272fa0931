"""cspgrade similarity"""

from pathlib import Path

import click

from harness.cli import options
from harness.common.console import say
from harness.common.text import counted
from harness.lms.roster import Roster
from harness.review.similarity import write_similarity
from harness.review.similarity.page import summary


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
@click.option(
    "--starter",
    "starters",
    type=options.PATH,
    multiple=True,
    metavar="PATH",
    help="Code that counts for nothing: a file, a folder or a zip. Repeatable.",
)
@click.option(
    "--graded",
    type=options.FOLDER,
    metavar="DIR",
    help="The graded class, for shared rare mistakes.  [default: the one that --out lies in]",
)
@click.option(
    "--roster", type=options.PATH, metavar="CSV", help="The groups, if partners each hand in."
)
@options.assignment
def command(
    path: Path,
    out: Path,
    also: tuple[Path, ...],
    assignment: str | None,
    starters: tuple[Path, ...] = (),
    graded: Path | None = None,
    roster: Path | None = None,
) -> None:
    """List the pairs and groups of submissions that are unusually alike.

    PATH is a class, as for grade. No code is run, and no score changes.
    """
    files = options.names_in_class(assignment, path, out)
    plan = options.chosen_plan(assignment, calibrated=False, files=files)
    teams = Roster(roster) if roster else None
    ranking = write_similarity(
        plan, path, out, also, starters=starters, graded=graded, roster=teams
    )
    compared = counted(ranking.students, "submission")
    say(f"Compared {compared}: {summary(ranking)} to look at.", bold=True)
    say(f"Likeness is not proof.\nPage:  {out / 'index.html'}\nPairs: {out / 'similarity.csv'}")
