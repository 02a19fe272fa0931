"""An instructor's and a student's whole path, from fresh installs, on any system.

The argument is what to install, if not this checkout: a wheel, for example.
"""

import csv
import json
import os
import re
import subprocess
import sys
import tempfile
import urllib.request
import venv
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
RIGHT = (ROOT / "reference" / "solver.py").read_text(encoding="utf-8")
CONSOLE = os.environ | {"PYTHONIOENCODING": "cp1252", "PYTHONUTF8": "0", "PYTHONPATH": ""}
WRONG_REVISE = RIGHT + "\n\ndef revise(csp, xi, xj):\n    print('\\u2713')\n    return False\n"
ACCIDENTS = {
    "while True: pass": ("timeout", ""),
    "while True: print('x' * 999)": ("timeout", ""),
    "return is_complete(csp)": ("crashed", "called itself"),
    "return len([bytearray(b'x') * 2**26 for _ in range(24)]) < 0": ("crashed", "memory"),
}


def expect(holds: object, what: str, seen: object = "") -> None:
    if not holds:
        raise SystemExit(f"FAILED: {what}\n{seen}")
    print(f"ok: {what}", flush=True)


def installed(folder: Path, *wanted: str | Path, cwd: Path) -> Path:
    """The folder with the commands of a new environment."""
    venv.create(folder, with_pip=True, symlinks=os.name != "nt")
    scripts = folder / ("Scripts" if os.name == "nt" else "bin")
    pip = [scripts / "python", "-m", "pip", "install", "-q", "--no-compile"]
    subprocess.run([*pip, *wanted], cwd=cwd, check=True)
    return scripts


def run(*command: str | Path, cwd: Path, status: int = 0) -> str:
    ran = subprocess.run(command, cwd=cwd, env=CONSOLE, capture_output=True, check=False)
    text = (ran.stdout + ran.stderr).decode("cp1252", errors="replace")
    said = " ".join([Path(command[0]).name, *map(str, command[1:])])
    expect(ran.returncode == status, f"{said} exits with {status}", f"{ran.returncode}: {text}")
    return text


@contextmanager
def running(*command: str | Path, cwd: Path) -> Iterator[Iterator[str]]:
    """Its lines as they come. It is started through Python, so that killing it ends it."""
    how = {"cwd": cwd, "env": CONSOLE, "stdout": subprocess.PIPE, "encoding": "cp1252"}
    with subprocess.Popen([command[0], "-m", "harness", *command[1:]], **how) as process:
        try:
            yield iter(process.stdout or ())
        finally:
            process.kill()


def tasks_in(kit: Path) -> dict[str, Any]:
    result = json.loads((kit / "cspgrade-report" / "result.json").read_bytes())
    return {task["id"]: task for task in result["tasks"]}


def as_a_student(tools: Path, kit: Path) -> None:
    cspgrade, solver = tools / "cspgrade", kit / "solver.py"
    run(cspgrade, "check", cwd=kit, status=1)
    solver.write_bytes(f"# Zo\xeb\n{RIGHT}".replace("\n", "\r\n").encode("cp1252"))
    expect("100 / 100" in run(cspgrade, "check", cwd=kit), "a right solver in cp1252 gets 100")
    run(tools / "pytest", "-q", "-k", "revise", cwd=kit)

    solver.write_text(WRONG_REVISE, encoding="utf-8")
    run(cspgrade, "check", "--task", "revise", "--task", "is_consistent", cwd=kit, status=1)
    scores = {name: task["score"] for name, task in tasks_in(kit).items()}
    expect(scores["revise"] == 0 < scores["is_consistent"], "a wrong revise loses", scores)
    run(tools / "pytest", "-q", "-k", "revise", cwd=kit, status=1)
    run(cspgrade, "replay", "revise", cwd=kit)
    expect(list(kit.glob("cspgrade-report/replay*.html")), "the replay is written")

    with running(tools / "python", "check", "--watch", "--task", "revise", cwd=kit) as lines:
        next(line for line in lines if line.startswith("Watching"))
        solver.write_text(RIGHT, encoding="utf-8")
        verdict = next(line for line in lines if line.startswith("revise:"))
        expect("ok" in verdict, "--watch sees a save", verdict)

    for body, (status, words) in ACCIDENTS.items():
        solver.write_text(f"{RIGHT}\n\ndef is_complete(csp):\n    {body}\n", encoding="utf-8")
        run(cspgrade, "check", "--task", "is_complete", cwd=kit, status=1)
        check = tasks_in(kit)["is_complete"]["checks"][0]
        expect(check["status"] == status and words in check["message"], body, check)


def as_an_instructor(tools: Path, course: Path) -> None:
    for name, source in {"Zo\xeb": RIGHT, "ben": WRONG_REVISE}.items():
        (course / "handed in" / name).mkdir(parents=True)
        (course / "handed in" / name / "solver.py").write_text(source, encoding="utf-8")
    run(tools / "cspgrade", "grade", "handed in", "--out", "graded", "--jobs", "2", cwd=course)
    with (course / "graded" / "gradebook.csv").open(encoding="utf-8-sig", newline="") as file:
        scores = {row["id"]: float(row["score"]) for row in csv.DictReader(file)}
    expect(scores["Zo\xeb"] == 100 > scores["ben"] > 80, "the class is graded", scores)
    with running(tools / "python", "review", "graded", "--no-browser", cwd=course) as lines:
        address = next(found[0] for line in lines if (found := re.search(r"http\S+", line)))
        browser = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor()
        )
        with browser.open(address) as page:
            expect(b"revise" in page.read(), "review serves its page")


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        home = Path(scratch, "my caf\xe9")
        home.mkdir()
        course, kit = home / "course", home / "kit"
        instructor = installed(home / "instructor", *sys.argv[1:] or [ROOT], cwd=home)
        run(instructor / "cspgrade", "init", "course", cwd=home)
        run(instructor / "cspgrade", "kit", "--out", Path("..", "kit"), cwd=course)
        as_a_student(installed(home / "student", "-r", "requirements.txt", cwd=kit), kit)
        as_an_instructor(instructor, course)


main()
