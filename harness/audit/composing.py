"""Making a sample's source: a solution with some of its functions or methods replaced."""

from __future__ import annotations

import ast
from collections.abc import Iterable
from typing import Any

PINS = ("MISTAKES", "FILE")  # what a sample says of itself


def changed(source: str, change: str) -> str:
    """New functions come last, and new methods last in their class."""
    body = ast.parse(change).body
    classes = {node.name: node for node in body if isinstance(node, ast.ClassDef)}
    merged = [node for node in ast.parse(source).body if getattr(node, "name", "") in classes]
    for old in reversed(merged):
        source = _with_methods(source, old, change, classes[old.name])  # type: ignore[attr-defined]
    names = {node.name for node in body if isinstance(node, ast.FunctionDef)}
    replaced = [node for node in ast.parse(source).body if getattr(node, "name", None) in names]
    gone = [classes[old.name] for old in merged]  # type: ignore[attr-defined]
    return (
        _without(source, replaced) + "\n\n" + _without(change, [*filter(_is_framing, body), *gone])
    )


def pinned(change: str, name: str, default: Any) -> Any:
    pins = (node for node in ast.parse(change).body if _pin(node) == name)
    return next((ast.literal_eval(node.value) for node in pins), default)  # type: ignore[attr-defined]


def with_bodies(source: str, names: Iterable[str], value: str) -> str:
    """With each of these functions and methods made a constant. Those that it lacks are added."""
    lines, nodes = source.split("\n"), _by_name(ast.parse(source).body, "")
    found = sorted((nodes[name] for name in names if name in nodes), key=lambda n: -n.lineno)
    for node in found:
        lines[node.lineno - 1 : node.end_lineno] = [_constant(node.name, node.col_offset, value)]
    lacking: dict[str, list[str]] = {}
    for owner, _, name in (name.rpartition(".") for name in names if name not in nodes):
        lacking.setdefault(owner, []).append(_constant(name, 4 * bool(owner), value))
    for owner, added in lacking.items():
        lines += [f"class {owner}:", _constant("__init__", 4, "None")] * bool(owner) + added
    return "\n".join([*lines, ""])


def _constant(name: str, indent: int, value: str) -> str:
    value = value.replace("arguments[0]", "arguments[-1]") if indent else value
    return f"{' ' * indent}def {name}(*arguments, **options):\n{' ' * indent}    return {value}"


def _by_name(body: list[ast.stmt], prefix: str) -> dict[str, ast.FunctionDef]:
    found = {prefix + node.name: node for node in body if isinstance(node, ast.FunctionDef)}
    for node in (node for node in body if isinstance(node, ast.ClassDef)):
        found |= _by_name(node.body, f"{prefix}{node.name}.")
    return found


def _with_methods(source: str, old: Any, change: str, new: ast.ClassDef) -> str:
    methods = [node for node in new.body if isinstance(node, ast.FunctionDef)]
    theirs, lines = change.splitlines(keepends=True), source.splitlines(keepends=True)
    added = ["\n" + "".join(theirs[line - 1] for line in _lines(node)) for node in methods]
    lines[old.end_lineno : old.end_lineno] = added
    names = {node.name for node in methods}
    return _without("".join(lines), [n for n in old.body if getattr(n, "name", None) in names])


def _pin(node: ast.stmt) -> str:
    return ast.unparse(node.targets[0]) if isinstance(node, ast.Assign) else ""


def _is_framing(node: ast.stmt) -> bool:
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    is_import = isinstance(node, ast.ImportFrom) and node.module in ("solver", "__future__")
    return is_docstring or is_import or _pin(node) in PINS


def _lines(node: ast.stmt) -> range:
    first = min(part.lineno for part in (node, *getattr(node, "decorator_list", ())))
    return range(first, (node.end_lineno or first) + 1)


def _without(text: str, nodes: list[ast.stmt]) -> str:
    dropped = {line for node in nodes for line in _lines(node)}
    lines = text.splitlines(keepends=True)
    return "".join(line for number, line in enumerate(lines, start=1) if number not in dropped)
