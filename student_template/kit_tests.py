"""The tests of `cspgrade check`, for pytest: try `pytest -v`, or your editor's test panel."""

from pathlib import Path

from harness.cli.pytest_checks import checks_as_tests

test = checks_as_tests(Path(__file__).parent)
