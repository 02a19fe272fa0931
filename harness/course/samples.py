"""The known-right and known-wrong solvers. Each is the reference with some functions replaced.

A wrong sample lies in the folder of the task that it must lose, and lists in MISTAKES the
names that it must be given.
"""

from __future__ import annotations

import ast
from dataclasses import dataclass
from pathlib import Path

from harness.common.paths import REFERENCE
from harness.grading.submission import SOLVER, Source, Submission

SAMPLES = REFERENCE / "samples"


@dataclass(frozen=True)
class Sample:
    name: str
    files: dict[str, str]
    task: str | None = None  # the one task that it must lose; None for a right sample
    mistakes: frozenset[str] = frozenset()

    def submission(self) -> Submission:
        sources = {name: Source(name, name, self.files) for name in self.files}
        return Submission(self.name, sources)


def reference_sample() -> Sample:
    return Sample("reference", {SOLVER: _read(REFERENCE / SOLVER)})


def right_samples() -> list[Sample]:
    paths = sorted((SAMPLES / "right").glob("*.py"))
    return [reference_sample(), *(Sample(f"right/{p.stem}", {SOLVER: compose(p)}) for p in paths)]


def wrong_samples() -> list[Sample]:
    return [
        Sample(f"wrong/{p.parent.name}/{p.stem}", {SOLVER: compose(p)}, p.parent.name, _pins(p))
        for p in sorted((SAMPLES / "wrong").glob("*/*.py"))
    ]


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
    return path.read_text(encoding="utf-8")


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
