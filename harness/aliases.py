"""Where released modules and names have gone. Old imports keep working through this table."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable
from functools import cache, wraps
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

# Without "harness.". A module stands for the module, and "module:name" for one name in it.
# A package's row covers the modules in it. Either side may name a module that has a row itself,
# so a move adds rows and changes none.
ALIASES = {
    "assignment.settings:built_in_names": "assignment.loading:built_in_names",
    "assignment.settings:find_assignment": "assignment.loading:find_assignment",
    "assignment.settings:load_assignment": "assignment.loading:load_assignment",
    "assignment.settings:parse_command": "assignment.loading:parse_command",
    "intake.submission:plain_name": "intake.file_names:plain_name",
    "intake.submission:MAX_BESIDE": "intake.sources:MAX_BESIDE",
    "intake.submission:read_path": "intake.sources:read_path",
    "intake.submission:read_entries": "intake.sources:read_entries",
    "intake.submission:files_held": "intake.sources:files_held",
    "intake.submission:MAX_SOURCE_BYTES": "intake.finder:MAX_SOURCE_BYTES",
    "intake.submission:MAX_SOURCE_FILES": "intake.finder:MAX_SOURCE_FILES",
    "intake.submission:MAX_CODE_BYTES": "intake.finder:MAX_CODE_BYTES",
    "intake.submission:is_untouched": "intake.finder:is_untouched",
    "checks.ac1": "tasks.ac1",
    "checks.ac1:TASK": "tasks.ac1:task",
    "checks.ac3": "tasks.ac3",
    "checks.ac3:ARCS": "retired.groups:ARCS",
    "checks.ac3:Arc": "retired.constants:Arc",
    "running.loading:PYTHON_2": "retired.constants:PYTHON_2",
    "checks.ac3:TASK": "tasks.ac3:task",
    "checks.backtracking_search": "tasks.backtracking_search",
    "checks.backtracking_search:SMALL": "retired.groups:SMALL_SEARCHES",
    "checks.backtracking_search:TASK": "tasks.backtracking_search:task",
    "checks.backtracking_search:THRASHING": "retired.groups:THRASHING",
    "checks.building.shapes:Shapes": "checks.building.shapes:ShapeRange",
    "checks.catalog:PROGRAMS": "tasks:PROGRAMS",
    "checks.catalog:TASKS": "tasks:FUNCTIONS",
    "checks.catalog:TIMED": "tasks.timed:SEARCHES",
    "checks.catalog:task_under": "retired.checks:task_under",
    "checks.count_conflicts": "tasks.count_conflicts",
    "checks.count_conflicts:QUESTIONS": "retired.groups:COUNT_CONFLICTS",
    "checks.count_conflicts:TASK": "tasks.count_conflicts:task",
    "checks.drawing": "checks.building.drawing",
    "checks.drawing:shapes": "checks.building.strategies:shapes",
    "checks.failures:status_of": "grading.result:status_of",
    "checks.fixpoint": "checks.judging.fixpoint",
    "checks.fixpoint:BYSTANDERS": "checks.building.propagation:BYSTANDERS",
    "checks.fixpoint:CLASHING": "retired.groups:CLASHING",
    "checks.fixpoint:DEEP": "retired.groups:DEEP",
    "checks.fixpoint:LADDERS": "retired.groups:LADDERS",
    "checks.fixpoint:LADDER_HEIGHT": "checks.building.propagation:LADDER_HEIGHT",
    "checks.fixpoint:MANY_ARCS": "retired.groups:MANY_ARCS",
    "checks.fixpoint:MIXED": "retired.groups:MIXED",
    "checks.fixpoint:sweeps_needed": "retired.checks:sweeps_needed",
    "checks.forward_check": "tasks.forward_check",
    "checks.forward_check:STATES": "retired.groups:FORWARD_CHECK",
    "checks.forward_check:TASK": "tasks.forward_check:task",
    "checks.graph_cases": "tasks.programs.graphs",
    "checks.graph_cases:GIVING_UP": "retired.constants:GIVING_UP",
    "checks.graph_cases:HOPELESS": "retired.groups:HOPELESS",
    "checks.graph_cases:ISOLATED": "retired.groups:ISOLATED",
    "checks.graph_cases:NOT_WAITING": "retired.constants:NOT_WAITING",
    "checks.graph_cases:PLATEAUS": "retired.groups:PLATEAUS",
    "checks.graph_cases:RIGID": "retired.groups:RIGID",
    "checks.graph_cases:ROOMY": "retired.groups:ROOMY",
    "checks.graph_cases:SMALL": "retired.groups:SMALL",
    "checks.graph_cases:SPARSE": "retired.groups:SPARSE",
    "checks.graph_cases:UNSOLVABLE": "retired.groups:UNCOLORABLE",
    "checks.is_complete": "tasks.is_complete",
    "checks.is_complete:STATES": "retired.groups:IS_COMPLETE",
    "checks.is_complete:TASK": "tasks.is_complete:task",
    "checks.is_consistent": "tasks.is_consistent",
    "checks.is_consistent:QUESTIONS": "retired.groups:IS_CONSISTENT",
    "checks.is_consistent:TASK": "tasks.is_consistent:task",
    "checks.landscapes": "tasks.min_conflicts.landscapes",
    "checks.landscapes:CROWDED": "retired.groups:CROWDED",
    "checks.landscapes:ENDURANCE": "retired.groups:ENDURANCE",
    "checks.landscapes:LONG_RUN": "retired.groups:LONG_RUN",
    "checks.landscapes:LOPSIDED": "retired.groups:LOPSIDED",
    "checks.landscapes:SMOOTH": "retired.groups:SMOOTH",
    "checks.landscapes:TRAPS": "retired.groups:TRAPS",
    "checks.landscapes:UNSOLVABLE": "retired.groups:UNSOLVABLE",
    "checks.mac_method": "tasks.mac_search.method",
    "checks.mac_search": "tasks.mac_search",
    "checks.mac_search:ANY": "retired.groups:ANY",
    "checks.mac_search:CONSISTENT": "retired.groups:CONSISTENT",
    "checks.mac_search:TASK": "tasks.mac_search:task",
    "checks.min_conflicts": "tasks.min_conflicts",
    "checks.min_conflicts:TASK": "tasks.min_conflicts:task",
    "checks.misreadings": "checks.judging.misreadings",
    "checks.model:Task": "checks.task:Task",
    "checks.move_quality": "tasks.min_conflicts.move_quality",
    "checks.order_domain_values": "tasks.order_domain_values",
    "checks.order_domain_values:GROUPS": "retired.groups:ORDER",
    "checks.order_domain_values:TASK": "tasks.order_domain_values:task",
    "checks.programs": "tasks.programs",
    "checks.programs:TASKS": "retired.groups:PROGRAM_TASKS",
    "checks.programs:TIMED_WEIGHT": "grading.assignment:TIMED_WEIGHT",
    "checks.pruning": "checks.judging.pruning",
    "checks.repairs": "tasks.min_conflicts.repairs",
    "checks.revise": "tasks.revise",
    "checks.revise:GROUPS": "retired.groups:REVISE",
    "checks.revise:TASK": "tasks.revise:task",
    "checks.search_tree": "checks.judging.search_tree",
    "checks.select_unassigned_variable": "tasks.select_unassigned_variable",
    "checks.select_unassigned_variable:GROUPS": "retired.groups:SELECT",
    "checks.select_unassigned_variable:TASK": "tasks.select_unassigned_variable:task",
    "checks.select_unassigned_variable:tie_break": "retired.checks:tie_break",
    "checks.shapes": "checks.building.shapes",
    "checks.shapes:assigned_agree": "checks.judging.states:assigned_agree",
    "checks.shapes:is_forward_checked": "checks.judging.states:is_forward_checked",
    "checks.side_effects": "checks.judging.side_effects",
    "checks.solutions": "checks.judging.solutions",
    "checks.solutions:LAST_VALUE": "retired.groups:LAST_VALUE",
    "checks.solutions:LAST_VALUE_WIDTH": "checks.building.searches:LAST_VALUE_WIDTH",
    "checks.solutions:PIGEONHOLE": "retired.groups:PIGEONHOLE",
    "checks.solutions:long_search": "retired.checks:long_search",
    "checks.stopping": "tasks.min_conflicts.stopping",
    "cli.console": "common.console",
    "course.audit": "audit.audit",
    "course.calibration": "audit.calibration",
    "course.calibration:LOCAL_SEARCHES": "retired.constants:LOCAL_SEARCHES",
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
    "course.lms:GRADESCOPE_METADATA": "lms.systems.gradescope:METADATA",
    "course.lms:Matches": "lms.system:Matches",
    "course.new_course": "publish.new_course",
    "course.packing": "publish.packing",
    "course.samples": "audit.samples",
    "course.tables": "lms.tables",
    "sandbox.inside.watchers:Revisions": "retired.watchers:Revisions",
    "experiments.by_hand": "experiments.trace",
    "experiments.by_hand:SHOWN_ARCS": "sandbox.inside.calls_format:SHOWN_ARCS",
    "grading.advice": "credit.advice",
    "grading.archives": "intake.archives",
    "grading.archives:MAX_EXPANDED_BYTES": "retired.grading:MAX_EXPANDED_BYTES",
    "grading.archives:MAX_ZIP_BYTES": "retired.grading:MAX_ZIP_BYTES",
    "grading.archives:MAX_ZIP_DEPTH": "retired.grading:MAX_ZIP_DEPTH",
    "grading.archives:unpacked": "retired.grading:unpacked",
    "grading.asking": "running.asking",
    "grading.asking:AnyAsker": "grading.asking:AnyRunner",
    "grading.asking:Asker": "grading.asking:CaseRunner",
    "grading.assignment": "assignment.settings",
    "grading.credit": "credit.prices",
    "grading.definitions": "intake.definitions",
    "grading.edits": "running.edits",
    "grading.example": "feedback.example",
    "grading.example:MAX_SPELLED_OUT": "grading.reproduction:MAX_SPELLED_OUT",
    "grading.feedback": "feedback.explanation",
    "grading.feedback:FATAL_SHRINK_SECONDS": "grading.smallest:FATAL_SHRINK_SECONDS",
    "grading.feedback:HANG_FRACTION": "grading.smallest:HANG_FRACTION",
    "grading.feedback:SHRINK_SECONDS": "grading.smallest:SHRINK_SECONDS",
    "grading.feedback:TINY": "grading.smallest:TINY",
    "grading.file_names": "intake.file_names",
    "grading.frozen_cases": "assignment.frozen_cases",
    "grading.frozen_cases:draw": "retired.grading:draw",
    "grading.grader:top_level_trouble": "grading.loading:top_level_trouble",
    "grading.handins": "intake.handins",
    "grading.listing": "feedback.listing",
    "grading.listing:MAX_COLUMNS": "common.text:MAX_COLUMNS",
    "grading.loading": "running.loading",
    "grading.magics": "intake.magics",
    "grading.manual": "assignment.manual",
    "grading.notebooks": "intake.notebooks",
    "grading.outlines": "running.outlines",
    "grading.parts": "credit.parts",
    "grading.plan": "assignment.plan",
    "grading.program_parts": "credit.open_gate",
    "grading.program_runs": "running.programs",
    "grading.program_runs:NOT_WAITING_FRACTION": "retired.constants:NOT_WAITING_FRACTION",
    "grading.program_tasks:CANNOT_SEE": "grading.grader:CANNOT_SEE",
    "grading.program_tasks:program_record": "retired.markers:program_record",
    "grading.records": "results.records",
    "grading.remedies": "feedback.remedies",
    "grading.reproduction": "feedback.reproduction",
    "grading.result": "results.result",
    "grading.slips": "credit.slips",
    "grading.smallest": "feedback.smallest",
    "grading.solver_tasks:SolverTasks": "retired.markers:SolverTasks",
    "grading.stand_ins": "running.stand_ins",
    "grading.stand_ins:StandIns": "assignment.solution:StandIns",
    "grading.stand_ins:compiled_stand_ins": "retired.grading:compiled_stand_ins",
    "grading.stand_ins:stand_ins_from": "assignment.solution:stand_ins_from",
    "grading.submission": "intake.submission",
    "grading.timed": "running.timed",
    "grading.untimed:BLOCKED": "feedback.explanation:BLOCKED",
    "grading.untimed:Found": "grading.work:Found",
    "grading.untimed:UntimedTasks": "retired.markers:UntimedTasks",
    "grading.untimed:check_records": "feedback.explanation:check_records",
    "grading.untimed:is_blank": "running.verdicts:is_blank",
    "grading.untimed:not_defined": "grading.work:not_defined",
    "grading.verdicts": "running.verdicts",
    "grading.written_files": "intake.written_files",
    "problems.definitions:objectors": "problems.definitions:clashing_neighbors",
    "review.marking.desk:MAX_COMMENT": "review.marking.typed:MAX_COMMENT",
    "review.marking.desk:NO_COMMENT": "review.marking.typed:NO_COMMENT",
    "review.marking.desk:mark_of": "review.marking.typed:mark_of",
    "review.marking.marks:MarkFile": "review.marking.mark_file:MarkFile",
    "review.marking.marks:OUTSIDE": "review.marking.mark_file:OUTSIDE",
    "review.marking.marks:UNDO_DEPTH": "review.marking.mark_file:UNDO_DEPTH",
    "review.marking.pages:OFFERED": "review.marking.view:OFFERED",
    "review.marking.pages:PAGE": "review.marking.group_page:PAGE",
    "sandbox.inside.calls:Call": "retired.worker:Call",
    "sandbox.inside.calls_format:AFTER_LAST_FUNCTION": "retired.constants:AFTER_LAST_FUNCTION",
    "sandbox.inside.habitat": "sandbox.inside.interpreter",
    "sandbox.inside.trying:OutOfSteps": "sandbox.inside.tracing:OutOfSteps",
    "sandbox.inside.watchers:Looks": "retired.worker:Looks",
    "sandbox.worker:KEPT_OUTPUT": "sandbox.streams:KEPT_OUTPUT",
    "sandbox.worker:KEPT_TAIL": "sandbox.streams:KEPT_TAIL",
    "sandbox.worker:MAX_OUTPUT_CREDIT": "sandbox.meter:MAX_OUTPUT_CREDIT",
    "sandbox.worker:MAX_REPLY_BYTES": "sandbox.streams:MAX_REPLY_BYTES",
    "sandbox.worker:MAX_SCRATCH_BYTES": "sandbox.inside.scratch:MAX_SCRATCH_BYTES",
    "sandbox.worker:MAX_SCRATCH_FILES": "sandbox.inside.scratch:MAX_SCRATCH_FILES",
    "sandbox.worker:OUTPUT_BYTES_PER_SECOND": "sandbox.meter:OUTPUT_BYTES_PER_SECOND",
    "tasks.ac1": "tasks.template.ac1",
    "tasks.ac3": "tasks.template.ac3",
    "tasks.backtracking_search": "tasks.template.backtracking_search",
    "tasks.backtracking_search:greedy_fails": "checks.building.searches:greedy_fails",
    "tasks.count_conflicts": "tasks.template.count_conflicts",
    "tasks.forward_check": "tasks.template.forward_check",
    "tasks.is_complete": "tasks.template.is_complete",
    "tasks.is_consistent": "tasks.template.is_consistent",
    "tasks.is_consistent:disagreeing": "retired.tasks:disagreeing",
    "tasks.is_consistent:disagreeing_but_zero": "retired.tasks:disagreeing_but_zero",
    "tasks.is_consistent:disagreeing_with_own_value": "retired.tasks:disagreeing_with_own_value",
    "tasks.mac_search": "tasks.template.mac_search",
    "tasks.mac_search.mistakes:always": "retired.tasks:always",
    "tasks.mac_search:failure_depth": "checks.building.searches:failure_depth",
    "tasks.min_conflicts": "tasks.template.min_conflicts",
    "tasks.min_conflicts.escapes:judge_escape": "retired.tasks:judge_escape",
    "tasks.min_conflicts.landscapes:Options": "checks.building.landscapes:Options",
    "tasks.min_conflicts.landscapes:SIMULATED_RUNS": "checks.building.landscapes:SIMULATED_RUNS",
    "tasks.min_conflicts.landscapes:TELLING_RUNS": "checks.building.landscapes:TELLING_RUNS",
    "tasks.min_conflicts.landscapes:is_solvable": "checks.judging.states:is_solvable",
    "tasks.min_conflicts.move_quality:judge_moves": "retired.tasks:judge_moves",
    "tasks.min_conflicts.stopping:judge_stop": "retired.tasks:judge_stop",
    "tasks.order_domain_values": "tasks.template.order_domain_values",
    "tasks.programs:wrong_output": "checks.judging.output_files:wrong_output",
    "tasks.revise": "tasks.template.revise",
    "tasks.select_unassigned_variable": "tasks.template.select_unassigned_variable",
    "tasks.select_unassigned_variable:DEGREES": "retired.tasks:DEGREES",
    "tasks.template.mac_search.method": "checks.judging.mac_steps",
    "tasks.template.min_conflicts.repairs": "checks.judging.repairs",
    "tasks.timed": "tasks.template.timed",
    "tasks:BY_FORM": "retired.catalog:BY_FORM",
    "tasks:FUNCTIONS": "tasks.template:FUNCTIONS",
    "tasks:PROGRAMS": "retired.catalog:PROGRAMS",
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


def old_keywords(**renamed: str) -> Callable[[Function], Function]:
    """Lets a function take these keywords for today's. None stands for one that is not given."""

    def decorate(function: Function) -> Function:
        @wraps(function)
        def call(*arguments: Any, **options: Any) -> Any:
            for old, new in renamed.items():
                if (value := options.pop(old, None)) is not None:
                    options[new] = value
            return function(*arguments, **options)

        vars(call)["old_keywords"] = renamed
        return cast(Function, call)

    return decorate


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
