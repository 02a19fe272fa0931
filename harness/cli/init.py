"""cspgrade init"""

from pathlib import Path

import click

from harness.assignment.loading import built_in_names
from harness.assignment.settings import DEFAULT
from harness.audit.samples import built_in
from harness.cli import options
from harness.common.console import say
from harness.common.text import listing
from harness.publish.new_course import new_course, new_own_course
from harness.publish.starter_code import BLANKS, TASKS_FILE, StarterCode, Taken


@click.command("init")
@click.argument("folder", metavar="DIR", type=options.FOLDER)
@click.option(
    "--assignment",
    type=click.Choice(built_in_names()),
    help=f"The built-in assignment to start from.  [default: by the starter, else {DEFAULT}]",
)
@click.option(
    "--starter",
    type=options.PATH,
    metavar="PATH",
    help="The course's starter code: a folder or a zip.",
)
@click.option(
    "--seed", type=click.IntRange(0, 2**63 - 1), metavar="N", help="[default: a new secret]"
)
def command(folder: Path, assignment: str | None, starter: Path | None, seed: int | None) -> None:
    """Start a course: a commented assignment.toml, with its own seed and frozen cases."""
    code = StarterCode(starter, skip=folder.resolve()) if starter else None
    form = assignment or (code.recognized() if code else DEFAULT)
    if code and not form:
        taken = code.for_own_course()
        path = new_own_course(folder, code.name, seed, taken)
        say("This is none of the built-in assignments, so it starts a course of your own.")
        _tell(taken, folder)
        say(f"Wrote {path}. Keep the whole folder from students.")
        say(f"Next, write the first task's cases and check in {folder / TASKS_FILE}.")
        return
    model = built_in(form or DEFAULT)
    found = code.for_built_in(model) if code else None
    path = new_course(folder, model.path, seed, found)
    if found:
        say(f"This is the starter code of {model.form}.")
        _tell(found, folder)
    elif model.trusted:
        say(f"Without --starter, each student's own {listing(model.trusted)} is trusted.")
    say(f"Wrote {path}. Edit it as you like, and keep the whole folder from students.")


def _tell(taken: Taken, folder: Path) -> None:
    if taken.blanks:
        say(f"Students hand in {listing(taken.blanks)}. Blank copies are in {folder / BLANKS}.")
    if taken.given:
        names = (name + "/" * (name not in taken.given) for name in taken.given_names)
        say(f"Put beside every submission, from {folder}: {listing(names)}.")
    for remark in taken.remarks:
        say(remark, color="yellow")
