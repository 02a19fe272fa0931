"""What students get: a template repository with its own build of the checker."""

from __future__ import annotations

import base64
import hashlib
from dataclasses import replace
from pathlib import Path

from harness import __version__
from harness.common.errors import InputError
from harness.common.files import write_atomically
from harness.common.paths import TEMPLATE
from harness.common.seeds import derive_seed
from harness.course.packing import (
    Files,
    assignment_files,
    grader_files,
    requirements,
    text_of,
    zipped,
)
from harness.grading.assignment import (
    DEFAULT,
    FILE_NAME,
    Assignment,
    find_assignment,
    load_assignment,
)
from harness.grading.plan import Plan
from harness.report.handout import handout, kit_readme

INSTRUCTORS_CODE = (
    *("course/", "lms/", "checks/drawing.py"),
    *(f"cli/{command}.py" for command in ("init", "kit", "gradescope", "grade", "demo", "audit")),
)
INSTRUCTORS_LIBRARIES = ("babel", "hypothesis", "pyyaml", "tomlkit", "tzdata")


def write_kit(plan: Plan, out: Path) -> None:
    assignment = plan.assignment
    if (out / FILE_NAME).exists() or assignment.path.resolve().is_relative_to(out.resolve()):
        raise InputError(
            f"{out} holds an assignment file, with its secret seed. Use another folder."
        )
    wheel_name, wheel = _checker(assignment)
    files = {
        "HANDOUT.md": handout(plan).encode(),
        "requirements.txt": "\n".join(
            [f"./checker/{wheel_name}", *assignment.packages, ""]
        ).encode(),
        "README.md": kit_readme(plan).encode(),
        "test_solver.py": text_of(TEMPLATE / "kit_tests.py"),
        ".github/workflows/check.yml": text_of(TEMPLATE / "workflow.yml"),
        ".gitignore": b".venv/\n__pycache__/\n.pytest_cache/\ncspgrade-report/\n",
        f"checker/{wheel_name}": wheel,
        "checker/autograder.py": text_of(TEMPLATE / "classroom50.py"),
        "checker/packages.txt": "".join(f"{name}\n" for name in assignment.packages).encode(),
    }
    names = ("csp.py", "solver.py") if assignment.form == DEFAULT else ()
    stubs = {name: text_of(TEMPLATE / name) for name in names}
    solver = out / "solver.py"
    if stubs and solver.exists() and text_of(solver) != stubs["solver.py"]:
        raise InputError(f"{solver} has been worked on, and would be lost. Use another folder.")
    for old in out.glob("checker/cspgrade-*.whl"):
        old.unlink()
    for name, content in (files | stubs).items():
        write_atomically(out / name, content)


def _public(assignment: Assignment) -> Assignment:
    """The same assignment under a seed that is no secret, and not the one that grades."""
    default = load_assignment(find_assignment(DEFAULT))
    seed = default.seed if default.seed != assignment.seed else derive_seed(default.seed, "kit")
    return replace(assignment, seed=seed, path=default.path)


def _checker(assignment: Assignment) -> tuple[str, bytes]:
    """A wheel's name and content. It is written directly, so that no build tool is needed."""
    files: Files = grader_files(leave_out=INSTRUCTORS_CODE) | assignment_files(
        _public(assignment), {}
    )
    # The version follows the content, so that pip replaces the checker when the kit changes.
    version = f"{__version__}+kit{hashlib.sha256(zipped(files)).hexdigest()[:8]}"
    about = f"cspgrade-{version}.dist-info"
    needs = [f"Requires-Dist: {line}" for line in requirements(leave_out=INSTRUCTORS_LIBRARIES)]
    texts = {
        "METADATA": [
            *("Metadata-Version: 2.1", "Name: cspgrade", f"Version: {version}"),
            *("Summary: The students' checker", "Requires-Python: >=3.10", *needs),
        ],
        "WHEEL": [
            "Wheel-Version: 1.0",
            "Generator: cspgrade",
            "Root-Is-Purelib: true",
            "Tag: py3-none-any",
        ],
        "entry_points.txt": ["[console_scripts]", "cspgrade = harness.cli.main:main"],
    }
    files |= {f"{about}/{name}": "\n".join([*lines, ""]).encode() for name, lines in texts.items()}
    record = [f'"{name}",sha256={_digest(data)},{len(data)}\n' for name, data in files.items()]
    files[f"{about}/RECORD"] = "".join([*record, f"{about}/RECORD,,\n"]).encode()
    return f"cspgrade-{version}-py3-none-any.whl", zipped(files)


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
