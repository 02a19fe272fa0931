"""The same 20 fixed examples of revise and ac3, as a check50 problem and an Otter autograder."""

import json
from pathlib import Path

from benchmarks.measuring import run, tool
from harness.assignment.plan import Plan
from harness.audit.samples import compose
from harness.checks.observation import Observation
from harness.common.files import write_atomically
from harness.common.paths import TEMPLATE
from harness.feedback.reproduction import reproduction
from harness.problems.definitions import closure, supported
from harness.tasks.template import FUNCTIONS

EXAMPLES_EACH = 10


def _examples(plan: Plan) -> list[tuple[list[str], bool]]:
    """Each as lines of Python that end in a call, with what the call must give."""
    examples = []
    for task_id, group in (("revise", "arcs"), ("ac3", "deep")):
        for case in plan.cases(task_id)[group][-EXAMPLES_EACH:]:
            code = reproduction(FUNCTIONS[task_id], case, Observation(), with_steps=False)
            lines = (
                code.replace("[\n    ", "[")
                .replace(",\n    ", ", ")
                .replace(",\n]", "]")
                .split("\n")
            )
            lines = [*filter(None, lines[:-2]), lines[-2].removeprefix("print")]
            if task_id == "ac3":
                expected = closure(case.problem, case.masks) is not None
            else:
                expected = (
                    supported(case.problem, case.masks, *case.focus) != case.masks[case.focus[0]]
                )
            examples.append((lines, expected))
    return examples


def _write(folder: Path, files: dict[str, str]) -> None:
    for name, text in files.items():
        write_atomically(folder / name, text)


def check50_command(plan: Plan, folder: Path) -> list[object]:
    """To be run in folder / "work". It exits with 0 only if every check passes."""
    checks = "import sys\nimport check50\n"
    for number, ((*setup, call), expected) in enumerate(_examples(plan)):
        body = [f'"""example {number}"""', "sys.path.insert(0, '.')", *setup]
        body.append(f"if {call} != {expected}: raise check50.Failure('wrong')")
        checks += f"\n@check50.check()\ndef example_{number}():\n    " + "\n    ".join(body) + "\n"
    _write(folder, {"checks/__init__.py": checks, "checks/.cs50.yml": "check50: true\n"})
    _write(folder / "work", {"solver.py": compose(), "csp.py": (TEMPLATE / "csp.py").read_text()})
    return [tool("check50"), "--dev", folder / "checks", "-o", "ansi"]


def otter_command(plan: Plan, folder: Path) -> list[object]:
    tests = "from otter.test_files import test_case\nOK_FORMAT = False\nname = 'examples'\n"
    for number, ((*setup, call), expected) in enumerate(_examples(plan)):
        body = [line for line in setup if "from solver" not in line] + [
            f"assert {call} == {expected}"
        ]
        tests += (
            f"\n@test_case(points=1)\ndef test_{number}(revise, ac3):\n    "
            + "\n    ".join(body)
            + "\n"
        )
    # As a package, since Otter refuses a second .py file beside the submission.
    files = {"tests/examples.py": tests, "csp/__init__.py": (TEMPLATE / "csp.py").read_text()}
    _write(
        folder, files | {"solver.py": compose().replace("from __future__ import annotations", "")}
    )
    run([tool("otter"), "generate", "csp"], folder)
    command: list[object] = [tool("otter"), "run", "solver.py"]
    run(command, folder)
    tests_run = json.loads((folder / "results.json").read_text())["tests"]
    if sum(test.get("score", 0) for test in tests_run) != 2 * EXAMPLES_EACH:
        raise RuntimeError(f"Otter did not pass the examples: {tests_run}")
    return command
