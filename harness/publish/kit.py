"""What students get: a template repository with its own build of the checker."""

from __future__ import annotations

import ast
import base64
import hashlib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from harness import __version__
from harness.assignment.forms import tasks_of
from harness.assignment.frozen_cases import file_name
from harness.assignment.loading import find_assignment, public_seed
from harness.assignment.plan import Plan
from harness.assignment.settings import DEFAULT, FILE_NAME, Assignment
from harness.assignment.solution import own_solution
from harness.checks.slicing import names_from_other_files, places, sliced
from harness.common.errors import InputError
from harness.common.files import decode_python, read_text, write_atomically
from harness.common.libraries import BEYOND_CHECK, EXTRAS
from harness.common.paths import PACKAGE, TEMPLATE
from harness.intake.finder import is_untouched
from harness.intake.starter import Starter
from harness.intake.submission import SOLVER
from harness.publish.packing import (
    AFTER_THE_RUN,
    BUNDLED,
    LIBRARIES_AFTER_THE_RUN,
    Files,
    assignment_files,
    forms_needed,
    grader_for,
    requirements,
    text_of,
    zipped,
)
from harness.report.handout import handout, kit_readme
from harness.report.stubs import starting_files, uses_csp

INSTRUCTORS_CODE = (
    *AFTER_THE_RUN,
    *("course/", "lms/", "audit/", "publish/", "retired/"),
    *(f"checks/building/{name}.py" for name in ("class_cases", "drawing", "strategies")),
    *(f"cli/{command}.py" for command in ("init", "kit", "gradescope", "grade", "demo", "audit")),
)
# To what judging and shrinking need.
CUT_DOWN = ("harness/tasks/", "harness/checks/building/", "cspgrade/cases.py")
WHAT_REMAINS = (
    "It has no reference solver, sample, secret seed, backtracking or local search. Its judges "
    "are readable Python: they compute arc consistency, forward checking, conflict counts and LCV "
    "costs on bit masks, and solve small problems by a table."
)
WHAT_REMAINS_OF_OTHERS = (
    "It has no solution, sample or secret seed. Its judges are readable Python, and compute on "
    "plain data what a right answer must be."
)
INSTRUCTORS_LIBRARIES = (
    *LIBRARIES_AFTER_THE_RUN,
    *("locket", "loky", "babel", "hypothesis", "pyyaml", "tomlkit", "tzdata"),
)


def write_kit(plan: Plan, out: Path) -> None:
    assignment = plan.assignment
    if (out / FILE_NAME).exists() or assignment.path.resolve().is_relative_to(out.resolve()):
        raise InputError(
            f"{out} holds an assignment file, with its secret seed. Use another folder."
        )
    wheel_name, wheel = _checker(assignment)
    tests = "test_solver.py" if SOLVER in assignment.hand_in else "test_checks.py"
    files = {
        "HANDOUT.md": handout(plan).encode(),
        "requirements.txt": "\n".join(
            [f"./checker/{wheel_name}[tools]", *assignment.packages, ""]
        ).encode(),
        "README.md": kit_readme(plan).encode(),
        tests: text_of(TEMPLATE / "kit_tests.py"),
        ".github/workflows/check.yml": text_of(TEMPLATE / "workflow.yml"),
        ".gitignore": b".venv/\n__pycache__/\n.pytest_cache/\ncspgrade-report/\n",
        f"checker/{wheel_name}": wheel,
        "checker/autograder.py": text_of(TEMPLATE / "classroom50.py"),
        "checker/packages.txt": "".join(f"{name}\n" for name in assignment.packages).encode(),
    }
    stubs = {name: text.encode() for name, text in starting_files(plan).items()}
    given = dict(assignment.given) | (
        {"csp.py": text_of(TEMPLATE / "csp.py")} if uses_csp(plan) else {}
    )
    _require_no_copy(given | stubs, assignment)
    starter = Starter.of(assignment)
    for name in (name for name in stubs if (out / name).exists()):
        text = read_text(out / name)
        if not (
            text.encode() == stubs[name] or is_untouched(text) or starter.is_untouched(name, text)
        ):
            raise InputError(
                f"{out / name} has been worked on, and would be lost. Use another folder."
            )
    for old in out.glob("checker/cspgrade-*.whl"):
        old.unlink()
    for name, content in (given | files | stubs).items():
        write_atomically(out / name, content)


def shipped_source(assignment: Assignment) -> dict[str, str]:
    """The checker's Python files, as students can read them."""
    files = _grader(assignment)
    if assignment.course.named:
        with suppress(InputError):  # no kit can be made of this assignment
            files |= assignment_files(_public(assignment), {})
    theirs = tuple(f"{BUNDLED}/instances/{folder}/" for folder in ("given", "starter"))
    names = (name for name in files if name.endswith(".py") and not name.startswith(theirs))
    return {name: files[name].decode() for name in names}


def _public(assignment: Assignment) -> Assignment:
    """The same assignment under a seed that is no secret, and not the one that grades."""
    hidden = tuple(s.id for s in assignment.tasks if s.is_own and s.visibility != "visible")
    shown = tuple(spec for spec in assignment.tasks if spec.id not in hidden)
    if not shown:
        raise InputError("Every task is hidden, so the kit would have nothing to check.")
    for task in assignment.with_helpers(spec.id for spec in shown):
        if task.id in hidden:
            raise InputError(
                f"{task.id} is hidden, so it cannot be a helper of a task that is not."
            )
    # The public cases of a course's own tasks are frozen too, beside its secret ones.
    path = assignment.path if assignment.course.named else find_assignment(DEFAULT)
    return replace(
        assignment, seed=public_seed(assignment), path=path, tasks=shown, unchecked=hidden
    )


def _grader(assignment: Assignment) -> Files:
    """Without the code that builds cases."""
    files = grader_for(assignment, INSTRUCTORS_CODE)
    tasks = [task for form in sorted(forms_needed(assignment)) for task in tasks_of(form).values()]
    making = places(group.make for task in tasks for group in task.groups)
    kept = making | places(function for task in tasks for function in task.functions)
    python = {name: data.decode() for name, data in files.items() if name.endswith(".py")}
    cut = {str(PACKAGE.parent / name): name for name in python if name.startswith(CUT_DOWN)}
    whole = (ast.parse(text) for name, text in python.items() if not name.startswith(CUT_DOWN))
    used = set().union(*map(names_from_other_files, whole), ["ASSIGNMENT", "FUNCTIONS", "SEARCHES"])
    texts = sliced({path: python[name] for path, name in cut.items()}, kept, making, used)
    return files | {cut[path]: text.encode() for path, text in texts.items()}


def _require_without_solution(files: Files, assignment: Assignment) -> None:
    """The checks cannot import a file to hand in, so only one of another name can come along."""
    if assignment.solution and f"{BUNDLED}/instances/course/{assignment.solution.name}" in files:
        raise InputError(
            f"A check uses {assignment.solution.name}, which must stay out of the kit. Judge the "
            'result by its definition, or give that task visibility = "hidden".'
        )


def _require_no_copy(files: Files, assignment: Assignment) -> None:
    """`given` or `starter` may name the course's secrets by mistake."""
    solution, homes = own_solution(assignment), {spec.file for spec in assignment.all_tasks}
    secrets = [("the solution", text) for name, text in solution.items() if name in homes]
    secrets += [("the assignment file", read_text(assignment.path))]
    secrets += [
        ("the tasks file", text)
        for path, text in assignment.course.sources
        if path in assignment.course.named
    ]
    for name, content in files.items():
        words = decode_python(content).split()
        found = [what for what, text in secrets if words and text.split() == words]
        found += ["the secret cases"] * name.endswith(file_name(assignment))
        if found:
            raise InputError(
                f"{name} would hand {found[0]} to students. In {assignment.path}, let `starter` "
                "name a folder of blank files, and `given` only what students may read."
            )


def _checker(assignment: Assignment) -> tuple[str, bytes]:
    """A wheel's name and content. It is written directly, so that no build tool is needed."""
    public = _public(assignment)
    files = _grader(assignment)
    files |= assignment_files(public, {"unchecked": public.unchecked} if public.unchecked else {})
    _require_without_solution(files, assignment)
    # The version follows the content, so that pip replaces the checker when the kit changes.
    version = f"{__version__}+kit{hashlib.sha256(zipped(files)).hexdigest()[:8]}"
    about = f"cspgrade-{version}.dist-info"
    light = requirements(leave_out=(*INSTRUCTORS_LIBRARIES, *BEYOND_CHECK))
    needs = [f"Requires-Dist: {line}" for line in light]
    for extra, libraries in EXTRAS.items():
        own = (line for line in requirements(leave_out=()) if line.startswith(libraries))
        needs += [f"Provides-Extra: {extra}"]
        needs += [f"Requires-Dist: {line}; extra == '{extra}'" for line in own]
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
