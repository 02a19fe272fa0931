"""Every public name of a release still imports, and takes the arguments that it took."""

import importlib
import inspect
import subprocess
import sys
from enum import EnumMeta
from functools import reduce
from pathlib import Path

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
# 5cc4599 changed these of 0f358f5, and they are kept as 5cc4599 has them. Add nothing here.
CHANGED = {
    "checks.misreadings": "misreadings",
    "checks.model": "Group Check Task Task.groups",
    "checks.observation": "Observation",
    "checks.side_effects": "no_side_effects",
    "course.audit": "Audit",
    "course.class_run": "Job",
    "course.tables": "Table.with_column",
    "grading.asking": "StandIns Solver",
    "grading.program_tasks": "program_record",
    "grading.verdicts": "trial",
    "problems.definitions": "solution_within",
    "sandbox.inside.habitat": "prepare",
    "sandbox.inside.importer": "Importer.run",
    "sandbox.inside.watchers": "Watcher Choices Moves Work",
}


def calls(parameters):
    """The shortest and the longest call by position, and the longest by keyword."""
    old = inspect.signature(eval(f"lambda {parameters.replace('=', '=None')}: None"))
    named = [p for p in old.parameters.values() if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    while named and named[-1].name.startswith("_"):
        named.pop()
    for given in ([p for p in named if p.default is p.empty], named):
        yield (
            [p.name for p in given if p.kind != p.KEYWORD_ONLY],
            {p.name: p.name for p in given if p.kind == p.KEYWORD_ONLY},
        )
    yield (
        [p.name for p in named if p.kind == p.POSITIONAL_ONLY],
        {p.name: p.name for p in named if p.kind != p.POSITIONAL_ONLY},
    )


def require_taken(thing, parameters):
    """Each argument is its parameter's name, so one that lands in another's place shows."""
    today, renamed = inspect.signature(thing), getattr(thing, "old_keywords", {})
    for by_position, by_keyword in calls(parameters):
        by_keyword = {renamed.get(name, name): name for name in by_keyword}
        for name, value in today.bind(*by_position, **by_keyword).arguments.items():
            if isinstance(value, str) and renamed.get(value, value) != name:
                raise TypeError(f"{value} is taken for {name}")


def broken(lines):
    for line in lines:
        if not line.startswith(" "):
            module, line = line, ""
        name, is_called, parameters = line.strip().removesuffix(")").partition("(")
        try:
            thing = reduce(getattr, filter(None, name.split(".")), importlib.import_module(module))
            if is_called and not isinstance(thing, EnumMeta):  # Python itself changes those
                require_taken(thing, parameters)
        except (ImportError, AttributeError, TypeError) as error:
            is_gone = not isinstance(error, TypeError) and "." not in name
            yield f"{module}:{name}{' is gone' * is_gone} - {error}"


def test_each_release_s_names_import_and_take_their_arguments():
    """In a process of its own, since the worker's modules are not made to be imported here."""
    ran = subprocess.run([sys.executable, __file__], capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    found = dict(line.split(" - ", 1) for line in ran.stdout.splitlines())
    known = {
        f"0f358f5 harness.{module}:{name}"
        for module, names in CHANGED.items()
        for name in names.split()
    }
    assert {name: why for name, why in found.items() if name not in known} == {}
    assert known <= found.keys()


if __name__ == "__main__":
    sys.path[:0] = [str(ROOT), str(ROOT / "student_template")]
    for names in sorted(HERE.glob("*/names.txt")):
        for fault in broken(names.read_text().splitlines()):
            print(names.parent.name, fault)
