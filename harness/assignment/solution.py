"""The solution, and the stand-ins that are cut from it, so that one mistake costs one task."""

from __future__ import annotations

import ast
import hashlib
import marshal
import re
from dataclasses import dataclass
from functools import cache
from itertools import chain
from pathlib import Path

from harness.assignment.settings import SOLVER, Assignment
from harness.checks.course_files import imported_beside
from harness.checks.excerpts import bare_outline, compiled_modules, excerpt
from harness.common.errors import InputError
from harness.common.files import read_text
from harness.common.paths import REFERENCE, has_solution


@dataclass(frozen=True)
class StandIns:
    names: tuple[str, ...]  # of the tasks
    code: bytes
    digest: str
    heard: frozenset[str] = frozenset()  # the messages of the run that had no stand-in


def solution_files(assignment: Assignment) -> dict[str, str]:
    """By the names under which students hand them in, with the files that they import."""
    own = own_solution(assignment)
    if not assignment.extends_the_template or not has_solution():
        return own
    # The course's functions follow the reference, whose functions they may import.
    main = assignment.hand_in[0]
    added = re.sub(r"(?m)^from (solver|__future__) import .*", "", own.get(main, ""))
    return own | {main: read_text(REFERENCE / SOLVER) + f"\n\n{added}" * bool(added)}


def own_solution(assignment: Assignment) -> dict[str, str]:
    """What `solution` names: a folder of the files to hand in, or the first of them."""
    if (path := assignment.solution) is None:
        return {}
    names = assignment.hand_in
    mains = {name: path / name for name in names} if path.is_dir() else {names[0]: path}
    mains = {name: file for name, file in mains.items() if file.is_file()}
    if not mains:
        raise InputError(f"solution: {path} holds no {names[0]}.")
    skipped = [Path(name).stem for name in (*names, *assignment.given_names)]
    texts = imported_beside(list(mains.values()), skipped)
    files = {name: texts.pop(str(file.absolute())) for name, file in mains.items()}
    return {Path(file).name: text for file, text in texts.items()} | files


@cache
def stand_ins_of(
    files: tuple[tuple[str, str], ...], wanted: tuple[tuple[str, str, tuple[str, ...]], ...]
) -> StandIns:
    """For each task, its qualified name and the files in which that may be.

    Bytecode for those that the solution has, and for what they use. No search, and no source.
    """
    outline, found = bare_outline(dict(files)), []
    for task, name, homes in wanted:
        if key := next(filter(None, (outline.find(f"{home}:{name}") for home in homes)), None):
            found.append((task, name, key))
    needed = excerpt(outline, [key for *_, key in found])
    modules, text = compiled_modules(needed), "".join(map(ast.dump, chain(*needed.values())))
    places = [(task, name, Path(file).stem, own) for task, name, (file, own) in found]
    code = marshal.dumps((modules, places))
    return StandIns(
        tuple(task for task, *_ in found), code, hashlib.sha256(text.encode()).hexdigest()
    )


def stand_ins_from(solution: str, names: tuple[str, ...]) -> StandIns:
    """For these functions of a solver.py."""
    return stand_ins_of(((SOLVER, solution),), tuple((name, name, (SOLVER,)) for name in names))
