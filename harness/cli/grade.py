"""cspgrade grade"""

from pathlib import Path

import click

from harness.assignment.plan import Plan
from harness.cli import options
from harness.common.console import say
from harness.common.text import counted
from harness.course import ledger
from harness.course.class_run import ClassRun
from harness.course.freshness import WARNING, is_flagged, writing_outputs
from harness.course.overview import GRADER_ERRORS
from harness.course.pool import Pool
from harness.grading.grader import require_protections
from harness.lms.gradebook import Gradebook
from harness.lms.intake import read_class
from harness.lms.roster import Roster, identify
from harness.lms.systems import system_named
from harness.lms.upload import set_aside, write_uploads
from harness.review.similarity.kit_copies import kit_code_in

SHOWN_LINES = 5


@click.command("grade")
@click.argument("path", type=options.PATH)
@options.out(None)
@options.assignment
@options.seed
@options.tasks
@options.jobs
@click.option("--scheduler", metavar="ADDRESS", help="Grade on this private Dask cluster.")
@click.option("--gradebook", type=options.PATH, metavar="EXPORT", help="An LMS export to fill in.")
@click.option("--column", metavar="NAME", help="The export's column for this assignment.")
@click.option(
    "--roster", type=options.PATH, metavar="CSV", help="Whom user names or groups stand for."
)
def command(
    path: Path,
    out: Path,
    assignment: str | None,
    seed: int | None,
    tasks: tuple[str, ...],
    jobs: int,
    scheduler: str | None,
    gradebook: Path | None,
    column: str | None,
    roster: Path | None,
) -> int:
    """Grade a class: a folder of folders or files, or an LMS download.

    Run it again to finish an interrupted run, or to regrade what has changed.
    """
    if (gradebook is None) != (column is None):
        raise click.UsageError("--gradebook and --column go together.")
    if gradebook and tasks:
        say("Warning: with --task, those tasks alone make up the whole column.", color="yellow")
    options.warn_of_guessed_encodings(gradebook, roster)
    export = Gradebook(gradebook, column) if gradebook and column is not None else None
    files = options.names_in_class(assignment, path, out)
    plan, pool = options.chosen_plan(assignment, seed, tasks, files=files), Pool(jobs, scheduler)
    return grade_class(plan, path, out, pool, export, Roster(roster) if roster else None)


def grade_class(
    plan: Plan,
    path: Path,
    out: Path,
    pool: Pool,
    export: Gradebook | None = None,
    roster: Roster | None = None,
) -> int:
    if pool.scheduler is None:  # on a cluster, each machine answers for itself
        require_protections(plan.assignment)
    download = read_class(
        path, plan.assignment.files, skip=out.resolve(), given=plan.assignment.given_names
    )
    if export is not None:
        export.require_matchable(download.source)
    identify(download, roster, export.students if export else [])
    with writing_outputs(out, ledger.with_overrides(plan.assignment, out).overrides_path):
        run = ClassRun(plan, download, out, kit_code_in)
        set_aside(out, [path, *([export.path] if export else [])])
        (out / ledger.FILE_NAME).unlink(missing_ok=True)  # the class is not whole until it is back
        run.grade(pool)
        write_uploads(run.summary, download.source, export, out)
        run.write_overview()
        run.ledger(export).write()
    if is_flagged(out):
        say(f"Marks were saved during this run: see {out / WARNING}.", color="yellow")
    for heading, lines in run.summary.attention.items():
        say(f"{heading}:", color="yellow")
        for line in lines[:SHOWN_LINES]:
            say(f"  {line}")
        if len(lines) > SHOWN_LINES:
            say(f"  and {len(lines) - SHOWN_LINES} more, on the class page")
    kept = f" ({run.reused} unchanged, and kept)" if run.reused else ""
    say(f"Graded {counted(len(run.summary.rows), 'submission')}{kept}.", bold=True)
    say(f"Class page: {out / 'index.html'}\nGradebook:  {out / 'gradebook.csv'}")
    say(f"To mark:    cspgrade review {out}")
    if not system_named(download.source).import_feedback:
        say(f"Reports:    {out / 'students'}, to hand back one by one")
    for file, where in run.summary.uploads.items():
        say(f"To upload:  {out / file}\n            {where}")
    return 3 if GRADER_ERRORS in run.summary.attention else 0
