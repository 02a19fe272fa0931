"""How long a course's cases take to draw: on many seeds, and `init` beside one `check`."""

import argparse
import statistics
import tempfile
from pathlib import Path

from benchmarks.measuring import report, run, tool
from harness.common.paths import REFERENCE
from harness.common.progress import in_threads, usable_cores


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=200)
    parser.add_argument("--jobs", type=int, default=usable_cores())
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:

        def init(seed: int) -> float:
            return run([tool("cspgrade"), "init", Path(folder, str(seed)), "--seed", seed]).wall

        check = [tool("cspgrade"), "check", "--fresh", REFERENCE / "solver.py", "--out", folder]
        pairs = [(init(seed), run(check).wall) for seed in range(10**6, 10**6 + 5)]
        alone, checking = map(statistics.median, zip(*pairs))
        report("`init` over one `check`", f"{alone:.1f} s, {checking:.2f} s", alone / checking, 10)
        times = in_threads(init, range(1, options.seeds + 1), options.jobs)
    if times:
        slowest, median = max(times), statistics.median(times)
        measure = f"`init` on {options.seeds} seeds, the slowest over the median"
        report(measure, f"{slowest:.1f} s, {median:.1f} s", slowest / median, 3)


if __name__ == "__main__":
    main()
