"""Importing a submission's modules from memory, after the standard library has had its turn."""

from __future__ import annotations

import marshal
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from importlib.machinery import ModuleSpec, all_suffixes
from importlib.util import spec_from_file_location
from types import ModuleType
from typing import Any

from harness.sandbox.inside import top_level

MAX_PASSED_ON = 80_000  # bytes of code for one file, so that all files fit in a reply


class Importer:
    """Finds the student's files and the packages that the assignment allows."""

    def __init__(self, files: dict[str, str], packages: dict[str, str]) -> None:
        self.files = files
        self.packages = packages  # for each installed file or folder, the folder that it is in
        self.top_level = top_level.TopLevel()
        self.skipped: list[tuple[str, int]] = []  # lines whose statements hang or kill the worker
        self.definitions_only = False
        self.modules: list[ModuleType] = []
        self.compiled: dict[str, str] = {}  # as text, to be passed on to the next worker
        sys.meta_path.append(self)

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: object = None
    ) -> ModuleSpec | None:
        if path is None and (installed := self._installed(name)):
            return installed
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

    def _installed(self, name: str) -> ModuleSpec | None:
        """Found without listing the folder that it is in, which a worker may not do."""
        for file in (name + suffix for suffix in all_suffixes()):
            if file in self.packages:
                return spec_from_file_location(name, os.path.join(self.packages[file], file))
        if name not in self.packages:
            return None
        folder = os.path.join(self.packages[name], name)
        if os.path.isfile(start := os.path.join(folder, "__init__.py")):
            return spec_from_file_location(name, start, submodule_search_locations=[folder])
        namespace = ModuleSpec(name, None, is_package=True)
        namespace.submodule_search_locations = [folder]
        return namespace

    def find_distributions(self, context: Any = None) -> Iterator[Any]:
        """For importlib.metadata, through which some packages look up their own version."""
        from importlib.metadata import Distribution

        wanted = (getattr(context, "name", None) or "").lower().replace("-", "_")
        for entry, folder in self.packages.items():
            if entry.endswith(".dist-info") and wanted in ("", entry.lower().partition("-")[0]):
                yield Distribution.at(os.path.join(folder, entry))

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        assert module.__spec__ is not None and module.__spec__.origin is not None
        self.run(module.__spec__.origin, module)

    def run(self, file: str, module: ModuleType) -> None:
        """Run a file as the module."""
        self.modules.append(module)
        module.__file__, source = file, self.files.get(file, "")
        skipped = [line for name, line in self.skipped if name == file]
        if skipped or self.definitions_only:
            nodes = top_level.statements(source, file)
            nodes = [n for n in nodes if not any(top_level.holds(n, line) for line in skipped)]
            nodes = top_level.only_definitions(nodes) if self.definitions_only else nodes
            self.top_level.run_each(nodes, file, vars(module))
            return
        if file in self.compiled:
            code = marshal.loads(bytes.fromhex(self.compiled[file]))
        else:
            code = top_level.compiled(source, file)
            if len(data := marshal.dumps(code)) < MAX_PASSED_ON:
                self.compiled[file] = data.hex()
        self.top_level.run(code, source, file, vars(module))

    def rebind(self, name: str, change: Callable[[Any], Any]) -> None:
        """Replace a function in every student module that has it under this name."""
        for module in self.modules:
            if callable(function := vars(module).get(name)):
                setattr(module, name, change(function))

    def replace(self, old: object, new: object) -> None:
        """Put one object in place of another, under any name, in every student module."""
        for module in self.modules:
            vars(module).update({name: new for name, one in vars(module).items() if one is old})
