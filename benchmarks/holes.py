"""Wrong solvers that few cases catch, so that their grade could hang on a course's seed."""

import argparse
import gzip
import json
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.mutation import Mutant, mutants
from harness.assignment.loading import find_assignment, load_assignment
from harness.assignment.settings import DEFAULT
from harness.audit.samples import Sample, compose, right_samples, wrong_samples
from harness.checks.building.drawing import draw_group
from harness.checks.case import Case
from harness.checks.model import Group
from harness.common.seeds import derive_seed
from harness.intake.submission import SOLVER
from harness.running.asking import Session, Solver
from harness.running.verdicts import Run, run_task
from harness.sandbox.speed import slowness
from harness.tasks.template import FUNCTIONS

STYLES = ("reference", "handout_verbose_loops", "handout_textbook_pseudocode", "slow_and_plain")
ENOUGH = 5  # cases that catch it, on every seed
PLENTY = 25  # on the first seed, which makes fewer than ENOUGH on another all but impossible
SECONDS = 0.1  # for a call on a small case
LONG_SECONDS = 2.0
SEARCHES = ("backtracking_search", "mac_search")
LIMITS = load_assignment(find_assignment(DEFAULT)).limits
Cases = dict[str, list[Case]]


class Catch(NamedTuple):
    cases: int
    plain: bool = False  # so common that other seeds need no look
    statistical: bool = False  # a tally failed, so the number of cases does not matter


QUESTIONS = tuple(task.id for task in FUNCTIONS.values() if task.is_question)


class Bench:
    def __init__(self, seeds: int, folder: Path | None) -> None:
        self._seeds, self._folder = range(1, seeds + 1), folder
        self._group = cache(self._drawn)

    def review(self, task: str, sample: Sample) -> tuple[str, str]:
        """Its class (caught, exempt, uncaught or HOLE), and the figures."""
        solver = Solver(sample.submission().sources[SOLVER], LIMITS, questions=QUESTIONS)
        first = self._catch(task, solver, 1, PLENTY)
        if first.plain:
            return "caught", ""
        # What the first seed misses is mostly legal, so it gets a shorter second look.
        catches = [first, *(self._catch(task, solver, s, ENOUGH) for s in self._seeds[1:3])]
        if not any(catch.cases for catch in catches):
            if run_cases(task, self.cases(task, 1, long=True), solver, LONG_SECONDS).failed:
                return "exempt", "a long search, which is the same on every seed"
            search = self._catching_search(task, solver)
            return ("HOLE", f"only {search} catches it") if search else ("uncaught", "")
        catches += [self._catch(task, solver, seed, ENOUGH) for seed in self._seeds[3:]]
        counts = [catch.cases for catch in catches]
        if min(counts) >= ENOUGH:
            return "caught", ""
        figures = f"{min(counts)} to {max(counts)} cases, none on {counts.count(0)} seeds"
        if all(catch.statistical or catch.cases >= ENOUGH for catch in catches):
            return "exempt", "a statistical check, which it fails on every seed"
        return "HOLE", figures

    def _catching_search(self, task: str, solver: Solver) -> str:
        code = solver.source.files[SOLVER]
        if code.count(f"{task}(") < 2 or FUNCTIONS[task].returns == "solution":
            return ""
        users = ("min_conflicts",) if task == "count_conflicts" else SEARCHES
        runs = (run_cases(search, self.cases(search, 1, long=False), solver) for search in users)
        return next((run.task.id for run in runs if run.failed), "")

    def _catch(self, task: str, solver: Solver, seed: int, wanted: int) -> Catch:
        cases = self.cases(task, seed, long=False)
        caught: set[Case] = set()
        asked: set[Case] = set()
        for hangs in range(1, ENOUGH + 1):
            run = run_cases(task, cases, solver)
            trials = [trial for verdict in run.failed for trial in verdict.trials]
            # A statistical check forgives findings, so only a crash counts as a case there.
            tallied = [v.witness for v in run.failed if v.check.tally and task == "min_conflicts"]
            if any(witness and not witness.seen.failure for witness in tallied):
                return Catch(1, len(faults(run)) >= wanted, statistical=True)
            caught |= faults(run)
            asked |= {trial.case for trial in trials}
            if len(caught) >= wanted or (hangs == ENOUGH and len(asked) <= 4 * len(caught)):
                return Catch(len(caught), plain=True)
            if not any(trial.seen.failure and trial.seen.failure.fatal for trial in trials):
                break
            # A hang ends the run, so run again without the cases that are counted.
            cases = {name: [c for c in own if c not in caught] for name, own in cases.items()}
        return Catch(len(caught))

    def cases(self, task: str, seed: int, *, long: bool) -> Cases:
        groups = [group for group in FUNCTIONS[task].groups if group.slow_is_fine == long]
        return {group.name: self._group(task, group, seed) for group in groups}

    def _drawn(self, task: str, group: Group, seed: int) -> list[Any]:
        path = self._folder and self._folder / f"{task}-{group.name}-{seed}.json.gz"
        if path and path.is_file():
            return list(map(Case.from_data, json.loads(gzip.decompress(path.read_bytes()))))
        cases = draw_group(group, derive_seed(seed, task, group.name))
        if path:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(gzip.compress(json.dumps([c.to_data() for c in cases]).encode()))
        return cases


def run_cases(task: str, cases: Cases, solver: Solver, seconds: float = SECONDS) -> Run:
    if task == "min_conflicts":
        seconds *= 5  # its cases take thousands of steps
    asked = FUNCTIONS[task].under({})
    asked._checks = [c for c in asked.checks if any(cases.get(g.name) for g in c.groups)]
    return run_task(asked, cases, Session(solver), seconds * slowness())


def faults(run: Run) -> set[Case]:
    return {trial.case for verdict in run.failed for trial in verdict.trials if trial.finding}


def subjects(styles: list[str]) -> Iterator[tuple[str, Mutant]]:
    sources = {Path(sample.name).name: sample.files[SOLVER] for sample in right_samples()}
    for style in styles:
        if style == "wrong":
            for sample in wrong_samples():
                yield style, Mutant(min(sample.loses), replace(sample, name=sample.name[6:]))
        else:
            unchanged = "" if style == "reference" else compose()
            yield from ((style, mutant) for mutant in mutants(sources[style], unchanged))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--task", action="append", choices=FUNCTIONS)
    parser.add_argument(
        "--sample", action="append", help="a right sample to mutate, or `wrong` for the wrong ones"
    )
    parser.add_argument("--only", action="append", help="a part of the names to look at")
    parser.add_argument("--keep", type=Path, help="a folder that keeps drawn cases between runs")
    parser.add_argument("--uncaught", action="store_true", help="also list what no case catches")
    options = parser.parse_args()
    bench, classes = Bench(options.seeds, options.keep), Counter[str]()
    for style, (task, sample) in subjects(options.sample or [*STYLES, "wrong"]):
        if task in (options.task or FUNCTIONS) and any(
            n in sample.name for n in options.only or [""]
        ):
            found, figures = bench.review(task, sample)
            found = "HOLE" if (found, style) == ("uncaught", "wrong") else found
            classes[found] += 1
            if found in ("HOLE", "exempt") or (found == "uncaught" and options.uncaught):
                print(f"{found} {style}: {sample.name}", figures and f"[{figures}]", flush=True)
    print(f"{classes.total()} solvers:", ", ".join(f"{n} {c}" for c, n in sorted(classes.items())))
    return int("HOLE" in classes)


if __name__ == "__main__":
    sys.exit(main())
