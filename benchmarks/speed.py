"""Every speed and memory target, side by side with the peers, in one run. Linux only."""

import argparse
import compileall
import ctypes
import importlib
import io
import os
import random
import re
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stderr, redirect_stdout, suppress
from functools import partial
from itertools import count, cycle
from pathlib import Path
from subprocess import DEVNULL

import psutil

from benchmarks.measuring import (
    REPEATS,
    children_cpu,
    in_turns,
    median_ratio,
    medians,
    on_one_processor,
    report,
    report_ratio,
    run,
    tool,
    wall,
)
from benchmarks.peer_graders import check50_command, otter_command
from benchmarks.peer_solvers import solver_namespace, solver_seconds
from harness.assignment.loading import find_assignment, load_assignment
from harness.assignment.plan import Plan, make_plan
from harness.assignment.settings import DEFAULT
from harness.audit.samples import SAMPLES, Sample, compose, right_samples, wrong_samples
from harness.common.files import write_atomically
from harness.common.paths import PACKAGE
from harness.grading.grader import grade_submission
from harness.problems.rules import rule_of
from harness.sandbox.forked import ForkedLink
from harness.tasks.template import FUNCTIONS

CLASS_SIZE = 30
QUICK_ROUNDS, CLASS_ROUNDS = 101, 3
FEW_TASKS = ("--task", "is_complete", "--task", "revise")
WRONG_REVISE = SAMPLES / "wrong/revise/first_clash.py"
PR_SET_CHILD_SUBREAPER = 36


def checking(plan: Plan, folder: Path) -> None:
    slips = (
        SAMPLES / f"wrong/{name}.py" for name in ("ac3/never_requeues", "min_conflicts/textbook")
    )
    sources = {"right": compose(), "slips": compose(*slips)}
    sources["hangs"] = "".join(
        f"def {name}(*arguments):\n    while True: pass\n" for name in FUNCTIONS
    )
    for name, source in sources.items():
        write_atomically(folder / name / "solver.py", source)
    check = [tool("cspgrade"), "check", "--fresh"]
    peer = partial(wall, check50_command(plan, folder / "check50"), folder / "check50/work")
    untimed = [*check, *(f"--task={name}" for name in FUNCTIONS)]
    quick = {
        "untimed": partial(wall, untimed, folder / "right"),
        "check50": peer,
        "again": partial(_second_check, folder / "edited", count()),
    }
    rounds = in_turns(quick, QUICK_ROUNDS)
    report_ratio(
        "`check`, right solver, untimed tasks, over check50", rounds, "untimed", "check50", 2.4
    )
    report_ratio(
        "A second `check`, after an edit to `ac1`, over check50", rounds, "again", "check50", 1
    )
    rounds = in_turns(
        {
            "otter": partial(wall, otter_command(plan, folder / "otter"), folder / "otter"),
            "slips": partial(wall, check, folder / "slips", 1),
            "right": partial(wall, check, folder / "right"),
            "portable": partial(
                wall, ["env", "CSPGRADE_WORKER=portable", *check], folder / "right"
            ),
            "hangs": partial(wall, check, folder / "hangs", 1),
            "save": partial(_save_to_verdict, folder / "edited", compose()),
            "check50": peer,
            "wrong save": partial(_save_to_verdict, folder / "edited", compose(WRONG_REVISE)),
        }
    )
    saved = "`--watch`, from a save to a right `revise`'s verdict, over check50"
    for measure, own, other, target in (
        ("`check`, right solver, everything, over `otter run`", "right", "otter", 0.5),
        ("The same with the portable worker, over the forked one", "portable", "right", 2),
        ("`check`, two mistakes, over a right solver", "slips", "right", 4),
        ("`check`, every function hangs, over a right solver", "hangs", "right", 10),
        (saved, "save", "check50", 0.5),
        ("The same for a wrong `revise`", "wrong save", "check50", 0.5),
    ):
        report_ratio(measure, rounds, own, other, target)


def _second_check(folder: Path, numbers: Iterator[int]) -> float:
    """After a statement in ac1 has changed."""
    edited = re.sub(r"def ac1\(.*\n", rf"\g<0>    unused = {next(numbers)}\n", compose())
    write_atomically(folder / "solver.py", edited)
    return wall([tool("cspgrade"), "check"], folder)


def _save_to_verdict(folder: Path, source: str) -> float:
    """The median of five saves, each of which changes a comment in revise."""
    command, times = [tool("cspgrade"), "check", "--watch"], []
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        lines = iter(process.stdout or ())
        for number in range(5):
            next(line for line in lines if line.startswith("Watching"))
            start = time.perf_counter()
            edited = source.replace("def revise(", f"def revise(  # {number}\n    ")
            write_atomically(folder / "solver.py", edited)
            next(line for line in lines if line.startswith("revise:"))
            times.append(time.perf_counter() - start)
        process.kill()
    return statistics.median(times)


def direct_calls(plan: Plan, source: str) -> float:
    """The CPU time of building each problem and calling the solver on it, and nothing else."""
    solver = solver_namespace(source)
    make_csp = importlib.import_module("csp").CSP
    calls = [(name, c) for name in FUNCTIONS for cases in plan.cases(name).values() for c in cases]
    for spec in plan.assignment.tasks:
        name = spec.task().id
        listed = plan.instances.get(spec.id, ())
        calls += [(name, plan.timed_case(i, local_search=name == "min_conflicts")) for i in listed]
    start = time.process_time()
    for name, case in calls:
        names, domains, constraints = case.problem.to_data()
        rules = [(names[c[0]], names[c[1]], rule_of(c, domains)) for c in constraints]
        csp = make_csp(dict(zip(names, domains)), rules)
        for x, (mask, a) in enumerate(zip(case.masks, case.picks)):
            if a >= 0:
                csp.assign(names[x], domains[x][a])
            elif mask != case.problem.full[x]:
                csp.set_domain(names[x], case.problem.values(x, mask))
        solver[name](csp, *case.arguments(), *[random.Random(case.seed)] if case.max_steps else ())
    return time.process_time() - start


def _class_of(folder: Path, size: int, sources: list[str]) -> list[object]:
    """The command that grades a new class. No two files are the same."""
    shutil.rmtree(folder, ignore_errors=True)
    for number in range(size):
        source = f"{sources[number % len(sources)]}\n# {number}\n"
        write_atomically(folder / f"in/s{number}/solver.py", source)
    return [tool("cspgrade"), "grade", folder / "in", "--out", folder / "out"]


def _overhead(plan: Plan, folder: Path, who: str, sources: list[str]) -> None:
    """A class's CPU time over that of its calls alone.

    The two share one processor, and run at the same time. A virtual processor changes its speed
    from second to second, and is slower after a pause, so taking turns would compare two speeds.
    """
    size = max(CLASS_SIZE, len(sources))

    def together() -> dict[str, float]:
        command, before = [*_class_of(folder, size, sources), "--jobs", 1], children_cpu()
        times: list[list[float]] = [[] for _ in sources]
        with on_one_processor(), ThreadPoolExecutor(1) as pool:
            # Not `run`, whose polling would count as time of the direct calls.
            grading = pool.submit(subprocess.check_output, list(map(str, command)), stderr=DEVNULL)
            for own, source in cycle(zip(times, sources)):
                if own and grading.done():
                    break
                with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
                    own.append(direct_calls(plan, source))
        grading.result()
        psutil.wait_procs(psutil.Process().children(), timeout=5)
        direct = statistics.fmean(map(statistics.fmean, times))
        return {"direct": direct, "graded": (children_cpu() - before) / size}

    measure = f"`grade`, CPU per submission over direct calls, {who}"
    report_ratio(measure, [together() for _ in range(CLASS_ROUNDS)], "graded", "direct", 2)


def grading(plan: Plan, folder: Path) -> None:
    ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1)  # so that no descendant's time is missed
    _overhead(plan, folder, "the right samples", [s.files["solver.py"] for s in right_samples()])
    _overhead(plan, folder, "the reference", [compose()])
    rounds = []
    for _ in range(CLASS_ROUNDS):
        one = wall([*_class_of(folder, CLASS_SIZE, [compose()]), "--jobs", 1])
        command = [*_class_of(folder, CLASS_SIZE, [compose()]), "--jobs", 2]
        rounds.append({"one": one, "two": wall(command), "again": wall(command)})
    report_ratio("`grade`, 1 job over 2", rounds, "one", "two", 1.7, at_least=True)
    report_ratio("An unchanged class again, over the first time", rounds, "again", "two", 0.05)


def scaling(plan: Plan, folder: Path) -> None:
    from playwright.sync_api import sync_playwright

    slips = [s.files["solver.py"] for s in wrong_samples() if s.loses == {"is_complete"}]
    small, large = (
        run([*_class_of(folder, size, [compose()] * 5 + slips), *FEW_TASKS]) for size in (300, 3000)
    )
    figures = f"{large.wall:.0f} s, {small.wall:.1f} s"
    report("3,000 submissions against 300", figures, large.wall / small.wall, 11)
    report("The parent's memory at 3,000, in MB", "", large.parent_mb, 300)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        painted = "() => new Promise(done => requestAnimationFrame(() => setTimeout(done)))"
        actions: dict[str, Callable[[], object]] = {
            "open": lambda: page.goto((folder / "out/index.html").as_uri()),
            "sort": page.locator("thead button", has_text="Score").click,
        }
        for name, action in actions.items():
            start = time.perf_counter()
            action()
            page.evaluate(painted)
            report(
                f"Seconds to {name} that class page in Chromium", "", time.perf_counter() - start, 1
            )


def worker_memory(plan: Plan, folder: Path) -> None:
    peaks: list[int] = []
    close = ForkedLink.close

    def close_after_looking(link: ForkedLink) -> int:
        with suppress(OSError), open(f"/proc/{link._pid}/status") as status:
            peaks.extend(int(line.split()[1]) for line in status if line.startswith("VmHWM"))
        return close(link)

    ForkedLink.close = close_after_looking  # type: ignore[method-assign,assignment]
    grade_submission(plan, Sample("right", {"solver.py": compose()}).submission())
    ForkedLink.close = close  # type: ignore[method-assign]
    report("The largest worker, in MB", "", max(peaks) / 1024, 200)


def solving(plan: Plan, folder: Path) -> None:
    rounds = [solver_seconds() for _ in range(REPEATS)]
    figures = ", ".join(f"{name} {value:.2f} s" for name, value in medians(rounds).items())
    ratio = median_ratio(rounds, "aima", "reference")
    report("The reference's MAC against aima's", figures, ratio, 3, at_least=True)


PARTS = {part.__name__: part for part in (checking, grading, worker_memory, scaling, solving)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, action="append")
    chosen = parser.parse_args().only or PARTS
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    compileall.compile_dir(PACKAGE, quiet=1)  # as pip does for an install
    plan = make_plan(load_assignment(find_assignment(DEFAULT)))
    print("| Measure | Figures | Result | Target | |\n|---|---|--:|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        for name in chosen:
            PARTS[name](plan, Path(scratch, name))


if __name__ == "__main__":
    main()
