"""Hypothesis strategies for a task's cases."""

from harness.checks.building.strategies import problems

__all__ = ["problems"]
