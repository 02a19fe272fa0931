from harness.checks.case import Case
from harness.checks.judging.repairs import repairs
from harness.checks.observation import Observation, Step
from harness.problems import families


def moves_of(*assigned, colors=4):
    picks, steps = [0] * 4, []
    for x, a in assigned:
        steps.append(Step(x, a, tuple(picks), ()))
        picks[x] = a
    return repairs(Case.fresh(families.coloring(4, [], colors).problem), Observation(steps=steps))


def test_a_value_held_between_two_repairs_in_a_row_may_be_tabu():
    assert [move.held for move in moves_of((0, 1), (0, 2))] == [{0, 1}]


def test_values_that_were_only_tried_are_not():
    assert [move.held for move in moves_of((0, 1), (0, 2), (0, 3), (0, 2))] == [{0}]


def test_a_second_round_of_trials_shows_a_repair_in_between():
    trials = [(0, a) for a in range(1, 8)]
    (move,) = moves_of(*trials, (0, 1), *trials, (0, 2), colors=8)
    assert move.held == {0, 1}
