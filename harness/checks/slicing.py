"""Cutting Python files down to what some of their functions need. Lines keep their numbers."""

from __future__ import annotations

import ast
import io
import tokenize
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Any

from harness.common.own_code import parsed

Place = tuple[str, int]  # a file, and the first line of a function in it, decorators included
_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_IMPORTS = (ast.Import, ast.ImportFrom)


def places(functions: Iterable[Callable[..., Any]]) -> set[Place]:
    codes = (getattr(getattr(one, "func", one), "__code__", None) for one in functions)
    return {(code.co_filename, code.co_firstlineno) for code in codes if code}


def sliced(
    files: dict[str, str],
    kept: Collection[Place],
    emptied: Collection[Place] = (),
    used_elsewhere: Collection[str] = (),
) -> dict[str, str]:
    """The files with only the `kept` functions, what runs by itself, and all that those refer to.

    The `emptied` functions lose their bodies first. Comments go too, since they may tell as much.
    Names are followed by their spelling alone, which errs on the side of keeping.
    """
    texts = {
        file: _emptied(text, {n for f, n in emptied if f == file}) for file, text in files.items()
    }
    bodies = {file: parsed(text, file).body for file, text in texts.items()}
    own: dict[str, set[str]] = {file: set() for file in files}  # the names that each file uses
    anywhere, live = set(used_elsewhere), set[ast.stmt]()
    tasks = {
        name for body in bodies.values() for n in body if _makes_task(n) for name in _defined(n)
    }
    growing = True
    while growing:
        growing = False
        for file, body in bodies.items():
            for node in body:
                defines = _defined(node)
                if isinstance(node, _IMPORTS):
                    anywhere |= (new := {a.name for a in _needed(node, own[file])} - anywhere)
                    growing |= bool(new)
                elif node not in live and (
                    defines & (own[file] | anywhere)
                    or _runs_by_itself(node, own[file], tasks)
                    or any(
                        f == file and _first_line(node) <= n <= _last_line(node) for f, n in kept
                    )
                ):
                    live.add(node)
                    own[file] |= {n.id for n in ast.walk(node) if isinstance(n, ast.Name)}
                    anywhere |= names_from_other_files(node)
                    growing = True
    return {file: _written(texts[file], bodies[file], live, own[file]) for file in files}


def names_from_other_files(tree: ast.AST) -> set[str]:
    nodes = list(ast.walk(tree))
    imported = {node.name for node in nodes if isinstance(node, ast.alias)}
    return imported | {node.attr for node in nodes if isinstance(node, ast.Attribute)}


def _first_line(node: ast.stmt) -> int:
    return min(part.lineno for part in (node, *getattr(node, "decorator_list", ())))


def _last_line(node: ast.stmt) -> int:
    return node.end_lineno or node.lineno


def _defined(node: ast.stmt) -> set[str]:
    if isinstance(node, _DEFINITIONS):
        return {node.name}
    if not isinstance(node, (ast.Assign, ast.AnnAssign, ast.AugAssign)):
        return set()
    targets = node.targets if isinstance(node, ast.Assign) else [node.target]
    return {name.id for one in targets for name in ast.walk(one) if isinstance(name, ast.Name)}


def _makes_task(node: ast.stmt) -> bool:
    call = getattr(node, "value", None)
    return isinstance(call, ast.Call) and ast.unparse(call.func).endswith(("Task", ".task"))


def _runs_by_itself(node: ast.stmt, used: set[str], tasks: set[str]) -> bool:
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        owner = getattr(node.value.func, "value", None)  # a method call matters only to its object
        return owner.id in used if isinstance(owner, ast.Name) else True
    if isinstance(node, (ast.Assign, ast.AnnAssign)) and _makes_task(node):
        adapter = ast.unparse(node.value.func).removesuffix(".task")  # type: ignore[union-attr]
        if adapter in used:
            return True
    if isinstance(node, (ast.Assign, ast.AugAssign)):
        # As in `cases = add_cases(task)`, where the task is changed too.
        given = (one for call in ast.walk(node) if isinstance(call, ast.Call) for one in call.args)
        return any(isinstance(one, ast.Name) and one.id in used & tasks for one in given)
    if isinstance(node, ast.If) and "__main__" in ast.unparse(node.test):
        return False
    return not isinstance(node, (ast.Expr, ast.Assign, ast.AnnAssign, ast.AugAssign, *_DEFINITIONS))


def _needed(node: ast.Import | ast.ImportFrom, used: set[str]) -> list[ast.alias]:
    if getattr(node, "module", "") == "__future__":
        return node.names
    return [a for a in node.names if a.name == "*" or (a.asname or a.name.split(".")[0]) in used]


def _emptied(text: str, first_lines: set[int]) -> str:
    lines = text.split("\n")
    for node in _functions(parsed(text), first_lines):
        start = node.body[0]
        head = lines[start.lineno - 1].encode()[: start.col_offset].decode()
        _replace(lines, _first_line(start), _last_line(node), head + "raise NotImplementedError")
    return "\n".join(lines)


def _functions(node: ast.AST, first_lines: set[int]) -> Iterator[ast.FunctionDef]:
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.FunctionDef) and _first_line(child) in first_lines:
            yield child
        else:
            yield from _functions(child, first_lines)


def _replace(lines: list[str], first: int, last: int, text: str) -> None:
    lines[first - 1 : last] = [text, *[""] * (last - first)]


def _written(text: str, body: list[ast.stmt], live: set[ast.stmt], used: set[str]) -> str:
    lines = text.split("\n")
    for token in tokenize.generate_tokens(io.StringIO(text).readline):
        if token.type == tokenize.COMMENT:
            lines[token.start[0] - 1] = lines[token.start[0] - 1][: token.start[1]].rstrip()
    kept = live.intersection(body)
    shared = {line for node in kept for line in range(node.lineno, _last_line(node) + 1)}
    for node in body:
        if node not in live and node.lineno not in shared:
            names = _needed(node, used) if isinstance(node, _IMPORTS) else []
            if isinstance(node, _IMPORTS):
                node.names = names
            _replace(lines, _first_line(node), _last_line(node), ast.unparse(node) if names else "")
    return "\n".join(lines).rstrip() + "\n"
