"""Mechanical edits of the reference. Each must lose a point, or be listed as a legal solution."""

import sys
from dataclasses import replace
from pathlib import Path

from benchmarks.mutation import Mutant, mutants
from harness.assignment.loading import find_assignment, load_assignment
from harness.assignment.plan import Plan, make_plan
from harness.assignment.settings import DEFAULT
from harness.audit.samples import compose
from harness.common.progress import progress, usable_cores
from harness.common.toml_files import read_toml
from harness.course.pool import Pool
from harness.grading.grader import grade_submission
from harness.tasks.template import FUNCTIONS

LEGAL = Path(__file__).with_name("legal_mutants.toml")


def is_caught(plan: Plan, mutant: Mutant) -> bool:
    """Whether it loses a point on an untimed task. Its own is the likeliest, so that goes first."""
    for tasks in ((mutant.task,), tuple(FUNCTIONS)):
        result = grade_submission(plan.only(tasks), mutant.sample.submission())
        if result["score"] is None:
            raise RuntimeError(f"the grader failed on {mutant.sample.name}")
        if result["score"] < result["max_score"]:
            return True
    return False


def main() -> int:
    plan = make_plan(replace(load_assignment(find_assignment(DEFAULT)), follow_through=False))
    groups = read_toml(LEGAL, None)["legal"]
    legal = {name for group in groups for name in group["mutants"]}
    everything, survivors = list(mutants(compose())), []
    with progress(len(everything), "Mutants") as bar:
        for mutant, caught in Pool(usable_cores()).run(is_caught, plan, everything):
            if isinstance(caught, Exception):
                raise caught
            survivors += [] if caught else [mutant.sample.name]
            bar.update()
    unexplained = sorted(name for name in survivors if name not in legal)
    wronged = sorted(legal - set(survivors))
    print(*(f"SURVIVED {name}\n" for name in unexplained), sep="", end="")
    print(*(f"LISTED AS LEGAL, BUT CAUGHT OR GONE {name}\n" for name in wronged), sep="", end="")
    print(
        f"{len(everything)} mutants: {len(everything) - len(survivors)} caught, "
        f"{len(survivors) - len(unexplained)} legal, {len(unexplained)} unexplained"
    )
    return int(bool(unexplained or wronged))


if __name__ == "__main__":
    sys.exit(main())
