"""What a script could import from a release is still there."""

import importlib
import shutil
import subprocess
import sys

import pytest

from harness.aliases import ALIASES
from harness.grading.grader import grade_submission
from tests.support import REFERENCE, ROOT, as_submission, plan_for, write


def found(place):
    module, _, name = place.partition(":")
    imported = importlib.import_module(f"harness.{module}")
    return getattr(imported, name) if name else imported


# What is inside a worker is tried with the stored names, in a process of its own.
@pytest.mark.parametrize("old", [old for old in ALIASES if "sandbox.inside." not in old])
def test_an_old_name_gives_the_new_thing(old):
    assert found(old) is found(ALIASES[old])


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(ImportError):
        from harness.checks.catalog import NOTHING  # noqa: F401


def test_lanes_is_still_a_keyword():
    result = grade_submission(plan_for("is_complete"), as_submission(REFERENCE), lanes=2)
    assert result["score"] == 2


MOVES = {
    "first": "second",
    "second": "new",
    "first.apart": "kept",
    "gone.deep.module": "first.module",
    "gone.split:one": "second.module:one",
    "gone:one": "new.module:one",
    "kept:left": "gone.split:one",
    "first.module:uno": "first.module:one",
}
OLD_PROGRAM = f"""
from harness import aliases
aliases.ALIASES.clear()
aliases.ALIASES.update({MOVES})

import harness.gone.deep.module
from harness.first.apart import left
from harness.first.module import uno
from harness.gone import one as from_package
from harness.gone.split import one
from harness.new import module
from harness import kept

assert harness.gone.deep.module is module and module.__name__ == "harness.new.module"
assert left is uno is from_package is one is module.one
assert kept.stays == 1 and "stays" in kept.__loader__.get_source("harness.kept")
for never in ("harness.gone.never", "harness.first.never", "harness.never"):
    try:
        __import__(never)
    except ModuleNotFoundError:
        print("refused")
"""


@pytest.mark.parametrize("leftover", [{}, {"gone/__pycache__/split.pyc": ""}])
def test_a_move_needs_only_a_row(tmp_path, leftover):
    files = {"new/__init__.py": "", "new/module.py": "one = object()", "kept.py": "stays = 1"}
    write(tmp_path / "harness", files | leftover)
    for name in ("__init__.py", "aliases.py"):
        shutil.copy(ROOT / "harness" / name, tmp_path / "harness")
    command = [sys.executable, "-c", OLD_PROGRAM]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert (ran.stdout.split(), ran.stderr) == (["refused"] * 3, "")
