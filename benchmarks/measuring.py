"""Timing commands, and printing a figure beside its target."""

import os
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

import psutil

REPEATS = 5
Rounds = list[dict[str, float]]


class Usage(NamedTuple):
    wall: float
    parent_mb: float  # the command's own peak


def tool(name: str) -> str:
    return str(Path(sys.executable).with_name(name))


def run(command: Sequence[object], cwd: Path | None = None, status: int = 0) -> Usage:
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    start, peak = time.perf_counter(), 0
    with subprocess.Popen(
        list(map(str, command)),
        cwd=cwd,
        env=os.environ | {"PATH": path},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    ) as process:
        while process.poll() is None:
            if time.perf_counter() - start > 2:  # looking sooner would disturb short runs
                peak = max(peak, psutil.Process(process.pid).memory_info().rss)
                time.sleep(0.02)
            time.sleep(0.002)
    if process.returncode != status:
        raise RuntimeError(f"{command} exited with {process.returncode}")
    return Usage(time.perf_counter() - start, peak / 2**20)


def in_turns(commands: Mapping[str, Callable[[], float]], rounds: int = REPEATS) -> Rounds:
    """Each one's seconds in each round, after a first round that warms caches."""
    return [{name: one() for name, one in commands.items()} for _ in range(1 + rounds)][1:]


def side_by_side(
    commands: dict[str, tuple[Sequence[object], Path | None, int]],
) -> dict[str, float]:
    """Each command's median wall time."""
    return medians(in_turns({name: partial(wall, *one) for name, one in commands.items()}))


def medians(rounds: Rounds) -> dict[str, float]:
    return {name: statistics.median(times[name] for times in rounds) for name in rounds[0]}


def median_ratio(rounds: Rounds, own: str, other: str) -> float:
    """The median of each round's ratio, since a machine's speed drifts from round to round."""
    return statistics.median(times[own] / times[other] for times in rounds)


def wall(command: Sequence[object], cwd: Path | None = None, status: int = 0) -> float:
    return run(command, cwd, status).wall


def report_ratio(
    measure: str, rounds: Rounds, own: str, other: str, target: float, *, at_least: bool = False
) -> None:
    seconds = medians(rounds)
    figures = f"{seconds[own]:.2f} s, {seconds[other]:.2f} s"
    report(measure, figures, median_ratio(rounds, own, other), target, at_least=at_least)


@contextmanager
def on_one_processor() -> Iterator[None]:
    """This thread, and all that it starts meanwhile."""
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def report(
    measure: str, figures: str, value: float, target: float, *, at_least: bool = False
) -> None:
    met = value >= target if at_least else value <= target
    bound = f"{'at least' if at_least else 'at most'} {target:g}"
    print(
        f"| {measure} | {figures} | {value:.3g} | {bound} | {'met' if met else 'MISSED'} |",
        flush=True,
    )
