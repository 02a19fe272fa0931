"""Screening timed instances: whether each is solvable, its budget, and whether it is a lottery."""

from __future__ import annotations

import math
import statistics
from dataclasses import dataclass
from typing import NamedTuple

import tomlkit

from harness.assignment.plan import Plan
from harness.assignment.settings import DEFAULT, Assignment
from harness.audit.samples import Sample, as_samples_expect, right_samples
from harness.checks.task import Kind
from harness.common.errors import GraderError
from harness.common.files import read_text, write_atomically
from harness.common.progress import progress
from harness.course.pool import Pool
from harness.running.asking import Session, Solver
from harness.running.programs import ProgramSession
from harness.running.timed import wrong_answer
from harness.sandbox.inside.calls_format import Watch
from harness.sandbox.replies import TIME_KINDS
from harness.sandbox.speed import slowness

REFERENCE_ORDERS = 20
SAMPLE_ORDERS = 4
BUDGET_FACTOR = 8  # leaves the promised factor of 5 intact on a noisy machine
LEAST_BUDGET = 0.5
PROGRAM_START = 1.5  # seconds more for a whole program, whose imports are timed with it
LONGEST_RUN = 15  # seconds; no class can wait for a budget of 8 times more than this
LOTTERY_SPREAD = 20  # the reference's worst order over its median
NEGLIGIBLE = 0.05  # seconds; below this a spread does not matter


class _Job(NamedTuple):
    task: str
    number: int
    sample: Sample
    orders: range


class _Timing(NamedTuple):
    seconds: float
    solved: bool
    problem: str  # what went wrong, if anything


@dataclass
class Screening:
    task: str
    number: int
    name: str
    solvable: bool = False
    slowest: float = 0
    budget: float = 0
    rejection: str = ""
    is_program: bool = False


def calibrate(plan: Plan, pool: Pool) -> list[Screening]:
    """Run every right sample on every timed instance, under many relabelings."""
    plan, form = as_samples_expect(plan), plan.assignment.form
    assignment = plan.assignment
    reference, *others = right_samples(form)
    # Programs differ more in their heuristics, such as having no degree rule, and are fewer.
    orders = SAMPLE_ORDERS if form == DEFAULT else REFERENCE_ORDERS
    screenings = {
        (task, number): Screening(
            task, number, instance.spec.name, is_program=assignment.task(task).kind is Kind.PROGRAM
        )
        for task in (spec.id for spec in assignment.tasks)
        for number, instance in enumerate(plan.instances.get(task, ()))
    }
    # Order 0 is the one that students get. The reference goes first, and may settle it.
    rounds = [[(reference, range(1 + REFERENCE_ORDERS))]]
    rounds.append([(sample, range(1 + orders)) for sample in others])
    with progress(len(screenings) * (1 + len(others)), "Screening") as bar:
        for runs in rounds:
            jobs = (
                _Job(*key, *run)
                for run in runs
                for key, screening in screenings.items()
                if not screening.rejection
            )
            for job, timings in pool.run(_time, plan, jobs):
                if isinstance(timings, Exception):
                    raise GraderError(f"screening failed: {timings!r}")
                _take_in(screenings[job.task, job.number], job, timings, job.sample is reference)
                bar.update()
    return list(screenings.values())


def _time(plan: Plan, job: _Job) -> list[_Timing]:
    spec = next(spec for spec in plan.assignment.tasks if spec.id == job.task)
    instance, task, settings = plan.instances[job.task][job.number], spec.task(), plan.assignment
    source, timings = job.sample.submission().sources[spec.file], []
    session = (
        ProgramSession(source, settings)
        if spec.kind is Kind.PROGRAM
        else Session(Solver(source, settings.limits))
    )
    with session:
        for order in job.orders:
            case = instance.case(settings.seed, local_search=task.is_local_search, order=order)
            (seen,) = session.ask(task, [case], Watch.NOTHING, LONGEST_RUN * slowness())
            # Local search cannot show that there is no solution, so it must find one.
            finding = wrong_answer(task, case, seen, solvable=task.is_local_search)
            problem = "" if finding is None else finding.headline.rstrip(".")
            if seen.failure is not None and seen.failure.kind in TIME_KINDS:
                problem = f"took over {LONGEST_RUN} s"
            timings.append(_Timing(seen.seconds / slowness(), bool(seen.value), problem))
            if problem:
                break
    return timings


def _take_in(screening: Screening, job: _Job, timings: list[_Timing], is_reference: bool) -> None:
    seconds = [timing.seconds for timing in timings]
    typical = statistics.median(seconds)
    if is_reference:
        screening.solvable = any(timing.solved for timing in timings)
    if timings[-1].problem:
        screening.rejection = f"{job.sample.name} {timings[-1].problem} in one order"
    elif any(timing.solved != screening.solvable for timing in timings):
        screening.rejection = f"{job.sample.name} disagrees on whether it is solvable"
    elif is_reference and max(seconds) > max(NEGLIGIBLE, LOTTERY_SPREAD * typical):
        screening.rejection = (
            f"it is a lottery: by tie-breaks alone the reference takes {typical:.3f} s "
            f"or {max(seconds):.3f} s"
        )
    screening.slowest = max(screening.slowest, *seconds)
    screening.budget = max(LEAST_BUDGET, math.ceil(10 * BUDGET_FACTOR * screening.slowest) / 10)
    screening.budget = round(screening.budget + PROGRAM_START * screening.is_program, 1)


def store(assignment: Assignment, screenings: list[Screening]) -> None:
    """Write the results into the assignment file, keeping its comments and layout."""
    document = tomlkit.parse(read_text(assignment.path))
    for screening in screenings:
        listed = document.get("tasks", {}).get(screening.task, {}).get("instances")
        if listed is None:
            continue  # the task uses the built-in instances
        entry = listed[screening.number]
        if screening.rejection:
            entry.pop("budget", None)  # so that it cannot be graded by accident
        else:
            entry["solvable"], entry["budget"] = screening.solvable, screening.budget
    mode = assignment.path.stat().st_mode & 0o777
    write_atomically(assignment.path, tomlkit.dumps(document), mode=mode)
