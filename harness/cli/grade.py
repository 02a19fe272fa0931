"""cspgrade grade"""

from pathlib import Path

import click

from harness.cli import options
from harness.common.console import say
from harness.common.files import write_atomically
from harness.common.text import counted
from harness.course.class_run import GRADER_ERRORS, ClassRun
from harness.course.gradebooks import Gradebook
from harness.course.intake import read_class
from harness.course.pool import Pool
from harness.grading.grader import require_protections
from harness.grading.plan import Plan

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
) -> int:
    """Grade a class: a folder of folders or files, or an LMS download.

    Run it again to finish an interrupted run, or to regrade what has changed.
    """
    if (gradebook is None) != (column is None):
        raise click.UsageError("--gradebook and --column go together.")
    if gradebook and tasks:
        say("Warning: with --task, those tasks alone make up the whole column.", color="yellow")
    export = Gradebook(gradebook, column) if gradebook and column is not None else None
    return grade_class(
        options.chosen_plan(assignment, seed, tasks), path, out, Pool(jobs, scheduler), export
    )


def grade_class(
    plan: Plan, path: Path, out: Path, pool: Pool, export: Gradebook | None = None
) -> int:
    if pool.scheduler is None:  # on a cluster, each machine answers for itself
        require_protections(plan.assignment)
    download = read_class(path, plan.assignment.files, skip=out.resolve())
    if export is not None:
        export.require_matchable(download.source)
    run = ClassRun(plan, download, out)
    run.grade(pool)
    if export is not None:
        write_atomically(out / "upload" / export.name, export.filled(run.summary, download.source))
    run.write_overview()
    for heading, lines in run.summary.attention.items():
        say(f"{heading}:", color="yellow")
        for line in lines[:SHOWN_LINES]:
            say(f"  {line}")
        if len(lines) > SHOWN_LINES:
            say(f"  and {len(lines) - SHOWN_LINES} more, on the class page")
    kept = f" ({run.reused} unchanged, and kept)" if run.reused else ""
    say(f"Graded {counted(len(run.summary.rows), 'submission')}{kept}.", bold=True)
    say(f"Class page: {out / 'index.html'}\nGradebook:  {out / 'gradebook.csv'}")
    if export is not None:
        scale = f", scaled to {export.maximum:g}" if export.maximum else ", unscaled"
        say(f"To upload:  {out / 'upload' / export.name}{scale}")
    return 3 if GRADER_ERRORS in run.summary.attention else 0
