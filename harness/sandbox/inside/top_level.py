"""Running a file's top level so that a statement which fails costs only what it would define."""

from __future__ import annotations
import __future__

import ast
import copy
import re
from collections.abc import Iterator
from types import CodeType
from typing import Any

from harness.sandbox.inside.failures import STUDENT_PREFIX, SoftTimeout

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_IMPORTS = (ast.Import, ast.ImportFrom)
_FUTURE_IMPORT = re.compile(r"^from __future__ import [\w, ]+", re.MULTILINE)
# An annotation that names something missing is no use of it.
_UNEVALUATED = __future__.annotations.compiler_flag


def compiled(source: str, file: str, flags: int = 0) -> Any:
    """The code, or with ast.PyCF_ONLY_AST the tree. Slips that leave no doubt are forgiven."""
    name = STUDENT_PREFIX + file
    try:
        return compile(source, name, "exec", flags, dont_inherit=True)
    except SyntaxError as error:
        # An editor shows tabs and spaces as lined up, and puts a new import on the first line.
        for width in (4, 8):
            try:
                plain = _FUTURE_IMPORT.sub("pass", source.expandtabs(width))
                return compile(plain, name, "exec", flags | _UNEVALUATED, dont_inherit=True)
            except SyntaxError as remaining:
                if isinstance(error, TabError) or "__future__" in error.msg:
                    error = remaining
        raise error from None


def statements(source: str, file: str) -> list[ast.stmt]:
    """With each imported name in a statement of its own."""
    found: list[ast.stmt] = []
    for node in compiled(source, file, ast.PyCF_ONLY_AST).body:
        if not isinstance(node, _IMPORTS):
            found.append(node)
        elif getattr(node, "module", "") != "__future__":
            for alias in node.names:
                found.append(single := copy.copy(node))
                single.names = [alias]
    return found


def holds(node: ast.stmt, line: int) -> bool:
    first = min(part.lineno for part in (node, *getattr(node, "decorator_list", ())))
    return first <= line <= (node.end_lineno or first)


def only_definitions(nodes: list[ast.stmt]) -> list[ast.stmt]:
    """Less all that may be an experiment: loops, bare calls, and calls of the file's functions."""
    own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}

    def defines(node: ast.stmt) -> bool:
        parts = list(ast.walk(node))
        if isinstance(node, (ast.Assign, ast.AnnAssign)):
            return not any(isinstance(p, ast.Call) and ast.unparse(p.func) in own for p in parts)
        guards_import = isinstance(node, ast.Try) and any(isinstance(p, _IMPORTS) for p in parts)
        return guards_import or isinstance(node, _DEFINITIONS + _IMPORTS)

    return list(filter(defines, nodes))


class TopLevel:
    """Keeps what went wrong, and which names are missing because of it."""

    def __init__(self) -> None:
        self.forgives_all = True  # a whole program is forgiven only its imports
        self.troubles: list[BaseException] = []
        self._lost: dict[str, BaseException] = {}

    def run(self, code: CodeType, source: str, file: str, namespace: dict[str, Any]) -> None:
        try:
            exec(code, namespace)
            return
        except BaseException as error:
            assert error.__traceback__ is not None
            inner, nodes = error.__traceback__.tb_next, self._if_forgivable(error, source, file)
            rest = [node for node in nodes if inner and (node.end_lineno or 0) >= inner.tb_lineno]
            if not rest or not (self.forgives_all or isinstance(rest[0], _IMPORTS)):
                raise
            # Trying these again is harmless. It gets past annotations, and to the next import.
            if not isinstance(rest[0], (ast.FunctionDef, *_IMPORTS)):
                self._lose(rest.pop(0), error)
        self.run_each(rest, file, namespace)

    def run_each(self, nodes: list[ast.stmt], file: str, namespace: dict[str, Any]) -> None:
        for node in nodes:
            module = ast.Module([node], [])
            try:
                exec(compile(module, STUDENT_PREFIX + file, "exec", _UNEVALUATED, True), namespace)
            except (SoftTimeout, MemoryError):
                raise
            except BaseException as error:
                is_import = isinstance(node, _IMPORTS) and isinstance(error, ImportError)
                if not (self.forgives_all or is_import):
                    raise
                self._lose(node, error)

    def cause_of(self, error: BaseException) -> BaseException | None:
        """For a name that is not defined, the failure that kept it from being."""
        if not isinstance(error, NameError) or isinstance(error, UnboundLocalError):
            return None
        return self._lost.get(str(error.name)) or self._lost.get("*")

    def _if_forgivable(self, error: BaseException, source: str, file: str) -> list[ast.stmt]:
        if isinstance(error, (SoftTimeout, MemoryError)):
            return []
        forgivable = self.forgives_all or isinstance(error, ImportError)
        return statements(source, file) if forgivable else []

    def _lose(self, node: ast.stmt, error: BaseException) -> None:
        cause = self.cause_of(error)
        self.troubles += [error] if cause is None else []
        self._lost |= dict.fromkeys(_bound(node), cause or error)


def _bound(node: ast.AST) -> Iterator[str]:
    if isinstance(node, _DEFINITIONS):
        yield node.name
    elif isinstance(node, ast.alias):
        yield node.asname or node.name.partition(".")[0]
    elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        yield node.id
    else:
        for child in ast.iter_child_nodes(node):
            yield from _bound(child)
