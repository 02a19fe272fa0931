"""Prints the public names of the checkout in the current folder. See README.md."""

import ast
import importlib
import inspect
import sys
from pathlib import Path


def defined(body):
    """What these statements define, as against what they import."""
    for node in body:
        if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            yield node.name
        elif isinstance(node, (ast.Assign, ast.AnnAssign)):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names = (n for target in targets for n in ast.walk(target) if isinstance(n, ast.Name))
            yield from (name.id for name in names if isinstance(name.ctx, ast.Store))
        elif isinstance(node, (ast.If, ast.Try)) and "__main__" not in ast.unparse(node)[:30]:
            yield from defined([*node.body, *node.orelse])


def parameters(thing):
    """As `(a, b=, *, c=)`, where `=` marks a default. Empty unless it is a function or a class."""
    if not (inspect.isclass(thing) or (callable(thing) and inspect.isroutine(thing))):
        return ""
    try:
        given = inspect.signature(thing).parameters.values()
    except ValueError:  # a built-in constructor
        return ""
    bare = [
        p.replace(annotation=p.empty, default=p.empty if p.default is p.empty else None)
        for p in given
    ]
    return str(inspect.Signature(bare)).replace("=None", "=")


def public(names):
    return [name for name in dict.fromkeys(names) if not name.startswith("_")]


def lines(path):
    name = ".".join(path.with_suffix("").parts).removesuffix(".__init__")
    module, body = importlib.import_module(name), ast.parse(path.read_bytes()).body
    classes = {node.name: node.body for node in body if isinstance(node, ast.ClassDef)}
    yield name
    for own in public([*defined(body), *vars(module).get("__all__", ())]):
        thing = getattr(module, own)
        yield f"  {own}{parameters(thing)}"
        methods = (node for node in classes.get(own, ()) if isinstance(node, ast.FunctionDef))
        for method in public(node.name for node in methods):
            yield f"  {own}.{method}{parameters(getattr(thing, method))}"


if __name__ == "__main__":
    sys.path[:0] = ["", "student_template"]  # the modules inside a worker import csp
    for path in sorted([*Path("cspgrade").rglob("*.py"), *Path("harness").rglob("*.py")]):
        if path.stem != "__main__":
            print(*lines(path), sep="\n")
