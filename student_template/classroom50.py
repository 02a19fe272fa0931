"""The checker as a Classroom 50 autograder. Students have no need of this file.

Instructors copy this whole folder to CLASSROOM/autograders/ASSIGNMENT/ in their classroom50
repository. It runs in the student's checkout, and writes result.json there.
"""

import json
import os
import subprocess
import sys
import tempfile
from datetime import datetime, timezone
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent


def check(checkout: Path, scratch: Path) -> dict[str, Any]:
    """Runs outside of the checkout, so that no file in it can stand in for the checker's own."""
    wanted = [*HERE.glob("cspgrade-*.whl"), *(HERE / "packages.txt").read_text().split()]
    install = [sys.executable, "-m", "pip", "install", "--quiet", "--target", scratch, *wanted]
    subprocess.run(list(map(str, install)), cwd=scratch, check=True)
    command = [sys.executable, "-m", "harness", "check", str(checkout), "--out", "report"]
    ran = subprocess.run(command, cwd=scratch, env=os.environ | {"PYTHONPATH": str(scratch)})
    if ran.returncode not in (0, 1):
        sys.exit("The checker failed, so there is no score.")
    result: dict[str, Any] = json.loads((scratch / "report" / "result.json").read_bytes())
    if any(notice.get("pending") for notice in result["notices"]):
        sys.exit("There is no score until what is named above has been put right.")
    return result


def tests_of(result: dict[str, Any]) -> list[dict[str, Any]]:
    """Scores must be whole. They are rounded down, in hundredths if a task's points need those."""
    tasks = [task for task in result["tasks"] if task["score"] is not None]
    scale = 1 if all(task["max_score"] % 1 == 0 for task in tasks) else 100
    return [
        {
            "test-name": task["id"],
            "passed": task["score"] == task["max_score"],
            "score": round(task["score"] * 100) * scale // 100,
            "max-score": round(task["max_score"] * scale),
        }
        for task in tasks
    ]


def committed_at() -> datetime:
    """The commit's time, so that grading it again does not make it late."""
    try:
        seconds = subprocess.check_output(
            ["git", "log", "-1", "--format=%ct"], stderr=subprocess.PIPE
        )
        return datetime.fromtimestamp(int(seconds), timezone.utc)
    except (OSError, ValueError, subprocess.CalledProcessError):
        return datetime.now(timezone.utc)


def main() -> None:
    target, given = Path("result.json"), os.environ
    target.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        tests = tests_of(check(Path.cwd(), Path(scratch)))
    result = {
        "schema": "classroom50/result/v1",
        "classroom": given["CLASSROOM"],
        "assignment": given["ASSIGNMENT"],
        "submission": given["SUBMISSION_TAG"],
        "commit": given["COMMIT_URL"],
        "release": given["RELEASE_URL"],
        "review": given.get("REVIEW_URL") or given["COMMIT_URL"],
        "datetime": f"{committed_at():%Y-%m-%dT%H:%M:%SZ}",
        "score": sum(test["score"] for test in tests),
        "max-score": sum(test["max-score"] for test in tests),
        "tests": tests,
    }
    target.write_text(json.dumps(result, indent=1))


if __name__ == "__main__":
    main()
