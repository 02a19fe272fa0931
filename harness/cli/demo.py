"""cspgrade demo"""

from pathlib import Path

import click

from harness.assignment.loading import find_assignment, load_assignment
from harness.assignment.settings import DEFAULT
from harness.audit.demo import made_from, write_class_for, write_demo_course, write_demo_papers
from harness.cli import options
from harness.cli.grade import grade_class
from harness.common.console import say
from harness.course.pool import Pool
from harness.review.similarity import write_similarity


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
    chosen = load_assignment(find_assignment(assignment or DEFAULT))
    path = write_demo_course(out / "course", chosen.form) if chosen.is_built_in else chosen.path
    plan, submissions = options.chosen_plan(str(path), seed, tasks), out / "submissions"
    write_class_for(submissions, plan.assignment)
    if plan.assignment.manual:
        write_demo_papers(submissions)
    status = grade_class(plan, submissions, out, Pool(jobs))
    write_similarity(plan, submissions, out / "similarity", starters=made_from(plan.assignment))
    say(f"Similarity: {out / 'similarity' / 'index.html'}")
    return status
