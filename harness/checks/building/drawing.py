"""Drawing cases with Hypothesis. This is slow, so it is done once for a seed, and stored."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import Any

import hypothesis
from hypothesis import strategies as st
from hypothesis.configuration import set_hypothesis_home_dir

from harness.checks.case import Case
from harness.checks.data_case import AnyCase, DataCase
from harness.checks.model import Group, admitted
from harness.common.errors import InputError, at_own_line
from harness.common.paths import cache_folder
from harness.common.seeds import derive_seed
from harness.problems.definitions import TooManyStates, limited_to

ROUNDS = 60
STATES_PER_CASE = 20_000  # a case whose making needs a longer search is passed over


class _Enough(BaseException):
    """Ends a round. Hypothesis would take an Exception for a failed test."""


class _Draw:
    def __init__(self, data: st.DataObject, seed: int) -> None:
        self._data, self.random = data, Random(seed)

    def __call__(self, strategy: st.SearchStrategy[Any], /) -> Any:
        return self._data.draw(strategy)


def draw_group(group: Group, seed: int) -> list[AnyCase]:
    """The group's cases, all different, the smallest first so that an endless loop shows there.

    There are fewer than its count only if no more can be found.
    """
    set_hypothesis_home_dir(cache_folder() / "hypothesis")  # or it litters the course's folder
    found: dict[AnyCase, None] = {}
    repeats = 0  # rounds that gave only cases that were known
    is_short = False
    for round_number in range(ROUNDS):
        before = len(found)
        made = _draw_into(found, group, derive_seed(seed, round_number), is_short)
        # Hypothesis stops once it has tried all that is drawn, and knows nothing of draw.random.
        is_short = is_short or (len(found) < group.count and made < group.count // 4)
        repeats += bool(made) and len(found) == before
        if len(found) == group.count or repeats == 5:
            break
    if not found:
        raise InputError(f"{group.name} gave no case at all. It must return a tuple of arguments.")
    ordered = sorted(found, key=lambda case: case.bulk)
    return [replace(case, seed=derive_seed(seed, "case", i)) for i, case in enumerate(ordered)]


def _draw_into(found: dict[AnyCase, None], group: Group, seed: int, is_short: bool) -> int:
    """Return how many cases were made, new or not."""
    outcomes: list[AnyCase | None] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=group.count - len(found) + 10,
        phases=[hypothesis.Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(st.data())
    def collect(data: st.DataObject) -> None:
        if is_short:
            data.draw(st.integers())
        # Hypothesis favors a few simple seeds, which would give every course the same tables.
        outcomes.append(case := _case(group, _Draw(data, derive_seed(seed, len(outcomes)))))
        if case is not None:
            found[case] = None
        if len(found) == group.count:
            raise _Enough

    try:
        with suppress(_Enough):
            collect()
    except Exception as error:
        place = at_own_line(error, group.make)
        raise InputError(f"The cases {group.name} cannot be drawn. {place}") from error
    return sum(case is not None for case in outcomes)


def _case(group: Group, draw: _Draw) -> AnyCase | None:
    with suppress(TooManyStates), limited_to(STATES_PER_CASE):
        made = group.make(draw)
        if made is not None and not isinstance(made, Case):
            if not isinstance(made, tuple):
                raise TypeError("it must return a tuple of arguments, such as (csp,)")
            made = DataCase.of(made)
        case: AnyCase | None = made and admitted(group, made)
        return case
    return None
