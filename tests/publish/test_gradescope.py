"""The bundle, set up and run as Gradescope does."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pytest

from tests.support import REFERENCE, UNCOMPILED, cspgrade, reference_with, write, wrong

pytestmark = pytest.mark.skipif(sys.platform != "linux" or os.geteuid() != 0, reason="needs root")
ASSIGNMENT = """
[late]
deadline = 2026-10-02 23:59:59
timezone = "UTC"
percent_per_day = 50
[tasks.revise]
[tasks.ac3]
visibility = "after_due_date"
[tasks.timed_backtracking]
"""
# Takes Landlock, namespaces and seccomp away, as a container may, and then runs the command.
BARE_CONTAINER = """
import errno, os, sys, seccompy
rules = seccompy.Filter()
for call in ("landlock_create_ruleset", "unshare", "setns", "seccomp"):
    rules.errno(call, errno.ENOSYS)
rules.load()
os.execv(sys.argv[1], sys.argv[1:])
"""
PROBE = """
import fractions, os
def revise(csp, xi, xj):
    reached = []
    for path, mode in {targets}:
        try: reached.append(open(path, mode).name)
        except OSError: pass
    raise ValueError(f"as {{os.geteuid() > 0}} reached {{reached}}")
"""


def python_310():
    """Gradescope's version, if this machine has it."""
    managed = sorted(Path.home().glob(".pyenv/versions/3.10.*/bin/python3"))
    for python in (*managed, shutil.which("python3.10")):
        if python and subprocess.run([python, "-V"], capture_output=True).returncode == 0:
            return python
    return pytest.skip("Python 3.10 is not installed")


@pytest.fixture
def root():
    folder = Path(tempfile.mkdtemp())
    folder.chmod(0o755)  # so that only the bundle's own measures protect it
    yield folder / "autograder"
    shutil.rmtree(folder)


def test_the_bundle_grades_and_keeps_its_secrets(root, tmp_path):
    write(tmp_path, {"assignment.toml": ASSIGNMENT})
    assert cspgrade("gradescope", "--out", "bundle.zip", cwd=tmp_path).returncode == 0
    with zipfile.ZipFile(tmp_path / "bundle.zip") as archive:
        archive.extractall(root / "source")
        assert archive.getinfo("run_autograder").external_attr >> 16 & 0o111
    shutil.copy(root / "source/run_autograder", root)
    (root / "run_autograder").chmod(0o755)
    (tmp_path / "python3").symlink_to(python_310())
    environment = os.environ | UNCOMPILED | {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    subprocess.run(["bash", root / "source/setup.sh"], env=environment, check=True)

    def run(source, created_at, due_date=None):
        user = {"email": "a@example.edu", "assignment": {"due_date": due_date}}
        common = {"due_date": "2026-10-02T23:59:59Z"}
        metadata = json.dumps({"created_at": created_at, "assignment": common, "users": [user]})
        write(root, {"submission/solver.py": source, "submission_metadata.json": metadata})
        command = [sys.executable, "-c", BARE_CONTAINER, root / "run_autograder"]
        subprocess.run(command, env=environment, cwd="/", check=True)
        return json.loads((root / "results/results.json").read_text())

    results = run(wrong("ac3/empty_means_all"), "2026-10-02T17:30:00.123456-07:00")
    tests = {test["name"]: test for test in results["tests"]}
    assert sum(test["score"] for test in tests.values()) == 21
    assert (results["score"], results["output_format"]) == (10.5, "text")
    assert tests["ac3: The arcs argument"]["visibility"] == "after_due_date"
    assert "Treats [] as all arcs" in tests["ac3: The arcs argument"]["output"]

    assert run(REFERENCE, "2026-10-04T00:00:00Z", "2026-10-05T00:00:00Z")["score"] == 23

    bundled = root / "source/harness/_bundled"
    secrets = [bundled / "reference/solver.py", *bundled.glob("instances/cases/*")]
    targets = [(str(path), "rb") for path in (*secrets, bundled / "instances/template.toml")]
    targets += [(str(root / "results" / name), "a") for name in ("results.json", "other")]
    results = run(reference_with(PROBE.format(targets=targets)), "2026-10-01T00:00:00Z")
    assert "as True reached []" in " ".join(results["tests"][0]["output"].split())
    assert results["score"] == 15  # ac3 has its stand-in


@pytest.mark.parametrize(("signal", "score"), [("TERM", 2), ("KILL", None)])
def test_only_a_run_that_is_stopped_for_time_keeps_a_score(root, tmp_path, signal, score):
    text = "[limits]\nseconds_per_call = 99\n[tasks.is_complete]\n[tasks.revise]"
    cspgrade("gradescope", "--out", "b.zip", cwd=write(tmp_path, {"assignment.toml": text}))
    shutil.unpack_archive(tmp_path / "b.zip", root / "source")
    script = (root / "source/run_autograder").read_text()
    hangs = reference_with("def revise(*a):\n    while True: pass")
    files = {
        "run": script.replace("timeout 570", f"timeout -s {signal} 3"),
        "submission/solver.py": hangs,
    }
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    subprocess.run(["bash", write(root, files) / "run"], env=os.environ | {"PATH": path})
    results = json.loads((root / "results/results.json").read_text())
    assert (results.get("score"), "tests" in results) == (score, score is not None)
