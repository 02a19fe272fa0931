"""Importing a submission's modules from memory, after the standard library has had its turn."""

from __future__ import annotations

import ast
import marshal
import sys
from collections.abc import Callable, Sequence
from importlib.machinery import ModuleSpec, PathFinder
from types import CodeType, ModuleType
from typing import Any

from harness.sandbox.inside.calls_format import AFTER_LAST_FUNCTION
from harness.sandbox.inside.failures import STUDENT_PREFIX

MAX_PASSED_ON = 80_000  # bytes of code for one file, so that all files fit in a reply


class Importer:
    """Finds the student's files and the packages that the assignment allows."""

    def __init__(self, files: dict[str, str], packages: dict[str, str]) -> None:
        self.files = files
        self.packages = packages  # the folder that each is installed in
        self.modules: list[ModuleType] = []
        self.compiled: dict[str, str] = {}  # as text, to be passed on to the next worker
        sys.meta_path.append(self)

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: object = None
    ) -> ModuleSpec | None:
        if name in self.packages:
            return PathFinder.find_spec(name, [self.packages[name]])
        stem = name.replace(".", "/")
        if f"{stem}.py" in self.files:
            return ModuleSpec(name, self, origin=f"{stem}.py")  # type: ignore[arg-type]
        if any(file.startswith(f"{stem}/") for file in self.files):
            return ModuleSpec(name, self, origin=f"{stem}/__init__.py", is_package=True)  # type: ignore[arg-type]
        # The student may have put another of their folders on sys.path.
        for file in sorted(self.files, key=len) if path is None else ():
            if file.endswith(f"/{stem}.py"):
                return ModuleSpec(name, self, origin=file)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None and module.__spec__.origin is not None
        self.run(module.__spec__.origin, module)

    def run(self, file: str, module: ModuleType, stop_line: int | None = None) -> None:
        """Run a file as the module, up to the statement that holds `stop_line`."""
        self.modules.append(module)
        module.__file__ = file
        if file in self.compiled:
            code = marshal.loads(bytes.fromhex(self.compiled[file]))
        else:
            code = _compiled(self.files.get(file, ""), file, stop_line)
            if stop_line is None and len(data := marshal.dumps(code)) < MAX_PASSED_ON:
                self.compiled[file] = data.hex()
        exec(code, vars(module))

    def rebind(self, name: str, change: Callable[[Any], Any]) -> None:
        """Replace a function in every student module that has it under this name."""
        for module in self.modules:
            if callable(function := vars(module).get(name)):
                setattr(module, name, change(function))


def _compiled(source: str, file: str, stop_line: int | None) -> CodeType:
    try:
        return _compile(source, file, stop_line)
    except IndentationError as error:
        # An editor shows tabs and spaces as lined up, where Python refuses to guess.
        for width in (4, 8):
            try:
                return _compile(source.expandtabs(width), file, stop_line)
            except SyntaxError:
                continue
        raise error from None


def _compile(source: str, file: str, stop_line: int | None) -> CodeType:
    name = STUDENT_PREFIX + file
    if stop_line is None:
        return compile(source, name, "exec", dont_inherit=True)
    tree = ast.parse(source, name)
    if stop_line == AFTER_LAST_FUNCTION:
        ends = [node.end_lineno or 0 for node in tree.body if isinstance(node, ast.FunctionDef)]
        stop_line = max(ends, default=0) + 1
    tree.body = [node for node in tree.body if (node.end_lineno or 0) < stop_line]
    return compile(tree, name, "exec", dont_inherit=True)
