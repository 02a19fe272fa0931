"""cspgrade audit"""

import click

from harness.assignment.plan import Plan
from harness.audit import calibration
from harness.audit.audit import WANTED_MARGIN, audit
from harness.cli import options
from harness.common.console import say
from harness.common.text import counted
from harness.course.pool import Pool


@click.command("audit")
@click.option(
    "--calibrate",
    is_flag=True,
    help="Screen the timed instances instead, and store their budgets in the assignment file.",
)
@options.assignment
@click.option("--quick", is_flag=True, help="Try follow-through on one wrong sample of each task.")
@options.seed
@options.tasks
@options.jobs
def command(
    calibrate: bool,
    assignment: str | None,
    seed: int | None,
    tasks: tuple[str, ...],
    jobs: int,
    quick: bool = False,
) -> int:
    """Test the grader itself, on solvers known to be right and wrong."""
    plan = options.chosen_plan(assignment, seed, tasks, calibrated=not calibrate)
    return _calibrate(plan, Pool(jobs)) if calibrate else _audit(plan, Pool(jobs), quick)


def _audit(plan: Plan, pool: Pool, quick: bool) -> int:
    found = audit(plan, pool, quick=quick)
    if found.slowest:
        say(f"{'Timed instance':52}{'Budget':>8}{'Slowest':>9}{'Margin':>8}  Slowest right sample")
    for name, (budget, seconds, sample) in found.slowest.items():
        margin = budget / max(seconds, 1e-4)
        line = f"{name:52}{budget:7.2f}s{seconds:8.3f}s{margin:7.1f}x  {sample}"
        say(line, color="yellow" if margin < WANTED_MARGIN else None)
    for warning in found.warnings:
        say(f"Warning: {warning}", color="yellow")
    for fault in found.faults:
        say(fault, color="red")
    if own := [spec.id for spec in plan.assignment.tasks if spec.is_own]:
        say(f"The course's own tasks were tried too: {', '.join(own)}.")
    if found.compared:
        say(
            f"{found.compared} wrong samples were graded on the kit's cases too, to compare scores."
        )
    if found.idle:
        say(f"{found.idle} solvers that do nothing were tried too.")
    verdict = f"found {counted(len(found.faults), 'fault')}" if found.faults else "clean"
    if found.warnings and not found.faults:
        verdict += f", but read the {counted(len(found.warnings), 'warning')} above"
    tried = (
        f"{found.right} right samples, {found.wrong} wrong ones, {len(found.named)} mistakes named"
    )
    if not found.right and plan.assignment.solution:
        tried = "your solution and some constant functions were tried"
    say(f"Audit {verdict}: {tried}.", bold=True)
    return int(bool(found.faults))


def _calibrate(plan: Plan, pool: Pool) -> int:
    screenings = calibration.calibrate(plan, pool)
    for one in screenings:
        name = f"{one.task}.{one.name}"
        if one.rejection:
            say(f"{name:52}rejected: {one.rejection}. Take it out of the assignment.", color="red")
        else:
            kind = "solvable" if one.solvable else "unsolvable"
            say(f"{name:52}{kind:12}slowest {one.slowest:6.3f} s, budget {one.budget:g} s")
    if plan.assignment.is_built_in:
        say("Nothing was stored, since this assignment is built in. Make your own: cspgrade init")
    else:
        calibration.store(plan.assignment, screenings)
        say(f"Stored in {plan.assignment.path}.")
    return int(any(one.rejection for one in screenings))
