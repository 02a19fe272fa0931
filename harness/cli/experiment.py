"""cspgrade experiment"""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import click

from harness.cli import options
from harness.common.console import say
from harness.common.errors import InputError
from harness.common.libraries import require
from harness.common.paths import has_solution
from harness.experiments.futoshiki import futoshiki
from harness.experiments.queens import ac1_vs_ac3
from harness.experiments.running import open_solver
from harness.experiments.searches import coloring, easy_hard
from harness.experiments.study import Settings
from harness.report.lab_report import LabReport, write_lab_report


class _Study(NamedTuple):
    run: Callable[[Settings], LabReport]
    sizes: tuple[int, ...]
    trials: int
    functions: tuple[str, ...]  # without these there is nothing to show


STUDIES = {
    "coloring": _Study(coloring, (20, 50, 100, 200, 400), 10, ("backtracking_search",)),
    "easy-hard": _Study(easy_hard, (), 3, ("backtracking_search",)),
    "ac1-vs-ac3": _Study(ac1_vs_ac3, tuple(range(4, 11)), 200, ("ac1", "ac3")),
    "futoshiki": _Study(futoshiki, (4, 5, 6, 7), 5, ("mac_search",)),
}


def _sizes(ctx: click.Context, param: click.Parameter, text: str | None) -> tuple[int, ...]:
    words = (text or "").replace(",", " ").split()
    if not all(word.isdecimal() and int(word) > 1 for word in words):
        raise click.BadParameter("give whole numbers from 2, with commas between them: 20,50,100")
    return tuple(sorted(set(map(int, words))))


@click.command("experiment")
@click.argument("name", type=click.Choice(list(STUDIES)))
@click.argument("files", nargs=-1, type=options.PATH)
@options.out(None)
@options.solver
@click.option("--sizes", callback=_sizes, metavar="N,N,...", help="[default: the study's own]")
@click.option(
    "--trials", type=click.IntRange(min=1), metavar="N", help="[default: the study's own]"
)
@options.time_limit(10)
@options.colors
@click.option(
    "--seed", type=click.IntRange(min=0), default=0, metavar="N", help="For the instances."
)
@options.jobs
def command(
    name: str,
    files: tuple[Path, ...],
    out: Path,
    solver: Path | None,
    sizes: tuple[int, ...],
    trials: int | None,
    time_limit: float,
    colors: int | None,
    seed: int,
    jobs: int,
) -> None:
    """Run a study for the lab report. FILES are instances for easy-hard."""
    study = STUDIES[name]
    if (files and study.sizes) or (sizes and not study.sizes):
        raise InputError("easy-hard takes instance files, and the other studies take --sizes.")
    require("matplotlib", "Drawing the plots")
    opened = open_solver(solver, study.functions)
    sizes, trials = sizes or study.sizes, trials or study.trials
    report = study.run(Settings(opened, sizes, trials, time_limit, seed, jobs, files, colors))
    whose = "the reference" if solver is None and has_solution() else opened.source.path
    write_lab_report(report, whose, out)
    for warning in report.warnings:
        say(warning, color="yellow")
    say(f"Report: {out / 'report.html'}\nData:   {out / 'data.csv'}")
