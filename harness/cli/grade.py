"""cspgrade grade"""

from pathlib import Path

import click

from harness.cli import options
from harness.cli.console import say
from harness.common.text import counted
from harness.course.class_run import GRADER_ERRORS, ClassRun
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
def command(
    path: Path,
    out: Path,
    assignment: str | None,
    seed: int | None,
    tasks: tuple[str, ...],
    jobs: int,
) -> int:
    """Grade a class: a folder of folders or files, or an LMS download.

    Run it again to finish an interrupted run, or to regrade what has changed.
    """
    return grade_class(options.chosen_plan(assignment, seed, tasks), path, out, Pool(jobs))


def grade_class(plan: Plan, path: Path, out: Path, pool: Pool) -> int:
    require_protections(plan.assignment)
    run = ClassRun(plan, read_class(path, plan.assignment.files, skip=out.resolve()), out)
    run.grade(pool)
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
    return 3 if GRADER_ERRORS in run.summary.attention else 0
