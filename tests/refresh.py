"""Bring the generated files up to date after a change to the checks: python -m tests.refresh

Bundled cases stay as they are. Groups that are new are added to them.
"""

import gzip
import json

from harness.common.files import write_atomically
from harness.common.paths import INSTANCES, TEMPLATE
from harness.grading.assignment import find_assignment, load_assignment
from harness.grading.frozen_cases import file_name, lines_by_task, with_groups
from harness.report.handout import handout
from harness.tasks import FUNCTIONS, PROGRAMS
from tests.support import built_in

if __name__ == "__main__":
    for name, tasks in (("template", FUNCTIONS), ("programs", PROGRAMS)):
        assignment = load_assignment(find_assignment(name))
        path = INSTANCES / "cases" / file_name(assignment)
        lines = lines_by_task(gzip.decompress(path.read_bytes()))
        new = [
            (task.id, group)
            for task in tasks.values()
            for group in task.groups
            if group.name not in json.loads(lines.get(task.id, b"{}"))
        ]
        write_atomically(path, gzip.compress(with_groups(lines, new, assignment.seed, {}), mtime=0))
    write_atomically(TEMPLATE / "HANDOUT.md", handout(built_in()))
