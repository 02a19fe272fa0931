"""Mechanical edits of a solver, of the kinds that students make by accident."""

import ast
import copy
from collections.abc import Iterator
from typing import NamedTuple

from harness.audit.samples import Sample
from harness.intake.submission import SOLVER
from harness.tasks.template import FUNCTIONS

OPERATORS: dict[type, tuple[type, ...]] = {
    ast.Eq: (ast.NotEq, ast.LtE, ast.GtE),
    ast.NotEq: (ast.Eq, ast.Lt),
    ast.Lt: (ast.LtE, ast.GtE),
    ast.LtE: (ast.Lt, ast.Gt),
    ast.Gt: (ast.GtE, ast.LtE),
    ast.GtE: (ast.Gt, ast.Lt),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
}
BUILT_INS = {"min": "max", "max": "min", "sum": "any", "any": "all", "all": "any"}
NAMES = BUILT_INS | {"xi": "xj", "xj": "xi", "xk": "xj", "a": "b", "b": "a", "old": "value"}
NAMES |= {"variable": "other", "other": "variable", "neighbor": "variable"}
METHODS = {"domain": "initial_domain", "initial_domain": "domain"}
Definition = ast.FunctionDef | ast.ClassDef


class Mutant(NamedTuple):
    task: str  # the first task whose function is, or uses, the one that changed
    sample: Sample  # named by that function, and the line that changed


def _edits(node: ast.AST, known: set[str]) -> Iterator[ast.AST]:
    match node:
        case ast.Compare(left, [operator], right):
            yield from (ast.Compare(left, [new()], right) for new in OPERATORS[type(operator)])
        case ast.BoolOp(operator, values):
            yield ast.BoolOp(ast.Or() if isinstance(operator, ast.And) else ast.And(), values)
            yield from values
        case ast.UnaryOp(ast.Not(), operand):
            yield operand
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value)):
            yield from (ast.Constant(value + step) for step in (1, -1))
        case ast.Name(name, ast.Load()) if NAMES.get(name) in known:
            yield ast.Name(NAMES[name], ast.Load())
        case ast.Attribute(owner, name) if name in METHODS:
            yield ast.Attribute(owner, METHODS[name], ast.Load())
        case ast.If(_, body, orelse):
            yield from (ast.If(ast.Constant(always), body, orelse) for always in (True, False))
        case ast.IfExp(_, body, orelse):
            yield from (body, orelse)
        case ast.Break():
            yield ast.Continue()
        case ast.Continue():
            yield ast.Break()
        case ast.Expr(ast.Call()) | ast.Assign() | ast.AugAssign() | ast.Return():
            yield ast.Pass()


def _slips(node: ast.AST) -> Iterator[ast.AST]:
    """A running best that starts wrong, 0 taken for None, and a loop or sum that ends early."""
    match node:
        case ast.Call(ast.Name("float"), [ast.Constant(str())]) | ast.Attribute(_, "inf"):
            yield from map(ast.Constant, (0, None, 100))
        case ast.Assign(targets, ast.Constant(None)):
            yield ast.Assign(targets, ast.Constant(0), lineno=0)
        case ast.Assign(targets, ast.Constant(0) | ast.UnaryOp(ast.USub(), ast.Constant())):
            yield ast.Assign(targets, ast.Constant(None), lineno=0)
        case ast.Compare(left, [ast.Is()], [ast.Constant(None)]):
            yield ast.UnaryOp(ast.Not(), left)
        case ast.Compare(left, [ast.IsNot()], [ast.Constant(None)]):
            yield left
        case ast.AugAssign(target, _, value):
            yield ast.Assign([target], value, lineno=0)
        case ast.For(body=[*_, last]) | ast.If(body=[*_, last]) if _may_break(node, last):
            yield _with(node, body=[*node.body, ast.Break()])


def _may_break(node: ast.AST, last: ast.stmt) -> bool:
    leaves = isinstance(last, (ast.Return, ast.Break, ast.Continue, ast.Raise))
    return not leaves and not getattr(node, "orelse", None)


def _indentations(node: ast.AST) -> Iterator[ast.AST]:
    """The node with one statement moved into the block beside it, or out of its own."""
    body = getattr(node, "body", None)
    for place, block in enumerate(body) if isinstance(body, list) else ():
        assert body is not None
        if not isinstance(block, (ast.For, ast.While, ast.If)) or block.orelse:
            continue
        before, after, inner = body[:place], body[place + 1 :], block.body
        if after:
            yield _with(node, body=[*before, _with(block, body=[*inner, after[0]]), *after[1:]])
        if len(inner) > 1:
            yield _with(node, body=[*before, _with(block, body=inner[:-1]), inner[-1], *after])
        if before and isinstance(before[-1], ast.Assign) and not isinstance(block, ast.If):
            yield _with(node, body=[*before, _with(block, body=[before[-1], *inner]), *after])


def _with(node: ast.AST, **fields: object) -> ast.AST:
    twin = copy.copy(node)
    vars(twin).update(fields)
    return twin


def _swapped(node: object, old: ast.AST, new: ast.AST) -> object:
    if node is old:
        return new
    if isinstance(node, list):
        return [_swapped(child, old, new) for child in node]
    if isinstance(node, ast.AST):
        return _with(node, **{name: _swapped(v, old, new) for name, v in ast.iter_fields(node)})
    return node


def _change(before: list[str], after: list[str]) -> str:
    """The first line that differs, as `old -> new`."""
    place = next(i for i, pair in enumerate(zip([*before, ""], [*after, ""])) if len(set(pair)) > 1)
    old, new = [*before, ""][place], [*after, ""][place]
    if len(after) > len(before):
        return f"{before[place - 1].strip()} -> then {new.strip()} (depth {_depth(new)})"
    if old.strip() == new.strip():
        return f"{old.strip()} -> {'indented' if len(new) > len(old) else 'dedented'}"
    return f"{old.strip()} -> {new.strip()}"


def _depth(line: str) -> int:
    return (len(line) - len(line.lstrip())) // 4


def _names(node: ast.AST) -> set[str]:
    return {name.id for name in ast.walk(node) if isinstance(name, ast.Name)}


def _owners(definitions: dict[str, Definition]) -> dict[str, str]:
    owners = {task: task for task in FUNCTIONS}
    for task in FUNCTIONS:
        waiting = [task]
        while waiting:
            used = _names(definitions[waiting.pop()]) & definitions.keys() - owners.keys()
            owners |= dict.fromkeys(used, task)
            waiting += used
    return owners


def _compiles(text: str) -> bool:
    try:
        compile(text, SOLVER, "exec")
    except SyntaxError:  # such as a break outside of any loop
        return False
    return True


def mutants(source: str, unchanged: str = "") -> Iterator[Mutant]:
    """Every edit of every function that a task uses, but for those that `unchanged` has too."""
    body = ast.parse(source).body
    texts = [ast.unparse(node) for node in body]
    shared = {ast.unparse(node) for node in ast.parse(unchanged).body}
    owners = _owners({node.name: node for node in body if isinstance(node, Definition)})
    for place, (function, text) in enumerate(zip(body, texts)):
        if not isinstance(function, Definition) or function.name not in owners or text in shared:
            continue
        known, made = _names(function) | BUILT_INS.keys(), {text}
        for node in ast.walk(function):
            for new in (*_edits(node, known), *_slips(node), *_indentations(node)):
                twin = _swapped(function, node, new)
                assert isinstance(twin, ast.AST)
                if (edited := ast.unparse(twin)) in made or not _compiles(edited):
                    continue
                made.add(edited)
                change = _change(text.split("\n"), edited.split("\n"))
                files = {SOLVER: "\n".join([*texts[:place], edited, *texts[place + 1 :]])}
                yield Mutant(owners[function.name], Sample(f"{function.name}: {change}", files))
