from harness.checks.case import Case
from harness.checks.observation import Observation, Step
from harness.checks.repairs import repairs
from harness.problems import families


def moves_of(*assigned):
    picks, steps = [0] * 4, []
    for x, a in assigned:
        steps.append(Step(x, a, tuple(picks), ()))
        picks[x] = a
    return repairs(Case.fresh(families.coloring(4, [], 4).problem), Observation(steps=steps))


def test_a_value_held_between_two_repairs_in_a_row_may_be_tabu():
    assert [move.held for move in moves_of((0, 1), (0, 2))] == [{0, 1}]


def test_values_that_were_only_tried_are_not():
    assert [move.held for move in moves_of((0, 1), (0, 2), (0, 3), (0, 2))] == [{0}]
