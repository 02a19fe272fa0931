"""A course's own task files, held as text so that they travel to other processes and machines."""

from __future__ import annotations

import builtins
import hashlib
import re
import sys
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Any

from harness.checks import student_csp
from harness.checks.slicing import places, sliced
from harness.checks.task import Task, collected
from harness.common.errors import InputError, at_own_line
from harness.common.files import decode_python, read_bytes

_IMPORT = re.compile(
    r"^[ \t]*(?:from +\.?(\w+) +import|(?:from +\. +)?import +\(?([\w, ]+))", re.MULTILINE
)


def imported_beside(
    paths: Sequence[Path], skipped: Collection[str] = (), given: Collection[str] = ()
) -> dict[str, str]:
    """By path, the text of these files and of those beside them that they import.

    A `given` module counts only if it is imported at the margin, and so outside of a worker.
    """
    sources: dict[str, str] = {}
    waiting = [path.absolute() for path in paths]
    for path in waiting:
        if str(path) not in sources:
            sources[str(path)] = text = decode_python(read_bytes(path)).replace("\xa0", " ")
            names = re.findall(r"\w+", " ".join(map(" ".join, _IMPORT.findall(text))))
            at_margin = re.findall(r"\w+", " ".join(re.findall(r"(?m)^(?:from|import) .*", text)))
            names = [name for name in names if name not in given or name in at_margin]
            beside = (path.with_name(f"{name}.py") for name in names if name not in skipped)
            waiting += filter(Path.is_file, beside)
    return sources


@dataclass(frozen=True)
class CourseFiles:
    named: tuple[str, ...] = ()  # the paths that the assignment lists
    sources: tuple[tuple[str, str], ...] = ()  # those, and the files beside them that they import

    @classmethod
    def read(
        cls, paths: Sequence[Path], skipped: Collection[str] = ("csp",), given: Collection[str] = ()
    ) -> CourseFiles:
        """The `skipped` modules are the student's, and a file of that name may be a solution."""
        sources = imported_beside(paths, skipped, given)
        return cls(tuple(str(path.absolute()) for path in paths), tuple(sources.items()))

    def tasks(self) -> dict[str, Task]:
        return _tasks(self)

    def digest(self, functions: Iterable[Callable[..., Any]]) -> str:
        """Changes with these functions and whatever they use, and with nothing else."""
        needed = sliced(dict(self.sources), places(functions)).values()
        lines = [line.rstrip() for text in needed for line in text.split("\n") if line.strip()]
        return hashlib.sha256("\n".join(lines).encode(errors="replace")).hexdigest()[:12]


@cache
def _tasks(files: CourseFiles) -> dict[str, Task]:
    sources, modules = dict(files.sources), dict[str, ModuleType]()
    by_name = {Path(path).stem: path for path in sources}

    def importing(
        name: str, scope: Any = None, local: Any = None, names: Any = (), level: int = 0
    ) -> Any:
        """Two courses in one process may each have a helpers.py, so none goes on sys.path."""
        if level and not name:
            return SimpleNamespace(**{one: importing(one) for one in names})
        if name in by_name:
            return run(by_name[name])
        return student_csp.MODULE if name == "csp" else __import__(name, scope, local, names)

    def run(path: str) -> ModuleType:
        if path not in modules:
            module = modules[path] = ModuleType(f"course_{id(modules)}_{Path(path).stem}")
            sys.modules[module.__name__] = module  # dataclasses look their module up
            vars(module).update(
                __file__=path, __builtins__=vars(builtins) | {"__import__": importing}
            )
            try:
                exec(compile(sources[path], path, "exec", dont_inherit=True), vars(module))
            except InputError:
                raise
            except (Exception, SystemExit) as error:
                raise InputError(at_own_line(error, None, path)) from error
        return modules[path]

    with collected() as made:
        for path in files.named:
            run(path)
    ids = [task.id for task in made]
    if twice := [task_id for task_id in ids if ids.count(task_id) > 1]:
        raise InputError(f"the task {twice[0]} is defined twice.")
    return dict(zip(ids, made))
