"""Starting a course: its own assignment file, secret seed, instances and frozen cases."""

import re
import secrets
from pathlib import Path

from harness.assignment.frozen_cases import frozen_cases
from harness.assignment.settings import FILE_NAME, USUAL_CREDIT, load_assignment
from harness.common.errors import InputError
from harness.common.files import write_atomically

OVERRIDES_EXAMPLE = """\
# Manual changes to scores. Each run applies them again, and the student sees the reason.
format = 1

# [[override]]
# id = "a-student-id"
# task = "ac3"   # without a task, it concerns the total
# score = 6      # or: add = -2, or for a whole program: command = "other.py {input} {output}"
# reason = "The right idea, with one typo."
"""
CREDIT = f"""\
# Partial credit. Delete this table to make each check all or nothing.
[credit]
slip = {USUAL_CREDIT.slip}  # the share that is given of what one small edit would win
parts = true  # each class of problems that is solved without a fault earns its share
wrong_method = {USUAL_CREDIT.wrong_method}  # the most for another algorithm
max_slips = {USUAL_CREDIT.max_slips}  # edits in one task; each applies the share once more
known_mistake = {USUAL_CREDIT.known_mistake}  # the least for a real attempt with one known mistake
programs = true  # whole programs get slips and the method check too

"""


def new_course(folder: Path, model: Path, seed: int | None) -> Path:
    """Copy a built-in assignment. Return the new assignment file."""
    path = folder / FILE_NAME
    if path.exists():
        raise InputError(f"{path} exists already. It holds that course's seed, so it was kept.")
    text = model.read_text(encoding="utf-8")
    secret = secrets.randbits(62) | 1 << 62 if seed is None else seed
    text = re.sub(r"(?m)^seed = \d+", f"seed = {secret}", text)
    text = re.sub(r"(?m)^(?=(#.*\n)*\[limits\])", CREDIT, text, count=1)
    for name in set(re.findall(r'(?m)^  \{ file = "(.+?)"', text)):
        write_atomically(folder / "instances" / name, (model.parent / name).read_bytes())
    write_atomically(path, text.replace('{ file = "', '{ file = "instances/'), mode=0o600)
    assignment = load_assignment(path)
    if not assignment.overrides_path.exists():
        write_atomically(assignment.overrides_path, OVERRIDES_EXAMPLE)
    frozen_cases(assignment)
    return path
