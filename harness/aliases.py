"""Where released modules and names have gone. Old imports keep working through this table."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Without "harness.". A module stands for the module, and "module:name" for one name in it.
ALIASES = {
    "cli.console": "common.console",
    "course.gradebooks": "lms.gradebook",
    "course.handins": "grading.handins",
    "course.intake": "lms.intake",
    "course.lms": "lms.intake",
    "course.tables": "lms.tables",
}


class _Finder:
    """Is asked last, so only for a module that is no longer there."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        is_old = name.startswith("harness.") and name.removeprefix("harness.") in ALIASES
        return ModuleSpec(name, self) if is_old else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = _found(ALIASES[module.__name__.removeprefix("harness.")])


def _found(place: str) -> Any:
    module, _, name = place.partition(":")
    imported = importlib.import_module(f"harness.{module}")
    return getattr(imported, name) if name else imported


def old_names(module: str) -> Callable[[str], Any]:
    """The `__getattr__` of a module from which names have gone."""

    def look_up(name: str) -> Any:
        if (place := ALIASES.get(f"{module.removeprefix('harness.')}:{name}")) is None:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return _found(place)

    return look_up


def install() -> None:
    sys.meta_path.append(_Finder())
