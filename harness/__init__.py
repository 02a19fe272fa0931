"""cspgrade: an autograder for the constraint-satisfaction assignment."""

__version__ = "1.0.0"
