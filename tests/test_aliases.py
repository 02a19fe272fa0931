"""What a script could import from a release is still there."""

import importlib

import pytest

from harness.aliases import ALIASES
from harness.grading.grader import grade_submission
from tests.support import REFERENCE, as_submission, plan_for


def found(place):
    module, _, name = place.partition(":")
    imported = importlib.import_module(f"harness.{module}")
    return getattr(imported, name) if name else imported


@pytest.mark.parametrize("old", ALIASES)
def test_an_old_name_gives_the_new_thing(old):
    assert found(old) is found(ALIASES[old])


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(ImportError):
        from harness.checks.catalog import NOTHING  # noqa: F401


def test_lanes_is_still_a_keyword():
    result = grade_submission(plan_for("is_complete"), as_submission(REFERENCE), lanes=2)
    assert result["score"] == 2
