"""Where released modules and names have gone. Old imports keep working through this table."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

# Without "harness.". A module stands for the module, and "module:name" for one name in it.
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


class _Finder:
    """Is asked first: a module within a moved package would else be loaded a second time."""

    def find_spec(self, name: str, path: Any = None, target: object = None) -> ModuleSpec | None:
        if not name.startswith("harness."):
            return None
        own = name.removeprefix("harness.")
        lost_names = any(old.startswith(f"{own}:") for old in ALIASES)
        is_old = own in ALIASES or (lost_names and not PathFinder.find_spec(name, path))
        return ModuleSpec(name, self) if is_old else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if place := ALIASES.get(module.__name__.removeprefix("harness.")):
            sys.modules[module.__name__] = _found(place)
        else:
            vars(module)["__getattr__"] = old_names(module.__name__)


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
    sys.meta_path.insert(0, _Finder())
