"""Mechanical edits of the reference. Each must lose a point, or be listed as a legal solution."""

import ast
import copy
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from harness.checks.catalog import TASKS
from harness.common.progress import progress, usable_cores
from harness.common.toml_files import read_toml
from harness.course.pool import Pool
from harness.course.samples import Sample, compose
from harness.grading.assignment import DEFAULT, find_assignment, load_assignment
from harness.grading.grader import grade_submission
from harness.grading.plan import Plan, make_plan

LEGAL = Path(__file__).with_name("legal_mutants.toml")
OPERATORS: dict[type, tuple[type, ...]] = {
    ast.Eq: (ast.NotEq, ast.LtE, ast.GtE),
    ast.NotEq: (ast.Eq, ast.Lt),
    ast.Lt: (ast.LtE, ast.GtE),
    ast.Gt: (ast.GtE, ast.LtE),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
}
NAMES = {"min": "max", "max": "min", "xi": "xj", "xj": "xi", "a": "b", "b": "a", "sum": "any"}
NAMES |= {"variable": "other", "other": "variable", "old": "value", "xk": "xj"}
METHODS = {"domain": "initial_domain", "initial_domain": "domain"}


def variations(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.Compare(left, [operator], right):
            yield from (ast.Compare(left, [new()], right) for new in OPERATORS[type(operator)])
        case ast.BoolOp(_, values):
            yield ast.BoolOp(ast.Or(), values)
            yield from values
        case ast.UnaryOp(ast.Not(), operand):
            yield operand
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value)):
            yield from (ast.Constant(value + step) for step in (1, -1))
        case ast.Name(name, ast.Load()) if name in NAMES:
            yield ast.Name(NAMES[name], ast.Load())
        case ast.Attribute(owner, name) if name in METHODS:
            yield ast.Attribute(owner, METHODS[name], ast.Load())
        case ast.If(_, body, orelse):
            yield from (ast.If(ast.Constant(always), body, orelse) for always in (True, False))
        case ast.IfExp(_, body, orelse):
            yield from (body, orelse)
        case ast.Break():
            yield ast.Continue()
        case ast.Expr(ast.Call()) | ast.Assign() | ast.AugAssign() | ast.Return():
            yield ast.Pass()


class _Swap(ast.NodeTransformer):
    def __init__(self, old: ast.AST, new: ast.AST) -> None:
        self._old, self._new = old, new

    def visit(self, node: ast.AST) -> ast.AST:
        return self._new if node is self._old else self.generic_visit(node)


def mutants() -> Iterator[Sample]:
    """Each is named by its function and the line that changed."""
    module = ast.parse(compose())
    for place, function in enumerate(module.body):
        if not isinstance(function, ast.FunctionDef):
            continue
        before = ast.unparse(function).split("\n")
        for number, node in enumerate(ast.walk(function)):
            for new in variations(node):
                twin = copy.deepcopy(function)
                _Swap(list(ast.walk(twin))[number], new).visit(twin)
                after = ast.unparse(twin).split("\n")
                old, line = next((x, y) for x, y in zip(before, after) if x != y)
                body = [*module.body[:place], twin, *module.body[place + 1 :]]
                name = f"{function.name}: {old.strip()} -> {line.strip()}"
                yield Sample(name, {"solver.py": ast.unparse(ast.Module(body, []))})


def is_caught(plan: Plan, mutant: Sample) -> bool:
    """Whether it loses a point on an untimed task. Its own is the likeliest, so that goes first."""
    function = mutant.name.partition(":")[0]
    likely = (function,) if function in TASKS else ("forward_check", "mac_search", "min_conflicts")
    for tasks in (*((task,) for task in likely), tuple(TASKS)):
        result = grade_submission(plan.only(tasks), mutant.submission())
        if result["score"] is None:
            raise RuntimeError(f"the grader failed on {mutant.name}")
        if result["score"] < result["max_score"]:
            return True
    return False


def main() -> int:
    plan = make_plan(replace(load_assignment(find_assignment(DEFAULT)), follow_through=False))
    groups = read_toml(LEGAL, None)["legal"]
    legal = {name for group in groups for name in group["mutants"]}
    everything, survivors = list(mutants()), []
    with progress(len(everything), "Mutants") as bar:
        for mutant, caught in Pool(usable_cores()).run(is_caught, plan, everything):
            if isinstance(caught, Exception):
                raise caught
            survivors += [] if caught else [mutant.name]
            bar.update()
    unexplained = sorted(name for name in survivors if name not in legal)
    wronged = sorted(legal - set(survivors))
    print(*(f"SURVIVED {name}\n" for name in unexplained), sep="", end="")
    print(*(f"LISTED AS LEGAL, BUT CAUGHT OR GONE {name}\n" for name in wronged), sep="", end="")
    print(
        f"{len(everything)} mutants: {len(everything) - len(survivors)} caught, "
        f"{len(survivors) - len(unexplained)} legal, {len(unexplained)} unexplained"
    )
    return int(bool(unexplained or wronged))


if __name__ == "__main__":
    sys.exit(main())
