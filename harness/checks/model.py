"""The vocabulary of a task: groups of cases, checks, findings and recognized mistakes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Any, NamedTuple

from harness.checks.case import Case
from harness.checks.observation import Observation
from harness.checks.shapes import Shape, Shapes
from harness.problems.problem import Masks, Picks


class Scene(NamedTuple):
    """One frame in the replay of a search."""

    text: str
    variable: int
    picks: Picks
    masks: Masks


@dataclass(frozen=True)
class Finding:
    """What is wrong on one case."""

    code: str
    headline: str  # follows the function's name: "stopped too early."
    detail: str
    hint: str
    expected: str = ""
    legal: Masks | None = None
    marked: tuple[tuple[int, int], ...] = ()  # the constraints to point at
    replay: Callable[[], list[Scene]] | None = None  # made only for the example that is shown


class Trial(NamedTuple):
    case: Case
    seen: Observation
    finding: Finding | None


Judge = Callable[[Case, Observation], Finding | None]


def any_case(case: Case) -> Case | None:
    return case


@dataclass(frozen=True)
class Group:
    """Cases that are drawn alike and run together. Several checks may judge one run."""

    name: str
    count: int
    shapes: Shapes
    build: Callable[[Shape, Random], Case | None]
    # The case, mended if need be, or None if it leaves room for honest disagreement.
    # Drawn and shrunk cases both pass through here.
    admit: Callable[[Case], Case | None] = any_case
    watch: str = ""
    slow_is_fine: bool = False  # running out of time here is no fault

    def more(self, count: int) -> Group:
        """Further cases of this kind, as a group of their own, since a frozen group never grows."""
        return replace(self, name=f"more_{self.name}", count=count)


@dataclass(frozen=True)
class Check:
    name: str
    title: str
    weight: int
    groups: tuple[Group, ...]
    judge: Judge
    demands: str  # for the handout
    # For a check that weighs all its cases together: None if it passes in spite of its findings.
    # Otherwise the code of the findings that show the fault ("" for any), and the figures.
    tally: Callable[[Sequence[Trial]], tuple[str, str] | None] | None = None
    admit: Callable[[Case], Case | None] = any_case  # what else a shrunk case must satisfy


@dataclass(frozen=True)
class Mistake:
    """A known way to fail a check. It is named only if it alone explains every trial."""

    id: str
    check: str
    title: str
    hint: str
    fits: Callable[[Sequence[Trial]], bool]


@dataclass(frozen=True)
class Task:
    id: str
    parameters: str
    returns: str
    checks: tuple[Check, ...]  # the first is the core
    mistakes: tuple[Mistake, ...] = ()
    helpers: tuple[str, ...] = ()  # the functions that may be replaced by stand-ins
    is_question: bool = False
    needs_written_helpers: bool = False  # it could be a mere wrapper around a blank helper
    command: tuple[str, ...] = ()  # for a whole program: its file and arguments

    @property
    def groups(self) -> list[Group]:
        return list({g.name: g for check in self.checks for g in check.groups}.values())


def explained_by(*models: Callable[[Case, Observation], bool]) -> Callable[[Sequence[Trial]], bool]:
    """Fits if one of the models agrees with what the function did on every single case."""
    return lambda trials: any(
        all(seen.failure is None and model(case, seen) for case, seen, _ in trials)
        for model in models
    )


def answers_like(*models: Callable[[Case], Any]) -> Callable[[Sequence[Trial]], bool]:
    """Fits if one of the models gives the function's answer on every single case."""

    def agreeing(model: Callable[[Case], Any]) -> Callable[[Case, Observation], bool]:
        return lambda case, seen: bool(seen.value == model(case))

    return explained_by(*map(agreeing, models))


def fails_only_by(*codes: str) -> Callable[[Sequence[Trial]], bool]:
    """Fits if every finding is of one of these kinds."""
    return lambda trials: all(t.finding is None or t.finding.code in codes for t in trials)
