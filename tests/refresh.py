"""Make the generated files again, after a change to the checks: python -m tests.refresh"""

import gzip

from harness.common.files import write_atomically
from harness.common.paths import INSTANCES, TEMPLATE
from harness.grading.assignment import built_in_names, find_assignment, load_assignment
from harness.grading.frozen_cases import draw, file_name
from harness.report.handout import handout
from tests.support import built_in

if __name__ == "__main__":
    for name in built_in_names():
        assignment = load_assignment(find_assignment(name))
        drawn = gzip.compress(draw(assignment), mtime=0)
        write_atomically(INSTANCES / "cases" / file_name(assignment), drawn)
    write_atomically(TEMPLATE / "HANDOUT.md", handout(built_in()))
