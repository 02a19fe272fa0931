"""cspgrade: an autograder for the constraint-satisfaction assignment."""

from harness import aliases

aliases.install()

__version__ = "1.0.0"
