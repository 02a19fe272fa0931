"""The problem on which a replay runs, in positions: its constraints may be of any width."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from math import prod
from typing import NamedTuple

from harness.checks.board import Board
from harness.checks.case import Case
from harness.checks.data_case import AnyCase
from harness.checks.task import Task
from harness.common.text import printable
from harness.problems.problem import Masks, Problem, members
from harness.problems.rules import COMPARISONS, Label, Rule, rule_of
from harness.sandbox.inside.calls_format import Returns

MAX_ROWS = 400_000  # of all constraints' tables together, for a problem on which steps are judged


class Link(NamedTuple):
    """A constraint."""

    text: str
    scope: tuple[int, ...]
    holds: Callable[..., bool]
    is_drawn: bool = True


@dataclass
class Stage:
    variables: tuple[Label, ...] = ()
    domains: tuple[tuple[Label, ...], ...] = ()
    names: list[str] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    mode: str = "plain"  # or search, or local
    due: Masks | None = None  # what a right call leaves; all empty for any wipe-out
    family: str = "graph"  # or queens, sudoku, futoshiki or crossword
    squares: list[Sequence[tuple[int, int]]] = field(default_factory=list)

    @cached_property
    def links_of(self) -> list[list[Link]]:
        found: list[list[Link]] = [[] for _ in self.variables]
        for link in self.links:
            for x in link.scope:
                found[x].append(link)
        return found

    @cached_property
    def is_small(self) -> bool:
        sizes = (prod(len(self.domains[x]) for x in link.scope) for link in self.links)
        return sum(sizes) <= MAX_ROWS

    def value(self, x: int, a: int) -> str:
        return printable(str(self.domains[x][a]), 30)

    def pair(self, x: int, a: int) -> str:
        return f"{self.names[x]} = {self.value(x, a)}"

    def allows(self, link: Link, row: Sequence[int]) -> bool:
        return bool(link.holds(*[self.domains[x][a] for x, a in zip(link.scope, row)]))

    def support(self, link: Link, masks: Sequence[int], x: int, a: int) -> tuple[int, ...] | None:
        """A value for each of the constraint's variables that goes with x=a."""
        rows = product(*[(a,) if y == x else members(masks[y]) for y in link.scope])
        return next((row for row in rows if self.allows(link, row)), None)

    def broken(self, picks: Sequence[int], x: int) -> list[Link]:
        """The constraints on x that the assignment breaks."""
        rows = ((link, [picks[y] for y in link.scope]) for link in self.links_of[x])
        return [link for link, row in rows if min(row) >= 0 and not self.allows(link, row)]

    def closure(self, masks: Sequence[int]) -> Masks:
        """The domains once every value has support. All are empty after a wipe-out."""
        left, waiting = list(masks), dict.fromkeys(self.links)
        while waiting and all(left):
            link, _ = waiting.popitem()
            for x in link.scope:
                kept = sum(1 << a for a in members(left[x]) if self.support(link, left, x, a))
                if kept != left[x]:
                    left[x] = kept
                    waiting |= dict.fromkeys(self.links_of[x])
        return tuple(left) if all(left) else (0,) * len(left)


def stage_for(task: Task, case: AnyCase, family: str = "") -> Stage:
    if isinstance(case, Case):
        stage = _of_problem(case.problem, family)
        if task.returns == Returns.SOLUTION:
            stage.mode = "local" if task.is_local_search else "search"
        return stage
    if task.board:
        return _of_board(task.board(*case.arguments()))
    given = next((one for one in case.with_states() if isinstance(one, Case)), None)
    return _of_problem(given.problem, "") if given else Stage()


def short_name(label: Label) -> str:
    if isinstance(label, tuple) and len(label) == 2:
        return "r{}c{}".format(*label)
    return label if isinstance(label, str) else f"X{label}"


def _of_problem(problem: Problem, family: str) -> Stage:
    names = [printable(short_name(label), 30) for label in problem.variables]
    links: dict[frozenset[int], Link] = {}
    for constraint in problem.constraints:
        x, y, kind, _ = constraint
        text = f"{names[x]} {kind} {names[y]}" if kind in COMPARISONS else ""
        link = Link(text, (x, y), rule_of(constraint, problem.domains))
        if other := links.get(pair := frozenset(link.scope)):
            link = Link("", link.scope, _both(link.holds, other.holds, other.scope != link.scope))
        links[pair] = link
    stage = Stage(problem.variables, problem.domains, names, list(links.values()))
    stage.family = family if family in ("queens", "sudoku", "futoshiki") else "graph"
    return stage


def _both(first: Rule, second: Rule, is_turned: bool) -> Rule:
    return lambda a, b: first(a, b) and (second(b, a) if is_turned else second(a, b))


def _of_board(board: Board) -> Stage:
    variables, domains = tuple(board.domains), tuple(map(tuple, board.domains.values()))
    names = [printable(board.titles.get(one) or short_name(one), 30) for one in variables]
    links = [
        Link(printable(text, 80), tuple(map(variables.index, scope)), rule, bool(text))
        for text, scope, rule in board.constraints
    ]
    stage = Stage(variables, domains, names, links, "search" if board.is_search else "plain")
    if board.due is not None:
        kept = (board.due[one] for one in variables)
        due = [sum(1 << i for i, a in enumerate(d) if a in own) for d, own in zip(domains, kept)]
        stage.due = tuple(due) if all(due) else (0,) * len(due)
    if board.squares:
        stage.family, stage.squares = "crossword", [board.squares[one] for one in variables]
    return stage
