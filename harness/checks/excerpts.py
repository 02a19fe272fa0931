"""The part of a course's files that some functions need, for a worker or for a snippet.

All else stays behind, so no check, expected answer or further solution comes near student code.
"""

from __future__ import annotations
import __future__

import ast
import copy
import marshal
from collections.abc import Collection, Iterator
from pathlib import PurePath

from harness.common.own_code import parsed
from harness.sandbox.inside.course import COURSE_PREFIX
from harness.sandbox.inside.outline import Key, Outline, statements

Excerpt = dict[str, list[ast.stmt]]  # by file
_OURS = ("cspgrade", "harness", "hypothesis", "__future__")
_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)


def bare_outline(files: dict[str, str], undecorated: Collection[tuple[str, int]] = ()) -> Outline:
    """Without annotations and docstrings, and without the decorators that start on these lines."""
    trees = {file: parsed(text, file) for file, text in files.items()}
    for file, tree in trees.items():
        for node in (node for node in statements(tree) if isinstance(node, _FUNCTIONS)):
            node.returns = None
            for argument in ast.iter_child_nodes(node.args):
                if isinstance(argument, ast.arg):
                    argument.annotation = None
            node.body = node.body[ast.get_docstring(node) is not None :] or node.body
            if (file, min(one.lineno for one in (node, *node.decorator_list))) in undecorated:
                node.decorator_list = []
    return Outline(files, trees)


def excerpt(outline: Outline, roots: Collection[Key]) -> Excerpt:
    """A class keeps only the methods that are used."""
    keys = outline.closure(roots)
    kept = {id(outline.nodes[key]) for key in keys}
    kept |= {id(outline.nodes[file, name.partition(".")[0]]) for file, name in keys}
    found = {}
    for file, tree in outline.trees.items():
        body = [_with_only(node, kept) for node in tree.body if id(node) in kept]
        used = {one.id for node in body for one in ast.walk(node) if isinstance(one, ast.Name)}
        found[file] = [*_imports(tree, used), *body] if body else []
    return found


def _with_only(node: ast.stmt, kept: set[int]) -> ast.stmt:
    if not isinstance(node, ast.ClassDef):
        return node
    body = [one for one in node.body if id(one) in kept or not isinstance(one, _FUNCTIONS)]
    cut = copy.copy(node)
    cut.body = body or [ast.copy_location(ast.Pass(), node)]
    return cut


def _imports(tree: ast.Module, used: set[str]) -> Iterator[ast.stmt]:
    for node in (one for one in tree.body if isinstance(one, (ast.Import, ast.ImportFrom))):
        for alias in node.names:
            package = (getattr(node, "module", None) or alias.name).partition(".")[0]
            bound = alias.asname or alias.name.partition(".")[0]
            if package not in _OURS and bound in (*used, "*"):
                single = copy.copy(node)
                single.names = [alias]
                yield single


def compiled_modules(found: Excerpt) -> dict[str, bytes]:
    """Bytecode by the name of each module."""
    flags = __future__.annotations.compiler_flag
    return {
        PurePath(file).stem: marshal.dumps(
            compile(ast.Module(body, []), COURSE_PREFIX + file, "exec", flags, dont_inherit=True)
        )
        for file, body in found.items()
    }
