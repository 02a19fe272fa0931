"""The vocabulary of a task: groups of cases, checks, findings and recognized mistakes."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

from harness.checks.case import Case
from harness.checks.observation import Observation
from harness.checks.state import State
from harness.problems.problem import Masks, Picks
from harness.sandbox.inside.calls_format import Watch
from harness.sandbox.replies import Failure

# Under each label, text or a grid: rows of cells, of which None is a blocked one.
Figures = Mapping[str, str | Sequence[Sequence[str | None]]]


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
    figures: Figures | None = None


def state_after(case: Case, seen: Observation) -> State:
    return State(case.problem, seen.masks or case.masks, seen.picks or case.picks)


class Trial(NamedTuple):
    """One case, once it is judged."""

    case: Any  # a Case or a DataCase, whichever the task's cases are
    seen: Observation
    finding: Finding | None

    @property
    def code(self) -> str:
        """That of the fault, or nothing if the case passed."""
        return self.finding.code if self.finding else ""

    @property
    def failure(self) -> Failure | None:
        """Why the call gave no result, if it gave none."""
        return self.seen.failure

    @property
    def state(self) -> State:
        state: State = self.case.state
        return state

    @property
    def state_after(self) -> State:
        return state_after(self.case, self.seen)


Judge = Callable[[Case, Observation], Finding | None]
Tally = Callable[[Sequence[Trial]], tuple[str, str] | None]
Admit = Callable[[Any], Any]


def any_case(case: Any) -> Any:
    return case


class OnTimeout(Enum):
    FAIL = auto()
    SKIP = auto()  # the group says nothing, since slow is fine there
    GIVE_UP = auto()  # the same as finding no solution
    GIVE_UP_SOON = auto()  # the same, after a quarter of the time limit


@dataclass(frozen=True)
class Group:
    """Cases that are drawn alike and run together. Several checks may judge one run."""

    name: str
    count: int
    make: Callable[[Any], Any]  # from a Draw to a Case, to arguments, or to None for no case
    # The case, mended if need be, or None if it leaves room for honest disagreement.
    # Drawn and shrunk cases both pass through here.
    admit: Admit = any_case
    watch: Watch = Watch.NOTHING
    on_timeout: OnTimeout = OnTimeout.FAIL
    must_solve: bool = False  # even a search that may give up
    recipe: str = ""  # of an adapter's group: the settings on which its cases depend

    @property
    def slow_is_fine(self) -> bool:
        return self.on_timeout is OnTimeout.SKIP


def admitted(rules: Group | Check, case: Any) -> Any:
    """The case, mended if need be, or None. For plain arguments, `admit` is a yes or no on them."""
    if isinstance(case, Case) or rules.admit is any_case:
        return rules.admit(case)
    return case if rules.admit(case.arguments()) else None


@dataclass(frozen=True)
class Check:
    name: str
    title: str
    weight: int
    groups: tuple[Group, ...]
    function: Callable[[Any], Any]  # of a Call
    demands: str  # for the handout
    # For a check that weighs all its cases together: None if it passes in spite of its findings.
    # Otherwise the code of the findings that show the fault ("" for any), and the figures.
    tally: Tally | None = None
    admit: Admit = any_case  # what else a shrunk case must satisfy
    only_if: tuple[str, object] | None = None  # a setting of the assignment, and its value


@dataclass(frozen=True)
class Part:
    """A class of cases that can earn its share alone. A case is in the first that fits."""

    name: str  # follows "our cases with": "not-equal constraints only"
    holds: Callable[[Any], bool]  # of a Case, or of plain arguments
    weight: int = 1
    # A case of this class, made into one of another. It fills the classes that few cases are in.
    twin: Callable[[Any], Any] | None = None


THE_REST = Part("all other cases", lambda case: True)


def part_of(parts: Sequence[Part], case: Any) -> Part:
    shown = case if isinstance(case, Case) else case.arguments()
    return next((part for part in parts if part.holds(shown)), THE_REST)


@dataclass(frozen=True)
class Mistake:
    """A known way to fail a check. It is named only if it alone explains every trial."""

    id: str
    check: str
    title: str
    hint: str  # if empty, that of the example's finding stands
    fits: Callable[[Sequence[Trial]], bool]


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
