"""The method checks accept any combination of legal habits, and not only those of the samples."""

from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from harness.audit.samples import compose
from harness.results.result import lost_checks
from tests.support import grade

HABITS = {
    "undo": ["rollback", "copy", "by hand", "late"],
    "choosing": ["plain", "twice", "narrow first", "propagate first", "propagate below"],
    "scoring": ["function", "unassign", "overwrite", "copy"],
    "refuted": ["kept", "pruned", "propagated", "choose anew"],
    "singles": [
        ("like others", ""),
        ("read off", ""),
        *((when, how) for when in ("each level", "at the end") for how in ("new", "all", "afresh")),
    ],
    "write back": [False, True],
}
SOURCE = compose(Path(__file__).with_name("styled_search.py"))


def losses(style, task):
    result = grade(f"{SOURCE}\nSTYLE = {style!r}\n", task)
    return [check["message"] for _, check in lost_checks(result)]


@settings(max_examples=10)
@given(st.fixed_dictionaries({name: st.sampled_from(ways) for name, ways in HABITS.items()}))
def test_any_mix_of_legal_habits_gets_full_marks(style):
    assert losses(style, "mac_search") + losses(style, "backtracking_search") == []
