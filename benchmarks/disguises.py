"""What a student might do to a copied solver. Only the benchmark's own solvers are parsed."""

import ast
import builtins
import re
from collections.abc import Callable
from random import Random

from harness.common.paths import TEMPLATE

REQUIRED = re.findall(r"^def (\w+)", (TEMPLATE / "solver.py").read_text(encoding="utf-8"), re.M)
PART = ("mac_search", "min_conflicts")
Disguise = Callable[[str, Random], str]


def renamed(code: str, rng: Random) -> str:
    tree = ast.parse(code)
    nodes = list(ast.walk(tree))
    own = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    own |= {n.arg for n in nodes if isinstance(n, ast.arg)}
    own |= {n.name for n in nodes if isinstance(n, ast.FunctionDef) and n.col_offset == 0}
    own -= {*REQUIRED, *dir(builtins), "key", "default"}
    names = {name: f"v{rng.getrandbits(32):x}" for name in sorted(own)}
    for node in nodes:
        for field in ("id", "arg", "name"):
            if not isinstance(node, ast.alias) and getattr(node, field, None) in names:
                setattr(node, field, names[getattr(node, field)])
        if isinstance(node, ast.Nonlocal | ast.Global):
            node.names = [names.get(name, name) for name in node.names]
    return ast.unparse(tree)


def reordered(code: str, rng: Random) -> str:
    tree = ast.parse(code)
    functions = [node for node in tree.body if isinstance(node, ast.FunctionDef)]
    rng.shuffle(functions)
    tree.body = [*(node for node in tree.body if node not in functions), *functions]
    return ast.unparse(tree)


def commented(code: str, rng: Random) -> str:
    tree = ast.parse(code)
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            own = ast.Expr(ast.Constant(f"My own work, draft {rng.random()}."))
            node.body[: bool(ast.get_docstring(node))] = [own]
    lines = ast.unparse(tree).split("\n")
    return "\n".join(f"# it's step {rng.randrange(99)}\n{line}" for line in lines)


def reformatted(code: str, rng: Random) -> str:
    """Other indents and line breaks, needless brackets, and no annotations on functions."""
    tree = ast.parse(code)
    for node in ast.walk(tree):
        if isinstance(node, ast.arg):
            node.annotation = None
        elif isinstance(node, ast.FunctionDef):
            node.returns = None
    code = re.sub(r"(?m)^( +(?:if|while)) (.*):$", r"\1 (\n\2\n):", ast.unparse(tree))
    return re.sub(r"(?m)^(    )+", lambda found: "\t" * (len(found[0]) // 4), code)


def all_at_once(code: str, rng: Random) -> str:
    return commented(reformatted(reordered(renamed(code, rng), rng), rng), rng)


def padded(code: str, rng: Random) -> str:
    """Disguised, and with a useless statement before one statement in five."""

    def pad(found: re.Match[str]) -> str:
        return f"{found[1]}unused = 0\n" * (rng.random() < 0.2) + found[1]

    code = commented(code, rng)  # leaves no docstring of several lines
    return all_at_once(re.sub(r"(?m)^( +)(?!el|except|finally|def)(?=\w)", pad, code), rng)


def partial(code: str, host: str, rng: Random) -> str:
    """The host with the two searches of `code`, and their helpers, in place of its own."""
    rest = [name for name in REQUIRED if name not in PART]
    return all_at_once(f"{_only(host, rest)}\n{_only(code, list(PART))}", rng)


def _only(code: str, wanted: list[str]) -> str:
    tree = ast.parse(code)
    defined = {n.name: n for n in tree.body if isinstance(n, ast.FunctionDef | ast.ClassDef)}
    kept = list(wanted)
    for name in kept:
        used = {node.id for node in ast.walk(defined[name]) if isinstance(node, ast.Name)}
        kept += sorted(used.intersection(defined) - {*kept, *REQUIRED})
    dropped = [node for name, node in defined.items() if name not in kept]
    tree.body = [node for node in tree.body if node not in dropped]
    return ast.unparse(tree)


WHOLE: tuple[Disguise, ...] = (
    renamed,
    reordered,
    commented,
    reformatted,
    all_at_once,
    padded,
)
