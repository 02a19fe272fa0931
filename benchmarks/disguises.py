"""What a student might do to a copied solver. The code is parsed, and never run."""

import ast
import builtins
import re
from collections.abc import Callable
from contextlib import suppress
from random import Random

from harness.common.paths import TEMPLATE

REQUIRED = re.findall(r"^def (\w+)", (TEMPLATE / "solver.py").read_text(encoding="utf-8"), re.M)
PART = ("mac_search", "min_conflicts")
Disguise = Callable[[str, Random], str]
_FILLERS = ("{} = 0", "{} = []", "{0} = 1\n{0} += 1", "print('here')", "assert True")
_MIRRORED = {ast.Eq: "==", ast.NotEq: "!=", ast.Lt: ">", ast.Gt: "<", ast.LtE: ">=", ast.GtE: "<="}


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


def reworked(code: str, rng: Random, share: float = 1 / 3) -> str:
    """Disguised, and with this share of the statements in functions rewritten, moved or padded."""
    tree = ast.parse(code)
    functions = (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef))
    for node in dict.fromkeys([inner for one in functions for inner in ast.walk(one)]):
        for block in (getattr(node, field, None) for field in ("body", "orelse")):
            for place in reversed(range(len(block) if isinstance(block, list) else 0)):
                if block and rng.random() < share:
                    _rework(block, place, rng)
    return all_at_once(ast.unparse(ast.fix_missing_locations(tree)), rng)


def heavily_reworked(code: str, rng: Random) -> str:
    return reworked(code, rng, 2 / 3)


def _rework(block: list[ast.stmt], place: int, rng: Random) -> None:
    """One of the changes that suit the statement. It need not keep the meaning."""
    one, name = block[place], f"t{rng.randrange(10**6)}"
    text = ast.unparse(one)
    head, _, rest = text.partition("\n")
    changes = [f"{rng.choice(_FILLERS).format(name)}\n{text}"]
    for field in ("test", "iter", "value"):
        if (part := getattr(one, field, None)) and not isinstance(part, ast.Constant):
            own = ast.unparse(part)
            changes.append(f"{name} = {own}\n{text.replace(own, name, 1)}")
    if isinstance(one, ast.If):
        other = ast.If(ast.UnaryOp(ast.Not(), one.test), one.orelse or [ast.Pass()], one.body)
        changes.append(ast.unparse(other))
    if isinstance(one, ast.For):
        target, values = ast.unparse(one.target), ast.unparse(one.iter)
        changes.append(f"for {name}, ({target}) in enumerate({values}):\n{rest}")
    if isinstance(one, ast.AugAssign):
        changes.append(re.sub(r"^(.*?) (\S+)= (.*)", r"\1 = \1 \2 (\3)", head))
    for inner in ast.walk(getattr(one, "test", None) or getattr(one, "value", None) or ast.Pass()):
        if isinstance(inner, ast.Compare) and (sign := _MIRRORED.get(type(inner.ops[0]))):
            turned = f"({ast.unparse(inner.comparators[0])}) {sign} ({ast.unparse(inner.left)})"
            changes.append(text.replace(ast.unparse(inner), turned, 1))
    if place and rng.randrange(len(changes) + 1) == 0:
        block[place - 1 : place + 1] = one, block[place - 1]
        return
    with suppress(SyntaxError):  # the text that was replaced stood elsewhere first
        block[place : place + 1] = ast.parse(rng.choice(changes)).body


def spliced(code: str, host: str, rng: Random) -> str:
    """For any assignment: half of the host's functions give way to half of those of `code`."""
    halves = []
    for text in (host, code):
        found = [node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.FunctionDef)]
        halves += rng.sample(found, (len(found) + 1) // 2)
    return all_at_once("\n".join(map(ast.unparse, halves)), rng)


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


WHOLE: tuple[Disguise, ...] = (all_at_once, padded, reworked, heavily_reworked)
