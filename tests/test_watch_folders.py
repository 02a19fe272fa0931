"""check --watch, while folders come and go."""

import os
import shutil
import subprocess

import pytest

from harness.cli.watch import _folders
from tests.support import COMMAND, ROOT, eventually, reference_with, write

RIGHT = "def is_complete(csp):\n    return len(csp.assignment) == len(csp.variables)\n"
WRONG = "def is_complete(csp):\n    return None\n"


@pytest.mark.parametrize(("given", "package"), [(".", "lib.deep"), ("solver.py", "lib")])
def test_a_helper_in_a_new_folder_is_followed(tmp_path, given, package):
    solver = reference_with(f"del is_complete\nfrom {package}.helper import is_complete")
    work, log = write(tmp_path / "work", {"solver.py": solver}), tmp_path / "log"
    folder = work / package.replace(".", "/")
    command = [*COMMAND, "check", given, "--watch", "--task", "is_complete"]
    variables = os.environ | {"PYTHONPATH": str(ROOT)}

    def scores(points):
        def latest():
            return log.read_text().rpartition("Score: ")[2]

        assert eventually(lambda: latest().startswith(f"{points} / 2"), 20), log.read_text()

    with log.open("w") as output:
        process = subprocess.Popen(command, cwd=work, env=variables, stdout=output, stderr=output)
    try:
        scores(0)
        write(folder, {"helper.py": RIGHT})
        scores(2)
        write(folder, {"helper.py": WRONG})
        scores(0)
        shutil.rmtree(work / "lib")
        write(folder, {"helper.py": RIGHT})
        scores(2)
        write(folder, {"helper.py": WRONG})
        scores(0)
    finally:
        process.kill()
        process.wait()


def test_empty_folders_are_watched_but_not_the_inside_of_an_environment(tmp_path):
    write(tmp_path, {"tools/pyvenv.cfg": "", "tools/lib/x.py": "", ".git/config": ""})
    (tmp_path / "a/b").mkdir(parents=True)
    assert _folders(tmp_path) == {str(tmp_path / name) for name in ("", "a", "a/b", "tools")}
