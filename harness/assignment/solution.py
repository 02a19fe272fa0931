"""Correct versions of helper functions, lent so that one mistake costs one task."""

import __future__

import ast
import hashlib
import marshal
import re
from dataclasses import dataclass
from functools import cache

from harness.checks.slicing import sliced


@dataclass(frozen=True)
class StandIns:
    names: tuple[str, ...]
    code: bytes
    digest: str
    heard: frozenset[str] = frozenset()  # the messages of the run that had no stand-in


@cache
def stand_ins_from(solution: str, names: tuple[str, ...]) -> StandIns:
    """Bytecode for these functions and what they use. No search, no source, no docstring."""
    defined = {n.name: n for n in ast.parse(solution).body if isinstance(n, ast.FunctionDef)}
    names = tuple(name for name in names if name in defined)
    kept = {("", defined[name].lineno) for name in names}
    # A course's solution follows the reference, whose functions it may import.
    source = re.sub(
        r"(?m)^from (solver|__future__) import .*", "", sliced({"": solution}, kept)[""]
    )
    code = compile(source, "stand-in", "exec", __future__.annotations.compiler_flag, True, 2)
    return StandIns(
        names, marshal.dumps(code), hashlib.sha256(source.rstrip().encode()).hexdigest()
    )
