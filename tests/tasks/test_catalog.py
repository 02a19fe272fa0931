from harness.audit.samples import right_samples, wrong_samples
from harness.checks.building.drawing import draw_group
from harness.tasks.template import FUNCTIONS
from tests.support import built_in


def test_the_shipped_cases_are_complete_and_admissible():
    count = 0
    for task in FUNCTIONS.values():
        cases = built_in().cases(task.id)
        assert all(len(cases[group.name]) >= group.count for group in task.groups)
        assert len(cases) == len(task.groups)
        assert all(group.admit(case) == case for group in task.groups for case in cases[group.name])
        count += sum(map(len, cases.values()))
    assert count >= 2000


def test_another_seed_draws_other_cases():
    group = FUNCTIONS["revise"].groups[0]
    first, second = ({case.problem for case in draw_group(group, seed)} for seed in (1, 2))
    assert len(first & second) < len(first) // 4


def test_stand_ins_have_no_cycle_and_are_never_a_search():
    def reachable(name, depth):
        assert depth < len(FUNCTIONS)
        return {
            h for helper in FUNCTIONS[name].helpers for h in {helper} | reachable(helper, depth + 1)
        }

    for name in FUNCTIONS:
        assert all(FUNCTIONS[helper].returns != "solution" for helper in reachable(name, 0))


def test_there_are_enough_samples_and_they_pin_known_mistakes():
    known = {mistake.id for task in FUNCTIONS.values() for mistake in task.mistakes}
    pinned = {name for sample in wrong_samples() for name in sample.mistakes}
    assert pinned <= known
    assert len(pinned) >= 30
    assert len(right_samples()) >= 20
    assert len(wrong_samples()) >= 60


def test_each_mistake_belongs_to_a_check():
    for task in FUNCTIONS.values():
        assert {mistake.check for mistake in task.mistakes} <= {check.name for check in task.checks}
