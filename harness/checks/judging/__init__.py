"""Judging what a function did to a problem, for any task that needs it."""
