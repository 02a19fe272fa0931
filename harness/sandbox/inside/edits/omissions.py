"""Edits that supply a small thing which the code plainly meant to have."""

from __future__ import annotations

import ast
import difflib
from typing import Any, TypeGuard

from harness.sandbox.inside.edits.statements import placed
from harness.sandbox.inside.edits.text import Change, Changes, Definition

_SORTING = ("sorted", "sort", "min", "max")
_UNDOING = {"assign": "unassign({0})", "begin_transaction": "rollback()", "append": "pop()"}
_ORDERINGS = (ast.Lt, ast.LtE, ast.Gt, ast.GtE)
_LARGE = 50  # a start of this size stands for infinity


def sort_keys(code: Definition) -> Changes:
    """A key that is missing, or that reads the item where it meant the item's score."""
    tables = _tables(code)
    for call in code.each(ast.Call):
        if code.text(call.func).rpartition(".")[2] not in _SORTING:
            continue
        key = next((one.value for one in call.keywords if one.arg == "key"), None)
        if isinstance(key, ast.Lambda) and len(key.args.args) == 1:
            item = key.args.args[0].arg
            bodies = (*(f"{table}[{item}]" for table in tables), f"{item}[1]", f"{item}[0]")
            yield from (code.replaced(key.body, body) for body in bodies)
            yield code.replaced(key.body, f"len({code.text(key.body)})")
        elif key is None and len(call.args) <= 1:
            start = code.text(call)[:-1].rstrip().rstrip(",")
            for new in (*(f"{table}.get" for table in tables), "lambda item: item[1]"):
                yield code.replaced(call, f"{start}{', ' * (start[-1] != '(')}key={new})")


def sort_direction(code: Definition) -> Changes:
    """A sort that its author has turned round, and should not have."""
    for call in code.each(ast.Call):
        for option in call.keywords if code.text(call.func).endswith(_SORTING) else ():
            if option.arg == "reverse" and code.text(option.value) == "True":
                yield code.replaced(option.value, "False")
            elif isinstance(body := getattr(option.value, "body", None), ast.expr):
                for item in getattr(body, "elts", [body]):
                    if isinstance(item, ast.UnaryOp) and isinstance(item.op, ast.USub):
                        yield code.replaced(item, code.text(item.operand))


def _tables(code: Definition) -> list[str]:
    """The names that stand for a dict."""
    made = [
        node.targets[0].id
        for node in code.each(ast.Assign)
        if isinstance(node.targets[0], ast.Name)
        and (isinstance(node.value, (ast.Dict, ast.DictComp)) or "dict" in code.text(node.value))
    ]
    return list(dict.fromkeys(made))


def running_best(code: Definition) -> Changes:
    """The best so far is compared with, and then not updated. Or it starts too low."""
    for node, _, owners in placed(code):
        if not isinstance(node, ast.If) or not any(isinstance(one, ast.For) for one in owners):
            continue
        stored = {n.id for n in ast.walk(ast.Module(node.body, [])) if _is_store(n)}
        tests = (one for one in ast.walk(node.test) if isinstance(one, ast.Compare))
        for test in (one for one in tests if isinstance(one.ops[0], _ORDERINGS)):
            for best, new in ((test.left, test.comparators[0]), (test.comparators[0], test.left)):
                if isinstance(best, ast.Name) and best.id in code.names and best.id not in stored:
                    yield _added(
                        code, node.body[-1], node.body[-1], f"{best.id} = {code.text(new)}"
                    )
    for node in code.each(ast.Constant):
        if type(node.value) is int and node.value >= _LARGE:
            yield code.replaced(node, 'float("inf")')


def _is_store(node: Any) -> TypeGuard[ast.Name]:
    return isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)


def early_returns(code: Definition) -> Changes:
    """A `return` inside the loop, where the loop had to go on."""
    body, last = code.node.body, code.node.body[-1]
    for node, _, owners in placed(code):
        loops = [one for one in owners if isinstance(one, (ast.For, ast.While))]
        if not isinstance(node, ast.Return) or not node.value or not loops:
            continue
        result = code.text(node.value)
        ends = isinstance(last, ast.Return) and last.value and code.text(last.value)
        if {result, ends} == {"True", "False"} and owners[0] in body:
            first, margin = owners[0].lineno, code.lines[last.lineno - 1][: last.col_offset]
            lines = [f"{margin}result = {ends}", *code.lines[first - 1 : last.lineno - 1]]
            lines[node.lineno - first + 1] = lines[node.lineno - first + 1].replace(
                "return", "result =", 1
            )
            text = "\n".join([*lines, f"{margin}return result"])
            yield node.lineno, first, last.lineno, text
            if isinstance(loop := loops[0], ast.For):  # leaving at once made it safe to remove
                over = f" in {code.text(loop.iter)}:"
                yield (
                    node.lineno,
                    first,
                    last.lineno,
                    text.replace(over, f" in list({over[4:-1]}):", 1),
                )
        elif isinstance(node.value, (ast.Call, ast.Name)):
            indent = code.lines[node.lineno - 1][: node.col_offset]
            tried = f"result = {result}\n{indent}" * isinstance(node.value, ast.Call)
            name = "result" if tried else result
            yield code.replaced(node, f"{tried}if {name}:\n{indent}    return {name}")


def unchecked_results(code: Definition) -> Changes:
    """A call whose result says whether to go on, and is not looked at."""
    for node, block, owners in placed(code):
        if not isinstance(node, ast.Expr) or not isinstance(node.value, ast.Call) or not owners:
            continue
        call, indent = code.text(node), code.lines[node.lineno - 1][: node.col_offset]
        yield code.replaced(node, f"result = {call}\n{indent}if result:\n{indent}    return result")
        later = block[block.index(node) + 1 :]
        for last in dict.fromkeys(later[-2:]):
            inner = [f"    {line}" for line in code.lines[node.end_lineno : last.end_lineno]]
            yield (
                node.lineno,
                node.lineno,
                last.end_lineno,
                "\n".join([f"{indent}if {call}:", *inner]),
            )


def missing_undo(code: Definition) -> Changes:
    """A step in a loop that is not taken back before the next try."""
    for node, block, owners in placed(code):
        if not any(isinstance(one, ast.For) for one in owners):
            continue
        undo, value = "", getattr(node, "value", None)
        if isinstance(node, ast.Assign) and isinstance(target := node.targets[0], ast.Subscript):
            undo = f"del {code.text(target)}"
        elif isinstance(value, ast.Call) and isinstance(value.func, ast.Attribute):
            form = _UNDOING.get(value.func.attr, "").format(*map(code.text, value.args[:1]), "")
            undo = form and f"{code.text(value.func.value)}.{form}"
        if undo and node is not block[-1]:
            yield node.lineno, *_added(code, block[-1], node, undo)[1:]


def missing_calls(code: Definition) -> Changes:
    """A method without its parentheses, or a collection where its size was meant."""
    used = {id(node.func) for node in code.each(ast.Call)}
    used |= {id(node.value) for node in code.each(ast.Attribute, ast.Subscript)}
    for node in code.each(ast.Attribute):
        if id(node) not in used and node.attr in code.vocabulary:
            yield code.replaced(node, f"{code.text(node)}()")
    for node in code.each(ast.Compare):
        sides = [node.left, node.comparators[0]]
        if isinstance(node.ops[0], (ast.In, ast.NotIn, ast.Is, ast.IsNot)):
            continue
        sized = [side for side in sides if not _is_number(code, side)]
        yield from (code.replaced(side, f"len({code.text(side)})") for side in sized)
        if len(sized) == 2:
            left, right = (f"len({code.text(side)})" for side in sides)
            yield code.replaced(sides[0], left + code.between(*sides) + right, sides[1])


def _is_number(code: Definition, node: Any) -> bool:
    return isinstance(node, (ast.Constant, ast.BinOp)) or code.text(node).startswith("len(")


def neighbors_in_the_api(code: Definition) -> Changes:
    """Another method of the course's class, with much the same name."""
    for node in code.each(ast.Attribute):
        others = [name for name in code.vocabulary if name != node.attr]
        for name in difflib.get_close_matches(node.attr, others, n=3, cutoff=0.7):
            yield code.replaced(node, code.text(node).removesuffix(node.attr) + name)


def exchanged_names(code: Definition) -> Changes:
    """Two of its names mixed up all through one line, such as a pair of loop variables."""
    by_line: dict[int, list[Any]] = {}
    for node in code.each(ast.Name):
        if node.id in code.names and isinstance(node.ctx, ast.Load) and node.id != "self":
            by_line.setdefault(node.lineno, []).append(node)
    for number, nodes in by_line.items():
        names = list(dict.fromkeys(node.id for node in nodes))[:5]
        for a, b in ((a, b) for place, a in enumerate(names) for b in names[place + 1 :]):
            if abs(len(a) - len(b)) <= 2:  # pairs are named alike
                data = code.lines[number - 1].encode()
                for node in (one for one in reversed(nodes) if one.id in (a, b)):
                    other = (b if node.id == a else a).encode()
                    data = data[: node.col_offset] + other + data[node.end_col_offset :]
                yield number, number, number, data.decode()


def _added(code: Definition, after: Any, like: Any, statement: str) -> Change:
    last, indent = after.end_lineno, code.lines[like.lineno - 1][: like.col_offset]
    return after.lineno, last, last, f"{code.lines[last - 1]}\n{indent}{statement}"
