"""A case as a replay draws it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field

from harness.problems.rules import Label


@dataclass(frozen=True)
class Board:
    """Variables go by the names that the task's `reads` gives them.

    Each constraint is (text, variables, rule), where the rule takes a value for each variable.
    One without text is not drawn.
    """

    domains: Mapping[Label, Sequence[Label]]  # every value that a variable may ever have
    constraints: Sequence[tuple[str, Sequence[Label], Callable[..., bool]]] = ()
    # What a right call leaves, if that is certain. An empty domain stands for any wipe-out.
    due: Mapping[Label, Collection[Label]] | None = None
    is_search: bool = False  # its assignments form a tree
    titles: Mapping[Label, str] = field(default_factory=dict)  # in place of the names
    # For a grid of words: the (row, column) of each letter of each variable.
    squares: Mapping[Label, Sequence[tuple[int, int]]] = field(default_factory=dict)
