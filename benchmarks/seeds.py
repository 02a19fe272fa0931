"""The audit on many seeds: no right sample may lose a point by chance, no wrong one slip by."""

import argparse
import sys
from dataclasses import replace

from harness.assignment.loading import find_assignment, load_assignment
from harness.assignment.plan import make_plan
from harness.assignment.settings import DEFAULT
from harness.audit.audit import audit
from harness.common.progress import usable_cores
from harness.course.pool import Pool


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--first", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=usable_cores())
    parser.add_argument("--assignment", default=DEFAULT)
    options = parser.parse_args()
    assignment = load_assignment(find_assignment(options.assignment))
    clean = 0
    for seed in range(options.first, options.first + options.seeds):
        found = audit(make_plan(replace(assignment, seed=seed)), Pool(options.jobs))
        margin, name = min((b / max(t, 1e-4), name) for name, (b, t, _) in found.slowest.items())
        print(f"seed {seed}: {len(found.faults)} faults; least margin {margin:.1f} ({name})")
        print(*(f"  {fault}\n" for fault in found.faults), sep="", end="", flush=True)
        clean += not found.faults
    print(f"{clean} of {options.seeds} seeds clean")
    return int(clean < options.seeds)


if __name__ == "__main__":
    sys.exit(main())
