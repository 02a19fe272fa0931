"""What every study has in common: its settings, its runs, and honest means."""

from __future__ import annotations

import statistics
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeVar

from harness.common.progress import in_threads, progress
from harness.experiments.running import Measured
from harness.report.lab_report import Point
from harness.running.asking import Session, Solver

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
NAMES = {"backtracking": "DFSB", "mac": "DFSB++", "min-conflicts": "Min-conflicts"}


@dataclass(frozen=True)
class Settings:
    solver: Solver
    sizes: tuple[int, ...]
    trials: int
    seconds: float
    seed: int
    jobs: int
    files: tuple[Path, ...] = ()
    colors: int | None = None

    def each(self, job: Callable[[Session, Item], Outcome], items: Sequence[Item]) -> list[Outcome]:
        """The job's outcome for each item."""

        def in_own_worker(item: Item) -> Outcome:
            with Session(self.solver) as session:
                outcome = job(session, item)
            bar.update()
            return outcome

        with progress(len(items), "Running") as bar:
            return in_threads(in_own_worker, items, self.jobs)


@dataclass
class Runs:
    """Repeated runs of one thing.

    One that hit a limit counts with what it had used by then, which makes the mean a lower
    bound. One that crashed or was wrong is left out. Every view says how many there were.
    """

    measured: list[Measured]

    @property
    def gave_up(self) -> int:
        return sum(run.status == "gave_up" and not run.is_faulty for run in self.measured)

    @property
    def failed(self) -> int:
        return sum(run.is_faulty for run in self.measured)

    def values(self, name: str) -> list[float]:
        return [r.numbers[name] for r in self.measured if not r.is_faulty and name in r.numbers]

    def mean(self, name: str) -> float | None:
        return statistics.fmean(values) if (values := self.values(name)) else None

    def deviation(self, name: str) -> float:
        return statistics.stdev(values) if len(values := self.values(name)) > 1 else 0.0

    def point(self, x: Any, name: str) -> Point:
        return Point(x, self.mean(name), self.deviation(name), bool(self.gave_up or self.failed))

    def cell(self, name: str, *, spread: bool = True, scale: float = 1) -> str:
        mean, count = self.mean(name), len(self.measured)
        text = "none" if mean is None else "\u2265 " * bool(self.gave_up) + number(mean * scale)
        if spread and len(self.values(name)) > 1:
            text += f" \u00b1 {number(self.deviation(name) * scale)}"
        notes = [f"{self.gave_up} of {count} hit the limit"] * bool(self.gave_up)
        notes += [f"{self.failed} of {count} failed"] * bool(self.failed)
        return text + (f" ({'; '.join(notes)})" if notes else "")

    def columns(self, *names: str) -> dict[str, Any]:
        """For data.csv: each mean and deviation, and how the runs ended."""
        means = {name: self.mean(name) for name in names}
        deviations = {f"{name}_sd": self.deviation(name) for name in names}
        ends = {"trials": len(self.measured), "gave_up": self.gave_up, "failed": self.failed}
        return means | deviations | ends


def number(value: float) -> str:
    """Three significant digits, or all whole ones, and never an exponent."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{Decimal(f'{value:.3g}'):f}"


def warnings(all_runs: Sequence[Runs]) -> list[str]:
    measured = [run for runs in all_runs for run in runs.measured]
    stopped = sum(runs.gave_up for runs in all_runs)
    lines = [
        f"{stopped} of {len(measured)} runs hit a limit. They count with what they had used by "
        "then, so a mean marked \u2265 is a lower bound. In the plots such points are hollow."
    ] * bool(stopped)
    faults = Counter(run.reason for run in measured if run.is_faulty).most_common(3)
    return lines + [f"Left out of the means ({count} runs): {reason}" for reason, count in faults]
