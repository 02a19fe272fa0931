"""The studies that compare the three searches: coloring, and easy-hard."""

from itertools import product
from random import Random

from harness.common.paths import INSTANCES
from harness.common.seeds import derive_seed
from harness.experiments.findings import compared
from harness.experiments.running import ALGORITHMS, COUNTS, Measured, search
from harness.experiments.study import NAMES, Runs, Settings, warnings
from harness.problems import generators
from harness.problems.formats.files import read_instances
from harness.problems.problem import Problem
from harness.report.lab_report import LabReport, Plot, Table
from harness.running.asking import Session

COLORS = 4
EASY_AND_HARD = {"easy": "coloring-12.txt", "hard": "coloring-100.txt"}
_STATES = "A state is one call of csp.assign. Times are CPU seconds, the counting included."


def _edges(vertices: int) -> int:
    return vertices * vertices // 4


def coloring(settings: Settings) -> LabReport:
    def run(session: Session, item: tuple[int, int]) -> list[Measured]:
        seed = derive_seed(settings.seed, "coloring", *item)
        graph = generators.coloring(item[0], _edges(item[0]), COLORS, Random(seed), planted=True)
        own = derive_seed(seed, "solver")  # with the same seed, a random start is the solution
        return [
            search(session, name, graph.problem, seconds=settings.seconds, seed=own)
            for name in ALGORITHMS
        ]

    items = list(product(settings.sizes, range(settings.trials)))
    outcomes = dict(zip(items, settings.each(run, items)))
    runs = {
        (n, name): Runs([outcomes[n, trial][place] for trial in range(settings.trials)])
        for n in settings.sizes
        for place, name in enumerate(ALGORITHMS)
    }
    report = LabReport(
        "Graph coloring: three algorithms as the graph grows",
        f"Random graphs with a hidden {COLORS}-coloring and M = N\u00b2/4 edges, {settings.trials} "
        f"of each size, with a limit of {settings.seconds:g} s a run. {_STATES}",
        warnings(list(runs.values())),
        [
            {"n": n, "m": _edges(n), "algorithm": name} | one.columns(*COUNTS, "seconds")
            for (n, name), one in runs.items()
        ],
    )
    for measure in ("states", "seconds"):
        title = f"{measure.capitalize()}: mean \u00b1 standard deviation"
        rows = [
            [f"{n}, {_edges(n)}", *(runs[n, name].cell(measure) for name in ALGORITHMS)]
            for n in settings.sizes
        ]
        series = {
            NAMES[name]: [runs[n, name].point(n, measure) for n in settings.sizes]
            for name in ALGORITHMS
        }
        largest = {NAMES[name]: runs[max(settings.sizes), name] for name in ALGORITHMS}
        finding = compared(f"At {max(settings.sizes)} vertices", measure, measure, largest)
        plot = Plot(
            measure, title, "Vertices", measure.capitalize(), series, log=True, finding=finding
        )
        report.parts += [Table(title, ["N, M", *NAMES.values()], rows), plot]
    return report


def _problems(settings: Settings) -> dict[str, Problem]:
    files = {str(path): path for path in settings.files}
    problems = {}
    for name, path in (files or {k: INSTANCES / v for k, v in EASY_AND_HARD.items()}).items():
        instances = read_instances(path, colors=settings.colors)
        unique = sum(other.name == path.name for other in settings.files) == 1
        for place, instance in enumerate(instances, start=1):
            suffix = f" #{place}" if len(instances) > 1 else ""
            problems[(path.name if unique else name) + suffix] = instance.problem
    return problems


def easy_hard(settings: Settings) -> LabReport:
    problems = _problems(settings)

    def run(session: Session, item: tuple[str, str, int]) -> Measured:
        name, algorithm, trial = item
        seed = derive_seed(settings.seed, "easy-hard", trial)
        return search(session, algorithm, problems[name], seconds=settings.seconds, seed=seed)

    items = list(product(problems, ALGORITHMS, range(settings.trials)))
    runs = {key: Runs([]) for key in product(problems, ALGORITHMS)}
    for (name, algorithm, _), measured in zip(items, settings.each(run, items)):
        runs[name, algorithm].measured.append(measured)
    sizes = "; ".join(
        f"{name} has {problem.size} variables and {problem.pair_count()} constraints"
        for name, problem in problems.items()
    )
    report = LabReport(
        "Three algorithms on easy and hard instances",
        f"{sizes}. Runs per algorithm: {settings.trials}, with a limit of {settings.seconds:g} s. "
        f"{_STATES} A prune call counts if it removes a value.",
        warnings(list(runs.values())),
        [
            {"instance": name, "algorithm": algorithm} | one.columns(*COUNTS, "seconds")
            for (name, algorithm), one in runs.items()
        ],
    )
    for measure, title in (
        ("seconds", "Seconds"),
        ("states", "Steps"),
        ("prunings", "Prune calls"),
    ):
        rows = [[name, *(runs[name, a].cell(measure) for a in ALGORITHMS)] for name in problems]
        series = {NAMES[a]: [runs[n, a].point(n, measure) for n in problems] for a in ALGORITHMS}
        report.parts.append(Table(title, ["Instance", *NAMES.values()], rows))
        if measure != "prunings":
            hardest = max(
                problems, key=lambda n: sum(runs[n, a].mean(measure) or 0 for a in ALGORITHMS)
            )
            rivals = {NAMES[a]: runs[hardest, a] for a in ALGORITHMS}
            finding = compared(
                f"On the instance \u201c{hardest}\u201d", title.lower(), measure, rivals
            )
            report.parts.append(
                Plot(measure, title, "Instance", title, series, log=True, finding=finding)
            )
    return report
