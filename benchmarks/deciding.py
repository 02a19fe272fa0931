"""Which cases decide a verdict, and whether the easy tasks could do with fewer."""

import argparse
from collections import Counter, defaultdict
from pathlib import Path

from benchmarks.holes import LIMITS, QUESTIONS, STYLES, Bench, faults, run_cases, subjects
from harness.intake.submission import SOLVER
from harness.running.asking import Solver
from harness.tasks.template import FUNCTIONS

EASY = [task.id for task in FUNCTIONS.values() if task.returns != "solution"]
WIDE_MARGIN = 10  # cases that catch a mistake, on its worst seed
OBVIOUS = 80  # on the first seed, which leaves a wide margin on any other even at a quarter
KEPT = (1, 2, 4)  # one case in so many, of the task's largest group


def measure(bench: Bench, task: str, solvers: list[Solver], seeds: int) -> str:
    largest = max(FUNCTIONS[task].groups, key=lambda group: group.count).name
    deciding: dict[int, set[object]] = defaultdict(set)
    margins = []
    for solver in solvers:
        counts: list[dict[int, int]] = []
        for seed in range(1, seeds + 1):
            cases = bench.cases(task, seed, long=False)
            run = run_cases(task, cases, solver)
            deciding[seed] |= {verdict.witness.case for verdict in run.failed if verdict.witness}
            caught = faults(run)
            trials = (trial for verdict in run.failed for trial in verdict.trials)
            if any(trial.seen.failure and trial.seen.failure.fatal for trial in trials):
                break  # a hang ends the run, so its cases cannot be counted
            others = len(caught - set(cases[largest]))
            counts.append({n: others + len(caught & set(cases[largest][::n])) for n in KEPT})
            if counts[0][1] >= OBVIOUS or (seed == 3 and not any(c[1] for c in counts)):
                break
        if any(count[1] for count in counts):
            margins.append({n: min(count[n] for count in counts) for n in KEPT})
    thinned = Counter(n for m in margins for n in KEPT if m[n] < min(WIDE_MARGIN, m[1]))
    cells = [f"{min(m[n] for m in margins)} ({thinned[n]})" for n in KEPT[1:]]
    total = sum(map(len, bench.cases(task, 1, long=False).values()))
    least = min(margin[1] for margin in margins)
    row = [f"`{task}`", total, len(margins), len(deciding[1]), least, *cells]
    return f"| {' | '.join(map(str, row))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--task", action="append", choices=EASY)
    parser.add_argument("--keep", type=Path, help="a folder that keeps drawn cases between runs")
    options = parser.parse_args()
    bench, solvers = Bench(options.seeds, options.keep), defaultdict(list)
    for _, (task, sample) in subjects([*STYLES, "wrong"]):
        source = sample.submission().sources[SOLVER]
        solvers[task].append(Solver(source, LIMITS, questions=QUESTIONS))
    print(
        "| Task | Cases | Wrong solvers | Cases that decide | Least margin | Halved | Quartered |"
    )
    print("|---|--:|--:|--:|--:|--:|--:|")
    for task in options.task or EASY:
        print(measure(bench, task, solvers[task], options.seeds), flush=True)


if __name__ == "__main__":
    main()
