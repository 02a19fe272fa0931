"""Correct versions of helper functions, lent so that one mistake costs one task."""

import ast
import marshal
from functools import cache


@cache
def compiled_stand_ins(solution: str, names: tuple[str, ...]) -> bytes:
    """Bytecode for these functions and what they call. No search, no source, no docstring."""
    module = ast.parse(solution)
    functions = {node.name: node for node in module.body if isinstance(node, ast.FunctionDef)}
    needed, waiting = set(), list(names)
    while waiting:
        if (name := waiting.pop()) in functions and name not in needed:
            needed.add(name)
            waiting += [node.id for node in ast.walk(functions[name]) if isinstance(node, ast.Name)]
    imports = [node for node in module.body if isinstance(node, (ast.Import, ast.ImportFrom))]
    module.body = [*imports, *(functions[name] for name in sorted(needed))]
    return marshal.dumps(compile(module, "stand-in", "exec", dont_inherit=True, optimize=2))
