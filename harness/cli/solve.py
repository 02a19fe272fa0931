"""cspgrade solve"""

import json
from contextlib import nullcontext
from pathlib import Path

import click

from harness.cli import options
from harness.common.console import remark, say
from harness.common.files import write_atomically
from harness.common.progress import passing_progress
from harness.experiments.running import ALGORITHMS, COUNTS, MAX_STEPS, Measured, open_solver, search
from harness.experiments.trace import trace as trace_lines
from harness.problems.families import Instance
from harness.problems.formats.files import FORMATS, read_instances, solution_text
from harness.problems.formats.graphs import NO_ANSWER
from harness.report.solution_page import Solved, solution_page
from harness.running.asking import Session

TRACES = ("ac1", "ac3")
DEFAULT_PAGE = "solution.html"


def _is_no_page(word: str) -> bool:
    if word.lower().endswith((".html", ".htm")):
        return False
    return not word or word.startswith("-") or Path(word).exists()


class _WithOptionalValues(click.Command):
    """`--trace FILE` and `--html FILE` must not take the instance for their own value."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        spelled = []
        for word, following in zip(args, [*args[1:], ""]):
            if word == "--trace" and following not in TRACES:
                word += "=ac3"
            elif word == "--html" and _is_no_page(following):
                word += f"={DEFAULT_PAGE}"
            spelled.append(word)
        return super().parse_args(ctx, spelled)


@click.command("solve", cls=_WithOptionalValues)
@click.argument("file", type=options.PATH)
@click.option("--algorithm", type=click.Choice(list(ALGORITHMS)), default="mac", show_default=True)
@options.colors
@options.solver
@click.option("--json", "as_json", is_flag=True, help="Print a line of JSON per instance.")
@options.time_limit(60)
@click.option(
    "--max-steps", type=click.IntRange(min=1), default=MAX_STEPS, help="For min-conflicts."
)
@click.option("--seed", type=click.IntRange(min=0), default=0, help="For the solver's chances.")
@click.option("--format", "form", type=click.Choice(FORMATS), help="[default: told by content]")
@click.option(
    "--trace", type=click.Choice(TRACES), help="First show the solver's AC-3, or AC-1, arc by arc."
)
@click.option(
    "--html",
    type=options.PATH,
    metavar="[PAGE.html]",
    help=f"Draw the solution.  [default: {DEFAULT_PAGE}]",
)
def command(
    file: Path,
    algorithm: str,
    colors: int | None,
    solver: Path | None,
    as_json: bool,
    time_limit: float,
    max_steps: int,
    seed: int,
    form: str | None,
    trace: str | None,
    html: Path | None,
) -> int:
    """Solve a coloring, DIMACS, Futoshiki, Sudoku, N-Queens or JSON file."""
    instances = read_instances(file, colors=colors, form=form or "")
    solved, faulty = [], False
    opened = open_solver(solver, [trace or ALGORITHMS[algorithm]])
    for warning in (warning for instance in instances for warning in instance.warnings):
        remark(f"Warning: {file}: {warning}")
    printing = nullcontext(say) if trace else passing_progress(len(instances), "Solving")
    with Session(opened) as session, printing as show:
        for instance in instances:
            for line in trace_lines(instance.problem, trace, opened) if trace else ():
                (remark if as_json else say)(line)
            if trace:
                remark(f"To watch this step by step: cspgrade replay {trace} --instance {file}")
            if ALGORITHMS[algorithm] not in opened.functions:
                continue  # a trace does not have to wait until the search is written
            run = search(
                session,
                algorithm,
                instance.problem,
                seconds=time_limit,
                seed=seed,
                max_steps=max_steps,
            )
            show(_as_json(instance, run) if as_json else _as_text(instance, run))
            solved.append(Solved(instance, run.solution, _summary(run)))
            faulty |= run.is_faulty
    if html is not None:
        write_atomically(html, solution_page(file.name, solved))
        remark(f"Drawing: {html}")
    return int(faulty)


def _summary(run: Measured) -> str:
    verdict = {"solved": "Solved and verified.", "unsatisfiable": "Unsatisfiable."}
    names = {"states": "states", "checks": "constraint checks", "prunings": "prunings"}
    work = [f"{run.numbers[key]:,} {name}" for key, name in names.items() if key in run.numbers]
    work.append(f"{run.numbers['seconds']:.3f} s")
    return f"{verdict.get(run.status, f'Gave up. {run.reason}')} {', '.join(work)}."


def _as_text(instance: Instance, run: Measured) -> str:
    answer = f"{NO_ANSWER}\n" if run.status == "unsatisfiable" else ""
    if run.solution is not None:
        answer = solution_text(instance, run.solution)
    return f"{answer}# {_summary(run)}"


def _as_json(instance: Instance, run: Measured) -> str:
    record = {
        "status": run.status,
        "solution": run.solution,
        "variables": instance.problem.size,
        "constraints": instance.problem.pair_count(),
        **{name: run.numbers.get(name) for name in COUNTS},
        "seconds": round(run.numbers["seconds"], 6),
    }
    return json.dumps(record | ({"reason": run.reason} if run.reason else {}))
