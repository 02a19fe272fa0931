"""cspgrade demo"""

from dataclasses import replace
from pathlib import Path

import click

from harness.audit.demo import write_demo_class
from harness.cli import options
from harness.cli.grade import grade_class
from harness.course.pool import Pool
from harness.grading.assignment import DEFAULT, USUAL_CREDIT


@click.command("demo")
@options.out("cspgrade-demo")
@options.assignment
@options.seed
@options.tasks
@options.jobs
def command(
    out: Path, assignment: str | None, seed: int | None, tasks: tuple[str, ...], jobs: int
) -> int:
    """Grade a made-up class, to show what the reports look like."""
    plan = options.chosen_plan(assignment or DEFAULT, seed, tasks)
    if plan.assignment.is_built_in:
        plan = replace(plan, assignment=replace(plan.assignment, credit=USUAL_CREDIT))
    write_demo_class(out / "submissions", plan.assignment.form)
    return grade_class(plan, out / "submissions", out, Pool(jobs))
