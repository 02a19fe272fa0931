"""Classes that have gone from inside the worker. As there, `csp` must be importable."""

from __future__ import annotations

import marshal

from harness.sandbox.inside.calls import ProblemCall
from harness.sandbox.inside.positions import Positions
from harness.sandbox.inside.watchers import ArcVisits


class Call(ProblemCall):
    def __init__(self, function: str, returns: str, watch: str, case: bytes) -> None:
        problem, masks, picks, arguments, takes_rng, seed, watched = marshal.loads(case)
        given = problem, masks, picks, arguments, seed, watched
        super().__init__(function, returns, watch, takes_rng, given)


class Looks(ArcVisits):
    def __init__(self, call: Positions, watched: tuple[int, ...]) -> None:
        super().__init__(call, watched)
