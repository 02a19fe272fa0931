"""Whether solvers just under and just over a budget keep their score while the load changes."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import tool
from harness.audit.samples import compose
from harness.common.files import write_atomically
from harness.common.progress import usable_cores

ASSIGNMENT = """[tasks.timed_backtracking]
instances = [{{ file = "queens.txt", solvable = true, budget = {budget} }}]
"""
# A fixed amount of a solver's kind of work.
DELAY = """
import copy
honest = backtracking_search
def slowly(csp):
    for _ in range(4000):
        ac3(copy.deepcopy(csp))
    return mac_search(csp)
backtracking_search = slowly
"""
LOAD = """
import random, time
while True:
    sum(range(random.randrange(10**8)))
    time.sleep(random.random())
"""
SHARES_OF_BUDGET = (0.85, 1.15)


def _check(folder: Path, budget: float) -> tuple[float, float, float]:
    """The score, the time on the standard machine, and the slowness that was measured."""
    write_atomically(folder / "assignment.toml", ASSIGNMENT.format(budget=budget))
    subprocess.run(
        [tool("cspgrade"), "check", "--fresh"], cwd=folder, capture_output=True, check=False
    )
    result = json.loads((folder / "cspgrade-report/result.json").read_text())
    seconds = result["tasks"][0]["checks"][0]["seconds"]
    return result["score"], seconds / result["slowness"], result["slowness"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=20)
    runs, steady = parser.parse_args().runs, True
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_atomically(folder / "solver.py", compose() + DELAY)
        write_atomically(folder / "queens.txt", "6")
        usual = statistics.median(_check(folder, 60)[1] for _ in range(5))
        load = [subprocess.Popen([sys.executable, "-c", LOAD]) for _ in range(usable_cores() + 1)]
        try:
            for share in SHARES_OF_BUDGET:
                scores, times, slowness = zip(*(_check(folder, usual / share) for _ in range(runs)))
                steady &= len(set(scores)) == 1
                print(
                    f"At {share:.0%} of its budget: scores {sorted(set(scores))}, time "
                    f"{min(times) / usual:.2f} to {max(times) / usual:.2f} of the usual, "
                    f"slowness {min(slowness)} to {max(slowness)}"
                )
        finally:
            for process in load:
                process.kill()
    return int(not steady)


if __name__ == "__main__":
    sys.exit(main())
