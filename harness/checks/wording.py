"""Variables and values, as a sentence shows them."""

from collections.abc import Iterable, Mapping

from harness.problems.rules import Label


def name(x: Label) -> str:
    """A variable: "A", or "variable 3"."""
    return x if isinstance(x, str) else f"variable {x!r}"


def pair(x: Label, a: Label) -> str:
    """A variable with a value: "A = 1"."""
    return f"{name(x)} = {a!r}"


def pairs(assignment: Mapping[Label, Label]) -> str:
    """An assignment: "A = 1, B = 2"."""
    shown = [pair(x, a) for x, a in assignment.items()]
    return ", ".join(shown if len(shown) <= 16 else [*shown[:16], "..."]) or "nothing"


def in_braces(values: Iterable[Label]) -> str:
    shown = [repr(a) for a in values]
    return "{" + ", ".join(shown if len(shown) <= 10 else [*shown[:8], "...", shown[-1]]) + "}"
