"""The futoshiki study: MAC against board size and difficulty."""

from itertools import product
from random import Random

from harness.common.seeds import derive_seed
from harness.experiments.findings import trend
from harness.experiments.running import COUNTS, Measured, search
from harness.experiments.study import Runs, Settings, warnings
from harness.problems import generators
from harness.problems.generators import DIFFICULTIES
from harness.report.lab_report import LabReport, Plot, Table
from harness.running.asking import Session


def futoshiki(settings: Settings) -> LabReport:
    def run(session: Session, item: tuple[int, int, int]) -> Measured:
        seed = derive_seed(settings.seed, "futoshiki", *item)
        puzzle = generators.futoshiki(item[0], item[1], Random(seed))
        return search(session, "mac", puzzle.problem, seconds=settings.seconds, seed=seed)

    sizes = settings.sizes
    items = list(product(sizes, DIFFICULTIES, range(settings.trials)))
    runs = {key: Runs([]) for key in product(sizes, DIFFICULTIES)}
    for (size, difficulty, _), measured in zip(items, settings.each(run, items)):
        runs[size, difficulty].measured.append(measured)
    report = LabReport(
        "Futoshiki: board size and difficulty",
        f"MAC with MRV and LCV on {settings.trials} puzzles of each size and difficulty, each with "
        "one solution. The higher the difficulty, the fewer the clues. A state is one call of "
        "csp.assign. Times are CPU seconds, the counting included.",
        warnings(list(runs.values())),
        [
            {"size": size, "difficulty": difficulty} | one.columns(*COUNTS, "seconds")
            for (size, difficulty), one in runs.items()
        ],
    )
    levels = [f"Difficulty {difficulty}" for difficulty in DIFFICULTIES]
    for measure in ("seconds", "states"):
        label = measure.capitalize()
        rows = [[str(n), *(runs[n, d].cell(measure) for d in DIFFICULTIES)] for n in sizes]
        by_size = {
            level: [runs[n, d].point(n, measure) for n in sizes]
            for level, d in zip(levels, DIFFICULTIES)
        }
        by_level = {
            f"Size {n}": [runs[n, d].point(d, measure) for d in DIFFICULTIES] for n in sizes
        }
        report.parts.append(
            Table(f"{label}: mean \u00b1 standard deviation", ["Size", *levels], rows)
        )
        level, size = max(DIFFICULTIES), max(sizes)
        what = f"the mean number of {measure}"
        across_sizes = {f"size {n}": runs[n, level] for n in sizes}
        across_levels = {f"difficulty {d}": runs[size, d] for d in DIFFICULTIES}
        for axis, series, finding in (
            ("size", by_size, trend(f"At difficulty {level}", what, measure, across_sizes)),
            ("difficulty", by_level, trend(f"At size {size}", what, measure, across_levels)),
        ):
            name, title = f"{measure}-by-{axis}", f"{label} against {axis}"
            report.parts.append(
                Plot(name, title, axis.capitalize(), label, series, log=True, finding=finding)
            )
    return report
