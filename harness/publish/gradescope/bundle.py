"""The zip that an instructor uploads to Gradescope."""

from pathlib import Path

from harness.assignment.settings import SOLVER, Assignment
from harness.assignment.solution import own_solution
from harness.common.libraries import BEYOND_CHECK
from harness.common.paths import REFERENCE
from harness.course.lateness import LatePolicy
from harness.publish.packing import (
    AFTER_THE_RUN,
    BUNDLED,
    LIBRARIES_AFTER_THE_RUN,
    assignment_files,
    grader_for,
    requirements,
    text_of,
    zipped,
)

NOT_NEEDED = (
    *LIBRARIES_AFTER_THE_RUN,
    *BEYOND_CHECK,
    *("locket", "loky", "babel", "hypothesis", "pyyaml", "tomlkit", "tqdm"),
)


def bundle(assignment: Assignment) -> bytes:
    # Without a user of its own, student code could read the bundle. Then nothing is graded.
    extra: dict[str, object] = {"require": sorted({*assignment.require, "unprivileged"})}
    if assignment.late:
        extra["late"] = late = {key: one for key, one in assignment.late.items() if key != "times"}
        LatePolicy(late, assignment.path)  # a mistake must show now, not on the night
    needs = [*requirements(leave_out=NOT_NEEDED), *assignment.packages]
    needs += [*assignment.optional_packages, ""]  # nobody is there to install one later
    files = {
        name: text_of(Path(__file__).with_name(name)) for name in ("setup.sh", "run_autograder")
    }
    files["requirements.txt"] = "\n".join(needs).encode()
    # The solutions are for the stand-ins. The reference's file also tells a bundle from a kit.
    reference = text_of(REFERENCE / SOLVER) if assignment.extends_the_template else b""
    files[f"{BUNDLED}/reference/{SOLVER}"] = reference
    for name, text in own_solution(assignment).items():
        files[f"{BUNDLED}/instances/solution/{name}"] = text.encode()
        extra["solution"] = "solution"
    files |= grader_for(assignment, AFTER_THE_RUN)
    return zipped(files | assignment_files(assignment, extra))
