"""Bring the generated files up to date after a change to the checks: python -m tests.refresh

Bundled cases stay as they are. Groups that are new are added to them. Delete a file of cases
to have it drawn again.
"""

import gzip
import json

from harness.assignment.forms import form_names, tasks_of
from harness.assignment.frozen_cases import (
    CLASS_CASES,
    file_name,
    joined,
    lines_by_task,
    with_groups,
)
from harness.assignment.loading import find_assignment, load_assignment
from harness.checks.building.class_cases import class_cases
from harness.common.files import write_atomically
from harness.common.paths import INSTANCES, TEMPLATE
from harness.report.handout import handout
from harness.tasks.template import FUNCTIONS
from tests.support import built_in

if __name__ == "__main__":
    for name in form_names():
        assignment, tasks = load_assignment(find_assignment(name)), tasks_of(name)
        path = INSTANCES / "cases" / file_name(assignment)
        lines = lines_by_task(gzip.decompress(path.read_bytes())) if path.exists() else {}
        new = [
            (task.id, group)
            for task in tasks.values()
            for group in task.groups
            if group.name not in json.loads(lines.get(task.id, b"{}"))
        ]
        write_atomically(path, gzip.compress(with_groups(lines, new, assignment.seed, {}), mtime=0))
    if not CLASS_CASES.exists():
        lines = {
            task.id: json.dumps(
                {name: [c.to_data() for c in own] for name, own in class_cases(task, 0).items()},
                separators=(",", ":"),
            ).encode()
            for task in FUNCTIONS.values()
        }
        write_atomically(CLASS_CASES, gzip.compress(joined(lines), mtime=0))
    write_atomically(TEMPLATE / "HANDOUT.md", handout(built_in()))
