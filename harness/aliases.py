"""Where released modules and names have gone. Old imports keep working through this table."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

# Without "harness.". A module stands for the module, and "module:name" for one name in it.
# A package's row covers the modules in it. Either side may name a module that has a row itself,
# so a move adds rows and changes none.
ALIASES = {
    "checks.ac1": "tasks.ac1",
    "checks.ac3": "tasks.ac3",
    "checks.backtracking_search": "tasks.backtracking_search",
    "checks.building.shapes:Shapes": "checks.building.shapes:ShapeRange",
    "checks.catalog:PROGRAMS": "tasks:PROGRAMS",
    "checks.catalog:TASKS": "tasks:FUNCTIONS",
    "checks.catalog:TIMED": "tasks.timed:SEARCHES",
    "checks.count_conflicts": "tasks.count_conflicts",
    "checks.drawing": "checks.building.drawing",
    "checks.fixpoint": "checks.judging.fixpoint",
    "checks.forward_check": "tasks.forward_check",
    "checks.graph_cases": "tasks.programs.graphs",
    "checks.is_complete": "tasks.is_complete",
    "checks.is_consistent": "tasks.is_consistent",
    "checks.landscapes": "tasks.min_conflicts.landscapes",
    "checks.mac_method": "tasks.mac_search.method",
    "checks.mac_search": "tasks.mac_search",
    "checks.min_conflicts": "tasks.min_conflicts",
    "checks.misreadings": "checks.judging.misreadings",
    "checks.model:Task": "checks.task:Task",
    "checks.move_quality": "tasks.min_conflicts.move_quality",
    "checks.order_domain_values": "tasks.order_domain_values",
    "checks.programs": "tasks.programs",
    "checks.pruning": "checks.judging.pruning",
    "checks.repairs": "tasks.min_conflicts.repairs",
    "checks.revise": "tasks.revise",
    "checks.search_tree": "checks.judging.search_tree",
    "checks.select_unassigned_variable": "tasks.select_unassigned_variable",
    "checks.shapes": "checks.building.shapes",
    "checks.side_effects": "checks.judging.side_effects",
    "checks.solutions": "checks.judging.solutions",
    "checks.stopping": "tasks.min_conflicts.stopping",
    "cli.console": "common.console",
    "course.audit": "audit.audit",
    "course.calibration": "audit.calibration",
    "course.class_run:GRADEBOOK": "course.overview:GRADEBOOK",
    "course.class_run:GRADER_ERRORS": "course.overview:GRADER_ERRORS",
    "course.class_run:MISSING_PROTECTIONS": "course.overview:MISSING_PROTECTIONS",
    "course.class_run:gradebook_csv": "course.overview:gradebook_csv",
    "course.demo": "audit.demo",
    "course.gradebooks": "lms.gradebook",
    "course.gradescope": "publish.gradescope",
    "course.gradescope.bundle": "publish.gradescope.bundle",
    "course.gradescope.run": "publish.gradescope.run",
    "course.handins": "grading.handins",
    "course.intake": "lms.intake",
    "course.kit": "publish.kit",
    "course.lms": "lms.intake",
    "course.new_course": "publish.new_course",
    "course.packing": "publish.packing",
    "course.samples": "audit.samples",
    "course.tables": "lms.tables",
    "experiments.by_hand": "experiments.trace",
    "grading.asking:Asker": "grading.asking:CaseRunner",
    "grading.grader:top_level_trouble": "grading.loading:top_level_trouble",
    "problems.definitions:objectors": "problems.definitions:clashing_neighbors",
    "sandbox.inside.habitat": "sandbox.inside.interpreter",
}


def _today(module: str) -> str:
    """Where the module is after all its moves. Its own row goes before its package's."""
    for _ in range(len(ALIASES) + 1):
        moved = module
        while moved and moved not in ALIASES:
            moved = moved.rpartition(".")[0]
        if not moved:
            return module
        module = ALIASES[moved] + module.removeprefix(moved)
    raise ImportError(f"The rows of harness/aliases.py for {moved} lead in a circle.")


@cache
def _gone() -> dict[str, dict[str, str]]:
    """For each of today's modules and packages, the names that have left it, and their places."""
    gone: dict[str, dict[str, str]] = {}
    for old, place in ALIASES.items():
        module, _, name = old.rpartition(":" if ":" in old else ".")
        gone.setdefault(_today(module), {})[name] = place
        while module := module.rpartition(".")[0]:
            gone.setdefault(_today(module), {})
    return gone


def _found(place: str) -> Any:
    module, _, name = place.partition(":")
    imported = importlib.import_module(f"harness.{_today(module)}")
    return getattr(imported, name) if name else imported


def old_names(module: str) -> Callable[[str], Any]:
    """The `__getattr__` that the finder gives a module from which names have gone."""

    def look_up(name: str) -> Any:
        if (place := _gone().get(module.removeprefix("harness."), {}).get(name)) is None:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return _found(place)

    return look_up


class _Moved:
    """Loads a module's old name as the very module of today."""

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = _found(module.__name__.removeprefix("harness."))


class _WithOldNames:
    """Makes a module that knows its old names, and leaves the rest to its own loader."""

    def __init__(self, loader: object) -> None:
        self._loader: Any = loader  # None when only old names are left of the module

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        spec.loader = self._loader or spec.loader
        module = ModuleType(spec.name)
        vars(module)["__getattr__"] = old_names(spec.name)
        return module

    def exec_module(self, module: ModuleType) -> None:
        if self._loader:
            self._loader.exec_module(module)


class _Finder:
    """Is asked first: a module within a moved package would else be loaded a second time."""

    def find_spec(self, name: str, path: Any = None, target: object = None) -> ModuleSpec | None:
        if not name.startswith("harness."):
            return None
        own = name.removeprefix("harness.")
        if _today(own) != own:
            return ModuleSpec(name, _Moved())  # type: ignore[arg-type]
        if own not in _gone():
            return None
        spec = PathFinder.find_spec(name, path) or ModuleSpec(name, None, is_package=True)
        spec.loader = _WithOldNames(spec.loader)  # type: ignore[assignment]
        return spec


def install() -> None:
    sys.meta_path.insert(0, _Finder())
