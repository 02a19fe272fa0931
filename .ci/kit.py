"""Make a kit, install it as a student would, and check a right and a wrong solver. Any system."""

import json
import os
import shutil
import subprocess
import tempfile
import venv
from pathlib import Path

root = Path(__file__).resolve().parent.parent
WRONG_REVISE = "\n\ndef revise(csp, xi, xj):\n    return False\n"


def installed(folder: Path, *wanted: str | Path, cwd: Path) -> Path:
    """The cspgrade command of a new environment."""
    venv.create(folder, with_pip=True, symlinks=os.name != "nt")
    scripts = folder / ("Scripts" if os.name == "nt" else "bin")
    subprocess.run([scripts / "python", "-m", "pip", "install", "-q", *wanted], cwd=cwd, check=True)
    return scripts / "cspgrade"


def checked(cspgrade: Path, kit: Path) -> tuple[int, dict[str, float]]:
    """The exit status, and the share of its points that each task earned."""
    result = kit / "cspgrade-report" / "result.json"
    result.unlink(missing_ok=True)
    status = subprocess.call([cspgrade, "check"], cwd=kit)
    tasks = json.loads(result.read_bytes())["tasks"]
    return status, {task["id"]: task["score"] / task["max_score"] for task in tasks}


with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
    kit = Path(scratch, "my kit")
    instructor = installed(Path(scratch, "instructor"), root, cwd=root)
    subprocess.run([instructor, "kit", "--out", kit], cwd=scratch, check=True)
    student = installed(Path(scratch, "student"), "-r", "requirements.txt", cwd=kit)

    shutil.copy(root / "reference" / "solver.py", kit)
    status, shares = checked(student, kit)
    if status != 0 or min(shares.values()) < 1:
        raise SystemExit(f"The right solver lost points: {shares}")

    with (kit / "solver.py").open("a", encoding="utf-8") as solver:
        solver.write(WRONG_REVISE)
    status, shares = checked(student, kit)
    if (status, shares["revise"], shares["is_consistent"]) != (1, 0, 1):
        raise SystemExit(f"The wrong solver was misjudged: {shares}")
    print("The kit judged both solvers rightly.")
