"""cspgrade replay"""

from __future__ import annotations

from pathlib import Path

import click

from harness.checks.case import Case
from harness.checks.data_case import AnyCase
from harness.checks.failures import explain
from harness.cli import options
from harness.common.console import remark, say
from harness.common.errors import InputError
from harness.common.files import write_atomically
from harness.common.text import printable
from harness.grading.examples import OneTask
from harness.intake.reading import submission_at
from harness.problems.formats.files import FORMATS, read_instances
from harness.replay.instances import case_on, judged, usual_case
from harness.replay.playing import ON_ITS_OWN, Recorded, playback, recorded
from harness.report.replay_page import MAX_BYTES, replay_page
from harness.results.playbacks import unpacked
from harness.results.records import Playback

TRIED_CASES = 12  # of which the one with the most to see is shown


@click.command("replay")
@click.argument("task")
@click.argument("path", type=options.PATH, default=".")
@click.option("--instance", type=options.PATH, metavar="FILE", help="Run it on this problem.")
@click.option("--beside", metavar="TASK", help="Show this task too, on the same problem.")
@click.option("--beside-path", type=options.PATH, metavar="PATH", help="Whose code that runs.")
@options.out("cspgrade-report")
@options.colors
@click.option("--format", "form", type=click.Choice(FORMATS), help="[default: told by content]")
@options.assignment
@options.seed
def command(
    task: str,
    path: Path,
    instance: Path | None,
    beside: str | None,
    beside_path: Path | None,
    out: Path,
    colors: int | None,
    form: str | None,
    assignment: str | None,
    seed: int | None,
) -> None:
    """Watch your function run, step by step: on its failing example, or on a file's problem."""
    plan = options.chosen_plan(assignment, seed, calibrated=False, files=options.names_in(path))
    asked = [(task, path)] + [(beside or task, beside_path or path)] * bool(beside or beside_path)
    ones = [OneTask(plan, submission_at(where, plan.assignment), name) for name, where in asked]
    if program := next((one.task for one in ones if one.task.command), None):
        raise InputError(
            f"{program.id} runs a whole program, whose domains cannot be read. "
            f"To step through it, run: cspgrade debug {program.id}"
        )
    titles = [one.task.id for one in ones]
    if beside_path:
        titles = [f"{title} in {printable(str(at), 60)}" for title, (_, at) in zip(titles, asked)]
    if instance:
        runs, about = _on_a_file(ones, instance, colors, form or "", seed or 0)
    else:
        runs, about = _on_a_case(ones)
    page = replay_page(runs, titles, about)
    if len(page.encode()) > MAX_BYTES:
        raise InputError("This problem is too large for a page of 2 MB. Try a smaller one.")
    write_atomically(out / "replay.html", page)
    say(about)
    for fault in filter(None, (run["data"]["fault"] for run in runs)):
        say(f"Step {fault['step'] + 1}: {fault['text']}")
    say(f"Replay: {out / 'replay.html'}")


def _on_a_file(
    ones: list[OneTask], file: Path, colors: int | None, form: str, seed: int
) -> tuple[list[Playback], str]:
    usual = [usual_case(one.task, one.cases()) for one in ones]
    first, *others = read_instances(file, colors=colors, form=form)
    for warning in first.warnings:
        remark(f"Warning: {file}: {warning}")
    cases = [case_on(first.problem, one.task, like, seed) for one, like in zip(ones, usual)]
    runs = [_played(one, case, first.family) for one, case in zip(ones, cases)]
    which = f"the first of the {len(others) + 1} problems" if others else "the problem"
    return runs, f"On {which} in {printable(file.name)}."


def _on_a_case(ones: list[OneTask]) -> tuple[list[Playback], str]:
    one, *others = ones
    check = None if others else one.failed_check()
    if (
        check
        and (example := check.get("example"))
        and (run := unpacked(example.get("playback", "")))
    ):
        return [run], f"On the smallest example that fails. {check['message']}"
    case = _liveliest(one)
    runs = [_played(one, case)]
    for other in others:
        if other.task.id == one.task.id:
            runs.append(_played(other, case))
        elif isinstance(case, Case):
            shared = case.problem.restricted(case.masks)
            likes = [(t, usual_case(t.task, t.cases())) for t in ones]
            runs = [_played(t, case_on(shared, t.task, like, case.seed)) for t, like in likes]
        else:
            raise InputError(f"{one.task.id} and {other.task.id} do not take the same arguments.")
    verdict = "" if others else f"{one.task.id} passes every test. "
    if check:
        verdict = f"{check['message']} That test is too large to replay. "
    return runs, f"{verdict}Here it runs on one of the checker's problems."


def _liveliest(one: OneTask) -> AnyCase:
    def sights(case: AnyCase) -> tuple[bool, bool, int]:
        call = recorded(one.task, case, session, ON_ITS_OWN._replace(lines=10_000, seconds=1))
        if not isinstance(call, Recorded):
            return False, False, 0
        counts, last = call.run.counts, call.run.steps[-1]
        is_solved = last.node >= 0 or call.run.stage.mode != "search"
        return counts["dead ends"] > 0, is_solved, min(counts.total(), 80)

    cases = one.cases()
    with one.session() as session:
        return max(cases[: 4 * TRIED_CASES : 4], key=sights)


def _played(one: OneTask, case: AnyCase, family: str = "") -> Playback:
    with one.session() as session:
        call = recorded(one.task, case, session, ON_ITS_OWN, family=family)
    seen = call.seen if isinstance(call, Recorded) else call
    if seen.failure and seen.failure.kind == "course":
        raise InputError(f"The course's code cannot run this problem: {seen.failure.message}")
    if not isinstance(call, Recorded):
        why = explain(seen.failure) if seen.failure else None
        said = f" It {why.headline} {why.detail}" if why else ""
        raise InputError(f"No step of {one.task.id} could be recorded.{said}")
    finding = judged(call, case) if isinstance(case, Case) else None
    return playback(call, case, finding, ON_ITS_OWN.room)
