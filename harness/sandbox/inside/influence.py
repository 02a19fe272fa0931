"""A digest of all the code that could take part in a call.

An outline follows what a function plainly uses. This errs the other way: a function is left out
only if nothing that may run so much as mentions its name.
"""

from __future__ import annotations

import ast
import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator

from harness.sandbox.inside.top_level import compiled

_WORD = re.compile(r"\w+")
# With these, code can get at a function without naming it.
_INDIRECT = re.compile(
    r"\b(globals|locals|vars|dir|getattr|attrgetter|methodcaller|eval|exec|open|inspect|modules"
    r"|importlib|gc|_getframe|__(doc|dict|file|import|globals|code|getattribute|subclasses)__)\b"
)
_MAIN_GUARD = "__name__ == '__main__'"


def digests(files: dict[str, str], asked: list[list[str]]) -> list[str]:
    """For each list of names by which the code is called. None at all if it does not compile."""
    try:
        trees = {file: compiled(text, file, ast.PyCF_ONLY_AST) for file, text in files.items()}
        for file, text in files.items():
            compiled(text, file)
    except (SyntaxError, ValueError):
        return []
    pieces = [
        (name, f"{file} {text}") for file in trees for name, text in _pieces(trees[file].body)
    ]
    mentions = defaultdict[str, set[str]](set)
    for name, text in pieces:
        mentions[name].update(_WORD.findall(text.replace("\\n", " ")))
    found = []
    for names in asked:
        reached, waiting = set[str](), ["", *names]
        while waiting:
            reached.add(name := waiting.pop())
            waiting += mentions[name] - reached
        code = "\n".join(text for name, text in pieces if name in reached)
        code = ascii(files) if _INDIRECT.search(code) else code
        found.append(hashlib.sha256(code.encode(errors="backslashreplace")).hexdigest())
    return found


def _pieces(body: list[ast.stmt], owner: str = "") -> Iterator[tuple[str, str]]:
    """Each with the name by which it is called, or with none if it may run regardless."""
    for node in body:
        if isinstance(node, ast.If) and ast.unparse(node.test) == _MAIN_GUARD and not node.orelse:
            continue
        if isinstance(node, ast.ClassDef) and _is_plain(node) and not owner:
            yield "", f"class {node.name}"
            yield from _pieces(node.body, node.name)
        elif isinstance(node, ast.FunctionDef) and _only_defines(node):
            yield node.name, f"{owner} {_text(node)}"
        else:
            yield "", f"{owner} {_text(node)}"


def _text(node: ast.stmt) -> str:
    """Less the docstring, where a template's helpers are named."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return ""
    if isinstance(node, ast.FunctionDef) and ast.get_docstring(node) is not None:
        node.body[0] = ast.Pass()
    return ast.unparse(node)


def _is_plain(node: ast.ClassDef) -> bool:
    """A base class or a decorator may call its methods."""
    return not (node.bases or node.keywords or node.decorator_list)


def _only_defines(node: ast.FunctionDef) -> bool:
    head = [part for one in (node.args, node.returns) if one for part in ast.walk(one)]
    does_work = any(isinstance(part, (ast.Call, ast.NamedExpr)) for part in head)
    return not (does_work or node.decorator_list or node.name.startswith("__"))
