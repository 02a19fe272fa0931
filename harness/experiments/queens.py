"""The ac1-vs-ac3 study: arc consistency on N-Queens boards with some cells closed."""

from collections.abc import Callable
from itertools import product
from random import Random

from harness.common.seeds import derive_seed
from harness.experiments.findings import compared, trend
from harness.experiments.running import Measured, propagate
from harness.experiments.study import Runs, Settings, number, warnings
from harness.problems import generators
from harness.report.lab_report import LabReport, Plot, Point, Table
from harness.running.asking import Session

CHANCES = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)
NAMES = {"ac1": "AC-1", "ac3": "AC-3"}
Grid = dict[tuple[int, float, str], Runs]


def ac1_vs_ac3(settings: Settings) -> LabReport:
    def run(session: Session, item: tuple[int, float]) -> dict[str, Runs]:
        rng = Random(derive_seed(settings.seed, "queens", *item))
        boards = [generators.queens(*item, rng).problem for _ in range(settings.trials)]
        # The contract promises solvers that no domain starts empty. Such a board is wiped out.
        playable = [board for board in boards if all(board.domains)]
        both = {}
        for function in NAMES:
            results = iter(propagate(session, function, playable, settings.seconds))
            both[function] = Runs([])
            for board in boards:
                wiped = Measured("unsatisfiable", {"checks": 0, "seconds": 0})
                one = next(results) if all(board.domains) else wiped
                if one.status != "gave_up":
                    left = sum(mask.bit_count() for mask in one.masks) * (one.status == "solved")
                    one.numbers |= {
                        "cells_before": sum(map(len, board.domains)),
                        "cells_after": left,
                    }
                both[function].measured.append(one)
        return both

    items = list(product(settings.sizes, CHANCES))
    outcomes = zip(items, settings.each(run, items))
    grid = {(n, p, name): runs for (n, p), both in outcomes for name, runs in both.items()}
    measures = ("cells_before", "cells_after", "checks", "seconds")
    report = LabReport(
        "AC-1 against AC-3 on N-Queens",
        f"Each cell of the board is open with probability P; {settings.trials} boards for each N "
        "and P, the same for both algorithms. A wipe-out counts as 0 cells. A board with an empty "
        "row is one already, and takes no time. Times are CPU time, the counting included.",
        warnings(list(grid.values())),
        [{"n": n, "p": p, "algorithm": a} | r.columns(*measures) for (n, p, a), r in grid.items()],
    )
    report.parts += _tables(grid, settings.sizes)
    report.parts += _plots(grid, settings.sizes)
    return report


def _tables(grid: Grid, sizes: tuple[int, ...]) -> list[Table]:
    def table(title: str, cell: Callable[[int, float], str]) -> Table:
        rows = [[str(n), *(cell(n, p) for p in CHANCES)] for n in sizes]
        return Table(title, ["N", *(f"P = {p:g}" for p in CHANCES)], rows)

    def means(title: str, algorithm: str, name: str, scale: float = 1) -> Table:
        return table(
            title, lambda n, p: grid[n, p, algorithm].cell(name, spread=False, scale=scale)
        )

    def difference(n: int, p: float) -> str:
        first, third = (grid[n, p, name].mean("seconds") for name in NAMES)
        return "none" if first is None or third is None else number(1000 * (first - third))

    fits = [
        [f"{n}, {title}", *([number(1000 * c) for c in _fit(grid, n, name)] or ["none"] * 3)]
        for n, (name, title) in product(sizes, NAMES.items())
    ]
    return [
        *(
            means(f"{title}: mean milliseconds", name, "seconds", 1000)
            for name, title in NAMES.items()
        ),
        table("AC-1 less AC-3: mean milliseconds", difference),
        *(
            means(f"{title}: mean constraint checks", name, "checks")
            for name, title in NAMES.items()
        ),
        means("Mean cells before", "ac3", "cells_before"),
        *(
            means(f"{title}: mean cells after", name, "cells_after")
            for name, title in NAMES.items()
        ),
        Table("Least-squares fit: milliseconds = a P\u00b2 + b P + c", ["N", "a", "b", "c"], fits),
    ]


def _fit(grid: Grid, n: int, algorithm: str) -> list[float]:
    import numpy

    known = {
        p: mean for p in CHANCES if (mean := grid[n, p, algorithm].mean("seconds")) is not None
    }
    return list(numpy.polyfit(list(known), list(known.values()), 2)) if len(known) > 2 else []


def _plots(grid: Grid, sizes: tuple[int, ...]) -> list[Plot]:
    import numpy

    def series(algorithm: str, name: str) -> dict[str, list[Point]]:
        return {
            f"N = {n}": [grid[n, p, algorithm].point(p, name)._replace(spread=0) for p in CHANCES]
            for n in sizes
        }

    def over_chances(algorithm: str, what: str, name: str) -> str:
        runs = {f"P = {p:g}": grid[largest, p, algorithm] for p in CHANCES[1:]}
        return trend(f"At N = {largest}", what, name, runs)

    def gap(p: float) -> float:
        first, third = (grid[largest, p, name].mean("checks") or 0 for name in NAMES)
        return abs(first - third)

    largest = max(sizes)
    widest = max(reversed(CHANCES), key=gap)
    checks = {title: series(name, "checks")[f"N = {largest}"] for name, title in NAMES.items()}
    rivals = {title: grid[largest, widest, name] for name, title in NAMES.items()}
    where = f"Where the two differ most, at P = {widest:g}" if gap(widest) else f"At P = {widest:g}"
    finding = compared(where, "constraint checks", "checks", rivals)
    plots = [
        Plot(
            "checks",
            f"Mean constraint checks at N = {largest}",
            "P",
            "Checks",
            checks,
            finding=finding,
        )
    ]
    steps = numpy.linspace(0, 1, 41)
    for name, title in NAMES.items():
        fits = {f"N = {n}": fit for n in sizes if (fit := _fit(grid, n, name))}
        curves = {key: list(zip(steps, numpy.polyval(fit, steps))) for key, fit in fits.items()}
        heading = f"{title}: mean time, and its quadratic fit"
        finding = over_chances(name, f"the mean time of {title}, in seconds,", "seconds")
        plots.append(
            Plot(
                f"{name}-time",
                heading,
                "P",
                "Seconds",
                series(name, "seconds"),
                curves,
                finding=finding,
            )
        )
    finding = over_chances("ac3", "the mean number of cells left", "cells_after")
    left = series("ac3", "cells_after")
    return [
        *plots,
        Plot("cells-after", "Mean cells left by AC-3", "P", "Cells", left, finding=finding),
    ]
