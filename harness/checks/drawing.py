"""Drawing cases with Hypothesis. This is slow, so it is done once for a seed, and stored."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from random import Random

import hypothesis
from hypothesis import strategies as st

from harness.checks.case import Case
from harness.checks.model import Group
from harness.checks.shapes import NAME_STYLES, VALUE_STYLES, Shape, Shapes
from harness.common.errors import GraderError
from harness.common.seeds import derive_seed
from harness.problems.definitions import TooManyStates, limited_to

ROUNDS = 60
STATES_PER_CASE = 20_000  # a case whose making needs a longer search is passed over


def shapes(allowed: Shapes) -> st.SearchStrategy[Shape]:
    return st.builds(
        Shape,
        size=st.integers(*allowed.sizes),
        width=st.integers(*allowed.widths),
        graph=st.sampled_from(allowed.graphs),
        mix=st.sampled_from(allowed.mixes),
        looseness=st.integers(*allowed.looseness),
        name_style=st.sampled_from(NAME_STYLES),
        value_style=st.sampled_from(("from zero", *VALUE_STYLES)),
        ragged=st.booleans(),
    )


def draw_group(group: Group, seed: int) -> list[Case]:
    """The group's cases, all different, the smallest first so that an endless loop shows there."""
    found: dict[Case, None] = {}
    for round_number in range(ROUNDS):
        _draw_into(found, group, derive_seed(seed, round_number))
        if len(found) == group.count:
            ordered = sorted(found, key=lambda case: sum(map(len, case.problem.domains)))
            return [replace(c, seed=derive_seed(seed, "case", i)) for i, c in enumerate(ordered)]
    raise GraderError(f"only {len(found)} of the {group.count} {group.name} cases could be drawn")


def _draw_into(found: dict[Case, None], group: Group, seed: int) -> None:
    drawn: list[Shape] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=group.count - len(found) + 10,
        phases=[hypothesis.Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(shapes(group.shapes))
    def collect(shape: Shape) -> None:
        drawn.append(shape)

    collect()
    for number, shape in enumerate(drawn):
        # Hypothesis favors a few simple seeds, which would give every course the same tables.
        with suppress(TooManyStates), limited_to(STATES_PER_CASE):
            case = group.build(shape, Random(derive_seed(seed, number)))
            if case is not None and (case := group.admit(case)) is not None:
                found[case] = None
        if len(found) == group.count:
            return
