"""How many of the wrong samples one edit mends, and which."""

import argparse
import time

from benchmarks.measuring import report
from harness.assignment.plan import make_plan
from harness.assignment.settings import DEFAULT, find_assignment, load_assignment
from harness.audit.samples import wrong_samples
from harness.grading.grader import grade_submission


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--verbose", action="store_true", help="show each sample and its edit")
    verbose = parser.parse_args().verbose
    plan, samples, mended = make_plan(load_assignment(find_assignment(DEFAULT))), wrong_samples(), 0
    for sample in samples:
        start = time.monotonic()
        (task,) = grade_submission(plan.only(tuple(sample.loses)), sample.submission())["tasks"]
        mended += "slip" in task
        if verbose:
            lines = task.get("slip", {}).get("edit", "").split("\n")
            added = "; ".join(line[1:].strip() for line in lines if line.startswith("+"))
            print(f"{time.monotonic() - start:.1f} s {sample.name} {'slip' in task} {added}")
    share = 100 * mended / len(samples)
    report(
        "Wrong samples that one edit mends, in percent",
        f"{mended} of {len(samples)}",
        share,
        40,
        at_least=True,
    )


if __name__ == "__main__":
    main()
