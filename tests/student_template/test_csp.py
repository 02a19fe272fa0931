import copy
import doctest
import operator

import pytest
from hypothesis import given
from hypothesis import strategies as st

import csp as csp_module
from csp import CSP, CSPError


def problem():
    constraints = [("A", "B", operator.lt), ("B", "A", lambda b, a: b != a + 1)]
    return CSP({name: [2, 0, 1] for name in "ABC"}, constraints)


def state(csp):
    return {v: csp.domain(v) for v in csp.variables}, dict(csp.assignment)


def test_docstring_example():
    assert doctest.testmod(csp_module).failed == 0


def test_all_constraints_of_a_pair_hold_in_both_directions():
    csp = problem()
    pairs = [(a, b) for a in range(3) for b in range(3)]
    assert [p for p in pairs if csp.allows("A", p[0], "B", p[1])] == [(0, 2)]
    assert [p for p in pairs if csp.allows("B", p[1], "A", p[0])] == [(0, 2)]
    assert csp.allows("A", 0, "C", 0)
    assert csp.arcs() == [("A", "B"), ("B", "A")]


def test_unassign_restores_the_domain_from_before_the_first_assign():
    csp = problem()
    csp.prune("A", 0)
    csp.assign("A", 2)
    csp.assign("A", 0)
    csp.unassign("A")
    csp.unassign("A")
    csp.set_domain("B", {1, 2})
    assert state(csp) == ({"A": (2, 1), "B": (2, 1), "C": (2, 0, 1)}, {})


@pytest.mark.parametrize(
    ("misuse", "words"),
    [
        (lambda csp: csp.domain("Z"), "'Z' is not a variable"),
        (lambda csp: csp.allows("A", 0, ["B"], 0), "is not a variable"),
        (lambda csp: csp.is_assigned(0), "0 is not a variable"),
        (lambda csp: csp.assign("A", 7), "7 is not a value of 'A'"),
        (lambda csp: csp.set_domain("A", [7]), "7 is not a value"),
        (lambda csp: csp.rollback(), "begin_transaction"),
    ],
)
def test_misuse_is_explained(misuse, words):
    with pytest.raises(CSPError, match=words):
        misuse(problem())


changes = st.lists(
    st.tuples(
        st.sampled_from(["assign", "prune", "unassign", "set_domain"]),
        st.sampled_from("ABC"),
        st.integers(0, 2),
    )
)


def change(csp, steps):
    for name, v, a in steps:
        getattr(csp, name)(v, *{"unassign": (), "set_domain": ([a],)}.get(name, (a,)))


@given(changes, changes, changes)
def test_rollback_equals_going_back_to_a_copy(before, outer, inner):
    csp = problem()
    change(csp, before)
    snapshots = []
    for steps in (outer, inner):
        snapshots.append(copy.deepcopy(csp))
        csp.begin_transaction()
        change(csp, steps)
    for snapshot in reversed(snapshots):
        csp.rollback()
        twin = copy.deepcopy(csp)
        assert state(twin) == state(snapshot)
        for one in (twin, snapshot):
            change(one, [("unassign", v, 0) for v in "ABC"])
        assert state(twin) == state(snapshot)
