"""The known-right and known-wrong solvers. Each is the reference with some functions replaced.

A wrong sample lies in the folder of the task that it must lose, and lists in MISTAKES the
names that it must be given. A sample of the whole-program form replaces the program that its
folder is named for.
"""

from __future__ import annotations

import ast
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from harness.assignment.plan import Plan
from harness.assignment.settings import DEFAULT, load_assignment
from harness.common.files import decode_python
from harness.common.paths import INSTANCES, REFERENCE, TEMPLATE
from harness.intake.submission import SOLVER, Source, Submission
from harness.tasks.template import FUNCTIONS

SAMPLES = REFERENCE / "samples"
CONSTANTS = ("None", "True", "False", "0", "1", "-1", "''", "[]", "{}", "arguments[0]")


@dataclass(frozen=True)
class Sample:
    name: str
    files: dict[str, str]
    loses: frozenset[str] = frozenset()  # the untimed tasks that it must lose, and no others
    mistakes: frozenset[str] = frozenset()
    is_idle: bool = False  # it tries for points without solving anything, and must get none

    def submission(self) -> Submission:
        sources = {name: Source(name, name, self.files) for name in self.files}
        return Submission(self.name, sources)


def reference_sample(form: str = DEFAULT) -> Sample:
    paths = [REFERENCE / SOLVER] if form == DEFAULT else sorted(REFERENCE.glob("*.py"))
    return Sample("reference", {path.name: _read(path) for path in paths})


def right_samples(form: str = DEFAULT) -> list[Sample]:
    """The reference comes first."""
    pattern = "right/*.py" if form == DEFAULT else "programs/right/*/*.py"
    return [
        reference_sample(form),
        *(_sample(form, path) for path in sorted(SAMPLES.glob(pattern))),
    ]


def wrong_samples(form: str = DEFAULT) -> list[Sample]:
    samples = []
    for path in sorted(
        SAMPLES.glob("wrong/*/*.py" if form == DEFAULT else "programs/wrong/*/*.py")
    ):
        tasks = {path.parent.name} | ({"dfsb_plus"} if path.parent.name == "dfsb" else set())
        samples.append(replace(_sample(form, path), loses=frozenset(tasks), mistakes=_pins(path)))
    return samples + _unrunnable_samples() * (form == DEFAULT)


def _unrunnable_samples() -> list[Sample]:
    """These cannot be stored as a change to the reference."""
    texts = {
        "missing colon": compose().replace("    while waiting:", "    while waiting"),
        "only pass": f"{compose()}\n\ndef ac3(csp, arcs=None):\n    pass\n",
    }
    return [Sample(f"wrong/ac3/{n}", {SOLVER: t}, frozenset({"ac3"})) for n, t in texts.items()]


def idle_samples(form: str = DEFAULT) -> list[Sample]:
    """Each stands alone. The constants replace every function."""
    if form != DEFAULT:
        return []
    texts = {f"idle/{path.stem}": _read(path) for path in sorted(SAMPLES.glob("idle/*.py"))}
    texts |= {f"idle/returns {value}": constant(FUNCTIONS, value) for value in CONSTANTS}
    texts["idle/the template"] = _read(TEMPLATE / SOLVER)
    return [Sample(name, {SOLVER: text}, is_idle=True) for name, text in texts.items()]


def constant(functions: Iterable[str], value: str) -> str:
    return "".join(f"def {name}(*arguments):\n    return {value}\n" for name in functions)


def as_samples_expect(plan: Plan) -> Plan:
    """The plan without the course's own tasks, and the choices that the contract leaves to it.

    The samples count degree in both ways, and the programs know one edition's command lines.
    """
    usual = load_assignment(INSTANCES / f"{plan.assignment.form}.toml")
    commands = {task.id: task.command for task in usual.tasks}
    built_in = (task for task in plan.assignment.tasks if not task.is_own)
    tasks = tuple(replace(task, command=commands[task.id]) for task in built_in)
    settings = replace(
        plan.assignment,
        tasks=tasks,
        left_out=tuple(task for task in plan.assignment.left_out if not task.is_own),
        degree_rule="either",
        no_answer=usual.no_answer,
        course=usual.course,
    )
    return replace(plan, assignment=settings)


def _sample(form: str, path: Path) -> Sample:
    name = path.relative_to(SAMPLES).with_suffix("").as_posix()
    if form == DEFAULT:
        return Sample(name, {SOLVER: compose(path)})
    program = f"{path.parent.name.removesuffix('_plus')}.py"
    return Sample(name, reference_sample(form).files | {program: _read(path)})


def compose(*changes: Path) -> str:
    """The reference's source with these changes applied."""
    source = _read(REFERENCE / SOLVER)
    for path in changes:
        text = _read(path)
        body = ast.parse(text).body
        names = {node.name for node in body if isinstance(node, ast.FunctionDef)}
        old = [n for n in ast.parse(source).body if getattr(n, "name", None) in names]
        source = _without(source, old) + "\n\n" + _without(text, list(filter(_is_framing, body)))
    return source


def _read(path: Path) -> str:
    return decode_python(path.read_bytes())


def _is_pin(node: ast.stmt) -> bool:
    return isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "MISTAKES"


def _is_framing(node: ast.stmt) -> bool:
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    is_import = isinstance(node, ast.ImportFrom) and node.module in ("solver", "__future__")
    return is_docstring or is_import or _is_pin(node)


def _pins(path: Path) -> frozenset[str]:
    pins = [
        n.value for n in ast.parse(_read(path)).body if isinstance(n, ast.Assign) and _is_pin(n)
    ]
    return frozenset(ast.literal_eval(pins[0]) if pins else ())


def _without(text: str, nodes: list[ast.stmt]) -> str:
    dropped = {line for node in nodes for line in range(node.lineno, (node.end_lineno or 0) + 1)}
    lines = text.splitlines(keepends=True)
    return "".join(line for number, line in enumerate(lines, start=1) if number not in dropped)
